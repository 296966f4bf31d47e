"""Turn Sphinx's LaTeX into the printable book."""

import re
import shutil
import subprocess
from pathlib import Path

from lehrmodul._errors import SetupError

_ADVICE = (
    "On Debian or Ubuntu: apt install texlive-xetex texlive-latex-extra "
    "texlive-fonts-recommended texlive-lang-german fonts-freefont-otf latexmk tex-gyre. "
    "Elsewhere: a full TeX Live or MacTeX."
)
# One file from each of the larger packages, to fail before the build and not after it.
_NEEDED_FILES = ("fontspec.sty", "polyglossia.sty", "tcolorbox.sty", "adjustbox.sty")
_ERROR = re.compile(r"^! .*(?:\n.*){0,6}", re.MULTILINE)
_MISSING_CHARACTER = re.compile(r"Missing character: There is no (.+?) in font")


def pdf_name(lang: str) -> str:
    return f"lehrmodul-{lang}.pdf"


def require_latex() -> None:
    missing = [name for name in ("xelatex", "latexmk", "kpsewhich") if not shutil.which(name)]
    missing = missing or [name for name in _NEEDED_FILES if not _is_installed(name)]
    if missing:
        raise SetupError(f"--pdf needs LaTeX ({', '.join(missing)} not found). {_ADVICE}")


def typeset(folder: Path) -> bytes:
    """Run xelatex on ``book.tex`` in ``folder`` as often as its references need."""
    run = subprocess.run(
        ["latexmk", "-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", "book.tex"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    log_file = folder / "book.log"
    log = (log_file.read_bytes() if log_file.is_file() else run.stderr).decode(errors="replace")
    if run.returncode:
        error = _ERROR.search(log)
        cause = error.group() if error else run.stderr.decode(errors="replace")[-500:]
        advice = f"\n{_ADVICE}" if re.search("not (be )?found", cause) else ""
        raise SetupError(f"LaTeX failed; its log is {log_file}.\n{cause.strip()}{advice}")
    # LaTeX leaves a blank and goes on, which in a formula changes the meaning.
    if lost := sorted(set(_MISSING_CHARACTER.findall(log))):
        raise SetupError(f"The PDF's fonts lack {', '.join(lost)}; the log is {log_file}.")
    return (folder / "book.pdf").read_bytes()


def _is_installed(file: str) -> bool:
    return subprocess.run(["kpsewhich", file], capture_output=True, check=False).returncode == 0
