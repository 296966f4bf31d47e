"""rao_f(lam, m, k, n)"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from lehrmodul._language import Text
from lehrmodul.stats import f_approximation
from lehrmodul.stats.criteria import rao_t
from lehrmodul.tasks.model import Answer, Case, FunctionTask, Output
from .._shared.manova import Draw

Step = Callable[..., Any]


def _reference(lam: float, m: int, k: int, n: int) -> tuple[float, float, float]:
    rao = f_approximation("wilks", lam, m=m, k=k, n=n)
    return rao.f, rao.df1, rao.df2


def _design(responses: Sequence[int], groups: Sequence[int]) -> Draw:
    def draw(rng: Generator) -> tuple[float, int, int, int]:
        m, k = int(rng.choice(responses)), int(rng.choice(groups))
        # Never a multiple of k, and never k groups of k.
        n = k * int(rng.integers(k + m, k + m + 9)) + int(rng.integers(1, k))
        return round(rng.uniform(0.1, 0.9), 2), m, k, n

    return draw


def _few_observations(rng: Generator) -> tuple[float, int, int, int]:
    m, k = int(rng.choice([7, 9, 11])), int(rng.choice([6, 14]))
    return int(rng.integers(1, 10)) * 1e-13, m, k, m + k + int(rng.integers(2))


def _no_effect(rng: Generator) -> tuple[float, int, int, int]:
    return float(rng.choice([0.995, 0.998, 0.999])), 4, 4, 4 * int(rng.integers(300, 900))


task = FunctionTask(
    covers=("Q10", "Q11"),
    section="wilks-rao",
    outputs=(Output("f", weight=2), Output("df1"), Output("df2", rtol=1e-6, weight=2)),
    cases=(
        Case(Text("m = 1, k = 2", "m = 1, k = 2"), _design([1], [2]), count=1),
        Case(Text("m = 1, k = 3", "m = 1, k = 3"), _design([1], [3]), count=1),
        Case(Text("m = 2, k = 2", "m = 2, k = 2"), _design([2], [2]), count=1),
        Case(Text("m = 2, k = 3", "m = 2, k = 3"), _design([2], [3]), count=1),
        Case(Text("m = 1, k ≥ 4", "m = 1, k ≥ 4"), _design([1], [4]), count=1),
        Case(Text("m = 2, k ≥ 4", "m = 2, k ≥ 4"), _design([2], [5, 7]), count=1),
        Case(Text("m ≥ 3, k = 2", "m ≥ 3, k = 2"), _design([3], [2]), count=1),
        Case(Text("m ≥ 3, k = 3", "m ≥ 3, k = 3"), _design([4, 6], [3]), count=1),
        Case(Text("m = 3, k ≥ 4", "m = 3, k ≥ 4"), _design([3], [4, 6, 8]), count=3, weight=4),
        Case(Text("m ≥ 4, k ≥ 4", "m ≥ 4, k ≥ 4"), _design([5, 7, 9], [5, 7]), count=3, weight=4),
        Case(Text("winziges Λ, kleines n", "tiny Λ, small n"), _few_observations, 2, weight=2),
        Case(Text("Λ nahe 1, großes n", "Λ near 1, large n"), _no_effect, count=1, weight=2),
    ),
    reference=_reference,
)


def _ratio(lam: float, t: float) -> float:
    return lam ** (-1 / t) - 1


def _rao(
    w: Step = lambda m, k, n: n - 1 - (m + k) / 2,
    t: Step = rao_t,
    df1: Step = lambda m, k: m * (k - 1),
    df2: Step = lambda wt, df1: wt - (df1 - 2) / 2,
    f: Step = lambda lam, t, df1, df2: _ratio(lam, t) * df2 / df1,
) -> Answer:
    """Rao's F, with any of its steps done differently."""

    def rao_f(lam: float, m: int, k: int, n: int) -> tuple[float, float, float]:
        first = df1(m, k)
        second = df2(w(m, k, n) * t(m, k), first)
        return f(lam, t(m, k), first, second), first, second

    return rao_f


def _root(m: int, q: int) -> float:
    return math.sqrt((m**2 * q**2 - 4) / (m**2 + q**2 - 5))


def _except_for(special: Callable[[int, int], bool], t: float = 1) -> Answer:
    return _rao(t=lambda m, k: t if special(m, k) else _root(m, k - 1))


def _rounding(how: Step, *, in_f: bool = True) -> Answer:
    def rao_f(lam: float, m: int, k: int, n: int) -> tuple[float, float, float]:
        f, df1, df2 = _rao()(lam, m, k, n)
        return f * how(df2) / df2 if in_f else f, df1, how(df2)

    return rao_f


task.right(_except_for(lambda m, k: m == 1 or k == 2))


@task.right
def _(lam: float, m: int, k: int, n: int) -> Any:
    # As in R: with the degrees of freedom of B and W.
    q, residual = k - 1, n - k
    t = _root(m, q) if m * m + q * q > 5 else 1
    df2 = (residual - (m - q + 1) / 2) * t - m * q / 2 + 1
    return np.round([np.expm1(-np.log(lam) / t) * df2 / (m * q), m * q, df2], 6).tolist()


task.mistake(
    "zero-over-zero",
    de="Ihre Funktion scheitert nur dort, wo der Bruch unter der Wurzel 0/0 ist: bei (m, k) = (1, "
    "3) oder (2, 2). Sie muss beide Fälle gesondert behandeln.",
    en="Your function fails only where the fraction under the root is 0/0: at (m, k) = (1, 3) or "
    "(2, 2). It must treat both cases separately.",
    observed=True,
    score=0.9,
)(_except_for(lambda m, k: False))
task.mistake("zero-over-zero", score=0.95)(_except_for(lambda m, k: (m, k) == (1, 3)))
task.mistake("zero-over-zero", score=0.95)(_except_for(lambda m, k: (m, k) == (2, 2)))

task.mistake(
    "wrong-t-at-zero-over-zero",
    de="Sie fangen den Fall 0/0 ab, setzen dort aber das falsche t ein. Vergleichen Sie mit den "
    "exakten Fällen m = 1 und k = 2: Welche Wurzel wird dort aus Λ gezogen?",
    en="You catch the case 0/0, but put in the wrong t there. Compare with the exact cases m = 1 "
    "and k = 2: which root of Λ is taken in them?",
    score=0.92,
)(_except_for(lambda m, k: m * (k - 1) == 2, t=2))

task.mistake(
    "t-one-too-often",
    de="Sie rechnen mit t = 1 auch dort, wo die Formel für t einen anderen Wert liefert. Die "
    "Ausnahme brauchen Sie nur, wenn der Nenner unter der Wurzel null ist.",
    en="You work with t = 1 even where the formula for t gives another value. The exception is "
    "needed only when the denominator under the root is zero.",
    whole_only=True,
    score=0.4,
)(_except_for(lambda m, k: True))
task.mistake("t-one-too-often", score=0.88)(_except_for(lambda m, k: m <= 2 or k <= 3))
task.mistake("t-one-too-often", score=0.92)(_except_for(lambda m, k: m <= 2 or k == 2))

task.mistake(
    "df2-rounded",
    de="Sie runden ν₂ oder machen daraus eine ganze Zahl. Die F-Verteilung ist auch für "
    "gebrochene Freiheitsgrade definiert, und ν₂ bleibt, wie es ist.",
    en="You round ν₂, or turn it into a whole number. The F distribution is defined for "
    "fractional degrees of freedom too, and ν₂ is left as it is.",
    score=(0.52, 0.56),
)(_rounding(round))
task.mistake("df2-rounded", score=0.76)(_rounding(round, in_f=False))
task.mistake("df2-rounded", score=(0.52, 0.56))(_rounding(int))
task.mistake("df2-rounded", score=0.52)(_rounding(math.ceil))

task.mistake(
    "group-size-in-w",
    de="In w steht bei Ihnen die Gruppengröße. Das k in dieser Formel ist die Zahl der Gruppen.",
    en="Your w holds the group size. The k in this formula is the number of groups.",
    score=0.2,
)(_rao(w=lambda m, k, n: n - 1 - (m + n / k) / 2))
task.mistake("group-size-in-w", score=0.2)(_rao(w=lambda m, k, n: n - 1 - (m + n // k) / 2))

task.mistake(
    "n-as-group-size",
    de="Sie verwechseln n mit der Gruppengröße. n zählt bereits die Beobachtungen aller Gruppen, "
    "und genau diese Zahl geht in w ein.",
    en="You confuse n with the group size. n already counts the observations of all groups, and "
    "it is this number that enters w.",
    score=0.2,
)(_rao(w=lambda m, k, n: n * k - 1 - (m + k) / 2))
task.mistake("n-as-group-size", score=0.2)(_rao(w=lambda m, k, n: n / k - 1 - (m + k) / 2))

task.mistake(
    "wrong-w",
    de="Ihr w stimmt nicht. Prüfen Sie, was von n abgezogen wird, was in der Klammer steht und ob "
    "dort k oder k − 1 hingehört.",
    en="Your w is not right. Check what is subtracted from n, what stands in the bracket, and "
    "whether k or k − 1 belongs there.",
    score=0.2,
)(_rao(w=lambda m, k, n: n - (m + k) / 2))
task.mistake("wrong-w", score=0.2)(_rao(w=lambda m, k, n: n - 1 - (m + k - 1) / 2))
task.mistake("wrong-w", score=(0.2, 0.24))(_rao(w=lambda m, k, n: n - 1 - m + k / 2))

task.mistake(
    "floor-division",
    de="Beim Halbieren geht der Rest ungerader Zahlen verloren, etwa durch `//` oder `int`. Weder "
    "w noch ν₂ muss ganzzahlig sein.",
    en="In halving, the remainder of odd numbers is lost, through `//` or `int` perhaps. Neither "
    "w nor ν₂ need be a whole number.",
    score=0.52,
)(_rao(w=lambda m, k, n: n - 1 - (m + k) // 2))
task.mistake("floor-division", score=0.64)(_rao(df2=lambda wt, df1: wt - (df1 - 2) // 2))

task.mistake(
    "square-root-missing",
    de="Ihr t ist das Quadrat des richtigen: Die Quadratwurzel fehlt. Zur Probe: Für m = 2 und k "
    "= 3 muss t = 2 herauskommen.",
    en="Your t is the square of the right one: the square root is missing. As a check, m = 2 and "
    "k = 3 must give t = 2.",
    score=0.4,
)(_rao(t=lambda m, k: rao_t(m, k) ** 2))

task.mistake(
    "k-for-k-minus-1",
    de="Sie rechnen mit k, wo die Freiheitsgrade von B stehen müssen. Prüfen Sie ν₁ und t: Das "
    "Gesamtmittel kostet einen Freiheitsgrad.",
    en="You use k where the degrees of freedom of B belong. Check ν₁ and t: the grand mean costs "
    "one degree of freedom.",
)(_rao(df1=lambda m, k: m * k))
task.mistake("k-for-k-minus-1", score=0.4)(_rao(t=lambda m, k: rao_t(m, k + 1)))
task.mistake("k-for-k-minus-1")(_rao(t=lambda m, k: rao_t(m, k + 1), df1=lambda m, k: m * k))

task.mistake(
    "wrong-correction-in-df2",
    de="Ihr ν₂ enthält das richtige Produkt wt, aber davon wird nicht das Richtige abgezogen. "
    "Prüfen Sie "
    "Vorzeichen und Klammern.",
    en="Your ν₂ holds the right product wt, but not the right amount subtracted from it. Check "
    "signs and brackets.",
    score=0.2,
)(_rao(df2=lambda wt, df1: wt - df1 / 2))
task.mistake("wrong-correction-in-df2", score=0.2)(_rao(df2=lambda wt, df1: wt - df1 / 2 - 1))
task.mistake("wrong-correction-in-df2", score=0.28)(_rao(df2=lambda wt, df1: wt + (df1 - 2) / 2))

task.mistake(
    "wrong-power",
    de="Im Zähler, im Nenner oder in beiden steht nicht die t-te Wurzel aus Λ. Achtung: Python "
    "liest `x ** 1 / t` als `(x ** 1) / t`.",
    en="You do not take the t-th root of Λ, or not in both numerator and denominator. Beware: "
    "Python reads `x ** 1 / t` as `(x ** 1) / t`.",
    score=0.7,
)(_rao(f=lambda lam, t, df1, df2: _ratio(lam, 1) * df2 / df1))
task.mistake("wrong-power", score=0.7)(_rao(f=lambda lam, t, df1, df2: (lam**-t - 1) * df2 / df1))
task.mistake("wrong-power", score=0.7)(_rao(f=lambda lam, t, df1, df2: (t / lam - 1) * df2 / df1))
task.mistake("wrong-power", score=0.7)(
    _rao(f=lambda lam, t, df1, df2: (1 - lam / t) / lam / t * df2 / df1)
)
task.mistake("wrong-power", score=0.66)(_rao(f=lambda lam, t, df1, df2: _ratio(lam, 2) * df2 / df1))

task.mistake(
    "wrong-df-factor",
    de="Der Faktor aus den Freiheitsgraden fehlt oder steht auf dem Kopf. Wie in der "
    "Varianzanalyse wird der erklärte Teil durch ν₁ geteilt und der unerklärte durch ν₂.",
    en="The factor made of the degrees of freedom is missing or upside down. As in analysis of "
    "variance, the explained part is divided by ν₁ and the unexplained part by ν₂.",
    score=0.6,
)(_rao(f=lambda lam, t, df1, df2: _ratio(lam, t) * df1 / df2))
task.mistake("wrong-df-factor", score=0.6)(_rao(f=lambda lam, t, df1, df2: _ratio(lam, t)))

task.mistake(
    "wrong-ratio",
    de="Sie bilden nicht das Verhältnis „erklärt zu unerklärt“. Ihr τ muss für Λ = 1 null sein "
    "und über alle Grenzen wachsen, wenn Λ gegen null geht.",
    en="You do not form the ratio “explained over unexplained”. Your τ must be zero for Λ = 1, "
    "and grow without bound as Λ goes to zero.",
    score=(0.6, 0.62),
)(_rao(f=lambda lam, t, df1, df2: df2 / df1 / _ratio(lam, t)))
task.mistake("wrong-ratio", score=0.6)(
    _rao(f=lambda lam, t, df1, df2: (1 - lam ** (1 / t)) * df2 / df1)
)


@task.symptom(
    "f-formula",
    de="Wo Ihre Funktion Zahlen liefert, stimmen die Freiheitsgrade, aber nicht τ. Prüfen Sie dort "
    "den Exponenten, die Klammern und welche Freiheitsgrade im Zähler stehen.",
    en="Where your function gives numbers, the degrees of freedom are right, but τ is not. Check "
    "its exponent, its brackets, and which degrees of freedom are in the numerator.",
)
def _(result: Any, *arguments: Any) -> bool:
    return np.allclose(result[1:], _rao()(*arguments)[1:])


@task.symptom(
    "df-formula",
    de="Ihr t stimmt, und Ihr τ passt zu Ihren Freiheitsgraden. Der Fehler liegt in diesen selbst: "
    "Vergleichen Sie ν₁, w und ν₂ mit den Formeln.",
    en="Your t is right, and your τ fits your degrees of freedom. The slip is in these themselves: "
    "compare ν₁, w and ν₂ with the formulas.",
)
def _(result: Any, lam: float, m: int, k: int, n: int) -> bool:
    f, df1, df2 = result
    return f != 0 and np.allclose(f * df1, _ratio(lam, rao_t(m, k)) * df2)


@task.symptom(
    "t-formula",
    de="Ihre Ergebnisse passen zueinander, aber zu einem falschen t. Prüfen Sie die Quadrate und "
    "Klammern unter der Wurzel und die Bedingung für den Sonderfall; t wird nicht gerundet.",
    en="Your results fit each other, but with a wrong t. Check the squares and brackets under the "
    "root, and the condition for the special case; t is not rounded.",
)
def _(result: Any, lam: float, m: int, k: int, n: int) -> bool:
    implied = (result[2] + (m * (k - 1) - 2) / 2) / (n - 1 - (m + k) / 2)
    return np.allclose(result, _rao(t=lambda m, k: implied)(lam, m, k, n))
