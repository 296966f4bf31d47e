"""The reference against the values that reference/generate.R wrote."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from lehrmodul import anova, disco, estimate, load_dataset, manova, sscp, two_way_anova

FOLDER = Path(__file__).parent / "reference"
VALUES = json.loads((FOLDER / "values.json").read_text(encoding="utf-8"))
# Where a difference or an effect is exactly zero, R leaves a rounding error below this.
R_ZERO = 1e-13

pytestmark = pytest.mark.filterwarnings("ignore:Dropped")
one_way = pytest.mark.parametrize(
    "case", VALUES["one_way"], ids=lambda case: f"{case['name']}-{case['group']}"
)
two_way = pytest.mark.parametrize(
    "case", VALUES["two_way"], ids=lambda case: "-".join([case["name"], *case["factors"]])
)


def agree(actual, expected, atol=0.0):
    # Below the smallest normal float, nothing has nine digits.
    assert_allclose(actual, expected, rtol=1e-9, atol=max(atol, np.finfo(float).tiny))


def data_of(case):
    path = FOLDER / f"{case['name']}.csv"
    table = pd.read_csv(path) if path.exists() else load_dataset(case["name"])
    return table.drop([row - 1 for row in case.get("without", [])])


def fit_two_way(case, **options):
    return two_way_anova(
        case["response"],
        *case["factors"],
        data=data_of(case),
        interaction=case["interaction"],
        **options,
    )


def assert_same_comparisons(result, factor, expected):
    agree(result.marginal_means(factor=factor), expected["means"])
    for adjust, columns in expected["pairs"].items():
        table = result.pairwise(factor=factor, adjust=adjust, alpha=0.1)
        slack = {"difference": R_ZERO, "t": R_ZERO}
        if adjust == "tukey":
            # R integrates ptukey on a fixed grid, and documents 4 decimals for qtukey.
            interval = 1e-4 * table["se"].max()
            slack |= {"pvalue": 1e-6, "lower": interval, "upper": interval}
        for column, values in columns.items():
            agree(table[column], values, atol=slack.get(column, 0))


@one_way
def test_estimates_and_matrices(case):
    result = estimate(case["responses"], case["group"], data=data_of(case))
    assert (result.n, list(map(str, result.labels))) == (case["n"], case["labels"])
    agree(result.means, case["means"])
    agree(result.covariance, case["covariance"])
    matrices = sscp(case["responses"], case["group"], data=data_of(case))
    agree(matrices.between, case["between"])
    agree(matrices.within, case["within"])
    agree(matrices.total, np.add(case["between"], case["within"]))


@one_way
def test_manova(case):
    for test, expected in case["manova"].items():
        result = manova(case["responses"], case["group"], data=data_of(case), test=test)
        agree([result.statistic, result.f, result.df1, result.df2, result.pvalue], expected)
        agree(result.eigenvalues, case["eigenvalues"], atol=1e-12)


@one_way
def test_disco(case):
    for expected in case["disco"]:
        options = {"index": expected["index"], "permutations": 0}
        result = disco(case["responses"], case["group"], data=data_of(case), **options)
        agree([getattr(result, name) for name in expected], list(expected.values()))


@one_way
def test_one_way_anova(case):
    data = data_of(case).dropna(subset=case["responses"])
    result = anova(case["responses"][0], case["group"], data=data)
    assert result.table.index.tolist() == ["a", "residual", "total"]
    agree(result.table["ss"], [*case["anova"]["ss"], sum(case["anova"]["ss"])])
    agree(result.table.loc["a", ["f", "pvalue"]], [case["anova"]["f"], case["anova"]["pvalue"]])
    assert_same_comparisons(result, None, case["comparisons"])


@two_way
@pytest.mark.parametrize("ss_type", [1, 2, 3])
def test_two_way_table(case, ss_type):
    table = fit_two_way(case, ss_type=ss_type).table
    effects = ["a", "b", "interaction"][: 2 + case["interaction"]]
    assert table.index.tolist() == [*effects, "residual", "total"]
    assert table.columns.tolist() == ["df", "ss", "ms", "f", "pvalue"]
    for column, values in case["tables"][ss_type - 1].items():
        agree(table[column].iloc[: len(values)], values)
    agree(table.loc["total", "ss"], sum(case["tables"][0]["ss"]))


@two_way
def test_two_way_effects_and_comparisons(case):
    result = fit_two_way(case)
    for name in ("mean", "effects_a", "effects_b"):
        agree(getattr(result, name), case[name])
    if case["interaction"]:
        gamma = result.effects_interaction.to_numpy().ravel("F")
        agree(gamma, case["effects_interaction"], atol=R_ZERO)
    agree(result.residuals[:12], case["residuals"], atol=1e-12)
    assert_same_comparisons(result, "a", case["comparisons"]["a"])
    assert_same_comparisons(result, case["factors"][1], case["comparisons"]["b"])
