"""Figures of the chapter on the DISCO test."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from scipy import stats

from lehrmodul._language import Text, localise
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._parts import legend_above, rate_curve
from lehrmodul.figures._rates import (
    LEVEL,
    curves,
    logarithmic_axis,
    rate_axis,
    rate_label,
    student_errors,
    sweep,
)
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY, INK, SKY, VERMILION, line, points
from lehrmodul.stats import disco, estimate, simulate_disco


@figure(
    "disco-bound",
    Text("Nullverteilung von D und ihre Schranke", "The null distribution of D and its bound"),
    height=4.4,
    replications=5000,
)
def disco_bound(context: Context) -> None:
    axes = context.figure.subplots()
    x = np.linspace(0, 5, 251)
    for position, (k, m) in enumerate([(2, 1), (2, 2), (4, 4)]):
        simulated = simulate_disco(
            [15] * k, m=m, permutations=0, replications=context.replications, rng=context.rng
        )
        statistics = simulated.statistics["disco"].to_numpy()
        tail = (statistics[:, None] >= x).mean(axis=0)
        axes.plot(x, tail, label=f"$k = {k}$, $m = {m}$", **line(position))
    # The bound is proved only from this point on.
    valid = x[x >= stats.chi2(1).isf(0.215)]
    label = context.text("Schranke", "Bound")
    axes.plot(valid, stats.chi2(1).sf(valid), color=INK, lw=4, label=label)
    critical = stats.chi2(1).isf(LEVEL)
    axes.plot([0, critical, critical], [LEVEL, LEVEL, 0], color=GREY, lw=1, zorder=0)
    axes.plot(critical, LEVEL, "o", ms=10, color=INK)
    axes.text(critical + 0.05, LEVEL + 0.012, f"$c$ = {context.number(critical)}")
    axes.set(xlim=(0.5, 5), ylim=(0, 0.3), xlabel="$x$", ylabel=r"$P(D \geq x)$")
    axes.legend(loc="upper right")


@figure(
    "disco-permutations",
    Text("Permutationsverteilung der DISCO-Statistik", "Permutation distribution of DISCO's D"),
    height=3.8,
    replications=999,
    data=Dataset("study_success", ("intelligence", "mathematics"), "group", fewest=1, most=10**6),
)
def disco_permutations(context: Context) -> None:
    data = context.data
    result = disco(data.y, data.group.codes, permutations=context.replications, rng=context.rng)
    # D is infinite when no group varies.
    null = result.null_distribution[np.isfinite(result.null_distribution)]
    axes = context.figure.subplots()
    edges = np.linspace(0, 1.02 * null.max(initial=1), 41)
    axes.hist(null, edges.tolist(), color=SKY, label=context.text("permutiert", "Permuted"))
    observed = context.text("beobachtet", "Observed")
    observed += f": $D$ = {context.number(result.statistic)}"
    if result.statistic <= 4 * edges[-1]:
        axes.axvline(result.statistic, color=VERMILION, label=observed)
    else:
        # Drawn to scale, the histogram would shrink to a line.
        axes.set_xlim(0, 1.4 * edges[-1])
        arrow = {"arrowstyle": "-|>", "color": VERMILION, "lw": 2.5}
        axes.annotate("", (1, 0.15), (0.82, 0.15), xycoords="axes fraction", arrowprops=arrow)
        axes.plot([], [], color=VERMILION, label=observed)
    axes.set_xlim(left=0)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.set(xlabel="$D$", ylabel=context.text("Anzahl", "Count"))
    legend_above(context, axes)


@figure(
    "disco-consistency",
    Text("Teststärke bei Index 1 und 2", "Power at index 1 and 2"),
    height=3.8,
    replications=500,
)
def disco_consistency(context: Context) -> None:
    indices, sizes = [1, 2], [5, 10, 20, 40, 80]
    alternatives: dict[str, dict[str, Any]] = {
        context.text("Lage", "Location"): {"means": [[0.0], [1.0]]},
        context.text("Streuung", "Spread"): {"covariance": [[[1.0]], [[9.0]]]},
        context.text("Form", "Shape"): {"errors": _second_half_bimodal},
    }
    panels = context.figure.subplots(1, 3, sharey=True)
    for axes, (title, alternative) in zip(panels, alternatives.items(), strict=True):
        # One sweep, so that both indices see the same data sets.
        scenarios = (
            {"sizes": [n, n], "m": 1, "index": index, **alternative}
            for index, n in product(indices, sizes)
        )
        rates = sweep(context, ["disco"], scenarios).loc["disco"]
        for series, index in enumerate(indices):
            own = rates.iloc[series * len(sizes) : (series + 1) * len(sizes)]
            rate_curve(axes, sizes, own, series, f"$a = {index}$")
        rate_axis(axes)
        logarithmic_axis(axes, sizes)
        axes.set_title(title)
    panels[0].set_ylabel(rate_label(context))
    panels[1].set_xlabel(context.text("Umfang jeder Gruppe", "Size of each group"))
    legend_above(context, panels[0])


def _second_half_bimodal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Errors with mean 0 and variance 1: normal in the first group, two peaks in the second."""
    errors = rng.standard_normal(shape)
    second = errors[..., shape[-2] // 2 :, :]
    width = 0.2
    second[...] = width * second + np.sqrt(1 - width**2) * rng.choice([-1, 1], second.shape)
    return errors


@figure(
    "disco-heavy-tails",
    Text("Teststärke nach Index und Fehlerverteilung", "Power by index and error distribution"),
    replications=800,
)
def disco_heavy_tails(context: Context) -> None:
    indices = [0.2, 0.4, 0.7, 1, 1.5, 2]
    distributions = {
        context.text("normalverteilt", "Normal"): None,
        "$t(2)$": student_errors(2),
        "Cauchy": student_errors(1),
    }
    axes = context.figure.subplots()
    design = {"sizes": [25, 25], "means": [[0, 0], [0.75, 0.75]]}
    for series, (name, errors) in enumerate(distributions.items()):
        scenarios = ({**design, "errors": errors, "index": index} for index in indices)
        rate_curve(axes, indices, sweep(context, ["disco"], scenarios).loc["disco"], series, name)
    rate_axis(axes)
    axes.set_xticks(indices, [localise(f"{index:g}", context.lang) for index in indices])
    axes.set(xlabel="Index $a$", ylabel=rate_label(context))
    legend_above(context, axes)


@figure(
    "disco-many-responses",
    Text("Mehr Zielvariablen als Beobachtungen", "More responses than observations"),
    replications=1000,
)
def disco_many_responses(context: Context) -> None:
    size = 10
    counts = [1, 2, 5, 10, 18, 50, 100]
    axes = context.figure.subplots()
    residual_df = 2 * size - 2
    for test, usable in (("disco", counts), ("wilks", [m for m in counts if m <= residual_df])):
        scenarios = ({"sizes": [size, size], "means": [[0] * m, [0.5] * m]} for m in usable)
        curves(context, axes, usable, sweep(context, [test], scenarios))
    axes.axvspan(residual_df, 120, color=GREY, alpha=0.1, lw=0)
    note = context.text("$m > n - k$:\nkeine MANOVA", "$m > n - k$:\nno MANOVA")
    axes.text(46, 0.25, note, ha="center")
    logarithmic_axis(axes, counts)
    axes.set_xlim(0.9, 120)
    axes.set_xlabel(context.text("Zahl der Zielvariablen $m$", "Number of responses $m$"))
    axes.set_ylabel(rate_label(context))
    legend_above(context, axes)


@figure(
    "disco-residuals",
    Text("Residuen der Schwertlilien nach Art", "Residuals of the irises by species"),
    height=3.3,
)
def disco_residuals(context: Context) -> None:
    iris = load_dataset("iris")
    responses = ["petal_length", "petal_width"]
    fit = estimate(responses, "species", data=iris)
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for position, (axes, label) in enumerate(zip(panels, fit.labels, strict=True)):
        residuals = fit.residuals[iris["species"] == label]
        axes.plot(*residuals.T, ls="", ms=4.5, alpha=0.6, **points(position))
        axes.set_title(label)
    length, width = (display_name(name, context.lang) for name in responses)
    residual = context.text("Residuum", "Residual")
    panels[1].set_xlabel(f"{residual}: {length}")
    panels[0].set_ylabel(f"{residual}:\n{width}")
