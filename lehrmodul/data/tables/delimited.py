"""Splitting a text table into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from lehrmodul.data.tables.cells import as_text, is_filled, is_number
from lehrmodul.data.tables.decoding import decode
from lehrmodul.data.tables.messages import fault
from lehrmodul.data.tables.model import Grid, ReadOptions, Row, check_cell_count

# In order of preference: a semicolon file is full of commas, and any file may hold spaces.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_SAMPLE_LINES = 200


def read_delimited(content: bytes, options: ReadOptions) -> Grid:
    text, notes = decode(content, options.encoding)
    check_cell_count(text.count("\n"))
    lines = text.split("\n")
    hint = _EXCEL_HINT.fullmatch(lines[0])
    # Emptied, not removed, so that the other lines keep their numbers.
    for number in {*options.skip_rows, *([1] if hint else [])}:
        if 0 < number <= len(lines):
            lines[number - 1] = ""
    for position in range((options.header or 1) - 1)[: len(lines)]:
        lines[position] = ""

    delimiter = _given(options.delimiter) or (hint[1] if hint else _detect(lines))
    if delimiter != " ":
        check_cell_count(text.count(delimiter))
    rows = []
    cells = 0
    for row in _split(lines, delimiter, strict=True):
        cells += len(row.cells)
        check_cell_count(cells)
        rows.append(row)
    _make_room_for_row_names(rows, lines, delimiter)
    return Grid(rows, delimiter, notes)


def _given(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    character = _DELIMITER_NAMES.get(delimiter, delimiter)
    if len(character) != 1 or character in '"\r\n':
        raise fault("bad-delimiter", value=delimiter)
    return character


def _detect(lines: list[str]) -> str:
    """The delimiter that splits most lines and lays bare the most numbers."""
    sample = [line for line in lines[: 10 * _SAMPLE_LINES] if line.strip()][:_SAMPLE_LINES]
    merits: dict[str, tuple[int, int]] = {}
    for delimiter in _DELIMITERS:
        if delimiter == " " and merits.keys() - {","}:
            break
        rows = [row.cells for row in _split(sample, delimiter, strict=False)]
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        if widths and 2 * widths.total() >= len(rows):
            numbers = sum(is_number(cell) for cells in rows for cell in cells[:_SAMPLE_LINES])
            merits[delimiter] = (numbers, max(widths.values()))
    # A single column: the semicolon leaves its decimal commas whole.
    return max(merits, key=merits.__getitem__, default=";")


def _split(lines: list[str], delimiter: str, *, strict: bool) -> Iterator[Row]:
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    else:
        # Spaces around a quoted field would make its quotation marks part of the text.
        edge = re.escape(delimiter)
        padded = re.compile(rf'(^|{edge}) *("(?:[^"]|"")*") *(?={edge}|$)')
        lines = [
            padded.sub(r"\1\2", line) if ' "' in line or '" ' in line else line for line in lines
        ]
    reader = csv.reader(
        (line + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=delimiter == " ",
        strict=strict,
    )
    number = 1
    try:
        for cells in reader:
            if any(map(is_filled, cells)) and not _is_comment(cells, lines[number - 1], delimiter):
                yield Row(number, list(cells))
            number = reader.line_num + 1
    except csv.Error:
        if strict:
            raise fault("open-quote", row=number) from None


def _is_comment(cells: list[str], line: str, delimiter: str) -> bool:
    # "#1" may be a label and "#" the name of a column.
    alone = not any(map(is_filled, cells[1:]))
    return (
        line.startswith("```")
        or (line.startswith("#") and alone)
        or (line.startswith("# ") and delimiter == " ")
    )


def _make_room_for_row_names(rows: list[Row], lines: list[str], delimiter: str) -> None:
    """R's write.table gives the column of row names no field in the header; add an empty one."""
    if not rows:
        return
    width = len(rows[-1].cells)
    start = len(rows)
    while start and len(rows[start - 1].cells) == width:
        start -= 1
    body = rows[start:]
    if not start or len(rows[start - 1].cells) != width - 1:
        return
    # Below a full row, a short one is a slip and no header.
    if any(len(row.cells) == width for row in rows[:start]):
        return
    names = [as_text(row.cells[0]) for row in body]
    if len(set(names)) < len(names) or not any(map(is_number, body[0].cells)):
        return
    if not any(is_filled(row.cells[-1]) for row in body):
        return
    # Unquoted decimal commas also give each row one field too many.
    first_line = lines[body[0].number - 1]
    if delimiter != "," or first_line.startswith('"') or re.search(r"\d\.\d", first_line):
        rows[start - 1].cells.insert(0, "")
