"""shuffled_traces(y, groups, replications, rng)"""

from itertools import permutations
from typing import Any

import numpy as np
from numpy.linalg import det
from numpy.random import Generator

from lehrmodul._language import Text
from lehrmodul.tasks.model import Approx, Array, Case, Output, SimulationTask
from .._shared.manova import Draw, between_and_within


def _traces(y: Array, groups: Array) -> Array:
    """V for a stack of data sets."""
    B, W = between_and_within(y, groups)
    return np.einsum("...ij,...ji", np.linalg.pinv(B + W), B)


def _all_traces(y: Array, groups: Array) -> Array:
    """V for every distinct assignment of the labels."""
    labellings = np.array(sorted(set(permutations(groups.tolist()))))
    return _traces(y[np.argsort(labellings)], np.sort(groups))


def _reference(y: Array, groups: Array, replications: int) -> tuple[Approx, Approx, Approx]:
    traces = _all_traces(y, groups)
    std, fourth = traces.std(), np.mean((traces - traces.mean()) ** 4)
    return (
        Approx(traces.mean(), std / np.sqrt(replications)),
        Approx(std, np.sqrt((fourth - std**4) / replications) / (2 * std)),
        Approx(1, 0),
    )


def _summary(values: Array, y: Array, groups: Array, replications: int) -> tuple[Any, ...]:
    gaps = np.abs(values[:, None] - _all_traces(y, groups)).min(axis=1)
    # A single value, repeated, has not been shuffled, even if it is a possible one.
    possible = np.mean(gaps < 1e-4) if np.ptp(values) > 1e-4 else 0
    return values.mean(), values.std(ddof=1), possible


def _study(sizes: tuple[int, ...]) -> Draw:
    """Few enough people to enumerate, and group means far apart."""

    def draw(rng: Generator) -> tuple[Array, Array, int]:
        groups = rng.permutation(np.repeat(np.arange(3), sizes))
        means = np.array([[10, 10], [17, 12], [12, 18]])
        y = np.round(means[groups] + rng.uniform(-1, 1, (len(groups), 2)), 1)
        return y, groups, int(rng.integers(900, 1100))

    return draw


task = SimulationTask(
    covers=("Q7", "Q14"),
    section="pillai-permutation",
    outputs=(Output("mean"), Output("std"), Output("possible", weight=2)),
    cases=(
        Case(Text("gleich große Gruppen", "equal group sizes"), _study((2, 2, 2)), count=1),
        Case(Text("ungleich große Gruppen", "unequal group sizes"), _study((2, 3, 2)), count=1),
    ),
    reference=_reference,
    shape=lambda y, groups, replications: (replications,),
    summary=_summary,
)


def _shuffled(y: Array, replications: int, rng: Generator) -> Array:
    return y[np.argsort(rng.random((replications, len(y))))]


@task.right
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    return _traces(_shuffled(y, replications, rng), groups).round(4)


@task.right
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    traces = []
    for _ in range(replications):
        rng.shuffle(groups)
        B, W = between_and_within(y, groups)
        traces.append(np.trace(np.linalg.inv(B + W) @ B))
    return traces


@task.mistake(
    "shuffled-once",
    de="Alle Ihre Werte sind gleich. Prüfen Sie, ob Sie in jeder Wiederholung neu mischen, und "
    "zwar nur die Gruppencodes: Wer `y` und `groups` gemeinsam mischt, ändert nichts. "
    "`rng.permutation` gibt eine gemischte Kopie zurück, die Sie auch verwenden müssen.",
    en="All your values are the same. Check that you shuffle anew in each replication, and only "
    "the group codes: shuffling `y` and `groups` together changes nothing. `rng.permutation` "
    "returns a shuffled copy, which you must then use.",
    observed=True,
)
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    return np.full(replications, _traces(y, groups))


@task.mistake(
    "within-not-recomputed",
    de="Sie berechnen B neu, behalten aber das W der ursprünglichen Gruppen. Beim Mischen bleibt "
    "nur die Summe T = B + W gleich.",
    en="You recompute B but keep the W of the original groups. Only the sum T = B + W stays the "
    "same in shuffling.",
    score=(0, 1 / 4),
)
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    B, _ = between_and_within(_shuffled(y, replications, rng), groups)
    return np.einsum("rii->r", np.linalg.solve(B + between_and_within(y, groups)[1], B))


@task.mistake(
    "matrices-mixed-up",
    de="In Ihrer Statistik steht eine Matrix an der Stelle einer anderen. `sscp_matrices` liefert "
    "T, B und W in dieser Reihenfolge, `pillai_trace` erwartet B und dann W.",
    en="In your statistic one matrix stands in the place of another. `sscp_matrices` returns T, B "
    "and W in that order, and `pillai_trace` expects B and then W.",
    score=(0, 1 / 4),
    section="pillai-definition",
)
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    return y.shape[1] - _traces(_shuffled(y, replications, rng), groups)


@task.mistake("matrices-mixed-up", score=(0, 1 / 4))
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    B, W = between_and_within(_shuffled(y, replications, rng), groups)
    return np.einsum("rii->r", np.linalg.solve(2 * B + W, B))


@task.mistake(
    "wilks-for-pillai",
    de="Ihre Werte passen zu Wilks' Λ. Gefragt ist Pillais V.",
    en="Your values fit Wilks' Λ. The task asks for Pillai's V.",
    score=(0, 1 / 4),
    section="pillai-definition",
)
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    B, W = between_and_within(_shuffled(y, replications, rng), groups)
    return det(W) / det(B + W)


_NOT_A_RELABELLING: dict[str, Any] = {
    "de": "Unter Ihren Werten sind solche, die V bei keinem Umverteilen der Gruppencodes annimmt. "
    "Prüfen Sie, wie Sie V berechnen, ob Sie ohne Zurücklegen ziehen, keine neuen Daten erzeugen "
    "und die Werte einer Person beisammen lassen.",
    "en": "Among your values are some that V takes under no redistribution of the group codes. "
    "Check how you compute V, and that you draw without replacement, generate no new data, and "
    "keep the values of one person together.",
}


@task.mistake(
    "not-a-relabelling",
    **_NOT_A_RELABELLING,
    observed=True,
    score=(1 / 4, 1 / 2),
)
def _(y: Array, groups: Array, replications: int, rng: Generator) -> Any:
    return _traces(rng.permuted(np.tile(y, (replications, 1, 1)), axis=1), groups)


@task.symptom("not-a-relabelling", **_NOT_A_RELABELLING)
def _(result: Any, y: Array, groups: Array, replications: int) -> bool:
    mean, std, possible = result
    return bool(std > 1e-4 and possible < 1 and abs(mean - 4 / (len(y) - 1)) < 0.2)
