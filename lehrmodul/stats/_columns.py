"""From what a user passes to a table of numbers, a column of labels or a matrix of distances."""

import difflib
from collections.abc import Collection, Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import squareform

from lehrmodul._errors import InputError
from lehrmodul.stats._options import EPSILON, Floats
from lehrmodul.stats._output import listed

Observations: TypeAlias = (
    NDArray[Any]
    | Sequence[float]
    | Sequence[Sequence[float]]
    | Sequence[NDArray[Any]]
    | pd.Series
    | pd.DataFrame
)
Table: TypeAlias = pd.DataFrame | Mapping[Any, Any]
# With ``data=`` these are names of columns, and otherwise the values.
Responses: TypeAlias = Observations | Table | str | int | Sequence[str] | pd.Index
Labels: TypeAlias = str | int | Collection[Hashable]


def as_table(data: Table) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    advice = "data must be a DataFrame, or a dict of equally long columns"
    if not isinstance(data, Mapping):
        raise InputError(f"{advice}, not {type(data).__name__}.", "bad-shape")
    try:
        return pd.DataFrame(data)
    except ValueError as error:
        raise InputError(f"{advice}: {error}", "bad-shape") from error


def select(data: pd.DataFrame, names: Any, argument: str) -> pd.DataFrame:
    """The columns of ``data`` with one name, or with each of several names."""
    several = pd.api.types.is_list_like(names) and not (
        isinstance(names, tuple) and names in data.columns
    )
    wanted = list(names) if several else [names]
    if isinstance(names, pd.Series | pd.DataFrame) or not all(
        isinstance(name, Hashable) for name in wanted
    ):
        raise InputError(
            f"With data=, {argument} must be column names, not the values. "
            "Pass the names, or leave data= out.",
            "values-with-data",
        )
    for name in wanted:
        _check_one_column(data, name)
    return data[wanted]


def _check_one_column(data: pd.DataFrame, name: Hashable) -> None:
    count = list[Hashable](data.columns).count(name)
    if count > 1:
        raise InputError(
            f"data has {count} columns named {name!r}. Rename them.",
            "duplicate-column",
            column=name,
        )
    if count == 0:
        spellings = {str(column).casefold(): column for column in data.columns}
        near = difflib.get_close_matches(str(name).casefold(), spellings, n=1)
        guess = f" Did you mean {spellings[near[0]]!r}?" if near else ""
        raise InputError(
            f"data has no column {name!r}.{guess} Its columns are {listed(data.columns)}.",
            "unknown-column",
            column=name,
        )


def refuse_column_name(value: Any, argument: str) -> None:
    if isinstance(value, str):
        raise InputError(
            f"{argument} is the text {value!r}, not values. If it names a column, "
            "pass the table too, as data=.",
            "names-without-data",
        )


def as_frame(y: Any, argument: str) -> pd.DataFrame:
    """Observations as rows. Columns without names are called y, or y1, y2, …"""
    refuse_column_name(y, argument)
    if isinstance(y, pd.DataFrame):
        return y
    if isinstance(y, pd.Series):
        return y.to_frame("y" if y.name is None else y.name)
    if isinstance(y, Mapping):
        return as_table(y)
    try:
        array = np.asarray(y)
    except ValueError as error:
        raise InputError(
            f"The rows of {argument} differ in length. Give every observation a value for every "
            "response, and NaN where one is missing.",
            "bad-shape",
        ) from error
    if array.ndim not in (1, 2):
        raise InputError(
            f"{argument} must have one row per observation and one column per response, "
            f"but it has {array.ndim} dimensions.",
            "bad-shape",
        )
    if array.dtype.kind in "US":
        array = np.asarray(y, dtype=object)  # or one word would turn every number into text
    if isinstance(y, np.ma.MaskedArray):
        array = np.where(y.mask, np.nan, array)
    if array.ndim == 1:
        return pd.DataFrame({"y": array}, copy=False)
    return pd.DataFrame(array, columns=[f"y{j + 1}" for j in range(array.shape[1])], copy=False)


def as_numbers(frame: pd.DataFrame) -> Floats:
    """The table as floats, with NaN for missing values."""
    if 0 in frame.shape:
        raise InputError(
            f"There are no data: {frame.shape[0]} rows and {frame.shape[1]} responses.", "no-rows"
        )
    if all(dtype.kind in "fiub" for dtype in frame.dtypes):
        values = frame.to_numpy(dtype=float, na_value=np.nan)
    else:
        values = np.column_stack([_column_as_numbers(column) for _, column in frame.items()])
    # Squares of anything larger overflow.
    unusable = np.abs(values) > 1e150
    if unusable.any():
        row, column = np.argwhere(unusable)[0]
        name = frame.columns[column]
        raise InputError(
            f"The response {name!r} is infinite or too large in row {frame.index[row]}: "
            f"{values[row, column]}. Correct the value, or set it to NaN.",
            "infinite-value",
            column=name,
            row=frame.index[row],
        )
    return values


def _column_as_numbers(column: pd.Series) -> Floats:
    if column.dtype.kind not in "fiub":
        column = column.astype(object)
        for row, value in column.dropna().items():
            if not isinstance(value, Real | Decimal | np.bool_):
                raise InputError(
                    f"The response {column.name!r} is not numeric: row {row} holds "
                    f"{'the text ' if isinstance(value, str) else ''}{value!r}. "
                    "Leave the column out, or convert it to numbers.",
                    "text-response",
                    column=column.name,
                    row=row,
                    value=value,
                )
    return column.to_numpy(dtype=float, na_value=np.nan)


def storage_precision(frame: pd.DataFrame) -> float:
    """The relative rounding error that the values came with."""
    single = any(str(dtype).lower() == "float32" for dtype in frame.dtypes)
    return float(np.finfo(np.float32).eps) if single else EPSILON


def as_labels(labels: Any, argument: str) -> pd.Series:
    refuse_column_name(labels, argument)
    if getattr(labels, "ndim", 1) == 2 and labels.shape[1] == 1:
        labels = labels.iloc[:, 0] if isinstance(labels, pd.DataFrame) else np.ravel(labels)
    if isinstance(labels, pd.Series):
        return labels
    if isinstance(labels, pd.MultiIndex):
        labels = labels.to_flat_index()
    if (
        getattr(labels, "ndim", 1) != 1
        or isinstance(labels, Mapping)
        or not pd.api.types.is_list_like(labels, allow_sets=False)
    ):
        raise InputError(
            f"{argument} must be one column of labels, with one label per observation.", "bad-shape"
        )
    return pd.Series(labels)


def as_distances(y: Any, data: Any) -> Any:
    """Check precomputed distances, and unfold them if they come as from ``pdist``."""

    def refuse(fault: str) -> InputError:
        return InputError(f"With precomputed=True, y {fault}.", "bad-distances")

    if data is not None:
        raise refuse("is the matrix of distances itself; leave data= out")
    matrix = as_numbers(as_frame(y, "y"))
    if np.ndim(y) == 1:
        try:
            y = matrix = squareform(matrix.ravel())
        except ValueError as error:
            raise refuse(f"needs one distance per pair, and no n has {len(y)} pairs") from error
    if matrix.shape[0] != matrix.shape[1]:
        raise refuse(f"must be n × n, not {matrix.shape[0]} × {matrix.shape[1]}")
    rounding = 1e-7 * np.nanmax(matrix, initial=0)
    faults = {
        "has a missing distance": np.isnan(matrix),
        "has a negative distance": matrix < 0,
        "must be symmetric, but is not": np.abs(matrix - matrix.T) > rounding,
        "needs zeros on its diagonal, but has none": np.diag(np.diag(matrix) > rounding),
    }
    for fault, places in faults.items():
        if places.any():
            row, column = np.argwhere(places)[0]
            raise refuse(f"{fault} in row {row}, column {column}")
    return y
