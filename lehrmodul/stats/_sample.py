"""Responses and labels, paired row by row, with the incomplete rows dropped."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._errors import InputError
from lehrmodul.stats import _columns
from lehrmodul.stats._options import Floats, Integers, check_choice
from lehrmodul.stats._output import listed, warn


@dataclass(frozen=True)
class Factor:
    name: str
    labels: tuple[Hashable, ...]
    codes: Integers  # each row's position in `labels`
    sizes: Integers

    @property
    def index(self) -> pd.Index:
        return pd.Index(self.labels, name=self.name, tupleize_cols=False)


@dataclass(frozen=True)
class Sample:
    y: Floats  # n × m
    responses: tuple[str, ...]
    factors: tuple[Factor, ...]
    dropped: int
    precision: float

    @property
    def groups(self) -> Factor:
        return self.factors[0]

    @property
    def dimensions(self) -> tuple[int, int, int]:
        """m, k and n."""
        return self.y.shape[1], len(self.groups.labels), len(self.y)


def read_sample(
    y: Any, factors: Mapping[str, Any], data: Any, nan_policy: str, *, square: bool = False
) -> Sample:
    """Check the arguments of an analysis. ``square`` is for a matrix of distances."""
    check_choice("nan_policy", nan_policy, ("omit", "raise"))
    if data is not None:
        table = _columns.as_table(data)
        y = _columns.select(table, y, "y")
        factors = {key: _columns.select(table, name, key) for key, name in factors.items()}
    frame = _columns.as_frame(y, "y")
    columns = {key: _columns.as_labels(labels, key) for key, labels in factors.items()}
    for key, column in columns.items():
        _check_length(frame, column, key)
    _align(y, factors, columns)

    values = _columns.as_numbers(frame)
    responses = tuple(map(str, frame.columns))
    found = [_as_factor(column, key) for key, column in columns.items()]
    complete = _complete_rows(values, responses, found, nan_policy)
    if not complete.all():
        values = values[np.ix_(complete, complete)] if square else values[complete]
    return Sample(
        y=values,
        responses=responses,
        factors=tuple(_restricted(factor, complete) for factor in found),
        dropped=len(complete) - len(values),
        precision=_columns.storage_precision(frame),
    )


def require_two_levels(sample: Sample) -> None:
    for factor in sample.factors:
        if len(factor.labels) < 2:
            raise InputError(
                f"{factor.name!r} has only one group, {factor.labels[0]!r}. "
                "A comparison needs at least two groups.",
                "one-group",
                factor=factor.name,
                label=factor.labels[0],
            )


def require_replicates(sample: Sample) -> None:
    _, k, n = sample.dimensions
    if n == k:
        raise InputError(
            f"Each of the {k} groups of {sample.groups.name!r} has only one observation, so "
            "nothing shows the variation within groups. Is this the right column of labels?",
            "no-replicates",
            factor=sample.groups.name,
            n=n,
        )


def require_variation(sample: Sample) -> None:
    if (sample.y == sample.y[0]).all():
        raise InputError(
            f"All values are equal in {listed(sample.responses)}, so there is no variation to "
            "analyse. Check that these are the right data.",
            "all-equal",
            columns=sample.responses,
        )


def _check_length(frame: pd.DataFrame, labels: pd.Series, argument: str) -> None:
    rows, columns = frame.shape
    if rows == len(labels):
        return
    if columns == 1 and rows and all(isinstance(value, str) for value in frame.iloc[:, 0]):
        raise InputError(
            f"y holds the texts {listed(frame.iloc[:, 0])}, not numbers. If they are column "
            "names, pass the table too, as data=.",
            "names-without-data",
        )
    advice = (
        f"y seems to be m × n ({rows} × {columns}): transpose it, so that each row is one "
        "observation."
        if columns == len(labels)
        else "Give one label per row."
    )
    raise InputError(
        f"y has {rows} rows, but {argument} has {len(labels)} labels. {advice}", "length-mismatch"
    )


def _align(y: Any, factors: Mapping[str, Any], columns: dict[str, pd.Series]) -> None:
    """Pair pandas objects by their index, as pandas does, and never by position in silence."""
    indexed = {
        key: value.index
        for key, value in {"y": y, **factors}.items()
        if isinstance(value, pd.Series | pd.DataFrame)
    }
    if not indexed:
        return
    first, order = next(iter(indexed.items()))
    for key, index in indexed.items():
        if index.equals(order):
            continue
        if first != "y" or not (index.is_unique and order.is_unique and index.isin(order).all()):
            raise InputError(
                f"{first} and {key} have different indexes, so it is unclear which rows belong "
                "together. Take all from one table with data=, or pair them by position "
                "with .to_numpy().",
                "index-mismatch",
            )
        columns[key] = columns[key].reindex(order)


def _as_factor(column: pd.Series, argument: str) -> Factor:
    try:
        codes, labels = pd.factorize(column)
    except TypeError as error:
        raise InputError(
            f"{argument} must hold one label per observation, such as a number or a word.",
            "bad-shape",
        ) from error
    try:
        order = labels.argsort()
    except TypeError:  # labels of mixed types have no order of their own
        order = labels.map(repr).argsort()
    # Missing labels have the code -1, and keep it.
    codes = np.append(np.argsort(order), -1)[codes]
    name = argument if column.name is None else str(column.name)
    sizes = np.bincount(codes[codes >= 0], minlength=len(labels))
    return Factor(name, tuple(labels[order].tolist()), codes, sizes)


def _complete_rows(
    values: Floats, responses: tuple[str, ...], factors: list[Factor], nan_policy: str
) -> np.ndarray:
    gaps = np.column_stack([np.isnan(values), *(factor.codes < 0 for factor in factors)])
    if not gaps.any():
        return np.ones(len(values), dtype=bool)
    complete = np.all(~gaps, axis=1)
    names = [*responses, *(factor.name for factor in factors)]
    counts = {name: int(x) for name, x in zip(names, gaps.sum(axis=0), strict=True) if x}
    dropped = int((~complete).sum())
    finding = f"{dropped} of {len(values)} rows with missing values in {listed(counts)}"
    details: dict[str, Any] = {"dropped": dropped, "rows": len(values), "columns": counts}
    if nan_policy == "raise":
        advice = 'Complete them, or pass nan_policy="omit" to drop them.'
        raise InputError(f"Found {finding}. {advice}", "missing-values", **details)
    if not complete.any():
        advice = "No complete row is left; leave out the columns with the most gaps."
        raise InputError(f"Found {finding}. {advice}", "no-rows", **details)
    lost = [
        factor.labels[code]
        for factor in factors
        for code in np.setdiff1d(np.arange(len(factor.labels)), factor.codes[complete])
    ]
    note = f" No row is left of {listed(lost)}." if lost else ""
    warn(f"Dropped {finding}.{note}", "dropped-rows", lost_groups=lost, **details)
    return complete


def _restricted(factor: Factor, rows: np.ndarray) -> Factor:
    if rows.all():
        return factor
    used, codes, sizes = np.unique(factor.codes[rows], return_inverse=True, return_counts=True)
    return Factor(factor.name, tuple(factor.labels[code] for code in used), codes, sizes)
