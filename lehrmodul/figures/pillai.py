"""Figures of the chapter on Pillai's trace and the other MANOVA statistics."""

import numpy as np

from lehrmodul._language import Text
from lehrmodul.figures import _manova_null as null
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import PALE, SKY, VERMILION, line
from lehrmodul.stats import manova, simulate_manova


@figure(
    "pillai-shares",
    Text("Erklärte und unerklärte Anteile", "Explained and unexplained shares"),
    height=3.8,
)
def pillai_shares(context: Context) -> None:
    axes = context.figure.subplots()
    eigenvalue = np.linspace(0, 8, 300)
    explained = context.text("erklärt: Summand von $V$", "explained: a term of $V$")
    unexplained = context.text(
        r"unerklärt: Faktor von $\Lambda$", r"unexplained: a factor of $\Lambda$"
    )
    axes.plot(eigenvalue, eigenvalue / (1 + eigenvalue), label=explained, **line(0))
    axes.plot(eigenvalue, 1 / (1 + eigenvalue), label=unexplained, **line(1))
    axes.set(xlim=(0, 8), ylim=(0, 1))
    axes.set_xlabel(context.text("Eigenwert", "Eigenvalue") + r" $\lambda_r$")
    axes.set_ylabel(context.text("Anteil an der Streuung", "Share of the scatter"))
    axes.legend(loc="center right")


@figure(
    "pillai-null-small",
    Text(
        "Nullverteilung von Pillais τ: kleines m oder k",
        "Null distribution of Pillai's τ: small m or k",
    ),
    height=6.0,
    replications=10_000,
)
def pillai_null_small(context: Context) -> None:
    null.null_histograms(context, "pillai", null.SMALL_DESIGNS)


@figure(
    "pillai-null-large",
    Text(
        "Nullverteilung von Pillais τ: größeres m und k",
        "Null distribution of Pillai's τ: larger m and k",
    ),
    height=6.0,
    replications=10_000,
)
def pillai_null_large(context: Context) -> None:
    null.null_histograms(context, "pillai", null.LARGE_DESIGNS)


@figure("pillai-tau", Text("Pillais τ als Funktion von V", "Pillai's τ as a function of V"))
def pillai_tau(context: Context) -> None:
    null.tau_curves(context, "pillai", np.linspace(0, 2, 400), "$V$")


@figure(
    "pillai-rejection",
    Text("Ablehnungsbereich des Pillai-Tests", "Rejection region of the Pillai test"),
    height=3.8,
)
def pillai_rejection(context: Context) -> None:
    null.rejection_region(context, "pillai")


@figure(
    "pillai-size",
    Text("Geschätzter Testumfang des Pillai-Tests", "Estimated size of the Pillai test"),
    replications=10_000,
)
def pillai_size(context: Context) -> None:
    null.estimated_sizes(context, "pillai")


@figure(
    "manova-boundaries",
    Text("Ablehnungsbereiche der vier Statistiken", "Rejection regions of the four statistics"),
    height=4.6,
    replications=10_000,
)
def manova_boundaries(context: Context) -> None:
    # Small groups, because the first three boundaries merge as n grows.
    studies = simulate_manova([5] * 3, m=2, replications=context.replications, rng=context.rng)
    # Simulated quantiles give all four the same size, which Roy's F value would not.
    lam = studies.statistics["wilks"].quantile(null.ALPHA)
    v, u, root = studies.statistics[["pillai", "hotelling-lawley", "roy"]].quantile(1 - null.ALPHA)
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
    right, top = 1.5 * root, 0.75 * root
    axes.fill([0, top, 0], [0, top, top], color=PALE, lw=0)
    notes = [
        (0.14, 0.75, r"$\lambda_2 > \lambda_1$" + context.text("\nunmöglich", "\nimpossible")),
        (0.35, 0.1, context.text("$H_0$ beibehalten", "retain $H_0$")),
        (0.85, 0.5, context.text("$H_0$ ablehnen", "reject $H_0$")),
    ]
    for x, y, note in notes:
        axes.text(x, y, note, ha="center", transform=axes.transAxes)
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
        f"$V$ = {context.number(result.statistic, 3)};  $p$ = {context.number(result.pvalue, 4)}"
    )
    axes.set(xlim=(0, edges[-1]), xlabel="$V$", ylabel=context.text("Anzahl", "Count"))
    legend_above(context, axes)
