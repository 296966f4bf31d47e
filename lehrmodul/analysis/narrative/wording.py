"""Numbers, lists and sentences as a language and APA style want them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from lehrmodul._language import Text, format_number, localise
from lehrmodul.analysis.document import ITALIC_OFF, ITALIC_ON

_AND = Text("und", "and")
_OTHERS = Text("{count} weitere", "{count} others")
_LONGEST_LIST = 12


def italic(symbol: str) -> str:
    return f"{ITALIC_ON}{symbol}{ITALIC_OFF}"


def records(table: pd.DataFrame) -> Iterable[Any]:
    """The rows, with the columns as attributes, whose types pandas cannot know."""
    return table.itertuples()


@dataclass(frozen=True)
class Wording:
    lang: str
    alpha: float

    def __call__(self, text: Text, /, **values: object) -> str:
        """Fill in a text, in which *p* stands for an italic p."""
        template = re.sub(r"\*(\w+)\*", lambda match: italic(match[1]), text(self.lang))
        return template.format(**values)

    def significant(self, pvalue: float | None) -> bool:
        return pvalue is not None and pvalue <= self.alpha

    def number(self, value: float | None, decimals: int = 3) -> str:
        return "" if value is None else format_number(value, self.lang, decimals)

    def short(self, value: float) -> str:
        return localise(f"{value:g}", self.lang)

    def df(self, value: float) -> str:
        return self.number(value, 0 if math.isclose(value, round(value), abs_tol=1e-9) else 2)

    def pvalue(self, value: float | None) -> str:
        """For a table: four decimals, or a power of ten."""
        return self.number(value, 4)

    def listing(self, items: Iterable[object]) -> str:
        names = [str(item) for item in items]
        if len(names) > _LONGEST_LIST:
            kept = _LONGEST_LIST - 2
            names = [*names[:kept], self(_OTHERS, count=len(names) - kept)]
        return f" {self(_AND)} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

    def fixed(self, value: float, decimals: int = 2) -> str:
        if not math.isfinite(value):
            return self.number(value) or "–"
        return localise(f"{value:z.{decimals}f}", self.lang)

    def bounded(self, value: float, decimals: int = 2) -> str:
        """The relation and value of a quantity that cannot exceed 1: "= .16", "< .001"."""
        if math.isnan(value):
            return "= –"
        step = 10**-decimals
        relation, shown = ("<", step) if value < step else ("=", value)
        text = self.fixed(shown, decimals)
        # A German number cannot begin with its comma.
        return f"{relation} {text.removeprefix('0') if self.lang == 'en' else text}"

    def p(self, value: float) -> str:
        return f"{italic('p')} " + (
            self.bounded(0.999, 3).replace("=", ">") if value > 0.999 else self.bounded(value, 3)
        )

    def test(self, symbol: str, df: Iterable[float], value: float, pvalue: float) -> str:
        """A test as APA style reports it: "F(2, 42) = 3.51, p = .039"."""
        degrees = [self.df(each) for each in df]
        separator = "; " if any("," in each for each in degrees) else ", "
        head = f"{italic(symbol)}({separator.join(degrees)})"
        return f"{head} = {self.fixed(value)}, {self.p(pvalue)}"
