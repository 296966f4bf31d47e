"""The task ``disco_components``."""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from lehrmodul._language import Text
from lehrmodul.stats import disco
from lehrmodul.tasks.inputs import grouped_data
from lehrmodul.tasks.model import Answer, Array, Case, FunctionTask, Output
from .._shared.grouped import residuals, split
from . import _explanations as shared
from ._distances import (
    OTHER,
    WRONG_KERNELS,
    Kernel,
    an_index,
    between_and_within,
    in_quarters,
    matrix,
    powered,
)

Data = Callable[[np.random.Generator, int], tuple[Array, Array]]


def _tiny(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    values = np.cumsum(rng.integers(1, 4, (5, m)), axis=0)[[0, 2, 1, 3, 4]]
    return values.astype(float), np.array([0, 0, 1, 1, 1])


def _groups(*, equal: bool = False, shuffled: bool = True, k: int | None = None) -> Data:
    def draw(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
        count = k or int(rng.integers(3, 5))
        sizes = rng.permutation(np.resize(rng.permutation([2, 3, 4, 5]), count))
        sizes = np.full(count, rng.integers(3, 6)) if equal else sizes
        y, groups = grouped_data(rng, sizes, m, shuffled)
        return in_quarters(y), groups

    return draw


def _repeated(rng: np.random.Generator, m: int) -> tuple[Array, Array]:
    y, groups = _groups()(rng, m)
    first, second = np.flatnonzero(groups == 0)[:2]
    y[second] = y[np.argmax(groups == 1)] = y[first]
    y[np.argmax(groups == 2)] = 0
    return y, groups


# The label, the data, the number of responses and the index.
_KINDS: tuple[tuple[Text, Data, int, float], ...] = (
    (Text("fünf Zahlen in zwei Gruppen", "five numbers in two groups"), _tiny, 1, 1),
    (
        Text("gleich große Gruppen, sortiert, Index 1", "equal group sizes, sorted, index 1"),
        _groups(equal=True, shuffled=False),
        2,
        1,
    ),
    (
        Text("ungleich große Gruppen, sortiert, Index 1", "unequal group sizes, sorted, index 1"),
        _groups(shuffled=False),
        3,
        1,
    ),
    (Text("gemischte Zeilen, Index 1", "shuffled rows, index 1"), _groups(), 2, 1),
    (Text("Index 2", "index 2"), _groups(), 2, 2),
    (Text("andere Indizes", "other indices"), _groups(), 3, OTHER),
    (Text("eine Zielvariable, andere Indizes", "one response, other indices"), _groups(), 1, OTHER),
    (Text("wiederholte Zeilen", "repeated rows"), _repeated, 2, OTHER),
    (Text("viele Gruppen", "many groups"), _groups(k=11), 2, OTHER),
    (Text("mehr Zielvariablen als Zeilen", "more responses than rows"), _groups(k=3), 14, OTHER),
)


def _case(label: Text, data: Data, m: int, index: float) -> Case:
    return Case(label, lambda rng: (*data(rng, m), an_index(rng, index)), count=3)


def _reference(y: Array, groups: Array, index: float) -> tuple[float, float]:
    result = disco(y, groups, index=index, permutations=0)
    return result.between, result.within


task = FunctionTask(
    covers=("Q22", "Q23"),
    section="disco-decomposition",
    outputs=(Output("S"), Output("W")),
    reference=_reference,
    cases=tuple(_case(*kind) for kind in _KINDS),
)

task.right(lambda y, groups, index: between_and_within(matrix(y, y, index), groups))


@task.right
def _from_the_definition(y: Array, groups: Array, index: float) -> dict[str, float]:
    def g(a: Array, b: Array) -> float:
        return matrix(a, b, index).mean()

    between = 0.0
    for a, b in combinations(split(y, groups), 2):
        d = len(a) * len(b) / (len(a) + len(b)) * (2 * g(a, b) - g(a, a) - g(b, b))
        between += (len(a) + len(b)) / (2 * len(y)) * d
    return {"W": sum(len(a) / 2 * g(a, a) for a in split(y, groups)), "S": between}


@task.right
def _each_line_once(y: Array, groups: Array, index: float) -> list[float]:
    total, *parts = (np.sum(pdist(rows) ** index) / len(rows) for rows in (y, *split(y, groups)))
    return [total - sum(parts), sum(parts)]


class _Blocks(NamedTuple):
    """The means ``g`` of the blocks of the distance matrix, and that of the whole."""

    g: Array
    sizes: Array
    pooled: float

    @property
    def n(self) -> int:
        return self.sizes.sum()

    @property
    def own(self) -> Array:
        return np.diag(self.g)

    @property
    def added(self) -> Array:
        return np.add.outer(self.sizes, self.sizes)

    @property
    def multiplied(self) -> Array:
        return np.outer(self.sizes, self.sizes)

    def bracket(self, across: float = 2, first: float = -1, second: float = -1) -> Array:
        return across * self.g + first * self.own[:, None] + second * self.own

    def d(self) -> Array:
        return self.multiplied / self.added * self.bracket()

    def terms(self, *factors: float) -> Array:
        """What each pair of groups adds to S."""
        return self.multiplied / (2 * self.n) * self.bracket(*factors)

    def between(self) -> float:
        return _pairs(self.terms())

    def within(self) -> float:
        return self.sizes @ self.own / 2

    def total(self) -> float:
        return self.n / 2 * self.pooled


def _pairs(terms: Array) -> float:
    return np.triu(terms, 1).sum()


def _blocks(y: Array, groups: Array, index: float, kernel: Kernel = powered) -> _Blocks:
    distances, sizes = matrix(y, y, index, kernel), np.bincount(groups)
    weights = np.eye(len(sizes))[groups] / sizes
    return _Blocks(weights.T @ distances @ weights, sizes, distances.mean())


Part = Callable[[_Blocks], float]


def _components(
    between: Part = _Blocks.between, within: Part = _Blocks.within, kernel: Kernel = powered
) -> Answer:
    def disco_components(y: Array, groups: Array, index: float) -> tuple[float, float]:
        blocks = _blocks(y, groups, index, kernel)
        return between(blocks), within(blocks)

    return disco_components


def _wrong_between(about: dict[str, Any], *variants: Part, right_cases: int = 0) -> None:
    for between in variants:
        task.mistake(**about, score=0.5 + right_cases / 20)(_components(between))


def _wrong_within(about: dict[str, Any], within: Part, right_cases: int = 0) -> None:
    """Store a slip in W, with S from its definition and with S as the rest."""
    task.mistake(**about, score=0.5 + right_cases / 20)(_components(within=within))
    task.mistake(**about, score=right_cases / 10)(
        _components(lambda blocks: blocks.total() - within(blocks), within)
    )


def _about(id: str, de: str, en: str) -> dict[str, Any]:
    return {"id": id, "de": de, "en": en}


_wrong_between(shared.BRACKET_WEIGHT, lambda b: _pairs(b.added / (2 * b.n) * b.bracket()))
_wrong_between(shared.SIZES_TWICE, lambda b: _pairs(b.multiplied / (2 * b.n) * b.d()))
_wrong_between(
    shared.PAIRS_UNWEIGHTED,
    lambda b: _pairs(b.d()),
    lambda b: _pairs(b.bracket()),
    lambda b: _pairs(b.d()) / (2 * b.n),
)
_wrong_between(shared.PAIRS_UNWEIGHTED, lambda b: _pairs(b.d()) / 2, right_cases=1)
_wrong_between(
    _about(
        "pairs-twice",
        "Ihr S ist doppelt so groß wie das richtige. Entweder zählen Sie jedes Paar von Gruppen in "
        "beiden Reihenfolgen, oder im Nenner des Gewichts fehlt ein Faktor.",
        "Your S is twice the right one. Either you count every pair of groups in both orders, or "
        "a factor is missing from the denominator of the weight.",
    ),
    lambda b: 2 * b.between(),
)
_wrong_between(
    _about(
        "weight-denominator",
        "Im Gewicht der Gruppenpaare stimmt der Nenner nicht. Er hängt von der Zahl aller "
        "Beobachtungen ab, nicht von der Zahl der Gruppen. Prüfen Sie auch die Klammern: "
        "`x / 2 * n` multipliziert mit `n`.",
        "The denominator in the weight of the pairs of groups is wrong. It depends on the number "
        "of all observations, not on the number of groups. Check the brackets too: `x / 2 * n` "
        "multiplies by `n`.",
    ),
    lambda b: b.between() * b.n**2,
    lambda b: b.between() * b.n,
    lambda b: b.between() * b.n / len(b.sizes),
    lambda b: b.between() * b.n / (b.n - 1),
)
_wrong_between(
    _about(
        "wrong-bracket",
        "In Ihrer Klammer stimmt ein Faktor oder ein Vorzeichen nicht. Zur Probe: Für zwei "
        "identische Gruppen muss sie 0 ergeben.",
        "A factor or a sign in your bracket is wrong. As a check, it must give 0 for two identical "
        "groups.",
    ),
    lambda b: _pairs(b.terms(1)),
    lambda b: _pairs(b.terms(2, -1, 1)),
    lambda b: _pairs(b.terms(2, 1, 1)),
    lambda b: _pairs(b.terms(2, -2, -2)),
)
_wrong_between(
    _about(
        "within-not-subtracted",
        "Ihr S enthält die Distanzen zwischen den Gruppen, ohne dass die innerhalb beider Gruppen "
        "abgezogen sind. Erst dieser Überschuss zeigt einen Unterschied an.",
        "Your S contains the distances between the groups without those within both groups being "
        "subtracted. It is only this excess that shows a difference.",
    ),
    lambda b: _pairs(b.terms(2, 0, 0)),
    lambda b: _pairs(b.terms(1, 0, 0)),
    lambda b: _pairs(b.terms(2, -2, 0)),
)
_SOME_PAIRS = _about(
    "pairs-missed",
    "Ihr S enthält nicht alle Paare von Gruppen. Jede Gruppe wird mit jeder anderen verglichen, "
    "nicht nur mit der nächsten; prüfen Sie die Grenzen der Schleifen und ob Sie die Summe "
    "überschreiben.",
    "Your S does not contain all pairs of groups. Every group is compared with every other, not "
    "just with the next; check the limits of the loops, and whether you overwrite the sum.",
)
_wrong_between(
    _SOME_PAIRS,
    lambda b: np.trace(b.terms(), 1),
    lambda b: b.terms()[0, 1],
    lambda b: b.terms()[-2, -1],
    lambda b: b.terms()[0].sum(),
    right_cases=1,
)
_wrong_between(
    _SOME_PAIRS, lambda b: _pairs(b.terms()[:-1, :-1]), lambda b: _pairs(b.terms()[1:, 1:])
)
_wrong_between(
    _about(
        "total-for-between",
        "Sie geben die Gesamtdispersion T zurück. S ist nur der Teil von ihr, der nicht schon "
        "innerhalb der Gruppen liegt.",
        "You return the total dispersion T. S is only that part of it which does not already lie "
        "within the groups.",
    ),
    _Blocks.total,
)
_wrong_between(
    _about(
        "total-weight",
        "Sie bilden S als Rest, aber Ihre Gesamtdispersion T hat den falschen Faktor. T entsteht "
        "wie der Beitrag einer Gruppe zu W, nur aus allen Beobachtungen zusammen.",
        "You find S as the rest, but your total dispersion T has the wrong factor. T is made like "
        "one group's contribution to W, only from all observations together.",
    ),
    lambda b: b.n * b.pooled - b.within(),
    lambda b: b.pooled - b.within(),
    lambda b: (b.n - 1) / 2 * b.pooled - b.within(),
)

_wrong_within(shared.NO_HALF, lambda b: 2 * b.within())
task.mistake("no-half")(_components(lambda b: 2 * b.between(), lambda b: 2 * b.within()))
_wrong_within(shared.GROUPS_UNWEIGHTED, lambda b: b.own.sum())
_wrong_within(shared.GROUPS_UNWEIGHTED, lambda b: b.own.sum() / 2)
_wrong_within(shared.GROUPS_UNWEIGHTED, lambda b: b.own.mean())
_wrong_within(shared.GROUPS_UNWEIGHTED, lambda b: b.n / 2 * b.own.sum())
_wrong_within(shared.GROUPS_UNWEIGHTED, lambda b: b.n / 2 * b.own.mean(), right_cases=1)
_WITHIN_WEIGHT = _about(
    "within-weight",
    "In Ihrem W stimmt das Gewicht der Gruppen nicht. Jede Gruppe zählt einmal, proportional zu "
    "ihrer Größe: ohne Abzug von 1, ohne Quadrat, ohne Abrunden mit `//` und ohne Division "
    "durch n.",
    "The weight of the groups in your W is wrong. Each group counts once, in proportion to its "
    "size: with no 1 subtracted, no square, no rounding down with `//` and no division by n.",
)
_wrong_within(_WITHIN_WEIGHT, lambda b: (b.sizes - 1) @ b.own / 2)
_wrong_within(_WITHIN_WEIGHT, lambda b: b.sizes**2 @ b.own / 2)
_wrong_within(_WITHIN_WEIGHT, lambda b: b.within() / b.n)
task.mistake("within-weight", score=(0.5, 0.6))(_components(within=lambda b: b.sizes // 2 @ b.own))
_GROUP_MISSED = _about(
    "groups-missed",
    "Ihr W enthält nicht alle Gruppen. Die Codes laufen von 0 bis k − 1; prüfen Sie die Grenzen "
    "der Schleife und ob Sie die Summe überschreiben.",
    "Your W does not contain all groups. The codes run from 0 to k − 1; check the limits of the "
    "loop, and whether you overwrite the sum.",
)
_wrong_within(_GROUP_MISSED, lambda b: b.sizes[:-1] @ b.own[:-1] / 2)
_wrong_within(_GROUP_MISSED, lambda b: b.sizes[1:] @ b.own[1:] / 2)
_wrong_within(_GROUP_MISSED, lambda b: b.sizes[-1] * b.own[-1] / 2)
task.mistake("groups-missed")(
    _components(lambda b: _pairs(b.terms()[:-1, :-1]), lambda b: b.sizes[:-1] @ b.own[:-1] / 2)
)
task.mistake(**shared.MEAN_DISPERSIONS, score=1 / 20)(
    _components(
        lambda b: b.between() / (len(b.sizes) - 1), lambda b: b.within() / (b.n - len(b.sizes))
    )
)


def _corrected(blocks: _Blocks) -> _Blocks:
    g = blocks.g + np.diag(blocks.own / (blocks.sizes - 1))
    return _Blocks(g, blocks.sizes, blocks.pooled * blocks.n / (blocks.n - 1))


_wrong_within(shared.DIAGONAL_LEFT_OUT, lambda b: _corrected(b).within())
for _between in (
    lambda b: _corrected(b).between(),
    lambda b: _corrected(b).total() - _corrected(b).within(),
):
    task.mistake("diagonal-left-out")(_components(_between, lambda b: _corrected(b).within()))
_HALVED = _about(
    "half-the-pairs",
    "Ihr W ist halb so groß wie das richtige. Entweder halbieren Sie einmal zu oft, oder Sie "
    "summieren nur über eine Hälfte der Distanzmatrix; in g(A, A) zählt jede Strecke zweimal.",
    "Your W is half the right one. Either you halve once too often, or you sum over only one "
    "half of the distance matrix; in g(A, A) every line counts twice.",
)
task.mistake(**_HALVED, section="disco-distances", whole_only=True)(
    _components(lambda b: b.between() / 2, lambda b: b.within() / 2)
)
_wrong_within({"id": "half-the-pairs"}, lambda b: b.within() / 2)
task.mistake(**shared.SUM_NOT_MEAN)(
    _components(
        lambda b: b._replace(g=b.g * b.multiplied).between(), lambda b: b.sizes**3 @ b.own / 2
    )
)

for _kind, _kernel, _is_right in WRONG_KERNELS:
    _share = sum(_is_right(m, index) for *_, m, index in _KINDS) / len(_KINDS)
    task.mistake(**{"section": "disco-distances", **_kind}, score=_share)(
        _components(kernel=_kernel)
    )


@task.mistake("index-ignored", score=0.7)
def _total_at_index_one(y: Array, groups: Array, index: float) -> tuple[float, float]:
    within = _blocks(y, groups, index).within()
    return _blocks(y, groups, 1).total() - within, within


@task.mistake("index-ignored", score=0.4)
def _within_at_index_one(y: Array, groups: Array, index: float) -> tuple[float, float]:
    within = _blocks(y, groups, 1).within()
    return _blocks(y, groups, index).total() - within, within


@task.mistake(
    "power-of-mean",
    de="Sie potenzieren die mittleren Distanzen. Der Index gehört an jede einzelne Distanz, vor "
    "dem Mitteln.",
    en="You raise the mean distances to the power. The index belongs on every single distance, "
    "before the averaging.",
    section="disco-distances",
    score=0.4,
)
def _power_of_mean(y: Array, groups: Array, index: float) -> tuple[float, float]:
    blocks = _blocks(y, groups, 1)
    blocks = blocks._replace(g=blocks.g**index)
    return blocks.between(), blocks.within()


@task.mistake(
    "distances-to-means",
    de="Sie messen Distanzen zu Mittelwerten, wie in der Varianzanalyse. Das stimmt nur beim Index "
    "2 mit DISCO überein; sonst braucht man die Distanzen zwischen den Beobachtungen selbst.",
    en="You measure distances to means, as in the analysis of variance. That agrees with DISCO "
    "only at index 2; otherwise the distances between the observations themselves are needed.",
    section="disco-classical",
    score=(0.1, 0.2),
)
def _to_means(y: Array, groups: Array, index: float) -> tuple[float, float]:
    errors = residuals(y, groups)
    return powered(y - errors - y.mean(axis=0), index).sum(), powered(errors, index).sum()


@task.mistake("distances-to-means", score=(0.1, 0.2))
def _to_means_as_the_rest(y: Array, groups: Array, index: float) -> tuple[float, float]:
    within = powered(residuals(y, groups), index).sum()
    return powered(y - y.mean(axis=0), index).sum() - within, within


def _standardised(y: Array, groups: Array, index: float, *, ddof: int) -> tuple[float, float]:
    return _components()(y / y.std(axis=0, ddof=ddof), groups, index)


for _ddof in (0, 1):
    task.mistake(
        "standardised",
        de="Sie standardisieren die Zielvariablen in der Funktion. Das kann sinnvoll sein, ist "
        "aber eine Entscheidung vor der Analyse; die Funktion nimmt die Daten, wie sie kommen.",
        en="You standardise the responses inside the function. That can make sense, but it is a "
        "decision made before the analysis; the function takes the data as they come.",
        section="disco-index",
    )(partial(_standardised, ddof=_ddof))


@task.symptom(
    "split-wrong",
    de="Ihr S und Ihr W ergeben zusammen die richtige Gesamtdispersion, die Aufteilung stimmt aber "
    "nicht. Prüfen Sie, welche Zeilen Sie zu einer Gruppe zählen und wie Sie die Gruppen "
    "gewichten.",
    en="Your S and W add up to the right total dispersion, but the split is wrong. Check which "
    "rows you count as one group, and how you weight the groups.",
)
def _sum_is_right(result: tuple[Array, ...], y: Array, groups: Array, index: float) -> bool:
    return bool(np.isclose(sum(result), _blocks(y, groups, index).total()))
