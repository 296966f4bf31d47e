"""Moodle's grading worksheet.

Moodle finds the columns by their names in the instructor's language and the rows by the number
at the end of the identifier, so the downloaded file is filled in and otherwise left as it is.
"""

import codecs
import csv
import io
import re
import unicodedata
from dataclasses import dataclass, replace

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
}
_DECIMAL = re.compile(r"\d+([.,]\d+)?")
_HINT = "In Moodle, choose “Download grading worksheet”."


@dataclass
class Row:
    participant: str
    maximum: float
    decimal_mark: str
    cells: list[str]
    columns: dict[str, int]

    def get(self, column: str) -> str:
        return self.cells[self.columns[column]].strip() if column in self.columns else ""

    def set(self, column: str, value: str) -> None:
        if column in self.columns:
            self.cells[self.columns[column]] = value

    def set_grade(self, share: float) -> None:
        """Moodle skips a grade above the maximum without a word, so extra credit is capped."""
        grade = self.maximum * min(max(share, 0.0), 1.0)
        self.set("grade", f"{grade:.2f}".replace(".", self.decimal_mark))

    def could_be(self, name: str) -> bool:
        """A group's zip carries the group's id, which may equal a stranger's participant id."""
        return not self.get("name") or bool(_words(self.get("name")) & _words(name))


@dataclass
class Worksheet:
    header: list[str]
    rows: list[Row]

    def to_bytes(self) -> bytes:
        """In UTF-8 with commas, as Moodle writes it and expects it by default."""
        stream = io.StringIO(newline="")
        writer = csv.writer(stream)
        writer.writerow(self.header)
        writer.writerows([as_text(cell) for cell in row.cells] for row in self.rows)
        return codecs.BOM_UTF8 + stream.getvalue().encode()


def read_worksheet(content: bytes, name: str) -> Worksheet:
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
                rows = [_row(*line, len(header), columns, name) for line in lines[position + 1 :]]
                if not rows:
                    raise InputError(f"{name} lists no participants. {_HINT}")
                if delimiter != "," and "grade" in map(str.casefold, header):
                    # The comma is the spreadsheet's; an English Moodle would not read it.
                    rows = [replace(row, decimal_mark=".") for row in rows]
                return Worksheet([title.strip() for title in header], rows)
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


def _row(line: int, cells: list[str], width: int, columns: dict[str, int], name: str) -> Row:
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
    return Row(participant[0], float(maximum.replace(",", ".")), mark, cells, columns)


def _words(name: str) -> set[str]:
    plain = unicodedata.normalize("NFKD", name.casefold())
    return set(re.findall(r"[^\W\d_]+", "".join(c for c in plain if not unicodedata.combining(c))))
