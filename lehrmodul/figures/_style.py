"""One look for all figures: legible on a slide, in dark mode and without colour vision."""

from itertools import product
from typing import Any

import matplotlib
from cycler import cycler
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
FONT, FONT_SIZE = "DejaVu Sans", 12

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
    "font.family": FONT,
    "font.size": FONT_SIZE,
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

# What grows with the type. `CourseFigure.scale_strokes` sees to the plotted lines and markers.
_SCALED = (
    *("font.size", "axes.labelsize", "axes.titlesize", "figure.labelsize", "legend.fontsize"),
    *("axes.labelpad", "axes.titlepad", "axes.linewidth", "grid.linewidth"),
    *("figure.constrained_layout.h_pad", "figure.constrained_layout.w_pad"),
    *map(".".join, product(["xtick", "ytick"], ["major", "minor"], ["size", "width", "pad"])),
)


def settings(scale: float) -> dict[Any, Any]:
    """Matplotlib's settings for type that is ``scale`` times as large as in the book."""
    usual: Any = matplotlib.rcParamsDefault
    return _RC | {key: scale * _RC.get(key, usual[key]) for key in _SCALED}


def pt(size: float) -> float:
    """A type size of the book, in the look of the figure that is being drawn."""
    return size * (matplotlib.rcParams["font.size"] / FONT_SIZE)


def points(series: int) -> dict[str, Any]:
    """Colour and marker of the group with this position, for ``plot`` or ``scatter``."""
    return {"color": colour(series), "marker": MARKERS[series % len(MARKERS)]}


def line(series: int) -> dict[str, Any]:
    """Colour and dashes of the curve with this position."""
    return {"color": colour(series), "linestyle": LINES[series % len(LINES)]}


def colour(series: int) -> str:
    return COLOURS[series % len(COLOURS)]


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
