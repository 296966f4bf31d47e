"""The task ``block_sums_of_squares``."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Case, FunctionTask, Output
from . import _explanations as shared
from ._tables import effects, fit, residuals, squares, sums


def _table(rng: np.random.Generator, k: int, l: int) -> np.ndarray:
    values = rng.normal(0, 3, (k, 1)) + rng.normal(0, 3, l) + rng.normal(0, 1.5, (k, l))
    return np.round(values + rng.uniform(15, 30), 2)


def _oblong(rng: np.random.Generator) -> np.ndarray:
    return _table(rng, *rng.choice(np.arange(3, 9), 2, replace=False))


def _tiny(rng: np.random.Generator) -> tuple[np.ndarray]:
    while True:
        table = rng.integers(1, 10, (2, 3)).astype(float)
        # Three different sums above 0 and a whole grand mean make an example worth showing.
        if table.sum() % 6 == 0 and len({0, *np.round(sums(table), 6)}) == 4:
            return (table,)


def _square(rng: np.random.Generator) -> tuple[np.ndarray]:
    size = int(rng.integers(3, 7))
    return (_table(rng, size, size),)


def _wide(rng: np.random.Generator) -> tuple[np.ndarray]:
    k = int(rng.integers(3, 6))
    return (_table(rng, k, k + int(rng.integers(1, 9))),)


def _tall(rng: np.random.Generator) -> tuple[np.ndarray]:
    l = int(rng.integers(2, 6))
    return (_table(rng, l + int(rng.integers(1, 9)), l),)


def _signs_and_ties(rng: np.random.Generator) -> tuple[np.ndarray]:
    table = _oblong(rng)
    table = np.round(table - table.mean() - 2) + 0.0
    table[0, 0] = 0
    table[-1] = table[-2]
    return (table,)


def _units(rng: np.random.Generator) -> tuple[np.ndarray]:
    table = _oblong(rng)
    return (np.round(table / 100, 4) if rng.random() < 0.5 else np.round(100 * table),)


task = FunctionTask(
    covers=("Q16", "Q17"),
    section="blocks-decomposition",
    outputs=(Output("treatment"), Output("block"), Output("error")),
    reference=lambda table: fit(table).table["ss"].iloc[:3],
    cases=(
        Case(Text("zwei Behandlungen in drei Blöcken", "two treatments in three blocks"), _tiny, 6),
        Case(Text("quadratische Tabellen", "square tables"), _square),
        Case(Text("mehr Blöcke als Behandlungen", "more blocks than treatments"), _wide),
        Case(Text("mehr Behandlungen als Blöcke", "more treatments than blocks"), _tall),
        Case(
            Text("negative Werte, Nullen und Bindungen", "negative values, zeros and ties"),
            _signs_and_ties,
        ),
        Case(Text("sehr kleine oder große Werte", "very small or large values"), _units, 8),
    ),
)

task.right(sums)


@task.right
def _from_totals(table: np.ndarray) -> list[float]:
    k, l = len(table), len(table[0])
    correction = table.sum() ** 2 / (k * l)
    treatment = sum(sum(row) ** 2 for row in table) / l - correction
    block = sum(sum(column) ** 2 for column in table.T) / k - correction
    return [treatment, block, (table**2).sum() - correction - treatment - block]


@task.right
def _sweeping_in_place(table: np.ndarray) -> dict[str, float]:
    left = []
    for axis in (None, 1, 0):
        table -= table.mean(axis=axis, keepdims=True)
        left.append(np.vdot(table, table))
    return {"error": left[2], "block": left[1] - left[2], "treatment": left[0] - left[1]}


Sum = Callable[[np.ndarray], Any]
# In the 2 × 3 table, one of the wrong weights may equal the right one.
_ERROR_AND_LUCK = ((6 / 18, 7 / 18), (0, 1 / 18))


def _both_ways(id: str, treatment: Sum, block: Sum, scores: tuple[Any, Any], **about: Any) -> None:
    """Store a slip in the factors' sums, with SSE from the residuals and with SSE as the rest."""

    def from_residuals(table: np.ndarray) -> tuple[Any, ...]:
        return treatment(table), block(table), squares(residuals(table))

    def as_the_rest(table: np.ndarray) -> tuple[Any, ...]:
        parts = treatment(table), block(table)
        return *parts, squares(table - table.mean()) - sum(parts)

    task.mistake(id, score=scores[0], **about)(from_residuals)
    task.mistake(id, score=scores[1])(as_the_rest)


def _weighted(weights: Callable[[int, int], tuple[float, float]]) -> dict[str, Any]:
    return {
        "treatment": lambda table: weights(*table.shape)[0] * squares(effects(table)[0]),
        "block": lambda table: weights(*table.shape)[1] * squares(effects(table)[1]),
    }


def _summed(total: Callable[[np.ndarray, float], Any]) -> dict[str, Any]:
    """The right weights in front of ``total(a factor's means, grand mean)``."""
    return {
        "treatment": lambda table: table.shape[1] * total(table.mean(axis=1), table.mean()),
        "block": lambda table: table.shape[0] * total(table.mean(axis=0), table.mean()),
    }


def _with_error(error: Sum) -> Answer:
    return lambda table: (*sums(table)[:2], error(table))


# A score counts the pairs of case and output that stay right, out of 18.
_ERROR_ALONE = (6 / 18, 0)

_both_ways(**shared.SWAPPED_WEIGHTS, **_weighted(lambda k, l: (k, l)), scores=(8 / 18, 3 / 18))
_both_ways(**shared.NO_WEIGHTS, **_weighted(lambda k, l: (1, 1)), scores=_ERROR_ALONE)
for _same in (lambda k, l: (l, l), lambda k, l: (k, k)):
    _both_ways(
        "same-weight",
        **_weighted(_same),
        de="Sie gewichten beide Faktoren mit derselben Anzahl. Eine Behandlung wird aber in jedem "
        "Block beobachtet und ein Block unter jeder Behandlung; nur in quadratischen Tabellen ist "
        "das gleich oft.",
        en="You weight both factors with the same count. But a treatment is observed in every "
        "block, and a block under every treatment; only in square tables is that equally often.",
        scores=(13 / 18, 8 / 18),
    )
for _one_less in (lambda k, l: (l - 1, k - 1), lambda k, l: (k - 1, l - 1)):
    _both_ways(
        "df-as-weights",
        **_weighted(_one_less),
        de="Sie gewichten die quadrierten Effekte mit Freiheitsgraden. Hier wird aber nur gezählt, "
        "in wie vielen Zellen ein Effekt vorkommt; Freiheitsgrade braucht erst das mittlere "
        "Quadrat.",
        en="You weight the squared effects with degrees of freedom. But here we only count in how "
        "many cells an effect occurs; degrees of freedom come in with the mean square.",
        scores=_ERROR_AND_LUCK,
    )
_both_ways(
    "fixed-shape",
    **_weighted(lambda k, l: (4, 3)),
    de="Sie gewichten immer mit 4 und 3, wie in der Tabelle der Handrechnung. Die Funktion soll "
    "für jede Tabelle gelten: Lesen Sie k und l aus `table.shape` ab.",
    en="You always weight with 4 and 3, as in the table of the hand calculation. The function "
    "should work for any table: read k and l from `table.shape`.",
    scores=_ERROR_ALONE,
)
_both_ways(
    "all-cells-as-weight",
    **_weighted(lambda k, l: (k * l, k * l)),
    de="Sie gewichten jeden quadrierten Effekt mit der Zahl aller Zellen. Er kommt aber nur in "
    "seiner eigenen Zeile oder Spalte vor.",
    en="You weight each squared effect with the number of all cells. But it occurs only in its "
    "own row or column.",
    scores=_ERROR_ALONE,
)
_both_ways(
    "weight-squared",
    **_weighted(lambda k, l: (l**2, k**2)),
    de="Ihr Gewicht wird mitquadriert, oder Sie quadrieren Zeilen- und Spaltensummen statt "
    "Mittelwerten. Quadriert wird nur der Effekt.",
    en="Your weight is squared too, or you square row and column totals in place of means. Only "
    "the effect is squared.",
    scores=_ERROR_ALONE,
)
for _variance in (
    lambda k, l: (l / k, k / l),
    lambda k, l: (1 / k, 1 / l),
    lambda k, l: (l / (k - 1), k / (l - 1)),
    lambda k, l: (l * k / (k - 1), k * l / (l - 1)),
):
    _both_ways(
        "variance-of-means",
        **_weighted(_variance),
        de="Sie mitteln die quadrierten Effekte, statt sie zu summieren, etwa mit `mean` oder "
        "`var`. In einer Quadratsumme wird durch nichts geteilt.",
        en="You average the squared effects in place of summing them, with `mean` or `var` "
        "perhaps. In a sum of squares nothing is divided.",
        scores=_ERROR_AND_LUCK,
    )
_both_ways(
    "uncentred-means",
    **_summed(lambda means, grand: squares(means)),
    de="Sie quadrieren die Zeilen- und Spaltenmittel selbst. Ein Effekt ist ihre Abweichung vom "
    "Gesamtmittel; sonst hinge die Quadratsumme vom Nullpunkt der Skala ab.",
    en="You square the row and column means themselves. An effect is their deviation from the "
    "grand mean; otherwise the sum of squares would depend on the zero point of the scale.",
    section="blocks-model",
    scores=_ERROR_ALONE,
)
_both_ways(
    "totals-as-means",
    treatment=lambda table: table.shape[1] * squares(table.sum(axis=1) - table.mean()),
    block=lambda table: table.shape[0] * squares(table.sum(axis=0) - table.mean()),
    de="Sie vergleichen die Summen der Zeilen und Spalten mit dem Gesamtmittel. Vergleichbar sind "
    "nur ihre Mittelwerte.",
    en="You compare the totals of the rows and columns with the grand mean. Only their means are "
    "comparable with it.",
    section="blocks-model",
    scores=_ERROR_ALONE,
)
_both_ways(
    "last-level-missed",
    **_summed(lambda means, grand: squares(means[:-1] - grand)),
    de="Ihre Summen lassen die erste oder die letzte Stufe aus. Python zählt ab 0, und `range` "
    "endet schon von selbst vor der angegebenen Zahl.",
    en="Your sums leave out the first or the last level. Python counts from 0, and `range` stops "
    "short of the given number by itself.",
    scores=_ERROR_ALONE,
)
_both_ways(
    "last-level-missed",
    **_summed(lambda means, grand: squares(means[1:] - grand)),
    scores=_ERROR_ALONE,
)


@task.mistake(
    "not-squared",
    de="Ihre Summen sind 0 oder bestehen aus Beträgen. Prüfen Sie, ob jede Abweichung einzeln "
    "quadriert und zur Summe addiert wird; ohne das Quadrat heben sich positive und negative auf.",
    en="Your sums are 0 or consist of absolute values. Check that each deviation is squared on "
    "its own and added to the sum; without the square, positive and negative ones cancel.",
    observed=True,
)
def _cancelling(table: np.ndarray) -> tuple[float, ...]:
    return 0, 0, 0


@task.mistake("not-squared")
def _absolute(table: np.ndarray) -> tuple[float, ...]:
    (k, l), (alpha, beta) = table.shape, effects(table)
    return l * np.abs(alpha).sum(), k * np.abs(beta).sum(), np.abs(residuals(table)).sum()


_both_ways("not-squared", lambda table: 0, lambda table: 0, scores=_ERROR_ALONE)

task.mistake(**shared.SWAPPED_AXES, score=6 / 18)(lambda table: sums(table.T))
_both_ways(
    "swapped-axes",
    treatment=lambda table: table.shape[1] * squares(effects(table)[1]),
    block=lambda table: table.shape[0] * squares(effects(table)[0]),
    scores=(6 / 18, 1 / 18),
)


@task.mistake(
    "mean-squares",
    de="Sie teilen schon durch die Freiheitsgrade und geben mittlere Quadrate zurück. Gefragt sind "
    "die Quadratsummen; nur sie addieren sich zur totalen Quadratsumme.",
    en="You already divide by the degrees of freedom and return mean squares. The task asks for "
    "the sums of squares; only they add up to the total.",
    score=1 / 18,
)
def _mean_squares(table: np.ndarray) -> np.ndarray:
    k, l = table.shape
    return np.divide(sums(table), [k - 1, l - 1, (k - 1) * (l - 1)])


task.mistake("mean-squares", score=12 / 18)(_with_error(lambda table: _mean_squares(table)[2]))
task.mistake(
    "averaged",
    de="Sie mitteln über die Zellen, statt zu summieren. `mean` und `var` teilen durch die Anzahl; "
    "eine Quadratsumme wächst mit der Tabelle.",
    en="You average over the cells in place of summing. `mean` and `var` divide by the count; a "
    "sum of squares grows with the table.",
)(lambda table: np.divide(sums(table), table.size))
task.mistake("averaged", score=12 / 18)(_with_error(lambda table: sums(table)[2] / table.size))
task.mistake("averaged", score=12 / 18)(
    _with_error(lambda table: table.var() - sum(sums(table)[:2]))
)
task.mistake(**shared.BLOCKS_IN_ERROR, score=12 / 18)(
    _with_error(lambda table: sum(sums(table)[1:]))
)
task.mistake("blocks-in-error", score=6 / 18)(
    lambda table: (sums(table)[0], 0, sum(sums(table)[1:]))
)
task.mistake(
    "treatments-in-error",
    de="Ihr SSE enthält noch die Unterschiede zwischen den Behandlungen: Nur die Blöcke sind "
    "herausgerechnet. Ein Residuum ist von beiden Effekten befreit.",
    en="Your SSE still contains the differences between the treatments: only the blocks are taken "
    "out. A residual is free of both effects.",
    score=12 / 18,
)(_with_error(lambda table: squares(table - table.mean(axis=0))))
task.mistake(
    "total-as-error",
    de="Ihr SSE ist die totale Quadratsumme. Zum Fehler gehört nur der Teil davon, den weder "
    "Behandlungen noch Blöcke erklären.",
    en="Your SSE is the total sum of squares. Only that part of it which neither treatments nor "
    "blocks explain belongs to the error.",
    score=12 / 18,
)(_with_error(lambda table: squares(table - table.mean())))


def _mixed(*shares: int) -> Answer:
    """SSE with so many times each of the three sums in it."""
    return _with_error(lambda table: np.dot(sums(table), shares))


for _shares in ((0, 2, 1), (2, 0, 1), (2, 2, 1), (0, 4, 1), (4, 0, 1), (4, 4, 1)):
    task.mistake(
        "sign-in-error",
        de="In Ihrem SSE wird ein Effekt oder seine Quadratsumme addiert statt abgezogen. Prüfen "
        "Sie Vorzeichen und Klammern: Die drei Teile müssen die totale Quadratsumme ergeben.",
        en="In your SSE an effect or its sum of squares is added where it should be subtracted. "
        "Check the signs and brackets: the three parts must add up to the total sum of squares.",
        score=12 / 18,
    )(_mixed(*_shares))
task.mistake(**shared.GRAND_MEAN_MISCOUNTED, score=12 / 18)(
    _with_error(lambda table: squares(residuals(table) - table.mean()))
)
task.mistake("grand-mean-miscounted", score=12 / 18)(
    _with_error(lambda table: squares(residuals(table) - 2 * table.mean()))
)
task.mistake(
    "total-from-variance",
    de="Ihre totale Quadratsumme ist um den Faktor n/(n − 1) zu groß oder zu klein. Das "
    "geschieht, wenn man eine Varianz nicht mit demselben Divisor zurückrechnet, mit dem sie "
    "gebildet wurde. NumPy teilt voreingestellt durch n, pandas durch n − 1.",
    en="Your total sum of squares is too large or too small by the factor n/(n − 1). That happens "
    "when a variance is not multiplied by the divisor with which it was made. By default NumPy "
    "divides by n, and pandas by n − 1.",
    score=12 / 18,
)(_with_error(lambda table: (table.size - 1) * table.var() - sum(sums(table)[:2])))
task.mistake("total-from-variance", score=12 / 18)(
    _with_error(lambda table: table.size * table.var(ddof=1) - sum(sums(table)[:2]))
)
task.mistake(
    "total-returned",
    de="Sie geben zuerst die totale Quadratsumme zurück. Gefragt sind ihre drei Teile, in der "
    "Reihenfolge Behandlung, Block, Fehler.",
    en="You return the total sum of squares first. The task asks for its three parts, in "
    "the order treatment, block, error.",
    whole_only=True,
)(lambda table: (sum(sums(table)), *sums(table)[:2]))


@task.symptom(
    "split-wrong",
    de="Ihre drei Teile ergeben zusammen die richtige totale Quadratsumme, die Aufteilung stimmt "
    "aber nicht. Prüfen Sie die Effekte und ihre Gewichte; ein als Rest berechnetes SSE erbt deren "
    "Fehler.",
    en="Your three parts add up to the right total sum of squares, but the split is wrong. Check "
    "the effects and their weights; an SSE found as the rest inherits their slips.",
)
def _sum_is_right(result: tuple[Any, ...], table: np.ndarray) -> bool:
    return bool(np.isclose(sum(result), squares(table - table.mean())))
