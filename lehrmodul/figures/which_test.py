"""Figures of the chapter on choosing a test."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import equicorrelated, last_shifted, last_spread
from lehrmodul.figures._parts import legend_above, legend_within, rate_curve
from lehrmodul.figures._rates import (
    curves,
    logarithmic_axis,
    rate_axis,
    rate_label,
    student_errors,
    sweep,
)
from lehrmodul.figures._registry import figure
from lehrmodul.figures._vocabulary import (
    ALPHA,
    CORRELATION,
    DF,
    INDEX,
    RATIO,
    SHIFT,
    SIZE_STEPS,
    SIZES,
    K,
    M,
    Wholes,
    axis_end,
)

_MULTIVARIATE = ("wilks", "pillai", "disco")
_UNIVARIATE = ("anova", "kruskal-wallis", "mood", "disco")


def _shifted(
    sizes: Wholes, direction: Sequence[float], shifts: Sequence[float], **more: Any
) -> list[dict]:
    """Scenarios in which the last group moves step by step in ``direction``."""
    unit = np.divide(direction, np.linalg.norm(direction))
    design = {"sizes": sizes, "m": len(unit), **more}
    return [design | {"means": last_shifted(len(sizes), shift * unit)} for shift in shifts]


def _spread(sizes: Wholes, m: int, ratios: Sequence[float]) -> list[dict]:
    """Scenarios in which the last group's standard deviations are ``ratios`` times the others'."""
    return [{"sizes": sizes, "m": m, "covariance": last_spread(len(sizes), m, r)} for r in ratios]


def _stretched(steps: Sequence[float], factor: float) -> list[float]:
    """The steps, ``factor`` times as far from the first."""
    return [steps[0] + factor * (step - steps[0]) for step in steps]


def _compare(
    context: Context,
    axes: Axes,
    tests: Sequence[str],
    x: Sequence[float],
    scenarios: list[dict],
    alpha: float,
    index: float,
) -> None:
    rates = sweep(context, tests, [scenario | {"index": index} for scenario in scenarios], alpha)
    curves(context, axes, x, rates, alpha)


def _ticks(steps: list[float]) -> list[float]:
    """All steps, or only the ends if their decimals would not fit side by side."""
    return steps if np.allclose(steps, np.round(steps, 1)) else [steps[0], steps[-1]]


def _shift_label(context: Context) -> str:
    return context.text("Verschiebung", "Shift")


def _ratio_label(context: Context) -> str:
    return context.text("Streuungsverhältnis", "Ratio of spreads")


@figure(
    "choice-power",
    Text("Teststärke von Wilks, Pillai und DISCO", "Power of Wilks, Pillai and DISCO"),
    height=6.6,
    replications=500,
    parameters=[
        # With one response, or with no correlation, nothing would lie across it.
        M(2, low=2),
        K(3),
        SIZES(15),
        ALPHA(0.05),
        INDEX(1),
        axis_end(SHIFT, 1.6),
        axis_end(RATIO, 4),
        CORRELATION(0.9, low=0.1, symbol=Text(r"$\rho$ in (b)", r"$\rho$ in (b)")),
        DF(2),
    ],
)
def choice_power(
    context: Context,
    *,
    m: int,
    k: int,
    sizes: Wholes,
    alpha: float,
    index: float,
    shift: float,
    ratio: float,
    correlation: float,
    df: int,
) -> None:
    # The shifts of the other panels keep their proportion to those of the first.
    shifts, short_shifts, long_shifts = (
        _stretched(usual, shift / 1.6)
        for usual in ([0, 0.4, 0.8, 1.2, 1.6], [0, 0.2, 0.4, 0.6, 0.9], [0, 0.8, 1.5, 2.2, 3])
    )
    ratios = _stretched([1, 1.5, 2, 3, 4], (ratio - 1) / 3)
    along, across = [1] * m, [1, -1] + [0] * (m - 2)
    moved, spread = _shift_label(context), _ratio_label(context)
    panels = [
        (context.text("(a) Lage", "(a) Location"), moved, shifts, _shifted(sizes, along, shifts)),
        (
            context.text("(b) Lage, quer zur Korrelation", "(b) Location, across correlation"),
            moved,
            short_shifts,
            _shifted(sizes, across, short_shifts, covariance=equicorrelated(m, correlation)),
        ),
        (context.text("(c) Streuung", "(c) Spread"), spread, ratios, _spread(sizes, m, ratios)),
        (
            context.text("(d) Lage, schwere Ränder", "(d) Location, heavy tails"),
            moved,
            long_shifts,
            _shifted(sizes, along, long_shifts, errors=student_errors(df)),
        ),
    ]
    grid = context.figure.subplots(2, 2, sharey=True)
    for axes, (title, label, x, scenarios) in zip(grid.flat, panels, strict=True):
        _compare(context, axes, _MULTIVARIATE, x, scenarios, alpha, index)
        axes.set(title=title, xlabel=label)
    context.figure.supylabel(rate_label(context))
    legend_above(context, grid[0, 0])


@figure(
    "choice-unequal",
    Text("Ungleiche Kovarianzmatrizen und Gruppengrößen", "Unequal covariances and group sizes"),
    height=4.0,
    replications=1000,
    parameters=[
        M(2),
        K(3, high=6),
        SIZES(15, low=7, entries=(1, 6), symbol=None),
        ALPHA(0.05),
        INDEX(1),
        axis_end(RATIO, 3),
    ],
)
def choice_unequal(
    context: Context, *, m: int, k: int, sizes: Wholes, alpha: float, index: float, ratio: float
) -> None:
    ratios = _stretched([1, 1.5, 2, 3], (ratio - 1) / 2)
    allocations = _allocations(k, sizes[0]) if len(set(sizes)) == 1 else [sizes]
    panels = context.figure.subplots(1, len(allocations), sharey=True, squeeze=False)[0]
    for axes, each in zip(panels, allocations, strict=True):
        _compare(context, axes, _MULTIVARIATE, ratios, _spread(each, m, ratios), alpha, index)
        listed = ", ".join(map(str, each))
        if len(listed) > 12 and len(panels) > 1:
            listed = f"{k - 1} × {each[0]}, {each[-1]}"
        axes.set(title=f"$n_i$ = {listed}", xticks=_ticks([1, ratios[2], ratio]))
    panels[0].set_ylabel(rate_label(context))
    panels[len(panels) // 2].set_xlabel(_ratio_label(context))
    legend_above(context, panels[0])


def _allocations(k: int, size: int) -> list[Wholes]:
    """The same n thrice: with the last group the smallest, all equal, and the last the largest."""
    others = size + max(1, round(2 * size / 3) // (k - 1)), size, round(8 * size / 15)
    return [(*[each] * (k - 1), k * size - (k - 1) * each) for each in others]


@figure(
    "choice-univariate",
    Text("Teststärke bei einer Zielvariablen", "Power with one response"),
    height=4.0,
    replications=500,
    parameters=[
        K(3),
        SIZES(15),
        ALPHA(0.05),
        INDEX(1),
        axis_end(SHIFT, 1.5),
        axis_end(RATIO, 5),
        DF(2),
    ],
)
def choice_univariate(
    context: Context,
    *,
    k: int,
    sizes: Wholes,
    alpha: float,
    index: float,
    shift: float,
    ratio: float,
    df: int,
) -> None:
    shifts, long_shifts = (_stretched([0, 1, 2, 3], end / 3) for end in (shift, 2 * shift))
    ratios = _stretched([1, 2, 3, 5], (ratio - 1) / 4)
    moved, spread = _shift_label(context), _ratio_label(context)
    panels = [
        (context.text("normalverteilt", "Normal"), moved, shifts, _shifted(sizes, [1], shifts)),
        (
            context.text("schwere Ränder", "Heavy tails"),
            moved,
            long_shifts,
            _shifted(sizes, [1], long_shifts, errors=student_errors(df)),
        ),
        (context.text("Streuung", "Spread"), spread, ratios, _spread(sizes, 1, ratios)),
    ]
    row = context.figure.subplots(1, 3, sharey=True, gridspec_kw={"wspace": 0.06})
    for axes, (title, label, x, scenarios) in zip(row, panels, strict=True):
        _compare(context, axes, _UNIVARIATE, x, scenarios, alpha, index)
        axes.set(title=title, xlabel=label, xticks=_ticks(x))
    row[0].set_ylabel(rate_label(context))
    legend_above(context, row[0], columns=4)


@figure(
    "choice-box",
    Text("Box-M-Test bei gleichen Kovarianzmatrizen", "Box's M with equal covariance matrices"),
    replications=1000,
    parameters=[
        M(2),
        K(3),
        SIZE_STEPS.listed(10, 20, 50, 100, 200, fewest=2, most=10),
        ALPHA(0.05),
        # With fewer degrees of freedom there would be no covariance matrix.
        DF(5, low=3, symbol=None),
    ],
)
def choice_box(
    context: Context, *, m: int, k: int, size_steps: Wholes, alpha: float, df: int
) -> None:
    sizes = sorted(set(size_steps))
    if sizes[0] <= m:
        raise context.refusal(
            "Der Box-M-Test braucht mehr als m = {m} Beobachtungen je Gruppe, doch size_steps "
            "beginnt bei {size}.",
            "Box's M needs more than m = {m} observations per group, but size_steps starts at "
            "{size}.",
            m=m,
            size=sizes[0],
        )
    distributions = {
        context.text("normalverteilt", "Normal"): None,
        f"$t({df})$": student_errors(df),
        context.text("schief (exponentiell)", "Skewed (exponential)"): (
            lambda rng, shape: rng.standard_exponential(shape) - 1
        ),
    }
    axes = context.figure.subplots()
    for series, (name, errors) in enumerate(distributions.items()):
        scenarios = [{"sizes": (size,) * k, "m": m, "errors": errors} for size in sizes]
        rates = sweep(context, ["box-m"], scenarios, alpha).loc["box-m"]
        rate_curve(axes, sizes, rates, series, name)
    rate_axis(axes, alpha)
    logarithmic_axis(axes, sizes)
    axes.set_xlabel(context.text("Umfang jeder Gruppe", "Size of each group"))
    axes.set_ylabel(rate_label(context))
    legend_within(context, axes, "upper left")
