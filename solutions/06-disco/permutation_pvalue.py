"""The task ``permutation_pvalue``."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Array, Case, FunctionTask, Output
from . import _explanations as shared

# Values are tied exactly or lie 0.001 apart, so an allowance for rounding error changes nothing.


def _null(rng: np.random.Generator) -> Array:
    count = rng.choice([19, 50, 99, 199, 250, 999]) + rng.integers(2)
    return np.round(0.3 + rng.gamma(3, 0.25, count), 2)


def _inside(rng: np.random.Generator, replicates: Array) -> float:
    return round(float(np.quantile(replicates, rng.uniform(0.6, 0.85))), 2)


def _tiny(rng: np.random.Generator) -> tuple[float, Array]:
    values = np.sort(rng.choice(np.arange(2.0, 20), 7, replace=False))
    return float(values[4]), values[[1, 6, 0, 5, 3, 2]]


def _untied(rng: np.random.Generator) -> tuple[float, Array]:
    replicates = _null(rng)
    return round(_inside(rng, replicates) + 0.005, 3), replicates


def _tied(rng: np.random.Generator) -> tuple[float, Array]:
    values = np.sort(rng.choice(np.arange(1, 40), 4, replace=False)) / 10
    counts = rng.integers([3, 3, 2, 1], [9, 9, 5, 4])
    return float(values[2]), rng.permutation(np.repeat(values, counts))


def _largest(rng: np.random.Generator) -> tuple[float, Array]:
    replicates = _null(rng)
    return round(float(replicates.max()) + 0.7, 2), replicates


def _smallest(rng: np.random.Generator) -> tuple[float, Array]:
    return float(rng.choice([0, 0.1, 0.25])), _null(rng)


def _all_equal(rng: np.random.Generator) -> tuple[float, Array]:
    value = float(rng.integers(1, 30) / 10)
    return value, np.full(rng.integers(8, 30), value)


def _close(rng: np.random.Generator) -> tuple[float, Array]:
    replicates = _null(rng)
    observed = _inside(rng, replicates)
    replicates[:4] = observed + np.array([-0.001, 0.001, -0.002, -0.001])
    replicates[replicates == observed] += 0.01
    return observed, rng.permutation(np.round(replicates, 3))


def _negative(rng: np.random.Generator) -> tuple[float, Array]:
    observed, replicates = _untied(rng)
    return round(observed - 2, 3), np.round(replicates - 2, 2)


def _pvalue(
    count: Callable[[float, Array], Any] = lambda observed, values: np.sum(values >= observed),
    share: Callable[[Any, int], Any] = lambda count, total: (1 + count) / (1 + total),
) -> Answer:
    return lambda observed, replicates: share(count(observed, replicates), len(replicates))


task = FunctionTask(
    covers=("Q26",),
    section="disco-permutation",
    outputs=(Output("p"),),
    reference=_pvalue(),
    cases=(
        Case(Text("sechs Permutationen", "six permutations"), _tiny),
        Case(Text("viele Permutationen ohne Bindung", "many permutations, no tie"), _untied),
        Case(Text("Bindungen", "ties"), _tied, weight=2),
        Case(
            Text("der beobachtete Wert ist der größte", "the observed value is largest"), _largest
        ),
        Case(
            Text("der beobachtete Wert ist der kleinste", "the observed value is smallest"),
            _smallest,
        ),
        Case(Text("alle Werte sind gleich", "all values are equal"), _all_equal),
        Case(Text("knapp verschiedene Werte", "values that barely differ"), _close),
        Case(Text("eine Statistik mit negativen Werten", "a statistic below 0"), _negative, 6),
    ),
)

task.right(lambda observed, replicates: np.mean(np.append(replicates, observed) >= observed))


@task.right
def _by_rank(observed: float, replicates: Array) -> float:
    replicates.sort()
    return 1 - bisect_left(list(replicates), observed) / (len(replicates) + 1)


@task.right
def _allowing_for_rounding(observed: float, replicates: Array) -> float:
    reached = [value for value in replicates if value > observed or np.isclose(value, observed)]
    return (len(reached) + 1) / (len(replicates) + 1)


def _larger(observed: float, values: Array) -> int:
    return int(np.sum(values > observed))


def _plain_share(count: int, total: int) -> float:
    return count / total


# A score counts the cases that stay right, out of 9; that with ties counts twice.
task.mistake(**shared.TIES_IGNORED, score=6 / 9)(_pvalue(_larger))
task.mistake(**shared.OBSERVED_LEFT_OUT, score=2 / 9)(_pvalue(share=_plain_share))
task.mistake("observed-left-out", score=2 / 9)(
    _pvalue(share=lambda count, total: max(count, 1) / total)
)
task.mistake(
    "ties-and-observed-left-out",
    de="Zweierlei macht Ihren p-Wert zu klein: Sie zählen Permutationen mit genau gleicher "
    "Statistik nicht mit, und auch die beobachtete Zuordnung nicht. Beide sprechen ebenso stark "
    "gegen H₀ wie Ihre Daten.",
    en="Two things make your p-value too small: you do not count permutations with exactly the "
    "same statistic, nor the observed allocation. Both speak just as strongly against H₀ as your "
    "data do.",
    score=1 / 9,
)(_pvalue(_larger, _plain_share))
_NUMERATOR: dict[str, Any] = {
    "id": "numerator-only",
    "de": "Sie zählen die beobachtete Zuordnung im Zähler mit, im Nenner aber nicht. So kann p "
    "größer als 1 werden.",
    "en": "You count the observed allocation in the numerator, but not in the denominator. That "
    "lets p exceed 1.",
}
_DENOMINATOR: dict[str, Any] = {
    "id": "denominator-only",
    "de": "Sie zählen die beobachtete Zuordnung im Nenner mit, im Zähler aber nicht. Sie erreicht "
    "ihren eigenen Wert immer; p kann deshalb nicht 0 sein.",
    "en": "You count the observed allocation in the denominator, but not in the numerator. It "
    "always reaches its own value, so p cannot be 0.",
}
task.mistake(**_NUMERATOR)(_pvalue(share=lambda count, total: (1 + count) / total))
task.mistake(**_NUMERATOR)(_pvalue(_larger, lambda count, total: (1 + count) / total))
task.mistake(**_NUMERATOR, score=2 / 9)(
    _pvalue(share=lambda count, total: min(1, (1 + count) / total))
)
task.mistake(**_DENOMINATOR)(_pvalue(share=lambda count, total: count / (1 + total)))
task.mistake(**_DENOMINATOR)(_pvalue(_larger, lambda count, total: count / (1 + total)))
task.mistake(
    "observed-twice",
    de="Sie zählen die beobachtete Zuordnung doppelt. Hängen Sie den beobachteten Wert entweder "
    "an die anderen an oder addieren Sie die Einsen, aber nicht beides.",
    en="You count the observed allocation twice. Either append the observed value to the "
    "others or add the ones, but not both.",
    score=2 / 9,
)(_pvalue(share=lambda count, total: (2 + count) / (2 + total)))
for _share in (
    lambda count, total: 1 + count / (1 + total),
    lambda count, total: 1 + count / 1 + total,
    lambda count, total: (1 + count) / total + 1,
    lambda count, total: 1 + count / total + 1,
    lambda count, total: count + 1 / (1 + total),
    lambda count, total: count + 1 / total + 1,
):
    task.mistake(
        "missing-brackets",
        de="Ihr p-Wert wird größer als 1, weil um Zähler oder Nenner die Klammern fehlen. Python "
        "teilt, bevor es addiert.",
        en="Your p-value exceeds 1 because the numerator or the denominator lacks its brackets. "
        "Python divides before it adds.",
        score=(0, 1 / 9),
    )(_pvalue(share=_share))
for _share in (lambda count, total: count, lambda count, total: 1 + count):
    task.mistake(
        "count-not-share",
        de="Sie geben eine Anzahl zurück. Der p-Wert ist ein Anteil und liegt zwischen 0 und 1.",
        en="You return a count. The p-value is a share, and lies between 0 and 1.",
    )(_pvalue(share=_share))
for _share in (
    lambda count, total: (1 + count) / 100,
    lambda count, total: (1 + count) / 1000,
    lambda count, total: (1 + count) / 10_000,
):
    task.mistake(**shared.FIXED_COUNT, score=(0, 1 / 9))(_pvalue(share=_share))
task.mistake(
    "share-for-count",
    de="Sie setzen schon den Anteil in die Formel ein und teilen dann noch einmal. In den Zähler "
    "gehört eine Anzahl: `sum`, nicht `mean`.",
    en="You put the share into the formula, and then divide once more. The numerator needs a "
    "count: `sum`, not `mean`.",
    score=1 / 9,
)(_pvalue(lambda observed, values: np.mean(values >= observed)))
task.mistake(
    "values-summed",
    de="Sie addieren die großen Werte selbst. Gefragt ist nur, wie viele es sind.",
    en="You add up the large values themselves. All that matters is how many there are.",
    score=(1 / 9, 2 / 9),
)(_pvalue(lambda observed, values: values[values >= observed].sum()))
task.mistake(
    "mask-length",
    de="Ihr p-Wert hängt nicht davon ab, wie viele Werte den beobachteten erreichen. Prüfen Sie, "
    "wie Sie zählen: `len` eines Vergleichs zählt zum Beispiel auch die Einträge `False`, und "
    "`np.where` liefert ein Tupel mit einem einzigen Array darin.",
    en="Your p-value does not depend on how many values reach the observed one. Check how you "
    "count: `len` of a comparison counts the entries `False` too, for example, and `np.where` "
    "gives a tuple with a single array in it.",
    observed=True,
    score=2 / 9,
)(_pvalue(lambda observed, values: len(values)))
task.mistake("mask-length")(_pvalue(lambda observed, values: 1))
task.mistake(
    "count-not-kept",
    de="Ihr Zähler kommt nie über eine Permutation hinaus. Prüfen Sie, ob Sie ihn in der Schleife "
    "überschreiben oder sie beim ersten Treffer verlassen.",
    en="Your counter never gets beyond one permutation. Check whether you overwrite it in the "
    "loop, or leave the loop at the first hit.",
    score=1 / 9,
)(_pvalue(lambda observed, values: np.any(values >= observed)))
task.mistake(**shared.LOWER_TAIL, score=1 / 9)(
    _pvalue(lambda observed, values: np.sum(values <= observed))
)
task.mistake("lower-tail")(_pvalue(lambda observed, values: np.sum(values < observed)))
task.mistake("lower-tail", score=1 / 9)(lambda observed, values: np.mean(values <= observed))
task.mistake("lower-tail")(lambda observed, values: np.mean(values < observed))
task.mistake(
    "two-sided",
    de="Sie testen zweiseitig, mit Beträgen oder durch Verdoppeln. Gegen H₀ sprechen hier aber nur "
    "große Werte der Statistik; ein kleines D heißt, dass sich die Gruppen besonders ähneln.",
    en="You test two-sided, with absolute values or by doubling. But here only large values of the "
    "statistic speak against H₀; a small D means that the groups are especially alike.",
    score=8 / 9,
)(_pvalue(lambda observed, values: np.sum(np.abs(values) >= abs(observed))))
task.mistake("two-sided")(_pvalue(share=lambda count, total: 2 * (1 + count) / (1 + total)))
task.mistake("two-sided", score=2 / 9)(
    _pvalue(share=lambda count, total: min(1, 2 * (1 + count) / (1 + total)))
)


@task.mistake("two-sided", score=1 / 9)
def _smaller_tail_doubled(observed: float, replicates: Array) -> float:
    return min(1, 2 * min(_pvalue()(observed, replicates), _pvalue()(-observed, -replicates)))


task.mistake(
    "ties-halved",
    de="Sie zählen Bindungen nur halb oder nur einmal. Damit der Test sein Niveau sicher einhält, "
    "zählt jede Permutation mit genau gleicher Statistik voll.",
    en="You count ties only by half, or only once. For the test to be sure to keep its level, "
    "every permutation with exactly the same statistic counts in full.",
    score=6 / 9,
)(_pvalue(lambda observed, values: _larger(observed, values) + np.sum(values == observed) / 2))
task.mistake("ties-halved", score=6 / 9)(
    _pvalue(lambda observed, values: _larger(observed, values) + np.any(values == observed))
)
task.mistake(
    "only-ties",
    de="Sie zählen nur Permutationen mit genau dem beobachteten Wert. Der p-Wert umfasst auch "
    "alle, die noch stärker gegen H₀ sprechen.",
    en="You count only permutations with exactly the observed value. The p-value also includes all "
    "that speak even more strongly against H₀.",
    score=2 / 9,
)(_pvalue(lambda observed, values: np.sum(values == observed)))
task.mistake(
    "duplicates-dropped",
    de="Sie zählen gleiche Werte nur einmal. Die Nullverteilung besteht aber gerade darin, wie oft "
    "jeder Wert vorkommt.",
    en="You count equal values only once. But how often each value occurs is just what the null "
    "distribution consists of.",
    score=(3 / 9, 4 / 9),
)(lambda observed, replicates: _pvalue()(observed, np.unique(replicates)))
task.mistake(
    "sorted-assumed",
    de="Sie suchen den Platz des beobachteten Werts, als wären die anderen sortiert. Sie kommen in "
    "der Reihenfolge, in der sie gezogen wurden.",
    en="You look for the place of the observed value as if the others were sorted. They come in "
    "the order in which they were drawn.",
    score=(3 / 9, 4 / 9),
)(_pvalue(lambda observed, values: len(values) - np.searchsorted(values, observed)))
for _count in (
    lambda observed, values: np.sum(values[1:] >= observed),
    lambda observed, values: np.sum(values[:-1] >= observed),
):
    task.mistake(
        "replicate-missed",
        de="Sie lassen die erste oder die letzte Permutation aus. `replicates` enthält den "
        "beobachteten Wert nicht; jeder Eintrag zählt.",
        en="You leave out the first or the last permutation. `replicates` does not contain the "
        "observed value; every entry counts.",
        score=(2 / 9, 7 / 9),
    )(_pvalue(_count))
task.mistake(
    "rounded-before-comparing",
    de="Sie runden vor dem Vergleich oder verwenden eine grobe Toleranz. Als gleich dürfen nur "
    "Werte gelten, die sich um Rechenungenauigkeiten unterscheiden.",
    en="You round before comparing, or use a coarse tolerance. Only values that differ by the "
    "computer's rounding error may count as equal.",
    score=(6 / 9, 8 / 9),
)(_pvalue(lambda observed, values: np.sum(np.round(values, 2) >= np.round(observed, 2))))
task.mistake(
    "normal-approximation",
    de="Sie passen eine Normalverteilung an die permutierten Werte an. Deren Verteilung ist meist "
    "schief, und der Permutationstest braucht keine Näherung: Er zählt.",
    en="You fit a normal distribution to the permuted values. Their distribution is usually "
    "skewed, and the permutation test needs no approximation: it counts.",
)(lambda observed, values: special.ndtr((values.mean() - observed) / values.std()))
task.mistake(
    "decision-returned",
    de="Ihr Ergebnis sagt nur, ob der Test zum Niveau 0,05 ablehnt. Gefragt ist der p-Wert; das "
    "Niveau kennt die Funktion nicht.",
    en="Your result says only whether the test rejects at the level 0.05. The task asks for the "
    "p-value; the function does not know the level.",
    observed=True,
)(_pvalue(share=lambda count, total: (1 + count) / (1 + total) <= 0.05))
