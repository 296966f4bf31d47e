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
    notes = [
        Note("task-ungraded" if name in stated else "task-lacking", what=name)
        for name in plan
        if name not in graded
    ]
    # By its name in the code, since it has no number on the present sheet.
    notes += [Note("task-not-counted", what=name) for name in stated if name not in plan]
    notes += [
        Note("other-points", name, f"{stated[name]:g} → {points:g}")
        for name, points in plan.items()
        if stated.get(name, points) != points
    ]
    return replace(
        result,
        stated=stated,
        tasks=[_worth(graded[name], points) for name, points in plan.items() if name in graded],
        set_aside=[task for name, task in graded.items() if name not in plan],
        notes=[*notes, *(note for note in result.notes if note.code not in DIFFERENCES)],
    )


def _worth(task: TaskResult, points: float) -> TaskResult:
    if task.points is None or task.max_points == points:
        return replace(task, max_points=points)
    score = task.points / task.max_points if task.score is None else task.score
    reached = Checked(task.name, "en", score, points).points
    return replace(task, max_points=points, points=reached, score=score)
