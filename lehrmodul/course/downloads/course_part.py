"""What students' checks need of a course, and no more. The site's wheel carries it."""

import json
from pathlib import Path
from typing import Any

import tomli_w

from lehrmodul._course_file import FILE_NAME, Course, active_course
from lehrmodul._install import STAMPS
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.questions import read_toml
from lehrmodul.tasks.sheets.sheet import HINTS_FILE

_WITHHELD = {"de": "Nicht im Paket enthalten.", "en": "Not included in the package."}


def course_part() -> dict[str, bytes]:
    """By their paths within `SITE_COURSE`; nothing without a course."""
    course = active_course()
    if not course.file:
        return {}
    stamps = {name: sheet.stamp for name, sheet in sheets().items() if sheet.stamp}
    files = {FILE_NAME: _reduced(course), STAMPS: json.dumps(stamps).encode()}
    # A sheet that the course does not list is a draft.
    for file in (file for sheet in sheets().values() for file in sheet.own_files):
        is_bank = file.suffix == ".toml" and file.name != HINTS_FILE
        name = file.relative_to(course.file.parent).as_posix()
        files[name] = _without_model_answers(file) if is_bank else file.read_bytes()
    return files


def _reduced(course: Course) -> bytes:
    listed = {
        name: {"without": list(settings.without), "points": settings.points}
        for name, settings in sorted(course.sheets.items())
    }
    return tomli_w.dumps({"languages": list(course.languages), "sheets": listed}).encode()


def _without_model_answers(path: Path) -> bytes:
    """No check reads them. Written anew, the file also loses its comments."""
    bank: dict[str, Any] = read_toml(path)
    for item in bank.get("written", []):
        item["answer"] = _WITHHELD
        for criterion in item.get("criterion", []):
            criterion["text"] = _WITHHELD
    return tomli_w.dumps(bank).encode()
