"""The estimators for a table of seven rows."""

from typing import Any

import numpy as np

from lehrmodul.stats import estimate
from lehrmodul.tasks.model import Array, Output, ValueTask
from .._shared import grouped

# The table in sheet.md.
_Y = np.array([[1, 2], [3, 6], [4, 3], [6, 4], [8, 8], [7, 1], [11, 3]], dtype=float)
_GROUPS = np.array([0, 0, 1, 1, 1, 2, 2])
_W = grouped.within(_Y, _GROUPS)


def _reference() -> tuple[Array, Array, Array]:
    result = estimate(_Y, _GROUPS)
    return result.means, grouped.products(result.residuals), result.covariance


task = ValueTask(
    covers=("Q3",),
    section="model-estimators",
    outputs=tuple(Output(name, atol=0.005) for name in ("means", "W", "covariance")),
    reference=_reference,
)


def _answer(**changed: Array) -> dict[str, Array]:
    return {"means": grouped.means(_Y, _GROUPS), "W": _W, "covariance": _W / 4} | changed


task.right(
    lambda: {
        "means": [[2, 4], [6, 5], [9, 2]],
        "W": [[18, 18], [18, 24]],
        "covariance": [[4.5, 4.5], [4.5, 6]],
    }
)


@task.right
def _() -> Any:
    W = np.array([[2, 4], [4, 8]]) + np.array([[8, 10], [10, 14]]) + np.array([[8, 4], [4, 2]])
    return ((2, 4), (6, 5), (9, 2)), W, W / (7 - 3)


task.mistake(
    "divisor-n-minus-1",
    de="Sie haben durch n − 1 geteilt. Jedes der k Gruppenmittel verbraucht einen Freiheitsgrad.",
    en="You divided by n − 1. Each of the k group means uses up a degree of freedom.",
    score=2 / 3,
)(lambda: _answer(covariance=_W / 6))

task.mistake(
    "divisor-n",
    de="Sie haben durch n geteilt. Die Residuen jeder Gruppe addieren sich zu null, also sind "
    "nicht alle n frei wählbar.",
    en="You divided by n. The residuals of each group add up to zero, so not all n of them are "
    "free to vary.",
    score=2 / 3,
)(lambda: _answer(covariance=_W / 7))

task.mistake(
    "responses-for-groups",
    de="Sie haben von n die Zahl der Zielvariablen abgezogen. Freiheitsgrade kosten die "
    "Gruppenmittel, nicht die Spalten.",
    en="You subtracted the number of responses from n. It is the group means that cost degrees "
    "of freedom, not the columns.",
    score=2 / 3,
)(lambda: _answer(covariance=_W / 5))


@task.mistake(
    "unweighted-average",
    de="Sie haben die drei Gruppenkovarianzmatrizen gleich gewichtet. Die größere Gruppe weiß "
    "mehr über Σ und muss mehr zählen.",
    en="You gave the three group covariance matrices equal weight. The larger group knows more "
    "about Σ and has to count for more.",
    score=2 / 3,
)
def _() -> Any:
    own = [np.cov(rows.T) for rows in grouped.split(_Y, _GROUPS)]
    return _answer(covariance=np.mean(own, axis=0))


task.mistake(
    "grand-mean-deviations",
    de="Sie haben die Abweichungen vom Mittel aller sieben Personen verwendet. Ein Residuum ist "
    "die Abweichung vom Mittel der eigenen Gruppe.",
    en="You used the deviations from the mean of all seven people. A residual is the deviation "
    "from the mean of the person's own group.",
    score=1 / 3,
)(lambda: _answer(W=grouped.scatter(_Y), covariance=grouped.scatter(_Y) / 4))

task.mistake(
    "cross-products-missing",
    de="Neben der Diagonale fehlen die Kreuzprodukte. Das äußere Produkt eines Residuums enthält "
    "außer den Quadraten auch das Produkt seiner beiden Komponenten.",
    en="The cross products off the diagonal are missing. Besides the squares, the outer product "
    "of a residual holds the product of its two components.",
    score=1 / 3,
)(lambda: _answer(W=_W * np.eye(2), covariance=_W * np.eye(2) / 4))
