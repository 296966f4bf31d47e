"""Courses as earlier releases left them, one zip per format.

``python -m tests.grading.stored`` stores the present format. A stored zip is never made anew
once that format has been released: it stands for the folders and notebooks that people hold.
"""

import sys
import tempfile
import zipfile
from contextlib import chdir
from pathlib import Path

from nbgrader.api import Gradebook

from lehrmodul.course.grading.folder import FOLDER_FORMAT
from tests.grading.archives import write_folder, zipped
from tests.grading.running import grade
from tests.grading.submissions import RIGHT, SHEET, WRITTEN, WRONG, Submission, solved
from tests.grading.worksheets import worksheet

FOLDER = Path(__file__).with_name("formats")
MARKED, UNMARKED, DAMAGED = "Prüfling Eins_1", "Student Two_2", "Student Three_3"
COMMENT = "Begründen Sie das mit r_within."


def unpack(version, target):
    with zipfile.ZipFile(FOLDER / f"{version}.zip") as archive:
        archive.extractall(target)
    return target


def _originals():
    erring = solved("de", "1").answer("pooled_covariance", WRONG["pooled_covariance"][0])
    handed_in = {MARKED: bytes(erring), UNMARKED: bytes(solved("en", "2")), DAMAGED: b"{"}
    begun = Submission(lang="de", student_id="4")
    for task in ("group_means", "sleep_estimates"):
        begun.answer(task, RIGHT[task])
    begun.answer("pooled_covariance", WRONG["pooled_covariance"][0])
    names = {label[-1]: label[:-2] for label in handed_in}
    return {
        "class.zip": zipped(
            {f"{who}_assignsubmission_file/{SHEET}.ipynb": file for who, file in handed_in.items()}
        ),
        "worksheet.csv": worksheet(names, "de"),
        "in-progress.ipynb": bytes(begun),
        "graded/.lehrmodul-secret": b"a generated course, whose secret guards nothing\n",
    }


def _make():
    write_folder(Path(), _originals())
    grade("class.zip", "graded", "--worksheet", "worksheet.csv", "--lang", "de")
    with Gradebook("sqlite:///graded/gradebook.db") as book:
        for cell, points in ((WRITTEN, 1.5), ("pooled_covariance-check", 1)):
            mark = book.find_grade(cell, SHEET, SHEET, MARKED)
            mark.manual_score, mark.needs_manual_grade = points, False
        book.find_comment(WRITTEN, SHEET, SHEET, MARKED).manual_comment = COMMENT
        book.db.commit()
    grade("class.zip", "graded")
    return {p.as_posix(): p.read_bytes() for p in sorted(Path().rglob("*")) if p.is_file()}


if __name__ == "__main__":
    path = FOLDER.resolve() / f"{FOLDER_FORMAT}.zip"
    if path.exists():
        sys.exit(f"{path} exists, and must stay as it is.")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        entries = _make()
    for place in (folder, sys.prefix, str(path.parents[3])):
        if telling := [name for name, content in entries.items() if place.encode() in content]:
            sys.exit(f"{telling[0]} names {place}.")
    write_folder(path.parent, {path.name: zipped(entries)})
