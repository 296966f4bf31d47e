"""The semester so far: one line per person, and whether it is a pass."""

from collections import Counter
from dataclasses import dataclass, field

from lehrmodul._language import Text
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.moodle.worksheet import Row
from lehrmodul.course.grading.output.report import feedback_link
from lehrmodul.course.grading.output.standing import Standing
from lehrmodul.course.grading.output.tables import Cell, open_table
from lehrmodul.course.grading.people.matching import Person
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.points import format_points, with_unit

_VERDICTS = {
    "yes": Text("ja", "yes"),
    "no": Text("nein", "no"),
    "undecided": Text("offen", "undecided"),
}
_OUR_FAULT = ("failed", "newer-format")

_NOT_GRADED = Text(
    "{sheet}: abgegeben, aber nicht bewertbar; die Rückmeldung nennt den Grund.",
    "{sheet}: handed in, but could not be graded; the feedback says why.",
)
_NOT_IN_ZIP = Text(
    "{sheet}: laut Moodle abgegeben, hier aber nicht bewertet.",
    "{sheet}: handed in according to Moodle, but not graded here.",
)
_THEIRS = Text(
    "{sheet}: In Moodle steht von Hand {grade} von {maximum}; das zählt hier nicht mit.",
    "{sheet}: Moodle has {grade} of {maximum}, set by hand, which is not counted here.",
)
_LACKING = Text(
    "{sheet}: Im Notebook fehlten Aufgaben für {points}; das zählt nicht zum Möglichen.",
    "{sheet}: the notebook lacked tasks worth {points}, which is not counted as possible.",
)
_UNCHECKED = Text(
    "{sheet}: Eine Prüfung ist selbst fehlgeschlagen.", "{sheet}: one of the checks itself failed."
)
_GROUP = Text(
    "Eine Gruppe, deren Mitglieder nicht bekannt sind.", "A group whose members are not known."
)
_MAYBE = Text("Vielleicht dieselbe Person wie {ids}.", "Perhaps the same person as {ids}.")
_OPEN = Text(
    "Punkte zu {sheets} könnten in einer anderen Zeile stehen.",
    "Points for {sheets} may stand in another row.",
)


@dataclass(slots=True)
class Total:
    person: Person
    standings: dict[str, Standing] = field(default_factory=dict)
    score: float = 0.0
    pending: float = 0.0
    lacking: float = 0.0  # the points of tasks that the person's notebooks did not have
    remarks: list[str] = field(default_factory=list)
    # How far the score would move if what is in doubt turned out the other way.
    might_gain: float = 0.0
    might_lose: float = 0.0


class Totals:
    """Over the sheets that the class has been set."""

    def __init__(self, folder: GradedFolder, people: list[Person]) -> None:
        self._folder = folder
        self._lang, self.pass_share = folder.settings.lang, folder.settings.pass_share
        self.sheets: dict[str, float] = {}  # with their points
        self._lines = {person: Total(person) for person in people}

    def add(
        self,
        sheet: str,
        standings: dict[Person, Standing],
        theirs: dict[Person, Row],
    ) -> None:
        """``theirs`` are the rows of Moodle's worksheet in which a teacher has set the grade."""
        points = self.sheets[sheet] = load_sheet(sheet).points
        for person, total in self._lines.items():
            score, is_open = 0.0, sheet in person.open_sheets
            if standing := standings.get(person):
                total.standings[sheet], score = standing, standing.score or 0.0
                total.score = round(total.score + score, 2)
                total.pending = round(total.pending + standing.pending, 2)
                if standing.score is None:
                    self._remark(total, _NOT_GRADED, sheet=sheet)
                    is_open |= standing.status in _OUR_FAULT
                elif (lacking := round(points - standing.max_score, 6)) > 0:
                    total.lacking += lacking
                    self._remark(
                        total, _LACKING, sheet=sheet, points=with_unit(lacking, self._lang)
                    )
                if standing.unchecked:
                    self._remark(total, _UNCHECKED, sheet=sheet)
            elif any(a.has_submitted for a in person.accounts if a.sheet == sheet):
                self._remark(total, _NOT_IN_ZIP, sheet=sheet)
                is_open = True
            by_hand = score
            if (row := theirs.get(person)) and row.grade is not None and row.maximum:
                by_hand = round(
                    ((standing and standing.max_score) or points) * row.grade / row.maximum, 2
                )
                grade, maximum = (format_points(n, self._lang) for n in (row.grade, row.maximum))
                self._remark(total, _THEIRS, sheet=sheet, grade=grade, maximum=maximum)
            pending = standing.pending + standing.unchecked if standing else 0.0
            total.might_gain += max(points * is_open - score, by_hand - score, pending)
            total.might_lose += max(score * is_open, score - by_hand)

    @property
    def lines(self) -> list[Total]:
        return list(self._lines.values()) if self.sheets else []

    @property
    def max_score(self) -> float:
        return round(sum(self.sheets.values()), 6)

    def possible(self, total: Total) -> float:
        return round(self.max_score - total.lacking, 6)

    @property
    def needed(self) -> float:
        return round(self.pass_share * self.max_score, 6)

    def passed(self, total: Total) -> str:
        needed = round(self.pass_share * self.possible(total), 6)
        if round(total.score - total.might_lose, 2) >= needed:
            return "yes"
        return "no" if round(total.score + total.might_gain, 2) < needed else "undecided"

    def verdict(self, total: Total) -> str:
        return _VERDICTS[self.passed(total)](self._lang)

    def verdicts(self) -> Counter[str]:
        return Counter(map(self.passed, self.lines))

    def link(self, standing: Standing, sheet: str) -> str:
        return feedback_link(self._folder, standing.student, sheet)

    def share(self, total: Total) -> float:
        """Rounded down, so that nobody seems to have reached the mark and still fails."""
        return int(10_000 * total.score / self.possible(total) + 1e-6) / 10_000

    def remark(self, total: Total) -> str:
        person, lang = total.person, self._lang
        remarks = [_GROUP(lang)] if person.is_group else []
        if person.maybe:
            remarks.append(_MAYBE(lang, ids=", ".join(other.id for other in person.maybe[:8])))
        if sheets := sorted(person.open_sheets & self.sheets.keys()):
            remarks.append(_OPEN(lang, sheets=", ".join(sheets)))
        return " ".join([*remarks, *total.remarks])

    def cells(self, total: Total) -> list[Cell]:
        person, own = total.person, total.standings
        scores = [own[sheet].score if sheet in own else None for sheet in self.sheets]
        sums = (total.score, self.possible(total), total.pending)
        verdict = (self.passed(total), self.share(total), self.remark(total))
        return [person.id, person.name, person.email, *scores, *sums, *verdict]

    def _remark(self, total: Total, text: Text, **values: str) -> None:
        total.remarks.append(text(self._lang, **values))


def write_totals(folder: GradedFolder, totals: Totals) -> None:
    sums = ("score", "max_score", "pending", "passed", "share", "remark")
    columns = ("person", "name", "email", *totals.sheets, *sums)
    with open_table(folder.root / "totals.csv", columns) as add:
        for total in totals.lines:
            add(*totals.cells(total))
