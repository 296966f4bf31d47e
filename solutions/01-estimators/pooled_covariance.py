"""pooled_covariance(y, groups)"""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import estimate
from lehrmodul.tasks.inputs import GROUPED_CASES
from lehrmodul.tasks.model import Array, FunctionTask, Output
from .._shared.grouped import between, correlations, products, residuals, scatter, split, within

task = FunctionTask(
    covers=("Q3",),
    section="model-estimators",
    outputs=(Output("covariance"),),
    cases=GROUPED_CASES,
    reference=lambda y, groups: estimate(y, groups).covariance,
)


def _df(groups: Array) -> int:
    return len(groups) - (groups.max() + 1)


def _own(y: Array, groups: Array, ddof: int = 1) -> Array:
    """Each group's own covariance matrix."""
    return np.array([scatter(rows) / (len(rows) - ddof) for rows in split(y, groups)])


@task.right
def _(y: Array, groups: Array) -> Any:
    weighted = [(len(rows) - 1) * np.cov(rows, rowvar=False) for rows in split(y, groups)]
    return sum(weighted) / _df(groups)


@task.right
def _(y: Array, groups: Array) -> Any:
    table = pd.DataFrame(y)
    centred = table - table.groupby(groups).transform("mean")
    return centred.T @ centred / (len(table) - len(set(groups)))


@task.right
def _(y: Array, groups: Array) -> Any:
    for i in np.unique(groups):
        y[groups == i] -= y[groups == i].mean(axis=0)
    return sum(np.outer(row, row) for row in y) / _df(groups)


@task.mistake(
    "divisor-n-minus-1",
    de="Sie teilen durch n − 1. Jedes der k Gruppenmittel verbraucht einen Freiheitsgrad.",
    en="You divide by n − 1. Each of the k group means uses up a degree of freedom.",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (len(y) - 1)


@task.mistake(
    "divisor-n",
    de="Sie teilen durch n. Die Residuen sind im Schnitt kleiner als die wahren Fehler, weil sich "
    "jedes Gruppenmittel den Daten anpasst; so unterschätzen Sie die Varianzen.",
    en="You divide by n. Residuals are on average smaller than the true errors, because each "
    "group mean adapts to the data; so you underestimate the variances.",
    section="model-unbiasedness",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / len(y)


@task.mistake(
    "no-divisor",
    de="Sie geben W zurück, die Summe der äußeren Produkte. Sie wächst mit jeder Beobachtung; "
    "zur Kovarianzmatrix fehlt die Division durch die Freiheitsgrade.",
    en="You return W, the sum of the outer products. It grows with every observation; a "
    "covariance matrix needs the division by the degrees of freedom.",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups)


@task.mistake(
    "responses-for-groups",
    de="Sie ziehen im Nenner die Zahl der Zielvariablen von n ab. Freiheitsgrade kosten die "
    "Gruppenmittel, nicht die Spalten.",
    en="In the divisor you subtract the number of responses from n. It is the group means that "
    "cost degrees of freedom, not the columns.",
    score=(0.1, 0.4),
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (len(y) - y.shape[1])


@task.mistake(
    "divisor-off-by-one",
    de="Ihr Nenner ist um eins falsch. Abgezogen wird von n ein Freiheitsgrad je Gruppe, nicht "
    "mehr und nicht weniger; beachten Sie beim Zählen, dass die Codes bei 0 beginnen.",
    en="Your divisor is off by one. One degree of freedom per group is subtracted from n, no more "
    "and no less; in counting, mind that the codes start at 0.",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (_df(groups) + 1)


@task.mistake("divisor-off-by-one")
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (_df(groups) - 1)


@task.mistake(
    "three-groups-assumed",
    de="Sie ziehen im Nenner stets 3 von n ab, wie im Beispiel. Wie viele Gruppen es gibt, steht "
    "in `groups`.",
    en="In the divisor you always subtract 3 from n, as in the example. It is `groups` that tells "
    "how many groups there are.",
    score=(0.3, 0.7),
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (len(y) - 3)


@task.mistake(
    "divisor-counts-groups",
    de="Ihr Nenner hängt nur von der Zahl der Gruppen ab. W ist aber eine Summe über alle "
    "Personen; wie viele ihrer Residuen sind frei wählbar?",
    en="Your divisor depends on the number of groups alone. But W is a sum over all people; how "
    "many of their residuals are free to vary?",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / groups.max()


@task.mistake("divisor-counts-groups", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / (groups.max() + 1)


@task.mistake(
    "brackets-missing",
    de="Sie teilen durch n und ziehen danach k von jedem Eintrag ab. Punktrechnung geht vor "
    "Strichrechnung: Der Nenner braucht Klammern.",
    en="You divide by n and then subtract k from every entry. Division comes before subtraction: "
    "the divisor needs brackets.",
)
def _(y: Array, groups: Array) -> Any:
    return within(y, groups) / len(y) - (groups.max() + 1)


@task.mistake(
    "grand-mean-deviations",
    de="Sie verwenden die Abweichungen vom Mittel aller Daten. Darin stecken auch die "
    "Unterschiede zwischen den Gruppen; Σ beschreibt nur die Streuung um das eigene Gruppenmittel.",
    en="You use the deviations from the mean of all data. They include the differences between "
    "the groups; Σ describes only the spread around a group's own mean.",
)
def _(y: Array, groups: Array) -> Any:
    return scatter(y) / (len(y) - 1)


@task.mistake("grand-mean-deviations")
def _(y: Array, groups: Array) -> Any:
    return scatter(y) / _df(groups)


@task.mistake("grand-mean-deviations")
def _(y: Array, groups: Array) -> Any:
    return scatter(y) / len(y)


@task.mistake(
    "unweighted-average",
    de="Sie mitteln die Kovarianzmatrizen der Gruppen mit gleichen Gewichten. Eine größere Gruppe "
    "schätzt Σ aber genauer und muss mehr zählen: Das Gewicht ist die Zahl ihrer Freiheitsgrade. "
    "Gleiche Gewichte stimmen nur für gleich große Gruppen.",
    en="You average the groups' covariance matrices with equal weights. But a larger group knows "
    "more about Σ and has to count for more: the weight is its degrees of freedom, which are the "
    "same only for equal group sizes.",
    score=0.3,
)
def _(y: Array, groups: Array) -> Any:
    return _own(y, groups).mean(axis=0)


@task.mistake("unweighted-average")
def _(y: Array, groups: Array) -> Any:
    return _own(y, groups, ddof=0).mean(axis=0)


@task.mistake(
    "weighted-by-size",
    de="Sie gewichten die Kovarianzmatrix jeder Gruppe mit ihrem Umfang. Das Gewicht muss ihre "
    "Zahl der Freiheitsgrade sein, denn durch diese wurde in der Gruppe geteilt.",
    en="You weight each group's covariance matrix by its size. The weight has to be its degrees "
    "of freedom, since that is what was divided by within the group.",
    score=0.3,
)
def _(y: Array, groups: Array) -> Any:
    return np.average(_own(y, groups), axis=0, weights=np.bincount(groups))


@task.mistake("weighted-by-size")
def _(y: Array, groups: Array) -> Any:
    return np.tensordot(np.bincount(groups), _own(y, groups), 1) / _df(groups)


@task.mistake(
    "biased-group-covariances",
    de="Ihre Gewichte stimmen, aber in jeder Gruppe teilen Sie durch den vollen Umfang. Das tun "
    "etwa `np.var` und `np.cov(…, bias=True)`.",
    en="Your weights are right, but within each group you divide by the full size, as `np.var` "
    "and `np.cov(…, bias=True)` do.",
)
def _(y: Array, groups: Array) -> Any:
    return np.average(_own(y, groups, ddof=0), axis=0, weights=np.bincount(groups) - 1)


@task.mistake(
    "covariances-added",
    de="Sie addieren die Kovarianzmatrizen der Gruppen. Diese sind schon durch ihre "
    "Freiheitsgrade geteilt; addieren lassen sich nur die ungeteilten Summen äußerer Produkte.",
    en="You add up the groups' covariance matrices. They have been divided by their degrees of "
    "freedom already; only the undivided sums of outer products can be added.",
)
def _(y: Array, groups: Array) -> Any:
    return _own(y, groups).sum(axis=0)


@task.mistake("covariances-added", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return _own(y, groups).sum(axis=0) / _df(groups)


@task.mistake(
    "cross-products-missing",
    de="Sie berechnen nur die Varianzen. `*` und `**` wirken elementweise; die Kovarianzen "
    "entstehen erst im äußeren Produkt eines Residuums mit sich selbst.",
    en="You compute only the variances. `*` and `**` work element by element; the covariances "
    "arise only in the outer product of a residual with itself.",
    score=0.1,
)
def _(y: Array, groups: Array) -> Any:
    return np.diag(np.diag(within(y, groups))) / _df(groups)


@task.mistake("cross-products-missing", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return np.diag(within(y, groups)) / _df(groups)


@task.mistake("cross-products-missing", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return np.tile(np.diag(within(y, groups)), (y.shape[1], 1)) / _df(groups)


@task.mistake(
    "inner-product",
    de="Sie bilden das innere Produkt der Residuen, eine Zahl, statt des äußeren. Bei einem "
    "eindimensionalen Array `d` bewirkt `.T` nichts: `d @ d.T` ist keine Matrix.",
    en="You form the inner product of the residuals, a number, instead of the outer one. On a "
    "one-dimensional array `d`, `.T` does nothing: `d @ d.T` is not a matrix.",
    score=0.1,
)
def _(y: Array, groups: Array) -> Any:
    return np.trace(within(y, groups)) / _df(groups)


@task.mistake("inner-product", score=0.1)
def _(y: Array, groups: Array) -> Any:
    return np.full((y.shape[1],) * 2, np.trace(within(y, groups))) / _df(groups)


@task.mistake(
    "people-for-responses",
    de="Ihre Matrix setzt Personen zueinander in Beziehung statt Zielvariablen. Prüfen Sie, "
    "welchen Faktor Sie transponieren; auch `np.cov` hält von sich aus die Zeilen für Variablen.",
    en="Your matrix relates people to each other instead of responses. Check which factor you "
    "transpose; `np.cov`, too, takes the rows for variables unless told otherwise.",
)
def _(y: Array, groups: Array) -> Any:
    return products(residuals(y, groups).T) / _df(groups)


@task.mistake("people-for-responses")
def _(y: Array, groups: Array) -> Any:
    return sum((len(rows) - 1) * np.cov(rows) for rows in split(y, groups)) / _df(groups)


@task.mistake(
    "not-centred",
    de="Sie multiplizieren die Beobachtungen selbst. Streuung entsteht aus Abweichungen: Ziehen "
    "Sie zuerst das jeweilige Gruppenmittel ab.",
    en="You multiply the observations themselves. Spread is made of deviations: first subtract "
    "the mean of the group.",
)
def _(y: Array, groups: Array) -> Any:
    return products(y) / _df(groups)


@task.mistake(
    "responses-averaged",
    de="Sie ziehen von allen Zielvariablen einer Gruppe dieselbe Zahl ab. Ohne `axis` fasst "
    "`mean` alle Einträge zusammen; jede Zielvariable braucht ihr eigenes Mittel.",
    en="You subtract the same number from all responses of a group. Without `axis`, `mean` takes "
    "all entries together; each response needs its own mean.",
    score=0.1,
)
def _(y: Array, groups: Array) -> Any:
    return sum(products(rows - rows.mean()) for rows in split(y, groups)) / _df(groups)


@task.mistake(
    "one-group-only",
    de="In Ihr Ergebnis geht nur eine Gruppe ein. Steht `return` in der Schleife, oder `=` an "
    "der Stelle von `+=`?",
    en="Only one group enters your result. Is `return` inside the loop, or `=` in place of `+=`?",
)
def _(y: Array, groups: Array) -> Any:
    return scatter(split(y, groups)[-1]) / _df(groups)


@task.mistake("one-group-only")
def _(y: Array, groups: Array) -> Any:
    return scatter(split(y, groups)[0]) / _df(groups)


@task.mistake("one-group-only")
def _(y: Array, groups: Array) -> Any:
    return _own(y, groups)[0]


@task.mistake(
    "between-for-within",
    de="Sie messen, wie die Gruppenmittel streuen. Σ beschreibt, wie die Personen um ihr "
    "Gruppenmittel streuen.",
    en="You measure how the group means vary. Σ describes how people vary around their group mean.",
)
def _(y: Array, groups: Array) -> Any:
    return between(y, groups) / _df(groups)


@task.mistake(
    "correlation-matrix",
    de="Sie berechnen Korrelationen. Die Kovarianzmatrix behält die Einheiten der Daten; auf "
    "ihrer Diagonale stehen Varianzen.",
    en="You compute correlations. The covariance matrix keeps the units of the data; its "
    "diagonal holds variances.",
)
def _(y: Array, groups: Array) -> Any:
    return correlations(within(y, groups))
