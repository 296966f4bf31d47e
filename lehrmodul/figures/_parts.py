"""Pieces that figures of several chapters share."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Factor, wrapped
from lehrmodul.figures._style import GREY, INK, SKY, colour, line, points


def legend_above(context: Context, axes: Axes, columns: int = 3, title: str | None = None) -> None:
    """Put the legend of ``axes`` above the whole figure, where it hides nothing."""
    handles, labels = axes.get_legend_handles_labels()
    figure = context.figure
    for count in range(min(columns, len(labels)), 0, -1):
        legend = figure.legend(
            handles, labels, loc="outside upper center", ncols=count, title=title, columnspacing=1.4
        )
        extent = legend.get_window_extent()
        if extent.width <= 0.97 * figure.bbox.width or count == 1:
            # A tall legend gets room of its own, so that the plot keeps its size.
            figure.set_figheight(figure.get_figheight() + max(0, extent.height / figure.dpi - 0.9))
            return
        legend.remove()


def factor_axis(axes: Axes, factor: Factor, room: int = 60) -> None:
    """Label the positions 0, 1, … with the factor's levels; ``room`` is the width in letters."""
    count = len(factor.labels)
    each = room // count
    longest_word = max(map(len, " ".join(factor.labels).split()), default=0)
    if longest_word <= each and max(map(len, factor.labels)) <= 4 * each:
        axes.set_xticks(range(count), [wrapped(label, max(each, 1)) for label in factor.labels])
    else:
        size = min(12.0, 7.5 * room / count)
        labels = [wrapped(label, 20) if each >= 4 else label for label in factor.labels]
        axes.set_xticks(range(count), labels, rotation=90, fontsize=size)
    axes.set_xlim(-0.6, count - 0.4)
    axes.set_xlabel(wrapped(factor.name, room))


def boxes(
    axes: Axes, values: NDArray[np.float64], factor: Factor, room: int = 60, *, plain: bool = False
) -> None:
    """A box plot for each level, with every observation on top of it.

    ``plain`` is for blocks, which must not borrow the colours of the treatments.
    """
    for code in range(len(factor.labels)):
        style = {"color": GREY, "marker": "o"} if plain else points(code)
        sample = values[factor.codes == code]
        axes.boxplot(
            sample,
            positions=[code],
            widths=0.6,
            showfliers=False,
            manage_ticks=False,
            patch_artist=True,
            boxprops={"facecolor": (style["color"], 0.15), "edgecolor": GREY},
            whiskerprops={"color": GREY},
            capprops={"color": GREY},
            medianprops={"color": INK, "linewidth": 2},
        )
        size = 5.5 if len(sample) <= 40 else 3
        axes.plot(code + spread(len(sample)), sample, ls="", ms=size, alpha=0.8, **style)
    factor_axis(axes, factor, room)


def decimals_for(value: float, digits: int) -> int:
    """The decimals that show so many digits of ``value``, whatever the user's units are."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value) or 1)))


def spread(count: int, width: float = 0.4) -> NDArray[np.float64]:
    """Sideways offsets that keep equal values apart; golden-ratio steps need no seed."""
    return ((0.5 + 0.618034 * np.arange(count)) % 1 - 0.5) * width


def f_histogram(
    context: Context, axes: Axes, values: ArrayLike, df1: float, df2: float, bins: int = 40
) -> None:
    """Simulated statistics under the density of F(df1, df2), labelled for a legend."""
    sample, null = np.asarray(values), stats.f(df1, df2)
    edges = np.linspace(0, null.ppf(0.995), bins + 1)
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
