"""T, B and W for a table of six rows."""

from typing import Any

import numpy as np

from lehrmodul.stats import sscp
from lehrmodul.tasks.model import Array, Output, ValueTask
from .._shared import grouped
from .._shared.manova import UNWEIGHTED_MEANS

# The table in sheet.md.
_Y = np.array([[0, 8], [2, 6], [5, 5], [7, 5], [8, 4], [8, 2]], dtype=float)
_GROUPS = np.array([0, 0, 1, 1, 1, 1])
_MEANS = grouped.means(_Y, _GROUPS)


def _reference() -> dict[str, Array]:
    result = sscp(_Y, _GROUPS)
    return {
        "grand_mean": _Y.mean(axis=0),
        "T": result.total,
        "B": result.between,
        "W": result.within,
    }


task = ValueTask(
    covers=("Q5",),
    section="sscp-computation",
    outputs=tuple(Output(name, atol=0.005) for name in ("grand_mean", "T", "B", "W")),
    reference=_reference,
)

task.right(
    lambda: {
        "grand_mean": [5, 5],
        "T": [[56, -30], [-30, 20]],
        "B": [[48, -24], [-24, 12]],
        "W": [[8, -6], [-6, 8]],
    }
)


@task.right
def _() -> Any:
    B = 2 * np.outer([-4, 2], [-4, 2]) + 4 * np.outer([2, -1], [2, -1])
    W = np.array([[2, -2], [-2, 2]]) + np.array([[6, -4], [-4, 6]])
    return [[30 / 6], [30 / 6]], B + W, B, W


@task.mistake(
    "unweighted-grand-mean",
    de="Sie haben die beiden Gruppenmittel gleich gewichtet. Das Gesamtmittel ist das Mittel "
    "aller sechs Personen und liegt näher an der größeren Gruppe.",
    en="You gave the two group means equal weight. The grand mean is the mean of all six people, "
    "and lies nearer to the larger group.",
    score=0.25,
)
def _() -> Any:
    centre = _MEANS.mean(axis=0)
    T, B = grouped.products(_Y - centre), grouped.products(_MEANS[_GROUPS] - centre)
    return _reference() | {"grand_mean": centre, "T": T, "B": B}


task.mistake(
    "weights-missing",
    **UNWEIGHTED_MEANS,
    score=0.75,
)(lambda: _reference() | {"B": grouped.products(_MEANS - _Y.mean(axis=0))})


@task.mistake(
    "covariances-not-sums",
    de="Sie haben durch Freiheitsgrade geteilt. T, B und W sind Summen; nur als solche addieren "
    "sie sich.",
    en="You divided by degrees of freedom. T, B and W are sums; only as such do they add up.",
    score=0.5,
)
def _() -> Any:
    right = _reference()
    return right | {"T": right["T"] / 5, "W": right["W"] / 4}


task.mistake(
    "signs-lost",
    de="Ihre Kreuzprodukte haben das Vorzeichen verloren. Weicht jemand in der einen Zielvariablen "
    "nach oben und in der anderen nach unten ab, so ist das Produkt negativ.",
    en="Your cross products have lost their sign. If someone deviates upwards on one response "
    "and downwards on the other, the product is negative.",
    score=0.25,
)(lambda: {name: np.abs(value) for name, value in _reference().items()})
