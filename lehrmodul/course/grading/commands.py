"""The instructor's two commands, from the first check of their input to the summary."""

import sys
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tqdm import tqdm

from lehrmodul._address import checked_url
from lehrmodul._errors import InputError, SetupError
from lehrmodul._language import printable
from lehrmodul.course.grading.backup import copy_marks, kept_secret, whole_gradebook
from lehrmodul.course.grading.folder import OWN_NAMES, GradedFolder
from lehrmodul.course.grading.following import follow_the_sheets, require_its_course, set_pass_mark
from lehrmodul.course.grading.gradebook import GRADEBOOK, Gradebook, open_gradebook
from lehrmodul.course.grading.intake.assignment import Asked, find_asked
from lehrmodul.course.grading.intake.renamed import Forerunners
from lehrmodul.course.grading.intake.students import open_intake
from lehrmodul.course.grading.mirror import RESTORED, restore_from_mirror, update_mirror
from lehrmodul.course.grading.moodle.assignments import (
    Download,
    continued_by,
    keep,
    read_download,
    sheet_of,
)
from lehrmodul.course.grading.output import terminal
from lehrmodul.course.grading.output.changes import remember_points
from lehrmodul.course.grading.output.publish import publish
from lehrmodul.course.grading.run import ClassRun, Options, Tally
from lehrmodul.course.grading.upkeep import set_aside_damaged, upgrade, withdraw
from lehrmodul.submission.execution.job import Limits
from lehrmodul.submission.execution.runner import Runner, open_runner
from lehrmodul.submission.execution.sandbox import Sandbox, find_sandbox
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.catalogue import all_sheets, course_sheet

_YES = ("y", "yes", "j", "ja")


def grade(
    source: Path,
    out: Path,
    *,
    worksheet: Path | None,
    named_sheets: list[str],
    withdrawn: list[str],
    lang: str | None,
    book_url: str | None,
    pass_share: float | None,
    jobs: int,
    limits: Limits,
    regrade: bool,
) -> None:
    _keep_apart(out, source, worksheet)
    if book_url:
        checked_url(book_url)  # refuses a bad address before it is kept
    named_sheets = [course_sheet(name).name for name in named_sheets]
    download = read_download(worksheet) if worksheet else None
    with ExitStack() as stack:
        intake = stack.enter_context(open_intake(source, skip=out, sheet_names=all_sheets()))
        if not intake.students:
            raise InputError(f"{source} holds no submissions: no student's folder and no notebook.")
        folder, gradebook = stack.enter_context(
            _opened(out, withdrawn, pass_share, lang=lang, book_url=book_url or None)
        )
        lang = folder.settings.lang
        for stray in intake.strays:
            _warn(Note(stray.refusal, str(stray)).text(lang))
        for remark in intake.remarks:
            _warn(remark(lang))

        def start() -> Runner:
            with tqdm.external_write_mode(file=sys.stderr):
                sandbox = _sandbox(source, out, lang)
            return workers.enter_context(open_runner(sandbox, warm=True))

        withdraw(folder, withdrawn, _warn)
        continued = continued_by(folder, download) if download else set()
        asked = find_asked(folder, intake, named_sheets, continued)
        options = Options(jobs, kept_secret(folder, _warn), asked, limits, regrade)
        forerunners = Forerunners(folder, intake.students, continued)
        run = ClassRun(folder, gradebook, forerunners, start, options)
        label, total = terminal.PROGRESS(lang), len(intake.students)
        try:
            with (
                ExitStack() as workers,
                tqdm(total=total, desc=label, unit="", disable=None) as bar,
            ):
                tally = run.grade(intake, lambda done: bar.update(done - bar.n))
        except KeyboardInterrupt:
            _warn(terminal.INTERRUPTED(lang))
            raise
        gradebook.name_students()
        print(*_told(asked, tally, lang), sep="\n")
        touched = {asked.main, *asked.sheets, *asked.ahead}
        try:
            if download:
                touched.add(_keep_worksheet(folder, download, asked))
        finally:
            publish_and_tell(folder, gradebook, out, touched)


def mark(out: Path, *, lang: str | None, port: int, browse: bool) -> None:
    with opened_for_marks(out, lang) as (folder, gradebook):
        gradebook.name_students()
    from lehrmodul.course.grading.formgrader import serve

    def announce(url: str) -> None:
        print(terminal.FORMGRADER(folder.settings.lang, url=url), flush=True)

    def keep_copy() -> None:
        if (folder.root / GRADEBOOK).exists():
            with open_gradebook(folder) as gradebook:
                copy_marks(folder, gradebook)

    serve(folder, port, announce, browse, on_change=keep_copy)
    with opened_for_marks(out, lang) as (folder, gradebook):
        publish_and_tell(folder, gradebook, out)


@contextmanager
def opened_for_marks(out: Path, lang: str | None) -> Iterator[tuple[GradedFolder, Gradebook]]:
    with _opened(out, must_exist=True, lang=lang) as (folder, gradebook):
        if not any(map(gradebook.keys, folder.sheets())):
            raise InputError(f"{out} holds no graded submission yet.")
        yield folder, gradebook


def publish_and_tell(
    folder: GradedFolder, gradebook: Gradebook, as_typed: Path, touched: Collection[str] = ()
) -> None:
    copy_marks(folder, gradebook)
    published = publish(folder, gradebook)
    print(*terminal.summary(folder, as_typed, published, touched), sep="\n", flush=True)
    published.changes.mark_as_told()


@contextmanager
def _opened(
    out: Path,
    withdrawn: Collection[str] = (),
    pass_share: float | None = None,
    *,
    must_exist: bool = False,
    **settings: object,
) -> Iterator[tuple[GradedFolder, Gradebook]]:
    restored = restore_from_mirror(out)
    if must_exist:
        GradedFolder.open(out)
    with GradedFolder.writing(out, **settings) as folder:
        if restored:
            names = printable(", ".join(restored), 300)
            _warn(RESTORED(folder.settings.lang, n=len(restored), names=names))
        require_its_course(folder, out, withdrawn)
        set_pass_mark(folder, pass_share, _warn)
        set_aside_damaged(folder, _warn)
        upgrade(folder, _warn)
        with whole_gradebook(folder, _warn) as gradebook:
            remember_points(folder, gradebook)
            follow_the_sheets(folder, gradebook, _warn)
            yield folder, gradebook
        update_mirror(folder.root)


def _told(asked: Asked, tally: Tally, lang: str) -> Iterator[str]:
    if asked.sheets:
        yield terminal.ASKED(lang, sheets=", ".join(sorted(asked.sheets)))
    if len(asked.sheets) > 1 and not asked.is_named:
        yield terminal.SEVERAL(lang)
    if tally.not_counted:
        yield terminal.NOT_COUNTED(lang, sheets=", ".join(sorted(tally.not_counted)))
    yield terminal.TALLY(lang, **vars(tally))
    yield from (terminal.RENAMED(lang, before=old, after=new) for old, new in tally.renamed)


def _keep_worksheet(folder: GradedFolder, download: Download, asked: Asked) -> str:
    sheet = sheet_of(folder, download, asked.main)
    keep(folder, sheet, download)
    if sheet and {sheet} != asked.sheets:
        text = terminal.WORKSHEET_FOR if sheet in asked.sheets else terminal.OTHER_WORKSHEET
        print(text(folder.settings.lang, name=download.path, sheet=sheet))
    return sheet


def _warn(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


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
    _warn(terminal.NO_SANDBOX(lang, reason=found))
    can_ask = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    if can_ask and input(terminal.ASK_TO_GO_ON(lang)).strip().lower() not in _YES:
        raise SetupError("Nothing was graded. A sandbox needs Linux and bubblewrap.")
    return None
