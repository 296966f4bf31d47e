"""What goes back to the learning platform: feedback pages as one zip, and Moodle's worksheets."""

import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder
from lehrmodul.course.grading.intake.students import ILIAS_FOLDER
from lehrmodul.course.grading.moodle.comment import Entry
from lehrmodul.course.grading.moodle.filling import Filled, Place, fill_worksheets
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.people.accounts import Account
from lehrmodul.course.grading.people.roll import Roll
from lehrmodul.course.grading.storage import replacing, write_file
from lehrmodul.submission.results import Result

_EXCHANGE_FILES = ("timestamp.txt", "submission_secret.txt")


@dataclass(frozen=True)
class Upload:
    files: list[Path]  # in the order in which they must go up
    worksheets: Filled
    rows: dict[Place, Account]
    unmatched: list[str]  # submissions that are in no worksheet
    is_from_moodle: bool  # whether any of those is


@dataclass(frozen=True, slots=True)
class _Unmatched:
    student: str
    label: str
    place: str
    is_from_moodle: bool

    @classmethod
    def of(cls, result: Result) -> "_Unmatched":
        return cls(result.student, result.label, _folder_in_zip(result), bool(result.participant))


class Uploads:
    """Collects one sheet's grades, then writes what the platform takes."""

    def __init__(self, folder: GradedFolder, sheet: str, roll: Roll) -> None:
        self._folder, self._sheet, self._roll = folder, sheet, roll
        self._entries: dict[Place, Entry] = {}
        self._pages: dict[str, str] = {}  # from a folder in the zip to the page's student
        self._unmatched: list[_Unmatched] = []

    def add(self, grade: Grade) -> None:
        result = grade.result
        entry = Entry.of(grade, result.lang or self._folder.settings.lang)
        for person in self._roll.counting_for(result):
            rows = [(a.name, a.row) for a in person.accounts if a.sheet == self._sheet and a.row]
            for name, row in rows:
                self._entries[row] = entry
                self._pages[_moodle_folder(name, row[1])] = result.student
            if not rows:
                self._unmatched.append(_Unmatched.of(result))
        self._copy_for_exchange(result)

    def write(self) -> Upload:
        filled = fill_worksheets(self._folder, self._sheet, self._entries)
        rows = {a.row: a for _, a in self._roll.accounts(self._sheet) if a.row}
        # An id that the worksheet does not confirm may be a group's, and so a stranger's.
        confirmed = (u for u in self._unmatched if u.place and not (rows and u.is_from_moodle))
        self._pages |= {unmatched.place: unmatched.student for unmatched in confirmed}
        files = [*filled.files, *self._write_zip()]
        is_from_moodle = any(unmatched.is_from_moodle for unmatched in self._unmatched)
        return Upload(files, filled, rows, [u.label for u in self._unmatched], is_from_moodle)

    def _write_zip(self) -> list[Path]:
        path = self._folder.root / "upload" / f"{self._sheet or NO_SHEET}-feedback.zip"
        if not self._pages:
            path.unlink(missing_ok=True)
            return []
        with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as zip_:
            for place, student in self._pages.items():
                page = self._folder.path("feedback", student, self._sheet, ".html")
                zip_.write(page, f"{place}/feedback-{page.name}")
        return [path]

    def _copy_for_exchange(self, result: Result) -> None:
        source, target = (
            self._folder.path(step, result.student, self._sheet, "").parent
            for step in ("submitted", "feedback")
        )
        for name in _EXCHANGE_FILES if result.timestamp else ():
            if (source / name).exists():
                write_file(target / name, (source / name).read_bytes())


def _moodle_folder(name: str, participant: str) -> str:
    # Moodle splits the name at underscores and takes the second part for the id.
    plain = re.sub(r"[\W_]+", " ", name).strip() or "student"
    return f"{plain}_{participant}_assignsubmission_file_"


def _folder_in_zip(result: Result) -> str:
    if result.is_group:
        return ""
    if result.participant:
        return _moodle_folder(result.name, result.participant)
    is_ilias = all(member.login.startswith("ilias-") for member in result.members)
    if is_ilias and ILIAS_FOLDER.fullmatch(result.label):
        # ILIAS looks for a folder named multi_feedback… and takes the last part for the id.
        return "multi_feedback/" + re.sub(r"[^\w .-]", "_", result.label)
    return ""
