"""The F tests of a student's own experiment."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul.tasks.model import Answer, Output, ValueTask
from . import _explanations as shared
from ._data import RECALL
from ._tables import fit, sums, wide

_ALPHA = 0.05


def _reference_tests(data: pd.DataFrame) -> tuple[Any, ...]:
    result = fit(wide(data))
    treatment, block = (result.table.loc[row, ["f", "pvalue"]] for row in "ab")
    return result.mse, *treatment, *block, treatment["pvalue"] <= _ALPHA


task = ValueTask(
    covers=("Q17", "Q18"),
    section="blocks-tests",
    data=RECALL,
    outputs=(
        Output("mse", rtol=1e-3, atol=0.005, spread=14, grain=0.004),
        Output("f_treatment", rtol=1e-3, atol=0.005, spread=3.5),
        Output("p_treatment", rtol=0.01, atol=5e-5, spread=0.01, follows="f_treatment"),
        Output("f_block", rtol=1e-3, atol=0.005, spread=2.5),
        Output("p_block", rtol=0.01, atol=5e-5, spread=0.01, follows="f_block"),
        Output("treatments_differ", spread=0),
    ),
    reference=_reference_tests,
)


def _unsorted(data: pd.DataFrame) -> np.ndarray:
    return data["response"].to_numpy().reshape(-1, 4).T


def _tested(
    table: Callable[[pd.DataFrame], np.ndarray] = wide,
    error: Callable[..., Any] = lambda block, sse, k, l: (sse, (k - 1) * (l - 1)),
    tail: Callable[..., Any] = special.fdtrc,
    decide: Callable[[float], bool] = lambda p: p <= _ALPHA,
) -> Answer:
    """The two tests, with any of their steps done differently."""

    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        values = table(data)
        treatment, block, sse = sums(values)
        sse, df2 = error(block, sse, *values.shape)
        df1 = np.array(values.shape) - 1
        f = np.array([treatment, block]) / df1 / (sse / df2)
        p = tail(df1, df2, f)
        return sse / df2, f[0], p[0], f[1], p[1], decide(p[0])

    return answer


task.right(_tested())


@task.right
def _typed_in(data: pd.DataFrame) -> list[Any]:
    *numbers, _ = _tested()(data)
    return [*map(round, numbers, (2, 2, 4, 2, 4)), True]


task.mistake(**shared.SWAPPED_AXES, score=(2 / 6, 4 / 6))(_tested(lambda data: wide(data).T))
task.mistake(**shared.BLOCKS_IN_ERROR, score=(0, 1 / 6))(
    _tested(error=lambda block, sse, k, l: (block + sse, k * l - k))
)
task.mistake(**shared.ONE_WAY_DF, score=1 / 6)(
    _tested(error=lambda block, sse, k, l: (sse, k * l - k))
)
task.mistake(**shared.LOWER_TAIL, score=3 / 6)(_tested(tail=special.fdtr))
task.mistake(**shared.TWO_SIDED, score=4 / 6)(
    _tested(tail=lambda df1, df2, f: 2 * special.fdtrc(df1, df2, f))
)
task.mistake(**shared.SWAPPED_DF, score=(3 / 6, 4 / 6))(
    _tested(tail=lambda df1, df2, f: special.fdtrc(df2, df1, f))
)
task.mistake(
    "order-as-treatment",
    de="Sie haben die Messwerte in der Reihenfolge des Datensatzes in eine Tabelle gefüllt. Diese "
    "Reihenfolge ist aber für jede Person ausgelost; ordnen Sie nach der Spalte `treatment`.",
    en="You filled a table with the measurements in the order of the data set. But that order was "
    "drawn by lot for each person; arrange them by the column `treatment`.",
    section="blocks-design",
    score=(0, 5 / 6),
)(_tested(_unsorted))
task.mistake(
    "reversed-decision",
    de="Ihre Zahlen stimmen, der Schluss nicht. Ein kleiner p-Wert heißt, dass ein so großes F "
    "selten wäre, wenn die Behandlungen gleich wirkten.",
    en="Your numbers are right, but the conclusion is not. A small p-value means that so large an "
    "F would be rare if the treatments had the same effect.",
    observed=True,
    score=5 / 6,
)(_tested(decide=lambda p: p > _ALPHA))


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> dict[str, Any]:
    treatment, block, sse = noted(sums(wide(data)))
    mse, df1 = sse / 18, np.array([3, 6])
    f = np.array([treatment, block]) / df1 / noted(mse)
    p = special.fdtrc(df1, 18, noted(f))
    return {"mse": mse, "f_treatment": f[0], "p_treatment": p[0], "f_block": f[1], "p_block": p[1]}
