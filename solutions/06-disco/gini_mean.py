"""The task ``gini_mean``."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from lehrmodul._language import Text
from lehrmodul.stats import gini_mean
from lehrmodul.tasks.model import Answer, Array, Case, FunctionTask, Output
from . import _explanations as shared
from ._distances import OTHER, WRONG_KERNELS, Kernel, an_index, in_quarters, length, matrix, powered

Samples = Callable[[np.random.Generator, int], tuple[Array, Array]]


def _points(rng: np.random.Generator, count: int, m: int) -> Array:
    return in_quarters(rng.normal(rng.uniform(-3, 3, m), 4, (count, m)))


def _tiny(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    # In this order of size the samples overlap, and no slip is right by luck.
    values = np.cumsum(rng.integers(1, 4, (5, m)) + np.array([[0], [0], [0], [0], [3]]), axis=0)
    return values[[1, 4]].astype(float), values[[2, 0, 3]].astype(float)


def _equal(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    count = int(rng.integers(3, 7))
    return _points(rng, count, m), _points(rng, count, m)


def _unequal(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    first, second = rng.choice(np.arange(2, 9), 2, replace=False)
    return _points(rng, first, m), _points(rng, second, m)


def _itself(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    sample = _points(rng, int(rng.integers(3, 8)), m)
    return sample, sample


def _repeated(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    points = np.vstack([np.zeros(m), _points(rng, 4, m)])
    return points[[1, 0, 1, 2]], points[[3, 1, 0, 4, 0, 2]]


def _single_row(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    one, several = _points(rng, 1, m), _points(rng, int(rng.integers(3, 7)), m)
    return (one, several) if rng.random() < 0.5 else (several, one)


# The label, the samples, the number of responses and the index.
_KINDS: tuple[tuple[Text, Samples, int, float], ...] = (
    (Text("fünf Zahlen, Index 1", "five numbers, index 1"), _tiny, 1, 1),
    (Text("gleich große Stichproben, Index 1", "equal sample sizes, index 1"), _equal, 2, 1),
    (Text("ungleich große Stichproben, Index 1", "unequal sample sizes, index 1"), _unequal, 3, 1),
    (Text("Index 2", "index 2"), _unequal, 2, 2),
    (Text("andere Indizes", "other indices"), _unequal, 2, OTHER),
    (Text("eine Zielvariable, andere Indizes", "one response, other indices"), _unequal, 1, OTHER),
    (Text("eine Stichprobe mit sich selbst", "a sample with itself"), _itself, 2, OTHER),
    (Text("wiederholte Punkte", "repeated points"), _repeated, 3, OTHER),
    (Text("eine Stichprobe aus einem Punkt", "a sample of one point"), _single_row, 4, OTHER),
    (Text("viele Zielvariablen", "many responses"), _unequal, 10, OTHER),
)


def _case(label: Text, samples: Samples, m: int, index: float) -> Case:
    return Case(label, lambda rng: (*samples(rng, m), an_index(rng, index)), count=6)


task = FunctionTask(
    covers=("Q22",),
    section="disco-distances",
    outputs=(Output("g"),),
    reference=lambda a, b, index: gini_mean(a, b, index=index),
    cases=tuple(_case(*kind) for kind in _KINDS),
)

task.right(lambda a, b, index: np.mean(cdist(a, b) ** index))


@task.right
def _with_loops(a: Array, b: Array, index: float) -> float:
    return sum(math.dist(x, y) ** index for x in a for y in b) / (len(a) * len(b))


@task.right
def _by_expanding_the_square(a: Array, b: Array, index: float) -> float:
    squared = (a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T
    return np.mean(squared ** (index / 2))


def _gini(average: Callable[[Array], Any] = np.mean, kernel: Kernel = powered) -> Answer:
    return lambda a, b, index: average(matrix(a, b, index, kernel))


def _divided_by(divisor: Callable[[int, int], float]) -> Answer:
    return _gini(lambda distances: distances.sum() / divisor(*distances.shape))


def _sum_of_part(distances: Array, part: Any) -> float:
    return distances[part].sum() / distances.size


for _about, _kernel, _is_right in WRONG_KERNELS:
    _share = sum(_is_right(m, index) for *_, m, index in _KINDS) / len(_KINDS)
    task.mistake(**_about, score=_share)(_gini(kernel=_kernel))

task.mistake(**shared.SUM_NOT_MEAN)(_gini(np.sum))
for _divisor in (lambda n_a, n_b: n_a + n_b, lambda n_a, n_b: (n_a + n_b) ** 2):
    task.mistake(
        "sizes-added",
        de="Ihr Divisor addiert die Umfänge der Stichproben, zählt also Punkte. Gemittelt wird "
        "aber über Paare: Wie viele Partner hat jeder Punkt der ersten Stichprobe?",
        en="Your divisor adds the sizes of the samples, and so counts points. But the mean runs "
        "over pairs: how many partners does each point of the first sample have?",
    )(_divided_by(_divisor))
task.mistake(
    "entries-counted",
    de="Ihr Divisor zählt die einzelnen Koordinaten, wie es `a.size` tut. Ein Punkt ist eine ganze "
    "Zeile; die Zahl der Punkte ist `len(a)`.",
    en="Your divisor counts the single coordinates, as `a.size` does. A point is a whole row; the "
    "number of points is `len(a)`.",
    score=0.2,
)(lambda a, b, index: matrix(a, b, index).sum() / (a.size * b.size))
for _divisor in (lambda n_a, n_b: n_a, lambda n_a, n_b: n_b, lambda n_a, n_b: n_a / n_b):
    task.mistake(
        "one-size-divides",
        de="Sie teilen nur durch den Umfang einer der beiden Stichproben. Die Zahl der Paare hängt "
        "von beiden ab. Prüfen Sie auch die Klammern: `x / p * q` teilt nicht durch `q`.",
        en="You divide by the size of only one of the two samples. The number of pairs depends on "
        "both. Check the brackets too: `x / p * q` does not divide by `q`.",
        score=(0, 0.1),
    )(_divided_by(_divisor))
for _divisor in (lambda n_a, n_b: n_a**2, lambda n_a, n_b: n_b**2):
    task.mistake(
        "size-squared",
        de="Sie teilen durch das Quadrat eines Stichprobenumfangs. Das ist die Zahl der Paare nur, "
        "wenn beide Stichproben gleich groß sind.",
        en="You divide by the square of one sample size. That is the number of pairs only if both "
        "samples are equally large.",
        score=0.2,
    )(_divided_by(_divisor))
for _divisor in (
    lambda n_a, n_b: n_a * (n_b - 1),
    lambda n_a, n_b: (n_a - 1) * n_b,
    lambda n_a, n_b: n_a * (n_a - 1),
    lambda n_a, n_b: (n_a - 1) * (n_b - 1),
    lambda n_a, n_b: n_a * n_b - 1,
):
    task.mistake(
        "corrected-divisor",
        de="Sie ziehen im Divisor 1 ab, wie bei einer Varianz. g ist das schlichte Mittel über "
        "alle Paare; seine Verzerrung gleichen später die Freiheitsgrade aus.",
        en="You subtract 1 in the divisor, as for a variance. g is the plain mean over all pairs; "
        "the degrees of freedom make up for its bias later.",
        section="disco-expectations",
    )(_divided_by(_divisor))


@task.mistake(**shared.DIAGONAL_LEFT_OUT, score=0.9)
def _corrected_for_itself(a: Array, b: Array, index: float) -> float:
    pairs = len(a) * (len(b) - np.array_equal(a, b))
    return matrix(a, b, index).sum() / pairs


task.mistake(
    "zeros-dropped",
    de="Sie lassen Distanzen weg, die 0 sind. Auch zwei gleiche Punkte bilden ein Paar und zählen "
    "im Mittel mit, sogar ein Punkt mit sich selbst.",
    en="You leave out distances that are 0. Two equal points are a pair too and count in the "
    "mean, as does even a point with itself.",
    score=(0.6, 0.8),
)(_gini(lambda distances: distances[distances > 0].mean()))


@task.mistake(
    "duplicates-dropped",
    de="Sie zählen gleiche Punkte einer Stichprobe nur einmal. Zwei Personen mit denselben Werten "
    "sind aber zwei Beobachtungen.",
    en="You count equal points of a sample only once. But two people with the same values are two "
    "observations.",
    score=(0.7, 0.9),
)
def _distinct_points(a: Array, b: Array, index: float) -> float:
    return matrix(np.unique(a, axis=0), np.unique(b, axis=0), index).mean()


def _off_diagonal(distances: Array) -> Array:
    return distances[np.eye(len(distances), distances.shape[1]) == 0]


task.mistake(
    "same-position-skipped",
    de="Sie überspringen die Paare mit i = j. In zwei Stichproben sind das ganz gewöhnliche Paare "
    "verschiedener Punkte, und auch in g(A, A) zählen sie mit.",
    en="You skip the pairs with i = j. In two samples these are quite ordinary pairs of different "
    "points, and they count in g(A, A) too.",
)(_gini(lambda distances: _off_diagonal(distances).mean()))
task.mistake("same-position-skipped", score=0.1)(
    _gini(lambda distances: _off_diagonal(distances).sum() / distances.size)
)
for _half in (
    lambda distances: np.triu(distances, 1).sum() / distances.size,
    lambda distances: np.triu(distances).sum() / distances.size,
    lambda distances: 2 * np.triu(distances, 1).sum() / distances.size,
    lambda distances: distances[np.triu_indices_from(distances, 1)].mean(),
):
    task.mistake(**shared.HALF_THE_PAIRS, score=(0, 0.1))(_gini(_half))
task.mistake(
    "paired-rows",
    de="Sie vergleichen jede Zeile von `a` nur mit der gleich nummerierten Zeile von `b`, wie es "
    "`zip` und `a - b` tun. Die Stichproben sind nicht gepaart: Jeder Punkt trifft auf jeden.",
    en="You compare each row of `a` only with the row of `b` that has the same number, as `zip` "
    "and `a - b` do. The samples are not paired: every point meets every point.",
)(_gini(lambda distances: np.diag(distances).mean()))
task.mistake("paired-rows")(_gini(lambda distances: np.trace(distances) / distances.size))
task.mistake("paired-rows", score=0.1)(lambda a, b, index: powered(a - b, index).mean())
_part: Any
for _part in (np.s_[:-1, :-1], np.s_[1:, 1:], np.s_[:, :-1], np.s_[:-1], np.s_[:, 1:], np.s_[1:]):
    task.mistake(
        "row-missed",
        de="Ihre Schleifen lassen die erste oder die letzte Zeile aus. Python zählt ab 0, und "
        "`range` endet schon von selbst vor der angegebenen Zahl.",
        en="Your loops leave out the first or the last row. Python counts from 0, and `range` "
        "stops short of the given number by itself.",
    )(_gini(partial(_sum_of_part, part=_part)))
for _part in (np.s_[-1, -1], np.s_[-1], np.s_[0], np.s_[0, 0], np.s_[:, -1]):
    task.mistake(
        "sum-not-kept",
        de="In Ihrer Summe steckt nur ein Paar oder die Paare eines einzigen Punktes. Prüfen Sie, "
        "ob Sie die Summe in der Schleife überschreiben und ob `return` zu weit eingerückt ist.",
        en="Your sum holds only one pair, or the pairs of a single point. Check whether you "
        "overwrite the sum inside the loop, and whether `return` is indented too far.",
        score=(0, 0.1),
    )(_gini(partial(_sum_of_part, part=_part)))
task.mistake(
    "power-of-mean",
    de="Sie potenzieren erst nach dem Summieren oder Mitteln. Der Index gehört an jede einzelne "
    "Distanz; nur beim Index 1 ist die Reihenfolge gleichgültig.",
    en="You raise to the power only after summing or averaging. The index belongs on every single "
    "distance; only at index 1 does the order not matter.",
    score=0.3,
)(lambda a, b, index: matrix(a, b, 1).mean() ** index)
task.mistake("power-of-mean", score=0.3)(
    lambda a, b, index: matrix(a, b, 1).sum() ** index / (len(a) * len(b))
)
task.mistake(
    "root-of-mean",
    de="Sie ziehen aus dem Mittel noch eine Wurzel. g bleibt das Mittel der potenzierten "
    "Distanzen, so wie eine Varianz ein Mittel von Quadraten bleibt.",
    en="You take a root of the mean. g remains the mean of the powered distances, just as a "
    "variance remains a mean of squares.",
    score=0.3,
)(lambda a, b, index: matrix(a, b, index).mean() ** (1 / index))
task.mistake(
    "distance-of-means",
    de="Sie berechnen die Distanz der beiden Mittelwerte. g ist das Mittel der Distanzen: Nur so "
    "geht auch die Streuung ein, und nur so ist g(A, A) nicht 0.",
    en="You compute the distance between the two means. g is the mean of the distances: only then "
    "does the spread enter too, and only then is g(A, A) not 0.",
)(lambda a, b, index: powered(a.mean(axis=0) - b.mean(axis=0), index))


def _along(axis: int | None) -> Answer:
    return lambda a, b, index: np.mean(np.linalg.norm(a[:, None] - b, axis=axis) ** index)


for _answer in (
    *map(_along, (None, 0, 1)),
    lambda a, b, index: _along(None)(a, b, index) / (len(a) * len(b)),
    lambda a, b, index: sum(np.linalg.norm(x - b) ** index for x in a) / (len(a) * len(b)),
    lambda a, b, index: matrix(a, b, 2).mean() ** (index / 2),
):
    task.mistake(
        "norm-over-pairs",
        de="Ihre Norm fasst mehrere Paare zusammen. Jedes Paar hat seine eigene Distanz: Unter der "
        "Wurzel wird nur über die Koordinaten summiert. Prüfen Sie das Argument `axis`.",
        en="Your norm combines several pairs. Each pair has a distance of its own: under the root "
        "the sum runs over the coordinates only. Check the argument `axis`.",
        # Index 2 takes no root, and a single point leaves nothing to combine.
        score=(0, 0.2),
    )(_answer)
task.mistake(
    "flattened-samples",
    de="Sie behandeln jede einzelne Zahl als Punkt, etwa nach `ravel` oder `np.subtract.outer`. "
    "Ein Punkt ist eine ganze Zeile.",
    en="You treat every single number as a point, after `ravel` or `np.subtract.outer` perhaps. A "
    "point is a whole row.",
    score=0.2,
)(lambda a, b, index: np.mean(np.abs(np.subtract.outer(a, b)) ** index))
task.mistake(
    "difference-of-norms",
    de="Sie vergleichen, wie weit die Punkte vom Nullpunkt entfernt sind. Gebraucht wird die Länge "
    "ihrer Differenz, nicht die Differenz ihrer Längen.",
    en="You compare how far the points lie from the origin. What is needed is the length of their "
    "difference, not the difference of their lengths.",
    score=(0.1, 0.2),
)(lambda a, b, index: np.mean(np.abs(length(a)[:, None] - length(b)) ** index))
for _answer in (
    lambda a, b, index: matrix(a, a, index).mean(),
    lambda a, b, index: matrix(b, b, index).mean(),
    lambda a, b, index: matrix(np.vstack([a, b]), np.vstack([a, b]), index).mean(),
):
    task.mistake(
        "pairs-within",
        de="Sie bilden Paare innerhalb einer Stichprobe oder der vereinigten Stichproben. Jedes "
        "Paar besteht aus einem Punkt von `a` und einem von `b`.",
        en="You form pairs within one sample, or within the pooled samples. Every pair consists of "
        "one point from `a` and one from `b`.",
        score=0.1,
    )(_answer)


@task.mistake(
    "one-size-for-both",
    de="Beide Schleifen laufen bei Ihnen bis zur selben Zahl. Die zwei Stichproben dürfen "
    "verschieden groß sein.",
    en="Both of your loops run up to the same number. The two samples may differ in size.",
    score=0.2,
)
def _one_size(a: Array, b: Array, index: float) -> float:
    return matrix(a, b[np.arange(len(a))], index).mean()


@task.mistake(
    "bracket-returned",
    de="Sie ziehen schon die Distanzen innerhalb der Stichproben ab. Das gehört zu d; g ist nur "
    "das Mittel der Distanzen zwischen ihnen.",
    en="You already subtract the distances within the samples. That belongs to d; g is only the "
    "mean of the distances between them.",
)
def _bracket(a: Array, b: Array, index: float) -> float:
    g = _gini()
    return 2 * g(a, b, index) - g(a, a, index) - g(b, b, index)
