"""Where the book and sheet sources are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def source_root() -> Path:
    """The folder that holds ``_config.yml``, ``_toc.yml``, ``book/`` and ``solutions/``.

    That is the checkout around the working directory, or else the one that the package runs
    from, or else the copy in the installed package, which must be treated as read-only.
    """
    here = Path.cwd()
    for folder in (here, *here.parents, _PACKAGE.parent):
        if _is_checkout(folder):
            return folder
    return _PACKAGE / "_sources"


def _is_checkout(folder: Path) -> bool:
    marks = ("_toc.yml", "book", "solutions", "lehrmodul/_outline.py")
    return all((folder / mark).exists() for mark in marks)
