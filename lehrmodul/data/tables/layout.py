"""Finding the table among titles, empty columns and remarks."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

from lehrmodul._errors import DataWarning
from lehrmodul.data.tables.cells import as_text, folded, is_filled, is_number, is_word
from lehrmodul.data.tables.messages import fault, note
from lehrmodul.data.tables.model import Cell, Grid, Row, check_cell_count

_SAMPLE_ROWS = 200
_SUMMARIES = frozenset(
    {"total", "totals", "grandtotal", "sum", "mean", "means", "average", "median", "sd"}
    | {"gesamt", "insgesamt", "gesamtergebnis", "ergebnis", "summe", "mittel", "mittelwert"}
    | {"mw", "durchschnitt", "standardabweichung"}
)


@dataclass
class Layout:
    # An unnamed column has the name "".
    names: list[str]
    columns: list[list[Cell]]
    rows: list[int]
    notes: list[DataWarning]


def is_summary(label: str) -> bool:
    """Whether a row or column of this name holds totals or means, not observations."""
    return folded(label).rstrip(":") in _SUMMARIES


def find_layout(grid: Grid, header_row: int | None) -> Layout:
    if not grid.rows and not header_row:
        raise fault("no-data")
    if header_row == 0:
        header, body = None, grid.rows
    else:
        position = _given(grid.rows, header_row) if header_row else _find_header(grid.rows)
        header, body = grid.rows[position], grid.rows[position + 1 :]
    body, notes = _without_footer(body)
    if not body:
        raise fault("no-data")
    if grid.delimiter:
        notes += _check_widths(header or body[0], body, grid.delimiter)

    width = max(len(row.cells) for row in [header or body[0], *body])
    check_cell_count(width * len(body))
    layout = Layout([], [], [row.number for row in body], notes)
    for place in range(width):
        name = as_text(_at(header, place)) if header else ""
        cells = [_at(row, place) for row in body]
        if name or any(map(is_filled, cells)):
            layout.names.append(name)
            layout.columns.append(cells)
    return layout


def _at(row: Row, place: int) -> Cell:
    return row.cells[place] if place < len(row.cells) else ""


def _given(rows: list[Row], number: int) -> int:
    for position, row in enumerate(rows):
        if row.number == number:
            return position
    raise fault("header-empty", row=number)


def _find_header(rows: list[Row]) -> int:
    """The position of the last row of names above the first row of data."""
    sample = rows[:_SAMPLE_ROWS]
    # Titles are at the top, so the lower half shows which columns the table has.
    lower = sample[len(sample) // 2 :]
    places = range(max(len(row.cells) for row in lower))
    used = [p for p in places if 2 * sum(is_filled(_at(row, p)) for row in lower) >= len(lower)]
    numeric = [
        p
        for p in places
        if sum(is_number(_at(row, p)) for row in lower) > sum(is_word(_at(row, p)) for row in lower)
    ]

    def spans(row: Row) -> bool:
        # The first column may hold row names and have no name itself.
        return all(is_filled(_at(row, p)) for p in used[1:] or used)

    def is_names(row: Row) -> bool:
        cells = [_at(row, p) for p in numeric]
        return sum(map(is_word, cells)) > sum(map(is_number, cells))

    start = next((i for i, row in enumerate(sample) if spans(row)), 0)
    if not numeric:
        return start
    if is_names(sample[start]):
        candidates = list(takewhile(is_names, sample[start:]))
        # A title that the delimiter cuts into more pieces than any row has is no rival.
        too_long = sum(
            1 for _ in takewhile(lambda row: len(row.cells) > len(places), candidates[:-1])
        )
        return start + too_long + _title_rows(candidates[too_long:])
    if _names_include_numbers(sample[start:], used, numeric):
        return start
    # A header that leaves columns unnamed, or has fewer fields than the rows below it.
    for position in reversed(range(start)):
        if sum(map(is_word, sample[position].cells)) > 1:
            return position
    raise fault("no-header", row=sample[start].number)


def _title_rows(candidates: list[Row]) -> int:
    """How many of these rows of words stand above the header, which must be the last of them."""
    # Only an empty row shows that what is above it is a title and not the names.
    if len(candidates) > 1 and candidates[-1].number == candidates[-2].number + 1:
        raise fault("two-headers", rows=[row.number for row in candidates])
    return len(candidates) - 1


def _names_include_numbers(rows: list[Row], used: list[int], numeric: list[int]) -> bool:
    """Whether the first row is a header although it has numbers, as "Tyre, 1, 2, 3" is."""
    header, *body = rows
    if any(is_word(_at(header, p)) for p in numeric) and not any(
        is_word(_at(header, p)) and _at(header, p) == _at(row, p) for p in used for row in body
    ):
        return True
    if len(used) < 3:
        return False
    corner, *names = (as_text(_at(header, p)) for p in used)
    if not all(name.isdecimal() for name in names):
        return False
    counts_up = all(int(b) == int(a) + 1 for a, b in pairwise(names))
    recurs = any(as_text(_at(row, used[0])) == corner for row in body)
    return not recurs and (not corner or (counts_up and is_word(corner)))


def _without_footer(body: list[Row]) -> tuple[list[Row], list[DataWarning]]:
    """Take off the last rows while they are totals, or lone remarks below an empty row."""
    end = len(body)
    for position in reversed(range(1, len(body))):
        filled = [cell for cell in body[position].cells if is_filled(cell)]
        if is_summary(as_text(filled[0])):
            if any(filled[0] in row.cells for row in body[:position]):
                break
            end = position
        elif len(filled) > 1 or not is_word(filled[0]) or sum(map(is_filled, body[0].cells)) < 2:
            break
        elif body[position].number > body[position - 1].number + 1:
            end = position
    notes = [
        note("footer", row=row.number, value=as_text(next(filter(is_filled, row.cells))))
        for row in body[end:]
    ]
    return body[:end], notes


def _check_widths(header: Row, body: list[Row], delimiter: str) -> list[DataWarning]:
    expected = len(header.cells)
    named = max(place for place, cell in enumerate(header.cells) if is_filled(cell)) + 1
    short = []
    for row in body:
        found = len(row.cells)
        # Between spaces, nothing shows which value of a short row is missing.
        if any(map(is_filled, row.cells[expected:])) or (found < named and delimiter == " "):
            code = "comma-twice" if delimiter == "," else "ragged-row"
            raise fault(code, row=row.number, found=found, expected=expected, delimiter=delimiter)
        if found < named:
            short.append(row.number)
    return [note("short-rows", rows=short)] if short else []
