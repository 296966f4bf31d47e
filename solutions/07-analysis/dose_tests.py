"""MANOVA and DISCO on the dose study."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.spatial.distance import pdist

from lehrmodul.stats import disco, manova
from lehrmodul.tasks.model import Output, ValueTask
from ._studies import ALPHA, DOSE_RESPONSES, DOSE_STUDY, Values


def _standardised(data: pd.DataFrame) -> pd.DataFrame:
    return data[DOSE_RESPONSES] / data[DOSE_RESPONSES].std()


def _both_tests(data: pd.DataFrame, y: Any = None, index: float = 1) -> Values:
    wilks = manova(DOSE_RESPONSES, "dose", data=data)
    y = _standardised(data) if y is None else y
    distances = disco(y, data["dose"], index=index, permutations=199, rng=0)
    assert wilks.pvalue is not None and distances.pvalue is not None
    return {
        "manova_p": wilks.pvalue,
        "manova_rejects": wilks.pvalue <= ALPHA,
        "D": distances.statistic,
        "disco_rejects": distances.pvalue <= ALPHA,
    }


task = ValueTask(
    covers=("Q26", "Q28"),
    section="choice-guide",
    data=DOSE_STUDY,
    outputs=(
        Output("manova_p", atol=0.005, weight=2, spread=0.45),
        Output("manova_rejects", spread=0),
        Output("D", atol=0.005, weight=2, spread=2.4),
        Output("disco_rejects", spread=0),
    ),
    reference=_both_tests,
)


@task.right
def _hotelling_and_distances(data: pd.DataFrame) -> Values:
    z, n = stats.zscore(data[DOSE_RESPONSES].to_numpy()), len(data)
    a, b = z[data["dose"] == "fixed"], z[data["dose"] == "free"]
    shift = a.mean(axis=0) - b.mean(axis=0)
    t_squared = n / 4 * shift @ np.linalg.solve((np.cov(a.T) + np.cov(b.T)) / 2, shift)
    p = stats.f.sf(t_squared * (n - 3) / (2 * (n - 2)), 2, n - 3)
    total, within = (sum(pdist(x).sum() / len(x) for x in parts) for parts in ([z], [a, b]))
    d = (total - within) / (within / (n - 2))
    return {"manova_p": p, "manova_rejects": p <= 0.05, "D": d, "disco_rejects": d > 1.96**2}


@task.right
def _rounded_with_another_seed(data: pd.DataFrame) -> tuple[Any, ...]:
    pillai = manova(DOSE_RESPONSES, "dose", data=data, test="pillai").table.round(2)
    distances = disco(_standardised(data), data["dose"], permutations=999, rng=7).table.round(2)
    p, disco_p = pillai["pvalue"].item(), distances["pvalue"]["between"]
    return p, p <= 0.05, distances["statistic"]["between"], disco_p <= 0.05


@task.mistake(
    "not-standardised",
    de="Ihr $D$ gehört zu den Rohwerten. Dort bestimmen die Minuten fast allein den Abstand, weil "
    "sie viel stärker streuen als die Stresspunkte.",
    en="Your $D$ is that of the raw values. There the minutes all but decide the distance, because "
    "they vary far more than the stress points.",
    score=(0.5, 0.67),
)
def _raw_values(data: pd.DataFrame) -> Values:
    return _both_tests(data, data[DOSE_RESPONSES])


@task.mistake(
    "standardised-by-group",
    de="Sie haben jede Gruppe für sich standardisiert. Damit entfernen Sie Unterschiede, die DISCO "
    "finden soll; für alle Personen muss derselbe Maßstab gelten.",
    en="You standardised each group on its own. That removes differences that DISCO is meant to "
    "find; the same scale must apply to everyone.",
    score=(0.5, 0.67),
)
def _z_scores_by_group(data: pd.DataFrame) -> Values:
    return _both_tests(data, data.groupby("dose")[DOSE_RESPONSES].transform(stats.zscore))


@task.mistake(
    "residuals-tested",
    de="Sie haben DISCO auf die Residuen angewandt. Das ist eine Modellprüfung; für die Frage nach "
    "irgendeinem Unterschied bleiben die Gruppenmittel in den Daten.",
    en="You applied DISCO to the residuals. That is a model check; to ask about any difference, "
    "leave the group means in the data.",
    score=(0.5, 0.67),
    section="disco-residuals",
)
def _residuals(data: pd.DataFrame) -> Values:
    z = _standardised(data)
    return _both_tests(data, z - z.groupby(data["dose"]).transform("mean"))


@task.mistake(
    "index-two",
    de="Ihr $D$ gehört zum Index 2. Mit quadrierten Abständen vergleicht DISCO nur noch die "
    "Mittelwerte.",
    en="Your $D$ is that of index 2. With squared distances, DISCO compares nothing but the means.",
    score=0.5,
    section="disco-index",
)
def _index_two(data: pd.DataFrame) -> Values:
    return _both_tests(data, index=2)


@task.mistake(
    "pvalue-reversed",
    de="Die Zahlen stimmen, aber beide Entscheidungen sind umgekehrt. Überlegen Sie, ob kleine "
    "oder große p-Werte gegen eine Nullhypothese sprechen.",
    en="The numbers are right, but both decisions are the wrong way round. Consider whether small "
    "or large p-values speak against a null hypothesis.",
    observed=True,
    score=2 / 3,
    section="wilks-test",
)
def _decisions_reversed(data: pd.DataFrame) -> Values:
    right = _both_tests(data)
    return right | {name: not right[name] for name in ("manova_rejects", "disco_rejects")}


@task.mistake(
    "lambda-not-p",
    de="Bei der MANOVA haben Sie $\\Lambda$ selbst eingetragen. Auch $\\Lambda$ liegt zwischen 0 "
    "und 1, ist aber keine Wahrscheinlichkeit.",
    en="For MANOVA you entered $\\Lambda$ itself. It lies between 0 and 1 too, but it is not a "
    "probability.",
    score=2 / 3,
    section="wilks-test",
)
def _lambda_not_p(data: pd.DataFrame) -> Values:
    return _both_tests(data) | {"manova_p": manova(DOSE_RESPONSES, "dose", data=data).statistic}
