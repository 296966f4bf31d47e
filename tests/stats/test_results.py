"""What result objects show and offer."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from lehrmodul import anova, box_m, disco, estimate, load_dataset, manova, sscp, two_way_anova


@pytest.fixture
def blocks():
    return two_way_anova("response", "treatment", "block", data=load_dataset("blocks"))


@pytest.mark.parametrize(
    ("analyse", "printed"),
    [
        (estimate, "5.006"),
        (sscp, "63.2121"),
        (anova, "119.265"),
        (manova, "1.66967e-31"),
        (box_m, "box-m"),
        (disco, "9999 permutations"),
    ],
)
def test_results_are_frozen_tables(iris, analyse, printed):
    result = analyse(iris[0][:, 0], iris[1])
    assert printed in str(result)
    assert printed in result._repr_html_() and "<table" in result._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.n = 0


@pytest.mark.parametrize("analyse", [estimate, sscp, anova])
def test_labels_stay_text_in_html(analyse):
    data = {"<i>y": [1, 2, 4, 7], "<b>g": ["<u>", "<u>", "x", "x"]}
    page = analyse("<i>y", "<b>g", data=data)._repr_html_()
    assert "&lt;i&gt;y" in page
    assert not any(tag in page for tag in ("<i>", "<b>", "<u>"))


@pytest.mark.parametrize(("ss_type", "name"), [(1, "type I "), (2, "type II "), (3, "type III ")])
def test_two_way_output_names_its_type_and_factors(ss_type, name):
    data = load_dataset("blocks").drop(1)
    text = str(two_way_anova("response", "treatment", "block", data=data, ss_type=ss_type))
    assert name in text and "treatment" in text


def test_least_significant_difference(blocks):
    mse = 1.2416666666666667 / 6
    assert_allclose(blocks.lsd(), 2.446911851 * np.sqrt(2 * mse / 4))
    expected = stats.t.ppf(1 - 0.1 / 12, 6) * np.sqrt(2 * mse / 3)
    assert_allclose(blocks.lsd(factor="block", adjust="bonferroni", alpha=0.1), expected)


def test_a_balanced_incomplete_design_has_one_lsd():
    result = two_way_anova([1, 4, 2, 8, 5, 7], list("ABACBC"), [1, 1, 2, 2, 3, 3])
    # Blocks of 2, each pair together once, 3 treatments: Var = 2 · 2/(1 · 3) σ².
    assert_allclose(result.lsd(), stats.t.ppf(0.975, 1) * np.sqrt(4 / 3 * result.mse))


def test_effect_sizes_and_fitted_values(blocks):
    ss, error, total = 30.791667, 1.2416667, 35.986667
    expected = [ss / total, ss / (ss + error), (ss - 2 * error / 6) / (total + error / 6)]
    assert_allclose(blocks.effect_sizes.loc["a"], expected, rtol=1e-6)
    assert_allclose(blocks.fitted[0], 3.025 + 4.7 - 62.8 / 12)


def test_many_blocks_with_two_treatments_give_the_paired_t_test():
    rng = np.random.default_rng(0)
    table = rng.normal(size=(10_000, 2)) + rng.normal(scale=1e4, size=(10_000, 1))
    block, treatment = np.divmod(np.arange(table.size), 2)
    paired = stats.ttest_rel(*table.T)
    result = two_way_anova(table.ravel(), block, treatment)
    assert_allclose(result.table.loc["b", "f"], paired.statistic**2, rtol=1e-10)
    assert_allclose(result.pairwise(factor="b")["pvalue"], paired.pvalue, rtol=1e-10)


def test_tukey_pvalues_do_not_vanish_far_in_the_tail(iris):
    result = anova(iris[0][:, 2], iris[1])
    single, tukey = (result.pairwise(adjust=name)["pvalue"] for name in ("none", "tukey"))
    assert ((single > 0) & (single <= tukey) & (tukey <= 3 * single)).all()
