"""A student's check before handing in. It reads and runs the notebook just as grading does."""

import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.course.grading.execution.job import Limits
from lehrmodul.course.grading.execution.runner import open_runner
from lehrmodul.course.grading.intake.choice import Candidate, companions
from lehrmodul.course.grading.intake.files import File
from lehrmodul.course.grading.notebooks.answers import find_work
from lehrmodul.course.grading.notebooks.cells import read_notebook
from lehrmodul.course.grading.notebooks.handout import handout
from lehrmodul.course.grading.notes import UngradableError
from lehrmodul.course.grading.results import Result, TaskResult
from lehrmodul.course.grading.scoring import make_job, score
from lehrmodul.course.grading.wording import out_of, points, still_pending
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.formulas import without_tex

_PROGRESS = Text("Prüfen", "Checking")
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
        beside = [_file(other) for other in sorted(path.parent.iterdir()) if other.is_file()]
        candidate.companions = companions(candidate, beside)
        job = make_job(candidate, limits, seed=None)
        job.lang = lang or job.lang
        label = _PROGRESS(job.lang)
        with (
            open_runner(None, warm=False) as runner,
            tqdm(total=len(job.tasks), desc=label, unit="", leave=False, disable=None) as bar,
        ):
            return score(candidate, job, runner.run(job, bar.update))
    except UngradableError as error:
        raise InputError(error.note.text(lang or "en")) from error


def _file(path: Path) -> File:
    return File((path.name,), path.stat().st_size, open=lambda: path.open("rb"))


def describe(result: Result, book_url: str | None) -> Iterator[str]:
    lang = result.lang
    yield f"{result.sheet}: {load_sheet(result.sheet).title(lang)}"
    yield ""
    for task in result.tasks:
        reached = "?" if task.points is None else points(task.points, lang)
        title = handout(result.sheet, lang).title(task.name)
        yield f"{reached:>5} / {points(task.max_points, lang):<4} {title}"
        if task.points != task.max_points:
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
