"""In which responses the sleep study shows a difference."""

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import anova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from ._studies import ALPHA, RESPONSES, SLEEP_STUDY, Values, complete, samples


def _anovas(kept: pd.DataFrame, factor: float = 3) -> Values:
    fits = [anova(name, "condition", data=kept.dropna(subset=name)) for name in RESPONSES]
    f, single = np.array([fit.table.loc["a", ["f", "pvalue"]] for fit in fits]).T
    adjusted = np.minimum(factor * single, 1)
    significant = {name for name, p in zip(RESPONSES, adjusted, strict=True) if p <= ALPHA}
    return {"f": f, "p_steps": adjusted[-1], "significant": significant}


task = ValueTask(
    covers=("Q1", "Q19"),
    section="choice-analysis",
    data=SLEEP_STUDY,
    outputs=(
        Output("f", atol=0.005, labels=tuple(RESPONSES), spread=1),
        Output("p_steps", atol=0.005, spread=0.55, follows="f"),
        Output("significant", spread=0),
    ),
    reference=lambda data: _anovas(complete(data)),
)


@task.right
def _with_scipy(data: pd.DataFrame) -> Values:
    f, p = stats.f_oneway(*samples(data, RESPONSES))
    return {"f": f, "p_steps": 3 * p[2], "significant": np.array(RESPONSES)[p <= 0.05 / 3]}


@task.right
def _typed_in(data: pd.DataFrame) -> Values:
    tables = {name: anova(name, "condition", data=complete(data)).table for name in RESPONSES}
    return {
        "f": {name: round(table["f"]["a"], 2) for name, table in tables.items()},
        "p_steps": round(3 * tables["steps"]["pvalue"]["a"], 2),
        "significant": ["stress", "sleep"],
    }


@task.mistake(
    "unadjusted",
    de="Ihr p-Wert ist nicht nach Bonferroni korrigiert. Drei Tests bieten drei Gelegenheiten zu "
    "einem Fehlalarm. (Auch Holms Verfahren ließe den größten p-Wert unverändert.)",
    en="Your p-value lacks the Bonferroni correction. Three tests offer three chances of a false "
    "alarm. (Holm's method, too, would leave the largest p-value as it is.)",
    score=2 / 3,
    section="posthoc-multiplicity",
)
def _unadjusted(data: pd.DataFrame) -> Values:
    return _anovas(complete(data), factor=1)


@task.mistake(
    "pvalue-divided",
    de="Sie haben den p-Wert geteilt. Geteilt wird bei Bonferroni das Niveau; die Korrektur muss "
    "das Ablehnen schwerer machen.",
    en="You divided the p-value. What Bonferroni divides is the level; the adjustment must make it "
    "harder to reject.",
    score=(0.33, 0.67),
    section="posthoc-multiplicity",
)
def _pvalue_divided(data: pd.DataFrame) -> Values:
    return _anovas(complete(data), factor=1 / 3)


@task.mistake(
    "wrong-family",
    de="Ihre Korrektur rechnet mit einer anderen Zahl von Tests. Es zählen alle ANOVAs dieser "
    "Aufgabe, ob signifikant oder nicht, und nur sie.",
    en="Your adjustment reckons with another number of tests. All the ANOVAs of this task count, "
    "significant or not, and only they do.",
    score=2 / 3,
    section="posthoc-multiplicity",
)
def _only_significant_counted(data: pd.DataFrame) -> Values:
    return _anovas(complete(data), factor=2)


@task.mistake("wrong-family", score=2 / 3)
def _factor_of_the_book(data: pd.DataFrame) -> Values:
    return _anovas(complete(data), factor=4)


@task.mistake(
    "available-cases",
    de="Jede Ihrer ANOVAs verwendet andere Personen, nämlich alle mit einem Wert in dieser einen "
    "Zielvariable. Die Anschlusstests sollen die Fälle der MANOVA verwenden.",
    en="Each of your ANOVAs uses different people: all who have a value in that one response. The "
    "follow-up tests should use the cases of the MANOVA.",
    score=(0, 0.67),
)
def _available_cases(data: pd.DataFrame) -> Values:
    return _anovas(data)


@task.mistake(
    "dropped-for-age",
    de="Ihre ANOVAs lassen auch Personen aus, bei denen nur das Alter fehlt. Verwenden Sie "
    "dieselben Fälle wie in der Beschreibung.",
    en="Your ANOVAs also leave out people who lack only their age. Use the same cases as in the "
    "description.",
    score=(0, 0.67),
)
def _anovas_dropped_for_age(data: pd.DataFrame) -> Values:
    return _anovas(data.dropna())


@task.mistake(
    "all-responses-differ",
    de="Sie nennen alle drei Zielvariablen. Eine signifikante MANOVA heißt nicht, dass sich die "
    "Gruppen in jeder unterscheiden. Entscheiden Sie für jede nach ihrem eigenen korrigierten "
    "p-Wert.",
    en="You name all three responses. A significant MANOVA does not mean that the groups differ "
    "in every one. Decide for each by its own adjusted p-value.",
    observed=True,
    score=2 / 3,
    section="model-hypotheses",
)
def _all_differ(data: pd.DataFrame) -> Values:
    return _anovas(complete(data)) | {"significant": RESPONSES}


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> Values:
    return {"p_steps": 3 * noted(stats.f_oneway(*samples(data, "steps")).pvalue)}
