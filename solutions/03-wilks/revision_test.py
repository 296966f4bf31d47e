"""The Wilks test at the 1% level, on a simulated study of four ways to revise for an exam."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.linalg import det
from scipy import special, stats

from lehrmodul.stats import f_approximation, manova
from lehrmodul.stats.criteria import rao_t
from lehrmodul.tasks.model import Answer, Output, PersonalData, ValueTask
from .._shared.manova import LABELS_AS_RESPONSE, M_AND_K_SWAPPED, Matrices, between_and_within

RESPONSES = ["recall", "transfer", "confidence"]
_METHODS = np.array(["rereading", "summarising", "testing", "explaining"])
_MEANS = np.array([[48, 30, 66], [51, 32, 62], [56, 33, 58], [53, 36, 61]])
_NOISE = np.array([[9, 3, 3], [0, 6, 1], [0, 0, 11]])
_ALPHA = 0.01


def _generate(stream: np.random.RandomState) -> pd.DataFrame:
    # Every study is significant at 5%, so that α matters, and half of them clearly so at 1%.
    low, high = [(0.001, 0.006), (0.017, 0.04)][stream.randint(2)]
    sizes = stream.permutation([11, 14, 16, 19]) + stream.randint(0, 4, 4)
    groups = stream.permutation(np.repeat(np.arange(4), sizes))
    while True:
        y = np.round(_MEANS[groups] + stream.standard_normal((len(groups), 3)) @ _NOISE)
        B, W = between_and_within(y, groups)
        rao = f_approximation("wilks", det(W) / det(B + W), m=3, k=4, n=len(y))
        if low < rao.pvalue < high and y.min() >= 0 and y.max() <= 100:
            scores = dict(zip(RESPONSES, y.T, strict=True))
            return pd.DataFrame({"method": _METHODS[groups], **scores})


STUDY = PersonalData("revision", _generate)


def _matrices(study: pd.DataFrame) -> Matrices:
    return between_and_within(study[RESPONSES].to_numpy(), pd.factorize(study["method"])[0])


def _answer(lam: float, f: float, df1: float, df2: float, alpha: float = _ALPHA) -> dict[str, Any]:
    critical, p = special.fdtri(df1, df2, 1 - alpha), special.fdtrc(df1, df2, f)
    return {"lam": lam, "f": f, "df": [df1, df2], "critical": critical, "p": p, "reject": p < alpha}


def _reference(study: pd.DataFrame, alpha: float = _ALPHA, test: str = "wilks") -> dict[str, Any]:
    result = manova(RESPONSES, "method", data=study, test=test)
    return _answer(result.statistic, result.f, result.df1, result.df2, alpha)


def _with_design(study: pd.DataFrame, m: int, k: int, n: int) -> dict[str, Any]:
    lam = _reference(study)["lam"]
    rao = f_approximation("wilks", lam, m=m, k=k, n=n)
    return _answer(lam, rao.f, rao.df1, rao.df2)


task = ValueTask(
    covers=("Q11", "Q12"),
    section="wilks-test",
    data=STUDY,
    outputs=(
        Output("lam", atol=0.0005, weight=2, spread=0.09),
        Output("f", atol=0.005, weight=2, spread=0.8, follows="lam"),
        Output("df", rtol=1e-6, atol=0.005, spread=2.7, grain=1),
        Output("critical", atol=0.005),
        Output("p", rtol=0.005, atol=0.00005, weight=2, spread=0.013, follows="lam"),
        Output("reject"),
    ),
    reference=_reference,
)


@task.right
def _(study: pd.DataFrame) -> Any:
    B, W = _matrices(study)
    lam = round(det(W) / det(B + W), 4)
    rao = f_approximation("wilks", lam, m=3, k=4, n=len(study))
    c = stats.f.ppf(0.99, rao.df1, rao.df2)
    return lam, round(rao.f, 4), (9, round(rao.df2, 4)), c, round(rao.pvalue, 4), rao.f > c


@task.right
def _(study: pd.DataFrame) -> Any:
    result = manova(study[RESPONSES], study["method"])
    return {
        "reject": "yes" if result.f > result.critical_value(0.01) else "no",
        "p": result.pvalue,
        "critical": result.critical_value(0.01),
        "df": np.array([result.df1, result.df2]),
        "f": result.f,
        "lam": result.statistic,
    }


task.mistake(
    "level-five-per-cent",
    de="Sie testen zum Niveau 5 %. Für diese Studie wurde vorab ein anderes festgelegt.",
    en="You test at the 5% level. Another was fixed in advance for this study.",
    score=(7 / 9, 8 / 9),
)(lambda study: _reference(study, alpha=0.05))


@task.mistake(
    "df2-rounded",
    de="Ihr ν₂ ist auf eine ganze Zahl gerundet. Bei Raos Näherung bleibt es gebrochen.",
    en="Your ν₂ is rounded to a whole number. In Rao's approximation it stays fractional.",
    observed=True,
    section="wilks-rao",
    score=8 / 9,
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {"df": np.round(right["df"])}


task.mistake(
    "m-and-k-swapped",
    **M_AND_K_SWAPPED,
    section="wilks-rao",
    score=(2 / 9, 1 / 3),
)(lambda study: _with_design(study, 4, 3, len(study)))

task.mistake(
    "group-column-counted",
    **LABELS_AS_RESPONSE,
    section="wilks-rao",
    score=(2 / 9, 1 / 3),
)(lambda study: _with_design(study, 4, 4, len(study)))

task.mistake(
    "n-as-group-size",
    de="Für n haben Sie eine Gruppengröße eingesetzt. n zählt die Personen aller Gruppen.",
    en="You put in a group size for n. n counts the people of all groups.",
    section="wilks-rao",
    score=(2 / 9, 1 / 3),
)(lambda study: _with_design(study, 3, 4, len(study) // 4))

task.mistake(
    "another-statistic",
    de="Das sind die Zahlen für Pillais Spur, die R ohne weitere Angabe ausgibt. Gefragt ist der "
    "Wilks-Test.",
    en="These are the numbers for Pillai's trace, which R prints by default. The task asks for "
    "the Wilks test.",
    # The two tests mostly agree on the decision, and sometimes on the digits of p.
    score=(0, 1 / 3),
)(lambda study: _reference(study, test="pillai"))


@task.mistake(
    "wrong-decision",
    de="Ihre Zahlen stimmen, aber die Entscheidung passt nicht dazu. Vergleichen Sie τ mit c "
    "(nicht Λ) oder den p-Wert mit dem Niveau dieser Studie.",
    en="Your numbers are right, but the decision does not fit them. Compare τ (not Λ) with c, or "
    "the p-value with the level of this study.",
    observed=True,
    score=8 / 9,
)
def _(study: pd.DataFrame) -> Any:
    right = _reference(study)
    return right | {"reject": not right["reject"]}


@task.calculation
def _(noted: Answer, study: pd.DataFrame) -> dict[str, Any]:
    B, W = _matrices(study)
    lam, t = noted(det(W) / det(B + W)), noted(rao_t(3, 4))
    root, df2 = noted(lam ** (1 / t)), noted((len(study) - 4.5) * t - 3.5)
    return _answer(lam, noted((1 - root) / root * df2 / 9), 9, df2)
