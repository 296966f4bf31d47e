"""What the cells of a released sheet call. Those notebooks rely on these names for ever."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from lehrmodul._errors import InputError, SetupError
from lehrmodul._language import Language, Text, as_language
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.result import Result
from lehrmodul.tasks.seeds import (
    SECRET_FILE,
    SECRET_VARIABLE,
    course_secret,
    grading_seed,
    normalise_id,
)
from lehrmodul.tasks.sheets.layout import FORMAT_VERSION

_TOO_NEW = Text(
    "Dieses Übungsblatt braucht eine neuere Version des Pakets lehrmodul.",
    "This sheet needs a newer version of the package lehrmodul.",
)
_NO_ID = Text(
    "Sie haben noch keine Kennung eingetragen. Tragen Sie sie in der ersten Codezelle bei "
    "student_id ein und führen Sie alle Zellen neu aus: Ihre Daten hängen davon ab.",
    "You have not entered your id yet. Enter it as student_id in the first code cell and run "
    "all cells again: your data depend on it.",
)


@dataclass(frozen=True)
class OpenSheet:
    """A sheet in the hands of one student."""

    name: str
    lang: Language
    student: str
    book_url: str | None

    def data(self, name: str) -> pd.DataFrame:
        """The student's own version of a simulated data set."""
        available = load_sheet(self.name).data
        if name not in available:
            raise InputError(f"{self.name} has no data {name!r}, only: {', '.join(available)}.")
        if not self.student:
            print(_NO_ID(self.lang))
        return available[name].of(self.student)

    def check(self, task: str) -> Result | float | None:
        """Check the function or variable of this name in the notebook."""
        stage = os.environ.get("NBGRADER_EXECUTION")
        if stage == "autograde":
            return None  # The hidden test follows in the same cell.
        answer = sys._getframe(1).f_globals.get(task)
        result = assess(task, answer, lang=self.lang, student=self.student, book_url=self.book_url)
        # nbgrader's "Validate" takes any result but a plain number for a pass.
        return _report(result) if stage == "validate" else result


def open_sheet(
    name: str, *, lang: Language, version: int, student: object = "", book_url: str | None = None
) -> OpenSheet:
    """Begin work on a sheet. ``student`` is the id from which personal data derive."""
    lang = as_language(lang)
    if version > FORMAT_VERSION:
        raise SetupError(_TOO_NEW(lang))
    return OpenSheet(load_sheet(name).name, lang, normalise_id(student), book_url)


def hidden_test(
    task: str, namespace: dict[str, Any], *, lang: Language, book_url: str | None = None
) -> float:
    """Show the feedback on an answer and return its points, for ``nbgrader autograde``."""
    sheet = namespace.get("sheet")
    typed_id = sheet.student if isinstance(sheet, OpenSheet) else namespace.get("student_id", "")
    result = assess(
        task, namespace.get(task), lang=lang, seed=_seed(), student=typed_id, book_url=book_url
    )
    return _report(result)


def _report(result: Result) -> float:
    from IPython.display import display

    display(result)
    return result.points


def _seed() -> int:
    # nbgrader runs a notebook in COURSE/autograded/STUDENT/ASSIGNMENT.
    here = Path.cwd()
    course = next((folder for folder in here.parents if (folder / SECRET_FILE).is_file()), None)
    secret = course_secret(course) if course else os.environ.get(SECRET_VARIABLE, "")
    return grading_seed(secret, here.parent.name)
