"""One look for all figures: legible on a slide, in dark mode and without colour vision."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
from cycler import cycler
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from lehrmodul._language import localise

# The palette of Okabe and Ito, without its yellow, which is too faint on white.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
INK = "#222222"
GREY = "#6B6B6B"
PALE = "#DDDDDD"

COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK)
# Eight markers against seven colours: 56 groups before a combination comes back.
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
LINES = ("-", "--", "-.", ":")

WIDTH = 7.5

_RC: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.labelcolor": INK,
    "axes.labelsize": 13,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 13,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.08,
    "figure.dpi": 150,
    "figure.facecolor": "white",
    "figure.labelsize": 13,
    "font.family": "DejaVu Sans",
    "font.size": 12,
    "grid.color": PALE,
    "legend.fontsize": 11.5,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "svg.hashsalt": "lehrmodul",  # Element ids are random without it.
    "text.color": INK,
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.color": GREY,
    "ytick.labelcolor": INK,
}

# Without a date, the same figure is the same file.
_UNDATED: dict[str, dict[str, None]] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def points(series: int) -> dict[str, Any]:
    """Colour and marker of the group with this position, for ``plot`` or ``scatter``."""
    return {"color": colour(series), "marker": MARKERS[series % len(MARKERS)]}


def line(series: int) -> dict[str, Any]:
    """Colour and dashes of the curve with this position."""
    return {"color": colour(series), "linestyle": LINES[series % len(LINES)]}


def colour(series: int) -> str:
    return COLOURS[series % len(COLOURS)]


@contextmanager
def course_style() -> Iterator[None]:
    """Use the course's settings, whatever the user's own are, and restore those afterwards."""
    with matplotlib.style.context(["default", _RC]):
        yield


class CourseFigure(Figure):
    """A figure that keeps its style: Matplotlib reads many settings only when it renders."""

    def draw(self, renderer: RendererBase) -> None:
        with matplotlib.rc_context({key: _RC[key] for key in _RC if key != "figure.dpi"}):
            super().draw(renderer)

    def savefig(self, fname: Any, **options: Any) -> None:
        suffix = Path(fname).suffix if isinstance(fname, str | Path) else ""
        kind = f".{options['format']}" if options.get("format") else suffix
        if kind.lower() in _UNDATED:
            options.setdefault("metadata", _UNDATED[kind.lower()])
        with course_style():
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()


class _LocalFormatter(ScalarFormatter):
    def __init__(self, lang: str) -> None:
        super().__init__()
        self._lang = lang

    def __call__(self, x: float, pos: int | None = None) -> str:
        return localise(super().__call__(x, pos), self._lang)


def localise_ticks(figure: Figure, lang: str) -> None:
    """Give decimal commas to the ticks that a German figure has left to Matplotlib."""
    for axes in figure.axes:
        for part in (axes, *axes.child_axes):
            for axis in (part.xaxis, part.yaxis):
                if type(axis.get_major_formatter()) is ScalarFormatter:
                    axis.set_major_formatter(_LocalFormatter(lang))
