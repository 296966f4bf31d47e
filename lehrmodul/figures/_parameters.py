"""What a figure lets its user choose, and reading one value, be it typed or a Python object."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lehrmodul._errors import InputError
from lehrmodul._language import Text, printable

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_REFUSED = Text(
    "{name} muss {wanted} sein, nicht {given}.", "{name} must be {wanted}, not {given}."
)
_COMMAS = Text(
    " Kommas trennen hier die Einträge; schreiben Sie Dezimalzahlen mit Punkt.",
    " Commas part the entries here; write decimals with a point.",
)
_PER_CENT = Text(" Für 5 % schreiben Sie 0.05.", " For 5%, write 0.05.")
_ONE = {
    True: Text("eine ganze Zahl von {low} bis {high}", "a whole number from {low} to {high}"),
    False: Text("eine Zahl von {low} bis {high}", "a number from {low} to {high}"),
}
_SEVERAL = {
    True: Text(
        "eine Liste von {count} ganzen Zahlen von {low} bis {high}",
        "a list of {count} whole numbers from {low} to {high}",
    ),
    False: Text(
        "eine Liste von {count} Zahlen von {low} bis {high}",
        "a list of {count} numbers from {low} to {high}",
    ),
}
_TABLE = Text(
    "eine Tabelle wie 1,2/3,4 aus {rows} Zeilen mit je {count} Zahlen von {low} bis {high}",
    "a table like 1,2/3,4 of {rows} rows, each of {count} numbers from {low} to {high}",
)
_BETWEEN = Text("{fewest} bis {most}", "{fewest} to {most}")

Counts = tuple[int, int]


@dataclass(frozen=True)
class Parameter:
    """A number; with ``entries``, a list of so many; with ``rows`` too, a table.

    A figure declares it with its default, and with what else differs there: ``K(3, high=6)``.
    """

    name: str
    meaning: Text
    low: float
    high: float
    whole: bool = False
    entries: Counts | None = None
    rows: Counts | None = None
    default: Any = None
    # Continues a default that has one entry per group, for a greater k.
    spare: tuple[Any, ...] = ()
    # Its name in the note under a changed figure; None where the picture itself shows the value.
    symbol: Text | None = None
    # Whether it still means something when the user's data take the place of a simulation.
    with_data: bool = False

    def __call__(self, default: Any, **changes: Any) -> "Parameter":
        declared = replace(self, **changes)
        return replace(declared, default=None if default is None else declared.read(default, "en"))

    def listed(self, *default: float, most: int, fewest: int = 1, **changes: Any) -> "Parameter":
        """Several values, which the figure shows as panels or curves or along an axis."""
        return self(default, entries=(fewest, most), symbol=None, **changes)

    def wanted(self, lang: str) -> str:
        """The values that are allowed, in words."""
        if self.low == self.high:
            return typed(self.low)
        limits = {"low": typed(self.low), "high": typed(self.high)}
        if self.entries is None:
            return _ONE[self.whole](lang, **limits)
        limits["count"] = _counted(self.entries, lang)
        if self.rows is None:
            return _SEVERAL[self.whole](lang, **limits)
        return _TABLE(lang, rows=_counted(self.rows, lang), **limits)

    def read(self, given: object, lang: str) -> Any:
        """The value as a number, a tuple or a tuple of tuples."""
        table = self._parsed(given) if isinstance(given, str) else _as_table(given)
        if not self._fits(table):
            raise InputError(self._refusal(given, table, lang))
        rows = tuple(tuple(map(int if self.whole else float, row)) for row in table)
        if self.rows:
            return rows
        return rows[0] if self.entries else rows[0][0]

    def _parsed(self, text: str) -> list[list[float]]:
        text = text.replace("−", "-").strip(" '\"")
        if self.entries is None:
            # In a single number, a comma can only be a decimal comma.
            text = text if self.whole else text.replace(",", ".")
            if self.high <= 1 and text.endswith("%"):
                return [[round(_number(text[:-1].strip()) / 100, 12)]]
            return [[_number(text)]]
        rows = re.split(r"[/;]|[\])][\s,]*[\[(]", text) if self.rows else [text]
        return [[_number(word) for word in re.findall(r"[^\s,;\[\]()]+", row)] for row in rows]

    def _fits(self, table: list[list[float]]) -> bool:
        (fewest, most), (fewest_rows, most_rows) = self.entries or (1, 1), self.rows or (1, 1)
        return (
            fewest_rows <= len(table) <= most_rows
            and all(fewest <= len(row) == len(table[0]) <= most for row in table)
            and all(self._allows(number) for row in table for number in row)
        )

    def _allows(self, number: float) -> bool:
        return self.low <= number <= self.high and not (self.whole and number % 1)

    def _refusal(self, given: object, table: list[list[float]], lang: str) -> str:
        shown = printable(" ".join(repr(given).split()), 40)
        message = _REFUSED(lang, name=self.name, wanted=self.wanted(lang), given=shown)
        if self.entries and not self.whole and isinstance(given, str) and "." not in given:
            return message + _COMMAS(lang) * bool(re.search(r"\d,\d", given))
        if self.name == "alpha" and any(number >= 1 for row in table for number in row):
            return message + _PER_CENT(lang)
        return message


def typed(value: Any) -> str:
    """A value as one types it after ``--set``."""
    if not isinstance(value, tuple):
        return f"{value:.10g}"
    return ("/" if isinstance(value[0], tuple) else ",").join(map(typed, value))


def _counted(counts: Counts, lang: str) -> str:
    fewest, most = counts
    return str(most) if fewest == most else _BETWEEN(lang, fewest=fewest, most=most)


def _number(word: str) -> float:
    return float(word) if _NUMBER.fullmatch(word) else math.nan


def _as_table(given: object) -> list[list[float]]:
    """Rows of floats, with NaN for whatever is no plain number, such as True."""

    try:
        table = np.atleast_2d(np.array(given, dtype=object))
    except ValueError:
        return []
    return [[_number(str(entry)) for entry in row] for row in table]
