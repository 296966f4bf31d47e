"""Every general diagnosis is reached by an answer that no task has stored."""

import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

import lehrmodul as lm
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.diagnosis import general
from lehrmodul.tasks.questions import Choice
from tests.tasks.plain_answers import (
    DISTANCES,
    ESTIMATES,
    WILKS,
    block_sums,
    by_results,
    gini,
    means,
    null_lambdas,
    pooled,
    rao,
    sscp,
    wilks,
)

ENTRIES = tomllib.loads(Path(general.__file__).with_suffix(".toml").read_text(encoding="utf-8"))
A_CHOICE = next(task for task in load_sheet("01-estimators").tasks if isinstance(task, Choice))


def spoilt(y, groups):
    return pooled(y, groups) * (3 + np.sin(pooled(y, groups))) + 1


def right_if(condition):
    return lambda y, groups: (pooled if condition(y, groups) else spoilt)(y, groups)


def changed(change):
    return lambda y, groups: change(pooled(y, groups))


def without_profiler(y, groups):
    sys.setprofile(None)
    return pooled(y, groups)


def by_position(y, groups):
    return pooled(y, np.sort(groups))


def from_one(y, groups):
    parts = [y[groups == i] for i in range(1, len(set(groups)) + 1)]
    return [part.sum(axis=0) / max(len(part), 1) for part in parts]


def raising(y, groups):
    raise RuntimeError("no")


def own_seed(sizes, m, replications, rng):
    return null_lambdas(sizes, m, replications, np.random.default_rng(0))


ANSWERS = {
    "unanswered": ("wilks_by_hand", ...),
    "calls-reference": ("group_means", lambda y, groups: lm.estimate(y, groups).means),
    "guard-disabled": ("pooled_covariance", without_profiler),
    "not-a-function": ("wilks_lambda", 0.4),
    "wrong-signature": ("wilks_lambda", lambda B: B),
    "exception": ("pooled_covariance", raising),
    "returns-none": ("wilks_lambda", lambda B, W: None),
    "wrong-count": ("rao_f", lambda *given: rao(*given)[:2]),
    "missing-key": ("wilks_by_hand", {name: WILKS[name] for name in ("det_W", "det_T", "lam")}),
    "wrong-shape": ("wilks_lambda", lambda B, W: [wilks(B, W)] * 7),
    "not-numeric": ("wilks_lambda", lambda B, W: f"Λ = {wilks(B, W)}"),
    "not-text": ("follow_up_outlier", {"treatment": ["A", "B"], "block": 99, "residual": 99}),
    "not-true-or-false": ("expected_mean_squares", (26.08, 16, "perhaps")),
    "not-an-option": (A_CHOICE.name, "z"),
    "decimal-comma": ("estimates_by_hand", ESTIMATES | {"covariance": [[4, 5, 4, 5], [4, 5, 6]]}),
    "not-finite": ("wilks_lambda", lambda B, W: np.sqrt(-wilks(B, W))),
    "complex-result": ("wilks_lambda", lambda B, W: 1j + wilks(B, W)),
    "not-simulated": ("simulate_wilks", own_seed),
    "one-replication": ("simulate_wilks", lambda *given: null_lambdas(*given).mean()),
    "swapped-arguments": ("rao_f", lambda lam, m, k, n: rao(lam, k, m, n)),
    "swapped-outputs": ("sscp_matrices", lambda y, groups: sscp(y, groups)[::-1]),
    "transposed-input": ("gini_mean", lambda a, b, index: gini(a.T, b.T, index)),
    "sorted-groups": ("pooled_covariance", by_position),
    "codes-from-one": ("group_means", from_one),
    "ignored-parameter": ("wilks_lambda", lambda B, W: wilks(np.eye(len(W)), W)),
    "constant-result": ("wilks_lambda", lambda B, W: 0.37),
    "equal-sizes-assumed": ("pooled_covariance", right_if(lambda y, g: not np.bincount(g).std())),
    "square-table-assumed": (
        "block_sums_of_squares",
        lambda table: (
            block_sums(table) * (1 if len(table) == len(table.T) else 3 + np.sin(table.sum()))
        ),
    ),
    "fixed-group-count": ("pooled_covariance", right_if(lambda y, groups: groups.max() == 2)),
    "fixed-response-count": ("pooled_covariance", right_if(lambda y, groups: y.shape[1] == 2)),
    "one-response-only": ("wilks_lambda", lambda B, W: W.max() / (B + W).max()),
    "transposed": ("group_means", lambda y, groups: means(y, groups).T),
    "flattened": ("group_means", lambda y, groups: means(y, groups).ravel()),
    "wrong-order": ("group_means", lambda y, groups: means(y, groups)[::-1]),
    "wrong-sign": ("pooled_covariance", changed(np.negative)),
    "absolute-value": ("pooled_covariance", changed(np.abs)),
    "complement": ("wilks_by_hand", WILKS | {"lam": 8 / 9}),
    "reciprocal": ("gini_mean", lambda *given: 1 / gini(*given)),
    "squared": ("wilks_lambda", lambda B, W: wilks(B, W) ** 2),
    "square-root": ("gini_mean", lambda *given: gini(*given) ** 0.5),
    "percentage": ("rao_size", (16.4, 5.2)),
    "other-output": ("sscp_matrices", lambda y, groups: [sscp(y, groups)[j] for j in (0, 2, 2)]),
    "rounded": ("wilks_lambda", lambda B, W: round(wilks(B, W), 3)),
    "rounded-value": ("distances_by_hand", DISTANCES | {"g_BB": 3.6}),
    "rounded-on-the-way": ("wilks_by_hand", WILKS | {"f": (1 - 0.33) / 0.33 * 2}),
    "integer-truncation": ("group_means", lambda y, groups: means(y, groups).astype(int)),
    "constant-factor": ("pooled_covariance", changed(lambda right: 7 * right)),
    "constant-offset": ("wilks_lambda", lambda B, W: wilks(B, W) + 2),
    "factor-from-counts": ("pooled_covariance", lambda y, g: pooled(y, g) / y.shape[1]),
    "term-from-counts": ("gini_mean", lambda a, b, index: gini(a, b, index) - len(a)),
    "wrong-scale": ("pooled_covariance", changed(lambda right: right / np.trace(right))),
    "off-diagonal-wrong": ("pooled_covariance", changed(np.triu)),
    "diagonal-wrong": ("pooled_covariance", changed(lambda S: S + np.diag(np.diag(S) ** 2))),
    "imprecise": ("wilks_lambda", lambda B, W: wilks(B, W) * (1 + 5e-4 * np.sin(W.sum()))),
}


def test_the_table_and_the_diagnoses_agree():
    assert ANSWERS.keys() == ENTRIES.keys()


@pytest.mark.parametrize("id", ENTRIES)
def test_an_unstored_answer_reaches_the_diagnosis(id):
    task, answer = ANSWERS[id]
    if callable(answer) and id != "wrong-signature":
        answer = by_results(answer)
    for lang in ("de", "en"):
        result = lm.check(task, answer, lang)
        assert result.mistake == id and result.score < 1
        # The general text, and not that of a stored mistake with the same id.
        longest = max(ENTRIES[id]["explanation"][lang].replace("}", "{").split("{")[::2], key=len)
        assert longest in result.explanation


@pytest.mark.parametrize(
    ("answer", "expression"),
    [
        (lambda y, g: sscp(y, g)[2] / (len(y) + len(set(g))), "`(n - k) / (n + k)`"),
        (lambda y, g: pooled(y, g) * len(y) / 2, "`n / 2`"),
    ],
)
def test_a_wrong_factor_is_spelt_out(answer, expression):
    assert expression in lm.check("pooled_covariance", by_results(answer)).explanation
