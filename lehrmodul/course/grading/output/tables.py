"""``grades.csv`` and ``tasks.csv``."""

import csv
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lehrmodul.course.grading.folder import replacing
from lehrmodul.course.grading.output.grades import Grade

_COLUMNS = {
    "grades.csv": ("student", "sheet", "score", "max_score", "pending", "status", "reason"),
    "tasks.csv": ("student", "sheet", "task", "score", "max_score", "mistake", "comment"),
}


def as_text(value: str) -> str:
    """Keep a spreadsheet from taking foreign text for a formula."""
    is_formula = value.lstrip().startswith(("=", "+", "-", "@")) and value != "-"
    return f"'{value}" if is_formula or value.startswith(("\t", "\r")) else value


@contextmanager
def open_tables(root: Path, lang: str) -> Iterator[Callable[[Grade], None]]:
    """Gives the function that adds a grade to both tables."""
    with ExitStack() as stack:
        writers = []
        for name, columns in _COLUMNS.items():
            draft = stack.enter_context(replacing(root / name))
            stream = stack.enter_context(draft.open("w", encoding="utf-8", newline=""))
            writers.append(csv.writer(stream))
            writers[-1].writerow(columns)
        grades, tasks = writers

        def add(grade: Grade) -> None:
            result = grade.result
            who = (_cell(result.student), result.sheet)
            totals = (grade.score, grade.max_score, grade.pending) if grade.tasks else (None,) * 3
            reason = " ".join(note.text(lang) for note in grade.notes if note.attention)
            grades.writerow((*who, *map(_number, totals), result.status, _cell(reason)))
            for task in grade.tasks:
                scores = map(_number, (task.points, task.result.max_points))
                words = map(_cell, (task.result.mistake, task.comment))
                tasks.writerow((*who, task.result.name, *scores, *words))

        yield add


def _cell(text: str) -> str:
    # A German spreadsheet splits the line at semicolons, so a formula could begin after one too.
    return ";".join(map(as_text, text.split(";")))


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:zg}"
