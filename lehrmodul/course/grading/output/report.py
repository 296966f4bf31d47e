"""The class report: how a sheet went, what to teach again, and whom to look at."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from urllib.parse import quote

from lehrmodul.course.grading.folder import GradedFolder, write_file
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.output.pages import render
from lehrmodul.course.grading.similarity import Comparison
from lehrmodul.submission.notes import Note
from lehrmodul.submission.scoring import MISTAKES
from lehrmodul.tasks.catalogue import find_task, load_sheet
from lehrmodul.tasks.checking import explain_mistake

BINS = 10
_MISTAKES_PER_TASK = 3
_SECTIONS_TO_TEACH = 3


@dataclass(frozen=True, slots=True)
class Line:
    student: str
    link: str
    score: float | None
    pending: float
    attention: list[Note]


@dataclass
class TaskSummary:
    max_points: float
    total: float = 0.0
    marked: int = 0
    pending: int = 0
    mistakes: Counter[str] = field(default_factory=Counter)

    @property
    def share(self) -> float | None:
        return self.total / (self.marked * self.max_points) if self.marked else None


class SheetSummary:
    """Takes a sheet's grades one by one and keeps only what the report shows."""

    def __init__(self, folder: GradedFolder, sheet: str) -> None:
        self._folder, self._lang = folder, folder.settings.lang
        self.sheet = sheet
        self.lines: list[Line] = []
        self.tasks: dict[str, TaskSummary] = {}
        self.missing: list[str] = []  # people of the course who handed in nothing
        self.max_score = 0.0
        self.comparison = Comparison()
        self._lost: dict[str, float] = defaultdict(float)
        self._affected: dict[str, set[str]] = defaultdict(set)

    def add(self, grade: Grade) -> None:
        result = grade.result
        page = self._folder.path("feedback", result.student, self.sheet, ".html")
        link = quote(page.relative_to(self._folder.long_root).as_posix())
        attention = [note for note in grade.notes if note.attention]
        score = grade.score if grade.tasks else None
        self.lines.append(Line(result.student, link, score, grade.pending, attention))
        self.max_score = max(self.max_score, grade.max_score)
        self.comparison.add(result)
        for task in grade.tasks:
            name, mistake, maximum = task.result.name, task.result.mistake, task.result.max_points
            summary = self.tasks.setdefault(name, TaskSummary(maximum))
            if task.points is None:
                summary.pending += 1
                continue
            summary.total += task.points
            summary.marked += 1
            if task.points < maximum:
                summary.mistakes[mistake] += 1
                # A blank or a crash does not say what was misunderstood.
                if mistake not in MISTAKES:
                    section = self.explain(name, mistake)[1]
                    self._lost[section] += maximum - task.points
                    self._affected[section].add(result.student)

    @property
    def title(self) -> str:
        return load_sheet(self.sheet).title(self._lang) if self.sheet else ""

    @property
    def scores(self) -> list[float]:
        return [line.score for line in self.lines if line.score is not None]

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
        bins = Counter(min(int(BINS * s / self.max_score + 1e-9), BINS - 1) for s in self.scores)
        return [bins[position] for position in range(BINS)]

    def task_title(self, task: str) -> str:
        return load_sheet(self.sheet).entries[task].title(self._lang)

    def frequent_mistakes(self, task: str) -> list[tuple[int, str, str]]:
        """How many made it, its explanation, and the section that it is about."""
        frequent = self.tasks[task].mistakes.most_common(_MISTAKES_PER_TASK)
        return [(count, *self.explain(task, mistake)) for mistake, count in frequent]

    def teach_again(self) -> list[tuple[str, int, float]]:
        """Section, students and lost points, for the sections that cost the most."""
        worst = sorted(self._lost.items(), key=lambda item: -item[1])[:_SECTIONS_TO_TEACH]
        return [(section, len(self._affected[section]), lost) for section, lost in worst]

    def explain(self, task: str, mistake: str) -> tuple[str, str]:
        if mistake in MISTAKES:
            return MISTAKES[mistake](self._lang), ""
        if not mistake:
            return "", find_task(task).section
        text, section = explain_mistake(task, mistake, self._lang)
        return text, section or find_task(task).section


def write_report(folder: GradedFolder, sheets: list[SheetSummary], totals: object = None) -> None:
    settings = folder.settings
    page = render("report.html", settings.lang, settings.book_url, sheets=sheets, totals=totals)
    write_file(folder.root / "report.html", page)
