from itertools import permutations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from lehrmodul import InputError, disco, manova
from lehrmodul.stats import _pairs

GROUPS = (0, 0, 0, 1, 1, 2, 2)
POINTS = np.array([[0, 1], [1, 1], [1, 1], [3, 0], [2, 5], [0, 1], [4, 4]])


def brute_disco(y, groups):
    d = np.linalg.norm(y[:, None] - y, axis=2)
    within = sum(
        d[np.ix_(groups == g, groups == g)].sum() / (2 * sum(groups == g)) for g in set(groups)
    )
    k, n = len(set(groups)), len(y)
    return (d.sum() / (2 * n) - within) / (k - 1) / (within / (n - k))


def brute_manova(y, groups, test):
    residuals = y - np.array([y[groups == g].mean(axis=0) for g in groups])
    share = residuals.T @ residuals @ np.linalg.inv(np.cov(y.T) * (len(y) - 1))
    return np.linalg.det(share) if test == "wilks" else y.shape[1] - np.trace(share)


def every_split(statistic):
    return np.array([statistic(np.array(labels)) for labels in set(permutations(GROUPS))])


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (0.1, 0), (0.1, 1e6)])
def test_small_samples_are_enumerated_with_their_ties(scale, shift):
    y, labels = POINTS * scale + shift, np.array(GROUPS)
    null = every_split(lambda groups: brute_disco(POINTS, groups))
    result = disco(y, GROUPS, permutations=210)
    assert (result.exact, result.permutations) == (True, 210)
    assert_allclose(np.sort(result.null_distribution), np.sort(null), rtol=1e-7)
    assert result.pvalue == np.mean(null >= brute_disco(POINTS, labels) - 1e-9)

    for test, sign in (("wilks", -1), ("pillai", 1)):
        null = every_split(lambda groups, test=test: brute_manova(POINTS, groups, test))
        result = manova(y, GROUPS, test=test, method="permutation")
        assert result.exact
        assert_allclose(np.sort(result.null_distribution), np.sort(null), atol=1e-7)
        assert result.pvalue == np.mean(
            sign * null >= sign * brute_manova(POINTS, labels, test) - 1e-9
        )


def test_random_relabellings_estimate_the_exact_pvalue():
    y = np.random.default_rng(0).normal(size=(18, 2))
    groups = [0] * 8 + [1] * 10
    exact, sampled = disco(y, groups, permutations=43758), disco(y, groups, rng=0)
    assert exact.exact and not sampled.exact
    count = np.count_nonzero(sampled.null_distribution >= sampled.statistic)
    assert sampled.pvalue == (1 + count) / 10_000
    assert stats.binomtest(count, 9999, exact.pvalue).pvalue > 0.001
    assert not disco(y, groups, permutations=43757, rng=0).exact


def test_the_seed_alone_decides(iris):
    first, same, other = (disco(*iris, permutations=50, rng=seed) for seed in (1, 1, 2))
    assert_array_equal(first.null_distribution, same.null_distribution)
    assert not np.array_equal(first.null_distribution, other.null_distribution)


def test_distances_that_are_not_kept_give_the_same(iris, monkeypatch):
    kept = disco(*iris, permutations=300, rng=0)
    monkeypatch.setattr(_pairs, "_KEPT_ROWS", 0)
    assert_array_equal(
        disco(*iris, permutations=300, rng=0).null_distribution, kept.null_distribution
    )


def test_progress_is_reported_only_on_request(iris, capsys):
    calls = []
    disco(*iris, permutations=500, progress=lambda *call: calls.append(call))
    assert len(calls) > 1 and calls[-1] == (500, 500)
    assert capsys.readouterr() == ("", "")
    manova(*iris, method="permutation", permutations=500, progress=True)
    assert capsys.readouterr().err.endswith("500 of 500 permutations\n")


def test_conservative_bound(iris):
    result = disco(iris[0][:100:10], iris[1][:100:10], permutations=0)
    assert_allclose(result.conservative_critical_value(0.05), 1.959964**2, rtol=1e-6)
    assert_allclose(result.conservative_pvalue, 2 * stats.norm.sf(result.statistic**0.5))
    assert disco(iris[0], np.arange(150) % 2, permutations=0).conservative_pvalue == 1
    with pytest.raises(InputError, match=r"0\.215"):
        result.conservative_critical_value(0.3)
