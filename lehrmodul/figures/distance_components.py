"""Figures of the chapter on distance components."""

from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, INK, SKY, VERMILION, colour, line, points
from lehrmodul.stats import gini_mean, simulate_disco

_RECTANGLE = np.array([[0.0, 0.0], [3.0, 0.0], [0.0, 4.0], [3.0, 4.0]])
_TRIANGLE = np.array([[7.0, 1.0], [10.0, 1.0], [7.0, 5.0]])
# E‖X − X′‖ for the bivariate standard normal distribution.
_XI = np.sqrt(np.pi)


@figure(
    "disco-motivation",
    Text("Gleiche Mittelwerte, verschiedene Verteilungen", "Equal means, different distributions"),
    height=3.2,
)
def disco_motivation(context: Context) -> None:
    size = 40
    compact, wide, split = context.rng.standard_normal((3, size, 2))
    sides = np.resize([-1.0, 1.0], (size, 1))
    groups = {
        context.text("kompakt", "Compact"): compact,
        context.text("weit gestreut", "Widely spread"): 2.5 * wide,
        context.text("zwei Teilgruppen", "Two subgroups"): 0.8 * split + 3 * sides,
    }
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for position, (axes, (title, sample)) in enumerate(zip(panels, groups.items(), strict=True)):
        axes.plot(*(sample - sample.mean(axis=0)).T, ls="", ms=4.5, alpha=0.7, **points(position))
        axes.plot(0, 0, marker="+", ms=16, mew=2.5, color=INK)
        axes.set(title=title, xticks=[-5, 0, 5], yticks=[-5, 0, 5])
        axes.set_box_aspect(1)
    reach = 1.1 * max(np.abs(sample - sample.mean(axis=0)).max() for sample in groups.values())
    panels[0].set(xlim=(-reach, reach), ylim=(-reach, reach))
    panels[0].set_ylabel(context.text("Zielvariable 2", "Response 2"))
    panels[1].set_xlabel(context.text("Zielvariable 1", "Response 1"))


@figure(
    "disco-distances",
    Text("Distanzen in und zwischen zwei Stichproben", "Distances within and between two samples"),
    height=6.6,
)
def disco_distances(context: Context) -> None:
    within, between = context.figure.subplots(2, 1, sharex=True)
    for position, (name, sample) in enumerate({"A": _RECTANGLE, "B": _TRIANGLE}.items()):
        for start, end in combinations(sample, 2):
            _labelled_line(within, start, end, colour(position))
        for axes in (within, between):
            axes.plot(*sample.T, ls="", ms=11, zorder=3, label=f"${name}$", **points(position))
    for start, end in product(_RECTANGLE, _TRIANGLE):
        between.plot(*np.transpose([start, end]), color=GREY, lw=1.2)

    def mean(first: NDArray[np.float64], second: NDArray[np.float64]) -> str:
        return context.number(gini_mean(first, second))

    within.set_title(
        context.text("innerhalb", "Within")
        + f":  $g(A, A)$ = {mean(_RECTANGLE, _RECTANGLE)}"
        + f"     $g(B, B)$ = {mean(_TRIANGLE, _TRIANGLE)}"
    )
    between.set_title(
        context.text("zwischen", "Between") + f":  $g(A, B)$ = {mean(_RECTANGLE, _TRIANGLE)}"
    )
    for axes in (within, between):
        axes.set(aspect="equal", xlim=(-1, 11), ylim=(-0.7, 5.5), yticks=[0, 2, 4])
    legend_above(context, within)


def _labelled_line(
    axes: Axes, start: NDArray[np.float64], end: NDArray[np.float64], ink: str
) -> None:
    axes.plot(*np.transpose([start, end]), color=ink, lw=1.5)
    # Off the middle of a slanted line, because the rectangle's diagonals cross there.
    x, y = start + (0.3 if np.all(start != end) else 0.5) * (end - start)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 2}
    axes.text(x, y, f"{np.linalg.norm(end - start):.0f}", ha="center", va="center", bbox=box)


@figure(
    "disco-distance-matrix",
    Text("Die Distanzmatrix und ihre Blöcke", "The distance matrix and its blocks"),
    height=3.7,
)
def disco_distance_matrix(context: Context) -> None:
    samples = {
        name: rows.select_dtypes("number").to_numpy()
        for name, rows in load_dataset("iris").groupby("species", observed=True)
    }
    pooled = np.vstack(list(samples.values()))
    distances = cdist(pooled, pooled)
    means = np.array([[gini_mean(a, b) for b in samples.values()] for a in samples.values()])

    left, right = context.figure.subplots(1, 2, sharey=True)
    for axes, matrix in ((left, distances), (right, means)):
        image = axes.imshow(
            matrix, cmap="Blues", vmin=0, vmax=distances.max(), extent=(-0.5, 2.5, 2.5, -0.5)
        )
        axes.set_xticks(range(3), list(samples), fontsize=10.5)
        axes.set_yticks(range(3), list(samples), fontsize=10.5, rotation=90, va="center")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(True)
    for (row, column), mean in np.ndenumerate(means):
        ink = "white" if mean > 0.6 * distances.max() else INK
        right.text(column, row, context.number(mean), ha="center", va="center", color=ink)
    left.set_title(context.text("alle Distanzen", "All distances"))
    right.set_title(context.text("Mittelwerte der Blöcke", "Means of the blocks"))
    label = context.text("Distanz (cm)", "Distance (cm)")
    context.figure.colorbar(image, ax=[left, right], label=label, shrink=0.8)


@figure(
    "disco-bias",
    Text("Verzerrung der mittleren Gini-Distanz", "Bias of the Gini mean distance"),
    replications=4000,
)
def disco_bias(context: Context) -> None:
    sizes = np.array([2, 3, 4, 5, 7, 10, 14, 20])
    averages = np.empty(len(sizes))
    for position, size in enumerate(sizes):
        samples = context.rng.standard_normal((context.replications, size, 1, 2))
        averages[position] = np.linalg.norm(samples - samples.swapaxes(1, 2), axis=-1).mean()

    axes = context.figure.subplots()
    grid = np.linspace(2, 20, 200)
    corrected = context.text("korrigiert", "Corrected") + r": $g(A, A) \cdot n_A / (n_A - 1)$"
    axes.plot(sizes, averages, ls="", ms=8, label="$g(A, A)$", **points(0))
    axes.plot(sizes, averages * sizes / (sizes - 1), ls="", ms=8, label=corrected, **points(1))
    axes.plot(grid, _XI * (grid - 1) / grid, **line(0))
    axes.plot(grid, np.full_like(grid, _XI), **line(1))
    axes.text(8.5, _XI + 0.04, r"$\xi$", color=VERMILION, fontsize=15)
    axes.text(8.5, 0.79 * _XI, r"$\xi \cdot (n_A - 1) / n_A$", color=BLUE, fontsize=15)
    axes.set(xticks=sizes, ylim=(0.7, 2.0))
    axes.set_xlabel(context.text("Stichprobenumfang $n_A$", "Sample size $n_A$"))
    axes.set_ylabel(context.text("Mittelwert", "Average"))
    legend_above(context, axes)


@figure(
    "disco-expectations",
    Text("Distanzkomponenten ohne Gruppenunterschied", "Distance components of equal groups"),
    height=4.6,
    replications=20_000,
)
def disco_expectations(context: Context) -> None:
    sizes = [5, 10, 15]
    n, k = sum(sizes), len(sizes)
    simulated = simulate_disco(
        sizes, m=2, permutations=0, replications=context.replications, rng=context.rng
    )
    components = {
        "$S_1 / (k - 1)$": simulated.between / (k - 1),
        "$W_1 / (n - k)$": simulated.within / (n - k),
    }
    edges = np.linspace(0, 2.8, 71)
    panels = context.figure.subplots(2, 1, sharex=True)
    for axes, (name, values) in zip(panels, components.items(), strict=True):
        axes.hist(values, edges, color=SKY)
        axes.axvline(_XI / 2, color=INK, label=rf"$\xi / 2$ = {context.number(_XI / 2, 3)}")
        average = context.text("Mittelwert", "Average") + f" = {context.number(values.mean(), 3)}"
        axes.axvline(values.mean(), color=VERMILION, ls=":", lw=3, label=average)
        axes.set(xlabel=name, ylabel=context.text("Anzahl", "Count"), xlim=(0, edges[-1]))
        axes.legend(loc="upper right")
