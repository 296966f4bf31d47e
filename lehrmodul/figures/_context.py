"""What a figure's function is given."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from lehrmodul._language import Language, Text, format_number
from lehrmodul.figures._data import FigureData


@dataclass(frozen=True)
class Context:
    """An empty figure in the course's style, and all that its content may depend on."""

    figure: Figure
    lang: Language
    rng: np.random.Generator
    replications: int
    _data: FigureData | None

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
