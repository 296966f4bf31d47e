"""The overall test of the sleep study."""

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import manova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from .._shared.manova import between_and_within
from ._studies import ALPHA, RESPONSES, SLEEP_STUDY, Values, complete


def _manova(data: pd.DataFrame, responses: list[str] = RESPONSES, test: str = "wilks") -> Values:
    result = manova(responses, "condition", data=data.dropna(subset=responses), test=test)
    critical_value = result.critical_value(ALPHA)
    return {
        "wilks": result.statistic,
        "f": result.f,
        "df": (result.df1, result.df2),
        "critical_value": critical_value,
        "eta_squared": result.effect_size,
        "reject": result.f > critical_value,
    }


task = ValueTask(
    covers=("Q11", "Q12"),
    section="wilks-test",
    data=SLEEP_STUDY,
    outputs=(
        Output("wilks", atol=0.0005, spread=0.19),
        Output("f", atol=0.005, spread=8, follows="wilks"),
        Output("df", spread=2.7, grain=1),
        Output("critical_value", atol=0.005),
        Output("eta_squared", atol=0.005),
        Output("reject", spread=0),
    ),
    reference=_manova,
)


@task.right
def _from_determinants(data: pd.DataFrame) -> Values:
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


@task.right
def _copied_from_the_table(data: pd.DataFrame) -> Values:
    result = manova(RESPONSES, "condition", data=complete(data))
    return {
        "wilks": round(result.statistic, 3),
        "f": round(result.f, 2),
        "df": (int(result.df1), int(result.df2)),
        "critical_value": round(result.critical_value(), 2),
        "eta_squared": round(result.effect_size, 2),
        "reject": True,
    }


@task.mistake(
    "pillai-not-wilks",
    de="Das sind die Werte von Pillais Test. Er hat eine andere Statistik und andere "
    "Freiheitsgrade als der Test von Wilks, den der Plan vorsieht.",
    en="These are the values of Pillai's test. It has another statistic and other degrees of "
    "freedom than Wilks' test, which the plan calls for.",
    score=(0.15, 0.85),
    section="pillai-overview",
)
def _pillai(data: pd.DataFrame) -> Values:
    return _manova(data, test="pillai")


@task.mistake(
    "dropped-for-age",
    de="Ihr Test lässt auch Personen aus, bei denen nur das Alter fehlt. Verwenden Sie dieselben "
    "Fälle wie in der Beschreibung.",
    en="Your test also leaves out people who lack only their age. Use the same cases as in the "
    "description.",
    score=(0.15, 0.85),
    section="choice-analysis",
)
def _dropped_for_age(data: pd.DataFrame) -> Values:
    return _manova(data.dropna())


@task.mistake(
    "age-as-response",
    de="Sie haben das Alter als vierte Zielvariable aufgenommen. Es beschreibt die Stichprobe und "
    "gehört nicht zur Hypothese.",
    en="You took age as a fourth response. It describes the sample and is no part of the "
    "hypothesis.",
    score=(0.15, 0.5),
    section="scenario-question",
)
def _age_as_response(data: pd.DataFrame) -> Values:
    return _manova(data, ["age", *RESPONSES])


@task.mistake(
    "response-left-out",
    de="In Ihrem Test fehlt `steps`. Die Zielvariablen stehen vor dem Blick in die Daten fest; wer "
    "die unauffälligen streicht, hält das Niveau nicht ein.",
    en="Your test lacks `steps`. The responses are fixed before you look at the data; if you "
    "strike out the unremarkable ones, the level no longer holds.",
    score=(0.15, 0.5),
    section="choice-guide",
)
def _steps_left_out(data: pd.DataFrame) -> Values:
    return _manova(complete(data), RESPONSES[:2])


@task.mistake(
    "lambda-against-c",
    de="Die Zahlen stimmen, die Entscheidung nicht. Abgelehnt wird, wenn $F$ über dem kritischen "
    "Wert liegt; mit $\\Lambda$ selbst lässt er sich nicht vergleichen.",
    en="The numbers are right, but the decision is not. The test rejects if $F$ exceeds the "
    "critical value, which cannot be compared with $\\Lambda$ itself.",
    observed=True,
    score=5 / 6,
)
def _lambda_against_c(data: pd.DataFrame) -> Values:
    right = _manova(data)
    return right | {"reject": right["wilks"] > right["critical_value"]}


@task.mistake(
    "two-sided-quantile",
    de="Sie haben $\\alpha$ auf zwei Seiten verteilt. Der F-Test lehnt nur bei großen Werten ab.",
    en="You split $\\alpha$ between two tails. The F test rejects for large values only.",
    score=5 / 6,
)
def _two_sided(data: pd.DataFrame) -> Values:
    right = _manova(data)
    return right | {"critical_value": stats.f.isf(ALPHA / 2, *right["df"])}


@task.mistake(
    "lower-quantile",
    de="Ihr kritischer Wert schneidet den linken Rand der F-Verteilung ab. Kleine Werte von "
    "$\\Lambda$ werden aber zu großen Werten von $F$.",
    en="Your critical value cuts off the left tail of the F distribution. But small values of "
    "$\\Lambda$ turn into large values of $F$.",
    score=5 / 6,
)
def _lower_quantile(data: pd.DataFrame) -> Values:
    right = _manova(data)
    return right | {"critical_value": stats.f.ppf(ALPHA, *right["df"])}


@task.mistake(
    "one-minus-lambda",
    de="Ihre Effektstärke ist $1 - \\Lambda$. Bei mehreren Diskriminanzrichtungen ist das kein "
    "Anteil erklärter Varianz; das multivariate $\\eta^2$ gilt je Richtung.",
    en="Your effect size is $1 - \\Lambda$. With several discriminant directions that is no share "
    "of explained variance; the multivariate $\\eta^2$ is per direction.",
    score=5 / 6,
    section="pillai-effect-size",
)
def _one_minus_lambda(data: pd.DataFrame) -> Values:
    right = _manova(data)
    return right | {"eta_squared": 1 - right["wilks"]}


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> Values:
    y, groups = data[RESPONSES].to_numpy(), pd.factorize(data["condition"])[0]
    kept = ~np.isnan(y).any(axis=1)
    B, W = between_and_within(y[kept], groups[kept])
    root = noted(np.sqrt(noted(np.linalg.det(W) / np.linalg.det(B + W))))
    return {"f": (1 - root) / root * (kept.sum() - 5) / 3, "eta_squared": 1 - root}
