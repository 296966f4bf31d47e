"""Figures of the chapter that introduces one-way MANOVA."""

import math
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData, wrapped
from lehrmodul.figures._designs import Design, afford, by_group, equicorrelated, require_invertible
from lehrmodul.figures._levels import factor_axis
from lehrmodul.figures._parts import legend_within, spaced, spread
from lehrmodul.figures._plane import Model
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import (
    USUAL_RADIUS,
    cloud,
    describe_group,
    group_legend,
    mark_mean,
    neighbouring_pairs,
)
from lehrmodul.figures._style import GREY, colour, line, points, pt
from lehrmodul.figures._vocabulary import ALPHA, CORRELATION, RADIUS, SHIFT, SIZES, K, M, Wholes
from lehrmodul.stats import anova, manova, simulate_tests

# With more responses the panels of all pairs would be too small to read.
_MOST_FOR_ALL_PAIRS = 6


@figure(
    "group-ellipses",
    Text(
        "Streudiagramm mit Gruppenmitteln und Kovarianzellipsen",
        "Scatter plot with group means and covariance ellipses",
    ),
    height=4.8,
    data=Dataset("therapy", ("dBDI", "dGLU"), "COND", fewest=1, most=200),
    parameters=[RADIUS(USUAL_RADIUS)],
)
def group_ellipses(context: Context, *, radius: float) -> None:
    m = len(context.data.responses)
    if m == 1:
        _strips(context, radius)
        return
    if m <= _MOST_FOR_ALL_PAIRS:
        _all_pairs(context, radius)
    else:
        _some_pairs(context, radius)
    group_legend(context, context.figure.axes[0], context.data.group.name)


def _strips(context: Context, radius: float) -> None:
    """In one dimension the ellipse is the interval mean ± radius · SD."""
    axes, data = context.figure.subplots(), context.data
    for code in range(len(data.group.labels)):
        sample = data.y[data.group.codes == code, 0]
        cloud(axes, np.column_stack([code + spread(len(sample)), sample]), code)
        if len(sample) > 1:
            reach = radius * sample.std(ddof=1)
            axes.errorbar(code, sample.mean(), reach, color=colour(code), capsize=5)
        mark_mean(axes, (code, sample.mean()), code)
    context.figure.add_height(factor_axis(axes, data.group))
    axes.set_ylabel(data.responses[0])


def _all_pairs(context: Context, radius: float) -> None:
    side = len(context.data.responses) - 1
    if side > 1:
        context.figure.need_height(2.0 * side if context.figure.fixed else 7.0)
    grid = context.figure.add_gridspec(side, side)
    for x, y in combinations(range(side + 1), 2):
        axes = context.figure.add_subplot(grid[y - 1, x])
        _pair(axes, context.data, x, y, side, radius)
        axes.label_outer()


def _some_pairs(context: Context, radius: float) -> None:
    pairs = neighbouring_pairs(len(context.data.responses))
    rows = math.ceil(len(pairs) / 2)
    context.figure.need_height(2.9 * rows)
    for position, (x, y) in enumerate(pairs, start=1):
        _pair(context.figure.add_subplot(rows, 2, position), context.data, x, y, 2, radius)


def _pair(axes: Axes, data: FigureData, x: int, y: int, columns: int, radius: float) -> None:
    """Responses x and y, in a panel that is one of ``columns`` side by side."""
    for code, label in enumerate(data.group.labels):
        sample = data.y[data.group.codes == code][:, [x, y]]
        describe_group(axes, sample, code, label, size=6 / columns**0.5, radius=radius)
    size = 13 if columns == 1 else 13.5 - 0.9 * columns
    width = 6 + 34 // columns
    axes.set_xlabel(wrapped(data.responses[x], width), fontsize=pt(size))
    axes.set_ylabel(wrapped(data.responses[y], width), fontsize=pt(size))
    if columns > 1:
        axes.tick_params(labelsize=pt(max(9, size - 1)))
        axes.locator_params(nbins=3)


@figure(
    "separate-tests",
    Text("Fehlalarme bei getrennten Tests", "False alarms of separate tests"),
    replications=2_000,
    parameters=[
        M.listed(1, 2, 3, 5, 7, 10, most=12),
        K(3),
        SIZES(15),
        ALPHA(0.05),
        CORRELATION(0.8, low=0.01, symbol=None),
    ],
)
def separate_tests(
    context: Context, *, m: Wholes, k: int, sizes: Wholes, alpha: float, correlation: float
) -> None:
    counts = sorted(set(m))
    planned = [Design(count, sizes) for count in counts]
    require_invertible(context, *planned)
    afford(context, 3 * planned)
    axes = context.figure.subplots()
    every = np.arange(1, counts[-1] + 1)
    axes.plot(every, 1 - (1 - alpha) ** every, color=GREY, lw=1.2, label=r"$1-(1-\alpha)^m$")
    axes.axhline(alpha, color=GREY, lw=1.2, ls=":", label=r"$\alpha$")
    separate = context.text("getrennte Tests", "separate tests")
    series = [
        ("separate-anovas", 0.0, f"{separate}, ρ = 0"),
        ("separate-anovas", correlation, f"{separate}, ρ = {context.short(correlation)}"),
        ("wilks", 0.0, "MANOVA"),
    ]
    for position, (test, rho, label) in enumerate(series):
        rates = [
            simulate_tests(
                sizes,
                tests=[test],
                covariance=equicorrelated(count, rho),
                replications=context.replications,
                rng=context.rng,
            ).rejection_rates(alpha)["rate"][test]
            for count in counts
        ]
        axes.plot(counts, rates, ms=7, label=label, **(line(position) | points(position)))
    axes.set_xticks(spaced(every.tolist(), 16))
    axes.set_ylim(bottom=0)
    axes.set_xlabel(context.text("Zahl der Zielvariablen $m$", "Number of responses $m$"))
    axes.set_ylabel(context.text("Anteil mit Fehlalarm", "Share with a false alarm"))
    legend_within(context, axes, "upper left")


@figure(
    "hidden-difference",
    Text("Ein Unterschied, den Einzeltests übersehen", "A difference that separate tests miss"),
    height=4.6,
    parameters=[
        K(2, high=2),
        SIZES(30, low=3, entries=(1, 2)),
        SHIFT(
            0.3,
            meaning=Text(
                "Unterschied der Mittel in jeder Zielvariablen, in σ",
                "difference of the means in each response, in σ",
            ),
        ),
        CORRELATION(0.95),
    ],
)
def hidden_difference(
    context: Context, *, k: int, sizes: Wholes, shift: float, correlation: float
) -> None:
    model = Model(k, sizes, ((0, shift), (shift, 0)), (1, 1), correlation)
    # Centred noise fixes the group means, so the example holds for other seeds too.
    samples = [
        errors - errors.mean(axis=0) + mean
        for errors, mean in zip(model.errors(context), model.means, strict=True)
    ]
    y, groups = np.vstack(samples), np.repeat([0, 1], sizes)

    grid = context.figure.add_gridspec(3, 2, width_ratios=[1.15, 1])
    plane = context.figure.add_subplot(grid[:, 0], xlabel="$y_1$", ylabel="$y_2$")
    for code, sample in enumerate(samples):
        describe_group(plane, sample, code, context.text("Gruppe {i}", "Group {i}", i=code + 1))
    pvalue = manova(y, groups).pvalue
    assert pvalue is not None
    plane.set_title(f"MANOVA: {context.pvalue(pvalue, 3)}")
    legend_within(context, plane, "upper left")

    views = {"$y_1$": y[:, 0], "$y_2$": y[:, 1], "$y_1 - y_2$": y[:, 0] - y[:, 1]}
    for row, (name, values) in enumerate(views.items()):
        axes = context.figure.add_subplot(grid[row, 1], yticks=[], ylim=(-0.6, 1.6))
        for code, sample in enumerate(by_group(values, sizes)):
            cloud(axes, np.column_stack([sample, code + spread(len(sample), 0.6)]), code)
            mark_mean(axes, (sample.mean(), code), code, size=9)
        pvalue = anova(values, groups).table["pvalue"].iloc[0]
        axes.set_title(f"{name}: {context.pvalue(pvalue, 2)}")
        axes.spines["left"].set_visible(False)
