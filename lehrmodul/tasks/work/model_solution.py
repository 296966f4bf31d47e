"""A sheet's model solution as code that runs: whole, or with a student's answers in it."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from lehrmodul.tasks.catalogue import sheet_of
from lehrmodul.tasks.sheets.dependence import model_origin, taken_from_earlier
from lehrmodul.tasks.work.calculation import Calculation


def model_calculation(task: str, student: str, given: Mapping[str, Any]) -> Calculation:
    """How the model solution gets to ``task``, with ``given`` in place of its own variables."""
    sheet = sheet_of(task)
    opened = SimpleNamespace(data=lambda name: sheet.data[name].of(student))
    return Calculation(
        task, model_origin(sheet, task, given).statements, {"sheet": opened, **given}
    )


def builds_on(task: str) -> dict[str, str]:
    return taken_from_earlier(sheet_of(task), task)
