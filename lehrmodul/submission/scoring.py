"""From a student's work to a job for the runner, and from its execution to points."""

import base64
from dataclasses import replace

from lehrmodul._language import Text, printable
from lehrmodul.submission.candidate import Candidate
from lehrmodul.submission.execution.job import Job, Limits, Step
from lehrmodul.submission.execution.runner import Execution
from lehrmodul.submission.notebooks.answers import Answer, Work
from lehrmodul.submission.notebooks.fingerprint import fingerprint
from lehrmodul.submission.notebooks.suspicion import suspicious_modules
from lehrmodul.submission.notes import LIMIT_CODES, Note
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.result import UNANSWERED
from lehrmodul.tasks.result import Result as Checked
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS
from lehrmodul.tasks.work.statement import Statement

_MAX_ANSWER = 20_000
_MAX_ERRORS = 10

_STOPPED = Text(
    "Ihr Code lief nicht bis zum Ende, deshalb gibt es kein Ergebnis, das sich prüfen ließe.",
    "Your code did not run to its end, so there is no result to check.",
)
_BLANK = Text("Diese Aufgabe ist nicht beantwortet.", "This task has not been answered.")

# The mistakes that the runner names, as the class report words them.
MISTAKES = {
    "syntax-error": Text("Die Zelle enthält einen Syntaxfehler.", "The cell has a syntax error."),
    "error": Text("Die Zelle bricht mit einem Fehler ab.", "The cell raises an error."),
    "input": Text("Die Zelle wartet auf input().", "The cell waits for input()."),
    "time-limit": Text("Die Rechenzeit wurde überschritten.", "The time limit was exceeded."),
    "memory-limit": Text("Der Speicher reichte nicht.", "The memory limit was exceeded."),
    "crash": Text("Python wurde beendet oder stürzte ab.", "Python quit or crashed."),
    "checker-failed": Text("Die Prüfung selbst schlug fehl.", "The check itself failed."),
    UNANSWERED: Text("Nicht beantwortet.", "Not answered."),
}


def make_job(candidate: Candidate, limits: Limits, seed: int | None) -> Job:
    work = candidate.work
    tasks = load_sheet(work.identity.sheet).entries.values()
    functions = {t.name: work.answers[t.name].definition for t in tasks if t.kind in FUNCTION_KINDS}
    blocks: dict[str, int] = {}
    steps = [
        Step(
            statement.cell,
            blocks.setdefault(statement.block, len(blocks)),
            statement.index,
            [task for task, definition in functions.items() if definition is statement],
        )
        for statement in work.statements
    ]
    return Job(
        sheet=work.identity.sheet,
        lang=work.identity.lang,
        typed_id=work.identity.typed_id,
        seed=seed,
        blocks=list(blocks),
        steps=steps,
        tasks=[task.name for task in tasks if task.kind != "written"],
        simulations=[task.name for task in tasks if task.kind == "simulation"],
        files={
            name: base64.b64encode(data).decode() for name, data in candidate.companions.items()
        },
        seconds=limits.seconds,
        megabytes=limits.megabytes,
    )


def score(candidate: Candidate, job: Job, execution: Execution, student: str = "") -> Result:
    work = candidate.work
    # What was restored from the handout is no cell of the student's.
    failures = [
        _with_line(note, work.statements[position])
        for position, note in sorted(execution.failed_steps.items())
        if note.where != "0"
    ]
    failures = [note for note in work.notes if note.code == "error"] + failures
    tasks = [
        _written(task.name, task.points, work.answers[task.name], job.lang)
        if task.kind == "written"
        else _checked(task.name, task.points, work, job, execution, failures)
        for task in load_sheet(work.identity.sheet).entries.values()
    ]
    notes = [note for note in work.notes if note.code != "error"]
    notes += [note for note in failures if not note.attention][:_MAX_ERRORS]
    notes += [note for note in failures if note.attention]
    notes += [*execution.failed_checks.values(), *execution.tampering]
    notes += suspicious_modules(candidate.companions)
    notes += [
        Note("memory-limit", task.name, str(job.megabytes))
        for task in tasks
        if task.mistake == "memory-limit" and task.name in execution.verdicts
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
        typed_id=work.identity.typed_id,
        file=str(candidate.file),
        digest=candidate.digest,
        limits=[job.seconds, job.megabytes] if reached_limit else [],
        tasks=tasks,
        notes=list(dict.fromkeys(notes)),
        file_notes=candidate.notes,
    )


def _with_line(note: Note, statement: Statement) -> Note:
    """Jupyter does not show the numbers of cells, so an error also quotes its statement."""
    if note.code != "error":
        return note
    return replace(note, what=f"{note.what} – {statement.line(statement.node)}")


def _written(name: str, max_points: float, answer: Answer, lang: str) -> TaskResult:
    text = printable(answer.text, _MAX_ANSWER)
    result = TaskResult(name, max_points, None, is_written=True, answer=text)
    if answer.attempted or not answer.cells:
        return result
    return replace(result, points=0.0, mistake=UNANSWERED, explanation=_BLANK(lang))


def _checked(
    name: str, max_points: float, work: Work, job: Job, execution: Execution, failures: list[Note]
) -> TaskResult:
    answer = work.answers[name]
    result = TaskResult(name, max_points, 0.0, answer=printable(answer.text, _MAX_ANSWER))
    if answer.definition and any(name in step.defines for step in job.steps):
        result = replace(result, fingerprint=fingerprint(answer.definition.node))

    verdict, cause = execution.verdicts.get(name), execution.failed_checks.get(name)
    if verdict and verdict.mistake == UNANSWERED and answer.attempted:
        cause = next((note for note in failures if int(note.where) in answer.cells), None)
    elif verdict:
        cause = None
        if verdict.score == 0 and "MemoryError" in verdict.details:
            cause = Note("memory-limit", name, str(job.megabytes))
    if cause:
        is_syntax = cause.code == "error" and cause in work.notes
        return replace(
            result,
            mistake="syntax-error" if is_syntax else cause.code,
            explanation=_STOPPED(job.lang),
            details=cause.text(job.lang),
        )
    assert verdict is not None
    return replace(
        result,
        points=Checked(name, job.lang, verdict.score, max_points).points,
        mistake=verdict.mistake,
        explanation=verdict.explanation,
        details=verdict.details,
        section=verdict.section,
    )
