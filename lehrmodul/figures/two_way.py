"""Figures of the chapter on two-way ANOVA."""

from string import ascii_uppercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from lehrmodul import stats
from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData, wrapped
from lehrmodul.figures._designs import Design, afford, steps
from lehrmodul.figures._levels import factor_axis
from lehrmodul.figures._parts import decimals_for, f_histogram, legend_above, rate_curve
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, VERMILION, colour, line, points, pt
from lehrmodul.figures._vocabulary import ALPHA, BLOCK_GAP, GAP, K, L, axis_end

_BLOCKS = Dataset("blocks", ("response",), "treatment", "block")
# With more, the numbers in four tables could not be read.
_MOST_TREATMENTS, _MOST_BLOCKS = 8, 6


@figure(
    "block-designs",
    Text("Vollständig randomisierter Plan und Blockplan", "Completely randomised and block design"),
    height=3.3,
    parameters=[K(3, high=6, symbol=None), L(4, high=10, symbol=None)],
)
def block_designs(context: Context, *, k: int, l: int) -> None:
    # One row for each clinic, one letter for each of its patients.
    if context.as_in_book:
        # The chapter's text speaks of these two draws.
        draws = [list(map(list, plan.split())) for plan in ("CCB BCA BAC BAA", "BAC ACB CBA ABC")]
    else:
        ordered = np.tile(list(ascii_uppercase[:k]), (l, 1))
        draws = [context.rng.permuted(ordered, axis=axis).tolist() for axis in (None, 1)]
    plans = {
        context.text("vollständig randomisiert", "completely randomised"): draws[0],
        context.text("randomisierter Blockplan", "randomised blocks"): draws[1],
    }
    free, blocked = context.figure.subplots(1, 2)
    for axes, (title, plan) in zip((free, blocked), plans.items(), strict=True):
        for (block, place), treatment in np.ndenumerate(plan):
            fill = (colour(ascii_uppercase.index(treatment)), 0.35)
            axes.add_patch(Rectangle((block - 0.32, place - 0.4), 0.64, 0.8, facecolor=fill))
            axes.text(block, place, treatment, ha="center", va="center", fontsize=pt(15))
        axes.set(title=title, xlim=(-0.6, l - 0.4), ylim=(-0.65, k - 0.35), yticks=[])
        axes.set_xticks(range(l), [str(block + 1) for block in range(l)])
        axes.set_xlabel(context.text("Klinik", "Clinic"))
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)
    # A frame encloses the units among which one lottery is held.
    free.add_patch(Rectangle((-0.44, -0.55), l - 0.12, k + 0.1, fill=False, lw=1.5))
    for block in range(l):
        blocked.add_patch(Rectangle((block - 0.44, -0.55), 0.88, k + 0.1, fill=False, lw=1.5))


@figure(
    "block-profiles",
    Text("Profile der Behandlungen über die Blöcke", "Profiles of the treatments across blocks"),
    data=_BLOCKS,
)
def block_profiles(context: Context) -> None:
    profiles(context, context.data)


def profiles(context: Context, data: FigureData) -> None:
    """One line of cell means for each treatment; an empty cell leaves a gap."""
    assert data.block is not None
    axes = context.figure.subplots()
    table = _cell_means(data)
    for code, label in enumerate(data.group.labels):
        rows = data.group.codes == code
        axes.plot(table[code], ms=8, label=label, **(line(code) | points(code)))
        axes.plot(data.block.codes[rows], data.y[rows, 0], ls="", ms=4, alpha=0.4, **points(code))
    context.figure.add_height(factor_axis(axes, data.block))
    axes.set_ylabel(wrapped(data.responses[0], 22))
    axes.grid(axis="y")
    legend_above(context, axes, columns=6, title=data.group.name)


def _cell_means(data: FigureData) -> NDArray[np.float64]:
    assert data.block is not None
    sums, counts = np.zeros((2, len(data.group.labels), len(data.block.labels)))
    cells = data.group.codes, data.block.codes
    np.add.at(sums, cells, data.y[:, 0])
    np.add.at(counts, cells, 1)
    return sums / np.where(counts > 0, counts, np.nan)


@figure(
    "block-effects",
    Text("Die Tabelle als Summe von drei Teilen", "The table as a sum of three parts"),
    height=4.8,
    data=_BLOCKS,
)
def block_effects(context: Context) -> None:
    data = context.data
    assert data.block is not None
    total = _cell_means(data) - data.y.mean()
    if len(data.y) != total.size or np.isnan(total).any():
        raise InputError(
            context.text(
                "Das Bild braucht genau eine Beobachtung in jeder Zelle.",
                "The figure needs exactly one observation in every cell.",
            )
        )
    if len(total) > _MOST_TREATMENTS or total.shape[1] > _MOST_BLOCKS:
        raise InputError(
            context.text(
                f"Das Bild fasst bis zu {_MOST_TREATMENTS} Behandlungen und {_MOST_BLOCKS} Blöcke.",
                f"The figure holds up to {_MOST_TREATMENTS} treatments and {_MOST_BLOCKS} blocks.",
            )
        )
    names = [wrapped(label, 20) for label in data.group.labels]
    lines = 1 + max(name.count("\n") for name in names)
    each = max(0.7, 0.45 * lines) * (1.4 if context.figure.fixed else 1)
    context.figure.need_height(2.7 + each * len(total))
    largest = np.abs(total).max() or 1
    decimals = decimals_for(largest, digits=3)
    treatments = np.broadcast_to(total.mean(axis=1, keepdims=True), total.shape)
    blocks = np.broadcast_to(total.mean(axis=0), total.shape)
    parts = {
        context.text("Abweichung", "Deviation") + r" $y_{ij} - \bar{y}$": total,
        context.text("= Behandlung", "= treatment") + r" $\hat\alpha_i$": treatments,
        context.text("+ Block", "+ block") + r" $\hat\beta_j$": blocks,
        context.text("+ Residuum", "+ residual") + " $e_{ij}$": total - treatments - blocks,
    }
    grid = context.figure.subplots(2, 2)
    for axes, (title, part) in zip(grid.flat, parts.items(), strict=True):
        _tiles(context, axes, part, largest, decimals)
        extra = factor_axis(axes, data.block, room=24)
        axes.set(xlabel="", xlim=(-0.5, part.shape[1] - 0.5))
        axes.set_yticks(range(len(part)), names)
        squares = context.text("Quadratsumme", "sum of squares")
        axes.set_title(f"{title}\n{squares} {context.number(np.sum(part**2), decimals + 1)}")
    if max(map(len, names)) > 12:
        for axes in grid[:, 1]:
            axes.set_yticks([])
    context.figure.add_height(2 * extra)


def _tiles(
    context: Context, axes: Axes, table: NDArray[np.float64], largest: float, decimals: int
) -> None:
    size = pt(min(12, 48 / table.shape[1]))
    for (i, j), value in np.ndenumerate(table):
        fill = (VERMILION if value > 0 else BLUE, 0.05 + 0.5 * min(1, abs(value) / largest))
        axes.add_patch(Rectangle((j - 0.48, i - 0.46), 0.96, 0.92, facecolor=fill))
        entry = context.number(round(value, decimals), decimals)
        axes.text(j, i, entry, ha="center", va="center", fontsize=size)
    axes.set_ylim(table.shape[0] - 0.5, -0.5)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)


@figure(
    "block-null",
    Text("Nullverteilungen der beiden F-Statistiken", "Null distributions of the two F statistics"),
    replications=10_000,
    # The titles speak of large effects.
    parameters=[K(3), L(4), GAP(2, low=1), BLOCK_GAP(2, low=1)],
)
def block_null(context: Context, *, k: int, l: int, gap: float, block_gap: float) -> None:
    df_error = (k - 1) * (l - 1)
    panels = (
        (
            context.text(
                "Behandlungen,\nbei großen Blockeffekten", "Treatments,\nwith large block effects"
            ),
            ("a", k - 1, np.zeros(k), block_gap * steps(l)),
        ),
        (
            context.text(
                "Blöcke, bei großen\nBehandlungseffekten", "Blocks, with large\ntreatment effects"
            ),
            ("b", l - 1, gap * steps(k), np.zeros(l)),
        ),
    )
    row = context.figure.subplots(1, 2)
    for axes, (title, (test, df, treatments, blocks)) in zip(row, panels, strict=True):
        simulation = stats.simulate_two_way(
            treatments, blocks, replications=context.replications, rng=context.rng
        )
        f_histogram(context, axes, simulation.statistics[test], df, df_error, bins=70)
        axes.set(title=title, xlabel="$F$", xlim=(0, min(8, axes.get_xlim()[1])))
        axes.text(0.55, 0.5, f"$F$({df}, {df_error})", transform=axes.transAxes)
    row[0].set_ylabel(context.text("Dichte", "Density"))
    legend_above(context, row[0])


@figure(
    "block-power",
    Text("Teststärke mit und ohne Blöcke", "Power with and without blocks"),
    replications=4000,
    parameters=[K(3), L(4), ALPHA(0.05), GAP(1.5), axis_end(BLOCK_GAP, 2)],
)
def block_power(
    context: Context, *, k: int, l: int, alpha: float, gap: float, block_gap: float
) -> None:
    gaps = np.linspace(0, block_gap, 9)
    afford(context, [Design(1, (l,) * k)] * len(gaps))
    rates = [
        stats.simulate_two_way(
            gap * steps(k), step * steps(l), replications=context.replications, rng=context.rng
        ).rejection_rates(alpha)
        for step in gaps
    ]
    analyses = {
        "a": context.text("mit Blöcken ausgewertet", "analysed with blocks"),
        "one-way": context.text("Blöcke ignoriert", "blocks ignored"),
    }
    axes = context.figure.subplots()
    for series, (test, label) in enumerate(analyses.items()):
        rate_curve(axes, gaps, [table.loc[test] for table in rates], series, label)
    axes.axhline(alpha, color=GREY, lw=1, ls=":")
    axes.set_ylim(0, 1 if context.as_in_book else 1.03)
    axes.set_xlabel(
        context.text("Abstand benachbarter Blöcke (in σ)", "Gap between neighbouring blocks (in σ)")
    )
    axes.set_ylabel(context.text("Teststärke", "Power"))
    legend_above(context, axes)
