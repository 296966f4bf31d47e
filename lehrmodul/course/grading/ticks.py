"""Which lines of a rubric an answer has met, in a table that nbgrader leaves alone."""

import hashlib
import json
from collections.abc import Iterator

from sqlalchemy import text
from sqlalchemy.orm import Session

from lehrmodul.tasks.catalogue import all_sheets, load_sheet
from lehrmodul.tasks.questions import Written

_CREATE = text(
    "CREATE TABLE IF NOT EXISTS lehrmodul_rubric "
    "(sheet TEXT, key TEXT, cell TEXT, points REAL, met TEXT, PRIMARY KEY (sheet, key, cell))"
)
_SET = text("REPLACE INTO lehrmodul_rubric VALUES (:sheet, :key, :cell, :points, :met)")
_OF_SHEET = text(
    "SELECT key, cell, points, met FROM lehrmodul_rubric "
    "WHERE sheet = :sheet AND points IS NOT NULL"
)
_ONE = text(
    "SELECT met FROM lehrmodul_rubric "
    "WHERE sheet = :sheet AND key = :key AND cell = :cell AND points = :points"
)
_ROUNDING = 0.01  # of each line, when its task gets other points


class Ticks:
    """Ticks hold for the points that they added up to, and for the lines as they were worded."""

    def __init__(self, db: Session) -> None:
        self._db = db
        db.execute(_CREATE)
        db.commit()

    def set(
        self, sheet: str, key: str, cell: str, points: float | None, met: list[bool] | None
    ) -> None:
        values = {"met": json.dumps(met), "points": None if met is None else points}
        self._db.execute(_SET, {"sheet": sheet, "key": key, "cell": _worded(sheet, cell), **values})

    def of_sheet(self, sheet: str) -> Iterator[tuple[str, str, float, list[bool]]]:
        """The student's key, the cell, the points and the ticks."""
        for key, stored, points, met in self._db.execute(_OF_SHEET, {"sheet": sheet}):
            if stored == _worded(sheet, cell := stored.partition(" ")[0]):
                yield key, cell, points, json.loads(met)

    def convert(self, sheet: str, key: str, cell: str, before: float, scaled: float) -> float:
        """A mark under its task's new points: the sum of the ticked lines, if there are ticks."""
        where = {"sheet": sheet, "key": key, "cell": _worded(sheet, cell), "points": before}
        met = json.loads(self._db.execute(_ONE, where).scalar() or "[]")
        entry = load_sheet(sheet).entries.get(cell)
        if not (entry and isinstance(entry.item, Written) and len(met) == len(entry.item.rubric)):
            return scaled
        lines = zip(entry.item.rubric, met, strict=True)
        ticked = round(sum(line.points for line, is_met in lines if is_met), 2)
        if abs(ticked - scaled) >= _ROUNDING * len(met):
            return scaled
        self.set(sheet, key, cell, ticked, met)
        return ticked


def _worded(sheet: str, cell: str) -> str:
    """An instructor may rewrite the lines of an own rubric after they were ticked."""
    entry = all_sheets()[sheet].entries.get(cell) if sheet in all_sheets() else None
    if not (entry and entry.is_own and isinstance(entry.item, Written)):
        return cell
    lines = ascii([line.text for line in entry.item.rubric])
    return f"{cell} {hashlib.sha256(lines.encode()).hexdigest()[:8]}"
