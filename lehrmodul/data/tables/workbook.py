"""The cells of an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from itertools import islice
from typing import Any

import openpyxl

from lehrmodul._errors import InputError
from lehrmodul.data.tables.cells import folded, is_filled, is_number
from lehrmodul.data.tables.messages import fault, note
from lehrmodul.data.tables.model import Cell, Grid, ReadOptions, Row, check_cell_count

MAX_UNPACKED_BYTES = 100_000_000
_SAMPLE_ROWS = 100
# A formula whose result is the empty text has t="str" and is not meant here.
_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(content: bytes, options: ReadOptions) -> Grid:
    try:
        uncalculated = _inspect_archive(content)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which do not touch the values.
            warnings.simplefilter("ignore", UserWarning)
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheet = _choose(workbook.worksheets, options.sheet)
            rows = [row for row in _rows(sheet) if row.number not in options.skip_rows]
    except InputError:
        raise
    except Exception as error:
        # A broken archive fails in zipfile, zlib, the XML parser or openpyxl, each in its own way.
        raise fault("damaged", format="Excel", reason=type(error).__name__) from error
    return Grid(rows, notes=[note("uncalculated")] if uncalculated else [])


def _inspect_archive(content: bytes) -> bool:
    """Refuse what is no workbook or too large; tell whether formulas lack their results."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in names):
            raise fault("unknown-format")
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise fault("workbook-too-large", limit=MAX_UNPACKED_BYTES // 10**6)
        sheets = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        return any(b"</f>" in xml and _UNCALCULATED.search(xml) for xml in sheets)


def _choose(sheets: list[Any], name: str | None) -> Any:
    if name is not None:
        exact = [sheet for sheet in sheets if sheet.title == name]
        similar = [sheet for sheet in sheets if folded(sheet.title) == folded(str(name))]
        if not similar:
            raise fault("no-sheet", sheet=name, sheets=[sheet.title for sheet in sheets])
        return (exact or similar)[0]
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    tables = [sheet for sheet in visible if _holds_table(sheet)]
    if len(tables) > 1:
        raise fault("several-sheets", sheets=[sheet.title for sheet in tables])
    return (tables or [sheet for sheet in visible if any(_rows(sheet))] or sheets)[0]


def _holds_table(sheet: Any) -> bool:
    records = [
        row
        for row in islice(_rows(sheet), _SAMPLE_ROWS)
        if sum(map(is_filled, row.cells)) > 1 and any(map(is_number, row.cells))
    ]
    return len(records) > 1


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs store a wrong extent, and openpyxl would stop reading there.
    sheet.reset_dimensions()
    count = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        count += max(len(values), 1)
        check_cell_count(count)
        cells = [_cell(value) for value in values]
        while cells and not is_filled(cells[-1]):
            cells.pop()
        if cells:
            yield Row(number, cells)


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    # Dates stay text, so that a 1.5 which Excel took for 1 May is reported as a stray word.
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
