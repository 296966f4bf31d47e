"""Reading the tables that users have: text files, Excel workbooks and SPSS files."""

import os
import warnings
from collections.abc import Iterable
from typing import Any

import pandas as pd

from lehrmodul.data.tables.loading import load_table
from lehrmodul.data.tables.model import ReadOptions

__all__ = ["read_table"]


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    skip_rows: int | Iterable[int] = (),
    missing: str | float | Iterable[str | float] = (),
    value_labels: bool = True,
) -> pd.DataFrame:
    """Read a CSV or text table, an Excel workbook (.xlsx) or an SPSS file (.sav).

    Format, encoding, delimiter, decimal mark and header are detected. The options are for files
    that allow two readings; the error then names the one to give. Rows are counted from 1, as an
    editor or a spreadsheet shows them.

    Parameters
    ----------
    path
        The file: at most 50 MB and 5 million cells.
    sheet
        The name of the worksheet, if several hold a table.
    delimiter
        One character, ``"tab"`` or ``"space"`` (any run of blanks).
    decimal
        ``"."`` or ``","``; the other mark then groups thousands.
    encoding
        The encoding of a text or SPSS file, such as ``"mac_roman"``.
    header
        The row with the column names, or 0 if there is none.
    skip_rows
        Rows to leave out, such as a row of units.
    missing
        Further values that mean "missing", such as ``-99``.
    value_labels
        Whether an SPSS variable whose values all have labels becomes a categorical of these.

    Returns
    -------
    pandas.DataFrame
        Row names, as R writes them, become the index unless they merely count the rows.

    Raises
    ------
    InputError
        If the file cannot be read, is too large or is ambiguous.

    Warns
    -----
    DataWarning
        Of a stray word among numbers (that column stays text), of labels that differ only in
        case or spaces, and of rows left out below the table.
    """
    options = ReadOptions(
        sheet=sheet,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        header=header,
        skip_rows=frozenset(_several(skip_rows)),
        missing=tuple(str(value) for value in _several(missing)),
    )
    table = load_table(path, options)
    for note in table.all_notes():
        warnings.warn(note, stacklevel=2)
    return table.frame(value_labels=value_labels)


def _several(values: Any) -> Iterable[Any]:
    return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
