"""The data behind a figure: a shipped data set, or the user's own table."""

import math
import re
import textwrap
import warnings
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lehrmodul._errors import DataWarning, InputError
from lehrmodul.data.names import display_name

# In letters: for legends and titles, and along an axis, which can make room for several lines.
_LONGEST_LABEL, _LONGEST_LEVEL = 40, 120
# More groups than this cannot be told apart in a picture, and are usually a column of ids.
_MOST_LEVELS = 60


@dataclass(frozen=True)
class Dataset:
    """The shipped data that a figure shows by default, and what it needs of other data.

    Other data must have as many responses as ``response`` names, or at least ``fewest`` and at
    most ``most`` where these are given. They need a block column if ``block`` names one, unless
    ``block_optional``. Without a ``name``, the figure shows no data by default.
    """

    name: str = ""
    response: tuple[str, ...] = ()
    group: str = ""
    block: str | None = None
    fewest: int | None = None
    most: int | None = None
    block_optional: bool = False

    def load(self, lang: str) -> "FigureData":
        from lehrmodul.data.datasets import load_dataset

        columns = [*self.response, self.group, *filter(None, [self.block])]
        frame = load_dataset(self.name).dropna(subset=columns)
        return select(
            frame, self.response, self.group, self.block, lambda name, _: display_name(name, lang)
        )


@dataclass(frozen=True)
class Factor:
    """A grouping column. Its texts are ready to be drawn; ``labels`` may be shortened."""

    name: str
    labels: tuple[str, ...]
    full_labels: tuple[str, ...]
    codes: NDArray[np.intp]

    def means(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """The mean of one response at each level."""
        return np.bincount(self.codes, values) / np.bincount(self.codes)


@dataclass(frozen=True)
class FigureData:
    """The complete rows. ``y`` is n × m, and ``responses`` names its columns, ready to be drawn."""

    y: NDArray[np.float64]
    responses: tuple[str, ...]
    group: Factor
    block: Factor | None

    @property
    def named(self) -> pd.DataFrame:
        """``y`` for a call of the reference, whose errors then name the user's columns."""
        return pd.DataFrame(self.y, columns=list(self.responses))


def as_text(label: object, longest: int) -> str:
    """Make a user's label one line that Matplotlib shows as it is."""
    if isinstance(label, float) and label.is_integer():
        label = int(label)
    text = "".join(letter if letter.isprintable() else " " for letter in str(label))
    if len(text) > longest:
        # Long labels of one column often differ only at the end.
        half = longest // 2
        text = f"{text[:half]}…{text[1 - half :]}"
    # A pair of $ would start a formula, and a legend skips what begins with an underscore.
    text = text.replace("$", r"\$")
    return f"\N{ZERO WIDTH SPACE}{text}" if text.startswith("_") else text


def wrapped(label: str, width: int) -> str:
    """Break a label that is ready to be drawn into lines, without parting ``\\$``."""

    def hyphenated(long_word: re.Match[str]) -> str:
        word = long_word[0]
        step = math.ceil(len(word) / math.ceil(len(word) / max(1, width - 1)))
        return "-\n".join(word[start : start + step] for start in range(0, len(word), step))

    text = re.sub(rf"[^\s-]{{{width + 1},}}", hyphenated, label.replace(r"\$", "$"))
    return "\n".join(textwrap.fill(part, width) for part in text.split("\n")).replace("$", r"\$")


def select(
    frame: pd.DataFrame,
    response: Sequence[Hashable],
    group: Hashable,
    block: Hashable | None,
    describe: Callable[[object, int], str] = as_text,
) -> FigureData:
    """Take the complete rows of these columns; ``describe`` turns names into text to be drawn."""
    columns = [*response, group, *([] if block is None else [block])]
    _check_columns(frame, columns)
    for column in response:
        _check_numbers(frame[column])
    complete = frame[columns].dropna()
    if len(complete) < len(frame):
        dropped = len(frame) - len(complete)
        message = f"Dropped {dropped} of {len(frame)} rows because they have missing values."
        warnings.warn(DataWarning(message), stacklevel=4)
    return FigureData(
        y=complete[list(response)].to_numpy(dtype=float),
        responses=tuple(describe(column, _LONGEST_LABEL) for column in response),
        group=_factor(complete[group], describe),
        block=None if block is None else _factor(complete[block], describe),
    )


def _check_columns(frame: pd.DataFrame, columns: list[Hashable]) -> None:
    if not isinstance(frame, pd.DataFrame):
        raise InputError("data must be a DataFrame; read a file with lehrmodul.read_table.")
    for column in columns:
        if column not in frame.columns:
            known = ", ".join(map(repr, frame.columns))
            raise InputError(f"The data have no column {column!r}. Their columns are {known}.")
        if list[Hashable](frame.columns).count(column) > 1:
            raise InputError(f"The data have several columns named {column!r}. Rename them.")
        if columns.count(column) > 1:
            raise InputError(f"Column {column!r} is named twice. Use each column once.")


def _check_numbers(column: pd.Series) -> None:
    values = column.dropna().astype(object)
    numbers = pd.to_numeric(values, errors="coerce").to_numpy(dtype=float)
    unusable = values[~np.isfinite(numbers)]
    if len(unusable):
        raise InputError(
            f"Response {column.name!r} holds {unusable.iloc[0]!r}, which is not a finite number. "
            "Correct the value or leave its cell empty."
        )


def _factor(column: pd.Series, describe: Callable[[object, int], str]) -> Factor:
    levels = pd.Categorical(column).remove_unused_categories()
    count = len(levels.categories)
    if not 2 <= count <= _MOST_LEVELS:
        raise InputError(
            f"Column {column.name!r} has {count} distinct value(s) in the complete rows, and a "
            f"figure needs from 2 to {_MOST_LEVELS}. Is it the right column?",
            "level-count",
        )
    labels, full = (
        tuple(describe(level, longest) for level in levels.categories)
        for longest in (_LONGEST_LABEL, _LONGEST_LEVEL)
    )
    return Factor(describe(column.name, _LONGEST_LABEL), labels, full, levels.codes.astype(np.intp))
