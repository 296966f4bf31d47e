"""simulate_wilks(sizes, m, replications, rng)"""

from typing import Any

import numpy as np
from numpy.linalg import det
from numpy.random import Generator

from lehrmodul._language import Text
from lehrmodul.tasks.model import Approx, Array, Case, Output, SimulationTask
from .._shared.grouped import scatter, within
from .._shared.manova import between_and_within, null_matrices


def _beta_parameters(sizes: Array, m: int) -> tuple[Array, float]:
    return (sum(sizes) - len(sizes) - np.arange(m)) / 2, (len(sizes) - 1) / 2


def _reference(sizes: Array, m: int, replications: int) -> tuple[Approx, Approx]:
    a, b = _beta_parameters(sizes, m)
    # E Λ, …, E Λ⁴: the moments of independent factors multiply.
    mean, second, third, fourth = np.cumprod([np.prod((a + h) / (a + b + h)) for h in range(4)])
    variance = second - mean**2
    central_fourth = fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4
    variance_error = np.sqrt((central_fourth - variance**2) / replications)
    return (
        Approx(mean, np.sqrt(variance / replications)),
        Approx(np.sqrt(variance), variance_error / (2 * np.sqrt(variance))),
    )


task = SimulationTask(
    covers=("Q10",),
    section="wilks-simulation",
    outputs=(Output("mean", weight=2), Output("std")),
    # Tiny groups, because there one observation more or less moves the distribution most.
    cases=(
        Case(
            Text("gleich große Gruppen", "equal group sizes"),
            lambda rng: (np.full(3, 2), 2, int(rng.integers(900, 1100))),
            count=1,
        ),
        Case(
            Text("ungleich große Gruppen", "unequal group sizes"),
            lambda rng: (rng.permutation([2, 2, 2, 10]), 3, int(rng.integers(900, 1100))),
            count=1,
        ),
        # Only here does the shape of the data's distribution show, in the spread of Λ.
        Case(
            Text("eine große und mehrere kleine Gruppen", "one large and several small groups"),
            lambda rng: (rng.permutation([2, 2, 2, 2, 40]), 4, int(rng.integers(3400, 3600))),
            count=1,
        ),
    ),
    reference=_reference,
    shape=lambda sizes, m, replications: (replications,),
    summary=lambda values, *_: (values.mean(), values.std(ddof=1)),
)


def _lambdas(sizes: Any, m: int, count: int, rng: Generator) -> Array:
    B, W = null_matrices(sizes, m, count, rng)
    return det(W) / det(B + W)


@task.right
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    studies = rng.multivariate_normal(np.arange(m), np.eye(m) + 3, (replications, len(groups)))
    return [det(within(y, groups)) / det(scatter(y)) for y in studies]


@task.right
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    return rng.beta(*_beta_parameters(sizes, m), (replications, m)).prod(axis=1)


@task.mistake(
    "null-hypothesis-false",
    de="Ihre Werte von Λ sind zu klein, so als hätten die Gruppen verschiedene Erwartungswerte. "
    "Für die Nullverteilung stammen alle Personen aus derselben Verteilung.",
    en="Your values of Λ are too small, as if the groups had different expected values. For the "
    "null distribution, everyone comes from the same distribution.",
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    y = rng.standard_normal((replications, len(groups), m)) + groups[:, None]
    B, W = between_and_within(y, groups)
    return det(W) / det(B + W)


@task.mistake(
    "data-drawn-once",
    de="Alle Ihre Wiederholungen liefern dasselbe Λ. Prüfen Sie, ob Sie die Daten in der Schleife "
    "neu ziehen und dort keinen neuen Zufallsgenerator anlegen.",
    en="All your replications give the same Λ. Check that you draw new data inside the loop, and "
    "create no new random generator there.",
    observed=True,
    score=(0, 2 / 3),
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    return np.repeat(_lambdas(sizes, m, 1, rng), replications)


@task.mistake(
    "equal-sizes-assumed",
    de="Sie geben allen Gruppen denselben Umfang. Die Gruppe `i` hat `sizes[i]` Personen.",
    en="You give all groups the same size. Group `i` has `sizes[i]` people.",
    score=1 / 3,
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    return _lambdas([sizes[0]] * len(sizes), m, replications, rng)


@task.mistake(
    "uniform-data",
    de="Ihre Werte von Λ streuen zu wenig, wie bei gleichverteilten Daten. Das Modell verlangt "
    "normalverteilte; `rng.random` und `rng.uniform` liefern keine.",
    en="Your values of Λ vary too little, as with uniformly distributed data. The model asks for "
    "normal data, which `rng.random` and `rng.uniform` do not give.",
    score=8 / 9,
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    B, W = between_and_within(rng.random((replications, len(groups), m)), groups)
    return det(W) / det(B + W)


@task.mistake(
    "one-response",
    de="Ihre Daten haben nur eine Zielvariable. Jede Person braucht `m` Werte.",
    en="Your data have only one response. Each person needs `m` values.",
    score=(0, 1 / 3),
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    return _lambdas(sizes, 1, replications, rng)


@task.mistake(
    "matrices-mixed-up",
    de="In Ihrer Statistik steht eine Matrix an der Stelle einer anderen. `sscp_matrices` liefert "
    "T, B und W in dieser Reihenfolge, `wilks_lambda` erwartet B und dann W.",
    en="In your statistic one matrix stands in the place of another. `sscp_matrices` returns T, B "
    "and W in that order, and `wilks_lambda` expects B and then W.",
    section="wilks-definition",
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    B, W = null_matrices(sizes, m, replications, rng)
    return det(B) / det(B + W)


@task.mistake("matrices-mixed-up")
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    B, W = null_matrices(sizes, m, replications, rng)
    return det(W) / det(B + 2 * W)


@task.mistake(
    "p-values-returned",
    de="Ihre Werte sind gleichverteilt, wie p-Werte unter der Nullhypothese. Gesucht sind die "
    "Werte von Λ selbst.",
    en="Your values are uniformly distributed, like p-values under the null hypothesis. The "
    "values of Λ itself are wanted.",
    # In the second case E Λ is 0.48, so the mean of p-values mostly fits by coincidence.
    score=(0, 2 / 9),
)
def _(sizes: Array, m: int, replications: int, rng: Generator) -> Any:
    return rng.random(replications)


@task.symptom(
    "not-a-lambda",
    de="Ihre Werte sind im Mittel größer als 1, und das kann Λ nicht sein. Geben Sie vielleicht τ "
    "oder den Kehrwert von Λ zurück?",
    en="On average your values exceed 1, which Λ cannot. Are you perhaps returning τ, or the "
    "reciprocal of Λ?",
)
def _(result: Any, *_: Any) -> bool:
    return result[0] > 1
