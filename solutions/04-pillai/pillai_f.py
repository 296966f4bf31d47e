"""pillai_f(v, m, k, n)"""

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


def _reference(v: float, m: int, k: int, n: int) -> tuple[float, float, float]:
    pillai = f_approximation("pillai", v, m=m, k=k, n=n)
    return pillai.f, pillai.df1, pillai.df2


def _design(
    designs: Sequence[tuple[int, int]],
    v: tuple[float, float] = (0.1, 0.45),
    spare: Sequence[int] = range(20, 60),
) -> Draw:
    def draw(rng: Generator) -> tuple[float, int, int, int]:
        m, k = designs[int(rng.integers(len(designs)))]
        return round(rng.uniform(*v), 3), m, k, m + k + int(rng.choice(spare))

    return draw


task = FunctionTask(
    covers=("Q7", "Q13"),
    section="pillai-test",
    outputs=(Output("f", weight=2), Output("df1"), Output("df2", rtol=1e-6)),
    cases=(
        Case(Text("m = 1", "m = 1"), _design([(1, 3), (1, 5)]), count=2),
        Case(Text("k = 2", "k = 2"), _design([(3, 2), (5, 2)]), count=2),
        Case(Text("m = k − 1", "m = k − 1"), _design([(2, 3), (3, 4)]), count=2),
        Case(Text("m = k", "m = k"), _design([(3, 3), (4, 4)]), count=2),
        Case(Text("1 < m < k − 1", "1 < m < k − 1"), _design([(2, 5), (3, 6), (4, 9)])),
        Case(Text("m > k > 2", "m > k > 2"), _design([(4, 3), (7, 4), (8, 5)])),
        Case(Text("V > 1", "V > 1"), _design([(3, 6), (4, 7)], v=(1.6, 2.9)), count=2),
        Case(Text("n = m + k", "n = m + k"), _design([(6, 5), (7, 4)], spare=[0]), count=2),
    ),
    reference=_reference,
)


def _pillai(
    s: Step = lambda m, k: min(k - 1, m),
    t: Step = lambda m, k: (abs(k - 1 - m) - 1) / 2,
    w: Step = lambda m, k, n: (n - k - m - 1) / 2,
    df: Step = lambda s, half: s * (2 * half + s + 1),
    f: Step = lambda v, s, df1, df2: df2 / df1 * v / (s - v),
) -> Answer:
    """Pillai's F, with any of its steps done differently."""

    def pillai_f(v: float, m: int, k: int, n: int) -> tuple[float, float, float]:
        bound = s(m, k)
        df1, df2 = df(bound, t(m, k)), df(bound, w(m, k, n))
        return f(v, bound, df1, df2), df1, df2

    return pillai_f


task.right(_pillai())


@task.right
def _(v: float, m: int, k: int, n: int) -> Any:
    s = min(m, k - 1)
    df1, df2 = m * (k - 1), s * (n - k - m + s)
    return np.round([(v / df1) / ((s - v) / df2), df1, df2], 6).tolist()


task.mistake(
    "wrong-s",
    de="Ihr s stimmt nicht. Es zählt die Eigenwerte, die von null verschieden sein können, und "
    "das sind weder mehr als die Zielvariablen noch mehr als die Freiheitsgrade von B.",
    en="Your s is not right. It counts the eigenvalues that can differ from zero, and there are "
    "no more of those than responses, nor than B has degrees of freedom.",
    score=4 / 8,
)(_pillai(s=lambda m, k: min(k, m)))
task.mistake("wrong-s", score=4 / 8)(_pillai(s=lambda m, k: m))
task.mistake("wrong-s", score=5 / 8)(_pillai(s=lambda m, k: k - 1))
task.mistake("wrong-s", score=1 / 8)(_pillai(s=lambda m, k: max(k - 1, m)))

task.mistake(
    "absolute-value-missing",
    de="In t fehlt der Betrag, oder er steht an der falschen Stelle. Er umschließt nur k − 1 − m; "
    "t selbst darf negativ sein.",
    en="The absolute value in t is missing or in the wrong place. It encloses only k − 1 − m; "
    "t itself may be negative.",
    score=(18 / 32, 20 / 32),
)(_pillai(t=lambda m, k: (k - 1 - m - 1) / 2))
task.mistake("absolute-value-missing", score=(21 / 32, 23 / 32))(
    _pillai(t=lambda m, k: (m - k) / 2)
)
task.mistake("absolute-value-missing", score=17 / 32)(_pillai(t=lambda m, k: abs(k - 2 - m) / 2))

task.mistake(
    "negative-cut-off",
    de="Sie lassen für t oder w keine negativen Werte zu. Beide dürfen −1/2 sein; die "
    "Freiheitsgrade bleiben trotzdem positiv.",
    en="You do not let t or w be negative. Both may be −1/2, and the degrees of freedom are "
    "positive all the same.",
    score=29 / 32,
)(_pillai(t=lambda m, k: max(0, (abs(k - 1 - m) - 1) / 2)))
task.mistake("negative-cut-off", score=29 / 32)(
    _pillai(w=lambda m, k, n: max(0, (n - k - m - 1) / 2))
)

task.mistake(
    "k-for-k-minus-1",
    de="Sie rechnen mit k, wo die Freiheitsgrade von B stehen müssen. Prüfen Sie s und t: Das "
    "Gesamtmittel kostet einen Freiheitsgrad.",
    en="You use k where the degrees of freedom of B belong. Check s and t: the grand mean costs "
    "one degree of freedom.",
    score=1 / 4,
)(_pillai(t=lambda m, k: (abs(k - m) - 1) / 2))
task.mistake("k-for-k-minus-1", score=1 / 8)(
    _pillai(s=lambda m, k: min(k, m), t=lambda m, k: (abs(k - m) - 1) / 2)
)

task.mistake(
    "floor-division",
    de="Beim Halbieren geht der Rest verloren, etwa durch `//` oder `int`. t und w sind oft keine "
    "ganzen Zahlen.",
    en="In halving, the remainder is lost, through `//` or `int` perhaps. t and w are often not "
    "whole numbers.",
    score=(0, 1 / 2),
)(_pillai(t=lambda m, k: (abs(k - 1 - m) - 1) // 2, w=lambda m, k, n: (n - k - m - 1) // 2))
task.mistake("floor-division", score=(1 / 4, 29 / 32))(
    _pillai(w=lambda m, k, n: (n - k - m - 1) // 2)
)

task.mistake(
    "wrong-w",
    de="Ihr ν₂ passt zu einem anderen Wert von w. Prüfen Sie in w und ν₂, was abgezogen, "
    "addiert und halbiert wird; w ist nicht das aus Raos Formel.",
    en="Your ν₂ is as if w had another value. In w and ν₂, check what is subtracted, added and "
    "halved; w is not that of Rao's formula.",
    score=1 / 4,
)(_pillai(w=lambda m, k, n: n - 1 - (m + k) / 2))
task.mistake("wrong-w", score=1 / 4)(_pillai(w=lambda m, k, n: (n - k - m) / 2))
task.mistake("wrong-w", score=1 / 4)(_pillai(w=lambda m, k, n: (n - m - 1) / 2))
task.mistake("wrong-w", score=1 / 4)(_pillai(w=lambda m, k, n: n - k - m - 1))

task.mistake(
    "n-as-group-size",
    de="Sie verwechseln n mit der Gruppengröße. n zählt bereits die Beobachtungen aller Gruppen.",
    en="You confuse n with the group size. n already counts the observations of all groups.",
    score=1 / 4,
)(_pillai(w=lambda m, k, n: (n * k - k - m - 1) / 2))
task.mistake("n-as-group-size", score=1 / 4)(_pillai(w=lambda m, k, n: (n / k - k - m - 1) / 2))

task.mistake(
    "factor-s-missing",
    de="In beiden Freiheitsgraden fehlt der Faktor s. In τ kürzt er sich heraus, in ν₁ und ν₂ "
    "nicht.",
    en="The factor s is missing from both degrees of freedom. It cancels in τ, but not in ν₁ and "
    "ν₂.",
    whole_only=True,
    score=5 / 8,
)(_pillai(df=lambda s, half: 2 * half + s + 1))

task.mistake(
    "one-minus-v",
    de="In Ihrem Nenner steht 1 − V. Der unerklärte Teil ist der Abstand von V zu seiner oberen "
    "Schranke, und die ist nur bei zwei Gruppen oder einer Zielvariablen gleich 1.",
    en="Your denominator is 1 − V. The unexplained part is the distance from V to its upper "
    "bound, which is 1 only with two groups or one response.",
    score=5 / 8,
)(_pillai(f=lambda v, s, df1, df2: df2 / df1 * v / (1 - v)))

task.mistake(
    "wrong-df-factor",
    de="Der Faktor aus den Freiheitsgraden fehlt oder steht auf dem Kopf. Der erklärte Teil wird "
    "durch ν₁ geteilt und der unerklärte durch ν₂.",
    en="The factor made of the degrees of freedom is missing or upside down. The explained part "
    "is divided by ν₁ and the unexplained part by ν₂.",
    score=1 / 2,
)(_pillai(f=lambda v, s, df1, df2: df1 / df2 * v / (s - v)))
task.mistake("wrong-df-factor", score=1 / 2)(_pillai(f=lambda v, s, df1, df2: v / (s - v)))

task.mistake(
    "ratio-inverted",
    de="Ihr τ fällt, wenn V wächst, wie bei Λ. V ist aber der erklärte Teil und gehört in den "
    "Zähler.",
    en="Your τ falls as V grows, as it does with Λ. But V is the explained part, and belongs in "
    "the numerator.",
    score=1 / 2,
)(_pillai(f=lambda v, s, df1, df2: df2 / df1 * (s - v) / v))


def _rao_df(m: int, k: int, n: int) -> tuple[float, float]:
    return m * (k - 1), (n - 1 - (m + k) / 2) * rao_t(m, k) - (m * (k - 1) - 2) / 2


@task.mistake(
    "df-of-wilks",
    de="Sie verwenden die Freiheitsgrade des Wilks-Tests. ν₁ ist bei Pillai dasselbe, ν₂ aber nur "
    "für s = 1.",
    en="You use the degrees of freedom of the Wilks test. Pillai has the same ν₁, but the same ν₂ "
    "only for s = 1.",
    score=7 / 16,
)
def _(v: float, m: int, k: int, n: int) -> Any:
    df1, df2 = _rao_df(m, k, n)
    return df2 / df1 * v / (min(k - 1, m) - v), df1, df2


task.mistake("df-of-wilks", score=13 / 16)(
    lambda v, m, k, n: (_pillai()(v, m, k, n)[0], *_rao_df(m, k, n))
)


@task.symptom(
    "f-formula",
    de="Ihre Freiheitsgrade stimmen. Der Fehler liegt in der Formel für τ: Prüfen Sie die "
    "Klammern.",
    en="Your degrees of freedom are right. The slip is in the formula for τ: check the brackets.",
)
def _(result: Any, *arguments: Any) -> bool:
    return np.allclose(result[1:], _pillai()(*arguments)[1:])


@task.symptom(
    "t-formula",
    de="Ihr ν₂ stimmt, Ihr ν₁ nicht. Prüfen Sie t und die Formel für ν₁. Zur Probe: ν₁ ist stets "
    "dasselbe wie beim Wilks-Test.",
    en="Your ν₂ is right, but your ν₁ is not. Check t and the formula for ν₁. As a check, ν₁ is "
    "always the same as in the Wilks test.",
)
def _(result: Any, *arguments: Any) -> bool:
    return np.allclose(result[2], _pillai()(*arguments)[2])


@task.symptom(
    "w-formula",
    de="Ihr ν₁ stimmt, Ihr ν₂ nicht. Prüfen Sie w und die Formel für ν₂.",
    en="Your ν₁ is right, but your ν₂ is not. Check w and the formula for ν₂.",
)
def _(result: Any, *arguments: Any) -> bool:
    return np.allclose(result[1], _pillai()(*arguments)[1])
