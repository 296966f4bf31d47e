"""Runs a sheet with its model solution, and checks each answer where its check cell would."""

import textwrap
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.solved.declarations import declaration_fault
from lehrmodul.course.solved.faults import SLIPS, described, file_of, time_limit
from lehrmodul.course.solved.kernel import Kernel, kernel_for
from lehrmodul.course.solved.verdicts import shortfall
from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import ComputedTask
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.sheets.cells import SheetCell, sheet_cells
from lehrmodul.tasks.sheets.dependence import without_markers
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, TEXT_FILE, Entry, Sheet

# The model answer of sheet 7 quotes the numbers of this id.
EXAMPLE_ID = "0"
SECONDS = 300  # for one cell or check: what grading allows a simulation


@dataclass
class Solution:
    """Cells and tasks go by their ids. A task's id is that of its answer cell."""

    sheet: Sheet
    student: str
    outputs: dict[str, list[Text]] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)
    judgements: dict[str, Judgement] = field(default_factory=dict)  # on the first seed
    faults: dict[str, str] = field(default_factory=dict)


def solve(
    sheet: Sheet,
    student: str = EXAMPLE_ID,
    seeds: Sequence[int | None] = (None,),
    seconds: float = SECONDS,
) -> Solution:
    """The languages' code differs in comments alone, so one run serves both."""
    solution, cells = Solution(sheet, student), sheet_cells(sheet, "en")
    load_tasks(sheet, seconds)
    with kernel_for(sheet, student, seconds) as kernel:
        for cell in cells:
            if code := code_of(sheet, cell, "en"):
                fault = _run(solution, kernel, cell, code)
                if cell.role == "answer":
                    entry = sheet.entries[cell.id]
                    fault = fault or _check(solution, kernel, entry, seeds, seconds)
                solution.faults |= {cell.id: fault} if fault else {}
    return solution


def load_tasks(sheet: Sheet, seconds: float) -> None:
    """Raises an `InputError` for a module that cannot be imported."""
    try:
        with quiet(), time_limit(seconds):
            _ = sheet.whole.tasks
    except InputError:
        raise
    except SLIPS as error:
        raise InputError(described(error, sheet, sheet.name)) from None


def code_of(sheet: Sheet, cell: SheetCell, lang: str) -> str:
    """As a reader should see it: without markers, and without what forgives an error."""
    if cell.role == "answer":
        entry = sheet.entries[cell.id]
        has_code = entry.kind not in ("choice", "written")
        return without_markers(entry.solution(lang)) if has_code else ""
    if cell.role == "try":
        return textwrap.dedent(cell.source.partition("\n")[2])
    return cell.source if cell.role == "given" else ""


def _run(solution: Solution, kernel: Kernel, cell: SheetCell, code: str) -> str:
    try:
        solution.outputs[cell.id] = kernel.run(code)
    except SLIPS as error:
        who = f"the model solution of {cell.id}" if cell.role == "answer" else "a given cell"
        return described(error, solution.sheet, file_of(solution.sheet, TEXT_FILE), f"{who} fails")
    return ""


def _check(
    solution: Solution, kernel: Kernel, entry: Entry, seeds: Sequence[int | None], seconds: float
) -> str:
    sheet, name, student = solution.sheet, entry.name, solution.student
    task, place, who = sheet.task(name), file_of(sheet, TEXT_FILE), f"the model solution of {name}"
    if name not in kernel.namespace:
        return f"{place}: {who} does not assign {name}."
    for seed in seeds if entry.kind in FUNCTION_KINDS else seeds[:1]:
        if isinstance(task, ComputedTask) and (
            fault := declaration_fault(sheet, task, seed, student, seconds)
        ):
            return fault
        try:
            with time_limit(seconds):
                # A later cell may change a value in place.
                solution.answers[name] = deepcopy(kernel.namespace[name])
                judgement = judge(task, solution.answers[name], seed, student)
                if judgement.score < 1:
                    return shortfall(judgement, sheet, place, who)
        except SLIPS as error:
            return described(error, sheet, place, f"{who} cannot be checked")
        solution.judgements.setdefault(name, judgement)
    return ""
