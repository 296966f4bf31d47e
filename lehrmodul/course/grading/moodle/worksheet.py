"""Moodle's grading worksheet.

Moodle finds the columns by their names in the instructor's language and the rows by the number
at the end of the identifier, so a row goes back in the form in which it came.
"""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from lehrmodul._errors import InputError
from lehrmodul.course.grading.output.tables import as_text
from lehrmodul.data.tables.decoding import decode

_HEADERS = {
    "id": ("identifier", "id"),
    "grade": ("grade", "bewertung"),
    "maximum": ("maximum grade", "bestwertung", "maximale bewertung"),
    "name": ("full name", "vollständiger name"),
    "comment": ("feedback comments", "feedback als kommentar"),
    "scale": ("scale", "skala"),
    "email": ("email address", "e-mail-adresse"),
    "number": ("id number", "id-nummer", "matrikelnummer"),
    "login": ("username", "anmeldename"),
    "group": ("group", "gruppe"),
    "status": ("status",),
    "workflow": ("marking workflow state", "status des bewertungsworkflows"),
    "changeable": ("grade can be changed", "bewertung kann geändert werden"),
    "handed_in": ("last modified (submission)", "zuletzt geändert (abgabe)"),
    "modified": ("last modified (grade)", "zuletzt geändert (bewertung)"),
}
# The parts of a status that say so. Older German language packs have "später".
_STATES = {
    "submitted": re.compile(r"^(Submitted for grading|Zur Bewertung abgegeben)"),
    "draft": re.compile(r"^(Draft|Entwurf|Reopened|Erneut geöffnet)"),
    "late": re.compile(r"\b(late|verspätet|zu spät|später)\b"),
}
_MONTHS = re.findall(r"\S+", "jan feb m[aä]r apr ma[iy] jun jul aug sep o[ck]t nov de[cz]")
_TIME = re.compile(r"(\d{4}),? (\d+):(\d\d)\s*([ap]m)?")
_ANONYMOUS = ("Participant", "Teilnehmerin")  # in a zip
_DECIMAL = re.compile(r"\d+([.,]\d+)?")
_HINT = "In Moodle, choose “Download grading worksheet”."


@dataclass(frozen=True, slots=True)
class Row:
    participant: str
    maximum: float
    decimal_mark: str
    cells: list[str]
    header: list[str]
    columns: dict[str, int]

    def get(self, column: str) -> str:
        return self.cells[self.columns[column]].strip() if column in self.columns else ""

    def with_cells(self, **values: str) -> "Row":
        new = {self.columns[name]: text for name, text in values.items() if name in self.columns}
        return replace(self, cells=[new.get(i, cell) for i, cell in enumerate(self.cells)])

    @property
    def grade(self) -> float | None:
        text = self.get("grade")
        return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None

    def scaled(self, share: float) -> float:
        """Moodle skips a grade above the maximum without a word, so extra credit is capped."""
        return round(self.maximum * min(max(share, 0.0), 1.0), 2)

    def shows(self, grade: float | None) -> bool:
        """Moodle may be set to show fewer decimals than it keeps."""
        if grade is None or self.grade is None:
            return False
        decimals = len(re.sub(r"^\d+[.,]?", "", self.get("maximum")))
        return abs(self.grade - grade) <= 0.5 * 10**-decimals + 1e-9

    def format(self, grade: float) -> str:
        return f"{grade:.2f}".replace(".", self.decimal_mark)

    def state(self, kind: str) -> str:
        """Moodle's words if the submission is "submitted", a "draft" or "late"."""
        parts = (part.strip(" -") for part in self.get("status").split(" - "))
        return next(filter(_STATES[kind].search, parts), "")

    @property
    def is_locked(self) -> bool:
        return self.get("changeable").casefold() in ("no", "nein")

    @property
    def modified(self) -> datetime | None:
        """When the grade or the feedback last changed, on the instructor's clock."""
        return _date(self.get("modified").casefold())

    @property
    def handed_in(self) -> datetime | None:
        return _date(self.get("handed_in").casefold())

    def could_be(self, name: str) -> bool:
        """A group's zip carries the group's id, which may equal a stranger's participant id."""
        is_blind = not self.get("name") or name in _ANONYMOUS
        return is_blind or bool(_words(self.get("name")) & _words(name))


def to_bytes(header: list[str], rows: Iterable[Row]) -> bytes:
    """In UTF-8 with commas, as Moodle writes it and expects it by default."""
    stream = io.StringIO(newline="")
    writer = csv.writer(stream)
    writer.writerow(header)
    for row in rows:
        cells = dict(zip(row.header, row.cells, strict=True))
        writer.writerow(as_text(cells.get(title, "")) for title in header)
    return codecs.BOM_UTF8 + stream.getvalue().encode()


def read_worksheet(content: bytes, name: str) -> list[Row]:
    """Read a worksheet, also one that a spreadsheet program has saved again."""
    if content.startswith(b"PK"):
        raise InputError(f"{name} is a zip or a workbook, not a CSV file. {_HINT}")
    try:
        text, _ = decode(content, None)
    except InputError as error:
        raise InputError(f"{name} is not text in one encoding. {_HINT}") from error
    for delimiter in ",;\t|":
        try:
            reader = csv.reader(
                io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True
            )
            lines = [(reader.line_num, cells) for cells in reader if any(map(str.strip, cells))]
        except csv.Error:
            continue
        for position, (_, header) in enumerate(lines[:10]):
            columns = _columns(header)
            if {"id", "grade"} <= columns.keys():
                header = [title.strip() for title in header]
                rows = [_row(*line, header, columns, name) for line in lines[position + 1 :]]
                if not rows:
                    raise InputError(f"{name} lists no participants. {_HINT}")
                if delimiter != "," and "grade" in map(str.casefold, header):
                    # The comma is the spreadsheet's; an English Moodle would not read it.
                    rows = [replace(row, decimal_mark=".") for row in rows]
                return rows
    raise InputError(
        f"{name} lacks the columns Identifier and Grade (or ID and Bewertung). {_HINT}"
    )


def _columns(header: list[str]) -> dict[str, int]:
    titles = [" ".join(unicodedata.normalize("NFC", title).casefold().split()) for title in header]
    return {
        column: titles.index(title)
        for column, known in _HEADERS.items()
        for title in reversed(known)
        if title in titles
    }


def _row(line: int, cells: list[str], header: list[str], columns: dict[str, int], name: str) -> Row:
    width = len(header)
    if "maximum" not in columns:
        cause = (
            "uses a scale" if "scale" in columns else "has no column Maximum grade (Bestwertung)"
        )
        raise InputError(f"{name} {cause}. Set the assignment's grade type to points.")
    if any(map(str.strip, cells[width:])):
        raise InputError(f"{name}, line {line}: there are more cells than columns.")
    cells = (cells + [""] * width)[:width]
    identifier, maximum = cells[columns["id"]].strip(), cells[columns["maximum"]].strip()
    participant = re.search(r"\d+$", identifier)
    if not participant:
        raise InputError(f"{name}, line {line}: {identifier!r} is not a participant's identifier.")
    if not _DECIMAL.fullmatch(maximum):
        raise InputError(f"{name}, line {line}: the maximum grade {maximum!r} is not a number.")
    is_german = not identifier.casefold().startswith("participant")
    mark = next((m for m in ",." if m in maximum), "," if is_german else ".")
    return Row(participant[0], float(maximum.replace(",", ".")), mark, cells, header, columns)


@lru_cache(maxsize=256)
def _date(text: str) -> datetime | None:
    month = next((n for n, name in enumerate(_MONTHS, 1) if re.search(rf"\b{name}", text)), 0)
    if (time := _TIME.search(text)) and (day := re.search(r"\b\d\d?\b", text)):
        hour = int(time[2]) % 12 + 12 * (time[4] == "pm") if time[4] else int(time[2])
        with suppress(ValueError):
            return datetime(int(time[1]), month, int(day[0]), hour, int(time[3]))
    return None


def _words(name: str) -> set[str]:
    plain = unicodedata.normalize("NFKD", name.casefold())
    return set(re.findall(r"[^\W\d_]+", "".join(c for c in plain if not unicodedata.combining(c))))
