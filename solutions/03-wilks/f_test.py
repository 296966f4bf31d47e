"""f_test(f, df1, df2, alpha)"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import special, stats

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Case, FunctionTask, Output
from .._shared.manova import Draw

Step = Callable[..., Any]


# scipy.special, because a check evaluates every mistake and scipy.stats is slow to call.
def _critical(alpha: float, df1: float, df2: float) -> Any:
    return special.fdtri(df1, df2, 1 - alpha)


def _tail(f: float, df1: float, df2: float) -> Any:
    return special.fdtrc(df1, df2, f)


def _test(critical: Step = _critical, p: Step = _tail, df: Step = lambda *df: df) -> Answer:
    """The test, with any of its steps done differently."""
    return lambda f, df1, df2, alpha: (critical(alpha, *df(df1, df2)), p(f, *df(df1, df2)))


def _given(
    f: tuple[float, float] = (1.5, 3),
    df2: tuple[int, int] = (14, 60),
    levels: Sequence[float] = (0.05,),
    fractions: tuple[bool, bool] = (False, False),
) -> Draw:
    def draw(rng: Generator) -> tuple[Any, ...]:
        whole = int(rng.integers(2, 10)), int(rng.integers(*df2))
        # Above one half, so that rounding and cutting off differ.
        df = [
            round(value + rng.uniform(0.55, 0.8), 2) if fractional else value
            for value, fractional in zip(whole, fractions, strict=True)
        ]
        return round(rng.uniform(*f), 2), *df, float(rng.choice(levels))

    return draw


task = FunctionTask(
    covers=("Q11",),
    section="wilks-test",
    outputs=(Output("critical"), Output("p")),
    cases=(
        Case(Text("α = 0,05", "α = 0.05"), _given(), count=2),
        Case(Text("kleineres α", "smaller α"), _given(levels=(0.001, 0.005, 0.01)), count=2),
        Case(Text("größeres α", "larger α"), _given(levels=(0.1, 0.2)), count=2),
        Case(
            Text("gebrochenes ν₂", "fractional ν₂"),
            _given(df2=(10, 16), fractions=(False, True)),
            count=2,
        ),
        Case(
            Text("gebrochene ν₁ und ν₂", "fractional ν₁ and ν₂"),
            _given(df2=(10, 16), fractions=(True, True)),
            count=2,
        ),
        Case(Text("F-Werte unter 1", "F values below 1"), _given(f=(0.1, 0.6)), count=2),
        Case(Text("sehr große F-Werte", "very large F values"), _given((60, 200), (80, 150)), 1),
        Case(Text("großes ν₂", "large ν₂"), _given((1.2, 2), (1100, 2000)), count=1),
    ),
    reference=_test(),
)


@task.right
def _(f: float, df1: float, df2: float, alpha: float) -> Any:
    return stats.f.ppf(1 - alpha, df1, df2), 1 - stats.f.cdf(f, df1, df2)


@task.right
def _(f: float, df1: float, df2: float, alpha: float) -> Any:
    share = special.betaincinv(df2 / 2, df1 / 2, alpha)
    p = special.betainc(df2 / 2, df1 / 2, df2 / (df2 + df1 * f))
    return [round((1 / share - 1) * df2 / df1, 6), round(p, 6)]


def _lower_quantile(alpha: float, df1: float, df2: float) -> Any:
    return _critical(1 - alpha, df1, df2)


def _lower_tail(f: float, df1: float, df2: float) -> Any:
    return 1 - _tail(f, df1, df2)


def _halved(alpha: float, df1: float, df2: float) -> Any:
    return _critical(alpha / 2, df1, df2)


task.mistake(
    "lower-quantile",
    de="Ihr kritischer Wert schneidet den Anteil α am linken Rand ab. Gegen die Nullhypothese "
    "sprechen aber große Werte von τ. `ppf` erwartet die Fläche links vom gesuchten Wert, `isf` "
    "die rechts davon.",
    en="Your critical value cuts off the share α in the left tail. But it is large values of τ "
    "that speak against the null hypothesis. `ppf` expects the area to the left of the value "
    "sought, `isf` that to its right.",
    score=1 / 2,
)(_test(critical=_lower_quantile))

task.mistake(
    "lower-tail",
    de="Ihr p-Wert ist die Fläche links von τ. Gesucht ist die Wahrscheinlichkeit eines "
    "mindestens so großen Wertes.",
    en="Your p-value is the area to the left of τ. You need the probability of a value at least "
    "as large.",
    score=1 / 2,
)(_test(p=_lower_tail))

task.mistake(
    "left-sided",
    de="Sie testen am linken Rand. Zwar spricht ein kleines Λ gegen die Nullhypothese, aber die "
    "Umrechnung macht daraus ein großes τ.",
    en="You test in the left tail. A small Λ does speak against the null hypothesis, but the "
    "conversion turns it into a large τ.",
    whole_only=True,
)(_test(_lower_quantile, _lower_tail))

task.mistake(
    "two-sided",
    de="Sie halbieren α oder verdoppeln den p-Wert, wie beim zweiseitigen t-Test. Unterschiede in "
    "jeder Richtung machen τ groß; der Ablehnungsbereich liegt deshalb ganz rechts.",
    en="You halve α or double the p-value, as in a two-sided t test. Differences in any direction "
    "make τ large, so the whole rejection region lies on the right.",
    score=1 / 2,
)(_test(_halved))
task.mistake("two-sided", score=9 / 16)(_test(p=lambda *given: 2 * _tail(*given)))
task.mistake("two-sided", score=9 / 16)(_test(p=lambda *given: min(1, 2 * _tail(*given))))
task.mistake("two-sided", score=9 / 16)(
    _test(p=lambda *given: 2 * min(_tail(*given), _lower_tail(*given)))
)

task.mistake(
    "df-swapped",
    de="Sie haben die Freiheitsgrade vertauscht. SciPy erwartet zuerst die des Zählers, dann die "
    "des Nenners.",
    en="You swapped the degrees of freedom. SciPy expects those of the numerator first, then "
    "those of the denominator.",
    score=(0, 1 / 16),
)(_test(df=lambda df1, df2: (df2, df1)))

task.mistake(
    "df-rounded",
    de="Sie machen aus den Freiheitsgraden ganze Zahlen. Das brauchen nur gedruckte Tabellen; "
    "SciPy rechnet auch mit gebrochenen.",
    en="You turn the degrees of freedom into whole numbers. Only printed tables need that; SciPy "
    "works with fractional ones too.",
    score=3 / 4,
)(_test(df=lambda df1, df2: (df1, round(df2))))
task.mistake("df-rounded", score=3 / 4)(_test(df=lambda df1, df2: (df1, int(df2))))
task.mistake("df-rounded", score=3 / 4)(_test(df=lambda df1, df2: (round(df1), round(df2))))
task.mistake("df-rounded", score=3 / 4)(_test(df=lambda df1, df2: (int(df1), int(df2))))

task.mistake(
    "df-reduced",
    de="Sie ziehen von den Freiheitsgraden noch etwas ab. `df1` und `df2` sind bereits die "
    "Parameter der F-Verteilung.",
    en="You subtract something from the degrees of freedom. `df1` and `df2` are already the "
    "parameters of the F distribution.",
    score=1 / 16,
)(_test(df=lambda df1, df2: (df1 - 1, df2 - 1)))
task.mistake("df-reduced", score=1 / 16)(_test(df=lambda df1, df2: (df1 - 1, df2)))
task.mistake("df-reduced", score=3 / 16)(_test(df=lambda df1, df2: (df1, df2 - 1)))

task.mistake(
    "alpha-ignored",
    de="Ihr kritischer Wert gehört stets zum Niveau 5 %. Verwenden Sie das Argument `alpha`.",
    en="Your critical value always belongs to the 5% level. Use the argument `alpha`.",
    score=7 / 8,
)(_test(lambda alpha, *df: _critical(0.05, *df)))

task.mistake(
    "alpha-as-percentage",
    de="Sie lesen `alpha` als Prozentzahl. Es ist schon eine Wahrscheinlichkeit, etwa 0,05.",
    en="You read `alpha` as a percentage. It is a probability already, such as 0.05.",
    score=1 / 2,
)(_test(lambda alpha, *df: _critical(alpha / 100, *df)))


def _density(f: float, df1: float, df2: float) -> Any:
    share = df1 * f / (df1 * f + df2)
    logarithm = df1 / 2 * np.log(share) + df2 / 2 * np.log1p(-share)
    return np.exp(logarithm - special.betaln(df1 / 2, df2 / 2)) / f


task.mistake(
    "density-for-probability",
    de="Sie verwenden die Dichte (`pdf`), also die Höhe der Kurve. Eine Wahrscheinlichkeit ist "
    "eine Fläche unter ihr.",
    en="You use the density (`pdf`), which is the height of the curve. A probability is an area "
    "under it.",
    score=9 / 16,
)(_test(p=_density))
task.mistake("density-for-probability", score=1 / 2)(_test(p=lambda *given: 1 - _density(*given)))
task.mistake("density-for-probability", score=1 / 2)(
    _test(lambda alpha, *df: _density(1 - alpha, *df))
)

task.mistake(
    "cdf-for-quantile",
    de="Für den kritischen Wert verwenden Sie die Verteilungsfunktion. Sie macht aus einem Wert "
    "eine Wahrscheinlichkeit; hier brauchen Sie ihre Umkehrung, die Quantilfunktion. F⁻¹ bedeutet "
    "nicht 1/F.",
    en="You use the distribution function for the critical value. It turns a value into a "
    "probability; here you need its inverse, the quantile function. F⁻¹ does not mean 1/F.",
    score=1 / 2,
)(_test(lambda alpha, *df: _lower_tail(1 - alpha, *df)))
task.mistake("cdf-for-quantile", score=1 / 2)(
    _test(lambda alpha, *df: 1 / _lower_tail(1 - alpha, *df))
)
task.mistake("cdf-for-quantile", score=1 / 2)(_test(_tail))

task.mistake(
    "complement-outside",
    de="Sie ziehen das Quantil von 1 ab. Das Gegenstück müssen Sie bei der Wahrscheinlichkeit "
    "bilden, also im Argument der Quantilfunktion.",
    en="You subtract the quantile from 1. The complement is to be taken of the probability, that "
    "is, in the argument of the quantile function.",
    score=1 / 2,
)(_test(lambda *given: 1 - _lower_quantile(*given)))

task.mistake(
    "p-of-critical-value",
    de="Ihr p-Wert ist stets α. Werten Sie die Verteilung am kritischen Wert aus? Der p-Wert "
    "gehört zum beobachteten τ.",
    en="Your p-value is always α. Do you evaluate the distribution at the critical value? The "
    "p-value belongs to the observed τ.",
    observed=True,
    score=1 / 2,
)(lambda f, df1, df2, alpha: (_critical(alpha, df1, df2), alpha))

task.mistake(
    "decision-for-p",
    de="An zweiter Stelle steht bei Ihnen nur, ob der Test ablehnt. Gefragt ist der p-Wert.",
    en="Your second result says only whether the test rejects. The task asks for the p-value.",
    observed=True,
    score=1 / 2,
)(lambda f, df1, df2, alpha: (_critical(alpha, df1, df2), _tail(f, df1, df2) < alpha))

task.mistake(
    "another-distribution",
    de="Sie verwenden eine χ²- oder t-Verteilung. Die Nullverteilung von τ ist die F-Verteilung, "
    "mit beiden Freiheitsgraden.",
    en="You use a χ² or t distribution. The null distribution of τ is the F distribution, with "
    "both degrees of freedom.",
    score=1 / 16,
)(lambda f, df1, df2, alpha: (special.chdtri(df1, alpha), special.chdtrc(df1, f)))
task.mistake("another-distribution", score=1 / 16)(
    lambda f, df1, df2, alpha: (special.chdtri(df1, alpha) / df1, special.chdtrc(df1, df1 * f))
)
task.mistake("another-distribution", score=1 / 16)(
    lambda f, df1, df2, alpha: (special.stdtrit(df2, 1 - alpha), special.stdtr(df2, -f))
)
