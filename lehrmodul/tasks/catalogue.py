"""The sheets and their tasks, found by name."""

from difflib import get_close_matches
from importlib import import_module

from lehrmodul._errors import InputError
from lehrmodul.tasks.model import Sheet, Task

_SHEETS = (
    "01-estimators",
    "02-decomposition",
    "03-wilks",
    "04-pillai",
    "05-two-way",
    "06-disco",
    "07-analysis",
)


def sheet_names() -> tuple[str, ...]:
    return _SHEETS


def load_sheet(name: str) -> Sheet:
    if name not in _SHEETS:
        raise InputError(f"There is no sheet {name!r}. The sheets are: {', '.join(_SHEETS)}.")
    return import_module(_module(name)).SHEET


def find_task(name: str) -> Task:
    known = []
    for sheet in map(load_sheet, sheet_names()):
        for task in sheet.tasks:
            if task.name == name:
                return task
            known.append(task.name)
    if not isinstance(name, str):
        raise InputError("The task's name comes first, as text: check('group_means', group_means).")
    similar = get_close_matches(name, known, n=3)
    advice = f"Did you mean {' or '.join(similar)}?" if similar else f"Known: {', '.join(known)}."
    raise InputError(f"There is no task {name!r}. {advice}")


def tasks_by_question() -> dict[str, list[tuple[Sheet, Task]]]:
    """The tasks that cover each self-check question, from "Q1" on."""
    covering: dict[str, list[tuple[Sheet, Task]]] = {}
    for sheet in map(load_sheet, sheet_names()):
        for task in sheet.tasks:
            for question in task.covers:
                covering.setdefault(question, []).append((sheet, task))
    return dict(sorted(covering.items(), key=lambda entry: (len(entry[0]), entry[0])))


def _module(sheet_name: str) -> str:
    return f"lehrmodul.tasks.sheets.{sheet_name[3:].replace('-', '_')}"
