"""Figures of the chapter that introduces one-way MANOVA."""

import math
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData, wrapped
from lehrmodul.figures._parts import factor_axis, spread
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import (
    RADIUS,
    cloud,
    describe_group,
    group_legend,
    mark_mean,
    neighbouring_pairs,
)
from lehrmodul.figures._style import GREY, colour, line, points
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
)
def group_ellipses(context: Context) -> None:
    m = len(context.data.responses)
    if m == 1:
        _strips(context.figure.subplots(), context.data)
        return
    if m <= _MOST_FOR_ALL_PAIRS:
        _all_pairs(context)
    else:
        _some_pairs(context)
    group_legend(context, context.figure.axes[0], context.data.group.name)


def _strips(axes: Axes, data: FigureData) -> None:
    """In one dimension the ellipse is the interval mean ± 2 SD."""
    for code in range(len(data.group.labels)):
        sample = data.y[data.group.codes == code, 0]
        cloud(axes, np.column_stack([code + spread(len(sample)), sample]), code)
        if len(sample) > 1:
            reach = RADIUS * sample.std(ddof=1)
            axes.errorbar(code, sample.mean(), reach, color=colour(code), capsize=5)
        mark_mean(axes, (code, sample.mean()), code)
    factor_axis(axes, data.group)
    axes.set_ylabel(data.responses[0])


def _all_pairs(context: Context) -> None:
    side = len(context.data.responses) - 1
    if side > 1:
        context.figure.set_figheight(7.0)
    grid = context.figure.add_gridspec(side, side)
    for x, y in combinations(range(side + 1), 2):
        axes = context.figure.add_subplot(grid[y - 1, x])
        _pair(axes, context.data, x, y, side)
        axes.label_outer()


def _some_pairs(context: Context) -> None:
    pairs = neighbouring_pairs(len(context.data.responses))
    rows = math.ceil(len(pairs) / 2)
    context.figure.set_figheight(2.9 * rows)
    for position, (x, y) in enumerate(pairs, start=1):
        _pair(context.figure.add_subplot(rows, 2, position), context.data, x, y, 2)


def _pair(axes: Axes, data: FigureData, x: int, y: int, columns: int) -> None:
    """Responses x and y, in a panel that is one of ``columns`` side by side."""
    for code, label in enumerate(data.group.labels):
        sample = data.y[data.group.codes == code][:, [x, y]]
        describe_group(axes, sample, code, label, size=6 / columns**0.5)
    size = 13 if columns == 1 else 13.5 - 0.9 * columns
    width = 6 + 34 // columns
    axes.set_xlabel(wrapped(data.responses[x], width), fontsize=size)
    axes.set_ylabel(wrapped(data.responses[y], width), fontsize=size)
    if columns > 1:
        axes.tick_params(labelsize=max(9, size - 1))
        axes.locator_params(nbins=3)


@figure(
    "separate-tests",
    Text("Fehlalarme bei getrennten Tests", "False alarms of separate tests"),
    replications=2_000,
)
def separate_tests(context: Context) -> None:
    alpha, counts = 0.05, [1, 2, 3, 5, 7, 10]
    axes = context.figure.subplots()
    every = np.arange(1, counts[-1] + 1)
    axes.plot(every, 1 - (1 - alpha) ** every, color=GREY, lw=1.2, label=r"$1-(1-\alpha)^m$")
    axes.axhline(alpha, color=GREY, lw=1.2, ls=":", label=r"$\alpha$")
    separate = context.text("getrennte Tests", "separate tests")
    series = [
        ("separate-anovas", 0.0, f"{separate}, ρ = 0"),
        ("separate-anovas", 0.8, f"{separate}, ρ = {context.number(0.8, 1)}"),
        ("wilks", 0.0, "MANOVA"),
    ]
    for position, (test, correlation, label) in enumerate(series):
        rates = [
            simulate_tests(
                [15] * 3,
                tests=[test],
                m=m,
                covariance=correlation + (1 - correlation) * np.eye(m),
                replications=context.replications,
                rng=context.rng,
            ).rejection_rates(alpha)["rate"][test]
            for m in counts
        ]
        axes.plot(counts, rates, ms=7, label=label, **(line(position) | points(position)))
    axes.set_xticks(every)
    axes.set_ylim(bottom=0)
    axes.set_xlabel(context.text("Zahl der Zielvariablen $m$", "Number of responses $m$"))
    axes.set_ylabel(context.text("Anteil mit Fehlalarm", "Share with a false alarm"))
    axes.legend(loc="upper left")


@figure(
    "hidden-difference",
    Text("Ein Unterschied, den Einzeltests übersehen", "A difference that separate tests miss"),
    height=4.6,
)
def hidden_difference(context: Context) -> None:
    # Centred noise fixes the group means, so the example holds for other seeds too.
    noise = context.rng.multivariate_normal(
        [0, 0], [[1, 0.95], [0.95, 1]], size=(2, 30), method="cholesky"
    )
    samples = noise - noise.mean(axis=1, keepdims=True) + [[[0, 0.3]], [[0.3, 0]]]
    y, groups = samples.reshape(-1, 2), np.repeat([0, 1], 30)

    grid = context.figure.add_gridspec(3, 2, width_ratios=[1.15, 1])
    plane = context.figure.add_subplot(grid[:, 0], xlabel="$y_1$", ylabel="$y_2$")
    for code, sample in enumerate(samples):
        describe_group(plane, sample, code, context.text("Gruppe {i}", "Group {i}", i=code + 1))
    pvalue = manova(y, groups).pvalue
    assert pvalue is not None
    plane.set_title(f"MANOVA: $p$ = {context.number(pvalue, 3)}")
    plane.legend(loc="upper left")

    views = {"$y_1$": y[:, 0], "$y_2$": y[:, 1], "$y_1 - y_2$": y[:, 0] - y[:, 1]}
    for row, (name, values) in enumerate(views.items()):
        axes = context.figure.add_subplot(grid[row, 1], yticks=[], ylim=(-0.6, 1.6))
        for code, sample in enumerate(values.reshape(2, -1)):
            cloud(axes, np.column_stack([sample, code + spread(len(sample), 0.6)]), code)
            mark_mean(axes, (sample.mean(), code), code, size=9)
        pvalue = anova(values, groups).table["pvalue"].iloc[0]
        axes.set_title(f"{name}: $p$ = {context.number(pvalue, 2)}")
        axes.spines["left"].set_visible(False)
