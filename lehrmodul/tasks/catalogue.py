"""The sheets and their tasks, found by name: all that there are, and those that the course sets."""

from difflib import get_close_matches
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from lehrmodul._course_file import Course, SheetSettings, active_course, nearest
from lehrmodul._errors import InputError
from lehrmodul._paths import SOLUTIONS
from lehrmodul.tasks import _solutions
from lehrmodul.tasks.sheets.arranged import ArrangedSheet
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, TEXT_FILE, Plan, Sheet

if TYPE_CHECKING:
    from lehrmodul.tasks.model import Task


def all_sheets() -> dict[str, Sheet]:
    """The shipped sheets and the course's own, each whole, whether the course uses it or not."""
    return _all_sheets(active_course())


def sheets() -> dict[str, Sheet]:
    """The course's sheets, with the tasks and points that it sets."""
    course = active_course()
    return {name: load_sheet(name) for name in _plans(course)}


def load_sheet(name: str, revision: int | None = None, plan: Plan | None = None) -> Sheet:
    """The sheet of that name, by default in its newest revision and as the course sets it."""
    course = active_course()
    if name not in _all_sheets(course):
        raise InputError(f"There is no sheet {name!r}. The sheets are: {', '.join(sheets())}.")
    whole = _all_sheets(course)[name]
    plan = plan or _plans(course).get(name, whole.plan)
    known = tuple((task, plan[task]) for task in whole.entries if task in plan)
    return _arranged(course, whole if revision is None else whole.at(revision), known)


def named_sheet(name: str) -> Sheet:
    """The whole sheet that an instructor names, also by its number."""
    known = all_sheets()
    name = {one[:2]: one for one in known}.get(name.zfill(2), name)
    if name not in known:
        raise InputError(f"There is no sheet {name!r}. {nearest(name, known)}")
    return known[name]


def course_sheet(name: str) -> Sheet:
    """Likewise, but as the course sets it, which must list it."""
    if (name := named_sheet(name).name) not in sheets():
        raise active_course().fault("sheets", f"{name} is not listed. Add a line [sheets.{name}].")
    return sheets()[name]


def find_task(name: str, revision: int | None = None) -> "Task":
    """The task of that name, by default as the newest revision of its sheet has it."""
    return sheet_of(name, revision).task(name)


def sheet_of(name: str, revision: int | None = None) -> Sheet:
    """The course's sheet with that task, or the whole one if the course leaves the task out."""
    if not isinstance(name, str):
        raise InputError("The task's name comes first, as text: check('group_means', group_means).")
    for whole in all_sheets().values():
        if name in whole.entries:
            sheet = load_sheet(whole.name, revision)
            return sheet if name in sheet.entries else sheet.whole
    known = task_names()
    similar = get_close_matches(name, known, n=3)
    advice = f"Did you mean {' or '.join(similar)}?" if similar else f"Known: {', '.join(known)}."
    raise InputError(f"There is no task {name!r}. {advice}")


def task_names() -> list[str]:
    return [task for sheet in all_sheets().values() for task in sheet.entries]


def tasks_by_question() -> dict[str, list[tuple[Sheet, "Task"]]]:
    """The course's tasks that cover each self-check question."""
    covering: dict[str, list[tuple[Sheet, Task]]] = {}
    for sheet in sheets().values():
        for task in sheet.tasks:
            for question in task.covers:
                covering.setdefault(question, []).append((sheet, task))
    return covering


@cache
def _shipped() -> dict[str, Sheet]:
    folders = sorted(text.parent for text in SOLUTIONS.glob(f"[!_.]*/{TEXT_FILE}"))
    return {folder.name: Sheet(folder) for folder in folders}


@cache
def _all_sheets(course: Course) -> dict[str, Sheet]:
    found = dict(_shipped())
    if own := course.own_folder:
        _solutions.include(own)
        for file in (file for file in own.glob("[!_.]*.*") if file.suffix in (".toml", ".py")):
            raise InputError(f"{file} belongs into a sheet's folder, such as {own / '03-wilks'}.")
        for folder in sorted(path for path in own.glob("[!_.]*") if path.is_dir()):
            if folder.name in found:
                folders = [*found[folder.name].folders, folder]
            elif twin := next((name for name in found if name[:3] == folder.name[:3]), None):
                advice = f"Call it {twin} to add to that sheet, or give it another number."
                raise InputError(f"{folder} has the number of {twin}. {advice}")
            else:
                folders = [folder]
            found[folder.name] = Sheet(*folders, languages=course.languages)
    found = dict(sorted(found.items()))
    homes: dict[str, Sheet] = {}
    for sheet in found.values():
        # Commands and Moodle's categories name a sheet by its number, and a check only the task.
        for mark in (*(f"a task {task}" for task in sheet.entries), f"the number {sheet.number}"):
            if (home := homes.setdefault(mark, sheet)) is not sheet:
                raise InputError(f"{home.name} and {sheet.name} both have {mark}.")
    return found


@cache
def _plans(course: Course) -> dict[str, Plan]:
    known = _all_sheets(course)
    for name in course.sheets:
        if name not in known:
            raise course.fault(f"sheets.{name}", f"There is no such sheet. {nearest(name, known)}")
    return {
        name: _plan(course, sheet, course.sheets.get(name, SheetSettings()))
        for name, sheet in known.items()
        if name in course.sheets or not course.sheets
    }


def _plan(course: Course, sheet: Sheet, settings: SheetSettings) -> Plan:
    key = f"sheets.{sheet.name}"
    for kind, names in (("without", settings.without), ("points", settings.points)):
        for name in (name for name in names if name not in sheet.entries):
            homes = [one.name for one in _all_sheets(course).values() if name in one.entries]
            advice = f"It is on {homes[0]}." if homes else nearest(name, sheet.entries)
            raise course.fault(f"{key}.{kind}", f"The sheet has no task {name!r}. {advice}")
    for name in settings.points.keys() & settings.without:
        raise course.fault(f"{key}.points", f"{name} has points, but `without` leaves it out.")
    plan = sheet.plan | settings.points
    if plan.keys() == set(settings.without):
        raise course.fault(f"{key}.without", f"No task is left. To omit the sheet, delete [{key}].")
    return {name: points for name, points in plan.items() if name not in settings.without}


# Bounded, because a submission may state any plan.
@lru_cache(maxsize=128)
def _arranged(course: Course, whole: Sheet, plan: tuple[tuple[str, float], ...]) -> Sheet:
    unwritten = {
        entry.name: sheet
        for sheet in _all_sheets(course).values()
        for entry in sheet.entries.values()
        if sheet.number < whole.number and entry.kind in FUNCTION_KINDS
        if entry.name not in _plans(course).get(sheet.name, ())
    }
    if not plan or (dict(plan) == whole.plan and not unwritten):
        return whole
    try:
        return ArrangedSheet(whole, dict(plan), unwritten)
    except InputError as error:
        raise course.fault(f"sheets.{whole.name}", str(error)) from None
