"""The true size of the test with Rao's approximation, with few and with enough observations."""

from functools import cache
from typing import Any

import numpy as np
from numpy.linalg import det

from lehrmodul.stats import f_approximation, wilks_distribution
from lehrmodul.stats.criteria import rao_t
from lehrmodul.tasks.model import Output, ValueTask
from .._shared.manova import null_matrices

# The designs in sheet.md.
_M, _K, _GROUP_SIZES = 10, 10, (2, 4)


@cache
def true_size(m: int, k: int, n: int, alpha: float = 0.05) -> float:
    rao = f_approximation("wilks", 1, m=m, k=k, n=n)
    critical_lambda = (1 + rao.critical_value(alpha) * rao.df1 / rao.df2) ** -rao_t(m, k)
    return float(wilks_distribution(m, k, n).cdf(critical_lambda))


def _sizes(alpha: float = 0.05) -> list[float]:
    return [true_size(_M, _K, _K * size, alpha) for size in _GROUP_SIZES]


task = ValueTask(
    covers=("Q10", "Q11"),
    section="wilks-exact-distribution",
    # About five standard errors of 5000 replications.
    outputs=(Output("groups_of_2", atol=0.027, weight=3), Output("groups_of_4", atol=0.016)),
    reference=_sizes,
)

task.right(lambda: {"groups_of_2": 0.17, "groups_of_4": 0.05})


@task.right
def _() -> Any:
    rng, rates = np.random.default_rng(1), []
    for size in _GROUP_SIZES:
        B, W = null_matrices([size] * _K, _M, 5000, rng)
        rao = f_approximation("wilks", det(W) / det(B + W), m=_M, k=_K, n=_K * size)
        rates.append(np.mean(rao.pvalue < 0.05))
    return rates


task.mistake(
    "level-for-size",
    de="Sie geben für beide Gruppengrößen etwa das Niveau an, das der Test verspricht. Ob er es "
    "hält, sollen Sie hier erst herausfinden: Raos Verteilung ist für dieses m und k nur eine "
    "Näherung.",
    en="For both group sizes you give about the level that the test promises. Whether it keeps it "
    "is what you are to find out: for this m and k, Rao's distribution is only an approximation.",
    observed=True,
    score=1 / 4,
)(lambda: [0.05, 0.05])

task.mistake(
    "lambda-compared-with-c",
    de="Ihr Test lehnt fast nie oder fast immer ab. Prüfen Sie, ob Sie τ (nicht Λ) mit c "
    "vergleichen und für n die Zahl aller Personen einsetzen.",
    en="Your test hardly ever or nearly always rejects. Check that you compare τ (not Λ) with c, "
    "and that you put in the number of all people for n.",
    observed=True,
    section="wilks-test",
)(lambda: [0, 0])
task.mistake("lambda-compared-with-c")(lambda: [1, 1])

task.mistake(
    "retentions-counted",
    de="Sie zählen die Studien, in denen die Nullhypothese beibehalten wird. Der Testumfang ist "
    "der Anteil der Ablehnungen.",
    en="You count the studies in which the null hypothesis is retained. The size is the share of "
    "rejections.",
    section="wilks-test",
)(lambda: 1 - np.array(_sizes()))

task.mistake(
    "two-sided",
    de="Ihre Raten passen zum halben Niveau. Der Ablehnungsbereich liegt ganz am rechten Rand; α "
    "wird nicht geteilt.",
    en="Your rates fit half the level. The whole rejection region lies in the right tail; α is "
    "not split.",
    section="wilks-test",
)(lambda: _sizes(0.025))
