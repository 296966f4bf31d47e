"""No platform: a folder, a notebook or a zip for each student, named after them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul.course.grading.intake.claims import (
    Claim,
    Download,
    Student,
    listing,
    may_be_work,
    shown,
    work,
)
from lehrmodul.course.grading.intake.layouts.studip import COUNTER
from lehrmodul.course.grading.intake.layouts.studip_list import FILE_LIST
from lehrmodul.course.grading.intake.typed_ids import typed_ids
from lehrmodul.submission.files import File

_COPY = re.compile(r" ?\(\d+\)$")  # what a browser adds to a name that is taken
_ADVICE = "Give each student a folder, and grade the folder that holds these."


def read(files: list[File], level: int, platform_roots: Collection[str]) -> Iterator[Claim]:
    """The students' folders and files are at ``level`` of the paths."""
    for file in files:
        if len(file.parts) <= level or file.parts[level].startswith("."):
            continue
        top, *rest = file.parts[level:]
        if top in platform_roots and not may_be_work(file):
            continue  # beside a platform's folders lie its own spreadsheets and empty folders
        if rest and top in platform_roots:
            yield Claim(file, level, Student(shown("/".join(file.parts[:-1]))), (file.name,))
        elif rest or file.is_folder:
            yield Claim(file, level, Student(shown(top)), tuple(rest))
        elif may_be_work(file):
            yield Claim(file, level, Student(shown(Path(top).stem)), (top,))


def wrappers(files: list[File], sheet_names: Collection[str]) -> int:
    """The number of folders that zipping a folder has put around the students' folders."""
    level = 0
    while len({file.parts[level] for file in files}) == 1:
        files = [file for file in files if len(file.parts) > level + 1]
        below = [file.parts[level + 1 :] for file in files]
        folders = {path[0] for path in below if len(path) > 1 and not path[0].startswith(".")}
        loose = [file for file in files if len(file.parts) == level + 2 and may_be_work(file)]
        # One notebook, perhaps beside a folder of old versions, is one student's work.
        if not (len(loose) > 1 or len(folders - set(sheet_names)) > (1 if loose else 0)):
            break
        level += 1
    return level


def refuse_unattributable(download: Download, claims: list[Claim]) -> None:
    owned: dict[str, list[File]] = defaultdict(list)
    loose = []
    for claim in claims:
        if claim.student and work([claim.file]):
            owned[claim.student.label].append(claim.file)
            loose += [claim.file] if len(claim.file.parts) == claim.level + 1 else []
    if "submitted" in owned and owned.keys() & {"source", "release", "autograded"}:
        raise InputError(f"{download.name} is an nbgrader course. Grade its folder submitted.")
    if owned:
        label = max(owned, key=lambda label: len(owned[label]))
        _refuse_numbered(download, owned[label] if len(owned) == 1 else [], loose)
        _refuse_crowded(download, label, owned[label], len(owned))


def _refuse_numbered(download: Download, only_folder: list[File], loose: list[File]) -> None:
    namesakes = defaultdict(set)
    for file in (*only_folder, *loose):
        namesakes[file.parts[:-1], COUNTER.sub("", file.name)].add(file.name)
    if numbered := [name for names in namesakes.values() if len(names) > 1 for name in names]:
        raise InputError(
            f"{download.name} holds files that Stud.IP has numbered ({listing(numbered)}), but "
            f"not {FILE_LIST}, which names their owners. Download the whole folder from Stud.IP, "
            f"and grade that zip as it is. Or else: {_ADVICE}"
        )
    copies = [f.name for f in loose if _COPY.sub("", Path(f.name).stem) in download.sheet_names]
    if any(_COPY.search(Path(name).stem) for name in copies):
        raise InputError(
            f"{download.name} holds files that are named after a sheet, not after a student "
            f"({listing(copies)}). {_ADVICE}"
        )


def _refuse_crowded(download: Download, label: str, files: list[File], folders: int) -> None:
    """A student may hand in a friend's notebook too, but hardly more than there are students."""
    if len(files) <= folders and not (folders == 1 and files[0].suffix == ".zip"):
        return
    seen = defaultdict(set)
    for sheet, id in (found for file in files for found in typed_ids(file) if found[1]):
        seen[sheet].add(id)
        if len(seen[sheet]) > folders:
            raise InputError(
                f"In {download.name}, {label} would be one student, but holds {sheet} with "
                f"several people's ids ({listing(seen[sheet])}). If {label} is the class, grade "
                f"it directly. Or else: {_ADVICE}"
            )
