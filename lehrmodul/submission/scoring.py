"""From a notebook's execution to its points and notes."""

import re
from collections.abc import Collection
from dataclasses import replace

from lehrmodul._course_file import active_course
from lehrmodul._language import Text, printable
from lehrmodul.submission.candidate import Candidate
from lehrmodul.submission.execution.job import Job
from lehrmodul.submission.execution.runner import Execution, Verdict
from lehrmodul.submission.notebooks.answers import Answer, Work
from lehrmodul.submission.notebooks.contents import reworded, tasks_shown
from lehrmodul.submission.notebooks.fingerprint import fingerprint
from lehrmodul.submission.notebooks.handout import shape
from lehrmodul.submission.notebooks.statements import Unreadable
from lehrmodul.submission.notebooks.suspicion import suspicious_modules
from lehrmodul.submission.notes import LIMIT_CODES, Note
from lehrmodul.submission.planning import in_order
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.result import CELL_FAULTS, STOPPED, UNANSWERED
from lehrmodul.tasks.result import Result as Checked
from lehrmodul.tasks.sheets.layout import check_id, normalise_id
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Sheet
from lehrmodul.tasks.work.cell import meant_to_define
from lehrmodul.tasks.work.statement import Statement

_MAX_ANSWER = 20_000
_MAX_ERRORS = 10

_UNEXPLAINED = Text(
    "Diese Punkte standen fest, als die weitere Prüfung abgebrochen werden musste.",
    "These points were established when the rest of the check had to be stopped.",
)
_CHECK_FAILED = Text(
    "Diese Antwort ließ sich nicht prüfen. Bitte wenden Sie sich an Ihre Lehrperson.",
    "This answer could not be checked. Please contact your instructor.",
)
_NOT_THE_KEY = Text("Das ist nicht die richtige Antwort.", "That is not the right option.")
_BLANK = Text("Diese Aufgabe ist nicht beantwortet.", "This task has not been answered.")

# What costs points without showing a misunderstanding, as the class report words it.
MISTAKES = CELL_FAULTS | {
    UNANSWERED: Text("Nicht beantwortet.", "Not answered."),
    "wrong-copy": Text("Eine kopierte Funktion ist falsch.", "A copied function is wrong."),
    "builds-on-mistake": Text("Baut auf einer falschen Antwort auf.", "Builds on a wrong answer."),
}
_PACKAGE = re.compile(r"No module named '([\w.]+)")
_SHOWN_POINTS = re.compile(r"^[^:\n]{1,30}: (\d{1,4}(?:[.,]\d\d?)?) (?:von|of) [\d.,]+ [Pp]", re.M)


def score(candidate: Candidate, job: Job, execution: Execution, student: str = "") -> Result:
    work = candidate.work
    sheet, parts = work.identity.as_handed_out, in_order(work)
    can_grade = reworded(work.notebook, sheet, work.identity.lang)
    # What was restored from the handout is no cell of the student's.
    failures = [error.note for error in work.unreadable] + [
        _with_line(note, parts[position])
        for position, note in sorted(execution.failed_steps.items())
        if note.where != "0"
    ]
    tasks = [
        _written(task.name, task.points, work.answers[task.name], job.lang)
        if task.kind == "written"
        else _checked(task.name, task.points, candidate, job, execution)
        for task in sheet.entries.values()
        if can_grade.get(task.name, True)
    ]
    tasks = [
        _without_option(task, sheet, job.lang) if task.name in can_grade else task for task in tasks
    ]
    ids = [verdict.student for verdict in execution.verdicts.values() if verdict.student]
    typed_id = work.identity.typed_id
    if ids and normalise_id(typed_id) != ids[-1]:
        typed_id = ids[-1]
    notes = [*execution.not_copied, *work.notes]
    notes += [Note("no-id")] if not typed_id and sheet.has_personal_data else []
    notes += [
        Note("redefined", str(counted.cell), name)
        for name, answer in work.answers.items()
        if (counted := _counted(answer, execution.verdicts.get(name)))
        and len({shape([s]) for s in {s.cell: s for s in answer.definitions}.values()}) > 1
    ]
    notes += [
        Note("missing-package", task.name, package[1])
        for task in tasks
        if task.mistake == "missing-package" and (package := _PACKAGE.search(task.details))
    ]
    notes += _maybe_never_had(candidate, tasks)
    notes += _changed_since(work, tasks, can_grade.keys(), _showed_more(candidate, tasks))
    notes += [note for note in failures if not note.attention][:_MAX_ERRORS]
    notes += [note for note in failures if note.attention]
    notes += [*execution.failed_checks.values(), *execution.tampering]
    notes += suspicious_modules(candidate.companions)
    notes += [
        Note("memory-limit", task.name, str(job.megabytes))
        for task in tasks
        if task.mistake == "memory-limit" and _ran_out_of_memory(execution.verdicts.get(task.name))
    ]
    notes += [
        Note("tampering-seen", what="lehrmodul")
        for verdict in execution.verdicts.values()
        if verdict.mistake == "guard-disabled"
    ]
    reached_limit = any(note.code in LIMIT_CODES for note in notes)
    return Result(
        student=student,
        sheet=work.identity.sheet,
        lang=job.lang,
        typed_id=typed_id,
        file=str(candidate.file),
        digest=candidate.digest,
        limits=[job.seconds, job.megabytes] if reached_limit else [],
        tasks=tasks,
        notes=list(dict.fromkeys(notes)),
        file_notes=candidate.notes,
        revision=work.identity.revision,
        stated=dict(work.identity.plan),
        outdated=[name for name in can_grade if not can_grade[name]],
        own_digest=sheet.own_digest,
    )


def _without_option(task: TaskResult, sheet: Sheet, lang: str) -> TaskResult:
    """Under a wrong letter, the course may now have another option than the student chose."""
    item = sheet.entries[task.name].item
    if not isinstance(item, Choice) or task.mistake not in (one.mistake for one in item.options):
        return task
    return replace(task, mistake="", explanation=_NOT_THE_KEY(lang))


def _changed_since(
    work: Work, tasks: list[TaskResult], in_other_words: Collection[str], showed_more: list[Note]
) -> list[Note]:
    """Points lost in an own task may be due to a change of the course's own tasks."""
    sheet, course = work.identity.as_handed_out, active_course()
    has_other_stamp = work.identity.stamp not in ("", sheet.stamp)
    is_older = course.file and not course.is_from_site and has_other_stamp
    notes = {note.where: note for note in showed_more}
    for task in tasks:
        entry = sheet.entries[task.name]
        has_lost = task.points not in (None, task.max_points) and task.mistake != UNANSWERED
        if entry.is_own and has_lost and (is_older or task.name in in_other_words):
            is_likely = task.name in (*notes, *in_other_words) or entry.kind == "value"
            notes[task.name] = Note("task-changed" if is_likely else "tasks-changed", task.name)
    return list(notes.values())


def _maybe_never_had(candidate: Candidate, tasks: list[TaskResult]) -> list[Note]:
    """Only a course can have handed out the sheet without some task."""
    if not active_course().file:
        return []
    shown = tasks_shown(candidate.work.notebook)
    blank = (task.name for task in tasks if task.mistake == UNANSWERED)
    return [Note("task-not-found", what=name) for name in blank if name not in shown]


def _showed_more(candidate: Candidate, tasks: list[TaskResult]) -> list[Note]:
    """Code that passed in the student's kernel may fail here, as with other libraries."""
    outputs = {id: cell.text_output for cell in candidate.work.notebook.cells for id in cell.ids}
    return [
        Note("showed-more", task.name, shown[1])
        for task in tasks
        if (shown := _SHOWN_POINTS.search(outputs.get(check_id(task.name), "")))
        and task.points is not None
        and float(shown[1].replace(",", ".")) > task.points
    ]


def _with_line(note: Note, statement: Statement | Unreadable) -> Note:
    """Jupyter does not show the numbers of cells, so an error also quotes its statement."""
    if note.code != "error" or isinstance(statement, Unreadable):
        return note
    return replace(note, what=f"{note.what} – {statement.line(statement.node)}")


def _written(name: str, max_points: float, answer: Answer, lang: str) -> TaskResult:
    text = printable(answer.text, _MAX_ANSWER)
    result = TaskResult(name, max_points, None, is_written=True, answer=text)
    if answer.attempted or not answer.cells:
        return result
    return replace(result, points=0.0, mistake=UNANSWERED, explanation=_BLANK(lang))


def _checked(
    name: str, max_points: float, candidate: Candidate, job: Job, execution: Execution
) -> TaskResult:
    answer, verdict = candidate.work.answers[name], execution.verdicts.get(name)
    result = TaskResult(name, max_points, 0.0, answer=printable(answer.text, _MAX_ANSWER))
    if definition := _counted(answer, verdict):
        text = candidate.work.notebook.cells[definition.cell - 1].source
        result = replace(result, answer=printable(text, _MAX_ANSWER))
        if candidate.work.identity.as_handed_out.entries[name].kind in FUNCTION_KINDS:
            result = replace(result, fingerprint=fingerprint(definition.node))

    # The verdict comes from the student's process, but whether there is an answer is seen here.
    is_blank = not answer.attempted and not _defined_beside(name, candidate)
    if is_blank and not (verdict and verdict.mistake in MISTAKES and verdict.score == 0):
        return replace(result, mistake=UNANSWERED, explanation=_BLANK(job.lang))

    cause = execution.failed_checks.get(name)
    if _ran_out_of_memory(verdict):
        cause, verdict = Note("memory-limit", name, str(job.megabytes)), None
    so_far = execution.scores_so_far.get(name, 0)
    if cause and (verdict is None or verdict.score < so_far):
        stopped = _CHECK_FAILED if cause.code == "checker-failed" else STOPPED
        explanation = (_UNEXPLAINED if so_far else stopped)(job.lang)
        verdict = Verdict(so_far, cause.code, explanation, cause.text(job.lang))
    assert verdict is not None
    return replace(
        result,
        points=Checked(name, job.lang, verdict.score, max_points).points,
        score=verdict.score,
        mistake=verdict.mistake,
        explanation=verdict.explanation,
        details=verdict.details,
        section=verdict.section,
    )


def _counted(answer: Answer, verdict: Verdict | None) -> Statement | None:
    """The definition that the points are for."""
    checked = [one for one in answer.definitions if verdict and one.cell == verdict.cell]
    return next(reversed(checked or answer.definitions), None)


def _defined_beside(name: str, candidate: Candidate) -> bool:
    """``%run`` and ``import *`` bring in names that the notebook's text does not show."""
    modules = (code for file, code in candidate.companions.items() if file.endswith(".py"))
    return any(name in meant_to_define(code.decode(errors="replace")) for code in modules)


def _ran_out_of_memory(verdict: Verdict | None) -> bool:
    return verdict is not None and verdict.score == 0 and "MemoryError" in verdict.details
