"""The class report: how a sheet went, what to teach again, and whom to look at."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import quote

from lehrmodul._course_file import active_course
from lehrmodul._language import Text
from lehrmodul.course.grading.fitting import DIFFERENCES
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.like_model import tasks_like_model
from lehrmodul.course.grading.output import reasons
from lehrmodul.course.grading.output.grades import Grade, TaskGrade
from lehrmodul.course.grading.output.pages import render
from lehrmodul.course.grading.similarity import Comparison, Similar
from lehrmodul.course.grading.storage import write_file
from lehrmodul.submission.notes import Note
from lehrmodul.submission.scoring import MISTAKES
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.checking import explain_mistake
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.sheets.sheet import Sheet

if TYPE_CHECKING:
    from lehrmodul.course.grading.output.totals import Totals

BINS = 10
ALMOST_NOTHING = 0.2  # of the sheet's points
_MISTAKES_PER_TASK = 3
_SECTIONS_TO_TEACH = 3

_UNKNOWN = Text(
    "Nicht ganz richtig, ohne erkannten Fehler.", "Not quite right, with no known mistake."
)
_BY_HAND = Text("Punkte von Hand festgelegt.", "Points set by hand.")
_DIFFERING = Text(
    "Notebooks mit anderen Aufgaben oder Punkten als jetzt im Kurs: {n}. Es zählen die Aufgaben "
    "des Kurses, soweit ein Notebook sie hat, mit den Punkten des Kurses. Für Mittel und Median "
    "sind fehlende Aufgaben hochgerechnet.",
    "Notebooks with other tasks or points than the course now has: {n}. What counts are the "
    "course’s tasks, as far as a notebook has them, with the course’s points. For the mean and "
    "the median, those that lack a task are scaled up.",
)
_NO_COURSE = Text(
    " Bewertet wurde ohne course.toml; fehlt --course?",
    " Grading had no course.toml; is --course missing?",
)
_MISSED = Text("Nicht erfüllt: {line}", "Missed: {line}")


@dataclass(frozen=True, slots=True)
class Line:
    student: str  # as it is shown
    link: str
    score: float | None
    pending: float
    attention: list[Note]


@dataclass(frozen=True, slots=True)
class Cause:
    """Why points were lost."""

    text: str
    section: str = ""  # none for a blank or a crash, which do not say what was misunderstood


@dataclass
class TaskSummary:
    title: str
    max_points: float
    # For each graded submission: 0 if pending, None if its notebook lacks the task.
    points: list[float | None] = field(default_factory=list)
    pending: int = 0
    by_hand: list[float] = field(default_factory=list)
    causes: Counter[Cause] = field(default_factory=Counter)

    @property
    def share(self) -> float | None:
        """While answers wait, only the marked ones count: the blanks alone would make it 0."""
        known = self.by_hand if self.pending else [p for p in self.points if p is not None]
        return statistics.fmean(known) / self.max_points if known else None

    @property
    def frequent_causes(self) -> list[tuple[Cause, int]]:
        return self.causes.most_common(_MISTAKES_PER_TASK)


class SheetSummary:
    """Takes a sheet's grades one by one and keeps only what the report shows.

    ``scores``, ``max_score`` and all that follows from them leave out a task in which an answer
    is still to be marked, for everyone, so that it counts as zero for nobody.
    """

    def __init__(self, folder: GradedFolder, sheet: str) -> None:
        self._folder, self._lang = folder, folder.settings.lang
        self.sheet = sheet
        self.lines: list[Line] = []
        self.tasks: dict[str, TaskSummary] = {}
        self.differing = 0  # notebooks with other tasks or points than the course's
        self.missing: list[str] = []  # people of the course who handed in nothing
        self.almost_nothing: list[Line] = []
        self.unexplained: list[tuple[Line, list[str]]] = []  # with the tasks' titles
        self.similar: list[Similar] = []
        self.like_model: list[tuple[Line, list[str]]] = []  # with the tasks' names
        self._comparison = Comparison()
        self._labels: dict[str, str] = {}
        self._lost: dict[str, float] = defaultdict(float)
        self._affected: Counter[str] = Counter()

    def add(self, grade: Grade, *, counts: bool = True) -> None:
        """One that does not count is listed, but left out of the figures."""
        result = grade.result
        notes = (note for note in reasons.current_notes(grade) if note.attention)
        line = Line(
            student=result.label,
            link=feedback_link(self._folder, result.student, self.sheet),
            score=grade.score if grade.tasks else None,
            pending=grade.pending,
            attention=[result.with_titles(note, self._lang) for note in notes],
        )
        self.lines.append(line)
        if not counts:
            return
        self._labels[result.student] = result.label
        self._comparison.add(result)
        if alike := tasks_like_model(result):
            self.like_model.append((line, alike))
        if grade.score + grade.pending < ALMOST_NOTHING * grade.max_score:
            self.almost_nothing.append(line)
        self.differing += any(note.code in DIFFERENCES for note in result.notes)
        for name, entry in load_sheet(self.sheet).entries.items() if grade.tasks else ():
            summary = TaskSummary(entry.title(self._lang), entry.points)
            self.tasks.setdefault(name, summary).points.append(None)
        self._affected.update({self._add_task(task) for task in grade.tasks})
        if titles := [
            self.tasks[task.result.name].title
            for task in grade.tasks
            if reasons.lacks_reason(task, self._item(task))
        ]:
            self.unexplained.append((line, titles))

    def finish(self) -> None:
        """After the last grade: compare the answers, and let go of their texts."""
        self.similar += [
            Similar(tuple(self._labels[student] for student in group.students), group.tasks)
            for group in self._comparison.groups()
        ]
        self._comparison, self._labels = Comparison(), {}

    def _add_task(self, task: TaskGrade) -> str:
        """Returns the section that its lost points are about, if any."""
        name, maximum = task.result.name, task.result.max_points
        summary = self.tasks[name]
        summary.points[-1] = task.points or 0
        if task.points is None:
            summary.pending += 1
            return ""
        if task.by_hand:
            summary.by_hand.append(task.points)
        causes = self._causes(task) if reasons.has_lost_points(task) else []
        summary.causes.update(causes)
        section = causes[0].section if causes else ""
        if section:
            self._lost[section] += maximum - task.points
        return section

    def _causes(self, task: TaskGrade) -> list[Cause]:
        lang, item = self._lang, self._item(task)
        if reasons.verdict_stands(task):
            return [_cause(load_sheet(self.sheet), task.result.name, task.result.mistake, lang)]
        if not isinstance(item, Written):
            return [Cause(_BY_HAND(lang))]
        met = reasons.lines_met(task, item) or []
        missed = (line for line, is_met in zip(item.rubric, met, strict=False) if not is_met)
        texts = [_MISSED(lang, line=line.text(lang)) for line in missed] or [_BY_HAND(lang)]
        return [Cause(text, item.section) for text in texts]

    def _item(self, task: TaskGrade) -> object:
        return load_sheet(self.sheet).entries[task.result.name].item

    @property
    def heading(self) -> str:
        return load_sheet(self.sheet).heading(self._lang) if self.sheet else ""

    @property
    def differences(self) -> str:
        advice = "" if active_course().file else _NO_COURSE(self._lang)
        return _DIFFERING(self._lang, n=self.differing) + advice if self.differing else ""

    @property
    def left_out(self) -> list[TaskSummary]:
        return [task for task in self.tasks.values() if task.pending]

    @property
    def scores(self) -> list[float]:
        """That of a notebook which lacks a task is scaled up to the sheet's points."""
        counted, scores = self._counted, []
        for row in zip(*(task.points for task in counted), strict=True):
            had = [
                (p, task.max_points) for p, task in zip(row, counted, strict=True) if p is not None
            ]
            reached, possible = map(sum, zip(*had, strict=True)) if had else (0, 1)
            scores.append(round(reached * (self.max_score / possible), 2))
        return scores

    @property
    def max_score(self) -> float:
        return sum(task.max_points for task in self._counted)

    @property
    def _counted(self) -> list[TaskSummary]:
        return [task for task in self.tasks.values() if not task.pending]

    @property
    def mean(self) -> float:
        return statistics.fmean(self.scores)

    @property
    def median(self) -> float:
        return statistics.median(self.scores)

    @property
    def pending(self) -> int:
        return sum(task.pending for task in self.tasks.values())

    @property
    def attention(self) -> list[Line]:
        """Those without a grade first, then what may be cheating, then the rest."""
        return sorted(
            (line for line in self.lines if line.attention),
            key=lambda line: (
                line.score is not None,
                not any(n.confidential for n in line.attention),
            ),
        )

    def histogram(self) -> list[int]:
        maximum = self.max_score
        bins = Counter(max(0, min(int(BINS * s / maximum + 1e-9), BINS - 1)) for s in self.scores)
        return [bins[position] for position in range(BINS)]

    def teach_again(self) -> list[tuple[str, int, float]]:
        """Section, submissions and lost points, for the sections that cost the most."""
        worst = sorted(self._lost.items(), key=lambda item: -item[1])[:_SECTIONS_TO_TEACH]
        return [(section, self._affected[section], lost) for section, lost in worst]


@cache
def _cause(sheet: Sheet, task: str, mistake: str, lang: str) -> Cause:
    if mistake in MISTAKES:
        return Cause(MISTAKES[mistake](lang))
    text, section = explain_mistake(task, mistake, lang) if mistake else (_UNKNOWN(lang), "")
    return Cause(text, section or sheet.task(task).section)


def feedback_link(folder: GradedFolder, student: str, sheet: str) -> str:
    """The address of a feedback page, from the report. ``student`` is `Result.student`."""
    page = folder.path("feedback", student, sheet, ".html")
    return quote(page.relative_to(folder.long_root).as_posix())


def write_report(
    folder: GradedFolder, sheets: list[SheetSummary], totals: "Totals | None" = None
) -> None:
    page = render(
        "report.html",
        folder.settings.lang,
        folder.settings.book_url,
        sheets=sheets,
        totals=totals,
        almost_nothing=ALMOST_NOTHING,
    )
    write_file(folder.root / "report.html", page)
