"""Three tasks on five points in the plane, to be done with pencil and paper."""

from typing import Any

import numpy as np

from lehrmodul.stats import disco, disco_distance, gini_mean
from lehrmodul.tasks.model import Answer, Output, ValueTask
from lehrmodul.tasks.sheets._groups import between, within
from lehrmodul.tasks.sheets.disco import explanations as shared
from lehrmodul.tasks.sheets.disco.distances import Kernel, matrix, powered

A = np.array([[3.0, 4], [3, 8]])
B = np.array([[0.0, 4], [6, 4], [3, 0]])

_Y, _GROUPS = np.vstack([A, B]), np.array([0, 0, 1, 1, 1])
_PAIRS = ((A, A), (B, B), (A, B))


def _two_decimals(*names: str) -> tuple[Output, ...]:
    # Enough for a student who goes on with intermediate results of two decimals.
    return tuple(Output(name, rtol=0.003, atol=0.01) for name in names)


distances = ValueTask(
    name="distances_by_hand",
    points=2,
    covers=("Q22",),
    section="disco-distances",
    outputs=_two_decimals("g_AA", "g_BB", "g_AB", "d"),
    reference=lambda: (*(gini_mean(*pair) for pair in _PAIRS), disco_distance(A, B)),
)


def _distances(
    divisors: tuple[int, int, int] = (4, 9, 6),
    kernel: Kernel = powered,
    factor: float = 2 * 3 / 5,
    across: int = 2,
) -> Answer:
    g = np.array([matrix(*pair, 1, kernel).sum() for pair in _PAIRS]) / divisors
    return lambda: (*g, factor * (across * g[2] - g[0] - g[1]))


distances.right(_distances())
distances.right(lambda: {"g_AA": 2, "g_BB": 3.56, "g_AB": 4.67, "d": 4.54})

distances.mistake(**shared.DIAGONAL_LEFT_OUT, score=1 / 4)(_distances((2, 6, 6)))
distances.mistake(**shared.HALF_THE_PAIRS, score=1 / 4)(_distances((8, 18, 6)))
distances.mistake(**shared.SUM_NOT_MEAN)(_distances((1, 1, 1)))
distances.mistake(**shared.CITY_BLOCK, score=1 / 4)(
    _distances(kernel=lambda d, a: np.abs(d).sum(axis=-1))
)
distances.mistake(**shared.NO_ROOT)(_distances(kernel=lambda d, a: powered(d, 2)))
distances.mistake(
    "sizes-added",
    de="Sie teilen die Distanzen zwischen A und B durch die Zahl der Punkte. Zählen Sie, wie viele "
    "Distanzen Sie addiert haben.",
    en="You divide the distances between A and B by the number of points. Count how many distances "
    "you have added.",
    score=2 / 4,
)(_distances((4, 9, 5)))
distances.mistake(
    "bracket-for-d",
    de="Sie haben nur die Klammer e(A, B) berechnet. In d steht davor noch ein Faktor, der mit den "
    "Stichprobenumfängen wächst.",
    en="You worked out only the bracket e(A, B). In d there is also a factor in front, which grows "
    "with the sample sizes.",
    score=3 / 4,
)(_distances(factor=1))
distances.mistake(
    "factor-inverted",
    de="Ihr Faktor vor der Klammer steht auf dem Kopf. Derselbe Unterschied soll bei mehr Daten "
    "schwerer wiegen.",
    en="Your factor in front of the bracket is upside down. The same difference should weigh more "
    "when there are more data.",
    score=3 / 4,
)(_distances(factor=5 / 6))
distances.mistake(
    "wrong-bracket",
    de="Ihr d ist negativ, was nie vorkommen kann. In der Klammer stehen einer Distanz zwischen "
    "den Stichproben zwei innerhalb gegenüber; für A = B muss sie 0 ergeben.",
    en="Your d is negative, which can never happen. In the bracket, one distance between the "
    "samples faces two within them; for A = B it must give 0.",
    score=3 / 4,
)(_distances(across=1))


def _decomposition(index: float) -> dict[str, float]:
    result = disco(_Y, _GROUPS, index=index, permutations=0)
    d = disco_distance(A, B, index=index)
    return {"S": result.between, "W": result.within, "T": result.total, "d": d}


def _changed(task: ValueTask, **changed: Any) -> Answer:
    return lambda: [(task.reference() | changed)[output.name] for output in task.outputs]


components = ValueTask(
    name="components_by_hand",
    points=1.5,
    covers=("Q23",),
    section="disco-decomposition",
    outputs=_two_decimals("S", "W", "T"),
    reference=lambda: _decomposition(1),
)
_G_AA, _G_BB, _G_AB, _D = _distances()()
_S, _W = _D / 2, _G_AA + 1.5 * _G_BB

components.right(lambda: (34 / 15, 22 / 3, 48 / 5))
components.right(lambda: {"T": 9.61, "W": 7.34, "S": 2.27})


def _slip(about: dict[str, Any], s: float = _S, w: float = _W) -> None:
    """Store a slip in S or W, with T from its definition and with T as their sum."""
    components.mistake(**about, score=2 / 3)(_changed(components, S=s, W=w))
    components.mistake(**about, score=1 / 3)(_changed(components, S=s, W=w, T=s + w))


_slip(shared.BRACKET_WEIGHT, s=(2 * _G_AB - _G_AA - _G_BB) / 2)
_slip(shared.SIZES_TWICE, s=2 * 3 / 10 * _D)
_slip(shared.PAIRS_UNWEIGHTED, s=_D)
_slip(shared.NO_HALF, w=2 * _W)
_slip(shared.GROUPS_UNWEIGHTED, w=_G_AA + _G_BB)
_slip(shared.GROUPS_UNWEIGHTED, w=(_G_AA + _G_BB) / 2)
components.mistake("no-half")(_changed(components, S=2 * _S, W=2 * _W, T=2 * (_S + _W)))
components.mistake(**shared.DIAGONAL_LEFT_OUT, score=2 / 3)(_changed(components, T=5 / 2 * 4.8))
components.mistake(**shared.HALF_THE_PAIRS, score=2 / 3)(_changed(components, T=(_S + _W) / 2))

index_two = ValueTask(
    name="index_two_by_hand",
    points=1.5,
    covers=("Q24",),
    section="disco-classical",
    outputs=_two_decimals("S", "W", "d"),
    reference=lambda: _decomposition(2),
)
_TRACE_B, _TRACE_W = np.trace(between(_Y, _GROUPS)), np.trace(within(_Y, _GROUPS))

index_two.right(lambda: (_TRACE_B, _TRACE_W, 2 * _TRACE_B))
index_two.right(lambda: [13.33, 36.67, 26.66])

for _sum in (_TRACE_W, _TRACE_B + _TRACE_W):
    index_two.mistake(
        "d-from-other-sum",
        de="Sie verdoppeln die totale Quadratsumme oder die innerhalb der Gruppen; so steht es "
        "gelegentlich in Skripten. d misst aber einen Unterschied und muss beim Index 2 "
        "verschwinden, wenn die Mittelwerte gleich sind.",
        en="You double the total sum of squares, or that within the groups, as lecture notes "
        "sometimes have it. But d measures a difference, and at index 2 it must vanish when the "
        "means are equal.",
        score=2 / 3,
    )(_changed(index_two, d=2 * _sum))
for _multiple in (1, 0.5):
    index_two.mistake(
        "d-as-between",
        de="Ihr d ist zu klein. In S geht d mit einem Gewicht ein; rechnen Sie dieses für zwei "
        "Gruppen aus, und lösen Sie nach d auf.",
        en="Your d is too small. It enters S with a weight; work that weight out for two groups, "
        "and solve for d.",
        score=2 / 3,
    )(_changed(index_two, d=_multiple * _TRACE_B))
index_two.mistake(
    "one-coordinate",
    de="Ihr W enthält nur die zweite Koordinate. Die Spur addiert die Quadratsummen aller "
    "Zielvariablen, auch derer, in denen sich die Mittelwerte nicht unterscheiden.",
    en="Your W contains only the second coordinate. The trace adds the sums of squares of all "
    "responses, including those in which the means do not differ.",
    score=2 / 3,
)(_changed(index_two, W=within(_Y, _GROUPS)[1, 1]))
_GAP = np.sum((A.mean(axis=0) - B.mean(axis=0)) ** 2)
for _between in (_GAP, 5 * _GAP / 4, (0.6**2 + 0.4**2) * _GAP):
    index_two.mistake(
        "between-weights",
        de="In Ihrer Quadratsumme zwischen den Gruppen fehlen die Gruppengrößen. Jedes "
        "Gruppenmittel zählt so oft, wie die Gruppe Punkte hat, und verglichen wird es mit dem "
        "Mittel aller fünf Punkte.",
        en="Your sum of squares between the groups lacks the group sizes. Each group mean counts "
        "as often as the group has points, and is compared with the mean of all five points.",
        section="anova-sums",
        score=1 / 3,
    )(_changed(index_two, S=_between, d=2 * _between))
index_two.mistake(
    "components-squared",
    de="Sie haben die Ergebnisse zum Index 1 quadriert. Der Index gehört an jede einzelne Distanz, "
    "und ein Mittel von Quadraten ist nicht das Quadrat des Mittels.",
    en="You squared the results for index 1. The index belongs on every single distance, and a "
    "mean of squares is not the square of the mean.",
)(lambda: (_S**2, _W**2, _D**2))
