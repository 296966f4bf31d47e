"""The overall tests of both studies."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.spatial.distance import pdist

from lehrmodul.stats import disco, manova
from lehrmodul.tasks.model import Output, ValueTask
from lehrmodul.tasks.sheets.analysis.studies import (
    DOSE_RESPONSES,
    DOSE_STUDY,
    RESPONSES,
    SLEEP_STUDY,
    complete,
)

_ALPHA = 0.05
_Values = dict[str, Any]


def _manova(data: pd.DataFrame, responses: list[str] = RESPONSES, test: str = "wilks") -> _Values:
    result = manova(responses, "condition", data=data.dropna(subset=responses), test=test)
    critical_value = result.critical_value(_ALPHA)
    return {
        "wilks": result.statistic,
        "f": result.f,
        "df": (result.df1, result.df2),
        "critical_value": critical_value,
        "eta_squared": result.effect_size,
        "reject": result.f > critical_value,
    }


sleep_manova = ValueTask(
    name="sleep_manova",
    points=3,
    covers=("Q11", "Q12"),
    section="wilks-test",
    data=SLEEP_STUDY,
    outputs=(
        Output("wilks", atol=0.0005),
        Output("f", atol=0.005),
        Output("df"),
        Output("critical_value", atol=0.005),
        Output("eta_squared", atol=0.005),
        Output("reject"),
    ),
    reference=_manova,
)


@sleep_manova.right
def _from_determinants(data: pd.DataFrame) -> _Values:
    kept = complete(data)
    y = kept[RESPONSES]
    residuals = y - y.groupby(kept["condition"]).transform("mean")
    wilks = np.linalg.det(residuals.cov()) / np.linalg.det(y.cov())
    df = [6, 2 * (len(y) - 5)]
    f = (1 - np.sqrt(wilks)) / np.sqrt(wilks) * df[1] / df[0]
    return {
        "wilks": wilks,
        "f": f,
        "df": df,
        "critical_value": stats.f.ppf(0.95, *df),
        "eta_squared": 1 - np.sqrt(wilks),
        "reject": stats.f.sf(f, *df) <= 0.05,
    }


@sleep_manova.right
def _copied_from_the_table(data: pd.DataFrame) -> _Values:
    result = manova(RESPONSES, "condition", data=complete(data))
    return {
        "wilks": round(result.statistic, 3),
        "f": round(result.f, 2),
        "df": (int(result.df1), int(result.df2)),
        "critical_value": round(result.critical_value(), 2),
        "eta_squared": round(result.effect_size, 2),
        "reject": True,
    }


@sleep_manova.mistake(
    "pillai-not-wilks",
    de="Das sind die Werte von Pillais Test. Er hat eine andere Statistik und andere "
    "Freiheitsgrade als der Test von Wilks, den der Plan vorsieht.",
    en="These are the values of Pillai's test. It has another statistic and other degrees of "
    "freedom than Wilks' test, which the plan calls for.",
    score=(0.15, 0.85),
    section="pillai-overview",
)
def _pillai(data: pd.DataFrame) -> _Values:
    return _manova(data, test="pillai")


@sleep_manova.mistake(
    "dropped-for-age",
    de="Ihr Test lässt auch Personen aus, bei denen nur das Alter fehlt. Verwenden Sie dieselben "
    "Fälle wie in der Beschreibung.",
    en="Your test also leaves out people who lack only their age. Use the same cases as in the "
    "description.",
    score=(0.15, 0.85),
    section="choice-analysis",
)
def _dropped_for_age(data: pd.DataFrame) -> _Values:
    return _manova(data.dropna())


@sleep_manova.mistake(
    "age-as-response",
    de="Sie haben das Alter als vierte Zielvariable aufgenommen. Es beschreibt die Stichprobe und "
    "gehört nicht zur Hypothese.",
    en="You took age as a fourth response. It describes the sample and is no part of the "
    "hypothesis.",
    score=(0.15, 0.5),
    section="scenario-question",
)
def _age_as_response(data: pd.DataFrame) -> _Values:
    return _manova(data, ["age", *RESPONSES])


@sleep_manova.mistake(
    "response-left-out",
    de="In Ihrem Test fehlt `steps`. Die Zielvariablen stehen vor dem Blick in die Daten fest; wer "
    "die unauffälligen streicht, hält das Niveau nicht ein.",
    en="Your test lacks `steps`. The responses are fixed before you look at the data; if you "
    "strike out the unremarkable ones, the level no longer holds.",
    score=(0.15, 0.5),
    section="choice-guide",
)
def _steps_left_out(data: pd.DataFrame) -> _Values:
    return _manova(complete(data), RESPONSES[:2])


@sleep_manova.mistake(
    "lambda-against-c",
    de="Die Zahlen stimmen, die Entscheidung nicht. Der kritische Wert gehört zur F-Skala; mit "
    "$\\Lambda$ selbst lässt er sich nicht vergleichen.",
    en="The numbers are right, but the decision is not. The critical value is on the scale of F, "
    "and cannot be compared with $\\Lambda$ itself.",
    score=5 / 6,
)
def _lambda_against_c(data: pd.DataFrame) -> _Values:
    right = _manova(data)
    return right | {"reject": right["wilks"] > right["critical_value"]}


@sleep_manova.mistake(
    "two-sided-quantile",
    de="Sie haben $\\alpha$ auf zwei Seiten verteilt. Der F-Test lehnt nur bei großen Werten ab.",
    en="You split $\\alpha$ between two tails. The F test rejects for large values only.",
    score=5 / 6,
)
def _two_sided(data: pd.DataFrame) -> _Values:
    right = _manova(data)
    return right | {"critical_value": stats.f.isf(_ALPHA / 2, *right["df"])}


@sleep_manova.mistake(
    "lower-quantile",
    de="Ihr kritischer Wert schneidet den linken Rand der F-Verteilung ab. Kleine Werte von "
    "$\\Lambda$ werden aber zu großen Werten von $F$.",
    en="Your critical value cuts off the left tail of the F distribution. But small values of "
    "$\\Lambda$ turn into large values of $F$.",
    score=5 / 6,
)
def _lower_quantile(data: pd.DataFrame) -> _Values:
    right = _manova(data)
    return right | {"critical_value": stats.f.ppf(_ALPHA, *right["df"])}


@sleep_manova.mistake(
    "one-minus-lambda",
    de="$1 - \\Lambda$ fasst alle Diskriminanzrichtungen zusammen und wächst mit ihrer Zahl. Das "
    "multivariate $\\eta^2$ gilt je Richtung.",
    en="$1 - \\Lambda$ combines all discriminant directions and grows with their number. The "
    "multivariate $\\eta^2$ is per direction.",
    score=5 / 6,
    section="pillai-effect-size",
)
def _one_minus_lambda(data: pd.DataFrame) -> _Values:
    right = _manova(data)
    return right | {"eta_squared": 1 - right["wilks"]}


def _standardised(data: pd.DataFrame) -> pd.DataFrame:
    return data[DOSE_RESPONSES] / data[DOSE_RESPONSES].std()


def _both_tests(data: pd.DataFrame, y: Any = None, index: float = 1) -> _Values:
    wilks = manova(DOSE_RESPONSES, "dose", data=data)
    y = _standardised(data) if y is None else y
    distances = disco(y, data["dose"], index=index, permutations=199, rng=0)
    assert wilks.pvalue is not None and distances.pvalue is not None
    return {
        "manova_p": wilks.pvalue,
        "manova_rejects": wilks.pvalue <= _ALPHA,
        "D": distances.statistic,
        "disco_rejects": distances.pvalue <= _ALPHA,
    }


dose_tests = ValueTask(
    name="dose_tests",
    points=3,
    covers=("Q26", "Q28"),
    section="choice-guide",
    data=DOSE_STUDY,
    outputs=(
        Output("manova_p", atol=0.005, weight=2),
        Output("manova_rejects"),
        Output("D", atol=0.005, weight=2),
        Output("disco_rejects"),
    ),
    reference=_both_tests,
)


@dose_tests.right
def _hotelling_and_distances(data: pd.DataFrame) -> _Values:
    z, n = stats.zscore(data[DOSE_RESPONSES].to_numpy()), len(data)
    a, b = z[data["dose"] == "fixed"], z[data["dose"] == "free"]
    shift = a.mean(axis=0) - b.mean(axis=0)
    t_squared = n / 4 * shift @ np.linalg.solve((np.cov(a.T) + np.cov(b.T)) / 2, shift)
    p = stats.f.sf(t_squared * (n - 3) / (2 * (n - 2)), 2, n - 3)
    total, within = (sum(pdist(x).sum() / len(x) for x in parts) for parts in ([z], [a, b]))
    d = (total - within) / (within / (n - 2))
    return {"manova_p": p, "manova_rejects": p <= 0.05, "D": d, "disco_rejects": d > 1.96**2}


@dose_tests.right
def _rounded_with_another_seed(data: pd.DataFrame) -> tuple[Any, ...]:
    pillai = manova(DOSE_RESPONSES, "dose", data=data, test="pillai").table.round(2)
    distances = disco(_standardised(data), data["dose"], permutations=999, rng=7).table.round(2)
    p, (d, disco_p) = pillai["pvalue"].item(), distances.loc["between", ["statistic", "pvalue"]]
    return p, p <= 0.05, d, disco_p <= 0.05


@dose_tests.mistake(
    "not-standardised",
    de="Ihr $D$ gehört zu den Rohwerten. Dort bestimmen die Minuten fast allein den Abstand, weil "
    "sie viel stärker streuen als die Stresspunkte.",
    en="Your $D$ is that of the raw values. There the minutes all but decide the distance, because "
    "they vary far more than the stress points.",
    score=(0.5, 0.67),
)
def _raw_values(data: pd.DataFrame) -> _Values:
    return _both_tests(data, data[DOSE_RESPONSES])


@dose_tests.mistake(
    "standardised-by-group",
    de="Sie haben jede Gruppe für sich standardisiert. Damit entfernen Sie Unterschiede, die DISCO "
    "finden soll; für alle Personen muss derselbe Maßstab gelten.",
    en="You standardised each group on its own. That removes differences that DISCO is meant to "
    "find; the same scale must apply to everyone.",
    score=(0.5, 0.67),
)
def _z_scores_by_group(data: pd.DataFrame) -> _Values:
    return _both_tests(data, data.groupby("dose")[DOSE_RESPONSES].transform(stats.zscore))


@dose_tests.mistake(
    "residuals-tested",
    de="Sie haben DISCO auf die Residuen angewandt. Das ist eine Modellprüfung; für die Frage nach "
    "irgendeinem Unterschied bleiben die Gruppenmittel in den Daten.",
    en="You applied DISCO to the residuals. That is a model check; to ask about any difference, "
    "leave the group means in the data.",
    score=(0.5, 0.67),
    section="disco-residuals",
)
def _residuals(data: pd.DataFrame) -> _Values:
    z = _standardised(data)
    return _both_tests(data, z - z.groupby(data["dose"]).transform("mean"))


@dose_tests.mistake(
    "index-two",
    de="Ihr $D$ gehört zum Index 2. Mit quadrierten Abständen vergleicht DISCO nur noch die "
    "Mittelwerte.",
    en="Your $D$ is that of index 2. With squared distances, DISCO compares nothing but the means.",
    score=0.5,
    section="disco-index",
)
def _index_two(data: pd.DataFrame) -> _Values:
    return _both_tests(data, index=2)


@dose_tests.mistake(
    "pvalue-reversed",
    de="Die Zahlen stimmen, aber beide Entscheidungen sind umgekehrt. Überlegen Sie, ob kleine "
    "oder große p-Werte gegen eine Nullhypothese sprechen.",
    en="The numbers are right, but both decisions are the wrong way round. Consider whether small "
    "or large p-values speak against a null hypothesis.",
    score=2 / 3,
    section="wilks-test",
)
def _decisions_reversed(data: pd.DataFrame) -> _Values:
    right = _both_tests(data)
    return right | {name: not right[name] for name in ("manova_rejects", "disco_rejects")}


@dose_tests.mistake(
    "lambda-not-p",
    de="Bei der MANOVA haben Sie $\\Lambda$ selbst eingetragen. Auch $\\Lambda$ liegt zwischen 0 "
    "und 1, ist aber keine Wahrscheinlichkeit.",
    en="For MANOVA you entered $\\Lambda$ itself. It lies between 0 and 1 too, but it is not a "
    "probability.",
    score=2 / 3,
    section="wilks-test",
)
def _lambda_not_p(data: pd.DataFrame) -> _Values:
    return _both_tests(data) | {"manova_p": manova(DOSE_RESPONSES, "dose", data=data).statistic}
