"""The pairwise comparisons of a student's own experiment."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul.tasks.model import Answer, Output, ValueTask
from . import _explanations as shared
from ._data import RECALL
from ._tables import fit, sums, wide

_ALPHA = 0.05


def _reference_pairs(data: pd.DataFrame) -> tuple[Any, ...]:
    result = fit(wide(data))
    plain, corrected = (result.pairwise(adjust=method) for method in ("none", "bonferroni"))
    return (
        result.lsd(),
        result.lsd(adjust="bonferroni"),
        corrected.loc[0, ["lower", "upper"]],
        np.sum(plain["pvalue"] <= _ALPHA),
        np.sum(corrected["pvalue"] <= _ALPHA),
    )


task = ValueTask(
    covers=("Q19",),
    section="posthoc-multiplicity",
    data=RECALL,
    outputs=(
        Output("lsd", rtol=1e-3, atol=0.01, spread=2, grain=0.0006),
        Output("lsd_bonferroni", rtol=1e-3, atol=0.01),
        # The two limits add one free number to the rest, so each counts for less than its range.
        Output("interval_A_minus_B", rtol=1e-3, atol=0.01, labels=("lower", "upper"), spread=0.4),
        Output("significant"),
        Output("significant_bonferroni"),
    ),
    reference=_reference_pairs,
)


def _compared(
    *,
    variance: Callable[..., float] = lambda mse, k, l: 2 * mse / l,
    quantile: Callable[..., Any] = lambda p, df, l: special.stdtrit(df, p),
    divisors: tuple[float, float] = (2, 12),
    one_way: bool = False,
    sign: int = 1,
    interval_from: int = 1,
    count: Callable[..., Any] = lambda differences, lsd: np.sum(np.abs(differences) > lsd),
) -> Answer:
    """The comparisons, with any of their steps done differently; α is divided by ``divisors``."""

    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        table = wide(data)
        (k, l), (_, block, sse) = table.shape, sums(table)
        sse, df = (block + sse, k * l - k) if one_way else (sse, (k - 1) * (l - 1))
        lsd = quantile(1 - _ALPHA / np.array(divisors), df, l) * np.sqrt(variance(sse / df, k, l))
        differences = np.array([a - b for a, b in combinations(table.mean(axis=1), 2)])
        interval = sign * differences[0] + np.array([-1, 1]) * lsd[interval_from]
        return *lsd, interval, count(differences, lsd[0]), count(differences, lsd[1])

    return answer


task.right(_compared())
task.right(lambda data: [np.round(part, 2).tolist() for part in _compared()(data)])

# A wrong limit may still separate the pairs in the same way.
_COUNTS_AT_MOST = (0, 2 / 5)
_PLAIN_PART = (2 / 5, 3 / 5)

task.mistake(
    "count-of-blocks",
    de="Sie setzen für n_i die Zahl der Behandlungen ein. Gebraucht wird, aus wie vielen Werten "
    "ein Behandlungsmittel entsteht.",
    en="You put in the number of treatments for n_i. What is needed is the number of values from "
    "which a treatment mean is made.",
    section="posthoc-pairs",
    score=_COUNTS_AT_MOST,
)(_compared(variance=lambda mse, k, l: 2 * mse / k))
task.mistake(**shared.ONE_MEAN, score=_COUNTS_AT_MOST)(
    _compared(variance=lambda mse, k, l: mse / l)
)
task.mistake(**shared.NO_ROOT, score=_COUNTS_AT_MOST)(
    _compared(variance=lambda mse, k, l: (2 * mse / l) ** 2)
)
task.mistake(**shared.BLOCKS_IN_ERROR, score=_COUNTS_AT_MOST)(_compared(one_way=True))
task.mistake(**shared.NORMAL_QUANTILE, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.ndtri(p))
)
task.mistake(**shared.TWO_SAMPLE_DF, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.stdtrit(2 * l - 2, p))
)
task.mistake(**shared.ONE_WAY_DF, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.stdtrit(df + l - 1, p))
)
task.mistake(**shared.ONE_SIDED_QUANTILE, score=_COUNTS_AT_MOST)(_compared(divisors=(1, 6)))
for _comparisons in (4, 3, 12, 21):
    task.mistake(
        "number-of-comparisons",
        de="Ihre Bonferroni-Korrektur teilt α durch die falsche Zahl. Es zählen die Paare von "
        "Behandlungen, jedes einmal. Für die beiden Seiten wird α erst im Quantil halbiert.",
        en="Your Bonferroni correction divides α by the wrong number. What counts is the pairs of "
        "treatments, each of them once. Only the quantile halves α for the two sides.",
        score=_PLAIN_PART,
    )(_compared(divisors=(2, 2 * _comparisons)))
task.mistake(
    "uncorrected-interval",
    de="Ihr Intervall gilt für einen einzelnen, vorab geplanten Vergleich. Gefragt ist das "
    "Intervall, das mit denen aller anderen Paare zugleich gilt.",
    en="Your interval holds for a single comparison planned in advance. The task asks for the "
    "interval that holds at the same time as those of all other pairs.",
    score=4 / 5,
)(_compared(interval_from=0))
task.mistake(**shared.REVERSED_DIFFERENCE, score=4 / 5)(_compared(sign=-1))
task.mistake(
    "pairs-counted-twice",
    de="Sie zählen jedes Paar doppelt. A gegen B und B gegen A sind derselbe Vergleich.",
    en="You count every pair twice. A against B and B against A are the same comparison.",
    score=3 / 5,
)(_compared(count=lambda differences, lsd: 2 * np.sum(np.abs(differences) > lsd)))


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> dict[str, Any]:
    table = wide(data)
    levels = 1 - np.array([_ALPHA, noted(_ALPHA / 6)]) / 2
    se = noted(np.sqrt(2 * noted(sums(table)[2] / 18) / 7))
    plain, corrected = noted(special.stdtrit(18, levels)) * se
    a, b = noted(table.mean(axis=1)[:2])
    interval = (a - b - corrected, a - b + corrected)
    return {"lsd": plain, "lsd_bonferroni": corrected, "interval_A_minus_B": interval}
