"""A Matplotlib figure that keeps its look, and grows with its content where it may."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._look import Look
from lehrmodul.figures._style import WIDTH

# Without a date, the same figure is the same file.
_UNDATED: dict[str, dict[str, None]] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
# A fixed height can take content that would like this many times as much, and give this share of
# itself to labels.
_MOST_SQUEEZED, _MOST_FOR_LABELS = 1.7, 0.45
_TOO_FULL = Text(
    "Der Inhalt passt nicht lesbar in diese Höhe. Zeigen Sie weniger Zielvariablen oder Gruppen, "
    "oder wählen Sie eine kleinere Schrift.",
    "The content cannot be read at this height. Show fewer responses or groups, or choose a "
    "smaller font size.",
)


@contextmanager
def styled(look: Look) -> Iterator[None]:
    """Use the course's settings, whatever the user's own are, and restore those afterwards."""
    with matplotlib.style.context(["default", look.rc]):
        yield


class CourseFigure(Figure):
    """Its methods take inches as in the book, and apply the scale of the look themselves."""

    def __init__(self, look: Look, height: float, lang: str) -> None:
        super().__init__(figsize=look.size or (WIDTH, height * look.scale), layout="constrained")
        FigureCanvasAgg(self)
        self._look, self._lang = look, lang
        self._wanted = min(height, self.room[1]) if self.fixed else height

    @property
    def fixed(self) -> bool:
        """Whether the height is given, as on a slide, so that panels should stand side by side."""
        return self._look.size is not None

    @property
    def room(self) -> tuple[float, float]:
        """Width and height."""
        return self.get_figwidth() / self._look.scale, self.get_figheight() / self._look.scale

    def height_of(self, artist: Artist) -> float:
        return artist.get_window_extent().height / self.dpi / self._look.scale

    def need_height(self, inches: float) -> None:
        """Be so high in all, or as high as is given if that will do."""
        self._wanted = inches
        if not self.fixed:
            self.set_figheight(inches * self._look.scale)
        elif inches > _MOST_SQUEEZED * self.room[1]:
            raise InputError(_TOO_FULL(self._lang))

    def add_height(self, inches: float) -> None:
        """Make room for labels, so that the plot keeps its size."""
        if self.fixed and inches > _MOST_FOR_LABELS * self.room[1]:
            raise InputError(_TOO_FULL(self._lang))
        self.need_height(self._wanted + inches)

    def scale_strokes(self) -> None:
        """Let the lines and markers grow with the type, once everything is plotted."""
        scale = self._look.scale
        if scale == 1:
            return
        legends = [*self.legends, *filter(None, (axes.get_legend() for axes in self.axes))]
        parts = [part for legend in legends for part in legend.findobj()]
        for axes in self.axes:
            arrows = (getattr(text, "arrow_patch", None) for text in axes.texts)
            parts += [*axes.lines, *axes.collections, *axes.patches, *filter(None, arrows)]
        for part in parts:
            if isinstance(part, Line2D):
                part.set_markersize(scale * part.get_markersize())
                part.set_markeredgewidth(scale * part.get_markeredgewidth())
            if isinstance(part, Line2D | Patch):
                part.set_linewidth(scale * part.get_linewidth())
            elif isinstance(part, Collection):
                part.set_linewidth(np.multiply(scale, part.get_linewidth()).tolist())

    def draw(self, renderer: RendererBase) -> None:
        # Matplotlib reads many settings only when it renders.
        rc = {key: value for key, value in self._look.rc.items() if key != "figure.dpi"}
        with matplotlib.rc_context(rc):
            super().draw(renderer)

    def savefig(self, fname: Any, **options: Any) -> None:
        suffix = Path(fname).suffix if isinstance(fname, str | Path) else ""
        kind = f".{options['format']}" if options.get("format") else suffix
        if kind.lower() in _UNDATED:
            options.setdefault("metadata", _UNDATED[kind.lower()])
        with styled(self._look):
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()
