"""From the tasks and points of a notebook to those that the course now sets.

Nothing is lost on the way, so a change of the course can be taken back.
"""

from dataclasses import replace

from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.result import Result as Checked

# The notes that say how a notebook differs from the course's sheet.
DIFFERENCES = ("task-lacking", "task-ungraded", "task-not-counted", "other-points")


def fitted(result: Result) -> Result:
    """A task that the notebook lacks counts neither towards its points nor towards its maximum."""
    graded = {task.name: task for task in (*result.tasks, *result.set_aside)}
    if not graded:
        return result
    sheet = load_sheet(result.sheet)
    plan, stated = sheet.plan, result.stated or {n: task.max_points for n, task in graded.items()}
    had = stated.keys() - set(result.outdated)
    # A question that has changed its kind is another one.
    counted = [
        name
        for name, entry in sheet.entries.items()
        if name in graded and graded[name].is_written == (entry.kind == "written")
    ]
    notes = [
        Note("task-ungraded" if name in had else "task-lacking", what=name)
        for name in plan
        if name not in counted
    ]
    notes += [Note("task-not-counted", what=name) for name in stated if name not in plan]
    notes += [
        Note("other-points", name, f"{stated[name]:g} → {points:g}")
        for name, points in plan.items()
        if stated.get(name, points) != points
    ]
    return replace(
        result,
        stated=stated,
        tasks=[_worth(graded[name], plan[name]) for name in counted],
        set_aside=[task for name, task in graded.items() if name not in counted],
        notes=[*notes, *(note for note in result.notes if note.code not in DIFFERENCES)],
    )


def notes_that_matter(result: Result) -> list[Note]:
    """Without those on how it went with a task that does not count."""
    aside = {task.name for task in result.set_aside}
    return [
        note
        for note in result.notes
        if note.code in DIFFERENCES
        or note.confidential
        or aside.isdisjoint((note.where, note.what))
    ]


def _worth(task: TaskResult, points: float) -> TaskResult:
    if task.points is None or task.max_points == points:
        return replace(task, max_points=points)
    score = task.points / task.max_points if task.score is None else task.score
    reached = Checked(task.name, "en", score, points).points
    return replace(task, max_points=points, points=reached, score=score)
