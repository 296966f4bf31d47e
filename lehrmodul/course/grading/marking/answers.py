"""The written questions of a graded folder, and each one's answers with their present marks."""

from collections.abc import Iterator
from dataclasses import dataclass

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook, Marks
from lehrmodul.course.grading.marking.records import Records
from lehrmodul.course.grading.output.grades import grades
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.sheets.layout import answer_id, normalise_id
from lehrmodul.tasks.sheets.sheet import Sheet

_SHORT_ID = 6


@dataclass(frozen=True)
class Question:
    sheet: Sheet
    item: Written

    @property
    def name(self) -> str:
        return f"{self.sheet.name}-{self.item.id}"

    @property
    def rubric_points(self) -> list[float]:
        return [line.points for line in self.item.rubric]


@dataclass(frozen=True)
class Mark:
    points: float | None = None  # None is "not marked"
    comment: str = ""
    met: list[bool] | None = None  # None unless ticks in the rubric give the points

    def code(self, records: Records) -> str:
        points = None if self.points is None else float(self.points)
        return records.code(points, self.comment, self.met)


@dataclass(frozen=True)
class Answer:
    id: str  # stands for the student and the question
    version: str  # stands for the text and the student's data
    result: Result
    task: TaskResult
    mark: Mark
    extra_credit: float
    changed_since_marked: bool

    @property
    def short_id(self) -> str:
        """Shown on the page and in the terminal, so that one can find the answer again."""
        return self.id[:_SHORT_ID]

    @property
    def is_blank(self) -> bool:
        """Grading has given it no points, and nobody has said anything else."""
        return self.task.points is not None and self.mark == Mark()

    @property
    def is_open(self) -> bool:
        return self.changed_since_marked or (self.mark.points is None and self.task.points is None)

    @property
    def was_not_found(self) -> bool:
        return self.task.points is None and not self.task.answer


def questions(folder: GradedFolder) -> list[Question]:
    graded = map(load_sheet, filter(None, folder.sheets()))
    return [Question(sheet, item) for sheet in graded for item in sheet.bank.written]


def answers(
    folder: GradedFolder, gradebook: Gradebook, records: Records, question: Question
) -> Iterator[Answer]:
    """Read one at a time."""
    marks, cell = gradebook.marks(question.sheet.name), answer_id(question.item.id)
    for grade in grades(folder, gradebook, question.sheet.name):
        result = grade.result
        own = marks.get(folder.key(result.student), Marks())
        for task in (task for task in result.tasks if task.name == question.item.id):
            id, points = records.code(question.name, result.student), own.points.get(cell)
            yield Answer(
                id=id,
                version=records.code(id, task.answer, normalise_id(result.typed_id)),
                result=result,
                task=task,
                mark=Mark(
                    points and round(points, 2), own.comments.get(cell, ""), own.met.get(cell)
                ),
                extra_credit=round(own.extra.get(cell, 0.0), 2),
                changed_since_marked=cell in own.to_review,
            )
