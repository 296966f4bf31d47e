"""Keeping the worksheets that an instructor downloaded from Moodle, and filling them in."""

import hashlib
import html
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder, write_file
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.output.worksheet import Row, Worksheet, read_worksheet
from lehrmodul.tasks.points import out_of, still_pending

_LEAD = Text("Auswertung des Übungsblatts:", "Result for the exercise sheet:")
_NOT_GRADED = Text("noch nicht bewertet.", "not graded yet.")
_OUR_COMMENT = re.compile(f"(<br>)?({_LEAD.de}|{_LEAD.en}).*", re.S)


@dataclass(frozen=True, slots=True)
class _Entry:
    student: str
    name: str
    share: float | None
    comment: str


def keep_worksheet(folder: GradedFolder, content: bytes, name: str) -> None:
    """Keep a downloaded worksheet, so that it is filled again whenever marks change."""
    rows = {row.participant: row for row in read_worksheet(content, name).rows}
    matches = Counter(
        result.sheet
        for sheet in folder.sheets()
        for result in folder.results(sheet)
        if result.participant in rows and rows[result.participant].could_be(result.name)
    )
    if not matches:
        raise InputError(
            f"Nobody in {name} has a submission here. The worksheet and the zip must come from "
            "the same Moodle assignment, and it must not be a group assignment."
        )
    # Parallel courses have a worksheet each; a newer download replaces its forerunner.
    kept = _kept(folder, matches.most_common(1)[0][0] or NO_SHEET)
    earlier = [p for p in sorted(kept.glob("*.csv")) if rows.keys() & _participants(_read(p))]
    default = kept / f"{hashlib.sha256(content).hexdigest()[:8]}.csv"
    write_file(earlier[0] if earlier else default, content)
    for path in earlier[1:]:
        path.unlink()


class Worksheets:
    """Collects one sheet's grades, then fills in its worksheets."""

    def __init__(self, folder: GradedFolder, sheet: str) -> None:
        self._folder, self._sheet = folder, sheet
        self._entries: dict[str, _Entry] = {}

    def add(self, grade: Grade) -> None:
        result = grade.result
        if result.participant:
            share = grade.score / grade.max_score if grade.tasks else None
            comment = _comment(grade, result.lang or self._folder.settings.lang)
            self._entries[result.participant] = _Entry(result.student, result.name, share, comment)

    def write(self) -> tuple[list[Path], list[str]]:
        """The filled worksheets, and the students who are in none of them."""
        sheet, written, matched = self._sheet or NO_SHEET, [], set()
        for number, path in enumerate(sorted(_kept(self._folder, sheet).glob("*.csv")), start=1):
            worksheet = _read(path)
            matched |= {row.participant for row in worksheet.rows if self._fill(row)}
            name = f"{sheet}-worksheet.csv" if number == 1 else f"{sheet}-worksheet-{number}.csv"
            written.append(self._folder.root / "upload" / name)
            write_file(written[-1], worksheet.to_bytes())
        unmatched = [entry.student for key, entry in self._entries.items() if key not in matched]
        return written, unmatched if written else []

    def _fill(self, row: Row) -> bool:
        entry = self._entries.get(row.participant)
        if entry is None or not row.could_be(entry.name):
            return False
        if entry.share is not None:
            row.set_grade(entry.share)
        theirs = _OUR_COMMENT.sub("", row.get("comment")).strip()
        row.set("comment", "<br>".join(filter(None, (theirs, entry.comment))))
        return True


def _kept(folder: GradedFolder, sheet: str) -> Path:
    return folder.root / "worksheets" / sheet


def _read(path: Path) -> Worksheet:
    return read_worksheet(path.read_bytes(), str(path))


def _participants(worksheet: Worksheet) -> set[str]:
    return {row.participant for row in worksheet.rows}


def _comment(grade: Grade, lang: str) -> str:
    """Moodle shows the comment as HTML."""
    if grade.tasks:
        lines = [f"{_LEAD(lang)} {out_of(grade.score, grade.max_score, lang)}."]
        lines += [still_pending(grade.pending, lang)] if grade.pending else []
        lines += [f"{task.result.name}: {task.comment}" for task in grade.tasks if task.comment]
    else:
        lines = [f"{_LEAD(lang)} {_NOT_GRADED(lang)}"]
        lines += [note.text(lang) for note in grade.notes if not note.confidential]
    return "<br>".join(html.escape(line, quote=False).replace("\n", "<br>") for line in lines)
