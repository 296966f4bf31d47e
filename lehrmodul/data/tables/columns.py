"""Giving each column its name and type, and noting what looks like a slip."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from lehrmodul._errors import DataWarning
from lehrmodul.data.tables.cells import (
    MISSING,
    OTHER_MARK,
    as_text,
    folded,
    is_filled,
    is_missing_number,
    parse_number,
    tidy,
)
from lehrmodul.data.tables.layout import find_layout
from lehrmodul.data.tables.messages import fault, note
from lehrmodul.data.tables.model import Cell, Column, Grid, ReadOptions, Table

# With these delimiters, 1.234 or 1,234 has one customary meaning.
_CUSTOMARY_MARK = {",": ".", " ": ".", ";": ","}
_LARGEST_EXACT_INTEGER = 2**53
# A column of free text has look-alikes without end.
_NOTES_PER_COLUMN = 5


class Declared:
    """The values that the user has declared missing: -99 also covers -99.0 and -99,00."""

    def __init__(self, values: Iterable[str]) -> None:
        self.texts = {tidy(value) for value in values}
        numbers = (parse_number(text.replace(",", "."), ".") for text in self.texts)
        self.numbers = [number for number in numbers if number is not None]


class RawColumn:
    """A column's cells, each different one read under both decimal marks."""

    def __init__(
        self, name: str, cells: Sequence[Cell], rows: list[int], declared: Declared
    ) -> None:
        self.name, self.cells, self.rows, self.declared = name, cells, rows, declared
        self.readings: dict[str, dict[Cell, float]] = {".": {}, ",": {}}
        self.words: set[Cell] = set()
        # The cells that read as different numbers under the two marks, such as 1.234.
        self.ambiguous: list[Cell] = []
        # How many cells are numbers under one mark only.
        self.votes: Counter[str] = Counter()
        self.numbers = 0
        self.strays = 0
        for cell, count in Counter(cells).items():
            self._read(cell, count)

    def _read(self, cell: Cell, count: int) -> None:
        point: float | None
        comma: float | None
        if not isinstance(cell, str):
            point = comma = cell
        elif (text := tidy(cell)) in self.declared.texts or is_missing_number(text):
            return
        else:
            point, comma = parse_number(text, "."), parse_number(text, ",")
        if point is None and comma is None:
            self.words.add(cell)
            self.strays += count
            return
        self.numbers += count
        if point is not None:
            self.readings["."][cell] = point
        if comma is not None:
            self.readings[","][cell] = comma
        if point is None or comma is None:
            self.votes["," if point is None else "."] += count
        elif point != comma:
            self.ambiguous.append(cell)

    @property
    def mostly_numbers(self) -> bool:
        return self.numbers >= self.strays

    def row_of(self, cell: Cell) -> int:
        return self.rows[self.cells.index(cell)]


def build_table(grid: Grid, options: ReadOptions) -> Table:
    layout = find_layout(grid, options.header)
    names, name_notes = _distinct_names(layout.names)
    declared = Declared(options.missing)
    raw = [
        RawColumn(name, cells, layout.rows, declared)
        for name, cells in zip(names, layout.columns, strict=True)
    ]
    marks = {mark for column in raw if column.mostly_numbers for mark in column.votes}
    columns = [typed_column(column, options.decimal, marks, grid.delimiter) for column in raw]
    for column in columns:
        column.notes += name_notes.get(column.name, [])
    first = layout.columns[0]
    has_row_names = (
        options.header != 0
        and not layout.names[0]
        and len(columns) > 1
        and len(set(first)) == len(first)
        and all(map(is_filled, first))
    )
    return Table(columns, layout.rows, grid.notes + layout.notes, has_row_names)


def _distinct_names(given: list[str]) -> tuple[list[str], dict[str, list[DataWarning]]]:
    taken = set(given)
    copies: dict[str, list[str]] = defaultdict(list)
    names = []
    for position, original in enumerate(given, start=1):
        name = stem = original or f"V{position}"
        count = len(copies[original]) if original else 1
        while name in taken and count:
            count += 1
            name = f"{stem} ({count})"
        taken.add(name)
        copies[original].append(name)
        names.append(name)
    return names, {
        name: [note("repeated-name", name=name, names=renamed)]
        for name, renamed in copies.items()
        if name and len(renamed) > 1
    }


def typed_column(
    raw: RawColumn, decimal: str | None, file_marks: set[str], delimiter: str | None
) -> Column:
    """Numbers if every cell is one or is missing; otherwise text, and nothing is lost."""
    if raw.words:
        column = _text_column(raw, raw.words)
        if raw.mostly_numbers:
            row, value = column.words[0]
            column.notes.append(
                note("stray-word", column=raw.name, row=row, value=value, count=raw.strays)
            )
        return column

    mark, notes = (decimal, []) if decimal else _decimal_mark(raw, file_marks, delimiter)
    readings = raw.readings[mark]
    misfits = raw.readings[OTHER_MARK[mark]].keys() - readings.keys()
    if not decimal and raw.votes and not _groups_thousands(raw, mark):
        # Among 3,5 and 4,25, a 1.234 is more likely a slip than a thousand.
        misfits |= {cell for cell in raw.ambiguous if mark not in str(cell)}
    if misfits:
        column = _text_column(raw, misfits)
        row, value = column.words[0]
        column.notes.append(
            note("mixed-decimals", column=raw.name, row=row, value=value, mark=mark)
        )
        return column

    values = np.array([readings.get(cell, math.nan) for cell in raw.cells])
    values[np.isin(values, raw.declared.numbers)] = math.nan
    return Column(raw.name, number_series(values), notes)


def number_series(values: np.ndarray) -> pd.Series:
    """Whole numbers become integers, so that every format gives the same type."""
    whole = np.all((values == np.round(values)) & (np.abs(values) <= _LARGEST_EXACT_INTEGER))
    return pd.Series(values.astype(np.int64) if whole else values)


def _groups_thousands(raw: RawColumn, mark: str) -> bool:
    return any("." in str(cell) and "," in str(cell) for cell in raw.readings[mark])


def _decimal_mark(
    raw: RawColumn, file_marks: set[str], delimiter: str | None
) -> tuple[str, list[DataWarning]]:
    """Ask the column, then the rest of the file, then custom; refuse to guess."""
    if raw.votes:
        return raw.votes.most_common(1)[0][0], []
    if not raw.ambiguous:
        return ".", []
    cell = raw.ambiguous[0]
    place = {"column": raw.name, "row": raw.row_of(cell), "value": as_text(cell)}
    written = "." if "." in str(cell) else ","
    if not any(OTHER_MARK[written] in str(other) for other in raw.ambiguous):
        if file_marks == {OTHER_MARK[written]}:
            mark = OTHER_MARK[written]
            return mark, [
                note("thousands", **place, number=int(raw.readings[mark][cell]), mark=mark)
            ]
        if file_marks == {written} or _CUSTOMARY_MARK.get(delimiter or "") == written:
            return written, []
    raise fault("ambiguous-number", **place, mark=written)


def _text_column(raw: RawColumn, words: set[Cell]) -> Column:
    column = label_column(raw.name, raw.cells, raw.rows, raw.declared)
    column.words = [
        (row, as_text(cell)) for row, cell in zip(raw.rows, raw.cells, strict=True) if cell in words
    ]
    return column


def label_column(name: str, cells: Sequence[Cell], rows: list[int], declared: Declared) -> Column:
    """A column of text, with a note on labels that differ only in case or spaces."""
    first_rows = dict(zip(reversed(cells), reversed(rows), strict=True))
    labels: dict[Cell, str] = {}
    spellings: dict[str, list[Cell]] = defaultdict(list)
    for cell in sorted(first_rows, key=first_rows.__getitem__):
        label = as_text(cell)
        if label not in MISSING and label not in declared.texts:
            labels[cell] = label
            spellings[label].append(cell)
    alike: dict[str, list[str]] = defaultdict(list)
    for label in spellings:
        alike[folded(label)].append(label)

    notes = [
        note(
            "similar-labels",
            column=name,
            labels=group,
            rows=[first_rows[spellings[label][0]] for label in group],
        )
        for group in alike.values()
        if len(group) > 1
    ]
    notes += [
        note("trimmed-labels", column=name, labels=group)
        for group in spellings.values()
        if len({str(cell).count(" ") for cell in group}) > 1
    ]
    return Column(
        name, pd.Series([labels.get(cell, math.nan) for cell in cells]), notes[:_NOTES_PER_COLUMN]
    )
