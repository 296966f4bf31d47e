"""The steps of which the stored answers are made, and the wrong ways to measure a distance."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from lehrmodul.tasks.model import Array
from . import _explanations as shared

# From the differences of points, along the last axis, and the index to the powered distances.
Kernel: TypeAlias = Callable[[Array, float], Array]


def length(differences: Array) -> Array:
    return np.linalg.norm(differences, axis=-1)


def powered(differences: Array, index: float) -> Array:
    return length(differences) ** index


def matrix(a: Array, b: Array, index: float, kernel: Kernel = powered) -> Array:
    """The powered distances between the rows of ``a`` and ``b``, or of stacks of samples."""
    return kernel(a[..., :, None, :] - b[..., None, :, :], index)


def between_and_within(distances: Array, groups: Array) -> tuple[Array, Array]:
    """S and W. Either argument may be a stack, of data sets or of allocations."""
    together = groups[..., :, None] == groups[..., None, :]
    within = (distances * together / together.sum(axis=-1, keepdims=True)).sum(axis=(-2, -1)) / 2
    return distances.sum(axis=(-2, -1)) / (2 * groups.shape[-1]) - within, within


def statistic(y: Array, groups: Array, index: float) -> float:
    between, within = between_and_within(matrix(y, y, index), groups)
    k = groups.max() + 1
    return float(between / (k - 1) / (within / (len(y) - k)))


def in_quarters(values: Array) -> Array:
    """Values whose squares and sums are exact.

    An answer that expands ‖x − y‖² then finds exactly 0 for equal points. A rounding error there
    would grow large under a small index.
    """
    return np.round(4 * values) / 4 + 0.0


_ALWAYS_SQUARED = {
    "id": "always-squared",
    "de": "Sie quadrieren jede Distanz, wie in der Varianzanalyse. DISCO lässt den Exponenten "
    "offen: Verwenden Sie den übergebenen `index`.",
    "en": "You square every distance, as in the analysis of variance. DISCO leaves the exponent "
    "open: use the `index` that is passed in.",
}
_INDEX_MISUSED = {
    "id": "index-misused",
    "de": "Ihr Exponent ist nicht der Index selbst, sondern sein Kehrwert, seine Hälfte (eine "
    "Wurzel zu viel) oder sein ganzer Teil, oder Sie multiplizieren mit ihm. Potenzen schreibt "
    "man `**`.",
    "en": "Your exponent is not the index itself but its reciprocal, its half (a root too many) "
    "or its whole part, or you multiply by it. Powers are written `**`.",
}
_ELEMENT_WISE = {
    "id": "element-wise",
    "de": "Sie potenzieren die einzelnen Koordinatendifferenzen. Erst werden alle Koordinaten "
    "eines Paares zu einer euklidischen Distanz zusammengefasst, dann kommt der Index.",
    "en": "You raise the single differences of coordinates to the power. First all coordinates of "
    "a pair are combined into one Euclidean distance, and then comes the index.",
}
_INDEX_AS_NORM = {
    "id": "index-as-norm",
    "de": "Sie verwenden den Index als Ordnung der Norm, etwa als zweites Argument von "
    "`np.linalg.norm`. Die Distanz ist immer die euklidische; der Index ist ihr Exponent.",
    "en": "You use the index as the order of the norm, as the second argument of `np.linalg.norm` "
    "perhaps. The distance is always the Euclidean one, and the index is its exponent.",
}
_COORDINATES_CANCEL = {
    "id": "coordinates-cancel",
    "de": "Sie addieren die Koordinatendifferenzen, bevor Sie quadrieren oder den Betrag bilden. "
    "So heben sich Unterschiede in verschiedenen Zielvariablen auf; prüfen Sie die Klammern.",
    "en": "You add the differences of the coordinates before you square them or take the absolute "
    "value. That lets differences in different responses cancel; check the brackets.",
}
_COORDINATES_AVERAGED = {
    "id": "coordinates-averaged",
    "de": "Sie mitteln über die Zielvariablen oder teilen durch ihre Anzahl. In der euklidischen "
    "Distanz werden die Koordinaten summiert; gemittelt wird nur über Paare von Punkten.",
    "en": "You average over the responses, or divide by their number. In the Euclidean distance "
    "the coordinates are summed; only pairs of points are averaged over.",
}
_SOME_COORDINATES = {
    "id": "some-coordinates",
    "de": "Ihre Distanz verwendet nur eine oder zwei der Spalten. Ein Punkt hat so viele "
    "Koordinaten, wie es Zielvariablen gibt.",
    "en": "Your distance uses only one or two of the columns. A point has as many coordinates as "
    "there are responses.",
}

# Each with the inputs on which it is right all the same: those with these features.
WRONG_KERNELS: tuple[tuple[dict[str, Any], Kernel, Callable[[int, float], bool]], ...] = (
    (shared.INDEX_IGNORED, lambda d, a: length(d), lambda m, a: a == 1),
    (_ALWAYS_SQUARED, lambda d, a: length(d) ** 2, lambda m, a: a == 2),
    (shared.NO_ROOT, lambda d, a: length(d) ** (2 * a), lambda m, a: False),
    (_INDEX_MISUSED, lambda d, a: length(d) ** (1 / a), lambda m, a: a == 1),
    (_INDEX_MISUSED, lambda d, a: length(d) ** (a / 2), lambda m, a: False),
    (_INDEX_MISUSED, lambda d, a: length(d) ** int(a), lambda m, a: a in (1, 2)),
    (_INDEX_MISUSED, lambda d, a: length(d) * a, lambda m, a: a == 1),
    (shared.CITY_BLOCK, lambda d, a: np.abs(d).sum(axis=-1) ** a, lambda m, a: m == 1),
    (_ELEMENT_WISE, lambda d, a: (np.abs(d) ** a).sum(axis=-1), lambda m, a: m == 1 or a == 2),
    (_ELEMENT_WISE, lambda d, a: (np.abs(d) ** a).mean(axis=-1), lambda m, a: m == 1),
    (_ELEMENT_WISE, lambda d, a: (np.abs(d) ** a).sum(axis=-1) ** 0.5, lambda m, a: False),
    (_ELEMENT_WISE, lambda d, a: length(np.abs(d) ** a), lambda m, a: m == 1 or a == 1),
    (
        _INDEX_AS_NORM,
        lambda d, a: np.linalg.norm(d, ord=a, axis=-1),
        lambda m, a: m == 1 and a == 1,
    ),
    (_COORDINATES_CANCEL, lambda d, a: np.abs(d.sum(axis=-1)) ** a, lambda m, a: m == 1),
    (_COORDINATES_AVERAGED, lambda d, a: (d**2).mean(axis=-1) ** (a / 2), lambda m, a: m == 1),
    (_COORDINATES_AVERAGED, lambda d, a: length(d) ** a / d.shape[-1], lambda m, a: m == 1),
    (_SOME_COORDINATES, lambda d, a: np.abs(d[..., 0]) ** a, lambda m, a: m == 1),
    (_SOME_COORDINATES, lambda d, a: length(d[..., :2]) ** a, lambda m, a: m <= 2),
)

# Stands for any index but 1 and 2 in the description of a case.
OTHER = 0.5


def an_index(rng: np.random.Generator, kind: float) -> float:
    return float(rng.choice([0.25, 0.5, 0.75, 1.3, 1.5, 1.8]) if kind == OTHER else kind)
