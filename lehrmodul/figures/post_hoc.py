"""Figures on pairwise comparisons."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.stats import studentized_range, t

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import wrapped
from lehrmodul.figures._designs import normal_batches
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY, INK, line, points
from lehrmodul.figures._vocabulary import ALPHA, K, L, Wholes
from lehrmodul.figures.model_checks import ONE_OR_TWO_WAY, fit

_MOST_COMPARED = 8
_UNADJUSTED = Text("ohne Korrektur", "unadjusted")


@figure(
    "pair-intervals",
    Text("Intervalle für die Paarvergleiche", "Intervals for the pairwise comparisons"),
    data=ONE_OR_TWO_WAY,
    parameters=[ALPHA(0.05)],
)
def pair_intervals(context: Context, *, alpha: float) -> None:
    data = context.data
    k = len(data.group.labels)
    if k > _MOST_COMPARED:
        raise InputError(
            context.text(
                f"Das Bild vergleicht bis zu {_MOST_COMPARED} Gruppen, nicht {k}.",
                f"The figure compares up to {_MOST_COMPARED} groups, not {k}.",
            )
        )
    context.figure.need_height(2.4 + 0.5 * math.comb(k, 2))
    result = fit(data)
    axes = context.figure.subplots()
    methods = {"none": _UNADJUSTED(context.lang), "bonferroni": "Bonferroni", "tukey": "Tukey"}
    for series, (adjust, label) in enumerate(methods.items()):
        pairs = result.pairwise(adjust=adjust, alpha=alpha)
        levels = np.arange(len(pairs)) + 0.22 * (series - 1)
        axes.hlines(levels, pairs["lower"], pairs["upper"], color=points(series)["color"])
        axes.plot(pairs["difference"], levels, ls="", ms=7, label=label, **points(series))
    names = data.group.labels
    compared = zip(pairs["first"], pairs["second"], strict=True)
    axes.set_yticks(
        range(len(pairs)), [wrapped(f"{names[i]} − {names[j]}", 24) for i, j in compared]
    )
    axes.invert_yaxis()
    axes.axvline(0, color=INK, lw=1)
    axes.set_xlabel(context.text("Differenz der Mittelwerte", "Difference of means"))
    legend_above(context, axes)


@figure(
    "pair-error-rate",
    Text("Fehlalarme bei vielen Paarvergleichen", "False alarms among many comparisons"),
    replications=10_000,
    parameters=[K.listed(2, 3, 4, 6, 8, 10, most=11), L(4), ALPHA(0.05)],
)
def pair_error_rate(context: Context, *, k: Wholes, l: int, alpha: float) -> None:
    counts = sorted(set(k))
    rates = [_false_alarms(context, count, l, alpha) for count in counts]
    axes = context.figure.subplots()
    axes.axhline(alpha, color=GREY, lw=1, ls=":")
    for series, label in enumerate((_UNADJUSTED(context.lang), "Bonferroni", "Tukey")):
        axes.plot(
            counts, np.array(rates)[:, series], label=label, **(line(series) | points(series))
        )
    axes.set_xticks(counts, [f"{k}\n({math.comb(k, 2)})" for k in counts])
    axes.set_ylim(bottom=0)
    axes.set_xlabel(context.text("Behandlungen $k$ (Paare $M$)", "Treatments $k$ (pairs $M$)"))
    axes.set_ylabel(
        context.text(
            "Anteil mit mindestens\neinem Fehlalarm", "Share with at least\none false alarm"
        )
    )
    legend_above(context, axes)


def _false_alarms(context: Context, k: int, l: int, alpha: float) -> NDArray[np.float64]:
    """How often some pair differs under H0: unadjusted, by Bonferroni and by Tukey."""
    df = (k - 1) * (l - 1)
    limits = (
        t.isf(alpha / 2, df),
        t.isf(alpha / (2 * math.comb(k, 2)), df),
        _range_quantile(alpha, k, df) / math.sqrt(2),
    )
    alarms = np.zeros(len(limits))
    for y in normal_batches(context, k, l):
        means = y.mean(axis=2)
        within = y - means[:, :, None]
        mse = np.sum((within - within.mean(axis=1, keepdims=True)) ** 2, axis=(1, 2)) / df
        largest_t = np.ptp(means, axis=1) / np.sqrt(2 * mse / l)
        alarms += np.sum(largest_t[:, None] > limits, axis=0)
    return alarms / context.replications


@cache
def _range_quantile(alpha: float, k: int, df: int) -> float:
    """Kept, since SciPy takes longer for it than the whole simulation does."""
    return float(studentized_range.isf(alpha, k, df))
