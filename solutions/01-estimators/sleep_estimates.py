"""The estimators for a simulated study whose correlations within and overall differ in sign."""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import estimate
from lehrmodul.tasks.model import Answer, Array, Output, PersonalData, ValueTask
from .._shared.grouped import correlations, within

_RESPONSES = ["sleep", "alertness"]


def _generate(stream: np.random.RandomState) -> pd.DataFrame:
    sizes = stream.permutation([9, 16, 30]) + stream.randint(0, 4, 3)
    cups = np.repeat([0, 1, 2], sizes)
    shared, own = stream.standard_normal((2, len(cups)))
    study = pd.DataFrame(
        {
            "caffeine": np.array(["none", "low", "high"])[cups],
            "sleep": np.round(470 - stream.uniform(45, 55) * cups + 22 * shared),
            "alertness": np.round(42 + stream.uniform(12, 15) * cups + 4 * shared + 4 * own, 1),
        }
    )
    return study.iloc[stream.permutation(len(study))].reset_index(drop=True)


def _reference(study: pd.DataFrame) -> dict[str, Any]:
    result = estimate(_RESPONSES, "caffeine", data=study)
    means = dict(zip(result.labels, result.means, strict=True))
    return {
        "difference": means["high"] - means["none"],
        "sd_sleep": np.sqrt(result.covariance[0, 0]),
        "r_within": correlations(result.covariance)[0, 1],
        "r_total": study["sleep"].corr(study["alertness"]),
    }


task = ValueTask(
    covers=("Q3",),
    section="model-estimators",
    data=PersonalData("sleep", _generate),
    outputs=(
        Output("difference", atol=0.01, labels=tuple(_RESPONSES), spread=9),
        Output("sd_sleep", atol=0.005, spread=7),
        Output("r_within", atol=0.0005, spread=0.2),
        Output("r_total", atol=0.0005, spread=0.3),
    ),
    reference=_reference,
)


def _within(study: pd.DataFrame) -> Array:
    return within(study[_RESPONSES].to_numpy(), pd.factorize(study["caffeine"])[0])


@task.right
def _(study: pd.DataFrame) -> Any:
    by_group = study.groupby("caffeine")
    means, residuals = by_group.mean(), study[_RESPONSES] - by_group.transform("mean")
    return {
        "difference": means.loc["high"] - means.loc["none"],
        "sd_sleep": residuals["sleep"].std(ddof=3),
        "r_within": residuals.corr().iloc[0, 1],
        "r_total": study[_RESPONSES].corr().iloc[0, 1],
    }


@task.right
def _(study: pd.DataFrame) -> Any:
    y, W = study[_RESPONSES].to_numpy(), _within(study)
    high, none = (y[study["caffeine"] == name].mean(axis=0).round(2) for name in ("high", "none"))
    return (
        list(high - none),
        round((W[0, 0] / (len(y) - 3)) ** 0.5, 2),
        round(W[0, 1] / (W[0, 0] * W[1, 1]) ** 0.5, 3),
        round(np.corrcoef(y.T)[0, 1], 3),
    )


@task.mistake(
    "difference-reversed",
    de="Ihre Differenz hat die umgekehrte Richtung. Gefragt ist `high` minus `none`.",
    en="Your difference runs the other way. The task asks for `high` minus `none`.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {"difference": -right["difference"]}


@task.mistake(
    "wrong-groups",
    de="Ihre Differenz enthält die Gruppe `low`. Beim Codieren werden die Namen alphabetisch "
    "sortiert; sehen Sie nach, welche Zeile zu welcher Gruppe gehört.",
    en="Your difference involves the group `low`. Coding sorts the names alphabetically; look up "
    "which row belongs to which group.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    means = study.groupby("caffeine").mean()
    return _reference(study) | {"difference": means.loc["high"] - means.loc["low"]}


@task.mistake(
    "variance-for-sd",
    de="Sie geben die Varianz des Schlafs an. Gefragt ist die Standardabweichung, in Minuten.",
    en="You give the variance of sleep. The task asks for the standard deviation, in minutes.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {"sd_sleep": right["sd_sleep"] ** 2}


@task.mistake(
    "sd-of-all-data",
    de="Sie geben die Standardabweichung aller Schlafdauern an. Sie enthält auch die Wirkung des "
    "Koffeins; gefragt ist die Streuung innerhalb der Gruppen.",
    en="You give the standard deviation of all sleep times. It includes the effect of caffeine; "
    "the task asks for the spread within the groups.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    return _reference(study) | {"sd_sleep": study["sleep"].std()}


@task.mistake(
    "divisor-n-minus-1",
    de="Für die Standardabweichung haben Sie durch n − 1 geteilt, wie es `std` in pandas tut. "
    "Jedes der k Gruppenmittel verbraucht einen Freiheitsgrad.",
    en="For the standard deviation you divided by n − 1, as `std` does in pandas. Each of the k "
    "group means uses up a degree of freedom.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    return _reference(study) | {"sd_sleep": np.sqrt(_within(study)[0, 0] / (len(study) - 1))}


@task.mistake(
    "covariance-for-correlation",
    de="Sie geben die gepoolte Kovarianz an. Sie hängt von den Einheiten ab; eine Korrelation "
    "liegt zwischen −1 und 1.",
    en="You give the pooled covariance. It depends on the units; a correlation lies between −1 "
    "and 1.",
    section="scenario-description",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    return _reference(study) | {"r_within": _within(study)[0, 1] / (len(study) - 3)}


@task.mistake(
    "total-for-within",
    de="Für `r_within` haben Sie über alle Personen korreliert, ohne die Gruppen zu beachten. "
    "Gehen Sie von der gepoolten Kovarianzmatrix aus.",
    en="For `r_within` you correlated over all people without regard to the groups. Start from "
    "the pooled covariance matrix.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {"r_within": right["r_total"]}


@task.calculation
def _(noted: Answer, study: pd.DataFrame) -> dict[str, Any]:
    y, names = study[_RESPONSES].to_numpy(), study["caffeine"].to_numpy()
    high, none = noted([y[names == name].mean(axis=0) for name in ("high", "none")])
    covariance = noted(_within(study) / (len(study) - 3))
    sds = np.sqrt(np.diag(covariance))
    r = covariance[0, 1] / noted(sds).prod()
    return {"difference": high - none, "sd_sleep": sds[0], "r_within": r}
