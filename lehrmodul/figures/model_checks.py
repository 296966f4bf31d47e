"""Figures on residuals and interaction, and those of the tyre experiment."""

from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from scipy.stats import norm

from lehrmodul import stats
from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData
from lehrmodul.figures._levels import boxes
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, line, points, pt
from lehrmodul.figures._vocabulary import MEANS, K, L, Table
from lehrmodul.figures.two_way import profiles
from lehrmodul.stats.univariate import Anova

ONE_OR_TWO_WAY = Dataset("blocks", ("response",), "treatment", "block", block_optional=True)
_TYRES = Dataset("tyres", ("km_per_litre",), "tyre", "car")


def fit(data: FigureData) -> Anova:
    """The one-way model, or the additive two-way model if there are blocks."""
    if data.block is None:
        return stats.anova(data.named, data.group.codes)
    return stats.two_way_anova(data.named, data.group.codes, data.block.codes)


@figure(
    "residual-checks",
    Text("Residuen: Q-Q-Diagramm und Boxplots", "Residuals: Q-Q plot and box plots"),
    height=6.2,
    data=ONE_OR_TWO_WAY,
)
def residual_checks(context: Context) -> None:
    _residual_panels(context, context.data)


def _residual_panels(context: Context, data: FigureData) -> None:
    factors = [factor for factor in (data.group, data.block) if factor is not None]
    result = fit(data)
    fitted, residuals = np.asarray(result.fitted), np.asarray(result.residuals)

    side_by_side = len(factors) == 2 and all(len(factor.labels) <= 12 for factor in factors)
    lower = [["0", "1"]] if side_by_side else [[str(i)] * 2 for i in range(len(factors))]
    context.figure.need_height(3.1 * (1 + len(lower)))
    mosaic: list[Any] = [["normal", "fitted"], *lower]
    panels = context.figure.subplot_mosaic(mosaic, sharey=True)
    _normal_plot(context, panels["normal"], residuals)
    _against_fitted(context, panels["fitted"], fitted, residuals)
    extra = []
    for position, factor in enumerate(factors):
        axes = panels[str(position)]
        axes.axhline(0, color=GREY, lw=1, ls=":")
        room = 28 if side_by_side else 56
        extra.append(boxes(axes, residuals, factor, room, plain=position == 1))
    context.figure.add_height(max(extra) if side_by_side else sum(extra))
    for name in ("normal", *(row[0] for row in lower)):
        panels[name].set_ylabel(context.text("Residuum", "Residual"))


def _normal_plot(context: Context, axes: Axes, residuals: NDArray[np.float64]) -> None:
    n = len(residuals)
    quantiles = norm.ppf((np.arange(n) + 0.5) / n)
    ends = quantiles[[0, -1]]
    axes.plot(ends, residuals.std() / quantiles.std() * ends, color=GREY, lw=1.2)
    axes.plot(quantiles, np.sort(residuals), "o", color=BLUE, ms=5.5 if n <= 40 else 3)
    axes.set_xlabel(context.text("Normalquantil", "Normal quantile"))


def _against_fitted(
    context: Context, axes: Axes, fitted: NDArray[np.float64], residuals: NDArray[np.float64]
) -> None:
    axes.axhline(0, color=GREY, lw=1, ls=":")
    axes.plot(fitted, residuals, "o", color=BLUE, ms=5.5 if len(fitted) <= 40 else 3)
    axes.locator_params(axis="x", nbins=5)
    axes.set_xlabel(context.text("Angepasster Wert", "Fitted value"))


@figure(
    "residual-patterns",
    Text(
        "Wie verletzte Annahmen in den Residuen aussehen", "How residuals show broken assumptions"
    ),
    height=8,
    # With fewer cells, the patterns would drown in chance.
    parameters=[K(8, low=4), L(20, low=8)],
)
def residual_patterns(context: Context, *, k: int, l: int) -> None:
    treatment, block = np.indices((k, l)).reshape(2, -1)
    a, b = np.linspace(-2, 2, k)[treatment], np.linspace(-2, 2, l)[block]
    noise = context.rng.standard_normal(k * l)
    cases = {
        context.text("Modell stimmt", "Model holds"): a + b + noise,
        context.text("Schiefe Fehler", "Skewed errors"): a + b + np.exp(noise),
        context.text("Wachsende\nStreuung", "Growing\nspread"): a
        + b
        + np.exp((a + b) / 2.5) * noise / 2,
        context.text("Wechselwirkung", "Interaction"): a + b + 0.5 * a * b + 0.3 * noise,
    }
    wide, size = context.figure.fixed, min(11, 1.4 * context.figure.room[0])
    if wide:
        grid = context.figure.subplots(2, len(cases), sharey="col").T
    else:
        grid = context.figure.subplots(len(cases), 2, sharex="col", sharey="row")
    for (left, right), (name, y) in zip(grid, cases.items(), strict=True):
        result = stats.two_way_anova(10 + y, treatment, block)
        residuals = np.asarray(result.residuals)
        _normal_plot(context, left, residuals)
        _against_fitted(context, right, np.asarray(result.fitted), residuals)
        if wide:
            left.set_title(name, fontsize=pt(size + 2))
            right.locator_params(axis="x", nbins=3, integer=True)
            for axes in (left, right):
                axes.xaxis.label.set_fontsize(pt(size))
        else:
            left.set_ylabel(name)
            left.label_outer()
            right.label_outer()
    if wide:
        context.figure.supylabel(context.text("Residuum", "Residual"))
    else:
        grid[0, 0].set_title(context.text("Q-Q-Diagramm der Residuen", "Q-Q plot of residuals"))
        grid[0, 1].set_title(context.text("Residuendiagramm", "Residual plot"))
    context.figure.align_ylabels()


@figure(
    "interaction-patterns",
    Text("Profile ohne und mit Wechselwirkung", "Profiles without and with interaction"),
    height=3.5,
    parameters=[
        MEANS(
            None,
            entries=(2, 8),
            meaning=Text(
                "Erwartungswerte für ein eigenes Profil: eine Zeile je Behandlung",
                "expected values for a profile of your own: one row per treatment",
            ),
        )
    ],
)
def interaction_patterns(context: Context, *, means: Table | None) -> None:
    usual = [((2, 4, 3), (4, 6, 5)), ((2, 4, 3), (2.5, 6, 7)), ((2, 4, 6), (6, 4.5, 1.5))]
    tables = np.array([means] if means else usual)
    blocks = np.arange(tables.shape[2]) + 1
    row = context.figure.subplots(1, len(tables), sharey=True, squeeze=False)[0]
    for axes, table in zip(row, tables, strict=True):
        for series, profile in enumerate(table):
            label = context.text(
                "Behandlung {name}", "Treatment {name}", name=ascii_uppercase[series]
            )
            axes.plot(blocks, profile, ms=8, label=label, **(line(series) | points(series)))
        axes.set(title=_pattern(context, table), xlabel="Block")
        axes.set(xticks=blocks, xlim=(0.7, len(blocks) + 0.3), ylim=None if means else (0, 8))
    row[0].set_ylabel(context.text("Erwartungswert", "Expected value"))
    legend_above(context, row[0])


def _pattern(context: Context, table: NDArray[np.float64]) -> str:
    # Rounded, because 0.3 − 0.1 is not quite 0.4 − 0.2.
    gaps = (table[:, None] - table).round(9)
    if np.any((gaps.min(axis=2) < 0) & (gaps.max(axis=2) > 0)):
        return context.text("gekreuzt", "crossing")
    return (
        context.text("nicht parallel", "not parallel") if np.ptp(gaps, axis=2).any() else "parallel"
    )


@figure("tyre-profiles", Text("Profile der Reifen über die Autos", "Profiles of tyres across cars"))
def tyre_profiles(context: Context) -> None:
    profiles(context, _TYRES.load(context.lang))


@figure("tyre-residuals", Text("Residuen des Reifenversuchs", "Residuals of the tyre experiment"))
def tyre_residuals(context: Context) -> None:
    _residual_panels(context, _TYRES.load(context.lang))
