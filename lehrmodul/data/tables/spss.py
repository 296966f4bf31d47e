"""The variables of an SPSS file."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyreadstat

from lehrmodul.data.tables.cells import as_text, tidy
from lehrmodul.data.tables.columns import (
    Declared,
    RawColumn,
    label_column,
    number_series,
    typed_column,
)
from lehrmodul.data.tables.messages import fault
from lehrmodul.data.tables.model import MAX_CELLS, Column, ReadOptions, Table, check_cell_count


def read_spss(file: Path, options: ReadOptions) -> Table:
    _, meta = _read(file, options, metadataonly=True)
    width = max(meta.number_columns, 1)
    check_cell_count((meta.number_rows or 0) * width)
    # The header need not state the number of cases.
    frame, meta = _read(file, options, row_limit=MAX_CELLS // width + 1)
    check_cell_count(frame.size)

    # A row's number is the case's, as the data view of SPSS shows it.
    frame.index = pd.RangeIndex(1, len(frame) + 1)
    empty = (frame.isna() | frame.eq("")).all(axis="columns")
    frame = frame[~empty & ~frame.index.isin(options.skip_rows)]
    if frame.empty:
        raise fault("no-data")
    rows = frame.index.tolist()
    declared = Declared(options.missing)
    columns = [_column(name, frame[name], rows, declared, options.decimal) for name in frame]
    for column in columns:
        _attach_labels(column, meta.variable_value_labels.get(column.name, {}), rows)
    return Table(columns, rows)


def _read(file: Path, options: ReadOptions, **settings: Any) -> tuple[Any, Any]:
    try:
        # By default, user-defined missing values arrive as NaN.
        return pyreadstat.read_sav(str(file), encoding=options.encoding, **settings)
    except (
        pyreadstat.ReadstatError,
        pyreadstat.PyreadstatError,
        ValueError,
        OverflowError,
    ) as error:
        if "character set" in str(error) or "encoding" in str(error):
            raise fault("spss-encoding") from error
        raise fault("damaged", format="SPSS", reason=tidy(str(error))) from error


def _column(
    name: str, values: pd.Series, rows: list[int], declared: Declared, decimal: str | None
) -> Column:
    if pd.api.types.is_numeric_dtype(values):
        numbers = values.to_numpy(dtype=float, copy=True)
        numbers[np.isin(numbers, declared.numbers)] = np.nan
        return Column(name, number_series(numbers))
    cells = ["" if pd.isna(value) else str(value) for value in values]
    return typed_column(RawColumn(name, cells, rows, declared), decimal, set(), None)


def _attach_labels(column: Column, labels: dict[Any, str], rows: list[int]) -> None:
    by_code = {as_text(code): tidy(label) for code, label in labels.items() if tidy(label)}
    codes = sorted(column.values.dropna().unique())
    if not any(as_text(code) in by_code for code in codes):
        return
    names = {code: by_code.get(as_text(code), as_text(code)) for code in codes}
    uses = Counter(names.values())
    # Two codes with one label stay two groups.
    names = {
        code: name if uses[name] == 1 else f"{name} ({as_text(code)})"
        for code, name in names.items()
    }
    texts = column.values.map(names)
    column.labelled = texts.astype(pd.CategoricalDtype(list(names.values())))
    column.fully_labelled = all(as_text(code) in by_code for code in codes)
    column.notes += label_column(column.name, texts.fillna("").tolist(), rows, Declared(())).notes
