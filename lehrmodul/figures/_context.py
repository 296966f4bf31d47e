"""What a figure's function is given."""

import re
from dataclasses import dataclass

import numpy as np

from lehrmodul._errors import InputError
from lehrmodul._language import Language, Text, format_number, localise
from lehrmodul.figures._canvas import CourseFigure
from lehrmodul.figures._data import FigureData


@dataclass(frozen=True)
class Context:
    """An empty figure in the course's style, and all but the parameters that it may depend on."""

    figure: CourseFigure
    lang: Language
    rng: np.random.Generator
    replications: int
    _data: FigureData | None
    own_data: bool
    # No parameter is changed, and the data are not the user's.
    as_in_book: bool

    @property
    def data(self) -> FigureData:
        """The user's data, or else those that the figure declared."""
        if self._data is None:
            raise LookupError("The figure declares no data: pass data=Dataset(…) to @figure.")
        return self._data

    def text(self, de: str, en: str, /, **values: object) -> str:
        """The text in the figure's language; with ``values``, its placeholders are filled."""
        return Text(de, en)(self.lang, **values)

    def number(self, value: float, decimals: int = 2) -> str:
        """A number for a label. Keep it outside ``$…$``, where a comma is followed by a gap."""
        return format_number(float(value), self.lang, decimals)

    def short(self, value: float, digits: int = 6) -> str:
        """A number without trailing zeros, such as a parameter's value."""
        return localise(f"{value:z.{digits}g}", self.lang)

    def formula(self, tex: str) -> str:
        """``$tex$``, without the gap that would follow a decimal comma."""
        return "$" + re.sub(r"(?<=\d),(?=\d)", "{,}", tex) + "$"

    def pvalue(self, p: float, decimals: int) -> str:
        """The label of a p-value, which is never 0 where p is only too small for the computer."""
        return f"$p$ = {self.number(p, decimals)}" if p > 1e-300 else "$p < 10^{-300}$"

    def refusal(self, de: str, en: str, /, **values: object) -> InputError:
        """The error to raise for values or data that the figure cannot show."""
        return InputError(self.text(de, en, **values))
