"""What unequal spreads do to the F test, by hand."""

from typing import Any

import numpy as np

from lehrmodul.tasks.model import Answer, Output, ValueTask

_SIZES, _SDS = np.array([12, 8, 5]), np.array([2.0, 4.0, 7.0])
_N, _K = _SIZES.sum(), len(_SIZES)


def _expectations(
    variances: np.ndarray = _SDS**2,
    between_weights: np.ndarray = (1 - _SIZES / _N) / (_K - 1),
    within_weights: np.ndarray = (_SIZES - 1) / (_N - _K),
) -> dict[str, Any]:
    between, within = between_weights @ variances, within_weights @ variances
    return {"between": between, "within": within, "liberal": bool(between > within)}


task = ValueTask(
    covers=("Q6", "Q28"),
    section="choice-size-power",
    outputs=(
        Output("between", atol=0.005, weight=3),
        Output("within", atol=0.005, weight=3),
        Output("liberal", weight=2),
    ),
    reference=_expectations,
)

task.right(lambda: {"between": 26.08, "within": 16, "liberal": True})
task.right(lambda: ((13 * 4 + 17 * 16 + 20 * 49) / 25 / 2, (11 * 4 + 7 * 16 + 4 * 49) / 22, "ja"))

task.mistake(
    "sds-not-squared",
    de="Sie haben die Standardabweichungen eingesetzt. Bei einer Zielvariablen ist die "
    "Kovarianzmatrix einer Gruppe aber deren Varianz.",
    en="You inserted the standard deviations. With one response, though, a group's covariance "
    "matrix is its variance.",
    score=0.25,
)(lambda: _expectations(variances=_SDS))

task.mistake(
    "sums-not-mean-squares",
    de="Das sind die Erwartungswerte der Quadratsummen. Vergleichbar werden sie erst, wenn jede "
    "durch ihre Freiheitsgrade geteilt ist.",
    en="These are the expectations of the sums of squares. They become comparable only when each "
    "is divided by its degrees of freedom.",
)(lambda: _expectations(between_weights=1 - _SIZES / _N, within_weights=_SIZES - 1))

task.mistake(
    "large-groups-weigh-in-b",
    de="In $B$ haben Sie die Varianzen mit den Anteilen der Gruppen gewichtet. Das Mittel einer "
    "kleinen Gruppe schwankt aber am stärksten; sie muss dort das größte Gewicht haben.",
    en="In $B$ you weighted the variances by the groups' shares. But the mean of a small group "
    "fluctuates most, so that group must have the largest weight there.",
    score=0.375,
)(lambda: _expectations(between_weights=_SIZES / _N / (_K - 1)))

task.mistake(
    "sizes-weigh-in-w",
    de="In $W$ haben Sie jede Varianz mit der vollen Gruppengröße gewichtet. Jede Gruppe verliert "
    "aber einen Freiheitsgrad an ihr eigenes Mittel.",
    en="In $W$ you weighted each variance by the full group size. But each group loses a degree "
    "of freedom to its own mean.",
    score=0.625,
)(lambda: _expectations(within_weights=_SIZES / (_N - _K)))

task.mistake(
    "counts-not-df",
    de="Sie haben durch die Zahl der Gruppen oder der Beobachtungen geteilt. Mittlere "
    "Quadrate teilen durch Freiheitsgrade.",
    en="You divided by the number of groups or of observations. Mean squares divide by degrees of "
    "freedom.",
    score=0.25,
    section="anova-test",
)(lambda: _expectations(between_weights=(1 - _SIZES / _N) / _K, within_weights=(_SIZES - 1) / _N))

task.mistake(
    "direction-misread",
    de="Beide Zahlen stimmen. Überlegen Sie, welche von ihnen im Zähler von $F$ steht und bei "
    "welchen Werten von $F$ der Test ablehnt.",
    en="Both numbers are right. Consider which of them is the numerator of $F$, and for which "
    "values of $F$ the test rejects.",
    observed=True,
    score=0.75,
)(lambda: _expectations() | {"liberal": False})


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    between_weights = noted(noted(1 - _SIZES / _N) / (_K - 1))
    return _expectations(_SDS**2, between_weights, noted((_SIZES - 1) / (_N - _K)))
