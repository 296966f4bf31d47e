"""A student's check before handing in. It reads and runs the notebook just as grading does."""

import shutil
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.submission.candidate import Candidate, companions
from lehrmodul.submission.execution.job import Limits
from lehrmodul.submission.execution.runner import open_runner
from lehrmodul.submission.files import File, long_path
from lehrmodul.submission.notebooks.answers import find_work
from lehrmodul.submission.notebooks.cells import read_notebook
from lehrmodul.submission.notes import Note, UngradableError
from lehrmodul.submission.planning import make_job
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.submission.scoring import score
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.points import format_points, out_of, still_pending
from lehrmodul.tasks.questions import Numeric
from lehrmodul.tasks.sheets.sheet import Entry

_PROGRESS = Text("Prüfen", "Checking")
_ID = Text("Ihre Kennung: {id}", "Your id: {id}")
_NOTES = Text("Hinweise", "Notes")
_READ_UP = Text("Zum Nachlesen: {section}", "See {section}")
_BY_HAND = Text("Wird von Hand korrigiert.", "Will be marked by hand.")
_CAVEAT = Text(
    "Geprüft wurde die gespeicherte Datei. Bewertet wird später mit anderen Eingaben.",
    "The saved file was checked. Grading will use other inputs.",
)
_INDENT = " " * 13


def check_notebook(path: Path, lang: str | None, limits: Limits) -> Result:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name one notebook, or use: lehrmodul grade")
    content = path.read_bytes()
    try:
        work = find_work(read_notebook(content, path.name), path.name)
        candidate = Candidate(_file(path), content, work)
        candidate.companions = companions(candidate, list(_files_in(path.parent)))
        job = make_job(candidate, limits, seed=None)
        job.lang = lang or job.lang
        label = _PROGRESS(job.lang)
        with (
            open_runner(None, warm=False) as runner,
            tqdm(total=len(job.tasks), desc=label, unit="", leave=False, disable=None) as bar,
        ):
            result = score(candidate, job, runner.run(job, bar.update))
        unknown = [
            Note("task-unknown", what=name) for name in result.stated if name not in job.entries
        ]
        return replace(result, notes=[*unknown, *result.notes])
    except UngradableError as error:
        if error.note.code == "unknown-sheet" and b"stamp=" in content:
            raise InputError(Note("task-unknown", what=path.name).text(lang or "en")) from error
        raise InputError(error.note.text(lang or "en")) from error


def _files_in(folder: Path) -> Iterator[File]:
    for path in sorted(long_path(folder).iterdir()):
        with suppress(OSError):  # code that needs such a file will say so
            if path.is_file():
                yield _file(path)


def _file(path: Path) -> File:
    return File((path.name,), path.stat().st_size, open=lambda: path.open("rb"))


def describe(result: Result, book_url: str | None) -> Iterator[str]:
    lang, sheet = result.lang, load_sheet(result.sheet, plan=result.stated)
    yield f"{sheet.name}: {sheet.title(lang)}"
    if result.typed_id:
        yield _ID(lang, id=result.typed_id)
    yield ""
    for task in result.tasks:
        reached = "?" if task.points is None else format_points(task.points, lang)
        title = sheet.entries[task.name].title(lang)
        yield f"{reached:>5} / {format_points(task.max_points, lang):<4} {title}"
        if task.points != task.max_points or _is_carried(task, sheet.entries[task.name], lang):
            yield from _hints(task, lang, book_url)
            yield ""
    if notes := result.for_student([*result.file_notes, *result.notes]):
        yield f"\n{_NOTES(lang)}:"
        for note in notes:
            yield _wrapped(note.text(lang), "  - ", "    ")
    total = sum(task.points or 0 for task in result.tasks)
    yield f"\n{out_of(total, sum(task.max_points for task in result.tasks), lang)}."
    if pending := sum(task.max_points for task in result.tasks if task.points is None):
        yield still_pending(pending, lang)
    yield _CAVEAT(lang)


def _is_carried(task: TaskResult, entry: Entry, lang: str) -> bool:
    """A right answer is told no more than its item's own feedback, unless an error was carried."""
    own = entry.item.feedback(lang) if isinstance(entry.item, Numeric) else ""
    return entry.kind not in ("choice", "written") and task.explanation != own


def _hints(task: TaskResult, lang: str, book_url: str | None) -> Iterator[str]:
    explanation = _BY_HAND(lang) if task.points is None else task.explanation
    for line in filter(None, without_tex(explanation).splitlines()):
        yield _wrapped(line, _INDENT, _INDENT)
    if task.details:
        yield textwrap.indent(task.details.rstrip(), _INDENT + "  ")
    if section := SECTIONS.get(task.section):
        link = f", {section.url(lang, book_url)}" if book_url else ""
        yield _INDENT + _READ_UP(lang, section=section.name(lang) + link)


def _wrapped(text: str, first: str, later: str) -> str:
    width = max(40, min(shutil.get_terminal_size().columns - 1, 100))
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=later)
