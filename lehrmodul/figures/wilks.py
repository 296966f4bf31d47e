"""Figures of the chapter on Wilks' Λ."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures import _manova_null as null
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._designs import Design, designs
from lehrmodul.figures._parameters import Parameter
from lehrmodul.figures._parts import legend_above, legend_within
from lehrmodul.figures._plane import Model, model_parameters
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import (
    USUAL_RADIUS,
    Array,
    cloud,
    describe_group,
    ellipse,
    group_legend,
    label_plane,
    mark_mean,
)
from lehrmodul.figures._style import GREY, INK, VERMILION, line, points
from lehrmodul.figures._vocabulary import ALPHA, RADIUS, Numbers, Wholes, paired
from lehrmodul.stats import f_approximation, manova, sscp, wilks_distribution


@figure(
    "study-success",
    Text("Die Daten zum Studienerfolg", "The data on academic success"),
    height=4.4,
    parameters=[RADIUS(USUAL_RADIUS)],
)
def study_success(context: Context, *, radius: float) -> None:
    responses = ["intelligence", "mathematics"]
    axes = context.figure.subplots()
    groups = load_dataset("study_success").groupby("group", observed=True)
    for code, (label, rows) in enumerate(groups):
        name = display_name(label, context.lang)
        describe_group(axes, rows[responses].to_numpy(), code, name, radius=radius)
    label_plane([axes], *(display_name(name, context.lang) for name in responses))
    group_legend(context, axes, context.text("Studienerfolg", "Academic success"))


_STRETCH = Parameter(
    "stretch",
    Text(
        "Faktor auf den Abständen der Mittel, je Teilbild", "factor on the means' gaps, per panel"
    ),
    *(0, 10),
)


@figure(
    "wilks-areas",
    Text("Wilks' Λ vergleicht zwei Flächen", "Wilks' Λ compares two areas"),
    height=3.6,
    data=Dataset(fewest=2, most=2),
    parameters=[*model_parameters(), _STRETCH.listed(0.3, 1, 2.5, most=3)],
)
def wilks_areas(context: Context, *, stretch: Numbers, **values: Any) -> None:
    if context.own_data:
        data = context.data
        # For its errors, which name the user's columns.
        null.observe(context, "wilks")
        studies = [[data.y[data.group.codes == code] for code in range(len(data.group.labels))]]
        x, y = data.responses
    else:
        model = Model(**values)
        residuals = [errors - errors.mean(axis=0) for errors in model.errors(context)]
        effects = model.means - np.average(model.means, axis=0, weights=model.sizes)
        studies = [list(map(np.add, residuals, factor * effects)) for factor in stretch]
        x, y = "$y_1$", "$y_2$"
    panels = context.figure.subplots(1, len(studies), sharex=True, sharey=True, squeeze=False)[0]
    for axes, samples in zip(panels, studies, strict=True):
        _areas(context, axes, samples)
    label_plane(panels, x, y)
    if context.own_data:
        for code, label in enumerate(context.data.group.labels):
            mark_mean(panels[0], studies[0][code].mean(axis=0), code, 9, label)
        group_legend(context, panels[0])
    else:
        legend_above(context, panels[0])


def _areas(context: Context, axes: Axes, samples: list[Array]) -> None:
    for code, sample in enumerate(samples):
        cloud(axes, sample, code, size=4)
    y, groups = np.vstack(samples), np.repeat(range(len(samples)), list(map(len, samples)))
    matrices, centre, n = sscp(y, groups), y.mean(axis=0), len(y)
    axes.fill(*ellipse(centre, matrices.within / n), color=GREY, alpha=0.3, lw=0, label="$W$")
    axes.plot(*ellipse(centre, matrices.total / n), color=INK, lw=1.8, label="$T = B + W$")
    axes.set_title(rf"$\Lambda$ = {context.number(manova(y, groups).statistic)}")


@figure(
    "wilks-null-exact",
    Text("Nullverteilung von Raos τ: exakte Fälle", "Null distribution of Rao's τ: exact cases"),
    height=6.0,
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.histogram_parameters(null.SMALL_DESIGNS),
)
def wilks_null_exact(context: Context, **values: Any) -> None:
    null.null_histograms(context, "wilks", **values)


@figure(
    "wilks-null-approximate",
    Text("Nullverteilung von Raos τ: Näherung", "Null distribution of Rao's τ: approximation"),
    height=6.0,
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.histogram_parameters(null.LARGE_DESIGNS),
)
def wilks_null_approximate(context: Context, **values: Any) -> None:
    null.null_histograms(context, "wilks", **values)


@figure(
    "wilks-tau",
    Text("Raos τ als Funktion von Λ", "Rao's τ as a function of Λ"),
    data=null.ANY_DATA,
    parameters=null.TAU_PARAMETERS,
)
def wilks_tau(context: Context, **values: Any) -> None:
    null.tau_curves(context, "wilks", **values)


@figure(
    "wilks-rejection",
    Text("Ablehnungsbereich des Wilks-Tests", "Rejection region of the Wilks test"),
    height=3.8,
    data=null.ANY_DATA,
    parameters=null.REJECTION_PARAMETERS,
)
def wilks_rejection(context: Context, **values: Any) -> None:
    null.rejection_region(context, "wilks", **values)


@figure(
    "wilks-size",
    Text("Geschätzter Testumfang des Wilks-Tests", "Estimated size of the Wilks test"),
    replications=10_000,
    data=null.ANY_DATA,
    parameters=null.SIZE_PARAMETERS,
)
def wilks_size(context: Context, **values: Any) -> None:
    null.estimated_sizes(context, "wilks", **values)


@figure(
    "wilks-rao-error",
    Text("Wo Raos Näherung versagt", "Where Rao's approximation fails"),
    data=null.ANY_DATA,
    parameters=[*paired([(3, 4), (9, 4), (7, 8), (12, 12)]), ALPHA(0.05)],
)
def wilks_rao_error(context: Context, *, m: Wholes, k: Wholes, alpha: float) -> None:
    axes = context.figure.subplots()
    spare = [0, 1, 2, 3, 5, 7, 10, 15, 20]
    own = null.observe(context, "wilks")
    if own is not None:
        own_spare = own.n - own.k - own.m
        spare = sorted({*spare, *np.geomspace(20, max(20, own_spare), 5).round().astype(int)})
    # The sizes do not matter here, since n runs along the axis.
    for series, design in enumerate(designs(context, m, k, sizes=(2,))):
        rates = [_true_size(design.m, design.k, extra, alpha) for extra in spare]
        label = f"$m$ = {design.m}, $k$ = {design.k}"
        axes.plot(spare, rates, label=label, **(line(series) | points(series)))
    axes.axhline(alpha, color=GREY, lw=1, zorder=1)
    if own is not None:
        rate = _true_size(own.m, own.k, own_spare, alpha)
        label = (
            context.text("Ihre Daten", "your data") + f" ($n$ = {own.n}): {context.number(rate, 4)}"
        )
        axes.plot(own_spare, rate, "*", ms=16, color=VERMILION, label=label)
    if spare[-1] == 20:
        axes.set_xticks(range(0, 21, 5))
    # Where the test is exact, the axis would otherwise end right at the curve.
    axes.set_ylim(0, axes.get_ylim()[1] if context.as_in_book else 1.15 * axes.dataLim.y1)
    axes.locator_params(axis="y", nbins=5)
    axes.set_xlabel("$n - k - m$")
    axes.set_ylabel(context.text("Tatsächlicher Testumfang", "True size"))
    legend_within(context, axes, "best")


def _true_size(m: int, k: int, spare: int, alpha: float) -> float:
    """The exact probability under H0 that Rao's p-value falls below α, for n = m + k + spare."""
    design = Design(m, (m + spare + 1, *[1] * (k - 1)))
    c = f_approximation("wilks", 0.5, m=m, k=k, n=design.n).critical_value(alpha)
    return float(wilks_distribution(m, k, design.n).cdf(null.statistic_at("wilks", design, c)))
