"""Box's M test."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul._language import Text
from lehrmodul.stats import box_m
from lehrmodul.tasks.inputs import Grouped, grouped_data
from lehrmodul.tasks.model import Case, FunctionTask, Output

_Result = tuple[float, float, float]


def _case(de: str, en: str, k: int, m: int, *, equal: bool = False, shuffled: bool = True) -> Case:
    def draw(rng: np.random.Generator) -> Grouped:
        # A few rows more than responses keep each group's matrix well away from singular.
        sizes = rng.choice(np.arange(m + 3, m + k + 7), k, replace=False)
        return grouped_data(rng, np.full(k, sizes[0]) if equal else sizes, m, shuffled)

    return Case(Text(de, en), draw)


def _reference(y: np.ndarray, groups: np.ndarray) -> _Result:
    result = box_m(y, groups)
    return result.statistic, result.chi2, result.pvalue


task = FunctionTask(
    covers=("Q3", "Q28"),
    section="choice-box",
    outputs=(Output("M", weight=2), Output("chi2"), Output("p")),
    cases=(
        _case("zwei gleich große Gruppen", "two equal groups", 2, 2, equal=True, shuffled=False),
        _case("ungleich große Gruppen, sortiert", "unequal sizes, sorted", 3, 2, shuffled=False),
        _case("gemischte Zeilen", "shuffled rows", 3, 3),
        _case("viele Gruppen und Zielvariablen", "many groups and responses", 6, 5),
        _case("eine einzige Zielvariable", "a single response", 4, 1),
    ),
    reference=_reference,
)


@task.right
def _as_in_the_book(y: np.ndarray, groups: np.ndarray) -> _Result:
    m, k = y.shape[1], groups.max() + 1
    df = np.bincount(groups) - 1
    separate = np.array([np.atleast_2d(np.cov(y[groups == i].T)) for i in range(k)])
    pooled = np.average(separate, axis=0, weights=df)
    statistic = np.sum(df * np.log(np.linalg.det(pooled) / np.linalg.det(separate)))
    u = (2 * m**2 + 3 * m - 1) / (6 * (m + 1) * (k - 1)) * (np.sum(1 / df) - 1 / df.sum())
    chi2 = (1 - u) * statistic
    return statistic, chi2, stats.chi2.sf(chi2, m * (m + 1) * (k - 1) / 2)


@task.right
def _from_eigenvalues(y: np.ndarray, groups: np.ndarray) -> list[float]:
    (n, m), parts = y.shape, [part for _, part in pd.DataFrame(y).groupby(groups)]
    k = len(parts)
    pooled = sum((len(part) - 1) * part.cov().to_numpy() for part in parts) / (n - k)
    statistic, reciprocals = 0.0, -1 / (n - k)
    for part in parts:
        roots = np.linalg.eigvals(np.linalg.solve(pooled, part.cov()))
        statistic += (len(part) - 1) * np.real(roots - 1 - np.log(roots)).sum()
        reciprocals += 1 / (len(part) - 1)
    chi2 = statistic - statistic * reciprocals * (2 * m * m + 3 * m - 1) / 6 / (m + 1) / (k - 1)
    return [statistic, chi2, 1 - stats.chi2.cdf(chi2, (k - 1) * m * (m + 1) // 2)]


def _box(
    y: np.ndarray,
    groups: np.ndarray,
    *,
    ddof: int = 1,
    pool: Callable[[np.ndarray, np.ndarray], Any] = lambda each, df: np.average(each, 0, df),
    log_size: Callable[[np.ndarray], Any] = lambda matrix: np.linalg.slogdet(matrix)[1],
    weights: Callable[[np.ndarray], np.ndarray] = lambda df: df,
    factor: Callable[[float], float] = lambda u: 1 - u,
    pvalue: Callable[[float, int], float] = stats.chi2.sf,
) -> _Result:
    """The test with one step exchanged."""
    m, k = y.shape[1], groups.max() + 1
    df = np.bincount(groups) - 1
    separate = np.array([np.atleast_2d(np.cov(y[groups == i].T, ddof=ddof)) for i in range(k)])
    statistic = weights(df) @ (log_size(pool(separate, df)) - log_size(separate))
    u = (2 * m**2 + 3 * m - 1) / (6 * (m + 1) * (k - 1)) * (np.sum(1 / df) - 1 / df.sum())
    chi2 = factor(u) * statistic
    return statistic, chi2, pvalue(chi2, m * (m + 1) * (k - 1) // 2)


@task.mistake(
    "unweighted-pooling",
    de="Ihre gepoolte Kovarianzmatrix ist das einfache Mittel der Gruppenmatrizen. Eine große "
    "Gruppe schätzt $\\Sigma$ aber genauer und muss mehr zählen.",
    en="Your pooled covariance matrix is the plain mean of the groups' matrices. But a large group "
    "estimates $\\Sigma$ more precisely and must count for more.",
    score=0.2,
    section="model-estimators",
)
def _unweighted_pooling(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pool=lambda each, df: each.mean(axis=0))


@task.mistake(
    "pooled-by-size",
    de="Beim Poolen gewichten Sie mit den Gruppengrößen. Jede Gruppe hat aber schon einen "
    "Freiheitsgrad an ihr Mittel verloren.",
    en="In pooling you weight by the group sizes. But each group has already lost a degree of "
    "freedom to its mean.",
    score=0.2,
    section="model-estimators",
)
def _pooled_by_size(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pool=lambda each, df: np.average(each, 0, df + 1))


@task.mistake(
    "total-covariance",
    de="Sie vergleichen mit der Kovarianzmatrix aller Daten. Darin stecken auch die Unterschiede "
    "der Gruppenmittel, um die es bei Box' M nicht geht.",
    en="You compare with the covariance matrix of all the data. That also contains the differences "
    "between the group means, which Box's M is not about.",
    score=(0, 0.25),
)
def _total_covariance(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pool=lambda each, df: np.atleast_2d(np.cov(y.T)))


@task.mistake(
    "divisor-n",
    de="Ihre Kovarianzmatrizen teilen durch die Gruppengröße. Die Formel meint die "
    "erwartungstreuen Schätzer.",
    en="Your covariance matrices divide by the group size. The formula means the unbiased "
    "estimators.",
    score=0.2,
    section="model-estimators",
)
def _divisor_n(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, ddof=0)


@task.mistake(
    "terms-weighted-by-size",
    de="Sie gewichten die Logarithmen mit den Gruppengrößen statt mit den Freiheitsgraden.",
    en="You weight the logarithms by the group sizes, not by the degrees of freedom.",
)
def _terms_by_size(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, weights=lambda df: df + 1)


@task.mistake(
    "ratio-inverted",
    de="Ihre Statistik hat das falsche Vorzeichen; $M$ ist nie negativ. Prüfen Sie, welche "
    "Determinante im Zähler steht, und falls $M$ stimmt, den Faktor $1 - u$.",
    en="Your statistic has the wrong sign; $M$ is never negative. Check which determinant is the "
    "numerator and, if $M$ is right, the factor $1 - u$.",
)
def _ratio_inverted(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, weights=np.negative)


@task.mistake(
    "common-logarithm",
    de="Sie verwenden den Logarithmus zur Basis 10. Die $\\chi^2$-Näherung gilt für den "
    "natürlichen Logarithmus.",
    en="You use the logarithm to base 10. The $\\chi^2$ approximation holds for the natural "
    "logarithm.",
)
def _common_logarithm(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, log_size=lambda matrix: np.log10(np.linalg.det(matrix)))


@task.mistake(
    "covariances-ignored",
    de="Ihr Ergebnis hängt nur von den Varianzen ab. Eine Determinante ist nicht das Produkt der "
    "Diagonale: Auch verschiedene Korrelationen soll der Test bemerken.",
    en="Your result depends on the variances alone. A determinant is not the product of the "
    "diagonal: the test should also notice different correlations.",
    score=0.2,
)
def _covariances_ignored(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, log_size=lambda s: np.log(np.diagonal(s, 0, -2, -1)).sum(axis=-1))


@task.mistake(
    "no-correction",
    de="Sie verwenden $M$ selbst, wo die korrigierte Statistik gefragt ist. In kleinen Gruppen "
    "ist $M$ für die $\\chi^2$-Verteilung zu groß; es fehlt der Korrekturfaktor.",
    en="You use $M$ itself where the corrected statistic is needed. In small groups $M$ is too "
    "large for the $\\chi^2$ distribution; the correction factor is missing.",
    score=0.5,
)
def _no_correction(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, factor=lambda u: 1)


@task.mistake(
    "correction-alone",
    de="Sie multiplizieren $M$ mit $u$. In großen Gruppen geht $u$ aber gegen 0, und dort sollte "
    "die Korrektur $M$ fast unverändert lassen.",
    en="You multiply $M$ by $u$. But in large groups $u$ tends to 0, and there the correction "
    "should leave $M$ almost unchanged.",
    score=0.5,
)
def _correction_alone(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, factor=lambda u: u)


@task.mistake(
    "missing-brackets",
    de="In Ihrem $u$ steht nur die 6 im Nenner. Python rechnet `a / b * c` von links nach rechts; "
    "setzen Sie den ganzen Nenner in Klammern.",
    en="In your $u$ only the 6 is in the denominator. Python works out `a / b * c` from left to "
    "right; put the whole denominator in brackets.",
    score=0.5,
)
def _missing_brackets(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, factor=lambda u: 1 - u * ((y.shape[1] + 1) * groups.max()) ** 2)


@task.mistake(
    "lower-tail",
    de="Ihr p-Wert ist die Fläche links der Statistik. Gegen gleiche Kovarianzmatrizen sprechen "
    "aber große Werte.",
    en="Your p-value is the area to the left of the statistic. But it is large values that speak "
    "against equal covariance matrices.",
    score=0.75,
)
def _lower_tail(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pvalue=stats.chi2.cdf)


@task.mistake(
    "df-of-means",
    de="Ihre Freiheitsgrade zählen Erwartungswerte, wie bei der MANOVA. Hier werden die "
    "verschiedenen Einträge symmetrischer Matrizen verglichen.",
    en="Your degrees of freedom count expectations, as in MANOVA. Here it is the distinct entries "
    "of symmetric matrices that are compared.",
    score=0.8,
)
def _df_of_means(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pvalue=lambda chi2, _: stats.chi2.sf(chi2, y.shape[1] * groups.max()))


@task.mistake(
    "df-not-halved",
    de="Ihre Freiheitsgrade sind doppelt so groß wie die richtigen. Eine Kovarianzmatrix ist "
    "symmetrisch, und jede Kovarianz zählt nur einmal.",
    en="Your degrees of freedom are twice the right ones. A covariance matrix is symmetric, and "
    "each covariance counts only once.",
    score=0.75,
)
def _df_not_halved(y: np.ndarray, groups: np.ndarray) -> _Result:
    return _box(y, groups, pvalue=lambda chi2, df: stats.chi2.sf(chi2, 2 * df))


@task.symptom(
    "pvalue-step",
    de="Ihre beiden Statistiken stimmen, der p-Wert nicht. Prüfen Sie die Freiheitsgrade und ob "
    "Sie die korrigierte Statistik einsetzen.",
    en="Both of your statistics are right, but the p-value is not. Check the degrees of freedom, "
    "and that you put in the corrected statistic.",
)
def _statistics_are_right(result: tuple[Any, ...], y: np.ndarray, groups: np.ndarray) -> bool:
    return np.allclose(result[:2], _box(y, groups)[:2])


@task.symptom(
    "correction-step",
    de="Ihr $M$ stimmt, die korrigierte Statistik nicht. Vergleichen Sie den Faktor $1 - u$ Stück "
    "für Stück mit der Formel: die Werte von $m$ und $k$, die Klammern, die Summe der Kehrwerte.",
    en="Your $M$ is right, but the corrected statistic is not. Compare the factor $1 - u$ with "
    "the formula piece by piece: the values of $m$ and $k$, the brackets, the sum of reciprocals.",
)
def _m_is_right(result: tuple[Any, ...], y: np.ndarray, groups: np.ndarray) -> bool:
    return np.allclose(result[0], _box(y, groups)[0])
