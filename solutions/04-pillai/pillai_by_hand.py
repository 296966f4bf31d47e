"""V, its effect size and its F value for two small matrices."""

from typing import Any

import numpy as np
from numpy.linalg import det, inv

from lehrmodul.stats import f_approximation
from lehrmodul.tasks.model import Answer, Output, ValueTask

# The matrices and the design in sheet.md.
_B = np.array([[6.0, 2], [2, 4]])
_W = np.array([[4.0, 2], [2, 4]])
_T = _B + _W
_M, _K, _N = 2, 4, 12


def _answer(v: float) -> dict[str, Any]:
    pillai = f_approximation("pillai", v, m=_M, k=_K, n=_N)
    return {"v": v, "effect_size": v / _M, "f": pillai.f, "df": [pillai.df1, pillai.df2]}


def _reference() -> dict[str, Any]:
    return _answer(np.trace(inv(_T) @ _B))


task = ValueTask(
    covers=("Q13", "Q14"),
    section="pillai-definition",
    outputs=(
        Output("v", atol=0.0005, weight=2),
        Output("effect_size", atol=0.0005),
        Output("f", atol=0.01, weight=2),
        Output("df"),
    ),
    reference=_reference,
)

task.right(lambda: {"v": 9 / 8, "effect_size": "0,563", "f": 3.43, "df": (6, 16)})
task.right(lambda: [(40 + 32) / 64, 9 / 16, 8 / 3 * 9 / 7, [2 * 3, 2 * 8]])

task.mistake(
    "entry-by-entry",
    de="Sie haben die Diagonale von B durch die von T geteilt. Gefragt ist das Matrixprodukt "
    "T⁻¹B, in das auch die Kreuzprodukte eingehen.",
    en="You divided the diagonal of B by that of T. You need the matrix product T⁻¹B, which the "
    "cross products enter too.",
    score=1 / 6,
)(lambda: _answer(np.trace(_B / _T)))

task.mistake(
    "ratio-of-traces",
    de="Sie haben zwei Spuren durcheinander geteilt. Bilden Sie zuerst das Produkt T⁻¹B und dann "
    "dessen Spur.",
    en="You divided one trace by another. Form the product T⁻¹B first, and then take its trace.",
    score=1 / 6,
)(lambda: _answer(np.trace(_B) / np.trace(_T)))

task.mistake(
    "unexplained-shares",
    de="Sie haben die unerklärten Anteile addiert, also mit W statt mit B multipliziert.",
    en="You added the unexplained shares: you multiplied by W instead of B.",
    score=1 / 6,
)(lambda: _answer(np.trace(inv(_T) @ _W)))

task.mistake(
    "one-minus-lambda",
    de="Das ist 1 − Λ. Mit V stimmt es nur für s = 1 überein, also bei zwei Gruppen oder einer "
    "Zielvariablen.",
    en="That is 1 − Λ. It equals V only for s = 1, that is, with two groups or one response.",
    score=1 / 6,
)(lambda: _answer(1 - det(_W) / det(_T)))

task.mistake(
    "wrong-bound",
    de="Für die Effektstärke teilen Sie V durch seine obere Schranke s. Das ist die kleinere der "
    "Zahlen k − 1 und m.",
    en="For the effect size, V is divided by its upper bound s. That is the smaller of the "
    "numbers k − 1 and m.",
    score=5 / 6,
    section="pillai-effect-size",
)(lambda: _reference() | {"effect_size": _reference()["v"] / (_K - 1)})
task.mistake("wrong-bound", score=5 / 6)(lambda: _reference() | {"effect_size": _reference()["v"]})


@task.mistake(
    "df-of-wilks",
    de="Ihr ν₂ ist das des Wilks-Tests. Bei Pillai bedeuten t und w etwas anderes, und für s > 1 "
    "kommt ein anderes ν₂ heraus.",
    en="Your ν₂ is that of the Wilks test. With Pillai, t and w mean something else, and for "
    "s > 1 they give another ν₂.",
    score=1 / 2,
    section="pillai-test",
)
def _() -> Any:
    right, rao = _reference(), f_approximation("wilks", 1, m=_M, k=_K, n=_N)
    return right | {"f": right["f"] * rao.df2 / right["df"][1], "df": [rao.df1, rao.df2]}


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    v = noted(np.trace(noted(inv(_T)) @ _B))
    return {"v": v, "effect_size": v / _M, "f": noted(16 / 6) * noted(v / (_M - v))}
