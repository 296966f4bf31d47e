"""Figures of the chapter on two-way ANOVA."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from lehrmodul import stats
from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData, wrapped
from lehrmodul.figures._parts import (
    decimals_for,
    f_histogram,
    factor_axis,
    legend_above,
    rate_curve,
)
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, VERMILION, colour, line, points

_BLOCKS = Dataset("blocks", ("response",), "treatment", "block")
_K, _L = 3, 4
# With more, the numbers in four tables could not be read.
_MOST_TREATMENTS, _MOST_BLOCKS = 8, 6


@figure(
    "block-designs",
    Text("Vollständig randomisierter Plan und Blockplan", "Completely randomised and block design"),
    height=3.3,
)
def block_designs(context: Context) -> None:
    # One word for each clinic, one letter for each of its patients.
    plans = {
        context.text("vollständig randomisiert", "completely randomised"): "CCB BCA BAC BAA",
        context.text("randomisierter Blockplan", "randomised blocks"): "BAC ACB CBA ABC",
    }
    free, blocked = context.figure.subplots(1, 2)
    for axes, (title, plan) in zip((free, blocked), plans.items(), strict=True):
        for (block, place), treatment in np.ndenumerate([list(word) for word in plan.split()]):
            fill = (colour("ABC".index(treatment)), 0.35)
            axes.add_patch(Rectangle((block - 0.32, place - 0.4), 0.64, 0.8, facecolor=fill))
            axes.text(block, place, treatment, ha="center", va="center", fontsize=15)
        axes.set(title=title, xlim=(-0.6, _L - 0.4), ylim=(-0.65, _K - 0.35), yticks=[])
        axes.set_xticks(range(_L), [str(block + 1) for block in range(_L)])
        axes.set_xlabel(context.text("Klinik", "Clinic"))
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)
    # A frame encloses the units among which one lottery is held.
    free.add_patch(Rectangle((-0.44, -0.55), _L - 0.12, _K + 0.1, fill=False, lw=1.5))
    for block in range(_L):
        blocked.add_patch(Rectangle((block - 0.44, -0.55), 0.88, _K + 0.1, fill=False, lw=1.5))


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
    factor_axis(axes, data.block)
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
    context.figure.set_figheight(2.7 + 0.7 * len(total))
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
        factor_axis(axes, data.block, room=24)
        axes.set(xlabel="", xlim=(-0.5, part.shape[1] - 0.5))
        axes.set_yticks(range(len(part)), [wrapped(label, 12) for label in data.group.labels])
        squares = context.text("Quadratsumme", "sum of squares")
        axes.set_title(f"{title}\n{squares} {context.number(np.sum(part**2), decimals + 1)}")


def _tiles(
    context: Context, axes: Axes, table: NDArray[np.float64], largest: float, decimals: int
) -> None:
    size = min(12, 48 / table.shape[1])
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
)
def block_null(context: Context) -> None:
    df_error = (_K - 1) * (_L - 1)
    panels = (
        (
            context.text(
                "Behandlungen,\nbei großen Blockeffekten", "Treatments,\nwith large block effects"
            ),
            ("a", _K - 1, np.zeros(_K), 2 * _steps(_L)),
        ),
        (
            context.text(
                "Blöcke, bei großen\nBehandlungseffekten", "Blocks, with large\ntreatment effects"
            ),
            ("b", _L - 1, 2 * _steps(_K), np.zeros(_L)),
        ),
    )
    row = context.figure.subplots(1, 2)
    for axes, (title, (test, df, treatments, blocks)) in zip(row, panels, strict=True):
        simulation = stats.simulate_two_way(
            treatments, blocks, replications=context.replications, rng=context.rng
        )
        f_histogram(context, axes, simulation.statistics[test], df, df_error, bins=70)
        axes.set(title=title, xlabel="$F$", xlim=(0, 8))
        axes.text(0.55, 0.5, f"$F$({df}, {df_error})", transform=axes.transAxes)
    row[0].set_ylabel(context.text("Dichte", "Density"))
    legend_above(context, row[0])


@figure(
    "block-power",
    Text("Teststärke mit und ohne Blöcke", "Power with and without blocks"),
    replications=4000,
)
def block_power(context: Context) -> None:
    gaps = np.linspace(0, 2, 9)
    rates = [
        stats.simulate_two_way(
            1.5 * _steps(_K), gap * _steps(_L), replications=context.replications, rng=context.rng
        ).rejection_rates()
        for gap in gaps
    ]
    analyses = {
        "a": context.text("mit Blöcken ausgewertet", "analysed with blocks"),
        "one-way": context.text("Blöcke ignoriert", "blocks ignored"),
    }
    axes = context.figure.subplots()
    for series, (test, label) in enumerate(analyses.items()):
        rate_curve(axes, gaps, [table.loc[test] for table in rates], series, label)
    axes.axhline(0.05, color=GREY, lw=1, ls=":")
    axes.set_ylim(0, 1)
    axes.set_xlabel(
        context.text("Abstand benachbarter Blöcke (in σ)", "Gap between neighbouring blocks (in σ)")
    )
    axes.set_ylabel(context.text("Teststärke", "Power"))
    legend_above(context, axes)


def _steps(count: int) -> NDArray[np.float64]:
    """Effects that lie 1 apart and sum to 0."""
    return np.arange(count, dtype=np.float64) - (count - 1) / 2
