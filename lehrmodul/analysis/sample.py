"""From a table to the complete rows of the columns that the user named."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from lehrmodul._errors import DataWarning
from lehrmodul._language import Text
from lehrmodul.analysis.columns import as_factor, as_response, find_column
from lehrmodul.analysis.messages import fault, note
from lehrmodul.data.tables.cells import tidy
from lehrmodul.data.tables.layout import is_summary
from lehrmodul.data.tables.model import Column, Table

_TREATMENT = Text("Behandlung", "treatment")
_BLOCK = Text("Block", "block")
_RESPONSE = Text("Zielvariable", "response")


@dataclass(frozen=True)
class Gap:
    """A dropped row: its number in the file, and the columns in which a value is missing."""

    row: int
    columns: tuple[str, ...]


@dataclass(frozen=True)
class Sample:
    # The complete rows, indexed by their numbers in the file. Factors are categoricals of texts.
    data: pd.DataFrame
    responses: list[str]
    group: str
    block: str | None
    gaps: list[Gap]
    notes: list[DataWarning]
    wide: bool = False

    @property
    def factors(self) -> list[str]:
        return [self.group] if self.block is None else [self.group, self.block]

    def levels(self, factor: str) -> list[str]:
        return self.data[factor].cat.categories.tolist()

    def describe(self, factor: str) -> pd.DataFrame:
        """Size, mean and standard deviation for each response and level."""
        by_level = self.data.groupby(factor, observed=True)
        parts = [by_level[name].agg(n="size", mean="mean", sd="std") for name in self.responses]
        table = pd.concat(parts, keys=self.responses)
        return table.rename_axis(["response", "level"]).reset_index()


def long_sample(
    table: Table, responses: Sequence[str], group: str | None, block: str | None, *, merge: bool
) -> Sample:
    """For a table with one row per observation."""
    if not responses or group is None:
        raise fault("columns-needed", columns=[column.name for column in table.columns])
    if block is not None and len(responses) > 1:
        raise fault("block-with-several", columns=responses)
    notes = list(table.notes)
    measured = [find_column(table, name, notes) for name in responses]
    factors = [find_column(table, name, notes) for name in (group, block) if name is not None]
    _require_distinct([*measured, *factors])
    data = pd.DataFrame(
        {column.name: as_response(column, table.rows, notes) for column in measured}
        | {column.name: as_factor(column, table.rows, notes, merge=merge) for column in factors}
    )
    missing = data.isna()
    missing = missing[missing.any(axis="columns")]
    gaps = [
        Gap(row, tuple(data.columns[absent]))
        for row, absent in zip(missing.index, missing.to_numpy(), strict=True)
    ]
    return _complete(data, [column.name for column in factors], gaps, notes)


def wide_sample(
    table: Table, blocks: Sequence[str], group: str | None, block: str | None, lang: str
) -> Sample:
    """For a table with a row per treatment and a column per block; ``block`` names the factor."""
    notes = list(table.notes)
    first = table.columns[0] if group is None else find_column(table, group, notes)
    if blocks:
        columns = [find_column(table, name, notes) for name in blocks]
    else:
        columns = [column for column in table.columns if column is not first]
        notes += [note("margin", column=c.name) for c in columns if is_summary(c.name)]
        columns = [column for column in columns if not is_summary(column.name)]
    _require_distinct([first, *columns])
    if len(columns) < 2:
        raise fault("narrow-table", columns=[column.name for column in table.columns])
    treatments = as_factor(first, table.rows, notes, merge=False)
    if len(repeated := treatments[treatments.duplicated()].dropna()):
        raise fault("not-wide", column=first.name, label=repeated.iloc[0])

    unnamed = table.has_row_names and first is table.columns[0]
    names = [_TREATMENT(lang) if unnamed else first.name]
    for name in (tidy(block or _BLOCK(lang)), _RESPONSE(lang)):
        names.append(f"{name} (2)" if name in names else name)
    group, block, response = names
    data = pd.concat(
        pd.DataFrame(
            {
                response: as_response(column, table.rows, notes),
                group: treatments,
                block: column.name,
            }
        )
        for column in columns
    )
    data[block] = pd.Categorical(data[block], [column.name for column in columns])
    gaps = [
        Gap(row, (first.name if pd.isna(treatment) else column,))
        for row, _, treatment, column in data[data.isna().any(axis="columns")].itertuples()
    ]
    return _complete(data, [group, block], gaps, notes, wide=True)


def _require_distinct(columns: list[Column]) -> None:
    names = [column.name for column in columns]
    for name in names:
        if names.count(name) > 1:
            raise fault("column-twice", column=name)


def _complete(
    data: pd.DataFrame,
    factors: list[str],
    gaps: list[Gap],
    notes: list[DataWarning],
    wide: bool = False,
) -> Sample:
    complete = data.dropna().copy()
    if complete.empty:
        raise fault("nothing-complete", columns=data.columns[data.isna().any()].tolist())
    for factor in factors:
        sizes = complete[factor].value_counts(sort=False)
        if lost := sizes.index[sizes == 0].tolist():
            notes.append(note("lost-groups", column=factor, labels=lost))
        lone = complete[factor][complete[factor].isin(sizes.index[sizes == 1])]
        if len(lone):
            notes.append(
                note("lone-groups", column=factor, labels=list(lone), rows=list(lone.index))
            )
        complete[factor] = complete[factor].cat.remove_unused_categories()
    responses = [name for name in data.columns if name not in factors]
    block = factors[1] if len(factors) > 1 else None
    return Sample(complete, responses, factors[0], block, gaps, notes, wide)
