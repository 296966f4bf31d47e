"""Whose files are these? Each platform's reader claims its own; the rest are plain folders."""

import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.intake.claims import Claim, Download, Reader, Student, is_hidden
from lehrmodul.course.grading.intake.files import folder_files, inner_files, zip_files
from lehrmodul.course.grading.intake.layouts import (
    canvas,
    ilias,
    moodle,
    nbgrader,
    openolat,
    plain,
    studip,
)
from lehrmodul.course.grading.intake.layouts.ilias import ILIAS_FOLDER, ilias_member
from lehrmodul.submission.files import File
from lehrmodul.submission.notes import UngradableError

__all__ = ["ILIAS_FOLDER", "Intake", "Student", "ilias_member", "open_intake"]

# Of two claims at the same level, the earlier reader's wins.
_READERS: dict[str, Reader] = {
    "Moodle": moodle.read,
    "Stud.IP": studip.read,
    "ILIAS": ilias.read,
    "OpenOlat": openolat.read,
    "Canvas": canvas.read,
}
_WORK_IN_OTHER_FORMS = (".pdf", ".py", ".html", ".docx", ".json", ".rar", ".7z", ".gz", ".tar")
_UNOWNED = Text(
    "Nicht bewertet, weil in keiner Abgabe enthalten: {names}.",
    "Not graded, because they are part of no submission: {names}.",
)


@dataclass(frozen=True)
class Intake:
    students: dict[Student, list[File]]  # paths start inside the student's folder
    strays: list[File]  # refused entries that belong to nobody
    remarks: list[Text] = field(default_factory=list)  # for the instructor, on the download


@contextmanager
def open_intake(source: Path, *, skip: Path, sheet_names: Collection[str]) -> Iterator[Intake]:
    """List the submissions in a folder or zip. They can be read until the block ends."""
    name = source.resolve().name
    if source.is_dir():
        yield _sort(Download(name, list(folder_files(source, skip)), sheet_names), is_zip=False)
        return
    if not source.exists():
        raise InputError(f"{source} does not exist.")
    if source.suffix.lower() == ".ipynb":
        raise InputError(f"{source} is a single notebook; use: lehrmodul check {source.name}")
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, UnicodeDecodeError, NotImplementedError) as error:
        raise InputError(
            f"{source} is neither a folder nor a readable zip. Was the download complete?"
        ) from error
    with archive:
        yield _sort(Download(name, list(zip_files(archive, (), depth=1)), sheet_names), is_zip=True)


def _sort(download: Download, *, is_zip: bool) -> Intake:
    claimed, rest = _by_platform(download)
    rest = list(_open_downloads(download, rest, claimed))
    if len(claimed) > 1:
        seen = " and ".join(f"{name} ({claims[0].file})" for name, claims in claimed.items())
        raise InputError(f"{download.name} mixes the layouts of {seen}. Grade them one by one.")
    strays = [file for file in rest if file.refusal == "unsafe-path"]
    rest = [file for file in rest if file.refusal != "unsafe-path"]

    claims = [claim for own in claimed.values() for claim in own]
    level = plain.wrappers(rest, download.sheet_names) if is_zip and not claims else 0
    folders = list(plain.read(rest, level, {claim.file.parts[0] for claim in claims}))
    if not claims:
        plain.refuse_unattributable(download, folders)
        folders = nbgrader.by_sheet(download, folders)
    placed = {claim.file for claim in folders}
    if unowned := [file for file in rest if file not in placed and _looks_like_work(file)]:
        download.remark(_UNOWNED, unowned)
    return Intake(_hand_ins(claims + folders), strays, list(dict.fromkeys(download.remarks)))


def _by_platform(download: Download) -> tuple[dict[str, list[Claim]], list[File]]:
    """The claims that hold, and the files that no platform claims."""
    best: dict[File, tuple[str, Claim]] = {}
    remarks = {}
    for platform, read in _READERS.items():
        # A reader whose claims all lose saw its layout in a student's files, and has no say.
        view = replace(download, remarks=[])
        for claim in read(view):
            if claim.file not in best or claim.level < best[claim.file][1].level:
                best[claim.file] = platform, claim
        remarks[platform] = view.remarks
    claimed = defaultdict(list)
    for platform, claim in best.values():
        claimed[platform].append(claim)
    download.remarks += [remark for platform in claimed for remark in remarks[platform]]
    return claimed, [file for file in download.files if file not in best]


def _open_downloads(
    download: Download, files: list[File], claimed: dict[str, list[Claim]]
) -> Iterator[File]:
    """Replace a zip by its content if it holds a class, not one student's work."""
    is_alone = sum(not file.is_folder for file in download.files) == 1
    for file in files:
        is_in_place = len(file.parts) == 1 or ilias.SUBMISSIONS.fullmatch(file.name)
        if file.suffix == ".zip" and is_in_place and not file.is_folder:
            try:
                inside = inner_files(file)
            except UngradableError:
                inside = []  # reported as a submission under the zip's name
            found, rest = _by_platform(replace(download, files=inside))
            for platform, claims in found.items():
                claimed.setdefault(platform, []).extend(claims)
            if found or (inside and is_alone and file.depth):
                yield from rest
                continue
        yield file


def _looks_like_work(file: File) -> bool:
    is_telling = file.suffix in _WORK_IN_OTHER_FORMS or ".ipynb" in file.name.lower()
    return is_telling and not file.is_folder and not is_hidden(file)


def _hand_ins(claims: list[Claim]) -> dict[Student, list[File]]:
    """Each file tells a part of what is known about its owner."""
    by_label = defaultdict(list)
    for claim in claims:
        if claim.student:
            by_label[claim.student.label, claim.student.sheet].append((claim.student, claim))
    students = {}
    for _, own in sorted(by_label.items()):
        members = {member for student, _ in own for member in student.members}
        student = replace(
            own[0][0],
            members=tuple(sorted(members, key=lambda member: (member.login, member.name))),
            timestamp=max(student.timestamp for student, _ in own),
            is_late=any(student.is_late for student, _ in own),
        )
        students[student] = [
            replace(c.file, parts=c.path) for _, c in own if c.path and not c.file.is_folder
        ]
    return students
