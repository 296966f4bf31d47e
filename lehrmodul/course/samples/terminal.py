"""Chooses the tasks to try, and prints how each did."""

from collections import Counter
from collections.abc import Sequence

from lehrmodul._course_file import active_course
from lehrmodul.course.samples.examining import Finding, examine
from lehrmodul.tasks.catalogue import all_sheets, named_sheet, sheets
from lehrmodul.tasks.model import ComputedTask, Task
from lehrmodul.tasks.questions import Choice, Numeric
from lehrmodul.tasks.sheets.sheet import Sheet

_NOTHING_OWN = (
    "The course has no tasks of its own in solutions/ beside its file. To run a shipped sheet's "
    "sample answers, name the sheet."
)


def run_samples(names: Sequence[str], seeds: int, seconds: float) -> bool:
    """Whether all is well."""
    chosen = _chosen(names)
    if not chosen:
        print(_NOTHING_OWN)
        return True
    tally: Counter[str] = Counter()
    for sheet, tasks in chosen.items():
        draft = "" if sheet.name in sheets() else " (draft: course.toml does not list it)"
        print(f"{sheet.name}{draft}", flush=True)
        if others := _unpublished(sheet):
            print(f"  Students do not get these, so no task may read them: {', '.join(others)}")
        untried = set(tasks)
        for finding in examine(sheet, tasks, seeds, seconds):
            print(*_lines(finding), sep="\n", flush=True)
            tally["failed" if finding.faults else "passed"] += 1
            untried -= {finding.task.name} if finding.task else set()
        if untried:
            print(f"  Until that is mended, {_counted(len(untried), 'task')} cannot be tried.")
    on = _counted(seeds, "seed")
    print(f"\n{tally['passed']} passed and {tally['failed']} failed, on {on}.")
    return not tally["failed"]


def _chosen(names: Sequence[str]) -> dict[Sheet, list[str]]:
    known = all_sheets()
    if names or not active_course().file:
        return {sheet: list(sheet.entries) for sheet in map(named_sheet, names or known)}
    return {
        sheet: [name for name, entry in sheet.entries.items() if entry.is_own]
        for sheet in known.values()
        if sheet.own_folder
    }


def _unpublished(sheet: Sheet) -> list[str]:
    files = sheet.own_folder.glob("[!.]*") if sheet.own_folder else ()
    return sorted(f.name for f in files if f not in sheet.own_files and f.name != "__pycache__")


def _lines(finding: Finding) -> list[str]:
    task = finding.task
    name = task.name if task else "the sheet"
    name += " (left out in course.toml)" if finding.is_left_out else ""
    if finding.faults or not task:
        return [f"  FAILED  {name}", *(f"          {fault}" for fault in finding.faults)]
    tried = _tried(task, with_blank=not finding.is_left_out) + ["hints"] * finding.has_hints
    return [f"  ok      {name}: {', '.join(tried)}", *(f"          {n}" for n in _lacking(task))]


def _tried(task: Task, with_blank: bool) -> list[str]:
    blank = ["blank"] * with_blank
    if isinstance(task, Choice):
        return [f"key ({task.key.letter})", _counted(len(task.options) - 1, "wrong option"), *blank]
    if isinstance(task, Numeric):
        wrong = [_counted(len(task.mistakes), "wrong value")] if task.mistakes else []
        return [f"value {task.value:.10g}", *wrong, *blank]
    if not isinstance(task, ComputedTask):
        return ["marked by hand, so nothing to run"]
    counts = {"right answer": len(task.right_answers), "mistake": len(task.mistakes)}
    return ["model solution", *blank, *(_counted(n, kind) for kind, n in counts.items() if n)]


def _lacking(task: Task) -> list[str]:
    if isinstance(task, Numeric) and not task.tolerance and task.value != round(task.value, 2):
        return ["It has no tolerance, so only this very number passes."]
    if not isinstance(task, ComputedTask) or (task.right_answers and task.mistakes):
        return []
    if task.right_answers:
        return ["It has no task.mistake, so nothing shows that a wrong answer loses points."]
    if task.mistakes:
        return ["It has no task.right, so only the model solution is known to pass."]
    return [f"It has no sample answers. Add task.right and task.mistake to {task.name}.py."]


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
