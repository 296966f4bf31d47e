"""Figures of the chapter on Pillai's trace and the other MANOVA statistics."""

from typing import Any

import numpy as np

from lehrmodul._language import Text
from lehrmodul.figures import _manova_null as null
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._designs import Design, afford, require_invertible
from lehrmodul.figures._parameters import Parameter
from lehrmodul.figures._parts import legend_above, legend_within
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY, PALE, SKY, VERMILION, line, points
from lehrmodul.figures._vocabulary import ALPHA, SIZES, K, M, Numbers, Wholes
from lehrmodul.stats import manova, simulate_manova

_EIGENVALUES = Parameter(
    "eigenvalues",
    Text("Eigenwerte, die markiert werden", "eigenvalues to be marked"),
    *(0, 100),
    entries=(1, 4),
)


@figure(
    "pillai-shares",
    Text("Erklärte und unerklärte Anteile", "Explained and unexplained shares"),
    height=3.8,
    data=null.ANY_DATA,
    parameters=[_EIGENVALUES(None)],
)
def pillai_shares(context: Context, *, eigenvalues: Numbers | None) -> None:
    own = null.observe(context, "pillai")
    marked = np.array(eigenvalues or ()) if own is None else own.eigenvalues
    right = max(8, 1.1 * marked.max(initial=0))
    axes = context.figure.subplots()
    eigenvalue = np.linspace(0, right, 300)
    explained = context.text("erklärt: Summand von $V$", "explained: a term of $V$")
    unexplained = context.text(
        r"unerklärt: Faktor von $\Lambda$", r"unexplained: a factor of $\Lambda$"
    )
    axes.plot(eigenvalue, eigenvalue / (1 + eigenvalue), label=explained, **line(0))
    axes.plot(eigenvalue, 1 / (1 + eigenvalue), label=unexplained, **line(1))
    if len(marked):
        shares = marked / (1 + marked)
        axes.vlines(marked, 0, np.maximum(shares, 1 - shares), color=GREY, lw=1)
        for series, heights in enumerate([shares, 1 - shares]):
            axes.plot(marked, heights, ls="", ms=9, clip_on=False, **points(series))
        v, lam = context.number(shares.sum(), 3), context.number((1 / (1 + marked)).prod(), 3)
        axes.set_title(rf"$V$ = {v};  $\Lambda$ = {lam}")
    axes.set(xlim=(0, right), ylim=(0, 1))
    axes.set_xlabel(context.text("Eigenwert", "Eigenvalue") + r" $\lambda_r$")
    axes.set_ylabel(context.text("Anteil an der Streuung", "Share of the scatter"))
    legend_within(context, axes, "center right")


@figure(
    "pillai-null-small",
    Text(
        "Nullverteilung von Pillais τ: kleines m oder k",
        "Null distribution of Pillai's τ: small m or k",
    ),
    height=6.0,
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.histogram_parameters(null.SMALL_DESIGNS),
)
def pillai_null_small(context: Context, **values: Any) -> None:
    null.null_histograms(context, "pillai", **values)


@figure(
    "pillai-null-large",
    Text(
        "Nullverteilung von Pillais τ: größeres m und k",
        "Null distribution of Pillai's τ: larger m and k",
    ),
    height=6.0,
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.histogram_parameters(null.LARGE_DESIGNS),
)
def pillai_null_large(context: Context, **values: Any) -> None:
    null.null_histograms(context, "pillai", **values)


@figure(
    "pillai-tau",
    Text("Pillais τ als Funktion von V", "Pillai's τ as a function of V"),
    data=null.ANY_DATA,
    parameters=null.TAU_PARAMETERS,
)
def pillai_tau(context: Context, **values: Any) -> None:
    null.tau_curves(context, "pillai", **values)


@figure(
    "pillai-rejection",
    Text("Ablehnungsbereich des Pillai-Tests", "Rejection region of the Pillai test"),
    height=3.8,
    data=null.ANY_DATA,
    parameters=null.REJECTION_PARAMETERS,
)
def pillai_rejection(context: Context, **values: Any) -> None:
    null.rejection_region(context, "pillai", **values)


@figure(
    "pillai-size",
    Text("Geschätzter Testumfang des Pillai-Tests", "Estimated size of the Pillai test"),
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.SIZE_PARAMETERS,
)
def pillai_size(context: Context, **values: Any) -> None:
    null.estimated_sizes(context, "pillai", **values)


@figure(
    "manova-boundaries",
    Text("Ablehnungsbereiche der vier Statistiken", "Rejection regions of the four statistics"),
    height=4.6,
    replications=10_000,
    # Small groups, because the first three boundaries merge as n grows.
    parameters=[M(2, low=2), K(3, low=3), SIZES(5), ALPHA(0.05)],
)
def manova_boundaries(context: Context, *, m: int, k: int, sizes: Wholes, alpha: float) -> None:
    if min(m, k - 1) != 2:
        raise context.refusal(
            "Die Ebene fasst genau zwei Eigenwerte; dafür muss m = 2 oder k = 3 sein.",
            "The plane holds exactly two eigenvalues, which takes m = 2 or k = 3.",
        )
    require_invertible(context, Design(m, sizes))
    afford(context, [Design(m, sizes)])
    studies = simulate_manova(sizes, m=m, replications=context.replications, rng=context.rng)
    # Simulated quantiles give all four the same size, which Roy's F value would not.
    lam = studies.statistics["wilks"].quantile(alpha)
    v, u, root = studies.statistics[["pillai", "hotelling-lawley", "roy"]].quantile(1 - alpha)
    second = np.linspace(0, root, 500)
    share = v - second / (1 + second)
    boundaries = {
        "Wilks": 1 / (lam * (1 + second)) - 1,
        "Pillai": share / (1 - share),
        "Hotelling-Lawley": u - second,
        "Roy": np.full_like(second, root),
    }
    axes = context.figure.subplots()
    for series, (name, first) in enumerate(boundaries.items()):
        possible = first >= second
        axes.plot(first[possible], second[possible], lw=2.4, label=name, **line(series))
    right, top = max(1.5 * root, 1.15 * u), 0.75 * root
    axes.fill([0, top, 0], [0, top, top], color=PALE, lw=0)

    def rejections(x: float, y: float) -> int:
        """How many of the four tests reject at this share of the two axes."""
        roots = np.array([x * right, y * top])
        larger = [np.prod(1 + roots), np.sum(roots / (1 + roots)), roots.sum(), roots.max()]
        return int(np.sum(np.greater(larger, [1 / lam, v, u, root])))

    # A verdict stands only where all four tests agree on it.
    retained = [(x, y) for x, y in [(0.35, 0.1), (0.25, 0.02)] if rejections(x, y) == 0]
    rejected = [(x, y) for x, y in [(0.85, 0.5), (0.85, 0.9)] if rejections(x, y) == 4]
    notes = [
        ([(0.14, 0.75)], r"$\lambda_2 > \lambda_1$" + context.text("\nunmöglich", "\nimpossible")),
        (retained, context.text("$H_0$ beibehalten", "retain $H_0$")),
        (rejected, context.text("$H_0$ ablehnen", "reject $H_0$")),
    ]
    for places, note in notes:
        if places:
            axes.text(*places[0], note, ha="center", transform=axes.transAxes)
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=r"$\lambda_1$", ylabel=r"$\lambda_2$")
    context.figure.legend(loc="outside upper center", ncols=4)


@figure(
    "manova-permutations",
    Text("Permutationsverteilung von Pillais Spur", "Permutation distribution of Pillai's trace"),
    height=3.8,
    replications=9_999,
    data=Dataset("study_success", ("intelligence", "mathematics"), "group", fewest=1, most=200),
)
def manova_permutations(context: Context) -> None:
    result = manova(
        context.data.named,
        context.data.group.codes,
        test="pillai",
        method="permutation",
        permutations=context.replications,
        rng=context.rng,
    )
    axes = context.figure.subplots()
    permuted = np.asarray(result.null_distribution)
    edges = np.linspace(0, 1.05 * max(permuted.max(), result.statistic), 61)
    shuffled = context.text("nach Permutation", "after permutation")
    axes.stairs(np.histogram(permuted, edges)[0], edges, fill=True, color=SKY, label=shuffled)
    observed = context.text("beobachtet", "observed")
    axes.axvline(result.statistic, color=VERMILION, ls="--", label=observed)
    assert result.pvalue is not None
    axes.set_title(
        f"$V$ = {context.number(result.statistic, 3)};  {context.pvalue(result.pvalue, 4)}"
    )
    axes.set(xlim=(0, edges[-1]), xlabel="$V$", ylabel=context.text("Anzahl", "Count"))
    legend_above(context, axes)
