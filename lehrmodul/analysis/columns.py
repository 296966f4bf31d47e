"""A table's columns in the role of a response or a factor."""

import difflib
from collections import defaultdict

import numpy as np
import pandas as pd

from lehrmodul._errors import DataWarning, InputError
from lehrmodul.analysis.messages import fault, note
from lehrmodul.data.tables.cells import as_text, folded, tidy
from lehrmodul.data.tables.model import Column, Table

_NOT_NUMBERS = ("stray-word", "mixed-decimals")
_MISSING_CODES = (-9999, -999, -99, -88, -77, -66, -9, 99, 999, 9999)
# How many standard deviations of the other values make such a code suspect.
_FAR = 4


def find_column(table: Table, name: str, notes: list[DataWarning]) -> Column:
    """The column of this name, or the only one that differs from it in case or spaces."""
    by_name = {column.name: column for column in table.columns}
    if tidy(name) in by_name:
        return by_name[tidy(name)]
    spellings = defaultdict(list)
    for known in by_name:
        spellings[_bare(known)].append(known)
    if len(same := spellings.get(_bare(name), [])) == 1:
        notes.append(note("column-respelt", name=name, column=same[0]))
        return by_name[same[0]]
    if all(_bare(part) in spellings for part in name.split(",") if part) and "," in name:
        raise fault("joined-columns", name=name)
    if near := difflib.get_close_matches(_bare(name), spellings, n=1):
        raise fault("near-column", name=name, nearest=spellings[near[0]][0])
    raise fault("no-column", name=name, columns=list(by_name))


def _bare(name: str) -> str:
    return folded(name).replace("_", "")


def as_response(column: Column, rows: list[int], notes: list[DataWarning]) -> pd.Series:
    for problem in column.notes:
        if problem.code in _NOT_NUMBERS:
            raise InputError(str(problem), problem.code, **problem.details)
    if column.words:
        row, value = column.words[0]
        raise fault("text-column", column=column.name, row=row, value=value)
    values = pd.Series(column.values.to_numpy(dtype=float), index=rows)
    notes += column.notes
    if column.fully_labelled:
        notes.append(note("coded-response", column=column.name))
    notes += _suspected_codes(column.name, values)
    return values


def _suspected_codes(name: str, values: pd.Series) -> list[DataWarning]:
    others = values[~values.isin(_MISSING_CODES)].dropna()
    if len(others) < 3:
        return []
    with np.errstate(over="ignore", invalid="ignore"):
        margin = _FAR * others.std()
    return [
        note("missing-code", column=name, value=code, rows=values.index[values == code].tolist())
        for code in _MISSING_CODES
        if (values == code).any() and not others.min() - margin <= code <= others.max() + margin
    ]


def as_factor(
    column: Column, rows: list[int], notes: list[DataWarning], *, merge: bool
) -> pd.Series:
    """The column as a categorical of texts; numbers and SPSS codes keep their order."""
    levels = pd.Categorical(column.values if column.labelled is None else column.labelled)
    names = [as_text(level) for level in levels.categories]
    labels = pd.Series(levels, index=rows).map(dict(zip(levels.categories, names, strict=True)))
    # Among labels, a word is as good as a number.
    noticed = [problem for problem in column.notes if problem.code != "stray-word"]
    if merge:
        notes += [problem for problem in noticed if problem.code != "similar-labels"]
        labels = _merged(column.name, labels.astype(object), notes)
    else:
        notes += noticed
        if any(problem.code == "similar-labels" for problem in noticed):
            notes.append(note("merge-advice"))
    order = pd.CategoricalDtype(list(dict.fromkeys(names)))
    return labels.astype(object).astype(order).cat.remove_unused_categories()


def _merged(name: str, labels: pd.Series, notes: list[DataWarning]) -> pd.Series:
    """Give labels that differ only in case or spaces their most frequent spelling."""
    alike = defaultdict(list)
    for label in labels.value_counts().index:
        alike[folded(label)].append(label)
    notes += [
        note("merged-labels", column=name, labels=group, label=group[0])
        for group in alike.values()
        if len(group) > 1
    ]
    return labels.map({label: group[0] for group in alike.values() for label in group})
