"""The Gini mean distances and d of five points, by hand."""

from typing import Any

import numpy as np

from lehrmodul.stats import disco_distance, gini_mean
from lehrmodul.tasks.model import Answer, ValueTask
from . import _explanations as shared
from ._distances import powered
from ._points import PAIRS, A, B, distances, two_decimals

task = ValueTask(
    covers=("Q22",),
    section="disco-distances",
    outputs=two_decimals("g_AA", "g_BB", "g_AB", "d"),
    reference=lambda: (*(gini_mean(*pair) for pair in PAIRS), disco_distance(A, B)),
)


task.right(distances())
task.right(lambda: {"g_AA": 2, "g_BB": 3.56, "g_AB": 4.67, "d": 4.54})

task.mistake(**shared.DIAGONAL_LEFT_OUT, score=1 / 4)(distances((2, 6, 6)))
task.mistake(**shared.HALF_THE_PAIRS, score=1 / 4)(distances((8, 18, 6)))
task.mistake(**shared.SUM_NOT_MEAN)(distances((1, 1, 1)))
task.mistake(**shared.CITY_BLOCK, score=1 / 4)(
    distances(kernel=lambda d, a: np.abs(d).sum(axis=-1))
)
task.mistake(**shared.NO_ROOT)(distances(kernel=lambda d, a: powered(d, 2)))
task.mistake(
    "sizes-added",
    de="Sie teilen die Distanzen zwischen A und B durch die Zahl der Punkte. Zählen Sie, wie viele "
    "Distanzen Sie addiert haben.",
    en="You divide the distances between A and B by the number of points. Count how many distances "
    "you have added.",
    score=2 / 4,
)(distances((4, 9, 5)))
task.mistake(
    "bracket-for-d",
    de="Sie haben nur die Klammer e(A, B) berechnet. In d steht davor noch ein Faktor, der mit den "
    "Stichprobenumfängen wächst.",
    en="You worked out only the bracket e(A, B). In d there is also a factor in front, which grows "
    "with the sample sizes.",
    score=3 / 4,
)(distances(factor=1))
task.mistake(
    "factor-inverted",
    de="Ihr Faktor vor der Klammer steht auf dem Kopf. Derselbe Unterschied soll bei mehr Daten "
    "schwerer wiegen.",
    en="Your factor in front of the bracket is upside down. The same difference should weigh more "
    "when there are more data.",
    score=3 / 4,
)(distances(factor=5 / 6))
task.mistake(
    "wrong-bracket",
    de="Ihr d ist negativ, was nie vorkommen kann. In der Klammer stehen einer Distanz zwischen "
    "den Stichproben zwei innerhalb gegenüber; für A = B muss sie 0 ergeben.",
    en="Your d is negative, which can never happen. In the bracket, one distance between the "
    "samples faces two within them; for A = B it must give 0.",
    score=3 / 4,
)(distances(across=1))


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    g_aa, g_bb, g_ab = noted(np.array(distances()()[:3]))
    return {"d": 2 * 3 / 5 * (2 * g_ab - g_aa - g_bb)}
