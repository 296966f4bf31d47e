"""Figures of the chapter on choosing a test."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import legend_above, rate_curve
from lehrmodul.figures._rates import (
    curves,
    logarithmic_axis,
    rate_axis,
    rate_label,
    student_errors,
    sweep,
)
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, points
from lehrmodul.stats import estimate

_MULTIVARIATE = ("wilks", "pillai", "disco")
_UNIVARIATE = ("anova", "kruskal-wallis", "mood", "disco")
_SIZES = (15, 15, 15)
_MEASUREMENTS = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]


def _shifted(direction: Sequence[float], steps: Sequence[float], **more: Any) -> list[dict]:
    """Scenarios in which the last of three groups moves step by step in ``direction``."""
    unit = np.divide(direction, np.linalg.norm(direction))
    return [{"sizes": _SIZES, "means": np.outer([0, 0, step], unit), **more} for step in steps]


def _spread(m: int, ratios: Sequence[float], sizes: Sequence[int] = _SIZES) -> list[dict]:
    """Scenarios in which the last group's standard deviations are ``ratios`` times the others'."""
    same = np.eye(m)
    return [{"sizes": sizes, "m": m, "covariance": [same, same, r**2 * same]} for r in ratios]


def _shift_label(context: Context) -> str:
    return context.text("Verschiebung", "Shift")


def _ratio_label(context: Context) -> str:
    return context.text("Streuungsverhältnis", "Ratio of spreads")


@figure(
    "choice-power",
    Text("Teststärke von Wilks, Pillai und DISCO", "Power of Wilks, Pillai and DISCO"),
    height=6.6,
    replications=500,
)
def choice_power(context: Context) -> None:
    shifts, long_shifts, ratios = [0, 0.4, 0.8, 1.2, 1.6], [0, 0.8, 1.5, 2.2, 3], [1, 1.5, 2, 3, 4]
    short_shifts = [0, 0.2, 0.4, 0.6, 0.9]
    correlated = [[1, 0.9], [0.9, 1]]
    shift, ratio = _shift_label(context), _ratio_label(context)
    panels = [
        (context.text("(a) Lage", "(a) Location"), shift, shifts, _shifted([1, 1], shifts)),
        (
            context.text("(b) Lage, quer zur Korrelation", "(b) Location, across correlation"),
            shift,
            short_shifts,
            _shifted([1, -1], short_shifts, covariance=correlated),
        ),
        (context.text("(c) Streuung", "(c) Spread"), ratio, ratios, _spread(2, ratios)),
        (
            context.text("(d) Lage, schwere Ränder", "(d) Location, heavy tails"),
            shift,
            long_shifts,
            _shifted([1, 1], long_shifts, errors=student_errors(2)),
        ),
    ]
    grid = context.figure.subplots(2, 2, sharey=True)
    for axes, (title, label, x, scenarios) in zip(grid.flat, panels, strict=True):
        curves(context, axes, x, sweep(context, _MULTIVARIATE, scenarios))
        axes.set(title=title, xlabel=label)
    context.figure.supylabel(rate_label(context))
    legend_above(context, grid[0, 0])


@figure(
    "choice-unequal",
    Text("Ungleiche Kovarianzmatrizen und Gruppengrößen", "Unequal covariances and group sizes"),
    height=4.0,
    replications=1000,
)
def choice_unequal(context: Context) -> None:
    ratios = [1, 1.5, 2, 3]
    panels = context.figure.subplots(1, 3, sharey=True)
    for axes, sizes in zip(panels, [(20, 20, 5), _SIZES, (8, 8, 29)], strict=True):
        curves(context, axes, ratios, sweep(context, _MULTIVARIATE, _spread(2, ratios, sizes)))
        axes.set(title="$n_i$ = " + ", ".join(map(str, sizes)), xticks=[1, 2, 3])
    panels[0].set_ylabel(rate_label(context))
    panels[1].set_xlabel(_ratio_label(context))
    legend_above(context, panels[0])


@figure(
    "choice-univariate",
    Text("Teststärke bei einer Zielvariablen", "Power with one response"),
    height=4.0,
    replications=500,
)
def choice_univariate(context: Context) -> None:
    shifts, long_shifts, ratios = [0, 0.5, 1, 1.5], [0.0, 1, 2, 3], [1.0, 2, 3, 5]
    shift, ratio = _shift_label(context), _ratio_label(context)
    panels = [
        (context.text("normalverteilt", "Normal"), shift, shifts, _shifted([1], shifts)),
        (
            context.text("schwere Ränder", "Heavy tails"),
            shift,
            long_shifts,
            _shifted([1], long_shifts, errors=student_errors(2)),
        ),
        (context.text("Streuung", "Spread"), ratio, ratios, _spread(1, ratios)),
    ]
    row = context.figure.subplots(1, 3, sharey=True, gridspec_kw={"wspace": 0.06})
    for axes, (title, label, x, scenarios) in zip(row, panels, strict=True):
        curves(context, axes, x, sweep(context, _UNIVARIATE, scenarios))
        axes.set(title=title, xlabel=label, xticks=x)
    row[0].set_ylabel(rate_label(context))
    legend_above(context, row[0], columns=4)


@figure(
    "choice-box",
    Text("Box-M-Test bei gleichen Kovarianzmatrizen", "Box's M with equal covariance matrices"),
    replications=1000,
)
def choice_box(context: Context) -> None:
    sizes = [10, 20, 50, 100, 200]
    distributions = {
        context.text("normalverteilt", "Normal"): None,
        "$t(5)$": student_errors(5),
        context.text("schief (exponentiell)", "Skewed (exponential)"): (
            lambda rng, shape: rng.standard_exponential(shape) - 1
        ),
    }
    axes = context.figure.subplots()
    for series, (name, errors) in enumerate(distributions.items()):
        scenarios = ({"sizes": [size] * 3, "m": 2, "errors": errors} for size in sizes)
        rate_curve(axes, sizes, sweep(context, ["box-m"], scenarios).loc["box-m"], series, name)
    rate_axis(axes)
    logarithmic_axis(axes, sizes)
    axes.set_xlabel(context.text("Umfang jeder Gruppe", "Size of each group"))
    axes.set_ylabel(rate_label(context))
    axes.legend(loc="upper left")


@figure("choice-penguins", Text("Körpermaße der Pinguine", "Body measurements of the penguins"))
def choice_penguins(context: Context) -> None:
    groups = load_dataset("penguins").groupby("species", observed=True)
    panels = context.figure.subplots(1, 2)
    pairs = [_MEASUREMENTS[:2], _MEASUREMENTS[2:]]
    for axes, (x, y) in zip(panels, pairs, strict=True):
        for position, (species, birds) in enumerate(groups):
            label = display_name(species, context.lang)
            axes.plot(birds[x], birds[y], ls="", ms=4.5, alpha=0.7, label=label, **points(position))
        axes.set(xlabel=display_name(x, context.lang), ylabel=display_name(y, context.lang))
    legend_above(context, panels[0])


@figure(
    "choice-penguin-residuals",
    Text("Q-Q-Diagramme der Pinguin-Residuen", "Q-Q plots of the penguins' residuals"),
    height=5.4,
)
def choice_penguin_residuals(context: Context) -> None:
    birds = load_dataset("penguins").dropna(subset=_MEASUREMENTS)
    residuals = estimate(_MEASUREMENTS, "species", data=birds).residuals
    quantiles = stats.norm.ppf((np.arange(len(birds)) + 0.5) / len(birds))
    grid = context.figure.subplots(2, 2, sharex=True)
    for axes, name, column in zip(grid.flat, _MEASUREMENTS, residuals.T, strict=True):
        axes.axline((0, 0), slope=column.std(), color=GREY, lw=1.2)
        axes.plot(quantiles, np.sort(column), "o", color=BLUE, ms=3)
        axes.set_title(display_name(name, context.lang))
    context.figure.supxlabel(context.text("Normalquantil", "Normal quantile"))
    context.figure.supylabel(context.text("Residuum", "Residual"))
