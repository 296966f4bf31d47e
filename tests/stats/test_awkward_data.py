"""Data on which statistical software has often gone wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from lehrmodul import (
    DataWarning,
    InputError,
    anova,
    box_m,
    disco,
    estimate,
    load_dataset,
    manova,
    two_way_anova,
)

TESTS = ("wilks", "pillai", "hotelling-lawley", "roy")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("method", ["f", "exact", "permutation"])
def test_groups_with_the_same_means(method):
    y, groups = [(1, 2), (2, 1), (3, 5), (4, 3)] * 2, [0] * 4 + [1] * 4
    wilks = manova(y, groups, method=method)
    pillai = manova(y, groups, test="pillai", method=method.replace("exact", "f"))
    assert (wilks.statistic, wilks.pvalue, pillai.statistic, pillai.pvalue) == (1, 1, 0, 1)


@pytest.mark.parametrize("units", [[1e-9, 1, 1e9, 1], [1e-140, 1, 1e140, 1]])
def test_units_do_not_matter(iris, units):
    y, species = iris
    for test in TESTS:
        assert_allclose(manova(y * units, species, test=test).table, manova(*iris, test=test).table)


def test_data_far_from_zero(iris):
    y, species = iris
    for analyse in (manova, box_m, lambda *data: disco(*data, permutations=99, rng=0)):
        assert_allclose(analyse(y + 1e8, species).statistic, analyse(*iris).statistic, rtol=1e-6)
    blocks = np.arange(150) % 7
    far, near = (two_way_anova(y[:, 0] + shift, species, blocks) for shift in (1e8, 0))
    assert_allclose(far.table["ss"], near.table["ss"], rtol=1e-6)


def test_huge_and_tiny_effects_keep_their_digits():
    for gap in (2.0**40, 2.0**-40):
        y = [-1, 1, gap - 1, gap + 1]
        for test in TESTS:
            assert_allclose(manova(y, list("aabb"), test=test).f, gap**2 / 2, rtol=1e-13)


@pytest.mark.parametrize("shift", [0, 1e8])
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_redundant_responses_are_named(shift, dtype):
    table = load_dataset("iris")
    y = table.iloc[:, :4].astype(dtype) + (shift if dtype == "float64" else 0)
    with pytest.raises(InputError, match="'dose' is constant"):
        manova(y.assign(dose=0.1), table["species"])
    with pytest.raises(InputError, match="'code' is constant within every group"):
        manova(y.assign(code=np.arange(150) // 50 / 10), table["species"])
    with pytest.raises(InputError, match="responses 'sepal_length', 'petal_width', 'sum' are"):
        manova(y.assign(sum=y["sepal_length"] + y["petal_width"]), table["species"])


def test_more_responses_than_observations():
    y, groups = np.random.default_rng(0).normal(size=(8, 50)), [0] * 4 + [1] * 4
    with pytest.raises(InputError, match=r"n = 8.*k = 2.*m = 50.*DISCO"):
        manova(y, groups)
    assert disco(y + 5 * np.array(groups)[:, None], groups).pvalue == 2 / 70


def test_hotelling_lawley_without_an_f_distribution():
    y, groups = np.random.default_rng(0).normal(size=(6, 3)), [0, 0, 1, 1, 2, 2]
    with pytest.raises(InputError, match="no F approximation"):
        manova(y, groups, test="hotelling-lawley")
    result = manova(y, groups, test="hotelling-lawley", method="permutation")
    assert np.isnan(result.f) and result.pvalue >= 6 / 90


@pytest.mark.parametrize("values", [(2, 5), (0.1, 0.7)])
def test_no_variation_within_groups(values):
    y, groups = np.repeat(values, 3), list("aaabbb")
    with pytest.warns(DataWarning, match="infinite"):
        assert anova(y, groups).table.loc["a", ["f", "pvalue"]].tolist() == [np.inf, 0]
    with pytest.warns(DataWarning, match="infinite"):
        result = disco(y, groups)
    assert (result.statistic, result.pvalue) == (np.inf, 0.1)


def test_an_exactly_additive_table():
    a, b = np.divmod(np.arange(12), 4)
    with pytest.warns(DataWarning, match="infinite"):
        result = two_way_anova(0.1 * a + 0.7 * b, a, b)
    assert result.table["f"].tolist()[:2] == [np.inf, np.inf]
    assert result.pairwise()["pvalue"].tolist() == [0, 0, 0]


@pytest.mark.parametrize("analyse", [anova, disco])
def test_all_values_equal(analyse):
    with pytest.raises(InputError, match="All values are equal"):
        analyse([2] * 6, list("aaabbb"))


def test_two_groups_give_hotellings_test(iris):
    y, species = iris[0][60:135], iris[1][60:135]
    a, b = y[:40], y[40:]
    difference = a.mean(axis=0) - b.mean(axis=0)
    pooled = (39 * np.cov(a.T) + 34 * np.cov(b.T)) / 73
    t_squared = 40 * 35 / 75 * difference @ np.linalg.solve(pooled, difference)
    expected = stats.f.sf(t_squared * 70 / (4 * 73), 4, 70)
    for test in TESTS:
        result = manova(y, species, test=test)
        assert_allclose(result.pvalue, expected, rtol=1e-10)
        assert result.exact


def test_ties_count_against_rejection():
    assert disco([1, 1, 2, 2, 2, 1, 2, 2, 2, 2], [0] * 5 + [1] * 5).pvalue == 1
    assert disco([1, 1, 2, 2, 2, 1, 2, 2, 2, 2], [0] * 5 + [1] * 5, permutations=99).pvalue == 1


def test_a_group_of_one():
    y, groups = [1, 3, 10, 5, 7, 6], [1, 1, 2, 10, 10, 10]
    expected = stats.f_oneway([1, 3], [10], [5, 7, 6]).statistic
    assert_allclose([manova(y, groups).f, disco(y, groups, index=2).statistic], expected)
    assert np.isnan(estimate(y, groups).group_covariances[1]).all()
    with pytest.raises(InputError, match="Too small: 2"):
        box_m(y, groups)


def test_no_permutations_no_pvalue(iris):
    result = disco(*iris, permutations=0)
    assert (result.pvalue, result.null_distribution.size) == (None, 0)
    assert "no p-value" in repr(result)
    assert manova(*iris, method="permutation", permutations=0).pvalue is None


@pytest.mark.parametrize(
    ("a", "b", "interaction", "message"),
    [
        ("AAAABB", "xxyyxx", True, "a = 'B', b = 'y' is empty"),
        ("AABB", "xyxy", True, "one observation per cell"),
        ("AABBCCDD", "xyxyuvuv", False, "disconnected: 'A', 'B' of 'a' and 'x', 'y' of 'b'"),
        ("AAB", "xyx", False, "no degree of freedom"),
        ("AABB", "xxxx", False, "'b' has only one group"),
    ],
)
def test_impossible_two_way_designs(a, b, interaction, message):
    with pytest.raises(InputError, match=message):
        two_way_anova(np.arange(len(a)) ** 2, list(a), list(b), interaction=interaction)
