"""The worksheet to upload: only the rows that change, and never over what a teacher entered."""

import hashlib
import html
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder
from lehrmodul.course.grading.moodle.assignments import Download, assignments, kept_in
from lehrmodul.course.grading.moodle.worksheet import Row, to_bytes
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.storage import read_json, write_file, write_json
from lehrmodul.tasks.points import out_of, still_pending

_LEAD = Text("Auswertung des Übungsblatts:", "Result for the exercise sheet:")
_NOT_GRADED = Text("noch nicht bewertet.", "not graded yet.")
_STATED = re.compile(rf"(?:{_LEAD.de}|{_LEAD.en}) ([\d.,]+) (?:von|of) ([\d.,]*\d)")
_OFFERED = "offered.json"


@dataclass(frozen=True, slots=True)
class Entry:
    """What a grade puts into a worksheet."""

    share: float | None
    comment: str  # HTML

    @classmethod
    def of(cls, grade: Grade, lang: str, titles: Callable[[str], str]) -> "Entry":
        if not grade.tasks:
            reasons = [note.text(lang) for note in grade.notes if not note.confidential]
            return cls(None, _html([f"{_LEAD(lang)} {_NOT_GRADED(lang)}", *reasons]))
        lines = _statement(grade.score, grade.max_score, grade.pending, lang)
        lines += [f"{titles(t.result.name)}: {t.comment}" for t in grade.tasks if t.comment]
        return cls(grade.score / grade.max_score, _html(lines))


@dataclass
class Filled:
    """Rows are named by the number of their assignment and the participant's id."""

    files: list[Path] = field(default_factory=list)  # those with rows in them
    their_grades: dict[tuple[int, str], Row] = field(default_factory=dict)
    their_comments: list[tuple[int, str]] = field(default_factory=list)
    locked: list[tuple[int, str]] = field(default_factory=list)
    has_workflow: bool = False
    may_be_stale: bool = False  # other values were written into the same download before


def fill_worksheets(
    folder: GradedFolder, sheet: str, entries: dict[tuple[int, str], Entry]
) -> Filled:
    filled, ledger = Filled(), kept_in(folder, sheet) / _OFFERED
    offered = read_json(ledger) or {}
    uploads: dict[Path, bytes | None] = {}
    for number, assignment in enumerate(assignments(folder, sheet)):
        whole: list[Row] = []
        grades_only: list[Row] = []
        for participant, versions in assignment.versions.items():
            (row, download), place = versions[-1], (number, participant)
            history = _History(row, download, offered.setdefault(f"{number} {participant}", []))
            entry = entries.get(place)
            if row.grade is not None and not history.is_our_grade(entry):
                filled.their_grades[place] = row
            elif entry and history.needs(entry):
                if row.is_locked:
                    filled.locked.append(place)
                    continue
                is_ours = history.is_our_comment(entry)
                if not is_ours:
                    filled.their_comments.append(place)
                if is_ours or history.needs_grade(entry):
                    filled.may_be_stale |= history.offer(entry)
                    filled.has_workflow |= "workflow" in row.columns
                    (whole if is_ours else grades_only).append(_filled(row, download, entry))

        stem = f"{sheet or NO_SHEET}-worksheet" + (f"-{number + 1}" if number else "")
        path, second = (folder.root / "upload" / f"{stem}{end}.csv" for end in ("", "-grades-only"))
        uploads[path], uploads[second] = to_bytes(assignment.header, whole), None
        if grades_only:
            # Moodle would replace the comment by whatever stands in its column, even by nothing.
            comment = grades_only[0].header[grades_only[0].columns["comment"]]
            uploads[second] = to_bytes([t for t in assignment.header if t != comment], grades_only)
        filled.files += [path] * bool(whole) + [second] * bool(grades_only)

    if uploads:
        write_json(ledger, {row: past for row, past in offered.items() if past})
    for path, content in uploads.items():
        if content is None:
            path.unlink(missing_ok=True)
        else:
            write_file(path, content)
    return filled


class _History:
    """What was ever written for one row, any of which the instructor may have uploaded."""

    def __init__(self, row: Row, download: Download, past: list[list]) -> None:
        self._row, self._download, self._past = row, download.digest, past

    def is_our_grade(self, entry: Entry | None) -> bool:
        row = self._row
        ours = [self._grade(entry)] if entry else []
        stated = _STATED.search(row.get("comment"))
        if stated and (maximum := _number(stated[2])):
            ours.append(row.scaled(_number(stated[1]) / maximum))
        # Beside a comment of ours, a grade that it does not state is the teacher's.
        if not (stated and self.is_our_comment(entry)):
            ours += [grade for _, grade, _ in self._past]
        return any(self._shows(grade) for grade in ours)

    def is_our_comment(self, entry: Entry | None) -> bool:
        text = self._row.get("comment")
        ours = [comment for _, _, comment in self._past]
        ours += [_digest("")] + ([_digest(_plain(entry.comment))] if entry else [])
        # Without a record, as after an upload from format 1, only the stock sentences are known.
        numbers = [_number(found) for found in re.findall(r"\d+(?:[.,]\d+)?", text)] + [0.0]
        if _STATED.match(text):
            stock = (_statement(numbers[0], numbers[1], numbers[2], lang) for lang in ("de", "en"))
            ours += [_digest("".join(lines)) for lines in stock]
        return _digest(text) in ours

    def needs_grade(self, entry: Entry) -> bool:
        grade = self._grade(entry)
        return grade is not None and (not self._shows(grade) or self._is_outdated(entry))

    def needs(self, entry: Entry) -> bool:
        differs = _digest(self._row.get("comment")) != _digest(_plain(entry.comment))
        if "comment" in self._row.columns and (differs or self._is_outdated(entry)):
            return True
        return self.needs_grade(entry)

    def offer(self, entry: Entry) -> bool:
        """Note that it is written, and say if something else was written into this download."""
        if (record := self._record(entry)) not in self._past:
            self._past.append(record)
        return self._is_outdated(entry)

    def _is_outdated(self, entry: Entry) -> bool:
        """Then Moodle may no longer hold what the download shows."""
        return any(old[0] == self._download and old != self._record(entry) for old in self._past)

    def _record(self, entry: Entry) -> list:
        return [self._download, self._grade(entry), _digest(_plain(entry.comment))]

    def _grade(self, entry: Entry) -> float | None:
        return None if entry.share is None else self._row.scaled(entry.share)

    def _shows(self, grade: float | None) -> bool:
        """Moodle may be set to show fewer decimals than it keeps."""
        if grade is None or self._row.grade is None:
            return False
        decimals = len(re.sub(r"^\d+[.,]?", "", self._row.get("maximum")))
        return abs(self._row.grade - grade) <= 0.5 * 10**-decimals + 1e-9


def _filled(row: Row, download: Download, entry: Entry) -> Row:
    # Moodle skips a row whose record is newer than this date, which guards what a teacher has
    # entered since the download. It cannot read its own German dates.
    seen = f"{row.modified:%Y-%m-%d %H:%M}" if row.modified else download.time or "-"
    grade = row.get("grade") if entry.share is None else row.format(row.scaled(entry.share))
    return row.with_cells(grade=grade, comment=entry.comment, modified=seen)


def _statement(score: float, maximum: float, pending: float, lang: str) -> list[str]:
    lines = [f"{_LEAD(lang)} {out_of(score, maximum, lang)}."]
    return lines + ([still_pending(pending, lang)] if pending else [])


def _html(lines: list[str]) -> str:
    return "<br>".join(html.escape(line, quote=False).replace("\n", "<br>") for line in lines)


def _plain(comment: str) -> str:
    return html.unescape(comment.replace("<br>", ""))


def _digest(text: str) -> str:
    """Of a comment as Moodle exports it, without tags and with other spaces."""
    return hashlib.sha256("".join(text.split()).encode()).hexdigest()[:12]


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return 0.0
