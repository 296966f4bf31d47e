"""The same points at index 2, where DISCO is ANOVA."""

from typing import Any

import numpy as np

from lehrmodul.tasks.model import Answer, ValueTask
from .._shared.grouped import between, within
from ._points import GROUPS, A, B, D, S, W, Y, changed, decomposition, two_decimals

task = ValueTask(
    covers=("Q24",),
    section="disco-classical",
    outputs=two_decimals("S", "W", "d"),
    reference=lambda: decomposition(2),
)
_TRACE_B, _TRACE_W = np.trace(between(Y, GROUPS)), np.trace(within(Y, GROUPS))

task.right(lambda: (_TRACE_B, _TRACE_W, 2 * _TRACE_B))
task.right(lambda: [13.33, 36.67, 26.66])

for _sum in (_TRACE_W, _TRACE_B + _TRACE_W):
    task.mistake(
        "d-from-other-sum",
        de="Sie verdoppeln die totale Quadratsumme oder die innerhalb der Gruppen; so steht es "
        "gelegentlich in Skripten. d misst aber einen Unterschied und muss beim Index 2 "
        "verschwinden, wenn die Mittelwerte gleich sind.",
        en="You double the total sum of squares, or that within the groups, as lecture notes "
        "sometimes have it. But d measures a difference, and at index 2 it must vanish when the "
        "means are equal.",
        score=2 / 3,
    )(changed(task, d=2 * _sum))
for _multiple in (1, 0.5):
    task.mistake(
        "d-as-between",
        de="Ihr d ist zu klein. In S geht d mit einem Gewicht ein; rechnen Sie dieses für zwei "
        "Gruppen aus, und lösen Sie nach d auf.",
        en="Your d is too small. It enters S with a weight; work that weight out for two groups, "
        "and solve for d.",
        observed=True,
        score=2 / 3,
    )(changed(task, d=_multiple * _TRACE_B))
task.mistake(
    "one-coordinate",
    de="Ihr W enthält nur die zweite Koordinate. Die Spur addiert die Quadratsummen aller "
    "Zielvariablen, auch derer, in denen sich die Mittelwerte nicht unterscheiden.",
    en="Your W contains only the second coordinate. The trace adds the sums of squares of all "
    "responses, including those in which the means do not differ.",
    score=2 / 3,
)(changed(task, W=within(Y, GROUPS)[1, 1]))
_GAP = np.sum((A.mean(axis=0) - B.mean(axis=0)) ** 2)
for _between in (_GAP, 5 * _GAP / 4, (0.6**2 + 0.4**2) * _GAP):
    task.mistake(
        "between-weights",
        de="In Ihrer Quadratsumme zwischen den Gruppen fehlen die Gruppengrößen. Jedes "
        "Gruppenmittel zählt so oft, wie die Gruppe Punkte hat, und verglichen wird es mit dem "
        "Mittel aller fünf Punkte.",
        en="Your sum of squares between the groups lacks the group sizes. Each group mean counts "
        "as often as the group has points, and is compared with the mean of all five points.",
        section="anova-sums",
        score=1 / 3,
    )(changed(task, S=_between, d=2 * _between))
task.mistake(
    "components-squared",
    de="Sie haben die Ergebnisse zum Index 1 quadriert. Der Index gehört an jede einzelne Distanz, "
    "und ein Mittel von Quadraten ist nicht das Quadrat des Mittels.",
    en="You squared the results for index 1. The index belongs on every single distance, and a "
    "mean of squares is not the square of the mean.",
)(lambda: (S**2, W**2, D**2))


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    fitted = noted(np.array([A.mean(axis=0), B.mean(axis=0)]))[GROUPS]
    s = np.sum((fitted - Y.mean(axis=0)) ** 2)
    return {"S": s, "W": np.sum((Y - fitted) ** 2), "d": 2 * noted(s)}
