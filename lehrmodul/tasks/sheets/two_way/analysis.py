"""The F tests and the pairwise comparisons of a student's own experiment."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul.tasks.model import Answer, Output, ValueTask
from lehrmodul.tasks.sheets.two_way import explanations as shared
from lehrmodul.tasks.sheets.two_way.data import RECALL
from lehrmodul.tasks.sheets.two_way.tables import fit, sums, wide

_ALPHA = 0.05


def _reference_tests(data: pd.DataFrame) -> tuple[Any, ...]:
    result = fit(wide(data))
    treatment, block = (result.table.loc[row, ["f", "pvalue"]] for row in "ab")
    return result.mse, *treatment, *block, treatment["pvalue"] <= _ALPHA


tests = ValueTask(
    name="recall_tests",
    points=2,
    covers=("Q17", "Q18"),
    section="blocks-tests",
    data=RECALL,
    outputs=(
        Output("mse", rtol=1e-3, atol=0.005),
        Output("f_treatment", rtol=1e-3, atol=0.005),
        Output("p_treatment", rtol=0.01, atol=5e-5),
        Output("f_block", rtol=1e-3, atol=0.005),
        Output("p_block", rtol=0.01, atol=5e-5),
        Output("treatments_differ"),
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


tests.right(_tested())


@tests.right
def _typed_in(data: pd.DataFrame) -> list[Any]:
    *numbers, _ = _tested()(data)
    return [*map(round, numbers, (2, 2, 4, 2, 4)), True]


tests.mistake(**shared.SWAPPED_AXES, score=(2 / 6, 4 / 6))(_tested(lambda data: wide(data).T))
tests.mistake(**shared.BLOCKS_IN_ERROR, score=(0, 1 / 6))(
    _tested(error=lambda block, sse, k, l: (block + sse, k * l - k))
)
tests.mistake(**shared.ONE_WAY_DF, score=1 / 6)(
    _tested(error=lambda block, sse, k, l: (sse, k * l - k))
)
tests.mistake(**shared.LOWER_TAIL, score=3 / 6)(_tested(tail=special.fdtr))
tests.mistake(**shared.TWO_SIDED, score=4 / 6)(
    _tested(tail=lambda df1, df2, f: 2 * special.fdtrc(df1, df2, f))
)
tests.mistake(**shared.SWAPPED_DF, score=(3 / 6, 4 / 6))(
    _tested(tail=lambda df1, df2, f: special.fdtrc(df2, df1, f))
)
tests.mistake(
    "order-as-treatment",
    de="Sie haben die Messwerte in der Reihenfolge des Datensatzes in eine Tabelle gefüllt. Diese "
    "Reihenfolge ist aber für jede Person ausgelost; ordnen Sie nach der Spalte `treatment`.",
    en="You filled a table with the measurements in the order of the data set. But that order was "
    "drawn by lot for each person; arrange them by the column `treatment`.",
    section="blocks-design",
    score=(0, 5 / 6),
)(_tested(_unsorted))
tests.mistake(
    "reversed-decision",
    de="Ihre Zahlen stimmen, der Schluss nicht. Ein kleiner p-Wert heißt, dass ein so großes F "
    "selten wäre, wenn die Behandlungen gleich wirkten.",
    en="Your numbers are right, but the conclusion is not. A small p-value means that so large an "
    "F would be rare if the treatments had the same effect.",
    score=5 / 6,
)(_tested(decide=lambda p: p > _ALPHA))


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


pairs = ValueTask(
    name="recall_pairs",
    points=2.5,
    covers=("Q19",),
    section="posthoc-multiplicity",
    data=RECALL,
    outputs=(
        *(
            Output(name, rtol=1e-3, atol=0.01)
            for name in ("lsd", "lsd_bonferroni", "interval_A_minus_B")
        ),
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


pairs.right(_compared())
pairs.right(lambda data: [np.round(part, 2).tolist() for part in _compared()(data)])

# A wrong limit may still separate the pairs in the same way.
_COUNTS_AT_MOST = (0, 2 / 5)
_PLAIN_PART = (2 / 5, 3 / 5)

pairs.mistake(
    "count-of-blocks",
    de="Sie setzen für n_i die Zahl der Behandlungen ein. Gebraucht wird, aus wie vielen Werten "
    "ein Behandlungsmittel entsteht.",
    en="You put in the number of treatments for n_i. What is needed is the number of values from "
    "which a treatment mean is made.",
    section="posthoc-pairs",
    score=_COUNTS_AT_MOST,
)(_compared(variance=lambda mse, k, l: 2 * mse / k))
pairs.mistake(**shared.ONE_MEAN, score=_COUNTS_AT_MOST)(
    _compared(variance=lambda mse, k, l: mse / l)
)
pairs.mistake(**shared.NO_ROOT, score=_COUNTS_AT_MOST)(
    _compared(variance=lambda mse, k, l: (2 * mse / l) ** 2)
)
pairs.mistake(**shared.BLOCKS_IN_ERROR, score=_COUNTS_AT_MOST)(_compared(one_way=True))
pairs.mistake(**shared.NORMAL_QUANTILE, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.ndtri(p))
)
pairs.mistake(**shared.TWO_SAMPLE_DF, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.stdtrit(2 * l - 2, p))
)
pairs.mistake(**shared.ONE_WAY_DF, score=_COUNTS_AT_MOST)(
    _compared(quantile=lambda p, df, l: special.stdtrit(df + l - 1, p))
)
pairs.mistake(**shared.ONE_SIDED_QUANTILE, score=_COUNTS_AT_MOST)(_compared(divisors=(1, 6)))
for _comparisons in (4, 3, 12, 21):
    pairs.mistake(
        "number-of-comparisons",
        de="Ihre Bonferroni-Korrektur teilt α durch die falsche Zahl. Es zählen die Paare von "
        "Behandlungen, jedes einmal; danach wird für die beiden Seiten noch halbiert.",
        en="Your Bonferroni correction divides α by the wrong number. What counts is the pairs of "
        "treatments, each of them once; after that the level is halved for the two sides.",
        score=_PLAIN_PART,
    )(_compared(divisors=(2, 2 * _comparisons)))
pairs.mistake(
    "uncorrected-interval",
    de="Ihr Intervall gilt für einen einzelnen, vorab geplanten Vergleich. Gefragt ist das "
    "Intervall, das mit denen aller anderen Paare zugleich gilt.",
    en="Your interval holds for a single comparison planned in advance. The task asks for the "
    "interval that holds at the same time as those of all other pairs.",
    score=4 / 5,
)(_compared(interval_from=0))
pairs.mistake(**shared.REVERSED_DIFFERENCE, score=4 / 5)(_compared(sign=-1))
pairs.mistake(
    "pairs-counted-twice",
    de="Sie zählen jedes Paar doppelt. A gegen B und B gegen A sind derselbe Vergleich.",
    en="You count every pair twice. A against B and B against A are the same comparison.",
    score=3 / 5,
)(_compared(count=lambda differences, lsd: 2 * np.sum(np.abs(differences) > lsd)))
