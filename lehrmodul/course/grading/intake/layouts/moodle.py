"""Moodle: ``<name>_<id>_assignsubmission_<plugin>`` (mod/assign/classes/downloader.php).

That is a folder, before Moodle 4.1 with a final underscore, or the beginning of each file's name.
"""

import re
from collections.abc import Iterator

from lehrmodul.course.grading.intake.claims import Claim, Download, Student, shown
from lehrmodul.submission.files import File

_PREFIX = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?")


def read(download: Download) -> Iterator[Claim]:
    found = [(file, *prefix) for file in download.files if (prefix := _prefix(file))]
    # Only the default group has no id. Several such folders were renamed by someone.
    is_group = len({match["name"] for _, _, match in found if not match["id"]}) == 1
    for file, level, match in found:
        if match["id"] or is_group:
            student = Student(shown(match["name"]), match["id"] or "", "moodle", is_group=is_group)
            rest = file.parts[level + 1 :]
            path = (match["file"], *rest) if match["file"] else rest
            yield Claim(file, level, student, path or (file.name,))


def _prefix(file: File) -> tuple[int, re.Match[str]] | None:
    for level, part in enumerate(file.parts):
        if (match := _PREFIX.fullmatch(part)) and (match["name"] or match["id"]):
            return level, match
    return None
