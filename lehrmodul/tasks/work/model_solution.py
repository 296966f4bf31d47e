"""A sheet's model solution as code that runs: whole, or with a student's answers in it."""

from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace
from typing import Any

from lehrmodul.tasks.catalogue import load_sheet, sheet_of
from lehrmodul.tasks.sheets.frame import IMPORTS
from lehrmodul.tasks.sheets.script import Code
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.cell import read_cell
from lehrmodul.tasks.work.history import History


def model_calculation(task: str, student: str, given: Mapping[str, Any]) -> Calculation:
    """How the model solution gets to ``task``, with ``given`` in place of its own variables."""
    sheet = sheet_of(task)
    origin = _history(sheet.name, task).origin(task, given)
    opened = SimpleNamespace(data=lambda name: sheet.data[name].of(student))
    return Calculation(task, origin.statements, {"sheet": opened, **given})


def builds_on(task: str) -> dict[str, str]:
    """The names that a task's model solution takes from earlier ones, and whose they are."""
    sheet = sheet_of(task)
    names = list(sheet.entries)
    origin = _history(sheet.name, task).origin(task)
    return {
        name: names[event.cell - 1]
        for event in origin.events
        if 0 < event.cell < sheet.entries[task].number
        for name in event.replaces & origin.names
    }


@cache
def _history(sheet: str, last_task: str) -> History:
    """A statement's cell is the number of its task, or 0 for given code."""
    statements = read_cell(0, IMPORTS)
    for entry in load_sheet(sheet).entries.values():
        for block in entry.leading:
            if isinstance(block, Code) and not block.editable:
                statements += read_cell(0, block.source.en)
        statements += read_cell(entry.number, entry.solution.en)
        if entry.name == last_task:
            break
    return History.of(statements)
