"""The sheets in ``solutions/`` and their tasks, found by name."""

from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING

from lehrmodul._errors import InputError
from lehrmodul._paths import SOLUTIONS
from lehrmodul.tasks.sheets.sheet import TEXT_FILE, Sheet

if TYPE_CHECKING:
    from lehrmodul.tasks.model import Task


@cache
def sheets() -> dict[str, Sheet]:
    found = [Sheet(text.parent) for text in sorted(SOLUTIONS.glob(f"[!_.]*/{TEXT_FILE}"))]
    homes: dict[str, Sheet] = {}
    for sheet in found:
        # Commands and Moodle's categories name a sheet by its number, and a check only the task.
        for mark in (*(f"a task {task}" for task in sheet.entries), f"the number {sheet.number}"):
            if (home := homes.setdefault(mark, sheet)) is not sheet:
                raise InputError(f"{home.name} and {sheet.name} both have {mark}.")
    return {sheet.name: sheet for sheet in found}


def load_sheet(name: str, revision: int | None = None) -> Sheet:
    """The sheet of that name, by default in its newest revision."""
    if name not in sheets():
        raise InputError(f"There is no sheet {name!r}. The sheets are: {', '.join(sheets())}.")
    return sheets()[name] if revision is None else sheets()[name].at(revision)


def find_task(name: str, revision: int | None = None) -> "Task":
    """The task of that name, by default as the newest revision of its sheet has it."""
    sheet = load_sheet(sheet_of(name).name, revision)
    return sheet.tasks[sheet.entries[name].number - 1]


def sheet_of(name: str) -> Sheet:
    if not isinstance(name, str):
        raise InputError("The task's name comes first, as text: check('group_means', group_means).")
    for sheet in sheets().values():
        if name in sheet.entries:
            return sheet
    known = [task for sheet in sheets().values() for task in sheet.entries]
    similar = get_close_matches(name, known, n=3)
    advice = f"Did you mean {' or '.join(similar)}?" if similar else f"Known: {', '.join(known)}."
    raise InputError(f"There is no task {name!r}. {advice}")


def tasks_by_question() -> dict[str, list[tuple[Sheet, "Task"]]]:
    """The tasks that cover each self-check question."""
    covering: dict[str, list[tuple[Sheet, Task]]] = {}
    for sheet in sheets().values():
        for task in sheet.tasks:
            for question in task.covers:
                covering.setdefault(question, []).append((sheet, task))
    return covering
