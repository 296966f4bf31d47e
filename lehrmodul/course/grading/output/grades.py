"""Automatic results and manual marks, put together."""

from collections.abc import Iterator
from dataclasses import dataclass

from lehrmodul.course.grading.fitting import notes_that_matter
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook, Marks, grade_cell
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.points import format_points
from lehrmodul.tasks.sheets.layout import answer_id


@dataclass(frozen=True)
class TaskGrade:
    result: TaskResult
    points: float | None  # None while it is pending
    by_hand: bool
    comment: str
    met: list[bool] | None = None  # for each line of the rubric, if the marker ticked them


@dataclass(frozen=True)
class Grade:
    result: Result
    tasks: list[TaskGrade]
    notes: list[Note]

    @property
    def score(self) -> float:
        return round(sum(task.points or 0 for task in self.tasks), 2)

    @property
    def max_score(self) -> float:
        return round(sum(task.result.max_points for task in self.tasks), 6)

    @property
    def pending(self) -> float:
        """The points that written answers may still bring."""
        return sum(task.result.max_points for task in self.tasks if task.points is None)


def grades(folder: GradedFolder, gradebook: Gradebook, sheet: str) -> Iterator[Grade]:
    """One sheet's grades, read one at a time."""
    marks = gradebook.marks(sheet)
    for result in folder.results(sheet):
        own = marks.get(folder.key(result.student), Marks())
        notes = [*result.file_notes, *notes_that_matter(result)]
        tasks = [_task_grade(task, own) for task in result.tasks]
        notes += [
            _outdated(task, folder.settings.lang)
            for task in tasks
            if grade_cell(task.result.name, task.result.is_written) in own.to_review
            and task.points is not None
        ]
        notes += [Note("flagged-by-marker")] if own.flagged else []
        yield Grade(result, tasks, notes)


def _outdated(task: TaskGrade, lang: str) -> Note:
    if task.result.is_written:
        return Note("changed-since-marked", what=task.result.name)
    both = (format_points(points or 0, lang) for points in (task.points, task.result.points))
    return Note("outdated-override", task.result.name, " / ".join(both))


def _task_grade(task: TaskResult, marks: Marks) -> TaskGrade:
    cell = grade_cell(task.name, task.is_written)
    points = marks.points.get(cell, task.points)
    if points is not None:
        points = round(points + marks.extra.get(cell, 0.0), 2)
    by_hand = cell in marks.points or points != task.points
    comment = marks.comments.get(answer_id(task.name), "")
    return TaskGrade(task, points, by_hand, comment, marks.met.get(cell))
