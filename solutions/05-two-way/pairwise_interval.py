"""The task ``pairwise_interval``."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special, stats

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Case, FunctionTask, Output
from . import _explanations as shared


class _Pair(NamedTuple):
    mean_i: float
    mean_j: float
    n_i: int
    n_j: int
    mse: float
    df: int
    alpha: float

    @property
    def share(self) -> float:
        """The variance of the difference, in units of the error variance."""
        return 1 / self.n_i + 1 / self.n_j

    def t(self, probability: float | None = None, df: float | None = None) -> float:
        probability = 1 - self.alpha / 2 if probability is None else probability
        return np.float64(special.stdtrit(self.df if df is None else df, probability))


Step = Callable[[_Pair], float]


def _interval(
    centre: Step = lambda pair: pair.mean_i - pair.mean_j,
    quantile: Step = _Pair.t,
    se: Step = lambda pair: math.sqrt(pair.mse * pair.share),
) -> Answer:
    """The interval, with any of its three ingredients made differently."""

    def pairwise_interval(*arguments: Any) -> tuple[float, float]:
        pair = _Pair(*arguments)
        margin = quantile(pair) * se(pair)
        return centre(pair) - margin, centre(pair) + margin

    return pairwise_interval


def _draw(
    *,
    equal: bool = False,
    levels: tuple[float, ...] = (0.05,),
    sign: int = 1,
    df: tuple[int, int] | None = None,
    unit: float = 1,
) -> Callable[[np.random.Generator], tuple[Any, ...]]:
    def draw(rng: np.random.Generator) -> tuple[Any, ...]:
        n_i, n_j = rng.choice(np.arange(3, 13), 2, replace=False).tolist()
        n_j = n_i if equal else n_j
        mean_j = rng.integers(90, 300) / 10
        mean_i = mean_j + sign * rng.integers(3, 80) / 10
        mse = rng.integers(25, 120) / 10
        # Never the degrees of freedom of the two-sample t test.
        degrees = rng.integers(*df) if df else n_i + n_j + rng.integers(2, 12)
        scaled = np.round([unit * mean_i, unit * mean_j, unit**2 * mse], 8).tolist()
        return *scaled[:2], n_i, n_j, scaled[2], int(degrees), float(rng.choice(levels))

    return draw


task = FunctionTask(
    covers=("Q19",),
    section="posthoc-pairs",
    outputs=(Output("lower"), Output("upper")),
    reference=_interval(),
    cases=(
        Case(Text("gleiche Anzahlen, α = 0,05", "equal counts, α = 0.05"), _draw(equal=True)),
        Case(Text("ungleiche Anzahlen, α = 0,05", "unequal counts, α = 0.05"), _draw()),
        Case(Text("andere Niveaus", "other levels"), _draw(levels=(0.01, 0.02, 0.1, 0.2))),
        Case(
            Text("Niveaus nach Bonferroni", "levels after Bonferroni"),
            _draw(equal=True, levels=(0.05 / 3, 0.05 / 6, 0.01 / 15, 0.05 / 28)),
        ),
        Case(
            Text("negative Differenzen", "negative differences"),
            _draw(sign=-1, levels=(0.01, 0.1)),
        ),
        Case(
            Text("sehr wenige Freiheitsgrade", "very few degrees of freedom"),
            _draw(df=(2, 5), levels=(0.01, 0.1)),
        ),
        Case(
            Text("sehr viele Freiheitsgrade", "very many degrees of freedom"),
            _draw(df=(130, 1500), levels=(0.01, 0.1)),
        ),
        Case(Text("kleine Werte", "small values"), _draw(unit=0.01, levels=(0.01, 0.1))),
    ),
)


@task.right
def _with_scipy(
    mean_i: float, mean_j: float, n_i: int, n_j: int, mse: float, df: int, alpha: float
) -> tuple[float, float]:
    se = (mse / n_i + mse / n_j) ** 0.5
    return stats.t.interval(1 - alpha, df, loc=mean_i - mean_j, scale=se)


@task.right
def _from_the_f_quantile(
    mean_i: float, mean_j: float, n_i: int, n_j: int, mse: float, df: int, alpha: float
) -> np.ndarray:
    margin = np.sqrt(stats.f.isf(alpha, 1, df) * mse * (n_i + n_j) / (n_i * n_j))
    return mean_i - mean_j + margin * np.array([-1, 1])


task.mistake(**shared.NORMAL_QUANTILE)(
    _interval(quantile=lambda pair: special.ndtri(1 - pair.alpha / 2))
)
for _fixed in (
    lambda pair: 1.96,
    lambda pair: 2,
    lambda pair: special.ndtri(0.975),
    lambda pair: special.ndtri(1 - pair.alpha),
):
    task.mistake("normal-quantile")(_interval(quantile=_fixed))
task.mistake(**shared.ONE_SIDED_QUANTILE)(_interval(quantile=lambda pair: pair.t(1 - pair.alpha)))
# Right wherever all the levels drawn are 0.1.
task.mistake("one-sided-quantile", score=(0, 4 / 8))(_interval(quantile=lambda pair: pair.t(0.95)))
task.mistake(
    "fixed-level",
    de="Sie rechnen immer mit dem Niveau 0,05. Die Funktion soll das übergebene `alpha` verwenden, "
    "schon damit sie für die Bonferroni-Korrektur taugt.",
    en="You always work at the level 0.05. The function should use the `alpha` that is passed in, "
    "not least so that it serves for the Bonferroni correction.",
    score=2 / 8,
)(_interval(quantile=lambda pair: pair.t(0.975)))
task.mistake(
    "lower-quantile",
    de="Ihre untere Grenze liegt über der oberen. Entweder geben Sie beide in der falschen "
    "Reihenfolge zurück, oder Ihr Quantil stammt vom linken Rand und ist negativ.",
    en="Your lower limit lies above the upper one. Either you return them in the wrong order, or "
    "your quantile comes from the lower tail and is negative.",
    whole_only=True,
)(_interval(quantile=lambda pair: -pair.t()))
task.mistake("lower-quantile")(_interval(quantile=lambda pair: pair.t(pair.alpha)))
for _level in (
    lambda pair: pair.t((1 - pair.alpha) / 2),
    lambda pair: pair.t((1 + pair.alpha) / 2),
):
    task.mistake(
        "alpha-as-confidence",
        de="Ihr Quantil liegt fast in der Mitte der t-Verteilung. `alpha` ist die "
        "Irrtumswahrscheinlichkeit, nicht das Konfidenzniveau, und nur sie wird halbiert; prüfen "
        "Sie auch die Klammern.",
        en="Your quantile lies almost in the middle of the t distribution. `alpha` is the "
        "probability of error, not the confidence level, and it alone is halved; check the "
        "brackets too.",
    )(_interval(quantile=_level))
task.mistake(
    "alpha-divided-again",
    de="Sie teilen α stärker, als die zwei Seiten des Intervalls verlangen. Eine "
    "Bonferroni-Korrektur gehört nicht in diese Funktion: Wer sie braucht, übergibt ein kleineres "
    "`alpha`.",
    en="You divide α by more than the interval's two sides call for. A Bonferroni correction does "
    "not belong in this function: whoever needs one passes a smaller `alpha`.",
    section="posthoc-multiplicity",
)(_interval(quantile=lambda pair: pair.t(1 - pair.alpha / 4)))
task.mistake("alpha-divided-again")(_interval(quantile=lambda pair: pair.t(1 - pair.alpha / 6)))
task.mistake("alpha-divided-again")(_interval(quantile=lambda pair: pair.t(1 - pair.alpha / 12)))
for _function in (
    lambda pair: special.stdtr(pair.df, 1 - pair.alpha / 2),
    lambda pair: stats.t.pdf(1 - pair.alpha / 2, pair.df),
    lambda pair: special.stdtr(pair.df, -pair.alpha / 2),
):
    task.mistake(
        "not-a-quantile",
        de="Sie setzen eine Wahrscheinlichkeit in `cdf`, `sf` oder `pdf` ein. Von einer "
        "Wahrscheinlichkeit zum zugehörigen Wert führt die Quantilfunktion.",
        en="You put a probability into `cdf`, `sf` or `pdf`. It is the quantile function that "
        "leads from a probability to the matching value.",
    )(_interval(quantile=_function))
task.mistake(
    "f-quantile",
    de="Sie verwenden ein Quantil der F-Verteilung. Sie gehört zum Quadrat der standardisierten "
    "Differenz, nicht zu dieser selbst.",
    en="You use a quantile of the F distribution. That belongs to the square of the standardised "
    "difference, not to the difference itself.",
)(_interval(quantile=lambda pair: pair.t() ** 2))
task.mistake(
    "no-quantile",
    de="Ihr Intervall reicht nur einen Standardfehler weit. Wie viele es sein müssen, hängt vom "
    "Niveau und von den Freiheitsgraden ab.",
    en="Your interval reaches only one standard error each way. How many it has to be depends on "
    "the level and the degrees of freedom.",
    whole_only=True,
)(_interval(quantile=lambda pair: 1))
for _own in (
    lambda pair: pair.t(df=pair.n_i + pair.n_j - 2),
    lambda pair: pair.t(df=pair.n_i + pair.n_j - 1),
    lambda pair: pair.t(df=pair.n_i - 1),
    lambda pair: pair.t(df=min(pair.n_i, pair.n_j) - 1),
):
    task.mistake(**shared.TWO_SAMPLE_DF)(_interval(quantile=_own))
# Among very many degrees of freedom, one more or less may not show.
task.mistake(
    "df-changed",
    de="Sie ziehen von `df` noch etwas ab oder zählen etwas hinzu. Das Argument ist schon die Zahl "
    "der Fehlerfreiheitsgrade, keine Stichprobengröße.",
    en="You subtract something from `df` or add to it. The argument already is the number of "
    "error degrees of freedom, not a sample size.",
    score=(0, 1 / 8),
)(_interval(quantile=lambda pair: pair.t(df=pair.df - 1)))
task.mistake("df-changed", score=(0, 1 / 8))(
    _interval(quantile=lambda pair: pair.t(df=pair.df + 1))
)

task.mistake(**shared.NO_ROOT)(_interval(se=lambda pair: pair.mse * pair.share))
task.mistake(
    "mse-as-deviation",
    de="Sie behandeln MSE wie eine Standardabweichung. Es schätzt die Fehlervarianz und gehört "
    "unverändert mit unter die Wurzel.",
    en="You treat MSE as a standard deviation. It estimates the error variance, and belongs under "
    "the root just as it is.",
)(_interval(se=lambda pair: pair.mse * math.sqrt(pair.share)))
task.mistake(
    "root-misplaced",
    de="Ihre Wurzel erfasst die Anzahlen nicht oder MSE doppelt. Bilden Sie erst die ganze Varianz "
    "der Differenz, und ziehen Sie dann einmal die Wurzel.",
    en="Your root misses the counts, or covers MSE twice. First form the whole variance of the "
    "difference, and then take the root once.",
)(_interval(se=lambda pair: math.sqrt(pair.mse) * pair.share))
task.mistake("root-misplaced")(_interval(se=lambda pair: math.sqrt(pair.mse**0.5 * pair.share)))
task.mistake(
    "missing-brackets",
    de="MSE wird bei Ihnen nur mit einem der beiden Kehrwerte multipliziert. Beide Mittelwerte "
    "streuen mit derselben Fehlervarianz; prüfen Sie die Klammern.",
    en="You multiply MSE by only one of the two reciprocals. Both means vary with the same error "
    "variance; check the brackets.",
)(_interval(se=lambda pair: math.sqrt(pair.mse / pair.n_i + 1 / pair.n_j)))
task.mistake(**shared.ONE_MEAN)(_interval(se=lambda pair: math.sqrt(pair.mse / pair.n_i)))
task.mistake("one-mean")(_interval(se=lambda pair: math.sqrt(pair.mse / pair.n_j)))
task.mistake("one-mean")(_interval(se=lambda pair: math.sqrt(pair.mse * pair.share / 2)))
for _equal in (
    lambda pair: math.sqrt(2 * pair.mse / pair.n_i),
    lambda pair: math.sqrt(2 * pair.mse / pair.n_j),
    lambda pair: math.sqrt(2 * pair.mse / min(pair.n_i, pair.n_j)),
    lambda pair: math.sqrt(4 * pair.mse / (pair.n_i + pair.n_j)),
):
    task.mistake(
        "equal-counts",
        de="Ihr Standardfehler rechnet für beide Mittelwerte mit derselben Anzahl, wie die Formel "
        "der Grenzdifferenz. Im Allgemeinen hat jeder der beiden seine eigene Varianz.",
        en="Your standard error uses the same count for both means, like the formula of the least "
        "significant difference. In general each of the two has a variance of its own.",
        score=2 / 8,
    )(_interval(se=_equal))
for _pooled in (
    lambda pair: math.sqrt(pair.mse / (pair.n_i + pair.n_j)),
    lambda pair: math.sqrt(2 * pair.mse / (pair.n_i + pair.n_j)),
    lambda pair: math.sqrt(pair.mse * (pair.n_i + pair.n_j)),
    lambda pair: math.sqrt(pair.mse / pair.share),
):
    task.mistake(
        "counts-combined",
        de="Sie fassen die beiden Anzahlen falsch zusammen. Addiert werden die Varianzen der zwei "
        "Mittelwerte, und jede sinkt mit ihrer eigenen Anzahl. Eine Summe von Kehrwerten ist nicht "
        "der Kehrwert der Summe.",
        en="You combine the two counts wrongly. It is the variances of the two means that are "
        "added, and each falls with its own count. A sum of reciprocals is not the reciprocal of "
        "the sum.",
    )(_interval(se=_pooled))
task.mistake(
    "counts-less-one",
    de="Sie teilen durch die um 1 verminderten Anzahlen. Diese Korrektur gehört zur Schätzung "
    "einer Varianz und steckt schon in MSE; in einen Mittelwert gehen alle Werte ein.",
    en="You divide by the counts less 1. That correction belongs to estimating a variance and is "
    "already part of MSE; a mean rests on all its values.",
)(_interval(se=lambda pair: math.sqrt(pair.mse / (pair.n_i - 1) + pair.mse / (pair.n_j - 1))))
task.mistake(
    "errors-added",
    de="Sie addieren die Standardfehler der beiden Mittelwerte. Bei unabhängigen Größen addieren "
    "sich die Varianzen, nicht die Standardabweichungen.",
    en="You add the standard errors of the two means. For independent quantities it is the "
    "variances that add up, not the standard deviations.",
)(_interval(se=lambda pair: math.sqrt(pair.mse / pair.n_i) + math.sqrt(pair.mse / pair.n_j)))
task.mistake(
    "variances-subtracted",
    de="Sie ziehen die Varianzen der beiden Mittelwerte voneinander ab. Zwei Unsicherheiten heben "
    "sich aber auch in einer Differenz nicht auf.",
    en="You subtract the variances of the two means. But two uncertainties do not cancel, not "
    "even in a difference.",
)(_interval(se=lambda pair: np.sqrt(pair.mse / pair.n_i - pair.mse / pair.n_j)))
task.mistake(
    "mse-as-sum",
    de="Sie teilen `mse` noch einmal durch die Freiheitsgrade. Es ist schon ein mittleres Quadrat, "
    "keine Quadratsumme.",
    en="You divide `mse` by the degrees of freedom once more. It already is a mean square, not a "
    "sum of squares.",
)(_interval(se=lambda pair: math.sqrt(pair.mse / pair.df * pair.share)))
task.mistake(
    "counts-ignored",
    de="Ihr Standardfehler hängt nicht von den Anzahlen ab. Mittelwerte streuen aber umso weniger, "
    "je mehr Werte in sie eingehen.",
    en="Your standard error does not depend on the counts. But the more values go into a mean, "
    "the less it varies.",
)(_interval(se=lambda pair: math.sqrt(pair.mse)))
task.mistake(
    "margin-halved",
    de="Ihr Intervall ist nur halb so breit wie nötig. Quantil mal Standardfehler ist schon der "
    "Abstand von der Mitte zu jeder der beiden Grenzen.",
    en="Your interval is only half as wide as it must be. Quantile times standard error already is "
    "the distance from the centre to each of the two limits.",
    whole_only=True,
)(_interval(quantile=lambda pair: pair.t() / 2))

task.mistake(**shared.REVERSED_DIFFERENCE)(_interval(lambda pair: pair.mean_j - pair.mean_i))
task.mistake(
    "absolute-difference",
    de="Sie bilden den Betrag der Differenz. Für den Vergleich mit der Grenzdifferenz genügt er, "
    "das Intervall soll aber auch zeigen, welche Stufe vorn liegt.",
    en="You take the absolute value of the difference. That will do for a comparison with the "
    "least significant difference, but the interval should also show which level is ahead.",
    score=7 / 8,
)(_interval(lambda pair: abs(pair.mean_i - pair.mean_j)))
for _centre in (
    lambda pair: 0,
    lambda pair: pair.mean_i,
    lambda pair: pair.mean_i + pair.mean_j,
    lambda pair: (pair.mean_i + pair.mean_j) / 2,
):
    task.mistake(
        "wrong-centre",
        de="Die Breite Ihres Intervalls stimmt, seine Mitte nicht. Dort gehört die Schätzung "
        "dessen hin, was das Intervall überdecken soll: des Unterschieds der beiden Stufen.",
        en="The width of your interval is right, but its centre is not. That is the place for the "
        "estimate of what the interval is to cover: the difference between the two levels.",
        whole_only=True,
    )(_interval(_centre))


@task.symptom(
    "wrong-width",
    de="Die Mitte Ihres Intervalls stimmt, seine Breite nicht. Prüfen Sie Quantil und "
    "Standardfehler einzeln; es kann auch in beiden ein Fehler stecken.",
    en="The centre of your interval is right, but its width is not. Check the quantile and the "
    "standard error one by one; there may be a slip in both.",
)
def _centred(result: tuple[Any, ...], mean_i: float, mean_j: float, *_: float) -> bool:
    return bool(np.isclose(np.mean(result), mean_i - mean_j))
