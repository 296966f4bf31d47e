"""Where the course's content lies: inside an installed wheel, or beside a checkout's package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
CONTENT = PACKAGE / "_sources" if (PACKAGE / "_sources").is_dir() else PACKAGE.parent
SOLUTIONS = CONTENT / "solutions"
# A course's site adds this to its wheel: what the students' checks need of the course.
SITE_COURSE = PACKAGE / "_course"
