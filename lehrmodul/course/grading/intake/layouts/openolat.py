"""OpenOlat: ``<archive>/<Last_First_login>/<number>_<step>/`` (GTACourseNode.java).

A group's folder is ``<name>_<key>``. Which steps exist, and so their numbers, varies by task.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.intake.claims import Claim, Download, Student, listing, shown, work
from lehrmodul.submission.files import File
from lehrmodul.submission.results import Member

_ARCHIVE = re.compile(r"(ita|grouptask)_.*")
_OWNER = re.compile(r".*_.*_.+|.*_\d+")
_STEP = re.compile(r"[1-9]\d*_(task|submissions|revisions_\d+|corrections(_\d+)?|assessment)")
_HAND_IN = re.compile(r"[12]_submissions|\d+_revisions_(\d+)")
_LATE, _EXTENDED = "Late_submission.txt", "Extended_submission.txt"
_REVISED = Text(
    "Statt der ersten Abgabe zählt die letzte Überarbeitung: {names}.",
    "The latest revision counts in place of the first submission: {names}.",
)

_Folder = tuple[str, ...]


def read(download: Download) -> Iterator[Claim]:
    owned: dict[_Folder, list[File]] = defaultdict(list)
    for file in download.files:
        if folder := _owners_folder(file):
            owned[folder].append(file)
    if not any(_kind(download, f) or _hand_ins(f, files) for f, files in owned.items()):
        return
    students = _students(download, list(owned))
    revised = []
    for folder, files in owned.items():
        step, hand_ins = len(folder), _hand_ins(folder, files)
        latest = max(hand_ins, key=lambda n: (bool(work(hand_ins[n])), n), default=0)
        counted = {file.parts for file in hand_ins.get(latest, ())}
        is_late = any(file.parts[step + 1 :] == (_LATE,) for file in hand_ins.get(0, ()))
        student = replace(students[folder], is_late=is_late)
        revised += [student.label] if latest else []
        for file in files:
            is_work = file.parts in counted and file.name not in (_LATE, _EXTENDED)
            yield Claim(file, step - 1, student, file.parts[step + 1 :] if is_work else ())
    for archive in {folder[:-1] for folder in owned}:
        for file in download.files:
            if file.parts[: len(archive) + 1] == (*archive, "solutions"):
                yield Claim(file, len(archive))
    if revised:
        download.remark(_REVISED, revised)


def _owners_folder(file: File) -> _Folder:
    folders = file.parts if file.is_folder else file.parts[:-1]
    for level in range(1, len(folders)):
        if _STEP.fullmatch(folders[level]) and _OWNER.fullmatch(folders[level - 1]):
            return folders[:level]
    return ()


def _hand_ins(folder: _Folder, files: list[File]) -> dict[int, list[File]]:
    """By the number of the revision. All other steps hold the teachers' files."""
    hand_ins = defaultdict(list)
    for file in files:
        if not file.is_folder and (step := _HAND_IN.fullmatch(file.parts[len(folder)])):
            hand_ins[int(step[1] or 0)].append(file)
    return hand_ins


def _kind(download: Download, folder: _Folder) -> str:
    archives = (_ARCHIVE.fullmatch(name) for name in reversed((download.name, *folder[:-1])))
    return next((archive[1] for archive in archives if archive), "")


def _students(download: Download, folders: list[_Folder]) -> dict[_Folder, Student]:
    unnamed = [folder[-1] for folder in folders if not _kind(download, folder)]
    all_numbered = all(re.search(r"_\d+$", name) for name in unnamed)
    if unnamed and all_numbered and all(name.count("_") > 1 for name in unnamed):
        raise InputError(
            f"{download.name} has OpenOlat's layout, but nothing shows whether these are people or "
            f"groups: {listing(unnamed)}. Put them into a folder named ita_1 for people, or "
            "grouptask_1 for groups."
        )
    endings = Counter(name.rpartition("_")[2] for name in {folder[-1] for folder in folders})
    students = {}
    for folder in folders:
        kind, name = _kind(download, folder), folder[-1]
        is_group = kind == "grouptask" if kind else all_numbered
        members = () if is_group else (_member(name, endings),)
        students[folder] = Student(shown(name), "", "openolat", members, is_group)
    return students


def _member(folder: str, endings: Counter[str]) -> Member:
    words = shown(folder).split("_")
    # Spaces became underscores, and a login may hold some. Its dots and hyphens are gone.
    if len(words) != 3:
        return Member(" ".join(filter(None, words)), f"openolat-{shown(folder)}")
    last, first, login = words
    name = f"{first} {last}".strip() or login
    return Member(name, login if endings[login] == 1 else f"openolat-{shown(folder)}")
