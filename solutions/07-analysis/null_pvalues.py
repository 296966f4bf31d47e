"""What unequal spreads do to the F test, by simulation."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from lehrmodul._language import Text
from lehrmodul.tasks.model import Approx, Case, Output, SimulationTask

LEVELS = np.array([0.05, 0.25, 0.5, 0.75])
_REPLICATIONS = 2000


def true_sizes(sizes: np.ndarray, sds: np.ndarray) -> np.ndarray:
    """P(p ≤ level) for each of `LEVELS`, by inverting a characteristic function (Imhof).

    B and W are independent weighted sums of χ² variables, and F > c if B − c' W > 0.
    """
    k, n = len(sizes), sizes.sum()
    variances = (sds / sds.max()) ** 2
    direction = np.sqrt(variances * sizes / n)
    in_between = np.linalg.eigvalsh(np.diag(variances) - np.outer(direction, direction))[1:]
    df = np.append(np.ones(k - 1), sizes - 1)
    log_u, step = np.linspace(-25, 25, 2001, retstep=True)
    rates = []
    for c in stats.f.isf(LEVELS, k - 1, n - k) * (k - 1) / (n - k):
        terms = np.outer(np.exp(log_u), np.append(in_between, -c * variances))
        integrand = np.sin(np.arctan(terms) @ df / 2) * np.exp(-np.log1p(terms**2) @ df / 4)
        rates.append(0.5 + integrand.sum() * step / np.pi)
    return np.array(rates)


def _expected_rates(sizes: np.ndarray, sds: np.ndarray, replications: int) -> Approx:
    rates = true_sizes(sizes, sds)
    return Approx(rates, np.sqrt(rates * (1 - rates) / replications))


def _design(
    sizes: list[int], sds: list[float], *, shuffled: bool = True
) -> Callable[[np.random.Generator], tuple[Any, ...]]:
    def draw(rng: np.random.Generator) -> tuple[Any, ...]:
        order = rng.permutation(len(sizes)) if shuffled else np.arange(len(sizes))
        stretched = np.array(sds) * rng.uniform(1, 1.1, len(sds))
        return np.array(sizes)[order], np.round(stretched, 1)[order], _REPLICATIONS

    return draw


task = SimulationTask(
    covers=("Q11", "Q28"),
    section="choice-size-power",
    # A count of rare rejections is not normal, which the absolute tolerance allows for.
    outputs=(Output("rejection_rates", atol=0.004),),
    cases=(
        Case(
            Text("winzige Gruppen, ähnliche Streuungen", "tiny groups, similar spreads"),
            _design([2, 2, 3], [3, 3, 3]),
            count=1,
        ),
        Case(
            Text("die kleine Gruppe streut stark", "the small group is widely spread"),
            _design([24, 18, 4], [2, 2, 5]),
            count=1,
        ),
        Case(
            Text("die große Gruppe streut stark", "the large group is widely spread"),
            # It comes last, so that an answer which stops after three groups misses it.
            _design([3, 4, 5, 25], [2, 2, 2, 4], shuffled=False),
            count=1,
        ),
        Case(Text("zwei Gruppen", "two groups"), _design([30, 5], [4, 12]), count=1),
    ),
    reference=_expected_rates,
    shape=lambda sizes, sds, replications: (replications,),
    summary=lambda pvalues, *_: (pvalues[:, None] <= LEVELS).mean(axis=0),
)

_Rng = np.random.Generator


@task.right
def _with_scipy(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    samples = [rng.normal(0, sd, (replications, n)) for n, sd in zip(sizes, sds, strict=True)]
    return stats.f_oneway(*samples, axis=1).pvalue


@task.right
def _from_sums_of_squares(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    k, n = len(sizes), sum(sizes)
    y = 100 + np.repeat(sds, sizes)[:, None] * rng.standard_normal((n, replications))
    within = sum(len(part) * part.var(axis=0) for part in np.split(y, np.cumsum(sizes)[:-1]))
    between = n * y.var(axis=0) - within
    return list(1 - stats.f.cdf(between / (k - 1) / (within / (n - k)), k - 1, n - k))


def _f_values(sizes: Any, sds: Any, replications: int, rng: _Rng, means: Any = 0) -> np.ndarray:
    groups = zip(sizes, *np.broadcast_arrays(means, sds), strict=True)
    samples = [rng.normal(mean, sd, (replications, n)) for n, mean, sd in groups]
    return np.asarray(stats.f_oneway(*samples, axis=1).statistic)


def _upper_tail(f: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    return stats.f.sf(f, len(sizes) - 1, sizes.sum() - len(sizes))


@task.mistake(
    "variances-as-scale",
    de="Ihre Gruppen streuen zu verschieden: Sie haben die Varianzen übergeben, wo `rng.normal` "
    "Standardabweichungen erwartet.",
    en="The spreads of your groups differ too much: you passed the variances where `rng.normal` "
    "expects standard deviations.",
    score=(0, 0.5),
)
def _variances_as_scale(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _upper_tail(_f_values(sizes, sds**2, replications, rng), sizes)


@task.mistake(
    "root-of-sds",
    de="Ihre Gruppen streuen zu ähnlich, als hätten Sie aus `sds` die Wurzel gezogen. Es sind "
    "schon Standardabweichungen, und genau diese erwartet `rng.normal`.",
    en="The spreads of your groups are too alike, as if you had taken the root of `sds`. They "
    "already are standard deviations, and that is just what `rng.normal` expects.",
    score=(0.25, 0.5),
)
def _root_of_sds(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _upper_tail(_f_values(sizes, np.sqrt(sds), replications, rng), sizes)


@task.mistake(
    "three-groups",
    de="Sie verwenden höchstens drei Gruppen, wie in der Handrechnung. Wie viele es sind, sagt "
    "die Länge von `sizes`.",
    en="You use three groups at most, as in the hand calculation. The length of `sizes` tells "
    "how many there are.",
    score=0.75,
)
def _three_groups(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _upper_tail(_f_values(sizes[:3], sds[:3], replications, rng), sizes[:3])


@task.mistake(
    "one-spread-for-all",
    de="Ihr Test hält sein Niveau in allen Testfällen etwa ein. Das geschieht zum Beispiel, wenn "
    "alle Gruppen mit derselben Streuung gezogen werden oder wenn Sie den Welch-Test rechnen "
    "(`equal_var=False`). Jede Gruppe braucht ihre eigene Streuung, und untersucht wird der "
    "gewöhnliche F-Test.",
    en="Your test keeps roughly to its level in all test cases. That happens, for example, when "
    "all groups are drawn with the same spread, or when you run Welch's test (`equal_var=False`). "
    "Each group needs its own spread, and it is the ordinary F test that is being examined.",
    observed=True,
    score=0.25,
)
def _one_spread(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _upper_tail(_f_values(sizes, np.ones(len(sizes)), replications, rng), sizes)


@task.mistake(
    "sds-as-means",
    de="Ihr Test lehnt fast immer ab, sobald sich die `sds` deutlich unterscheiden, so als wären "
    "die Erwartungswerte verschieden. Prüfen Sie Ihren Aufruf von `rng.normal`: Das erste "
    "Argument ist der Erwartungswert, nicht die Streuung.",
    en="Your test nearly always rejects once the `sds` clearly differ, as if the expectations "
    "differed. Check your call of `rng.normal`: its first argument is the expectation, not the "
    "spread.",
    observed=True,
    score=(0, 0.25),
)
def _sds_as_means(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _upper_tail(_f_values(sizes, 1, replications, rng, means=sds), sizes)


@task.mistake(
    "equal-sizes",
    de="Ihre Ablehnungsraten gehören zu gleich großen Gruppen. Gerade das Zusammentreffen "
    "ungleicher Größen und ungleicher Streuungen soll die Simulation aber zeigen.",
    en="Your rejection rates are those of groups of equal size. But it is the meeting of unequal "
    "sizes and unequal spreads that the simulation is meant to show.",
    score=0.25,
)
def _equal_sizes(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    sizes = np.full(len(sizes), sizes[0])
    return _upper_tail(_f_values(sizes, sds, replications, rng), sizes)


@task.mistake(
    "lower-tail",
    de="Ihre p-Werte messen die Fläche links von $F$. Gegen die Nullhypothese sprechen aber große "
    "Werte von $F$.",
    en="Your p-values measure the area to the left of $F$. But it is large values of $F$ that "
    "speak against the null hypothesis.",
    score=0.25,
    section="anova-test",
)
def _lower_tail(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return 1 - _upper_tail(_f_values(sizes, sds, replications, rng), sizes)


@task.mistake(
    "f-not-p",
    de="Sie geben die F-Werte zurück. Gefragt sind ihre p-Werte.",
    en="You return the F values. The task asks for their p-values.",
    section="anova-test",
)
def _f_not_p(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    return _f_values(sizes, sds, replications, rng)


@task.mistake(
    "sums-not-mean-squares",
    de="Ihr Test lehnt fast nie ab. Das passt etwa zum Quotienten der Quadratsummen; F-verteilt "
    "ist erst der Quotient der mittleren Quadrate.",
    en="Your test hardly ever rejects. That fits the ratio of the sums of squares, for example; "
    "it is the ratio of the mean squares that has an F distribution.",
    observed=True,
    section="anova-test",
)
def _ratio_of_sums(sizes: np.ndarray, sds: np.ndarray, replications: int, rng: _Rng) -> Any:
    k, n = len(sizes), sizes.sum()
    return _upper_tail(_f_values(sizes, sds, replications, rng) * (k - 1) / (n - k), sizes)
