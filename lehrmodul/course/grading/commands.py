"""The instructor's two commands, from the first check of their input to the summary."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tqdm import tqdm

from lehrmodul._address import checked_url
from lehrmodul._errors import InputError, SetupError
from lehrmodul.course.grading.folder import OWN_NAMES, GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook, open_gradebook
from lehrmodul.course.grading.intake.students import open_intake
from lehrmodul.course.grading.output import terminal
from lehrmodul.course.grading.output.moodle import keep_worksheet
from lehrmodul.course.grading.output.publish import publish
from lehrmodul.course.grading.output.worksheet import read_worksheet
from lehrmodul.course.grading.run import ClassRun, Options
from lehrmodul.submission.execution.job import Limits
from lehrmodul.submission.execution.runner import Runner, open_runner
from lehrmodul.submission.execution.sandbox import Sandbox, find_sandbox
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.catalogue import sheets

_YES = ("y", "yes", "j", "ja")


def grade(
    source: Path,
    out: Path,
    *,
    worksheet: Path | None,
    lang: str | None,
    book_url: str | None,
    jobs: int,
    limits: Limits,
    regrade: bool,
) -> None:
    _keep_apart(out, source, worksheet)
    if book_url:
        checked_url(book_url)  # refuses a bad address before it is kept
    if worksheet:
        read_worksheet(worksheet.read_bytes(), str(worksheet))  # fail now, not after grading
    with open_intake(source, skip=out, sheet_names=sheets()) as intake:
        if not intake.students:
            raise InputError(f"{source} holds no submissions: no student's folder and no notebook.")
        folder = GradedFolder.create(out, lang=lang, book_url=book_url)
        lang = folder.settings.lang
        for stray in intake.strays:
            print(Note(stray.refusal, str(stray)).text(lang), file=sys.stderr)
        with folder.locked(), open_gradebook(folder) as gradebook, ExitStack() as workers:

            def start() -> Runner:
                with tqdm.external_write_mode(file=sys.stderr):
                    sandbox = _sandbox(source, out, lang)
                return workers.enter_context(open_runner(sandbox, warm=True))

            run = ClassRun(folder, gradebook, start, Options(jobs, limits, regrade))
            label = terminal.PROGRESS(lang)
            try:
                with tqdm(total=len(intake.students), desc=label, unit="", disable=None) as bar:
                    tally = run.grade(intake, lambda done: bar.update(done - bar.n))
            except KeyboardInterrupt:
                print(terminal.INTERRUPTED(lang), file=sys.stderr)
                raise
            print(terminal.TALLY(lang, **vars(tally)))
            try:
                if worksheet:
                    keep_worksheet(folder, worksheet.read_bytes(), str(worksheet))
            finally:
                print(*terminal.summary(folder, out, publish(folder, gradebook)), sep="\n")


def mark(out: Path, *, lang: str | None, port: int, browse: bool) -> None:
    with opened_for_marks(out, lang) as (folder, _):
        language = folder.settings.lang
    from lehrmodul.course.grading.formgrader import serve

    serve(
        folder, port, lambda url: print(terminal.FORMGRADER(language, url=url), flush=True), browse
    )
    with opened_for_marks(out, lang) as (folder, gradebook):
        publish_and_tell(folder, gradebook, out)


@contextmanager
def opened_for_marks(out: Path, lang: str | None) -> Iterator[tuple[GradedFolder, Gradebook]]:
    if not any(GradedFolder.open(out).root.glob("autograded/*")):
        raise InputError(f"{out} holds no graded submission yet.")
    folder = GradedFolder.create(out, lang=lang, book_url=None)
    with folder.locked(), open_gradebook(folder) as gradebook:
        yield folder, gradebook


def publish_and_tell(folder: GradedFolder, gradebook: Gradebook, as_typed: Path) -> None:
    print(*terminal.summary(folder, as_typed, publish(folder, gradebook)), sep="\n")


def _keep_apart(out: Path, source: Path, worksheet: Path | None) -> None:
    if source.resolve() == out.resolve():
        raise InputError("--out must not be the folder of the submissions.")
    for original in filter(None, (source, worksheet)):
        if any(original.resolve().is_relative_to(out.resolve() / name) for name in OWN_NAMES):
            raise InputError(f"{original} lies among the files that grading writes. Move it out.")


def _sandbox(source: Path, out: Path, lang: str) -> Sandbox | None:
    found = find_sandbox(hidden=[source, out])
    if isinstance(found, Sandbox):
        return found
    print(terminal.NO_SANDBOX(lang, reason=found), file=sys.stderr, flush=True)
    can_ask = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    if can_ask and input(terminal.ASK_TO_GO_ON(lang)).strip().lower() not in _YES:
        raise SetupError("Nothing was graded. A sandbox needs Linux and bubblewrap.")
    return None
