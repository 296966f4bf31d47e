"""Code in cells that have become text cells, which one stray key in Jupyter brings about."""

import re
from collections.abc import Collection
from dataclasses import replace

from lehrmodul.submission.notebooks.cells import Cell, Notebook
from lehrmodul.submission.notebooks.handout import Handout
from lehrmodul.submission.notebooks.statements import parse_cell
from lehrmodul.tasks.work.statement import Statement

_FENCE = re.compile(r"^```.*$", re.M)
_MAY_DEFINE = re.compile(r"^(def |class |import |from |[\w, ]+=)", re.M)


def retyped_code(
    notebook: Notebook, code: list[Statement], tasks: Collection[str], handout: Handout
) -> dict[int, list[Statement]]:
    """The text cells that define what ``code`` lacks. A draft that was set aside stays text."""
    found = _code_in_text(notebook, handout)
    everything = [*code, *(statement for cell in found.values() for statement in cell)]
    wanted = {*tasks, *(name for statement in everything for name in statement.reads)}
    wanted -= _defined(code)
    return {number: cell for number, cell in found.items() if _defined(cell) & wanted}


def drafts(notebook: Notebook, tasks: Collection[str], handout: Handout) -> set[int]:
    """The text cells that hold nothing but code for one of ``tasks``."""
    found = _code_in_text(notebook, handout)
    return {number for number, cell in found.items() if _defined(cell).intersection(tasks)}


def _code_in_text(notebook: Notebook, handout: Handout) -> dict[int, list[Statement]]:
    texts = (c for c in notebook.cells if not c.is_code and not handout.has_text(c))
    return {c.number: _as_code(c) for c in texts if _MAY_DEFINE.search(c.source)}


def _as_code(cell: Cell) -> list[Statement]:
    return parse_cell(replace(cell, source=_FENCE.sub("", cell.source)), ())[0]


def _defined(statements: list[Statement]) -> set[str]:
    return {name for statement in statements if not statement.is_stub for name in statement.binds}
