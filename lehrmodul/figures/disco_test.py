"""Figures on the null distribution of the DISCO test, and on its use as a model check."""

import numpy as np
from matplotlib.ticker import MaxNLocator
from scipy import stats

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._designs import afford, designs
from lehrmodul.figures._parts import legend_above, legend_within, mark_observed
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY, INK, SKY, VERMILION, line, points
from lehrmodul.figures._vocabulary import ALPHA, INDEX, SIZES, Wholes, paired
from lehrmodul.stats import disco, estimate, simulate_disco

# The bound is proved only for tails up to this probability.
_BOUND_PROVED = 0.215


@figure(
    "disco-bound",
    Text("Nullverteilung von D und ihre Schranke", "The null distribution of D and its bound"),
    height=4.4,
    replications=5000,
    parameters=[
        *paired([(1, 2), (2, 2), (4, 4)], most=4),
        SIZES(15),
        ALPHA(0.05, high=_BOUND_PROVED),
        INDEX(1),
    ],
)
def disco_bound(
    context: Context, *, m: Wholes, k: Wholes, sizes: Wholes, alpha: float, index: float
) -> None:
    planned = designs(context, m, k, sizes)
    afford(context, planned, permutations=0)
    axes = context.figure.subplots()
    critical = stats.chi2(1).isf(alpha)
    x = np.linspace(0, max(5, 1.3 * critical), 251)
    for position, design in enumerate(planned):
        simulated = simulate_disco(
            design.sizes,
            m=design.m,
            index=index,
            permutations=0,
            replications=context.replications,
            rng=context.rng,
        )
        statistics = simulated.statistics["disco"].to_numpy()
        tail = (statistics[:, None] >= x).mean(axis=0)
        axes.plot(x, tail, label=f"$k = {design.k}$, $m = {design.m}$", **line(position))
    valid = x[x >= stats.chi2(1).isf(_BOUND_PROVED)]
    label = context.text("Schranke", "Bound")
    if not context.as_in_book:
        # Small groups can exceed it.
        label += r" ($n \to \infty$)"
    axes.plot(valid, stats.chi2(1).sf(valid), color=INK, lw=4, label=label)
    axes.plot([0, critical, critical], [alpha, alpha, 0], color=GREY, lw=1, zorder=0)
    axes.plot(critical, alpha, "o", ms=10, color=INK)
    axes.text(critical + 0.05, alpha + 0.012, f"$c$ = {context.number(critical)}")
    axes.set(xlim=(0.5, x[-1]), ylim=(0, 0.3), xlabel="$x$", ylabel=r"$P(D \geq x)$")
    legend_within(context, axes, "upper right")


@figure(
    "disco-permutations",
    Text("Permutationsverteilung der DISCO-Statistik", "Permutation distribution of DISCO's D"),
    height=3.8,
    replications=999,
    data=Dataset("study_success", ("intelligence", "mathematics"), "group", fewest=1, most=10**6),
    parameters=[INDEX(1)],
)
def disco_permutations(context: Context, *, index: float) -> None:
    data = context.data
    result = disco(
        data.y, data.group.codes, index=index, permutations=context.replications, rng=context.rng
    )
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
        mark_observed(axes, result.statistic, observed, VERMILION)
    axes.set_xlim(left=0)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.set(xlabel="$D$", ylabel=context.text("Anzahl", "Count"))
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
