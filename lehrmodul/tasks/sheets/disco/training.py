"""A student's own simulated study, in which the groups differ in spread and not in mean."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats

from lehrmodul.stats import disco
from lehrmodul.tasks.model import Answer, Array, Output, PersonalData, ValueTask
from lehrmodul.tasks.sheets._groups import residuals, split
from lehrmodul.tasks.sheets.disco import explanations as shared
from lehrmodul.tasks.sheets.disco.distances import between_and_within, matrix, statistic

_LABELS = np.array(["A", "B", "C"])
_RESPONSES = ["calm", "sleep"]
_ALPHA = 0.05


def _standardised(y: Array, groups: Array) -> Array:
    return y / y.std(axis=0, ddof=1)


def _is_clear(y: Array, groups: Array) -> bool:
    """Whether every decision is safe, and each wrong scaling changes D."""
    z = _standardised(y, groups)
    spreads = sorted(matrix(rows, rows, 1).mean() for rows in split(z, groups))
    first, second = statistic(z, groups, 1), statistic(z, groups, 2)
    return bool(
        3 < first < 3.6
        and 0.3 < second < 0.9
        and spreads[2] > 2.5 * spreads[1]
        and abs(statistic(y, groups, 1) - first) > 0.1
        and abs(statistic(y, groups, 2) - second) > 0.1
    )


def _generate(rng: np.random.RandomState) -> pd.DataFrame:
    """Released sheets depend on this, and on `_is_clear`, staying as they are."""
    sizes = rng.permutation([13, 15, 17])
    spreads = rng.permutation([1, 1, 4.5])
    groups = rng.permutation(np.repeat(np.arange(3), sizes))
    while True:
        errors = rng.standard_normal((len(groups), 2)) @ [[1, 0.4], [0, 0.9]]
        y = np.round(np.array([3, 15]) + spreads[groups, None] * errors * [2, 11]) + 0.0
        if _is_clear(y, groups):
            return pd.DataFrame({"programme": _LABELS[groups], "calm": y[:, 0], "sleep": y[:, 1]})


TRAINING = PersonalData("training", _generate)

Scaling = Callable[[Array, Array], Array]


def _prepared(data: pd.DataFrame, scaling: Scaling = _standardised) -> tuple[Array, Array]:
    groups = np.searchsorted(_LABELS, data["programme"].to_numpy(dtype=str))
    return scaling(data[_RESPONSES].to_numpy(), groups), groups


def _reference_components(data: pd.DataFrame) -> tuple[float, ...]:
    result = disco(*_prepared(data), permutations=0)
    return result.between, result.within, result.statistic


components = ValueTask(
    name="training_components",
    points=1.5,
    covers=("Q23", "Q27"),
    section="disco-index",
    data=TRAINING,
    outputs=tuple(Output(name, atol=0.01) for name in ("S", "W", "D")),
    reference=_reference_components,
)


def _decomposed(
    scaling: Scaling = _standardised,
    index: float = 1,
    df: Callable[[int, int], tuple[int, int]] = lambda n, k: (k - 1, n - k),
) -> Answer:
    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        z, groups = _prepared(data, scaling)
        between, within = between_and_within(matrix(z, z, index), groups)
        df1, df2 = df(len(z), 3)
        return between, within, between / df1 / (within / df2)

    return answer


def _raw(y: Array, groups: Array) -> Array:
    return y


def _group_by_group(y: Array, groups: Array) -> Array:
    return y / np.array([rows.std(axis=0, ddof=1) for rows in split(y, groups)])[groups]


def _z_scores_by_group(y: Array, groups: Array) -> Array:
    return _group_by_group(residuals(y, groups), groups)


_NOT_STANDARDISED: dict[str, Any] = {
    "id": "not-standardised",
    "de": "Sie rechnen mit den Rohwerten. Dann bestimmen die Minuten fast allein die Distanzen, "
    "nur weil ihre Zahlen größer sind als die Punkte.",
    "en": "You work with the raw values. Then the minutes decide the distances almost alone, just "
    "because their numbers are larger than the points.",
    "section": "disco-index",
}

components.right(_decomposed())
components.right(
    lambda data: np.round(_decomposed(lambda y, groups: stats.zscore(y, ddof=1))(data), 2)
)

components.mistake(**_NOT_STANDARDISED)(_decomposed(_raw))
components.mistake(
    "divisor-n",
    de="Ihre Standardabweichungen teilen durch n, wie es NumPy voreingestellt tut. An D ändert das "
    "nichts, wohl aber an S und W; verlangt ist der Divisor n − 1.",
    en="Your standard deviations divide by n, as NumPy does by default. That does not change D, "
    "but it does change S and W; the task asks for the divisor n − 1.",
    score=1 / 3,
)(_decomposed(lambda y, groups: y / y.std(axis=0)))
for _scaling in (_group_by_group, _z_scores_by_group):
    components.mistake(
        "standardised-by-group",
        de="Sie standardisieren jede Gruppe für sich. Damit entfernen Sie gerade die Unterschiede, "
        "die DISCO finden soll, und die Skalierung hängt von den Etiketten ab.",
        en="You standardise each group separately. That removes the very differences that DISCO is "
        "to find, and makes the scaling depend on the labels.",
        score=(0, 1 / 3),
    )(_decomposed(_scaling))
for _scaling in (lambda y, groups: y / y.std(ddof=1), lambda y, groups: y / y.std()):
    components.mistake(
        "one-deviation",
        de="Sie teilen beide Spalten durch dieselbe Zahl; ohne `axis` mittelt NumPy über das ganze "
        "Array. Das Übergewicht der Minuten bleibt so bestehen.",
        en="You divide both columns by the same number; without `axis`, NumPy averages over the "
        "whole array. So the minutes still outweigh the points.",
        score=(0, 1 / 3),
    )(_decomposed(_scaling))
components.mistake(
    "variance-for-deviation",
    de="Sie teilen durch die Varianzen. Einheitenfrei werden die Werte nur, wenn der Divisor "
    "dieselbe Einheit hat wie sie.",
    en="You divide by the variances. The values lose their units only if the divisor has the same "
    "unit as they do.",
    score=(0, 1 / 3),
)(_decomposed(lambda y, groups: y / y.var(axis=0, ddof=1)))
components.mistake(
    "index-two",
    de="Ihre Werte gehören zum Index 2. Hier ist der Index 1 gefragt.",
    en="Your values are those for index 2. Here the task asks for index 1.",
)(_decomposed(index=2))
components.mistake(**shared.NO_DF, score=2 / 3)(_decomposed(df=lambda n, k: (1, 1)))
components.mistake(**shared.WRONG_DF, score=2 / 3)(_decomposed(df=lambda n, k: (k - 1, n - 1)))
components.mistake("wrong-df", score=2 / 3)(_decomposed(df=lambda n, k: (k, n - k)))


def _widest(z: Array, groups: Array) -> str:
    return str(_LABELS[np.argmax([matrix(rows, rows, 1).mean() for rows in split(z, groups)])])


def _reference_tests(data: pd.DataFrame) -> tuple[Any, ...]:
    z, groups = _prepared(data)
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


tests = ValueTask(
    name="training_tests",
    points=3,
    covers=("Q24", "Q26", "Q27"),
    section="disco-permutation",
    data=TRAINING,
    outputs=(
        Output("reject_index_1"),
        Output("D_index_2", atol=0.01),
        Output("reject_index_2"),
        Output("critical_value", atol=0.01),
        Output("reject_bound"),
        Output("widest"),
    ),
    reference=_reference_tests,
)


def _tested(
    scaling: Scaling = _standardised,
    critical: float = special.ndtri(1 - _ALPHA / 2) ** 2,
    rejects: tuple[bool, bool] = (True, False),
) -> Answer:
    """``rejects`` are the permutation tests' decisions, which are the same for all students."""

    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        z, groups = _prepared(data)
        second = statistic(*_prepared(data, scaling), 2)
        beyond = statistic(z, groups, 1) >= critical
        return rejects[0], second, rejects[1], critical, beyond, _widest(z, groups)

    return answer


tests.right(_tested())


@tests.right
def _typed_in(data: pd.DataFrame) -> list[Any]:
    widest = data.groupby("programme")["sleep"].std().idxmax()
    return ["yes", round(statistic(*_prepared(data), 2), 2), "no", 3.84, "no", widest.lower()]


tests.mistake(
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
tests.mistake("bound-not-squared", score=4 / 6)(_tested(critical=special.ndtri(1 - _ALPHA)))
tests.mistake(
    "bound-one-sided",
    de="Ihr Quantil lässt das ganze α auf einer Seite. Ein Quadrat wird aber groß, wenn die "
    "normalverteilte Größe weit rechts oder weit links liegt.",
    en="Your quantile leaves the whole of α on one side. But a square is large when the normal "
    "variable lies far to the right or far to the left.",
    section="disco-bound",
    score=4 / 6,
)(_tested(critical=special.ndtri(1 - _ALPHA) ** 2))
tests.mistake(
    "f-distribution",
    de="Ihr kritischer Wert stammt aus der F-Verteilung. D ist nur wie ein F gebaut; die "
    "konservative Schranke hängt weder von n noch von k ab.",
    en="Your critical value comes from the F distribution. D is only built like an F; the "
    "conservative bound depends on neither n nor k.",
    section="disco-bound",
    score=(4 / 6, 5 / 6),
)(_tested(critical=special.fdtri(2, 42, 1 - _ALPHA)))
tests.mistake(**_NOT_STANDARDISED, score=5 / 6)(_tested(_raw))
tests.mistake(
    "reversed-decisions",
    de="Sie haben die Permutationstests gerade umgekehrt entschieden. Abgelehnt wird, wenn nur "
    "wenige Permutationen das beobachtete D erreichen, wenn also p klein ist.",
    en="You decided the permutation tests just the wrong way round. H₀ is rejected when only a few "
    "permutations reach the observed D, that is, when p is small.",
    score=4 / 6,
)(_tested(rejects=(False, True)))
tests.mistake(
    "bound-decides",
    de="Der Permutationstest zum Index 1 entscheidet anders, als Sie angeben. Er hat seine eigene "
    "Nullverteilung; aus der konservativen Schranke oder dem Index 2 folgt sein Ergebnis nicht.",
    en="The permutation test at index 1 does not decide as you say. It has a null distribution of "
    "its own; its result does not follow from the conservative bound, or from index 2.",
    score=5 / 6,
)(_tested(rejects=(False, False)))
