"""Turn values into tables and matrices of finished text, ready for any output format."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._errors import InputError
from lehrmodul._language import format_number
from lehrmodul._table import TextTable
from lehrmodul.notebook._labels import label
from lehrmodul.stats._output import Tabular
from lehrmodul.stats.decomposition import Sscp
from lehrmodul.stats.estimators import Estimate

_MOST_ROWS = 40
_ROWS_AT_EACH_END = 5
_GAP = "⋮"
_P_VALUES = {"p", "pvalue", "conservative_pvalue"}


@dataclass(frozen=True)
class Value:
    """A number or text (one entry, no brackets), a vector (one row) or a matrix."""

    name: str
    rows: list[list[str]]
    brackets: bool


Block = TextTable | Value


def blocks_of(value: object, lang: str, decimals: int, key: object = "") -> list[Block]:
    """What there is to show of a value, with translated labels and formatted numbers."""
    if isinstance(value, Mapping):
        prefix = f"{label(key, lang)}: " if key != "" else ""
        return [
            block
            for name, part in value.items()
            for block in blocks_of(
                part, lang, decimals, prefix + label(name, lang) if prefix else name
            )
        ]
    if isinstance(value, Estimate):
        parts: dict[Any, Any] = {key: value.table, "Σ̂": value.covariance}
        return blocks_of(parts, lang, decimals)
    if isinstance(value, Sscp):
        parts = {"T": value.total, "B": value.between, "W": value.within}
        return blocks_of(parts, lang, decimals, key)
    if isinstance(value, Tabular):
        value = _table_of(value)
    if isinstance(value, pd.Series):
        value = value.to_frame("" if value.name is None else value.name)
    if isinstance(value, pd.DataFrame):
        return [_table(value, lang, decimals, label(key, lang))]

    array = np.asarray(value, dtype=None if isinstance(value, np.ndarray) else object)
    if array.ndim > 2:
        parts = {f"{label(key, lang)}[{i}]": part for i, part in enumerate(array)}
        return blocks_of(parts, lang, decimals)
    if array.size == 0:
        raise InputError("There is nothing to show: the array is empty.")
    matrix = np.atleast_2d(array)
    entries = _entries(list(matrix.flat), key, lang, decimals)
    rows = np.reshape(entries, matrix.shape).tolist()
    return [Value(label(key, lang), _shortened(rows), brackets=array.ndim > 0)]


def _table_of(result: Tabular) -> pd.DataFrame:
    """A result's table, with the factors under their own names and no empty column."""
    factors = getattr(result, "factors", ())
    table = result.table.dropna(axis="columns", how="all")
    return table.rename(index=dict(zip("ab", factors, strict=False)))


def _table(frame: pd.DataFrame, lang: str, decimals: int, name: str) -> TextTable:
    index = frame.index
    counts_rows = index.names == [None] and pd.api.types.is_integer_dtype(index)
    levels = [] if counts_rows else [index.get_level_values(i) for i in range(index.nlevels)]
    columns = [[label(entry, lang) for entry in level] for level in levels]
    header = [label(level.name, lang) for level in levels]
    worded = set()
    for key, column in frame.items():
        header.append(label(key, lang))
        columns.append(_entries(column.tolist(), key, lang, decimals))
        if not any(_is_number(entry) for entry in column):
            worded.add(len(columns) - 1)
    rows = [list(row) for row in zip(*columns, strict=True)]
    return TextTable(header, _shortened(rows), len(levels), name, frozenset(worded))


def _entries(values: list[Any], key: object, lang: str, decimals: int) -> list[str]:
    """Format values that stand together, so that their decimal points line up."""
    numbers = [float(value) for value in values if _is_number(value) and np.isfinite(float(value))]
    is_p = key in _P_VALUES
    # Drop only decimals that are zero throughout: 2.8 stays 2.8, and 2.80004 becomes 2.800.
    exact = (d for d in range(decimals) if all(_has_decimals(x, d) for x in numbers))
    places = decimals if is_p else next(exact, decimals)
    # Beside larger numbers, a tiny one is best read as 0.000.
    has_scale = any(abs(number) >= 10**-places for number in numbers)

    def entry(value: Any) -> str:
        if not _is_number(value):
            return "" if value is None or value is pd.NA else label(value, lang)
        if isinstance(value, Integral):
            return format_number(int(value), lang, 0)
        if has_scale and not is_p:
            value = round(value, places)
        two_digits = is_p and 10**-places <= float(value) < 10 ** (1 - places)
        return format_number(float(value), lang, places + two_digits)

    return [entry(value) for value in values]


def _has_decimals(number: float, decimals: int) -> bool:
    return abs(number - round(number, decimals)) <= 1e-12 * abs(number)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _shortened(rows: list[list[str]]) -> list[list[str]]:
    if len(rows) <= _MOST_ROWS:
        return rows
    return [*rows[:_ROWS_AT_EACH_END], [_GAP] * len(rows[0]), *rows[-_ROWS_AT_EACH_END:]]
