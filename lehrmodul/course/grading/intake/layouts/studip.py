"""Stud.IP: everybody's files in one folder, and a list of their owners (FileArchiveManager).

The list has names, but no logins.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.intake.claims import (
    Claim,
    Download,
    Student,
    listing,
    may_be_work,
    shown,
    work,
)
from lehrmodul.course.grading.intake.layouts.studip_list import FILE_LIST, Entry, read_list
from lehrmodul.course.grading.intake.typed_ids import typed_ids
from lehrmodul.submission.files import File
from lehrmodul.submission.results import Member

# What Stud.IP adds to a name that is taken.
COUNTER = re.compile(r"\[\d+\](?=(\.[^.]*)?$)")
_UNLISTED = Text(
    f"Nicht bewertet, weil {FILE_LIST} niemanden dazu nennt: {{names}}.",
    f"Not graded, because {FILE_LIST} names no owner: {{names}}.",
)
_MISSING = Text(
    f"In {FILE_LIST} genannt, aber nicht vorhanden: {{names}}.",
    f"Named in {FILE_LIST}, but not there: {{names}}.",
)
_KEPT_APART = Text(
    "Stud.IP nennt nur Namen. Diese Notebooks tragen verschiedene Kennungen und gelten als "
    "verschiedene Personen: {names}. Ist es eine Person, entfernen Sie die überholte Datei und "
    "ziehen Sie deren Ergebnis mit --withdraw zurück.",
    "Stud.IP gives only names. These notebooks carry different ids and count as different "
    "people: {names}. If it is one person, remove the outdated file and --withdraw its result.",
)
_MAY_BE_TWO = Text(
    "Stud.IP nennt nur Namen. Mehrere Notebooks zu einem Blatt gelten als die einer Person: "
    f"{{names}}. Sind es zwei, geben Sie ihnen in {FILE_LIST} verschiedene Namen.",
    "Stud.IP gives only names. Several notebooks for one sheet count as one person's: {names}. "
    f"If they are two people, give them different names in {FILE_LIST}.",
)


def read(download: Download) -> Iterator[Claim]:
    lists = [file for file in download.files if file.name == FILE_LIST and not file.is_folder]
    # A list further inside came with course material that a student handed in again.
    around = [file for file in lists if file.parts[:-1] == download.root[: len(file.parts) - 1]]
    if not around:
        return
    index = min(around, key=lambda file: len(file.parts))
    top, entries = index.parts[:-1], read_list(index)
    files = [f for f in download.files if f.parts[: len(top)] == top and not f.is_folder]
    listed = _match(files, entries, len(top))
    is_intact = all(file.size == entry.size for file, entry in listed.items())
    if top and len({entry.owner for entry in entries}) < 2 and not (listed and is_intact):
        return

    owned: dict[str, list[File]] = defaultdict(list)
    for file in files:
        owned[listed[file].owner if file in listed else ""].append(file)
    unlisted = owned.pop("", [])
    if work(unlisted) and not any(map(work, owned.values())):
        raise InputError(
            f"{index} names the owner of none of these: {listing(work(unlisted))}. "
            "Download the folder from Stud.IP again, and grade that zip as it is."
        )
    if work(unlisted):
        download.remark(_UNLISTED, work(unlisted))
    if missing := set(entries) - set(listed.values()):
        download.remark(_MISSING, (f"{entry.path} ({entry.owner})" for entry in missing))
    yield from (Claim(file, len(top)) for file in unlisted if file.refusal != "unsafe-path")
    for label, name, own in _people(download, owned):
        student = Student(shown(label), "", "studip", (Member(shown(name), ""),))
        for file, path in zip(own, _paths(own, len(top)), strict=True):
            yield Claim(file, len(top), student, path)


def _match(files: list[File], entries: list[Entry], level: int) -> dict[File, Entry]:
    by_path = {entry.path: entry for entry in entries}
    paths = {file: "/".join(file.parts[level:]) for file in files}
    listed = {file: by_path.pop(path) for file, path in paths.items() if path in by_path}
    # For Windows, the zip spells names in another alphabet than the list. The size then decides.
    rest = [file for file in files if file not in listed and file.name != FILE_LIST]
    file_sizes = Counter(file.size for file in rest)
    entry_sizes = Counter(entry.size for entry in by_path.values())
    by_size = {entry.size: entry for entry in by_path.values() if not entry.path.isascii()}
    return listed | {
        file: by_size[file.size]
        for file in rest
        if file.size in by_size and file_sizes[file.size] == entry_sizes[file.size] == 1
    }


def _people(download: Download, owned: dict[str, list[File]]) -> list[tuple[str, str, list[File]]]:
    """Label, name and files. Only the ids in their notebooks can tell namesakes apart."""
    people, apart, doubtful = [], [], []
    for name, files in owned.items():
        own = work(files)
        seen = {file: list(typed_ids(file)) for file in own} if len(own) > 1 else {}
        ids = {file: next((id for _, id in found if id), "") for file, found in seen.items()}
        if len(set(ids.values()) - {""}) > 1:
            for id in sorted({ids.get(file, "") for file in files}):
                label = f"{name} ({id})" if id else name
                theirs = [file for file in files if ids.get(file, "") == id]
                if work(theirs):
                    people.append((label, name, theirs))
                    apart.append(label)
        else:
            people.append((name, name, files))
            sheets = Counter(sheet for found in seen.values() for sheet in dict(found))
            if any(sheets[sheet] > 1 and not ids[f] for f in seen for sheet, _ in seen[f]):
                doubtful.append(name)
    for text, names in ((_KEPT_APART, apart), (_MAY_BE_TWO, doubtful)):
        if names:
            download.remark(text, names)
    return people


def _paths(files: list[File], level: int) -> list[tuple[str, ...]]:
    """A module or data file gets back the name by which the notebook knows it."""
    restored = [(*file.parts[level:-1], COUNTER.sub("", file.name)) for file in files]
    uses = Counter(restored)
    return [
        file.parts[level:] if may_be_work(file) or uses[path] > 1 else path
        for file, path in zip(files, restored, strict=True)
    ]
