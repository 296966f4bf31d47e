"""The decomposition of the student's own study."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import disco
from lehrmodul.tasks.model import Answer, Array, Output, ValueTask
from .._shared.grouped import residuals, split
from . import _explanations as shared
from ._distances import between_and_within, matrix
from ._training import NOT_STANDARDISED, TRAINING, Scaling, prepared, raw, standardised


def _reference_components(data: pd.DataFrame) -> tuple[float, ...]:
    result = disco(*prepared(data), permutations=0)
    return result.between, result.within, result.statistic


task = ValueTask(
    covers=("Q23", "Q27"),
    section="disco-index",
    data=TRAINING,
    outputs=(
        Output("S", atol=0.01, spread=0.9),
        Output("W", atol=0.01, spread=3),
        Output("D", atol=0.01, spread=0.5, follows="S"),
    ),
    reference=_reference_components,
)


def _decomposed(
    scaling: Scaling = standardised,
    index: float = 1,
    df: Callable[[int, int], tuple[int, int]] = lambda n, k: (k - 1, n - k),
) -> Answer:
    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        z, groups = prepared(data, scaling)
        between, within = between_and_within(matrix(z, z, index), groups)
        df1, df2 = df(len(z), 3)
        return between, within, between / df1 / (within / df2)

    return answer


def _group_by_group(y: Array, groups: Array) -> Array:
    return y / np.array([rows.std(axis=0, ddof=1) for rows in split(y, groups)])[groups]


def _z_scores_by_group(y: Array, groups: Array) -> Array:
    return _group_by_group(residuals(y, groups), groups)


task.right(_decomposed())
task.right(lambda data: np.round(_decomposed(lambda y, groups: stats.zscore(y, ddof=1))(data), 2))

task.mistake(**NOT_STANDARDISED)(_decomposed(raw))
task.mistake(
    "divisor-n",
    de="Ihre Standardabweichungen teilen durch n, wie NumPy es standardmäßig tut. An D ändert das "
    "nichts, wohl aber an S und W; verlangt ist der Divisor n − 1.",
    en="Your standard deviations divide by n, as NumPy does by default. That does not change D, "
    "but it does change S and W; the task asks for the divisor n − 1.",
    score=1 / 3,
)(_decomposed(lambda y, groups: y / y.std(axis=0)))
for _scaling in (_group_by_group, _z_scores_by_group):
    task.mistake(
        "standardised-by-group",
        de="Sie standardisieren jede Gruppe für sich. Damit entfernen Sie gerade die Unterschiede, "
        "die DISCO finden soll, und die Skalierung hängt von den Etiketten ab.",
        en="You standardise each group separately. That removes the very differences that DISCO is "
        "to find, and makes the scaling depend on the labels.",
        score=(0, 1 / 3),
    )(_decomposed(_scaling))
for _scaling in (lambda y, groups: y / y.std(ddof=1), lambda y, groups: y / y.std()):
    task.mistake(
        "one-deviation",
        de="Sie teilen beide Spalten durch dieselbe Zahl; ohne `axis` mittelt NumPy über das ganze "
        "Array. Das Übergewicht der Minuten bleibt so bestehen.",
        en="You divide both columns by the same number; without `axis`, NumPy averages over the "
        "whole array. So the minutes still outweigh the points.",
        score=(0, 1 / 3),
    )(_decomposed(_scaling))
task.mistake(
    "variance-for-deviation",
    de="Sie teilen durch die Varianzen. Einheitenfrei werden die Werte nur, wenn der Divisor "
    "dieselbe Einheit hat wie sie.",
    en="You divide by the variances. The values lose their units only if the divisor has the same "
    "unit as they do.",
    score=(0, 1 / 3),
)(_decomposed(lambda y, groups: y / y.var(axis=0, ddof=1)))
task.mistake(
    "index-two",
    de="Ihre Werte gehören zum Index 2. Hier ist der Index 1 gefragt.",
    en="Your values are those for index 2. Here the task asks for index 1.",
)(_decomposed(index=2))
task.mistake(**shared.NO_DF, score=2 / 3)(_decomposed(df=lambda n, k: (1, 1)))
task.mistake(**shared.WRONG_DF, score=2 / 3)(_decomposed(df=lambda n, k: (k - 1, n - 1)))
task.mistake("wrong-df", score=2 / 3)(_decomposed(df=lambda n, k: (k, n - k)))


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> dict[str, Any]:
    z, groups = prepared(data, lambda y, groups: y / noted(y.std(axis=0, ddof=1)))
    between, within = between_and_within(matrix(z, z, 1), groups)
    s, w = noted([between, within])
    return {"S": between, "W": within, "D": s / 2 / noted(w / (len(z) - 3))}
