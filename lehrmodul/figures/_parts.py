"""Pieces that figures of several chapters share."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from lehrmodul.figures._context import Context
from lehrmodul.figures._style import INK, SKY, colour, line, points


def legend_above(context: Context, axes: Axes, columns: int = 3, title: str | None = None) -> None:
    """Put the legend of ``axes`` above the whole figure, where it hides nothing."""
    handles, labels = axes.get_legend_handles_labels()
    figure = context.figure
    for count in range(min(columns, len(labels)), 0, -1):
        legend = figure.legend(
            handles, labels, loc="outside upper center", ncols=count, title=title, columnspacing=1.4
        )
        if legend.get_window_extent().width <= 0.97 * figure.bbox.width or count == 1:
            figure.add_height(max(0, figure.height_of(legend) - 0.9))
            return
        legend.remove()


def legend_within(context: Context, axes: Axes, place: Any) -> None:
    """A legend at the ``place`` that is free in the book; other values may put a curve there."""
    if context.as_in_book:
        axes.legend(loc=place)
    else:
        legend_above(
            context, axes, columns=2 if len(axes.get_legend_handles_labels()[1]) == 4 else 3
        )


def panel_grid(context: Context, count: int, **options: Any) -> NDArray[Any]:
    """Up to four panels: in two rows for four, and otherwise in one, which needs less height."""
    rows = 2 if count == 4 else 1
    if rows == 1:
        context.figure.need_height(4.2)
    return context.figure.subplots(rows, count // rows, squeeze=False, **options)


def spaced(values: Sequence[float], most: float, *, logarithmic: bool = False) -> list[Any]:
    """Those of the ascending values whose labels stay apart on an axis with room for ``most``."""
    places = np.log(values) if logarithmic else np.asarray(values)
    kept = [0]
    for position, place in enumerate(places):
        if place - places[kept[-1]] > (places[-1] - places[0]) / most:
            kept.append(position)
    return [values[position] for position in kept]


def mark_observed(axes: Axes, value: float, label: str, colour: str, **style: Any) -> None:
    """A line at the observed statistic, or an arrow towards it if it is beyond the axis."""
    if value <= axes.get_xlim()[1]:
        axes.axvline(value, color=colour, label=label, **style)
    else:
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 2.5}
        axes.annotate("", (1, 0.15), (0.82, 0.15), xycoords="axes fraction", arrowprops=arrow)
        axes.plot([], [], color=colour, label=label)


def decimals_for(value: float, digits: int) -> int:
    """The decimals that show so many digits of ``value``, whatever the user's units are."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value) or 1)))


def spread(count: int, width: float = 0.4) -> NDArray[np.float64]:
    """Sideways offsets that keep equal values apart; golden-ratio steps need no seed."""
    return ((0.5 + 0.618034 * np.arange(count)) % 1 - 0.5) * width


def f_histogram(
    context: Context,
    axes: Axes,
    values: ArrayLike,
    df1: float,
    df2: float,
    bins: int = 40,
    reach: float = 0,
) -> None:
    """Simulated statistics under the density of F(df1, df2), at least as far as ``reach``."""
    sample, null = np.asarray(values), stats.f(df1, df2)
    # With few degrees of freedom the tail is so long that one bar would hold nearly everything.
    usual = min(null.ppf(0.995), 20)
    bins = min(round(bins * max(1, reach / usual)), 10 * bins)
    edges = np.linspace(0, max(usual, reach), bins + 1)
    # density=True would scale up the bars by the share that lies beyond the last edge.
    heights = np.histogram(sample, edges)[0] / (len(sample) * edges[1])
    axes.stairs(heights, edges, fill=True, color=SKY, label=context.text("simuliert", "simulated"))
    x = np.linspace(edges[-1] / 400, edges[-1], 400)
    axes.plot(x, null.pdf(x), color=INK, label=context.text("F-Dichte", "F density"))
    axes.set_xlim(0, edges[-1])
    axes.set_ylim(0, 1.15 * max(heights.max(), null.pdf(edges[1] / 2), null.pdf(x[10:]).max()))


def rate_curve(
    axes: Axes,
    x: ArrayLike,
    rates: pd.Series | pd.DataFrame | Sequence[pd.Series | pd.DataFrame],
    series: int,
    label: str,
) -> None:
    """Rows of ``rejection_rates()`` as a curve, in the band of their Monte Carlo intervals."""
    table = pd.DataFrame(rates)
    axes.fill_between(x, table["lower"], table["upper"], color=colour(series), alpha=0.2, lw=0)
    axes.plot(x, table["rate"], label=label, **(line(series) | points(series)))
