"""Figures of the chapter on Wilks' Λ."""

import numpy as np
from scipy.optimize import brentq

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures import _manova_null as null
from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import cloud, describe_group, ellipse, group_legend, label_plane
from lehrmodul.figures._style import GREY, INK, line, points
from lehrmodul.figures.model import COVARIANCE, MEANS, SIZES
from lehrmodul.stats import f_approximation, manova, sscp, wilks_distribution


@figure(
    "study-success",
    Text("Die Daten zum Studienerfolg", "The data on academic success"),
    height=4.4,
)
def study_success(context: Context) -> None:
    responses = ["intelligence", "mathematics"]
    axes = context.figure.subplots()
    groups = load_dataset("study_success").groupby("group", observed=True)
    for code, (label, rows) in enumerate(groups):
        describe_group(axes, rows[responses].to_numpy(), code, display_name(label, context.lang))
    label_plane([axes], *(display_name(name, context.lang) for name in responses))
    group_legend(context, axes, context.text("Studienerfolg", "Academic success"))


@figure(
    "wilks-areas",
    Text("Wilks' Λ vergleicht zwei Flächen", "Wilks' Λ compares two areas"),
    height=3.6,
)
def wilks_areas(context: Context) -> None:
    k, n = len(SIZES), sum(SIZES)
    noise = context.rng.multivariate_normal([0, 0], COVARIANCE, (k, SIZES[0]), method="cholesky")
    residuals = noise - noise.mean(axis=1, keepdims=True)
    groups = np.repeat(range(k), SIZES)
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, stretch in zip(panels, [0.3, 1, 2.5], strict=True):
        samples = residuals + stretch * (MEANS - MEANS.mean(axis=0))[:, None]
        for code, sample in enumerate(samples):
            cloud(axes, sample, code, size=4)
        y = np.vstack(samples)
        matrices = sscp(y, groups)
        axes.fill(*ellipse([0, 0], matrices.within / n), color=GREY, alpha=0.3, lw=0, label="$W$")
        axes.plot(*ellipse([0, 0], matrices.total / n), color=INK, lw=1.8, label="$T = B + W$")
        axes.set_title(rf"$\Lambda$ = {context.number(manova(y, groups).statistic)}")
    label_plane(panels, "$y_1$", "$y_2$")
    legend_above(context, panels[0])


@figure(
    "wilks-null-exact",
    Text("Nullverteilung von Raos τ: exakte Fälle", "Null distribution of Rao's τ: exact cases"),
    height=6.0,
    replications=10_000,
)
def wilks_null_exact(context: Context) -> None:
    null.null_histograms(context, "wilks", null.SMALL_DESIGNS)


@figure(
    "wilks-null-approximate",
    Text("Nullverteilung von Raos τ: Näherung", "Null distribution of Rao's τ: approximation"),
    height=6.0,
    replications=10_000,
)
def wilks_null_approximate(context: Context) -> None:
    null.null_histograms(context, "wilks", null.LARGE_DESIGNS)


@figure("wilks-tau", Text("Raos τ als Funktion von Λ", "Rao's τ as a function of Λ"))
def wilks_tau(context: Context) -> None:
    null.tau_curves(context, "wilks", np.linspace(0.01, 1, 400), r"$\Lambda$")


@figure(
    "wilks-rejection",
    Text("Ablehnungsbereich des Wilks-Tests", "Rejection region of the Wilks test"),
    height=3.8,
)
def wilks_rejection(context: Context) -> None:
    null.rejection_region(context, "wilks")


@figure(
    "wilks-size",
    Text("Geschätzter Testumfang des Wilks-Tests", "Estimated size of the Wilks test"),
    replications=10_000,
)
def wilks_size(context: Context) -> None:
    null.estimated_sizes(context, "wilks")


@figure(
    "wilks-rao-error",
    Text("Wo Raos Näherung versagt", "Where Rao's approximation fails"),
)
def wilks_rao_error(context: Context) -> None:
    axes = context.figure.subplots()
    spare = [0, 1, 2, 3, 5, 7, 10, 15, 20]
    for series, (m, k) in enumerate([(3, 4), (9, 4), (7, 8), (12, 12)]):
        sizes = [_true_size(m, k, m + k + extra) for extra in spare]
        axes.plot(spare, sizes, label=null.design_name(m, k), **(line(series) | points(series)))
    axes.axhline(null.ALPHA, color=GREY, lw=1, zorder=1)
    axes.set_xticks(range(0, 21, 5))
    axes.set_ylim(bottom=0)
    axes.locator_params(axis="y", nbins=5)
    axes.set_xlabel("$n - k - m$")
    axes.set_ylabel(context.text("Tatsächlicher Testumfang", "True size"))
    axes.legend()


def _true_size(m: int, k: int, n: int) -> float:
    """The exact probability under H0 that Rao's p-value falls below α."""

    def excess(log_lambda: float) -> float:
        rao = f_approximation("wilks", np.exp(log_lambda), m=m, k=k, n=n)
        return float(rao.pvalue) - null.ALPHA

    return float(wilks_distribution(m, k, n).cdf(np.exp(brentq(excess, -100, 0))))
