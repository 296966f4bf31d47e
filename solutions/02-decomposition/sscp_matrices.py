"""sscp_matrices(y, groups)"""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import sscp
from lehrmodul.tasks.inputs import GROUPED_CASES
from lehrmodul.tasks.model import Array, FunctionTask, Output
from .._shared.grouped import between, means, products, residuals, scatter, split, within


def _reference(y: Array, groups: Array) -> tuple[Array, Array, Array]:
    result = sscp(y, groups)
    return result.total, result.between, result.within


task = FunctionTask(
    covers=("Q5", "Q6"),
    section="sscp-matrices",
    outputs=(Output("T"), Output("B"), Output("W")),
    cases=GROUPED_CASES,
    reference=_reference,
)


def _all(y: Array, groups: Array, **changed: Any) -> Any:
    right = {"T": scatter(y), "B": between(y, groups), "W": within(y, groups)}
    return tuple((right | changed).values())


def _weighted(y: Array, groups: Array, weights: Any) -> Any:
    effects = means(y, groups) - y.mean(axis=0)
    return _all(y, groups, B=(weights * effects.T) @ effects)


def _around(centre: Any, y: Array, groups: Array) -> Any:
    return _all(y, groups, T=products(y - centre), B=products(means(y, groups)[groups] - centre))


def _of_groups(chosen: slice, y: Array, groups: Array) -> Any:
    kept = np.isin(groups, np.unique(groups)[chosen])
    effects = means(y, groups)[groups] - y.mean(axis=0)
    return scatter(y), products(effects[kept]), products(residuals(y, groups)[kept])


@task.right
def _(y: Array, groups: Array) -> Any:
    T = (len(y) - 1) * np.cov(y.T)
    W = sum((len(rows) - 1) * np.cov(rows.T) for rows in split(y, groups))
    return [T, T - W, W]


@task.right
def _(y: Array, groups: Array) -> Any:
    table = pd.DataFrame(y)
    fitted = table.groupby(groups).transform("mean")
    deviations = {"W": table - fitted, "B": fitted - table.mean(), "T": table - table.mean()}
    return {name: rows.T @ rows for name, rows in deviations.items()}


@task.right
def _(y: Array, groups: Array) -> Any:
    design = np.eye(groups.max() + 1)[groups]
    hat, average = design @ np.linalg.pinv(design), 1 / len(y)
    identity = np.eye(len(y))
    return np.array([y.T @ p @ y for p in (identity - average, hat - average, identity - hat)])


@task.mistake(
    "weights-missing",
    de="In B zählt bei Ihnen jede Gruppe einmal. Ihr Mittel steht aber für alle ihre Mitglieder. "
    "Die Probe T = B + W deckt das auf, wenn Sie alle drei Matrizen getrennt berechnen.",
    en="In your B each group counts once, but its mean stands for all of its members. Checking "
    "T = B + W reveals this, if you compute all three matrices separately.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, 1)


@task.mistake("weights-missing", score=2 / 3)
def _(y: Array, groups: Array) -> Any:
    return _all(y, groups, B=scatter(means(y, groups)))


@task.mistake(
    "equal-sizes-assumed",
    de="In B erhalten bei Ihnen alle Gruppen dasselbe Gewicht. Das stimmt nur für gleich große "
    "Gruppen; jede zählt mit ihrem eigenen Umfang.",
    en="In your B all groups get the same weight. That is right for equal group sizes only; each "
    "counts with its own size.",
    score=23 / 30,
)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, np.bincount(groups).mean())


@task.mistake("equal-sizes-assumed", score=23 / 30)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, np.bincount(groups)[0])


@task.mistake(
    "weight-n",
    de="In B gewichten Sie jede Gruppe mit der Zahl aller Beobachtungen statt mit ihrem eigenen "
    "Umfang. Achtung: `len(groups == i)` ist stets n.",
    en="In B you weight each group by the number of all observations instead of its own size. "
    "Beware: `len(groups == i)` is always n.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, len(y))


@task.mistake(
    "weight-size-minus-1",
    de="In B gewichten Sie mit den Freiheitsgraden der Gruppen. Es zählt aber der volle Umfang: "
    "Jede Person trägt die Abweichung ihres Gruppenmittels bei.",
    en="In B you weight by the groups' degrees of freedom. But the full size counts: every person "
    "contributes the deviation of their group mean.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, np.bincount(groups) - 1)


@task.mistake(
    "weight-squared",
    de="In B geht der Gruppenumfang zweimal ein. Wenn Sie die Abweichung vor dem äußeren Produkt "
    "gewichten oder über die Personen summieren, ist er schon enthalten.",
    en="The group size enters your B twice. If you weight the deviation before the outer "
    "product, or sum over people, it is included already.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _weighted(y, groups, np.bincount(groups) ** 2)


@task.mistake(
    "unweighted-grand-mean",
    de="Sie bilden das Gesamtmittel als ungewichtetes Mittel der Gruppenmittel. Das ist nur bei "
    "gleich großen Gruppen das Mittel aller Beobachtungen.",
    en="You take the unweighted mean of the group means for the grand mean. Only with equal "
    "group sizes is that the mean of all observations.",
    section="sscp-computation",
    score=16 / 30,
)
def _(y: Array, groups: Array) -> Any:
    return _around(means(y, groups).mean(axis=0), y, groups)


@task.mistake(
    "responses-averaged",
    de="Sie ziehen von allen Zielvariablen dieselbe Zahl ab. Ohne `axis` fasst `mean` alle "
    "Einträge zusammen; das Gesamtmittel ist aber ein Vektor, wie jedes Gruppenmittel.",
    en="You subtract the same number from all responses. Without `axis`, `mean` takes all entries "
    "together; but the grand mean is a vector, like each group mean.",
    score=0.4,
)
def _(y: Array, groups: Array) -> Any:
    return _around(y.mean(), y, groups)


@task.mistake("responses-averaged", score=0.7)
def _(y: Array, groups: Array) -> Any:
    return _all(y, groups, W=sum(products(rows - rows.mean()) for rows in split(y, groups)))


@task.mistake(
    "not-centred",
    de="Sie ziehen das Gesamtmittel nicht ab und messen so den Abstand vom Nullpunkt. T und B "
    "bestehen aus Abweichungen vom Gesamtmittel.",
    en="You do not subtract the grand mean, and so measure the distance from the origin. T and B "
    "are made of deviations from the grand mean.",
    score=1 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _around(0, y, groups)


@task.mistake(
    "covariances-not-sums",
    de="Sie teilen durch Freiheitsgrade oder durch n, wie es auch `np.cov` tut. T, B und W sind "
    "Summen, keine Kovarianzmatrizen; nur als Summen addieren sie sich.",
    en="You divide by degrees of freedom or by n, as `np.cov` does too. T, B and W are sums, not "
    "covariance matrices; only as sums do they add up.",
    score=(0, 0.1),
)
def _(y: Array, groups: Array) -> Any:
    (T, B, W), n, k = _all(y, groups), len(y), groups.max() + 1
    return T / (n - 1), B / (k - 1), W / (n - k)


@task.mistake("covariances-not-sums")
def _(y: Array, groups: Array) -> Any:
    return np.array(_all(y, groups)) / len(y)


@task.mistake("covariances-not-sums")
def _(y: Array, groups: Array) -> Any:
    return np.array(_all(y, groups)) / (len(y) - 1)


@task.mistake("covariances-not-sums", score=0.7)
def _(y: Array, groups: Array) -> Any:
    return _all(y, groups, W=sum(np.cov(rows.T) for rows in split(y, groups)))


@task.mistake(
    "covariance-times-size",
    de="Sie multiplizieren eine Kovarianzmatrix mit dem vollen Umfang. Um zur Summe "
    "zurückzukommen, brauchen Sie genau die Zahl, durch die `np.cov` geteilt hat.",
    en="You multiply a covariance matrix by the full size. To get back to the sum, you need just "
    "the number that `np.cov` divided by.",
    score=1 / 3,
)
def _(y: Array, groups: Array) -> Any:
    W = sum(len(rows) * np.cov(rows.T) for rows in split(y, groups))
    return _all(y, groups, T=len(y) * np.cov(y.T), W=W)


@task.mistake(
    "within-weighted",
    de="Sie gewichten auch in W mit den Gruppenumfängen. Dort summieren Sie schon über alle "
    "Personen; das Gewicht gehört nur in B.",
    en="You weight by the group sizes in W too. There you sum over all people already; the "
    "weight belongs in B alone.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _all(y, groups, W=sum(len(rows) * scatter(rows) for rows in split(y, groups)))


@task.mistake(
    "grand-mean-deviations",
    de="Ihr W ist die totale Matrix T, die aus den Abweichungen vom Gesamtmittel entsteht. W "
    "misst die Streuung um das Mittel der eigenen Gruppe.",
    en="Your W is the total matrix T, which is made of the deviations from the grand mean. W "
    "measures the spread around the mean of a person's own group.",
    score=2 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return _all(y, groups, W=scatter(y))


@task.mistake(
    "inner-product",
    de="Sie bilden innere Produkte, also Zahlen, statt äußerer. Bei einem eindimensionalen Array "
    "`d` bewirkt `.T` nichts: `d @ d.T` ist keine Matrix.",
    en="You form inner products, which are numbers, instead of outer ones. On a one-dimensional "
    "array `d`, `.T` does nothing: `d @ d.T` is not a matrix.",
    score=0.1,
)
def _(y: Array, groups: Array) -> Any:
    return [np.full_like(matrix, np.trace(matrix)) for matrix in _all(y, groups)]


@task.mistake("inner-product", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return [np.trace(matrix) for matrix in _all(y, groups)]


@task.mistake(
    "cross-products-missing",
    de="Sie berechnen nur die Quadratsummen. `*` und `**` wirken elementweise; die Kreuzprodukte "
    "entstehen erst im äußeren Produkt einer Abweichung mit sich selbst.",
    en="You compute only the sums of squares. `*` and `**` work element by element; the cross "
    "products arise only in the outer product of a deviation with itself.",
    score=0.1,
)
def _(y: Array, groups: Array) -> Any:
    return [np.diag(np.diag(matrix)) for matrix in _all(y, groups)]


@task.mistake("cross-products-missing", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return [np.diag(matrix) for matrix in _all(y, groups)]


@task.mistake("cross-products-missing", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return [np.tile(np.diag(matrix), (len(matrix), 1)) for matrix in _all(y, groups)]


@task.mistake(
    "people-for-responses",
    de="Ihre Matrizen setzen Personen zueinander in Beziehung statt Zielvariablen. Prüfen Sie, "
    "welchen Faktor Sie transponieren: Das Ergebnis muss m × m sein.",
    en="Your matrices relate people to each other instead of responses. Check which factor you "
    "transpose: the result has to be m × m.",
)
def _(y: Array, groups: Array) -> Any:
    total, inside = y - y.mean(axis=0), residuals(y, groups)
    return products(total.T), products((total - inside).T), products(inside.T)


@task.mistake(
    "one-group-only",
    de="In Ihre Summe geht nur eine Gruppe ein. Steht `return` in der Schleife, oder `=` an der "
    "Stelle von `+=`?",
    en="Only one group enters your sum. Is `return` inside the loop, or `=` in place of `+=`?",
    score=(1 / 3, 0.4),
)
def _(y: Array, groups: Array) -> Any:
    return _of_groups(slice(-1, None), y, groups)


@task.mistake("one-group-only", score=(1 / 3, 0.4))
def _(y: Array, groups: Array) -> Any:
    return _of_groups(slice(1), y, groups)


@task.mistake(
    "group-missing",
    de="Ihre Summen lassen die erste oder die letzte Gruppe aus. Die Codes laufen von 0 bis "
    "einschließlich `groups.max()`.",
    en="Your sums leave out the first or the last group. The codes run from 0 up to and "
    "including `groups.max()`.",
    score=(1 / 3, 0.4),
)
def _(y: Array, groups: Array) -> Any:
    return _of_groups(slice(-1), y, groups)


@task.mistake("group-missing", score=(1 / 3, 0.4))
def _(y: Array, groups: Array) -> Any:
    return _of_groups(slice(1, None), y, groups)


@task.mistake(
    "shared-array",
    de="Ihre drei Matrizen sind gleich. Sammeln sich die Summanden in einem einzigen Array? `B = "
    "W = np.zeros(…)` gibt einem Array zwei Namen; legen Sie jede Matrix einzeln an.",
    en="Your three matrices are the same. Do the terms collect in a single array? `B = W = "
    "np.zeros(…)` gives one array two names; create each matrix separately.",
    whole_only=True,
    score=1 / 3,
)
def _(y: Array, groups: Array) -> Any:
    return [scatter(y)] * 3


@task.mistake("shared-array")
def _(y: Array, groups: Array) -> Any:
    return [2 * scatter(y)] * 3
