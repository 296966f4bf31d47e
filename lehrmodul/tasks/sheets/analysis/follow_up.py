"""In which responses, and between which conditions, the sleep study shows a difference."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import anova
from lehrmodul.tasks.model import Output, ValueTask
from lehrmodul.tasks.sheets.analysis.studies import RESPONSES, SLEEP_STUDY, complete

_ALPHA = 0.05
_Values = dict[str, Any]


def _anovas(kept: pd.DataFrame, factor: float = 3) -> _Values:
    fits = [anova(name, "condition", data=kept.dropna(subset=name)) for name in RESPONSES]
    f, single = np.array([fit.table.loc["a", ["f", "pvalue"]] for fit in fits]).T
    adjusted = np.minimum(factor * single, 1)
    significant = {name for name, p in zip(RESPONSES, adjusted, strict=True) if p <= _ALPHA}
    return {"f": f, "p_steps": adjusted[-1], "significant": significant}


sleep_anovas = ValueTask(
    name="sleep_anovas",
    points=3,
    covers=("Q1", "Q19"),
    section="choice-analysis",
    data=SLEEP_STUDY,
    outputs=(Output("f", atol=0.005), Output("p_steps", atol=0.005), Output("significant")),
    reference=lambda data: _anovas(complete(data)),
)


def _samples(data: pd.DataFrame, response: str | list[str]) -> list[np.ndarray]:
    return [rows[response].to_numpy() for _, rows in complete(data).groupby("condition")]


@sleep_anovas.right
def _with_scipy(data: pd.DataFrame) -> _Values:
    f, p = stats.f_oneway(*_samples(data, RESPONSES))
    return {"f": f, "p_steps": 3 * p[2], "significant": np.array(RESPONSES)[p <= 0.05 / 3]}


@sleep_anovas.right
def _typed_in(data: pd.DataFrame) -> _Values:
    tables = {name: anova(name, "condition", data=complete(data)).table for name in RESPONSES}
    return {
        "f": {name: round(table.loc["a", "f"], 2) for name, table in tables.items()},
        "p_steps": round(3 * tables["steps"].loc["a", "pvalue"], 2),
        "significant": ["stress", "sleep"],
    }


@sleep_anovas.mistake(
    "unadjusted",
    de="Ihr p-Wert ist nicht nach Bonferroni korrigiert. Drei Tests bieten drei Gelegenheiten zu "
    "einem Fehlalarm. (Auch Holms Verfahren ließe den größten p-Wert unverändert.)",
    en="Your p-value lacks the Bonferroni correction. Three tests offer three chances of a false "
    "alarm. (Holm's method, too, would leave the largest p-value as it is.)",
    score=2 / 3,
    section="posthoc-multiplicity",
)
def _unadjusted(data: pd.DataFrame) -> _Values:
    return _anovas(complete(data), factor=1)


@sleep_anovas.mistake(
    "pvalue-divided",
    de="Sie haben den p-Wert geteilt. Geteilt wird bei Bonferroni das Niveau; die Korrektur muss "
    "das Ablehnen schwerer machen.",
    en="You divided the p-value. What Bonferroni divides is the level; the adjustment must make it "
    "harder to reject.",
    score=(0.33, 0.67),
    section="posthoc-multiplicity",
)
def _pvalue_divided(data: pd.DataFrame) -> _Values:
    return _anovas(complete(data), factor=1 / 3)


@sleep_anovas.mistake(
    "wrong-family",
    de="Ihre Korrektur rechnet mit einer anderen Zahl von Tests. Es zählen alle ANOVAs dieser "
    "Aufgabe, ob signifikant oder nicht, und nur sie.",
    en="Your adjustment reckons with another number of tests. All the ANOVAs of this task count, "
    "significant or not, and only they do.",
    score=2 / 3,
    section="posthoc-multiplicity",
)
def _only_significant_counted(data: pd.DataFrame) -> _Values:
    return _anovas(complete(data), factor=2)


@sleep_anovas.mistake("wrong-family", score=2 / 3)
def _factor_of_the_book(data: pd.DataFrame) -> _Values:
    return _anovas(complete(data), factor=4)


@sleep_anovas.mistake(
    "available-cases",
    de="Jede Ihrer ANOVAs verwendet andere Personen, nämlich alle mit einem Wert in dieser einen "
    "Zielvariable. Die Anschlusstests sollen die Fälle der MANOVA verwenden.",
    en="Each of your ANOVAs uses different people: all who have a value in that one response. The "
    "follow-up tests should use the cases of the MANOVA.",
    score=(0, 0.67),
)
def _available_cases(data: pd.DataFrame) -> _Values:
    return _anovas(data)


@sleep_anovas.mistake(
    "dropped-for-age",
    de="Ihre ANOVAs lassen auch Personen aus, bei denen nur das Alter fehlt. Verwenden Sie "
    "dieselben Fälle wie in der Beschreibung.",
    en="Your ANOVAs also leave out people who lack only their age. Use the same cases as in the "
    "description.",
    score=(0, 0.67),
)
def _anovas_dropped_for_age(data: pd.DataFrame) -> _Values:
    return _anovas(data.dropna())


@sleep_anovas.mistake(
    "all-responses-differ",
    de="Eine signifikante MANOVA heißt nicht, dass sich die Gruppen in jeder Zielvariablen "
    "unterscheiden. Entscheiden Sie für jede nach ihrem eigenen korrigierten p-Wert.",
    en="A significant MANOVA does not mean that the groups differ in every response. Decide for "
    "each by its own adjusted p-value.",
    score=2 / 3,
    section="model-hypotheses",
)
def _all_differ(data: pd.DataFrame) -> _Values:
    return _anovas(complete(data)) | {"significant": RESPONSES}


@cache
def _tukey_multiplier(df: int) -> float:
    # Kept, because the quantile takes longer than all else in a diagnosis.
    return stats.studentized_range.isf(_ALPHA, 3, df) / np.sqrt(2)


def _pair(kept: pd.DataFrame, response: str = "stress", adjust: str | None = None) -> _Values:
    """Course minus app, with Tukey's interval unless ``adjust`` names another."""
    fit = anova(response, "condition", data=kept)
    # The first row is app − course.
    pair = fit.pairwise(adjust=adjust or "none").iloc[0]
    difference, margin = -pair["difference"], pair["upper"] - pair["difference"]
    if adjust is None:
        margin = _tukey_multiplier(fit.df_residual) * pair["se"]
    return {"difference": difference, "interval": (difference - margin, difference + margin)}


sleep_pair = ValueTask(
    name="sleep_pair",
    points=2,
    covers=("Q19",),
    section="posthoc-multiplicity",
    data=SLEEP_STUDY,
    outputs=(Output("difference", atol=0.005), Output("interval", atol=0.005)),
    reference=lambda data: _pair(complete(data)),
)


@sleep_pair.right
def _by_the_formula(data: pd.DataFrame) -> _Values:
    app, course, waiting = _samples(data, "stress")
    difference = course.mean() - app.mean()
    df = len(app) + len(course) + len(waiting) - 3
    mse = sum(len(sample) * sample.var() for sample in (app, course, waiting)) / df
    margin = _tukey_multiplier(df) * np.sqrt(mse * (1 / len(app) + 1 / len(course)))
    return {"difference": difference, "interval": [difference - margin, difference + margin]}


@sleep_pair.right
def _levels_reordered(data: pd.DataFrame) -> tuple[Any, ...]:
    kept = complete(data)
    order = kept["condition"].astype(pd.CategoricalDtype(["course", "app", "waiting"]))
    pair = anova(kept["stress"], order).pairwise(adjust="tukey").round(2).iloc[0]
    return pair["difference"], pair[["lower", "upper"]]


@sleep_pair.mistake(
    "direction-reversed",
    de="Das ist App minus Kurs, wie es in der Tabelle der Paare steht. Gefragt ist die umgekehrte "
    "Differenz.",
    en="This is app minus course, as the table of pairs has it. The task asks for the opposite "
    "difference.",
    section="posthoc-pairs",
)
def _app_minus_course(data: pd.DataFrame) -> _Values:
    right = _pair(complete(data))
    return {"difference": -right["difference"], "interval": np.negative(right["interval"])[::-1]}


@sleep_pair.mistake(
    "bounds-swapped",
    de="Ihre untere Grenze liegt über der oberen. Wer ein Intervall spiegelt, vertauscht auch die "
    "Rollen seiner Enden.",
    en="Your lower bound lies above your upper one. Mirroring an interval also swaps the roles of "
    "its ends.",
    score=0.5,
    section="posthoc-pairs",
)
def _bounds_swapped(data: pd.DataFrame) -> _Values:
    right = _pair(complete(data))
    return right | {"interval": right["interval"][::-1]}


@sleep_pair.mistake(
    "bonferroni-not-tukey",
    de="Das ist das Intervall nach Bonferroni, die Voreinstellung von `pairwise`. Es ist gültig, "
    "aber etwas breiter als das nach Tukey, das der Plan vorsieht.",
    en="This is Bonferroni's interval, the default of `pairwise`. It is valid, but a little wider "
    "than Tukey's, which the plan calls for.",
    score=0.5,
)
def _bonferroni(data: pd.DataFrame) -> _Values:
    return _pair(complete(data), adjust="bonferroni")


@sleep_pair.mistake(
    "unadjusted",
    de="Ihr Intervall gilt nur für diesen einen Vergleich. Es soll zusammen mit denen der anderen "
    "Paare 95 % erreichen und muss dafür breiter sein.",
    en="Your interval holds for this one comparison alone. It should reach 95% together with those "
    "of the other pairs, and so has to be wider.",
    score=0.5,
)
def _single_interval(data: pd.DataFrame) -> _Values:
    return _pair(complete(data), adjust="none")


@sleep_pair.mistake(
    "third-group-ignored",
    de="Sie haben die Warteliste vorher entfernt. Sie trägt aber zur Schätzung der Fehlervarianz "
    "bei, und ohne sie gibt es nur ein Paar, also nichts zu korrigieren.",
    en="You removed the waiting list first. But it helps to estimate the error variance, and "
    "without it there is only one pair, and so nothing to adjust for.",
    score=0.5,
)
def _two_groups_only(data: pd.DataFrame) -> _Values:
    return _pair(complete(data).query("condition != 'waiting'"), adjust="none")


@sleep_pair.mistake(
    "wrong-response",
    de="Das ist der Vergleich für `sleep`. Gefragt ist der für `stress`.",
    en="This is the comparison for `sleep`. The task asks about `stress`.",
    score=(0, 0.5),
)
def _sleep_not_stress(data: pd.DataFrame) -> _Values:
    return _pair(complete(data), response="sleep")
