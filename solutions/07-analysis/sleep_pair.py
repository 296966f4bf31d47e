"""By how much two conditions of the sleep study differ."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import anova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from ._studies import ALPHA, SLEEP_STUDY, Values, complete, samples


@cache
def _tukey_multiplier(df: int) -> float:
    # Kept, because the quantile takes longer than all else in a diagnosis.
    return stats.studentized_range.isf(ALPHA, 3, df) / np.sqrt(2)


def _pair(kept: pd.DataFrame, response: str = "stress", adjust: str | None = None) -> Values:
    """Course minus app, with Tukey's interval unless ``adjust`` names another."""
    fit = anova(response, "condition", data=kept)
    # The first row is app − course.
    pair = fit.pairwise(adjust=adjust or "none").iloc[0]
    difference, margin = -pair["difference"], pair["upper"] - pair["difference"]
    if adjust is None:
        margin = _tukey_multiplier(fit.df_residual) * pair["se"]
    return {"difference": difference, "interval": (difference - margin, difference + margin)}


task = ValueTask(
    covers=("Q19",),
    section="posthoc-multiplicity",
    data=SLEEP_STUDY,
    outputs=(
        Output("difference", atol=0.005, spread=2.5),
        # The two limits add only the margin to the difference, so each counts for little.
        Output("interval", atol=0.005, labels=("lower", "upper"), spread=0.06),
    ),
    reference=lambda data: _pair(complete(data)),
)


@task.right
def _by_the_formula(data: pd.DataFrame) -> Values:
    app, course, waiting = samples(data, "stress")
    difference = course.mean() - app.mean()
    df = len(app) + len(course) + len(waiting) - 3
    mse = sum(len(sample) * sample.var() for sample in (app, course, waiting)) / df
    margin = _tukey_multiplier(df) * np.sqrt(mse * (1 / len(app) + 1 / len(course)))
    return {"difference": difference, "interval": [difference - margin, difference + margin]}


@task.right
def _levels_reordered(data: pd.DataFrame) -> tuple[Any, ...]:
    kept = complete(data)
    order = kept["condition"].astype(pd.CategoricalDtype(["course", "app", "waiting"]))
    pair = anova(kept["stress"], order).pairwise(adjust="tukey").round(2).iloc[0]
    return pair["difference"], pair[["lower", "upper"]]


@task.mistake(
    "direction-reversed",
    de="Das ist App minus Kurs, wie es in der Tabelle der Paare steht. Gefragt ist die umgekehrte "
    "Differenz.",
    en="This is app minus course, as the table of pairs has it. The task asks for the opposite "
    "difference.",
    section="posthoc-pairs",
)
def _app_minus_course(data: pd.DataFrame) -> Values:
    right = _pair(complete(data))
    return {"difference": -right["difference"], "interval": np.negative(right["interval"])[::-1]}


@task.mistake(
    "bounds-swapped",
    de="Ihre untere Grenze liegt über der oberen. Wer ein Intervall spiegelt, vertauscht auch die "
    "Rollen seiner Enden.",
    en="Your lower bound lies above your upper one. Mirroring an interval also swaps the roles of "
    "its ends.",
    score=0.5,
    section="posthoc-pairs",
)
def _bounds_swapped(data: pd.DataFrame) -> Values:
    right = _pair(complete(data))
    return right | {"interval": right["interval"][::-1]}


@task.mistake(
    "bonferroni-not-tukey",
    de="Das ist das Intervall nach Bonferroni, die Voreinstellung von `pairwise`. Es ist gültig, "
    "aber etwas breiter als das nach Tukey, das der Plan vorsieht.",
    en="This is Bonferroni's interval, the default of `pairwise`. It is valid, but a little wider "
    "than Tukey's, which the plan calls for.",
    score=0.5,
)
def _bonferroni(data: pd.DataFrame) -> Values:
    return _pair(complete(data), adjust="bonferroni")


@task.mistake(
    "unadjusted",
    de="Ihr Intervall gilt nur für diesen einen Vergleich. Es soll zusammen mit denen der anderen "
    "Paare 95 % erreichen und muss dafür breiter sein.",
    en="Your interval holds for this one comparison alone. It should reach 95% together with those "
    "of the other pairs, and so has to be wider.",
    score=0.5,
)
def _single_interval(data: pd.DataFrame) -> Values:
    return _pair(complete(data), adjust="none")


@task.mistake(
    "third-group-ignored",
    de="Sie haben die Warteliste vorher entfernt. Sie trägt aber zur Schätzung der Fehlervarianz "
    "bei, und ohne sie gibt es nur ein Paar, also nichts zu korrigieren.",
    en="You removed the waiting list first. But it helps to estimate the error variance, and "
    "without it there is only one pair, and so nothing to adjust for.",
    score=0.5,
)
def _two_groups_only(data: pd.DataFrame) -> Values:
    return _pair(complete(data).query("condition != 'waiting'"), adjust="none")


@task.mistake(
    "wrong-response",
    de="Das ist der Vergleich für `sleep`. Gefragt ist der für `stress`.",
    en="This is the comparison for `sleep`. The task asks about `stress`.",
    score=(0, 0.5),
)
def _sleep_not_stress(data: pd.DataFrame) -> Values:
    return _pair(complete(data), response="sleep")


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> Values:
    app, course, _ = groups = samples(data, "stress")
    df = sum(map(len, groups)) - 3
    mse = noted(sum(len(sample) * sample.var() for sample in groups) / df)
    se = noted(np.sqrt(mse * (1 / len(app) + 1 / len(course))))
    margin = noted(_tukey_multiplier(df)) * se
    difference = np.subtract(*noted([course.mean(), app.mean()]))
    return {"difference": difference, "interval": (difference - margin, difference + margin)}
