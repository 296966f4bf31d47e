"""Figures of the chapter on the MANOVA model and its estimators."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import afford, last_shifted
from lehrmodul.figures._plane import Model, model_parameters
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import (
    Array,
    cloud,
    describe_group,
    ellipse,
    group_legend,
    label_plane,
    mark_mean,
)
from lehrmodul.figures._style import GREY, INK, colour, line, pt
from lehrmodul.figures._vocabulary import SHIFT
from lehrmodul.stats import simulate_manova


@figure(
    "manova-model",
    Text("Das MANOVA-Modell und eine Stichprobe daraus", "The MANOVA model and a sample from it"),
    height=3.9,
    parameters=model_parameters(),
)
def manova_model(context: Context, **values: Any) -> None:
    model = Model(**values)
    truth, data = context.figure.subplots(1, 2, sharex=True, sharey=True)
    for code, (mean, errors) in enumerate(zip(model.means, model.errors(context), strict=True)):
        truth.fill(*ellipse(mean, model.covariance, 1), color=colour(code), alpha=0.2, lw=0)
        truth.plot(*ellipse(mean, model.covariance), lw=2, **line(code))
        mark_mean(truth, mean, code)
        label = context.text("Gruppe {i}", "Group {i}", i=code + 1)
        describe_group(data, mean + errors, code, label)
    truth.set_title(context.text("Modell: ", "Model: ") + r"$\mu_i$, $\Sigma$")
    data.set_title(context.text("Stichprobe: ", "Sample: ") + r"$\bar{y}_i$, $\hat\Sigma_i$")
    label_plane([truth, data], "$y_1$", "$y_2$")
    group_legend(context, data)


@figure(
    "estimator-bias",
    Text("Erwartungstreue der Schätzer", "Unbiasedness of the estimators"),
    replications=10_000,
    parameters=model_parameters(),
)
def estimator_bias(context: Context, **values: Any) -> None:
    model = Model(**values)
    afford(context, [model.design])
    studies = simulate_manova(
        model.sizes,
        means=model.means,
        covariance=model.covariance,
        replications=context.replications,
        rng=context.rng,
        keep_estimates=True,
    )
    assert studies.means is not None and studies.covariances is not None
    assert studies.within is not None
    left, right = context.figure.subplots(1, 2, sharex=True)
    means = {rf"$\hat\mu_{{{i + 1}1}}$": studies.means[:, i, 0] for i in range(model.k)}
    _running_means(context, left, means, [mean[0] for mean in model.means])
    spreads = {
        r"$\hat\sigma_{11}$": studies.covariances[:, 0, 0],
        "$W_{11}/n$": studies.within[:, 0, 0] / sum(model.sizes),
        r"$\hat\sigma_{12}$": studies.covariances[:, 0, 1],
    }
    _running_means(context, right, spreads, model.covariance[0])
    left.set_title(context.text("Erwartungswerte", "Means"))
    right.set_title(context.text("Varianz und Kovarianz", "Variance and covariance"))
    left.set_ylabel(context.text("Mittel der Schätzwerte", "Average of the estimates"))
    context.figure.supxlabel(context.text("Zahl der Wiederholungen", "Number of replications"))


def _running_means(
    context: Context, axes: Axes, estimates: dict[str, Array], truths: Iterable[float]
) -> None:
    count = np.arange(1, context.replications + 1)
    ends = {}
    for series, (label, values) in enumerate(estimates.items()):
        average = np.cumsum(values) / count
        axes.semilogx(count, average, **line(series))
        ends[label] = average[-1], series
    for truth in truths:
        axes.axhline(truth, color=INK, lw=0.8)
    axes.set_xlim(1, count[-1])
    # Labels of curves that end close together move apart, and then take their curves' colours.
    bottom, top = axes.get_ylim()
    gap, height = (0 if context.as_in_book and not context.figure.fixed else 0.11), -np.inf
    for label in sorted(ends, key=ends.__getitem__):
        end, series = ends[label]
        height = max(end, height + gap * (top - bottom))
        axes.annotate(
            label,
            (count[-1], height),
            (pt(4), 0),
            textcoords="offset points",
            va="center",
            color=colour(series) if gap else INK,
        )
    axes.set_ylim(bottom, max(top, height))


@figure(
    "manova-hypotheses",
    Text("Null- und Alternativhypothese der MANOVA", "The null and the alternative of MANOVA"),
    height=3.5,
    parameters=[*model_parameters(size=5), SHIFT(2)],
)
def manova_hypotheses(context: Context, *, shift: float, **values: Any) -> None:
    model = Model(**values)
    if len(set(model.means)) < model.k:
        raise context.refusal(
            "Das dritte Teilbild heißt „alle verschieden“, doch means hat gleiche Zeilen.",
            "The third panel says 'all differ', but means has equal rows.",
        )
    equal = np.tile(np.mean(model.means, axis=0).round(), (model.k, 1))
    departing = equal + last_shifted(model.k, [0, shift * model.variances[1] ** 0.5])
    worlds = {
        context.text("$H_0$: alle gleich", "$H_0$: all equal"): equal,
        context.text("$H_1$: eine weicht ab", "$H_1$: one departs"): departing,
        context.text("$H_1$: alle verschieden", "$H_1$: all differ"): np.array(model.means),
    }
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, (title, means) in zip(panels, worlds.items(), strict=True):
        for mean in np.unique(means, axis=0):
            axes.plot(*ellipse(mean, model.covariance), color=GREY, lw=1.2)
        for code, sample in enumerate(map(np.add, means, model.errors(context))):
            cloud(axes, sample, code, size=5.5)
            label = context.text("Gruppe {i}", "Group {i}", i=code + 1)
            mark_mean(axes, sample.mean(axis=0), code, 10, label)
        axes.set_title(title)
    label_plane(panels, "$y_1$", "$y_2$")
    group_legend(context, panels[0])
