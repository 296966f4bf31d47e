"""The Pillai test, on a simulated study of background music while reading."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.stats import f_approximation, manova
from lehrmodul.stats.multivariate import eigenvalues
from lehrmodul.tasks.model import Answer, Output, PersonalData, ValueTask
from .._shared.manova import LABELS_AS_RESPONSE, M_AND_K_SWAPPED, between_and_within

RESPONSES = ["comprehension", "speed", "mood", "effort"]
_SOUNDS = np.array(["silence", "instrumental", "lyrics"])
_MEANS = np.array([[64, 52, 50, 46], [63, 53, 59, 45], [56, 48, 57, 53]])
_NOISE = np.array([[9, 3, 1, -3], [0, 8, 1, -1], [0, 0, 10, -2], [0, 0, 0, 9]])
_M, _K = len(RESPONSES), len(_SOUNDS)


def _generate(stream: np.random.RandomState) -> pd.DataFrame:
    sizes = stream.permutation([12, 15, 17]) + stream.randint(0, 6, _K)
    groups = stream.permutation(np.repeat(np.arange(_K), sizes))
    while True:
        y = np.round(_MEANS[groups] + stream.standard_normal((len(groups), _M)) @ _NOISE)
        values = eigenvalues(*between_and_within(y, groups))
        pillai = f_approximation("pillai", np.sum(values / (1 + values)), m=_M, k=_K, n=len(y))
        # Significant, with a p-value that four decimals show and a second direction that counts.
        if 0.002 < pillai.pvalue < 0.03 and values[1] > 0.05 and y.min() >= 0 and y.max() <= 100:
            scores = dict(zip(RESPONSES, y.T, strict=True))
            return pd.DataFrame({"sound": _SOUNDS[groups], **scores})


STUDY = PersonalData("music", _generate)


def _reference(study: pd.DataFrame, test: str = "pillai") -> dict[str, Any]:
    result = manova(RESPONSES, "sound", data=study, test=test)
    return {
        "v": result.statistic,
        "f": result.f,
        "df": [result.df1, result.df2],
        "p": result.pvalue,
        "effect_size": result.effect_size,
        "by_chance": _M / (len(study) - 1) * (_K - 1) / min(_M, _K - 1),
    }


def _with_design(study: pd.DataFrame, m: int, k: int) -> dict[str, Any]:
    right = _reference(study)
    pillai = f_approximation("pillai", right["v"], m=m, k=k, n=len(study))
    return right | {"f": pillai.f, "df": [pillai.df1, pillai.df2], "p": pillai.pvalue}


task = ValueTask(
    covers=("Q12", "Q14"),
    section="pillai-test",
    data=STUDY,
    outputs=(
        Output("v", atol=0.0005, weight=2, spread=0.13),
        Output("f", atol=0.005, weight=2, spread=1, follows="v"),
        Output("df", spread=3, grain=1),
        Output("p", rtol=0.005, atol=0.00005, spread=0.015, follows="v"),
        Output("effect_size", atol=0.0005),
        Output("by_chance", atol=0.0005),
    ),
    reference=_reference,
)


@task.right
def _(study: pd.DataFrame) -> Any:
    B, W = between_and_within(study[RESPONSES].to_numpy(), pd.factorize(study["sound"])[0])
    n, v = len(study), np.trace(np.linalg.solve(B + W, B))
    f = (n - 5) / 4 * v / (2 - v)
    p = stats.f.sf(f, 8, 2 * (n - 5))
    return round(v, 4), round(f, 4), (8, 2 * (n - 5)), round(p, 4), v / 2, round(4 / (n - 1), 4)


task.right(lambda study: {name: np.array(part) for name, part in _reference(study).items()})

task.mistake(
    "another-statistic",
    de="Das sind die Zahlen des Wilks-Tests, den `manova` ohne weitere Angabe rechnet. Gefragt "
    "ist Pillais Spur.",
    en="These are the numbers of the Wilks test, which `manova` computes by default. The task "
    "asks for Pillai's trace.",
    score=(1 / 8, 4 / 8),
)(lambda study: _reference(study, "wilks"))

task.mistake(
    "m-and-k-swapped",
    **M_AND_K_SWAPPED,
    score=4 / 8,
)(lambda study: _with_design(study, _K, _M))

task.mistake(
    "group-column-counted",
    **LABELS_AS_RESPONSE,
    score=4 / 8,
)(lambda study: _with_design(study, _M + 1, _K))


@task.mistake(
    "wrong-bound",
    de="Ihre Effektstärke teilt V nicht durch s. Hier ist s kleiner als m, denn drei Gruppenmittel "
    "spannen höchstens eine Ebene auf.",
    en="Your effect size does not divide V by s. Here s is less than m, since three group means "
    "span a plane at most.",
    score=6 / 8,
    section="pillai-effect-size",
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {name: right[name] / 2 for name in ("effect_size", "by_chance")}


task.mistake("wrong-bound", score=7 / 8)(
    lambda study: (right := _reference(study)) | {"effect_size": right["v"]}
)

task.mistake(
    "expected-v",
    de="Für `by_chance` geben Sie den Erwartungswert von V an. Gefragt ist der von V/s.",
    en="For `by_chance` you give the expected value of V. The task asks for that of V/s.",
    score=7 / 8,
    section="pillai-effect-size",
)(lambda study: (right := _reference(study)) | {"by_chance": 2 * right["by_chance"]})

task.mistake(
    "zero-by-chance",
    de="Auch unter der Nullhypothese unterscheiden sich die Mittel der Stichproben, und V ist "
    "positiv. Sein Erwartungswert hängt nur von m, k und n ab.",
    en="Even under the null hypothesis the sample means differ, and V is positive. Its expected "
    "value depends only on m, k and n.",
    observed=True,
    score=7 / 8,
)(lambda study: _reference(study) | {"by_chance": 0})

task.mistake(
    "lower-tail",
    de="Ihr p-Wert ist die Fläche links von τ. Gegen die Nullhypothese sprechen große Werte.",
    en="Your p-value is the area to the left of τ. It is large values that speak against the null "
    "hypothesis.",
    score=7 / 8,
)(lambda study: (right := _reference(study)) | {"p": 1 - right["p"]})


@task.calculation
def _(noted: Answer, study: pd.DataFrame) -> dict[str, Any]:
    B, W = between_and_within(study[RESPONSES].to_numpy(), pd.factorize(study["sound"])[0])
    v, df2 = noted(np.trace(np.linalg.solve(B + W, B))), 2 * (len(study) - 5)
    f = df2 / 8 * v / (2 - v)
    return {"f": f, "p": stats.f.sf(noted(f), 8, df2), "effect_size": v / 2}
