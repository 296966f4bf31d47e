"""Each person's points for one sheet: those of the submission that counts."""

from dataclasses import dataclass

from lehrmodul.course.grading.output.grades import Grade


@dataclass(frozen=True, slots=True)
class Standing:
    student: str
    score: float | None  # None if it could not be graded
    pending: float
    status: str
    max_score: float = 0.0  # less than the sheet's, if the notebook lacks a task
    unchecked: float = 0.0  # the points of answers on which the check itself failed


def standing(grade: Grade) -> Standing:
    score = grade.score if grade.tasks else None
    failed = (
        t.result for t in grade.tasks if t.result.mistake == "checker-failed" and not t.by_hand
    )
    unchecked = sum(task.max_points - (task.points or 0) for task in failed)
    return Standing(
        grade.result.student, score, grade.pending, grade.result.status, grade.max_score, unchecked
    )
