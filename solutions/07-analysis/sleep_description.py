"""Who is analysed, and what their values look like."""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import estimate
from lehrmodul.tasks.model import Output, ValueTask
from ._studies import CONDITIONS, RESPONSES, SLEEP_STUDY, complete


def _description(data: pd.DataFrame, kept: pd.DataFrame | None = None) -> dict[str, Any]:
    kept = complete(data) if kept is None else kept
    fit = estimate("sleep", "condition", data=kept)
    return {
        "dropped": len(data) - len(kept),
        "sizes": fit.sizes,
        "means": fit.means.ravel(),
        "sds": np.sqrt(fit.group_covariances.ravel()),
    }


task = ValueTask(
    covers=("Q3",),
    section="choice-analysis",
    data=SLEEP_STUDY,
    outputs=(
        Output("dropped", spread=3, grain=1),
        Output("sizes", labels=CONDITIONS, spread=4, grain=1),
        Output("means", atol=0.005, labels=CONDITIONS, spread=10),
        Output("sds", atol=0.005, labels=CONDITIONS, spread=8),
    ),
    reference=_description,
)


@task.right
def _with_pandas(data: pd.DataFrame) -> dict[str, Any]:
    incomplete = data[RESPONSES].isna().any(axis=1)
    sleep = data[~incomplete].groupby("condition")["sleep"]
    return {
        "dropped": incomplete.sum(),
        "sizes": data[~incomplete]["condition"].value_counts(),
        "means": sleep.mean(),
        "sds": sleep.std(),
    }


@task.right
def _rounded_lists(data: pd.DataFrame) -> dict[str, Any]:
    kept = data.drop(columns="age").dropna()
    samples = [kept["sleep"][kept["condition"] == name].to_numpy() for name in CONDITIONS]
    return {
        "dropped": len(data) - len(kept),
        "sizes": [len(sample) for sample in samples],
        "means": [round(sample.mean(), 2) for sample in samples],
        "sds": [round(sample.std(ddof=1), 2) for sample in samples],
    }


@task.mistake(
    "dropped-for-age",
    de="Sie haben auch Personen ausgeschlossen, bei denen nur das Alter fehlt. Das Alter geht in "
    "die Auswertung nicht ein; diese Fälle zu verwerfen kostet nur Teststärke.",
    en="You also excluded people who lack only their age. Age does not enter the analysis, so "
    "discarding these cases only costs power.",
)
def _dropped_for_age(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data, data.dropna())


@task.mistake(
    "available-cases",
    de="Ihre Kennwerte enthalten Personen, denen eine andere Zielvariable fehlt. Die MANOVA "
    "braucht ganze Beobachtungsvektoren, und die Beschreibung soll zu denselben Fällen gehören.",
    en="Your statistics include people who lack another response. MANOVA needs whole observation "
    "vectors, and the description should be of the same cases.",
)
def _only_sleep_required(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data, data.dropna(subset="sleep"))


@task.mistake("available-cases", score=0.25)
def _counted_but_not_dropped(data: pd.DataFrame) -> dict[str, Any]:
    sleep = data.groupby("condition")["sleep"]
    return _description(data) | {"sizes": sleep.size(), "means": sleep.mean(), "sds": sleep.std()}


@task.mistake(
    "cells-not-people",
    de="Sie haben die fehlenden Werte gezählt. Gefragt ist die Zahl der Personen, und einer Person "
    "können mehrere Werte fehlen.",
    en="You counted the missing values. The question is about people, and one person can lack "
    "several values.",
    score=0.75,
)
def _cells_not_people(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data) | {"dropped": data[RESPONSES].isna().sum().sum()}


@task.mistake(
    "gaps-as-zero",
    de="Sie haben die Lücken mit 0 gefüllt. Eine 0 hieße hier „keine Veränderung“; das ist ein "
    "Messwert, den niemand erhoben hat.",
    en="You filled the gaps with 0. Here a 0 would mean 'no change', which is a measurement that "
    "nobody took.",
)
def _gaps_as_zero(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data, data.fillna(0))


@task.mistake(
    "divisor-n",
    de="Ihre Standardabweichungen teilen durch die Gruppengröße, wie es `np.std` voreingestellt "
    "tut. Das geschätzte Gruppenmittel verbraucht aber einen Freiheitsgrad.",
    en="Your standard deviations divide by the group size, as `np.std` does by default. But the "
    "estimated group mean uses up a degree of freedom.",
    score=0.75,
    section="scenario-description",
)
def _divisor_n(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data) | {"sds": complete(data).groupby("condition")["sleep"].std(ddof=0)}


@task.mistake(
    "standard-errors",
    de="Das sind die Standardfehler der Mittelwerte. Gefragt ist, wie stark die einzelnen Personen "
    "streuen.",
    en="These are the standard errors of the means. The question is how much the individual "
    "people vary.",
    score=0.75,
    section="scenario-description",
)
def _standard_errors(data: pd.DataFrame) -> dict[str, Any]:
    return _description(data) | {"sds": complete(data).groupby("condition")["sleep"].sem()}
