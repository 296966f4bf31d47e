"""What goes back to the learning platform: feedback pages as one zip, and Moodle's worksheets."""

import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder, replacing
from lehrmodul.course.grading.intake.students import ILIAS_FOLDER
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.output.moodle import Worksheets
from lehrmodul.submission.results import Result


@dataclass(frozen=True)
class Upload:
    files: list[Path]
    unmatched: list[str]  # students who are in none of the worksheets


class Uploads:
    """Collects one sheet's grades, then writes what the platform takes."""

    def __init__(self, folder: GradedFolder, sheet: str) -> None:
        self._folder, self._sheet = folder, sheet
        self._worksheets = Worksheets(folder, sheet)
        self._places: dict[str, str] = {}

    def add(self, grade: Grade) -> None:
        self._worksheets.add(grade)
        if place := _folder_in_zip(grade.result):
            self._places[grade.result.student] = place

    def write(self) -> Upload:
        files, unmatched = self._worksheets.write()
        if self._places:
            path = self._folder.root / "upload" / f"{self._sheet or NO_SHEET}-feedback.zip"
            with (
                replacing(path) as draft,
                zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as zip_,
            ):
                for student, place in self._places.items():
                    page = self._folder.path("feedback", student, self._sheet, ".html")
                    zip_.write(page, f"{place}/feedback-{page.name}")
            files.append(path)
        return Upload(files, unmatched)


def _folder_in_zip(result: Result) -> str:
    if result.participant:
        # Moodle splits the name at underscores and takes the second part for the id.
        name = re.sub(r"[\W_]+", " ", result.name).strip() or "student"
        return f"{name}_{result.participant}_assignsubmission_file_"
    if ILIAS_FOLDER.fullmatch(result.student):
        # ILIAS looks for a folder named multi_feedback… and takes the last part for the id.
        return "multi_feedback/" + re.sub(r"[^\w .-]", "_", result.student)
    return ""
