"""Where the book's sources are."""

import sys
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._paths import CONTENT, SOLUTIONS


def source_root() -> Path:
    """The folder that holds ``_config.yml``, ``_toc.yml`` and ``book/``.

    That is the checkout around the working directory, or else the package's own content, which
    must be treated as read-only.
    """
    here = Path.cwd()
    marks = ("_toc.yml", "book", "solutions", "lehrmodul/_outline.py")
    checkouts = (f for f in (here, *here.parents) if all((f / mark).exists() for mark in marks))
    return next(checkouts, CONTENT)


def config_fault(key: str, problem: str) -> InputError:
    return InputError(f"_config.yml, {key}: {problem}")


def warn_of_unused_sheets() -> None:
    """Sheets hold code, so they never come from a checkout that merely lies around the user."""
    folder = source_root() / "solutions"
    for file in sorted(folder.glob("*/*.*")):
        used = SOLUTIONS / file.relative_to(folder)
        if file.is_file() and not (used.is_file() and used.read_bytes() == file.read_bytes()):
            advice = "Sheets come from the installed package; install the checkout with --editable."
            print(f"lehrmodul: {file} is not used. {advice}", file=sys.stderr)
            return
