"""The permutation tests and the bound on the student's own study."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul.stats import disco
from lehrmodul.tasks.model import Answer, Array, Output, ValueTask
from .._shared.grouped import split
from ._distances import matrix, statistic
from ._training import LABELS, NOT_STANDARDISED, TRAINING, Scaling, prepared, raw, standardised

_ALPHA = 0.05


def _widest(z: Array, groups: Array) -> str:
    return str(LABELS[np.argmax([matrix(rows, rows, 1).mean() for rows in split(z, groups)])])


def _reference_tests(data: pd.DataFrame) -> tuple[Any, ...]:
    z, groups = prepared(data)
    first, second = (disco(z, groups, index=a, permutations=999, rng=0) for a in (1, 2))
    assert first.pvalue is not None and second.pvalue is not None
    return (
        first.pvalue <= _ALPHA,
        second.statistic,
        second.pvalue <= _ALPHA,
        special.chdtri(1, _ALPHA),
        first.conservative_pvalue <= _ALPHA,
        _widest(z, groups),
    )


task = ValueTask(
    covers=("Q24", "Q26", "Q27"),
    section="disco-permutation",
    data=TRAINING,
    outputs=(
        Output("reject_index_1", spread=0),
        Output("D_index_2", atol=0.01, spread=0.55),
        Output("reject_index_2", spread=0),
        Output("critical_value", atol=0.01, spread=0),
        Output("reject_bound", spread=0),
        Output("widest", spread=3),
    ),
    reference=_reference_tests,
)


def _tested(
    scaling: Scaling = standardised,
    critical: float = special.ndtri(1 - _ALPHA / 2) ** 2,
    rejects: tuple[bool, bool] = (True, False),
) -> Answer:
    """``rejects`` are the permutation tests' decisions, which are the same for all students."""

    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        z, groups = prepared(data)
        second = statistic(*prepared(data, scaling), 2)
        beyond = statistic(z, groups, 1) >= critical
        return rejects[0], second, rejects[1], critical, beyond, _widest(z, groups)

    return answer


task.right(_tested())


@task.right
def _typed_in(data: pd.DataFrame) -> list[Any]:
    widest = str(data.groupby("programme")["sleep"].std().idxmax())
    return ["yes", round(statistic(*prepared(data), 2), 2), "no", 3.84, "no", widest.lower()]


task.mistake(
    "bound-not-squared",
    de="Sie vergleichen D mit dem Quantil der Normalverteilung selbst; so ist die Schranke "
    "gelegentlich auch gedruckt. D verhält sich aber wie ein Mittel quadrierter normalverteilter "
    "Größen. Mit Ihrem Wert hält der Test sein Niveau nicht ein.",
    en="You compare D with the quantile of the normal distribution itself, as the bound is "
    "sometimes printed. But D behaves like an average of squared normal variables. With your "
    "value the test does not keep its level.",
    section="disco-bound",
    score=4 / 6,
)(_tested(critical=special.ndtri(1 - _ALPHA / 2)))
task.mistake("bound-not-squared", score=4 / 6)(_tested(critical=special.ndtri(1 - _ALPHA)))
task.mistake(
    "bound-one-sided",
    de="Ihr Quantil lässt das ganze α auf einer Seite. Ein Quadrat wird aber groß, wenn die "
    "normalverteilte Größe weit rechts oder weit links liegt.",
    en="Your quantile leaves the whole of α on one side. But a square is large when the normal "
    "variable lies far to the right or far to the left.",
    section="disco-bound",
    score=4 / 6,
)(_tested(critical=special.ndtri(1 - _ALPHA) ** 2))
task.mistake(
    "f-distribution",
    de="Ihr kritischer Wert stammt aus der F-Verteilung. D ist nur wie ein F gebaut; die "
    "konservative Schranke hängt weder von n noch von k ab.",
    en="Your critical value comes from the F distribution. D is only built like an F; the "
    "conservative bound depends on neither n nor k.",
    section="disco-bound",
    score=(4 / 6, 5 / 6),
)(_tested(critical=float(special.fdtri(2, 42, 1 - _ALPHA))))
task.mistake(**NOT_STANDARDISED, score=5 / 6)(_tested(raw))
task.mistake(
    "reversed-decisions",
    de="Sie haben die Permutationstests gerade umgekehrt entschieden. Abgelehnt wird, wenn nur "
    "wenige Permutationen das beobachtete D erreichen, wenn also p klein ist.",
    en="You decided the permutation tests just the wrong way round. H₀ is rejected when only a few "
    "permutations reach the observed D, that is, when p is small.",
    observed=True,
    score=4 / 6,
)(_tested(rejects=(False, True)))
task.mistake(
    "bound-decides",
    de="Der Permutationstest zum Index 1 entscheidet anders, als Sie angeben. Er hat seine eigene "
    "Nullverteilung; aus der konservativen Schranke oder dem Index 2 folgt sein Ergebnis nicht.",
    en="The permutation test at index 1 does not decide as you say. It has a null distribution of "
    "its own; its result does not follow from the conservative bound, or from index 2.",
    observed=True,
    score=5 / 6,
)(_tested(rejects=(False, False)))
