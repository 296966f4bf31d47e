"""Λ and its exact F value for a table of eight rows."""

from typing import Any

import numpy as np
from numpy.linalg import det

from lehrmodul.stats import f_approximation, sscp
from lehrmodul.tasks.model import Answer, Output, ValueTask
from .._shared.manova import UNWEIGHTED_MEANS

# The table in sheet.md.
_Y = np.array([[1, 2], [3, 4], [3, 3], [5, 3], [6, 5], [8, 5], [7, 4], [7, 6]], dtype=float)
_GROUPS = np.array([0, 0, 1, 1, 2, 2, 2, 2])
_MATRICES = sscp(_Y, _GROUPS)
_B, _W = _MATRICES.between, _MATRICES.within


def _answer(det_W: float, det_T: float) -> dict[str, Any]:
    lam = det_W / det_T
    rao = f_approximation("wilks", lam, m=2, k=3, n=len(_Y))
    return {"det_W": det_W, "det_T": det_T, "lam": lam, "f": rao.f, "df": [rao.df1, rao.df2]}


def _reference() -> dict[str, Any]:
    return _answer(det(_W), det(_B + _W))


task = ValueTask(
    covers=("Q8", "Q10"),
    section="wilks-exact-cases",
    outputs=(
        Output("det_W", atol=0.005),
        Output("det_T", atol=0.005),
        Output("lam", atol=0.0005),
        # Wide enough for a √Λ that was rounded to three decimals.
        Output("f", atol=0.02),
        Output("df"),
    ),
    reference=_reference,
)

task.right(lambda: {"det_W": 20, "det_T": 180, "lam": "0,111", "f": 4.003, "df": (4, 8)})
task.right(lambda: [6 * 4 - 2**2, 42 * 12 - 18**2, 1 / 9, (2 / 3) / (1 / 3) * 4 / 2, [4.0, 8.0]])

task.mistake(
    "sum-of-determinants",
    de="Sie haben |B| und |W| addiert. Addieren Sie zuerst die Matrizen, und berechnen Sie dann "
    "die Determinante.",
    en="You added |B| and |W|. Add the matrices first, and then take the determinant.",
    section="wilks-definition",
    score=2 / 5,
)(lambda: _answer(det(_W), det(_B) + det(_W)))

task.mistake(
    "between-for-total",
    de="Im Nenner steht bei Ihnen |B|. Dort gehört die Determinante der totalen Matrix hin.",
    en="Your denominator is |B|. The determinant of the total matrix belongs there.",
    section="wilks-definition",
    score=2 / 5,
)(lambda: _answer(det(_W), det(_B)))

task.mistake(
    "diagonals-only",
    de="Sie haben nur die Diagonaleinträge multipliziert. In die Determinante gehen auch die "
    "Kreuzprodukte ein.",
    en="You multiplied only the diagonal entries. The cross products enter the determinant too.",
    section="wilks-definition",
    score=1 / 5,
)(lambda: _answer(np.diag(_W).prod(), np.diag(_B + _W).prod()))


@task.mistake(
    "weights-missing",
    **UNWEIGHTED_MEANS,
    section="sscp-matrices",
    score=2 / 5,
)
def _() -> Any:
    effects = np.array([_Y[i == _GROUPS].mean(axis=0) for i in range(3)]) - _Y.mean(axis=0)
    return _answer(det(_W), det(effects.T @ effects + _W))


@task.mistake(
    "root-missing",
    de="Sie setzen Λ selbst in die Formel für τ ein. Das passt zu zwei Gruppen oder einer "
    "Zielvariablen. Welche Zeile der Tabelle gilt hier?",
    en="You put Λ itself into the formula for τ. That fits two groups or one response. Which row "
    "of the table applies here?",
    score=4 / 5,
)
def _() -> Any:
    right = _reference()
    return right | {"f": (1 / right["lam"] - 1) * right["df"][1] / right["df"][0]}


task.mistake(
    "df-of-another-case",
    de="Ihre Freiheitsgrade gehören zu einem anderen der vier exakten Fälle. Bestimmen Sie m und "
    "k, und lesen Sie die passende Zeile bis zum Ende.",
    en="Your degrees of freedom belong to another of the four exact cases. Find m and k, and read "
    "the matching row to its end.",
    score=4 / 5,
)(lambda: _reference() | {"df": [2, 4]})

task.mistake("df-of-another-case", score=4 / 5)(lambda: _reference() | {"df": [2, 5]})


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    root = noted(np.sqrt(noted(_reference()["lam"])))
    return {"f": (1 - root) / root * 8 / 4}
