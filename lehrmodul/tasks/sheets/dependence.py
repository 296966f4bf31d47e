"""What the model solution of a task takes from earlier parts of its sheet."""

import ast
import re
from collections.abc import Collection
from functools import cache

from lehrmodul._errors import InputError
from lehrmodul.tasks.sheets.frame import IMPORTS
from lehrmodul.tasks.sheets.script import Code
from lehrmodul.tasks.sheets.sheet import TEXT_FILE, Sheet
from lehrmodul.tasks.work.cell import read_cell
from lehrmodul.tasks.work.history import History, Origin
from lehrmodul.tasks.work.statement import Statement

_MARKER_LINE = re.compile(r"^[ \t]*### (BEGIN|END) SOLUTION.*\n?", re.MULTILINE)


def model_origin(sheet: Sheet, task: str, given: Collection[str] = ()) -> Origin:
    """A statement's cell is the number of its task on the whole sheet, or 0 for given code."""
    return _history(sheet.whole, task).origin(task, given)


def taken_from_earlier(sheet: Sheet, task: str) -> dict[str, str]:
    """The names that a task's model solution takes from earlier ones, and whose they are."""
    entries, origin = sheet.whole.entries, model_origin(sheet, task)
    names = list(entries)
    return {
        name: names[event.cell - 1]
        for event in origin.events
        if 0 < event.cell < entries[task].number
        for name in event.replaces & origin.names
    }


def standalone(sheet: Sheet, task: str) -> str:
    """The model solution with all that it uses, to run on another sheet."""
    statements = (one for one in model_origin(sheet, task).statements if one.block != IMPORTS)
    parts = (ast.get_source_segment(one.block, one.node) or "" for one in statements)
    return without_markers("\n\n".join(parts))


def without_markers(solution: str) -> str:
    return _MARKER_LINE.sub("", solution).rstrip()


def statements_of(sheet: Sheet, source: str, cell: int = 0) -> list[Statement]:
    try:
        return read_cell(cell, source)
    except SyntaxError as error:
        line = (error.text or "").strip()
        raise InputError(f"{sheet.name}/{TEXT_FILE}: {error.msg} in the line: {line}") from None


@cache
def _history(sheet: Sheet, last_task: str) -> History:
    statements = read_cell(0, IMPORTS)
    for entry in sheet.entries.values():
        for block in entry.leading:
            if isinstance(block, Code) and not block.editable:
                statements += statements_of(sheet, block.source.en)
        statements += statements_of(sheet, entry.solution.en, entry.number)
        if entry.name == last_task:
            break
    return History.of(statements)
