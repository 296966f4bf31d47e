"""Figures of the chapter on the MANOVA model and its estimators."""

import numpy as np
from matplotlib.axes import Axes

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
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
from lehrmodul.figures._style import GREY, INK, colour, line
from lehrmodul.stats import simulate_manova

MEANS = np.array([[1, 2], [2, 1], [3, 2.5]])
COVARIANCE = np.array([[1, 0.5], [0.5, 1]])
SIZES = [15, 15, 15]


def _samples(context: Context, means: Array, size: int = SIZES[0]) -> Array:
    shape = (len(means), size)
    errors = context.rng.multivariate_normal([0, 0], COVARIANCE, shape, method="cholesky")
    return means[:, None] + errors


@figure(
    "manova-model",
    Text("Das MANOVA-Modell und eine Stichprobe daraus", "The MANOVA model and a sample from it"),
    height=3.9,
)
def manova_model(context: Context) -> None:
    model, data = context.figure.subplots(1, 2, sharex=True, sharey=True)
    for code, (mean, sample) in enumerate(zip(MEANS, _samples(context, MEANS), strict=True)):
        model.fill(*ellipse(mean, COVARIANCE, 1), color=colour(code), alpha=0.2, lw=0)
        model.plot(*ellipse(mean, COVARIANCE), lw=2, **line(code))
        mark_mean(model, mean, code)
        describe_group(data, sample, code, context.text("Gruppe {i}", "Group {i}", i=code + 1))
    model.set_title(context.text("Modell: ", "Model: ") + r"$\mu_i$, $\Sigma$")
    data.set_title(context.text("Stichprobe: ", "Sample: ") + r"$\bar{y}_i$, $\hat\Sigma_i$")
    label_plane([model, data], "$y_1$", "$y_2$")
    group_legend(context, data)


@figure(
    "estimator-bias",
    Text("Erwartungstreue der Schätzer", "Unbiasedness of the estimators"),
    replications=10_000,
)
def estimator_bias(context: Context) -> None:
    studies = simulate_manova(
        SIZES,
        m=2,
        means=MEANS,
        covariance=COVARIANCE,
        replications=context.replications,
        rng=context.rng,
        keep_estimates=True,
    )
    assert studies.means is not None and studies.covariances is not None
    assert studies.within is not None
    left, right = context.figure.subplots(1, 2, sharex=True)
    for i, mean in enumerate(MEANS):
        label = rf"$\hat\mu_{{{i + 1}1}}$"
        _running_mean(left, studies.means[:, i, 0], i, label)
        left.axhline(mean[0], color=INK, lw=0.8)
    _running_mean(right, studies.covariances[:, 0, 0], 0, r"$\hat\sigma_{11}$")
    _running_mean(right, studies.within[:, 0, 0] / sum(SIZES), 1, "$W_{11}/n$")
    _running_mean(right, studies.covariances[:, 0, 1], 2, r"$\hat\sigma_{12}$")
    for value in COVARIANCE[0]:
        right.axhline(value, color=INK, lw=0.8)
    left.set_title(context.text("Erwartungswerte", "Means"))
    right.set_title(context.text("Varianz und Kovarianz", "Variance and covariance"))
    left.set_ylabel(context.text("Mittel der Schätzwerte", "Average of the estimates"))
    context.figure.supxlabel(context.text("Zahl der Wiederholungen", "Number of replications"))


def _running_mean(axes: Axes, estimates: Array, series: int, label: str) -> None:
    count = np.arange(1, len(estimates) + 1)
    average = np.cumsum(estimates) / count
    axes.semilogx(count, average, **line(series))
    axes.annotate(label, (count[-1], average[-1]), (4, 0), textcoords="offset points", va="center")
    axes.set_xlim(1, count[-1])


@figure(
    "manova-hypotheses",
    Text("Null- und Alternativhypothese der MANOVA", "The null and the alternative of MANOVA"),
    height=3.5,
)
def manova_hypotheses(context: Context) -> None:
    worlds = {
        context.text("$H_0$: alle gleich", "$H_0$: all equal"): [[2, 2], [2, 2], [2, 2]],
        context.text("$H_1$: eine weicht ab", "$H_1$: one departs"): [[2, 2], [2, 2], [2, 4]],
        context.text("$H_1$: alle verschieden", "$H_1$: all differ"): MEANS.tolist(),
    }
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, (title, listed) in zip(panels, worlds.items(), strict=True):
        means = np.array(listed, dtype=float)
        for mean in np.unique(means, axis=0):
            axes.plot(*ellipse(mean, COVARIANCE), color=GREY, lw=1.2)
        for code, sample in enumerate(_samples(context, means, size=5)):
            cloud(axes, sample, code, size=5.5)
            label = context.text("Gruppe {i}", "Group {i}", i=code + 1)
            mark_mean(axes, sample.mean(axis=0), code, 10, label)
        axes.set_title(title)
    label_plane(panels, "$y_1$", "$y_2$")
    group_legend(context, panels[0])
