"""The formulas that the modules state first give what the tuned code gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lehrmodul import disco, manova, sscp
from lehrmodul.stats.distance_components import components
from lehrmodul.stats.multivariate import eigenvalues
from lehrmodul.stats.permutations import permutation_test


def test_eigenvalues(iris):
    parts = sscp(*iris)
    assert_allclose(eigenvalues(parts.between, parts.within), manova(*iris).eigenvalues, atol=1e-10)


@pytest.mark.parametrize("index", [0.5, 1, 2])
def test_distance_components(iris, index):
    result = disco(*iris, index=index, permutations=0)
    assert_allclose(components(*iris, index), (result.between, result.within), rtol=1e-10)


def test_the_permutation_loop_estimates_the_share_of_all_splits():
    # Of the 20 splits of 1 … 6 into halves, 4 give the second half a sum of at least 13.
    y, groups, count = np.arange(1, 7), np.array([0, 0, 1, 1, 0, 1]), 20_000
    p = permutation_test(lambda g: y[g == 1].sum(), groups, count, np.random.default_rng(1))
    assert p == pytest.approx(4 / 20, abs=4 * np.sqrt(0.2 * 0.8 / count))
