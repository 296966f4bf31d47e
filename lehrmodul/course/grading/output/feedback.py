"""A student's feedback page."""

from dataclasses import dataclass
from functools import cache

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.output import reasons
from lehrmodul.course.grading.output.grades import Grade, TaskGrade
from lehrmodul.course.grading.output.pages import render
from lehrmodul.course.grading.storage import write_file
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.questions import Choice, Criterion, Item, Option, Written
from lehrmodul.tasks.sheets.sheet import Sheet


@dataclass(frozen=True)
class TaskFeedback:
    grade: TaskGrade
    title: str
    question: str
    chosen: str  # the option of a choice item
    verdict: str | None  # None if the automatic one does not fit the points
    rubric: list[tuple[Criterion, bool | None]]  # None if it is not known whether a line was met
    is_overridden: bool
    lacks_reason: bool
    marked_earlier: bool  # for an answer that has changed since

    @property
    def state(self) -> str:
        if self.grade.points is None:
            return "pending"
        if not reasons.has_lost_points(self.grade):
            return "full"
        return "part" if self.grade.points else "none"


def write_feedback(folder: GradedFolder, grade: Grade) -> None:
    result = grade.result
    lang = result.lang or folder.settings.lang
    page = render(
        "feedback.html",
        lang,
        folder.settings.book_url,
        grade=grade,
        sheet=load_sheet(result.sheet) if result.sheet else None,
        notes=result.for_student(reasons.current_notes(grade)),
        tasks=[_feedback(task, grade, lang) for task in grade.tasks],
    )
    write_file(folder.path("feedback", result.student, result.sheet, ".html"), page)


def _feedback(task: TaskGrade, grade: Grade, lang: str) -> TaskFeedback:
    result, sheet = task.result, load_sheet(grade.result.sheet)
    items = _as_set(sheet, grade.result.revision, result.name)
    chosen, explanation = "", result.explanation
    is_own = sheet.entries[result.name].is_own
    if choices := _choices(result, items, lang, may_be_unquoted=not is_own):
        items = tuple(item for item, _ in choices)
        chosen = choices[0][1].listed(lang)
        explanation = explanation.rpartition(chosen)[2].strip()
    # Where the revision is in doubt, or own tasks have changed since, so may be the question.
    is_outdated = is_own and grade.result.own_digest != sheet.own_digest
    questions = {item.prompt(lang) for item in items if not is_outdated}
    item = items[-1] if items else None
    return TaskFeedback(
        grade=task,
        title=grade.result.title(result.name, lang),
        question=questions.pop() if len(questions) == 1 else "",
        chosen=chosen,
        verdict=explanation if reasons.verdict_stands(task) else None,
        rubric=_rubric(task, item) if isinstance(item, Written) else [],
        is_overridden=reasons.is_overridden(task),
        lacks_reason=reasons.lacks_reason(task, item),
        marked_earlier=Note("changed-since-marked", what=result.name) in grade.notes,
    )


@cache
def _as_set(sheet: Sheet, revision: int | None, task: str) -> tuple[Item, ...]:
    """The task's item in each revision that the student may have had."""
    revisions = [n for n in range(1, sheet.revision + 1) if revision in (n, None)]
    items = (sheet.at(n).entries[task].item for n in revisions)
    return tuple(filter(None, items))


def _choices(
    result: TaskResult, items: tuple[Item, ...], lang: str, *, may_be_unquoted: bool
) -> list[tuple[Choice, Option]]:
    """The option that was judged, with each item that has it. The cell's letter may be another."""
    options = [(item, one) for item in items if isinstance(item, Choice) for one in item.options]
    if quoted := [(item, one) for item, one in options if one.listed(lang) in result.explanation]:
        return quoted
    # Only the first release quoted no option, and it knew only the first revision.
    if not may_be_unquoted:
        return []
    is_right = result.points == result.max_points
    judged = [
        (item, one)
        for item, one in options
        if item is items[0] and (one.correct if is_right else one.mistake == result.mistake)
    ]
    return judged if len(judged) == 1 else []


def _rubric(task: TaskGrade, item: Written) -> list[tuple[Criterion, bool | None]]:
    if task.points is None:
        return []
    met = reasons.lines_met(task, item)
    return [(line, met[position] if met else None) for position, line in enumerate(item.rubric)]
