"""What is kept between builds, and when it stops being valid."""

import hashlib
import shutil
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from lehrmodul._course_file import NO_COURSE, active_course, using_course
from lehrmodul._outline import SECTIONS
from lehrmodul._paths import PACKAGE, SOLUTIONS
from lehrmodul.tasks.catalogue import sheets

# No code on a page runs these, so a change to them leaves its results valid.
_NOT_EXECUTED = ("cli", "course", "submission", "_sources", "_course")
_NUMERICAL_PACKAGES = ("numpy", "scipy", "pandas", "matplotlib")


def default_cache(root: Path) -> Path:
    """``_build/cache`` in a checkout; the user's cache folder for an installed package."""
    if root.is_relative_to(PACKAGE):
        return user_cache_path("lehrmodul") / hashlib.sha256(bytes(root)).hexdigest()[:12]
    return root / "_build" / "cache"


def library_fingerprint(package: Path = PACKAGE) -> str:
    """Changes whenever the same code on a page could give another result. It sees no course."""
    left_out = [package / folder for folder in _NOT_EXECUTED]
    files = (file for file in package.rglob("*") if not any(map(file.is_relative_to, left_out)))
    # A page may show a check, with its points and a section's number.
    with using_course(NO_COURSE):
        points = [sheet.plan for sheet in sheets().values()]
    code = _digest(package, files), _digest(SOLUTIONS, SOLUTIONS.rglob("*.py"))
    facts = (*code, points, SECTIONS, *map(version, _NUMERICAL_PACKAGES))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def renderer_fingerprint(package: Path = PACKAGE) -> str:
    """Changes whenever the same page could be parsed into something else."""
    return _digest(package, (package / "course").rglob("*"))


def course_fingerprint() -> str:
    """Changes whenever the course could make something else of the same page."""
    file = active_course().file
    facts = (file and file.read_bytes(), {name: sheet.stamp for name, sheet in sheets().items()})
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def course_folder(shared: Path) -> Path:
    """Courses share the results of the pages' code, and each keeps its parsed pages here."""
    file = active_course().file
    return shared / f"course-{hashlib.sha256(bytes(file)).hexdigest()[:8]}" if file else shared


def discard_unless(folder: Path, fingerprint: str) -> None:
    """Leave ``folder`` as it is if it was filled under this fingerprint, or else empty it."""
    stamp = folder / "fingerprint"
    if not stamp.is_file() or stamp.read_text(encoding="utf-8") != fingerprint:
        empty(folder)
        stamp.write_text(fingerprint, encoding="utf-8")


def empty(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)


def _digest(base: Path, files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in sorted(files):
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(file.relative_to(base).as_posix().encode())
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()
