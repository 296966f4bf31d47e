"""What must hold for any data, tried on seeded random designs."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from lehrmodul import (
    anova,
    box_m,
    disco,
    disco_distance,
    estimate,
    gini_mean,
    manova,
    sscp,
    two_way_anova,
)

TESTS = ("wilks", "pillai", "hotelling-lawley", "roy")


@pytest.fixture(params=range(12))
def rng(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def sample(rng):
    m, k = rng.integers(1, 6), rng.integers(2, 7)
    groups = rng.permutation(np.repeat(np.arange(k), rng.integers(m + 2, 20, k)))
    return rng.normal(size=(len(groups), m)) + rng.normal(size=(k, m))[groups], groups


def split(y, groups):
    return [y[groups == label] for label in np.unique(groups)]


def test_matrices_add_up(sample):
    y, groups = sample
    result = sscp(y, groups)
    assert_allclose(result.between + result.within, (len(y) - 1) * np.cov(y.T), atol=1e-10)
    assert_allclose(result.total, result.between + result.within, atol=1e-10)
    own = [np.atleast_2d(np.cov(part.T)) for part in split(y, groups)]
    assert_allclose(estimate(y, groups).group_covariances, own, atol=1e-12)


@pytest.mark.parametrize("index", [0.2, 1, 1.7, 2])
def test_distance_components_follow_their_definitions_and_add_up(sample, index):
    y, groups = sample
    parts, n = split(y, groups), len(y)

    def g(a, b):
        return np.mean(np.linalg.norm(a[:, None] - b, axis=2) ** index)

    def d(a, b):
        return len(a) * len(b) / (len(a) + len(b)) * (2 * g(a, b) - g(a, a) - g(b, b))

    between = sum((len(a) + len(b)) / (2 * n) * d(a, b) for a, b in combinations(parts, 2))
    within = sum(len(a) / 2 * g(a, a) for a in parts)
    result = disco(y, groups, index=index, permutations=0)
    assert_allclose([result.between, result.within], [between, within], rtol=1e-10)
    assert_allclose(result.total, [between + within, n / 2 * g(y, y)], rtol=1e-12)
    assert_allclose(gini_mean(*parts[:2], index=index), g(*parts[:2]), rtol=1e-12)
    assert_allclose(disco_distance(*parts[:2], index=index), d(*parts[:2]), rtol=1e-10)


def test_an_invertible_affine_map_changes_nothing(sample, rng):
    y, groups = sample
    m = y.shape[1]
    mapped = y @ rng.normal(size=(m, m)) + rng.normal(scale=100, size=m)
    for test in TESTS:
        options = {"test": test, "method": "permutation", "permutations": 49, "rng": 0}
        before, after = manova(y, groups, **options), manova(mapped, groups, **options)
        assert_allclose(after.statistic, before.statistic, rtol=1e-9)
        assert_allclose(after.null_distribution, before.null_distribution, rtol=1e-8)
    assert_allclose(box_m(mapped, groups).statistic, box_m(y, groups).statistic, rtol=1e-8)


def test_row_order_and_labels_do_not_matter(sample, rng):
    y, groups = sample
    order, names = rng.permutation(len(y)), rng.permutation(list("uvwxyz"))
    blocks = np.arange(len(y)) % 3
    analyses = [
        lambda y, groups, _: manova(y, groups).table,
        lambda y, groups, _: disco(y, groups, permutations=0).table,
        lambda y, groups, _: anova(y[:, 0], groups).table,
        lambda y, groups, blocks: two_way_anova(y[:, 0], groups, blocks).table,
    ]
    for analyse in analyses:
        shuffled = analyse(y[order], names[groups][order], -blocks[order])
        assert_allclose(shuffled, analyse(y, groups, blocks), rtol=1e-10)
    renamed = disco(y, names[groups], permutations=99, rng=0)
    assert renamed.pvalue == disco(y, groups, permutations=99, rng=0).pvalue


def test_index_two_is_classical(sample):
    y, groups = sample
    result, matrices = disco(y, groups, index=2, permutations=0), sscp(y, groups)
    assert_allclose(result.between, np.trace(matrices.between), rtol=1e-10)
    assert_allclose(result.within, np.trace(matrices.within), rtol=1e-10)
    f = stats.f_oneway(*split(y[:, 0], groups)).statistic
    assert_allclose(disco(y[:, 0], groups, index=2, permutations=0).statistic, f, rtol=1e-10)


def test_precomputed_distances_give_the_same(sample):
    y, groups = sample
    options = {"index": 0.7, "permutations": 99, "rng": 0}
    direct = disco(y, groups, **options)
    for distances in (pdist(y), squareform(pdist(y))):
        result = disco(distances, groups, precomputed=True, **options)
        assert_allclose(result.table, direct.table, rtol=1e-10)
        assert_allclose(result.null_distribution, direct.null_distribution, rtol=1e-8)


def test_one_response_is_anova_and_bartlett(sample):
    y, groups = sample[0][:, 0], sample[1]
    parts = split(y, groups)
    expected = stats.f_oneway(*parts)
    for test in TESTS:
        result = manova(y, groups, test=test)
        assert_allclose([result.f, result.pvalue], expected, rtol=1e-9)
        assert_allclose(result.effect_size, anova(y, groups).effect_sizes.loc["a", "eta_squared"])
    df = np.array([len(part) - 1 for part in parts])
    correction = 1 + (np.sum(1 / df) - 1 / df.sum()) / (3 * (len(parts) - 1))
    assert_allclose(box_m(y, groups).statistic / correction, stats.bartlett(*parts).statistic)


def test_effect_sizes_follow_from_the_statistics(sample):
    wilks, pillai, trace, roy = (manova(*sample, test=test) for test in TESTS)
    s = min(wilks.m, wilks.k - 1)
    assert_allclose(wilks.effect_size, 1 - wilks.statistic ** (1 / s))
    for result in (pillai, trace, roy):
        assert_allclose(result.effect_size, 1 / (1 + result.df2 / (result.f * result.df1)))


@pytest.mark.parametrize("method", ["f", "exact", "permutation"])
def test_critical_value_and_pvalue_decide_alike(sample, rng, method):
    y, groups = sample
    result = manova(y, rng.permutation(groups), method=method, permutations=199, rng=rng)
    for alpha in (result.pvalue * 0.999, min(result.pvalue * 1.001, 0.9999)):
        assert (result.f > result.critical_value(alpha)) == (result.pvalue <= alpha)
