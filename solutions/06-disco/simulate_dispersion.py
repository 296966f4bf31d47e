"""The task ``simulate_dispersion``: the bias of g, and what to expect of S and W under H0."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Approx, Array, Case, Output, SimulationTask
from . import _explanations as shared
from ._distances import between_and_within, matrix

_REPLICATIONS = 400


def _theory(sizes: Array, m: int, index: float, replications: int) -> list[Approx]:
    """Each result is a weighted sum of powered distances, whose moments are known."""
    xi = 2**index * special.poch(m / 2, index / 2)
    # Two differences with a point in common have the correlation 1/2, and the same two have 1.
    sharing, same = xi**2 * (special.hyp2f1(-index / 2, -index / 2, m / 2, [1 / 4, 1]) - 1)
    groups = np.repeat(np.arange(len(sizes)), sizes)
    within = (groups[:, None] == groups) / sizes[groups]
    first = 2 * np.outer(groups == 0, groups == 0) / sizes[0] ** 2
    results = []
    for weights in (first, 1 / len(groups) - within, within):
        np.fill_diagonal(weights, 0)
        variance = sharing * np.sum(weights.sum(axis=1) ** 2)
        variance += (same - 2 * sharing) * np.sum(weights**2) / 2
        results.append(Approx(xi * weights.sum() / 2, np.sqrt(variance / replications)))
    return results


def _design(first: int, others: list[int], m: int, indices: list[float]) -> Callable[..., Any]:
    return lambda rng: (
        np.array([first, *rng.permutation(others)]),
        m,
        float(rng.choice(indices)),
        _REPLICATIONS,
    )


task = SimulationTask(
    covers=("Q25",),
    section="disco-expectations",
    outputs=(Output("g"), Output("S"), Output("W")),
    reference=_theory,
    cases=(
        Case(Text("drei Gruppen, Index 1", "three groups, index 1"), _design(2, [4, 5], 3, [1]), 1),
        Case(
            Text("eine Zielvariable, kleiner Index", "one response, small index"),
            _design(6, [2], 1, [0.25, 0.3, 0.4]),
            1,
        ),
        Case(
            Text("vier Gruppen, großer Index", "four groups, large index"),
            _design(3, [2, 2, 2], 6, [1.4, 1.5, 1.6]),
            1,
        ),
    ),
)


def _simulation(
    *,
    draw: Callable[..., Array] = lambda rng, groups, shape: rng.standard_normal(shape),
    columns: int | None = None,
    power: Callable[[float], float] = lambda index: index,
    gini: Callable[[Array, Array], Array] = lambda d, groups: _block(d, groups, 0, 0),
    report: Callable[..., Any] = lambda g, s, w, sizes, replications: (g, s, w),
) -> Answer:
    """The simulation, with any of its steps done differently."""

    def simulate_dispersion(
        sizes: Array, m: int, index: float, replications: int, rng: np.random.Generator
    ) -> Any:
        groups = np.repeat(np.arange(len(sizes)), sizes)
        y = draw(rng, groups, (replications, len(groups), columns or m))
        distances = matrix(y, y, power(index))
        parts = (gini(distances, groups), *between_and_within(distances, groups))
        return report(*map(np.mean, parts), sizes, replications)

    return simulate_dispersion


def _block(distances: Array, groups: Array, i: int, j: int) -> Array:
    return distances[:, groups == i][:, :, groups == j]


task.right(_simulation())


@task.right
def _group_by_group(
    sizes: Array, m: int, index: float, replications: int, rng: np.random.Generator
) -> Array:
    rows = []
    for _ in range(replications):
        samples = [rng.normal(size=(size, m)) for size in sizes]
        pooled, *own = (matrix(x, x, index).mean() for x in (np.vstack(samples), *samples))
        within = np.dot(sizes, own) / 2
        rows.append((own[0], sum(sizes) / 2 * pooled - within, within))
    return np.mean(rows, axis=0)


task.mistake(
    "no-self-distances",
    de="In Ihrem g fehlen die Distanzen 0 der Punkte zu sich selbst. Entweder mitteln Sie nur über "
    "Paare verschiedener Punkte, etwa mit `pdist`, oder Sie vergleichen zwei verschiedene "
    "Gruppen. Gefragt ist die erste Gruppe mit sich selbst.",
    en="Your g lacks the distances 0 of the points from themselves. Either you average only over "
    "pairs of different points, with `pdist` perhaps, or you compare two different groups. The "
    "task asks for the first group with itself.",
    score=6 / 9,
)(_simulation(report=lambda g, s, w, sizes, count: (g * sizes[0] / (sizes[0] - 1), s, w)))
task.mistake("no-self-distances", score=6 / 9)(
    _simulation(gini=lambda d, groups: _block(d, groups, 0, 1))
)
task.mistake(
    "other-sample",
    de="Ihr g stammt nicht von der ersten Gruppe allein, sondern von einer anderen "
    "oder von allen. Wie stark g verzerrt ist, hängt gerade von der Größe der Stichprobe ab.",
    en="Your g does not come from the first group alone, but from another or from all. "
    "How much g is biased depends on just that: the size of the sample.",
    score=(6 / 9, 7 / 9),
)(_simulation(gini=lambda d, groups: d))
task.mistake("other-sample", score=6 / 9)(
    _simulation(gini=lambda d, groups: _block(d, groups, 1, 1))
)
task.mistake(**shared.INDEX_IGNORED, score=(3 / 9, 4 / 9))(_simulation(power=lambda index: 1))
task.mistake(**shared.NO_ROOT, score=(0, 3 / 9))(_simulation(power=lambda index: 2 * index))
for _columns in (1, 2):
    task.mistake(
        "fixed-response-count",
        de="Ihre Daten haben immer gleich viele Spalten. Ziehen Sie für jede Person `m` Werte; mit "
        "jeder Zielvariablen wachsen die Distanzen.",
        en="Your data always have the same number of columns. Draw `m` values for each person; the "
        "distances grow with every response.",
        score=(0, 4 / 9),
    )(_simulation(columns=_columns))
task.mistake(
    "uniform-data",
    de="Sie ziehen gleichverteilte Zahlen zwischen 0 und 1, wie sie `rng.random` liefert. Gefragt "
    "ist die Standardnormalverteilung.",
    en="You draw uniform numbers between 0 and 1, as `rng.random` gives them. The task asks for "
    "the standard normal distribution.",
)(_simulation(draw=lambda rng, groups, shape: rng.random(shape)))
task.mistake(
    "groups-shifted",
    de="Ihre Gruppen haben verschiedene Erwartungswerte. Simuliert werden soll die Nullhypothese, "
    "unter der alle aus derselben Verteilung stammen.",
    en="Your groups have different expectations. What is to be simulated is the null hypothesis, "
    "under which all come from the same distribution.",
    score=6 / 9,
)(_simulation(draw=lambda rng, groups, shape: rng.standard_normal(shape) + groups[:, None]))
task.mistake(
    "one-data-set",
    de="Ihr Ergebnis schwankt von Aufruf zu Aufruf viel stärker, als es ein Mittel über alle "
    "Wiederholungen täte. Prüfen Sie, ob Sie die Daten in jeder Wiederholung neu ziehen und erst "
    "nach der Schleife mitteln.",
    en="Your result varies far more from call to call than a mean over all replications would. "
    "Check that you draw new data in every replication, and average only after the loop.",
    observed=True,
    score=(0, 8 / 9),
)(_simulation(draw=lambda rng, groups, shape: rng.standard_normal((1, *shape[1:]))))
task.mistake("one-data-set", score=(0, 8 / 9))(
    _simulation(draw=lambda rng, groups, shape: rng.standard_normal(shape)[-1:])
)
task.mistake(**shared.MEAN_DISPERSIONS, score=4 / 9)(
    _simulation(
        report=lambda g, s, w, sizes, count: (g, s / (len(sizes) - 1), w / np.sum(sizes - 1))
    )
)
task.mistake(
    "sums-returned",
    de="Sie geben die Summen über alle Wiederholungen zurück. Einen Erwartungswert schätzt ihr "
    "Mittel.",
    en="You return the sums over all replications. It is their mean that estimates an expectation.",
)(_simulation(report=lambda g, s, w, sizes, count: (count * g, count * s, count * w)))
