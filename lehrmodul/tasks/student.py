"""What the cells of a released sheet call. Those notebooks rely on these names for ever."""

import os
import re
import sys
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pandas as pd

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError, SetupError
from lehrmodul._install import installed_stamp
from lehrmodul._language import Language, Text, as_language
from lehrmodul.tasks.catalogue import all_sheets, load_sheet, sheet_of, task_names
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.hints import hints_for
from lehrmodul.tasks.quiet import close_figures_except, open_figures
from lehrmodul.tasks.result import NOT_RUN, Result, Shown, fenced
from lehrmodul.tasks.seeds import SECRET_FILE, SECRET_VARIABLE, course_secret, grading_seed
from lehrmodul.tasks.sheets.cells import link_sections
from lehrmodul.tasks.sheets.layout import normalise_id
from lehrmodul.tasks.sheets.sheet import Plan, Sheet
from lehrmodul.tasks.summary import summarise
from lehrmodul.tasks.work.examiner import Examination, Examiner
from lehrmodul.tasks.work.failures import error_and_line
from lehrmodul.tasks.work.kernel import kernel_history
from lehrmodul.tasks.work.statement import Failure

_UNKNOWN_REVISION = Text(
    "Dieses Übungsblatt hat die Fassung {version}, die das installierte Paket lehrmodul nicht "
    "kennt. Es braucht eine neuere Version des Pakets.",
    "This sheet is of revision {version}, which the installed package lehrmodul does not know. "
    "It needs a newer version of the package.",
)
_NOT_IN_PACKAGE = Text(
    "Das installierte Paket lehrmodul kennt {names} nicht und kann das nicht prüfen. Sie brauchen "
    "das aktuelle Paket Ihres Kurses; die Seite „Erste Schritte“ im Buch erklärt, wie Sie es "
    "erhalten. Haben Sie es schon, so ist das Blatt inzwischen geändert worden.",
    "The installed package lehrmodul does not know {names}, and cannot check that. You need your "
    "course's current package; the book's page “Getting started” tells you how to get it. If you "
    "have it already, the sheet has been changed in the meantime.",
)
_OTHER_STATE = Text(
    "Im installierten Paket des Kurses hat dieses Blatt einen anderen Stand als in diesem "
    "Notebook. Sie können weiterarbeiten: Die Prüfzellen nennen die Punkte, die hier stehen. "
    "Vergleichen Sie das Notebook aber mit dem Blatt, das Ihr Kurs jetzt anbietet.",
    "The course's installed package has this sheet in another state than this notebook. You can "
    "go on working: the check cells give the points that stand here. But compare the notebook "
    "with the sheet that your course now offers.",
)
_LEFT_OUT = Text(
    "`{name}` ist in diesem Notebook keine Aufgabe.", "`{name}` is not a task in this notebook."
)
_NO_ID = Text(
    "Sie haben noch keine Kennung eingetragen. Tragen Sie sie in der ersten Codezelle bei "
    "student_id ein und führen Sie alle Zellen neu aus: Ihre Daten hängen davon ab.",
    "You have not entered your id yet. Enter it as student_id in the first code cell and run "
    "all cells again: your data depend on it.",
)
_NO_SUCH_TASK = Text(
    'Nennen Sie die Aufgabe mit ihrem Namen in Anführungszeichen, etwa "{example}". Dieses Blatt '
    "hat: {names}.",
    'Give the task\'s name in quotation marks, such as "{example}". This sheet has: {names}.',
)
_BY_HAND = Text(
    "Antworten in Worten bewertet Ihre Lehrperson.", "Your instructor marks written answers."
)
_HINT = Text("Hinweis {stage} von {stages} zu", "Hint {stage} of {stages} for")
_NEXT_HINT = Text(
    "Führen Sie die Zelle noch einmal aus, um den nächsten zu sehen.",
    "Run the cell again to see the next one.",
)
_OFFER = Text(
    'Sie kommen nicht weiter? `sheet.hint("{name}")` in einer neuen Zelle gibt einen Hinweis.',
    'Stuck? `sheet.hint("{name}")` in a new cell gives you a hint.',
)
_WAITS = Text(
    "Diese Zelle zeigt etwas, sobald `{name}` bearbeitet ist.",
    "This cell will show something once `{name}` is answered.",
)
_STOPS = Text(
    "Diese Zelle lief nicht bis zum Ende. Sie wird nicht bewertet, baut aber auf dem auf, was "
    "davor steht: Fehlt dort eine Antwort, oder stimmt eine noch nicht?",
    "This cell did not run to its end. It is not graded, but builds on what comes before it: is "
    "an answer missing there, or not right yet?",
)
_FAILURES_BEFORE_OFFER = 2


class _Misnamed(InputError):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through the package."""
        return [str(self)]


@dataclass
class _Progress:
    examiner: Examiner | None = None
    checked: dict[str, Examination] = field(default_factory=dict)
    failures: Counter[str] = field(default_factory=Counter)
    hints: Counter[str] = field(default_factory=Counter)


@dataclass(frozen=True)
class OpenSheet:
    """A sheet in the hands of one student."""

    name: str
    lang: Language
    student: str
    book_url: str | None
    revision: int = 1
    plan: Plan | None = field(default=None, repr=False, compare=False)
    _progress: _Progress = field(default_factory=_Progress, repr=False, compare=False)

    @property
    def as_handed_out(self) -> Sheet:
        """With the notebook's tasks and points, whatever the package's course says."""
        plan = self.plan or all_sheets()[self.name].shipped_plan
        return load_sheet(self.name, self.revision, plan)

    def data(self, name: str) -> pd.DataFrame:
        """The student's own version of a simulated data set."""
        available = load_sheet(self.name).data
        if name not in available:
            raise InputError(f"{self.name} has no data {name!r}, only: {', '.join(available)}.")
        if not self.student:
            print(_NO_ID(self.lang))
        return available[name].of(self.student)

    def check(self, task: object) -> Result | Shown | float | None:
        """Check the function or variable of this name in the notebook."""
        stage = os.environ.get("NBGRADER_EXECUTION")
        if stage == "autograde":
            return None  # The hidden test follows in the same cell.
        if no_task := self._left_out(task):
            return no_task
        name, progress = self._task_name(task), self._progress
        if sheet_of(name).entries[name].kind == "written":
            raise _Misnamed(_BY_HAND(self.lang))
        progress.checked[name] = self._examiner().examine(name, afresh=True)
        result = progress.checked[name].result
        progress.failures[name] += result.mistake != NOT_RUN
        if result.score == 1:
            del progress.failures[name]
        elif progress.failures[name] >= _FAILURES_BEFORE_OFFER:
            offer = _OFFER(self.lang, name=name)
            result = replace(result, explanation=f"{result.explanation}\n\n{offer}")
        # nbgrader's "Validate" takes any result but a plain number for a pass.
        return _report(result) if stage == "validate" else result

    def hint(self, task: object) -> Shown:
        """The next hint for a task. After the last, they begin again."""
        if no_task := self._left_out(task):
            return no_task
        name = self._task_name(task)
        hints = hints_for(name, self.lang)
        stage = self._progress.hints[name] % len(hints) + 1
        self._progress.hints[name] += 1
        parts = [
            f"💡 **{_HINT(self.lang, stage=stage, stages=len(hints))} `{name}`**",
            link_sections(hints[stage - 1], self.lang, self.book_url),
            _NEXT_HINT(self.lang) if stage < len(hints) else "",
        ]
        markdown = "\n\n".join(filter(None, parts))
        plain = re.sub(r"\[([^\]\n]*)\]\((\S+)\)", r"\1 (\2)", without_tex(markdown))
        return Shown(markdown, re.sub(r"\*\*(\S.*?)\*\*(?!\w)", r"\1", plain))

    def summary(self) -> Shown | None:
        """All tasks with their points, and the id in use."""
        if os.environ.get("NBGRADER_EXECUTION"):
            return None
        examiner, results = self._examiner(), {}
        for entry in examiner.sheet.entries.values():
            if entry.kind != "written":
                now, checked = examiner.examine(entry.name), self._progress.checked.get(entry.name)
                # As in grading, an answer keeps its points when a later cell reuses its variables.
                stands = checked and checked.definition and not checked.definition.is_withdrawn
                tries = [now, checked] if checked and stands else [now]
                results[entry.name] = max((one.result for one in tries), key=lambda r: r.score)
        return summarise(examiner.sheet, results, self.student, self.lang)

    @contextmanager
    def trying(self) -> Iterator[None]:
        """Around code that shows the student's work: an error is explained, and halts nothing."""
        from IPython.display import display

        figures = open_figures()
        try:
            yield
        except Exception as error:
            close_figures_except(figures)
            frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
            raised_in = frames[-1].f_code.co_name
            if isinstance(error, NotImplementedError) and raised_in in self.as_handed_out.entries:
                text = _WAITS(self.lang, name=raised_in)
                display(Shown(f"⚪ {text}", text))
            else:
                cause = error_and_line(Failure("", error, None, _notebook_globals()), self.lang)
                text = _STOPS(self.lang)
                display(Shown(f"⚪ {text}\n\n{fenced(cause)}", f"{text}\n\n{cause}"))

    def _left_out(self, task: object) -> Shown | None:
        sheet = self.as_handed_out
        if not (isinstance(task, str) and task in sheet.whole.entries.keys() - sheet.entries):
            return None
        text = _LEFT_OUT(self.lang, name=task)
        return Shown(f"⚪ {text}", text)

    def _task_name(self, task: object) -> str:
        """A task may also be given by its number, or as the answer itself, without quotes."""
        entries, namespace = self.as_handed_out.entries, _notebook_globals()
        if isinstance(task, str) and task not in task_names() and task in (self.plan or ()):
            raise _Misnamed(_NOT_IN_PACKAGE(self.lang, names=task))
        if isinstance(task, str) and task in task_names():
            return task
        meant = [name for name, e in entries.items() if type(task) is int and task == e.number]
        meant += [name for name in entries if task is not None and namespace.get(name) is task]
        if len(meant) == 1:
            return meant[0]
        similar = get_close_matches(task, entries) if isinstance(task, str) else meant
        example = [*similar, *entries][0]
        raise _Misnamed(_NO_SUCH_TASK(self.lang, example=example, names=", ".join(entries)))

    def _examiner(self) -> Examiner:
        progress, namespace = self._progress, _notebook_globals()
        if progress.examiner is None or progress.examiner.namespace is not namespace:
            progress.examiner = Examiner(
                self.as_handed_out,
                namespace,
                kernel_history(),
                self.lang,
                self.student,
                book_url=self.book_url,
                live=not os.environ.get("NBGRADER_EXECUTION"),
            )
        return progress.examiner


def open_sheet(
    name: str,
    *,
    lang: Language,
    version: int,
    student: object = "",
    book_url: str | None = None,
    stamp: str = "",
    tasks: Mapping[str, float] | None = None,
) -> OpenSheet:
    """Begin work on a sheet. ``student`` is the id from which personal data derive.

    ``version`` is the revision of the sheet that the notebook was made from. If a course has
    changed the sheet, ``stamp`` marks its state, and ``tasks`` are its tasks with their points.
    """
    lang = as_language(lang)
    if tasks and tasks.keys().isdisjoint(task_names()):
        raise SetupError(_NOT_IN_PACKAGE(lang, names=name))
    sheet = load_sheet(name)
    if version > sheet.revision:
        raise SetupError(_UNKNOWN_REVISION(lang, version=version))
    if unknown := [task for task in tasks or () if task not in sheet.whole.entries]:
        print(_NOT_IN_PACKAGE(lang, names=", ".join(unknown)))
    elif (course := active_course()).file and stamp != (
        installed_stamp(name) if course.is_from_site else sheet.stamp
    ):
        print(_OTHER_STATE(lang))
    kernel_history()
    return OpenSheet(name, lang, normalise_id(student), book_url, max(version, 1), tasks)


def hidden_test(
    task: str,
    namespace: dict[str, Any],
    *,
    lang: Language,
    book_url: str | None = None,
    points: float | None = None,
) -> float:
    """Show the feedback on an answer and return its points, for ``nbgrader autograde``.

    ``points`` are a course's own. They stand in the hidden test, where no student can edit them.
    """
    whole, opened = sheet_of(task).whole, namespace.get("sheet")
    student, revision = normalise_id(namespace.get("student_id", "")), None
    tasks = {*whole.shipped_plan, task}
    if isinstance(opened, OpenSheet):
        student = opened.student
        if opened.name == whole.name:
            revision, tasks = opened.revision, {*opened.as_handed_out.entries, task}
    plan = {name: whole.plan[name] for name in tasks} | ({task: points} if points else {})
    sheet = load_sheet(whole.name, revision, plan)
    examiner = Examiner(sheet, namespace, kernel_history(), lang, student, _seed(), book_url)
    return _report(examiner.examine(task).result)


def _notebook_globals() -> dict[str, Any]:
    """The variables of the code that called into this module."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    own = (__name__, "contextlib")
    return next(frame.f_globals for frame in frames if frame.f_globals.get("__name__") not in own)


def _report(result: Result) -> float:
    from IPython.display import display

    display(result)
    return result.points


def _seed() -> int:
    # nbgrader runs a notebook in COURSE/autograded/STUDENT/ASSIGNMENT.
    here = Path.cwd()
    course = next((folder for folder in here.parents if (folder / SECRET_FILE).is_file()), None)
    secret = course_secret(course) if course else os.environ.get(SECRET_VARIABLE, "")
    return grading_seed(secret, here.parent.name)
