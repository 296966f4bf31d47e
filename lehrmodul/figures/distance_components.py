"""Figures of the chapter on distance components."""

import math
from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import Design, afford, by_group, normal_batches
from lehrmodul.figures._parts import legend_above, spaced
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, INK, SKY, VERMILION, colour, line, points, pt
from lehrmodul.figures._vocabulary import INDEX, RATIO, SHIFT, SIZE_STEPS, SIZES, K, M, Wholes
from lehrmodul.stats import gini_mean, simulate_disco

_RECTANGLE = np.array([[0.0, 0.0], [3.0, 0.0], [0.0, 4.0], [3.0, 4.0]])
_TRIANGLE = np.array([[7.0, 1.0], [10.0, 1.0], [7.0, 5.0]])


def _xi(m: int, index: float) -> float:
    """E‖X − X′‖^a for the standard normal distribution: a moment of √2 times χ with m df."""
    return 2**index * math.gamma((m + index) / 2) / math.gamma(m / 2)


@figure(
    "disco-motivation",
    Text("Gleiche Mittelwerte, verschiedene Verteilungen", "Equal means, different distributions"),
    height=3.2,
    parameters=[
        K(3, low=3, high=3),
        SIZES(40, low=10, entries=(1, 3)),
        RATIO(2.5, low=1.5),
        SHIFT(
            3,
            low=1.5,
            meaning=Text(
                "Verschiebung jeder Teilgruppe in beiden Zielvariablen",
                "shift of each subgroup in both responses",
            ),
        ),
    ],
)
def disco_motivation(
    context: Context, *, k: int, sizes: Wholes, ratio: float, shift: float
) -> None:
    compact, wide, split = by_group(context.rng.standard_normal((sum(sizes), 2)), sizes)
    sides = np.resize([-1.0, 1.0], (len(split), 1))
    groups = {
        context.text("kompakt", "Compact"): compact,
        context.text("weit gestreut", "Widely spread"): ratio * wide,
        context.text("zwei Teilgruppen", "Two subgroups"): 0.8 * split + shift * sides,
    }
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for position, (axes, (title, sample)) in enumerate(zip(panels, groups.items(), strict=True)):
        axes.plot(*(sample - sample.mean(axis=0)).T, ls="", ms=4.5, alpha=0.7, **points(position))
        axes.plot(0, 0, marker="+", ms=16, mew=2.5, color=INK)
        axes.set(title=title)
        axes.set_box_aspect(1)
    reach = 1.1 * max(np.abs(sample - sample.mean(axis=0)).max() for sample in groups.values())
    ticks = 5 * max(1, round(reach / 10)) * np.arange(-1, 2) if reach > 5 else [-2, 0, 2]
    panels[0].set(xticks=ticks, yticks=ticks, xlim=(-reach, reach), ylim=(-reach, reach))
    panels[0].set_ylabel(context.text("Zielvariable 2", "Response 2"))
    panels[1].set_xlabel(context.text("Zielvariable 1", "Response 1"))


@figure(
    "disco-distances",
    Text("Distanzen in und zwischen zwei Stichproben", "Distances within and between two samples"),
    height=6.6,
    parameters=[INDEX(1)],
)
def disco_distances(context: Context, *, index: float) -> None:
    wide = context.figure.fixed
    within, between = context.figure.subplots(*((1, 2) if wide else (2, 1)), sharex=True)
    for position, (name, sample) in enumerate({"A": _RECTANGLE, "B": _TRIANGLE}.items()):
        for start, end in combinations(sample, 2):
            _labelled_line(within, start, end, colour(position), index)
        for axes in (within, between):
            axes.plot(*sample.T, ls="", ms=11, zorder=3, label=f"${name}$", **points(position))
    for start, end in product(_RECTANGLE, _TRIANGLE):
        between.plot(*np.transpose([start, end]), color=GREY, lw=1.2)

    def mean(first: NDArray[np.float64], second: NDArray[np.float64]) -> str:
        return context.number(gini_mean(first, second, index=index))

    colon = "\n" if wide else ":  "
    within.set_title(
        context.text("innerhalb", "Within")
        + f"{colon}$g(A, A)$ = {mean(_RECTANGLE, _RECTANGLE)}"
        + f"{' ' * (2 if wide else 5)}$g(B, B)$ = {mean(_TRIANGLE, _TRIANGLE)}"
    )
    between.set_title(
        context.text("zwischen", "Between") + f"{colon}$g(A, B)$ = {mean(_RECTANGLE, _TRIANGLE)}"
    )
    for axes in (within, between):
        axes.set(aspect="equal", xlim=(-1, 11), ylim=(-0.7, 5.5), yticks=[0, 2, 4])
    legend_above(context, within)


def _labelled_line(
    axes: Axes, start: NDArray[np.float64], end: NDArray[np.float64], ink: str, index: float
) -> None:
    axes.plot(*np.transpose([start, end]), color=ink, lw=1.5)
    # Off the middle of a slanted line, because the rectangle's diagonals cross there.
    x, y = start + (0.3 if np.all(start != end) else 0.5) * (end - start)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 2}
    length = f"{np.linalg.norm(end - start):.0f}"
    axes.text(x, y, length if index == 1 else f"${length}^a$", ha="center", va="center", bbox=box)


@figure(
    "disco-distance-matrix",
    Text("Die Distanzmatrix und ihre Blöcke", "The distance matrix and its blocks"),
    height=3.7,
    parameters=[INDEX(1)],
)
def disco_distance_matrix(context: Context, *, index: float) -> None:
    samples = {
        name: rows.select_dtypes("number").to_numpy()
        for name, rows in load_dataset("iris").groupby("species", observed=True)
    }
    pooled = np.vstack(list(samples.values()))
    distances = cdist(pooled, pooled) ** index
    species = samples.values()
    means = np.array([[gini_mean(a, b, index=index) for b in species] for a in species])

    left, right = context.figure.subplots(1, 2, sharey=True)
    for axes, matrix in ((left, distances), (right, means)):
        image = axes.imshow(
            matrix, cmap="Blues", vmin=0, vmax=distances.max(), extent=(-0.5, 2.5, 2.5, -0.5)
        )
        axes.set_xticks(range(3), list(samples), fontsize=pt(10.5))
        axes.set_yticks(range(3), list(samples), fontsize=pt(10.5), rotation=90, va="center")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(True)
    for (row, column), mean in np.ndenumerate(means):
        ink = "white" if mean > 0.6 * distances.max() else INK
        right.text(column, row, context.number(mean), ha="center", va="center", color=ink)
    left.set_title(context.text("alle Distanzen", "All distances"))
    right.set_title(context.text("Mittelwerte der Blöcke", "Means of the blocks"))
    label = context.text("Distanz (cm)", "Distance (cm)")
    if index != 1:
        label += context.text(" hoch $a$", " to the power $a$")
    context.figure.colorbar(image, ax=[left, right], label=label, shrink=0.8)


@figure(
    "disco-bias",
    Text("Verzerrung der mittleren Gini-Distanz", "Bias of the Gini mean distance"),
    replications=4000,
    parameters=[
        M(2),
        INDEX(1),
        SIZE_STEPS.listed(2, 3, 4, 5, 7, 10, 14, 20, fewest=2, most=12, high=100),
    ],
)
def disco_bias(context: Context, *, m: int, index: float, size_steps: Wholes) -> None:
    sizes, xi = np.unique(size_steps), _xi(m, index)
    # Every pair of rows costs as much here as one row of a study.
    afford(context, [Design(m, (size,) * size) for size in sizes.tolist()])
    averages = np.zeros(len(sizes))
    for position, size in enumerate(sizes):
        for samples in normal_batches(context, size, 1, m):
            distances = np.linalg.norm(samples - samples.swapaxes(1, 2), axis=-1) ** index
            averages[position] += distances.sum() / (size**2 * context.replications)

    axes = context.figure.subplots()
    grid = np.linspace(2, max(sizes[-1], 4), 200)
    corrected = context.text("korrigiert", "Corrected") + r": $g(A, A) \cdot n_A / (n_A - 1)$"
    axes.plot(sizes, averages, ls="", ms=8, label="$g(A, A)$", **points(0))
    axes.plot(sizes, averages * sizes / (sizes - 1), ls="", ms=8, label=corrected, **points(1))
    axes.plot(grid, xi * (grid - 1) / grid, **line(0))
    axes.plot(grid, np.full_like(grid, xi), **line(1))
    # The places were chosen for m = 2 and a = 1.
    unit, x = xi / _xi(2, 1), 2 + (grid[-1] - 2) * 13 / 36
    axes.text(x, xi + 0.04 * unit, r"$\xi$", color=VERMILION, fontsize=pt(15))
    below = round((x - 1) / x - 0.09, 2) * xi
    axes.text(x, below, r"$\xi \cdot (n_A - 1) / n_A$", color=BLUE, fontsize=pt(15))
    axes.set_xticks([size for size in spaced([2, *sizes], 24) if size in sizes])
    axes.set_ylim(min(0.7 * unit, 0.9 * averages.min()), max(2 * unit, 1.02 * axes.dataLim.y1))
    axes.set_xlabel(context.text("Stichprobenumfang $n_A$", "Sample size $n_A$"))
    axes.set_ylabel(context.text("Mittelwert", "Average"))
    legend_above(context, axes)


@figure(
    "disco-expectations",
    Text("Distanzkomponenten ohne Gruppenunterschied", "Distance components of equal groups"),
    height=4.6,
    replications=20_000,
    parameters=[
        M(2),
        K(3),
        SIZES([5, 10, 15], spare=tuple(range(20, 65, 5))),
        INDEX(1, symbol=None),
    ],
)
def disco_expectations(context: Context, *, m: int, k: int, sizes: Wholes, index: float) -> None:
    n, xi, a = sum(sizes), _xi(m, index), context.short(index)
    afford(context, [Design(m, sizes)], permutations=0)
    simulated = simulate_disco(
        sizes, m=m, index=index, permutations=0, replications=context.replications, rng=context.rng
    )
    components = {
        context.formula(f"S_{{{a}}} / (k - 1)"): simulated.between / (k - 1),
        context.formula(f"W_{{{a}}} / (n - k)"): simulated.within / (n - k),
    }
    tails = (np.quantile(values, 0.99) for values in components.values())
    edges = np.linspace(0, max(2.8 * xi / _xi(2, 1), *tails), 71)
    panels = context.figure.subplots(2, 1, sharex=True)
    for axes, (name, values) in zip(panels, components.items(), strict=True):
        axes.hist(values, edges, color=SKY)
        axes.axvline(xi / 2, color=INK, label=rf"$\xi / 2$ = {context.number(xi / 2, 3)}")
        average = context.text("Mittelwert", "Average") + f" = {context.number(values.mean(), 3)}"
        axes.axvline(values.mean(), color=VERMILION, ls=":", lw=3, label=average)
        axes.set(xlabel=name, ylabel=context.text("Anzahl", "Count"), xlim=(0, edges[-1]))
        axes.legend(loc="upper right")
