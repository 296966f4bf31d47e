"""Figures on the power of the DISCO test."""

from functools import partial
from itertools import product
from typing import Any

import numpy as np

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import last_shifted, last_spread
from lehrmodul.figures._parts import legend_above, rate_curve, spaced
from lehrmodul.figures._rates import (
    curves,
    logarithmic_axis,
    rate_axis,
    rate_label,
    student_errors,
    sweep,
)
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY
from lehrmodul.figures._vocabulary import (
    ALPHA,
    DF,
    INDEX,
    RATIO,
    SHIFT,
    SIZE_STEPS,
    SIZES,
    K,
    M,
    Numbers,
    Wholes,
)

_SHIFT_OF_EACH = Text(
    "Verschiebung der letzten Gruppe in jeder Zielvariablen",
    "shift of the last group in each response",
)


@figure(
    "disco-consistency",
    Text("Teststärke nach Index und Gruppengröße", "Power by index and group size"),
    height=3.8,
    replications=500,
    parameters=[
        M(1),
        K(2),
        SIZE_STEPS.listed(5, 10, 20, 40, 80, fewest=2, most=8),
        ALPHA(0.05),
        INDEX.listed(1, 2, most=4),
        SHIFT(1, meaning=_SHIFT_OF_EACH),
        RATIO(3),
    ],
)
def disco_consistency(
    context: Context,
    *,
    m: int,
    k: int,
    size_steps: Wholes,
    alpha: float,
    index: Numbers,
    shift: float,
    ratio: float,
) -> None:
    sizes = sorted(set(size_steps))
    alternatives: dict[str, dict[str, Any]] = {
        context.text("Lage", "Location"): {"means": last_shifted(k, [shift] * m)},
        context.text("Streuung", "Spread"): {"covariance": last_spread(k, m, ratio)},
        context.text("Form", "Shape"): {"errors": partial(_last_group_bimodal, k)},
    }
    panels = context.figure.subplots(1, 3, sharey=True)
    for axes, (title, alternative) in zip(panels, alternatives.items(), strict=True):
        # One sweep, so that all indices see the same data sets.
        scenarios = [
            {"sizes": (n,) * k, "m": m, "index": a, **alternative} for a, n in product(index, sizes)
        ]
        rates = sweep(context, ["disco"], scenarios, alpha).loc["disco"]
        for series, a in enumerate(index):
            own = rates.iloc[series * len(sizes) : (series + 1) * len(sizes)]
            rate_curve(axes, sizes, own, series, context.formula(f"a = {context.short(a)}"))
        rate_axis(axes, alpha)
        logarithmic_axis(axes, sizes, most=4.5)
        axes.set_title(title)
    panels[0].set_ylabel(rate_label(context))
    panels[1].set_xlabel(context.text("Umfang jeder Gruppe", "Size of each group"))
    legend_above(context, panels[0])


def _last_group_bimodal(k: int, rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Errors with mean 0 and variance 1: normal, but with two peaks in the last of k groups."""
    errors = rng.standard_normal(shape)
    last = errors[..., -(shape[-2] // k) :, :]
    width = 0.2
    last[...] = width * last + np.sqrt(1 - width**2) * rng.choice([-1, 1], last.shape)
    return errors


@figure(
    "disco-heavy-tails",
    Text("Teststärke nach Index und Fehlerverteilung", "Power by index and error distribution"),
    replications=800,
    parameters=[
        M(2),
        K(2),
        SIZES(25),
        ALPHA(0.05),
        INDEX.listed(0.2, 0.4, 0.7, 1, 1.5, 2, most=10),
        SHIFT(0.75, meaning=_SHIFT_OF_EACH),
        DF(2, low=2, symbol=None),
    ],
)
def disco_heavy_tails(
    context: Context,
    *,
    m: int,
    k: int,
    sizes: Wholes,
    alpha: float,
    index: Numbers,
    shift: float,
    df: int,
) -> None:
    indices = sorted(set(index))
    distributions = {
        context.text("normalverteilt", "Normal"): None,
        f"$t({df})$": student_errors(df),
        "Cauchy": student_errors(1),
    }
    axes = context.figure.subplots()
    design = {"sizes": sizes, "m": m, "means": last_shifted(k, [shift] * m)}
    for series, (name, errors) in enumerate(distributions.items()):
        scenarios = [{**design, "errors": errors, "index": a} for a in indices]
        rates = sweep(context, ["disco"], scenarios, alpha).loc["disco"]
        rate_curve(axes, indices, rates, series, name)
    rate_axis(axes, alpha)
    ticks = spaced(indices, 12)
    axes.set_xticks(ticks, [context.short(a) for a in ticks])
    axes.set(xlabel="Index $a$", ylabel=rate_label(context))
    legend_above(context, axes)


@figure(
    "disco-many-responses",
    Text("Mehr Zielvariablen als Beobachtungen", "More responses than observations"),
    replications=1000,
    parameters=[
        M.listed(1, 2, 5, 10, 18, 50, 100, most=12, high=500),
        K(2),
        SIZES(10),
        ALPHA(0.05),
        INDEX(1),
        SHIFT(0.5, meaning=_SHIFT_OF_EACH),
    ],
)
def disco_many_responses(
    context: Context, *, m: Wholes, k: int, sizes: Wholes, alpha: float, index: float, shift: float
) -> None:
    counts, residual_df = sorted(set(m)), sum(sizes) - k
    axes = context.figure.subplots()
    for test, usable in (("disco", counts), ("wilks", [c for c in counts if c <= residual_df])):
        scenarios = [
            {"sizes": sizes, "m": c, "means": last_shifted(k, [shift] * c), "index": index}
            for c in usable
        ]
        if scenarios:
            curves(context, axes, usable, sweep(context, [test], scenarios, alpha), alpha)
    right = 1.2 * counts[-1]
    if counts[-1] > residual_df:
        # The note needs a quarter of the axis.
        right = max(right, residual_df ** (4 / 3) * 1.1)
        axes.axvspan(residual_df, right, color=GREY, alpha=0.1, lw=0)
        note = context.text("$m > n - k$:\nkeine MANOVA", "$m > n - k$:\nno MANOVA")
        axes.text(round((residual_df * right) ** 0.5), 0.25, note, ha="center")
    logarithmic_axis(axes, sorted({1, *counts}), most=11)
    axes.set_xlim(0.9, right)
    axes.set_xlabel(context.text("Zahl der Zielvariablen $m$", "Number of responses $m$"))
    axes.set_ylabel(rate_label(context))
    legend_above(context, axes)
