"""Who is new, and whose points have changed since the instructor was last told."""

import csv
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.mirror import BACKUP
from lehrmodul.course.grading.output.grades import grades
from lehrmodul.course.grading.output.standing import Standing, standing
from lehrmodul.course.grading.output.tables import as_cell
from lehrmodul.course.grading.people.accounts import Account
from lehrmodul.course.grading.people.matching import Person
from lehrmodul.course.grading.storage import read_json, write_json

_TOLD = Path(BACKUP, "points.json")
_COLUMNS = ("time", "sheet", "person", "name", "before", "after")

Scores = dict[str, dict[str, float | None]]  # by sheet and an account's ref


@dataclass(frozen=True, slots=True)
class Change:
    sheet: str
    person: Person
    before: float | None
    after: float | None
    is_new: bool


def remember_points(folder: GradedFolder, gradebook: Gradebook) -> None:
    """In a folder that has no record of them, as in format 1, they count as told."""
    if read_json(folder.root / _TOLD) is None:
        scores = {
            sheet: {g.result.student: standing(g).score for g in grades(folder, gradebook, sheet)}
            for sheet in folder.sheets()
        }
        write_json(folder.root / _TOLD, scores)


class Changes:
    def __init__(self, folder: GradedFolder) -> None:
        self._folder = folder
        self._told: Scores = read_json(folder.root / _TOLD) or {}
        self._now: Scores = {}
        self.found: list[Change] = []

    def add(
        self, sheet: str, accounts: list[tuple[Person, Account]], standings: dict[Person, Standing]
    ) -> None:
        told, now = self._told.get(sheet, {}), self._now.setdefault(sheet, {})
        refs: dict[Person, list[str]] = {}
        for person, account in accounts:
            refs.setdefault(person, []).append(account.ref)
        for person, own in refs.items():
            after = standings[person].score if person in standings else None
            now |= dict.fromkeys(own, after) if person in standings else {}
            known = [told[ref] for ref in own if ref in told]
            if person in standings and not known:
                self.found.append(Change(sheet, person, None, after, is_new=True))
            elif differing := [before for before in known if before != after]:
                self.found.append(Change(sheet, person, differing[0], after, is_new=False))

    def mark_as_told(self) -> None:
        """Only after they are printed, so that a run that is killed leaves them to the next."""
        path, time = self._folder.root / "changes.csv", f"{datetime.now():%Y-%m-%d %H:%M}"
        rows = [(time, c.sheet, c.person.id, c.person.name, c.before, c.after) for c in self.found]
        if rows:
            with path.open("a", encoding="utf-8", newline="") as stream:
                header = [] if stream.tell() else [_COLUMNS]
                csv.writer(stream).writerows(map(as_cell, row) for row in (*header, *rows))
        write_json(self._folder.root / _TOLD, self._now)
