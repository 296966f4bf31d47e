"""The task ``block_f_tests``."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Case, FunctionTask, Output
from . import _explanations as shared

Degrees = Callable[[int, int], tuple[int, int, int]]


def _degrees(k: int, l: int) -> tuple[int, int, int]:
    return k - 1, l - 1, (k - 1) * (l - 1)


def _tests(
    df: Degrees = _degrees,
    df_of_p: Degrees | None = None,
    ratio: Callable[..., Any] = lambda ss, df1, sse, df2: (ss / df1) / (sse / df2),
    tail: Callable[..., Any] = lambda f, df1, df2: special.fdtrc(df1, df2, f),
) -> Answer:
    """Both tests, with any of their steps done differently."""

    def block_f_tests(ss_treatment: float, ss_block: float, sse: float, k: int, l: int) -> Any:
        *df1, df2 = df(k, l)
        f = ratio(np.array([ss_treatment, ss_block]), np.array(df1), sse, df2)
        *df1, df2 = (df_of_p or df)(k, l)
        p = tail(f, np.array(df1), df2)
        return f[0], p[0], f[1], p[1]

    return block_f_tests


def _given(
    rng: np.random.Generator, k: int, l: int, f: tuple[float, float] = (1.3, 6)
) -> tuple[Any, ...]:
    mean_squares = rng.uniform(2, 9) * np.array([*rng.uniform(*f, 2), 1])
    return *np.round(mean_squares * _degrees(k, l), 1).tolist(), int(k), int(l)


def _oblong(rng: np.random.Generator, f: tuple[float, float]) -> tuple[Any, ...]:
    k, l = rng.choice(np.arange(3, 7), 2, replace=False)
    return _given(rng, k, l, f)


def _square(rng: np.random.Generator) -> tuple[Any, ...]:
    size = int(rng.integers(4, 7))
    return _given(rng, size, size)


task = FunctionTask(
    covers=("Q18",),
    section="blocks-tests",
    outputs=tuple(map(Output, ("f_treatment", "p_treatment", "f_block", "p_block"))),
    reference=_tests(),
    cases=(
        Case(Text("quadratische Tabellen", "square tables"), _square),
        Case(
            Text("mehr Blöcke als Behandlungen", "more blocks than treatments"),
            lambda rng: _given(rng, int(rng.integers(3, 5)), int(rng.integers(5, 9))),
        ),
        Case(
            Text("mehr Behandlungen als Blöcke", "more treatments than blocks"),
            lambda rng: _given(rng, int(rng.integers(5, 9)), int(rng.integers(3, 5))),
        ),
        Case(Text("F unter 1", "F below 1"), lambda rng: _oblong(rng, (0.1, 0.6))),
        Case(Text("großes F", "large F"), lambda rng: _oblong(rng, (6, 8))),
    ),
)


@task.right
def _with_scipy(ss_treatment: float, ss_block: float, sse: float, k: int, l: int) -> Any:
    df = (k - 1) * (l - 1)
    f_treatment, f_block = ss_treatment / (k - 1) / (sse / df), ss_block / (l - 1) / (sse / df)
    p_treatment, p_block = 1 - np.ravel(stats.f.cdf([f_treatment, f_block], [k - 1, l - 1], df))
    return f_treatment, p_treatment, f_block, p_block


@task.right
def _with_beta(ss_treatment: float, ss_block: float, sse: float, k: int, l: int) -> Any:
    results = []
    for ss, own, other in ((ss_treatment, k - 1, l - 1), (ss_block, l - 1, k - 1)):
        results += [other * ss / sse, special.betainc(own * other / 2, own / 2, sse / (sse + ss))]
    return results


def _error_df(error: Callable[[int, int], int]) -> Degrees:
    return lambda k, l: (k - 1, l - 1, error(k, l))


def _wrong_degrees(id: str, df: Degrees, scores: tuple[Any, Any], **about: Any) -> None:
    """Store wrong degrees of freedom, used throughout and in the p-values alone."""
    task.mistake(id, score=scores[0], **about)(_tests(df))
    task.mistake(id, score=scores[1])(_tests(df_of_p=df))


_wrong_degrees(**shared.ONE_WAY_DF, df=_error_df(lambda k, l: k * l - k), scores=(0, 0.5))
_wrong_degrees(**shared.TOTAL_DF, df=_error_df(lambda k, l: k * l - 1), scores=(0, 0.5))
_wrong_degrees("total-df", _error_df(lambda k, l: k * l), scores=(0, 0.5))
_wrong_degrees(
    "grand-mean-counted-twice",
    _error_df(lambda k, l: k * l - k - l),
    de="Ihr Fehler hat einen Freiheitsgrad zu wenig. Zeilen- und Spaltenmittel enthalten dasselbe "
    "Gesamtmittel; es darf nur einmal abgerechnet werden.",
    en="Your error has one degree of freedom too few. The row means and the column means contain "
    "the same grand mean, which must be charged only once.",
    section="blocks-decomposition",
    scores=(0, 0.5),
)
_wrong_degrees(
    "df-added",
    _error_df(lambda k, l: k + l - 2),
    de="Sie addieren die Freiheitsgrade der beiden Faktoren und geben die Summe dem Fehler. Das "
    "sind die verbrauchten Freiheitsgrade, nicht die übrigen.",
    en="You add the degrees of freedom of the two factors and give the sum to the error. Those "
    "are the degrees of freedom used up, not those left over.",
    section="blocks-decomposition",
    scores=(0, 0.5),
)
_wrong_degrees(**shared.LEVELS_AS_DF, df=lambda k, l: (k, l, (k - 1) * (l - 1)), scores=(0, 0.5))
_wrong_degrees("levels-as-df", lambda k, l: (k, l, k * l), scores=(0, 0.5))
_wrong_degrees(
    "other-factors-df",
    lambda k, l: (l - 1, k - 1, (k - 1) * (l - 1)),
    de="Ein Faktor bekommt bei Ihnen die Freiheitsgrade des anderen. Jeder der beiden Tests hat "
    "eigene Zählerfreiheitsgrade, die von der Zahl seiner eigenen Stufen abhängen.",
    en="One factor is given the degrees of freedom of the other. Each of the two tests has "
    "numerator degrees of freedom of its own, which depend on the number of its own levels.",
    scores=(0.2, 0.6),
)
_wrong_degrees("other-factors-df", lambda k, l: (k - 1, k - 1, (k - 1) * (l - 1)), (0.6, 0.8))

task.mistake(**shared.RATIO_OF_SUMS)(_tests(ratio=lambda ss, df1, sse, df2: ss / sse))
task.mistake("ratio-of-sums")(_tests(ratio=lambda ss, df1, sse, df2: ss / df1 / sse))
task.mistake("ratio-of-sums")(_tests(ratio=lambda ss, df1, sse, df2: ss / (sse / df2)))
task.mistake(**shared.INVERTED_F)(_tests(ratio=lambda ss, df1, sse, df2: sse / df2 / (ss / df1)))
task.mistake(
    "missing-brackets",
    de="In Ihrem F landen Freiheitsgrade auf der falschen Seite des Bruchstrichs. Python rechnet "
    "`a / b / c` und `a / b * c` von links nach rechts; prüfen Sie die Klammern.",
    en="In your F some degrees of freedom end up on the wrong side of the fraction bar. Python "
    "works out `a / b / c` and `a / b * c` from left to right; check the brackets.",
)(_tests(ratio=lambda ss, df1, sse, df2: ss / df1 / sse / df2))
task.mistake("missing-brackets")(_tests(ratio=lambda ss, df1, sse, df2: ss / sse * df1 / df2))
task.mistake("missing-brackets")(
    _tests(ratio=lambda ss, df1, sse, df2: ss / df1 / (sse / df1[0] * df1[1]))
)
task.mistake(**shared.BLOCKS_IN_ERROR)(
    _tests(
        _error_df(lambda k, l: k * l - k),
        ratio=lambda ss, df1, sse, df2: ss / df1 / ((sse + ss[1]) / df2),
    )
)
task.mistake(**shared.LOWER_TAIL, score=0.5)(
    _tests(tail=lambda f, df1, df2: special.fdtr(df1, df2, f))
)
task.mistake(**shared.TWO_SIDED, score=0.5)(
    _tests(tail=lambda f, df1, df2: 2 * special.fdtrc(df1, df2, f))
)
task.mistake("two-sided", score=0.5)(
    _tests(tail=lambda f, df1, df2: 1 - np.abs(1 - 2 * special.fdtrc(df1, df2, f)))
)
task.mistake(**shared.SWAPPED_DF, score=0.5)(
    _tests(tail=lambda f, df1, df2: special.fdtrc(df2, df1, f))
)
task.mistake(
    "density",
    de="Sie verwenden die Höhe der Dichte an der Stelle F. Ein p-Wert ist eine Fläche unter der "
    "Dichte: die Wahrscheinlichkeit für ein mindestens so großes F.",
    en="You use the height of the density at F. A p-value is an area under the density: the "
    "probability of an F at least as large.",
    score=0.5,
)(_tests(tail=stats.f.pdf))
task.mistake("density", score=0.5)(_tests(tail=lambda *arguments: 1 - stats.f.pdf(*arguments)))
task.mistake(
    "critical-value",
    de="Sie geben kritische Werte zurück. Gefragt sind p-Werte; sie hängen vom beobachteten F ab "
    "und von keinem Niveau.",
    en="You return critical values. The task asks for p-values, which depend on the observed F and "
    "not on any level.",
    score=0.5,
)(_tests(tail=lambda f, df1, df2: special.fdtri(df1, df2, 0.95)))


@task.symptom(
    "pvalue-step",
    de="Ihre beiden F-Werte stimmen. Prüfen Sie für die p-Werte, welches F und welche "
    "Freiheitsgrade Sie jeweils einsetzen.",
    en="Both of your F values are right. For the p-values, check which F and which degrees of "
    "freedom you put in each time.",
)
def _f_values_are_right(result: tuple[Any, ...], *arguments: Any) -> bool:
    return np.allclose(result[::2], _tests()(*arguments)[::2])


@task.symptom(
    "f-step",
    de="Ihre p-Werte passen zu Ihren F-Werten; der Fehler liegt in diesen. Prüfen Sie für beide "
    "Tests, welche Quadratsumme Sie durch welche Freiheitsgrade teilen.",
    en="Your p-values fit your F values; the slip is in those. For both tests, check which sum of "
    "squares you divide by which degrees of freedom.",
)
def _pvalues_fit(result: tuple[Any, ...], *arguments: Any) -> bool:
    *df1, df2 = _degrees(*arguments[3:])
    return np.allclose(result[1::2], special.fdtrc(df1, df2, result[::2]), atol=0)
