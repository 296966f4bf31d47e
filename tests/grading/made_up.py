"""Grades that are put together directly, without running a notebook."""

from dataclasses import replace

from bs4 import BeautifulSoup

from lehrmodul.course.grading.output.grades import Grade, TaskGrade
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.submissions import SHEET, WORDS

BLANK = {"points": 0.0, "answer": "", "mistake": "unanswered", "explanation": "Not answered."}
SLIP = {
    "points": 0.0,
    "mistake": "divisor-n-minus-1",
    "explanation": "You divide by n − 1.",
    "details": "Expected 4.5",
    "section": "model-estimators",
}


def made_up(student="Anna", sheet=SHEET, results=None, marks=None, **fields):
    """Everything is right and the written answer pending, but for what is given by task."""
    tasks = []
    for name, entry in load_sheet(sheet).entries.items():
        result = TaskResult(name, entry.points, entry.points)
        if entry.kind == "written":
            result = replace(result, points=None, is_written=True, answer=WORDS)
        result = replace(result, **(results or {}).get(name, {}))
        mark = (marks or {}).get(name, {})
        tasks.append(replace(TaskGrade(result, result.points, "points" in mark, ""), **mark))
    result = Result(
        student, sheet, tasks=[task.result for task in tasks], **{"lang": "en"} | fields
    )
    return Grade(result, tasks, result.notes)


def read_page(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def words(element):
    return " ".join(element.text.split())
