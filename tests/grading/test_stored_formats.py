"""A graded folder and a student's notebook of each format open in every later release."""

import re
import shutil

import pytest

from lehrmodul.cli import main
from lehrmodul.course.grading.commands import opened_for_marks
from lehrmodul.course.grading.folder import FOLDER_FORMAT, GradedFolder
from lehrmodul.course.grading.output.publish import publish
from tests.grading.running import feedback, grade, grades, table, tasks
from tests.grading.stored import COMMENT, DAMAGED, FOLDER, MARKED, UNMARKED, unpack
from tests.grading.submissions import SHEET, WORDS, WRITTEN, max_points
from tests.grading.worksheets import rows


@pytest.fixture(params=range(1, FOLDER_FORMAT + 1))
def course(request, tmp_path):
    return unpack(request.param, tmp_path)


def test_every_format_is_stored():
    assert {int(path.stem) for path in FOLDER.glob("*.zip")} == set(range(1, FOLDER_FORMAT + 1))


def test_the_folder_opens_whole_without_the_submissions(course):
    out = course / "graded"
    stored = table(out / "tasks.csv")
    for made in ("feedback", "upload"):
        shutil.rmtree(out / made)
    for made in ("grades.csv", "tasks.csv", "report.html"):
        (out / made).unlink()
    with opened_for_marks(out, None) as (folder, gradebook):
        publish(folder, gradebook)

    assert [{key: row[key] for key in stored[0]} for row in table(out / "tasks.csv")] == stored
    # Of 22 points, 3 are for the written answer. The marks were 1.5 of those 3, and 1 of another 3.
    assert {who: (r["score"], r["pending"], r["status"]) for who, r in grades(out).items()} == {
        MARKED: ("18.5", "0", "ok"),
        UNMARKED: ("19", "3", "ok"),
        DAMAGED: ("", "", "unreadable"),
    }
    filled = rows((out / "upload" / f"{SHEET}-worksheet.csv").read_bytes())
    assert [row["Bewertung"] for row in filled] == ["84,09", "86,36", ""]
    assert all(text in feedback(out, MARKED) for text in (COMMENT, WORDS, "n − 1"))
    totals = {row["name"]: (row["score"], row["passed"]) for row in table(out / "totals.csv")}
    assert totals == {
        "Prüfling Eins": ("18.5", "yes"),
        "Student Two": ("19", "yes"),
        "Student Three": ("0", "no"),
    }
    assert "Kursbericht" in (out / "report.html").read_text(encoding="utf-8")


def test_an_upgrade_tells_of_no_change_and_keeps_the_instructors_own_totals(tmp_path, capsys):
    course = unpack(1, tmp_path)
    (course / "graded" / "totals.xlsx").write_bytes(b"mine")
    out, said = grade(course / "class.zip", course / "graded"), capsys.readouterr()
    (moved,) = out.glob("totals-*.xlsx")
    assert (moved.read_bytes(), moved.name in said.err) == (b"mine", True)
    assert "Niemand ist neu, keine Punkte geändert." in said.out


def test_a_regrade_keeps_marks_and_comments(course, capsys):
    out = grade(course / "class.zip", course / "graded", "--regrade")
    assert "Neu bewertet: 2," in capsys.readouterr().out
    assert GradedFolder.open(out).settings.format == FOLDER_FORMAT
    full = {task: f"{points:g}" for task, points in max_points().items()}
    expected = {MARKED: {WRITTEN: "1.5", "pooled_covariance": "1"}, UNMARKED: {WRITTEN: ""}}
    for student, differing in expected.items():
        assert {t: row["score"] for t, row in tasks(out, student).items()} == full | differing
        assert grades(out)[student]["reason"] == ""
    assert tasks(out, MARKED)[WRITTEN]["comment"] == COMMENT
    assert tasks(out, MARKED)["pooled_covariance"]["mistake"] == "divisor-n-minus-1"


def test_a_notebook_in_progress_keeps_its_points(course, capsys):
    assert main(["check", str(course / "in-progress.ipynb")]) == 0
    shown, points = capsys.readouterr().out, max_points()
    reached = dict(zip(points, re.findall(r"^ *(\d+) / \d", shown, re.M), strict=True))
    solved = ("group_means", "sleep_estimates")
    assert reached == {task: f"{points[task] * (task in solved):g}" for task in points}
    assert "Sie teilen durch n − 1" in shown
