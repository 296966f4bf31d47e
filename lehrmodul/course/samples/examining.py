"""All the checks of one sheet, gathered by task."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul.course.samples import answers, texts
from lehrmodul.course.samples.blank import blank_faults
from lehrmodul.course.solved.declarations import declaration_fault
from lehrmodul.course.solved.faults import SLIPS, described, file_of, one_line
from lehrmodul.course.solved.solving import load_tasks, solve
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.hints import read_hints
from lehrmodul.tasks.model import ComputedTask, FunctionTask, Task
from lehrmodul.tasks.questions import Choice, Numeric
from lehrmodul.tasks.sheets.sheet import Sheet


@dataclass(frozen=True)
class Finding:
    """About a task or, without one, about the rest of the sheet."""

    faults: list[str]
    task: Task | None = None
    has_hints: bool = False
    is_left_out: bool = False


def examine(whole: Sheet, names: Collection[str], seeds: int, seconds: float) -> Iterator[Finding]:
    """One for each named task, and for any other whose model solution is in their way.

    If the sheet cannot be run at all, there is only one, without a task.
    """
    languages, as_set = active_course().languages, load_sheet(whole.name)
    in_prose = list(texts.prose_faults(whole, whole.blocks))
    try:
        load_tasks(whole, seconds)
        hints = read_hints(whole)
        in_cells = _cell_faults(as_set, names, seeds, seconds)
    except InputError as error:
        # A dead link stops everything, and is better named with its file.
        links = [f for e in whole.entries.values() if e.item for f in _wording(whole, e.item)]
        is_link = "links to" in str(error) and (in_prose or links)
        yield Finding([*in_prose, *links] if is_link else [*in_prose, one_line(str(error))])
        return
    others = [
        fault for id, faults in in_cells.items() if id not in whole.entries for fault in faults
    ]
    if in_prose or others:
        yield Finding([*in_prose, *others])
    for task in whole.tasks:
        faults = in_cells.get(task.name, [])
        if task.name in names:
            faults = [*faults, *_sample_faults(whole, task, seeds, seconds)]
        if task.name in hints and (task.name in names or whole.own_folder):
            faults += texts.hint_faults(whole, hints[task.name], languages, seconds)
        if faults or task.name in names:
            is_left_out = task.name not in as_set.entries
            yield Finding(list(dict.fromkeys(faults)), task, task.name in hints, is_left_out)


def _cell_faults(
    as_set: Sheet, names: Collection[str], seeds: int, seconds: float
) -> dict[str, list[str]]:
    """The first fault of each cell, with the model solution in the sheet and without."""
    faults: dict[str, list[str]] = defaultdict(list)
    has_all = as_set.entries.keys() >= set(names)
    for sheet in [as_set] if has_all else [as_set, as_set.whole]:
        first, *others = answers.ids_up_to(seeds if sheet.has_personal_data else 1)
        for student in (first, *others):
            # Functions do not depend on the id, so the first run tries all their seeds.
            tried = answers.seeds_up_to(seeds if student == first else 1)
            for id, fault in solve(sheet, student, tried, seconds).faults.items():
                remark = "" if student == first else f" (With the id {student!r}.)"
                faults[id] = faults[id] or [fault + remark]
    for id, fault in blank_faults(as_set, active_course().languages[0], seconds).items():
        faults[id] = faults[id] or [fault]
    return faults


def _sample_faults(sheet: Sheet, task: Task, seeds: int, seconds: float) -> Iterator[str]:
    if isinstance(task, ComputedTask):
        draws = answers.draws_for(task, seeds)
        slips = (declaration_fault(sheet, task, *draw, seconds) for draw in draws)
        if slip := next(filter(None, slips), ""):
            yield slip
            return
    yield from _wording(sheet, task)
    if isinstance(task, ComputedTask):
        yield from answers.right_answer_faults(task, draws, seconds)
        yield from answers.mistake_faults(task, draws, seconds)
        if isinstance(task, FunctionTask) and task.kind == "function":
            yield from answers.unforeseen_faults(task, seconds)
    elif isinstance(task, Choice):
        yield from answers.choice_faults(task)
    elif isinstance(task, Numeric):
        yield from answers.numeric_faults(task)


def _wording(sheet: Sheet, task: Task) -> list[str]:
    try:
        return list(texts.wording_faults(sheet, task, active_course().languages))
    except SLIPS as error:  # a text that is none
        return [described(error, sheet, file_of(sheet, f"{task.name}.py"), "a text is unusable")]
