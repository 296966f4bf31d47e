"""What may truly be said about a task's points, once a marker has had the last word."""

import math

from lehrmodul.course.grading.output.grades import Grade, TaskGrade
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.result import UNANSWERED


def is_overridden(task: TaskGrade) -> bool:
    return task.result.points is not None and task.points != task.result.points


def has_lost_points(task: TaskGrade) -> bool:
    return task.points is not None and task.points < task.result.max_points


def verdict_stands(task: TaskGrade) -> bool:
    """Whether the automatic explanation still fits. A mistake does, beside part of the points."""
    result = task.result
    if result.points is None or not is_overridden(task):
        return result.points is not None
    found_mistake = result.points < result.max_points and result.mistake != UNANSWERED
    return found_mistake and has_lost_points(task) and bool(task.points)


def lines_met(task: TaskGrade, item: Written) -> list[bool] | None:
    """For each line of the rubric whether it was met, if the points leave no doubt about it."""
    if task.points is None:
        return None
    if task.met is None:
        is_clear = task.points in (0, task.result.max_points)
        return [bool(task.points)] * len(item.rubric) if is_clear else None
    if len(task.met) != len(item.rubric):
        return None
    ticked = sum(line.points for line, met in zip(item.rubric, task.met, strict=True) if met)
    return task.met if math.isclose(ticked, task.points, abs_tol=0.005) else None


def lacks_reason(task: TaskGrade, item: object) -> bool:
    """Whether a marker took points away, and nothing tells the student why."""
    if not has_lost_points(task) or task.comment.strip():
        return False
    if isinstance(item, Written):
        return lines_met(task, item) is None
    return (task.points or 0) < (task.result.points or 0) or not verdict_stands(task)


def current_notes(grade: Grade) -> list[Note]:
    """Without those that compare a check cell with points that no longer count."""
    overridden = {task.result.name for task in grade.tasks if is_overridden(task)}
    return [n for n in grade.notes if not (n.code == "showed-more" and n.where in overridden)]
