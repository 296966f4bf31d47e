import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from lehrmodul import (
    InputError,
    anova,
    box_m,
    disco,
    manova,
    simulate_disco,
    simulate_manova,
    simulate_tests,
    simulate_two_way,
    two_way_anova,
)

SIZES = [4, 6, 5]
GROUPS = np.repeat([0, 1, 2], SIZES)
MEANS = np.array([[1, 2], [2, 1], [3, 2.5]])
SIGMA = np.array([[1, 0.5], [0.5, 1]])


def replay(noise):
    return {"errors": lambda rng, shape: noise.reshape(shape), "replications": len(noise)}


def assert_mean_is(values, expected):
    standard_error = np.std(values, axis=0) / np.sqrt(len(values))
    assert np.all(np.abs(np.mean(values, axis=0) - expected) < 4 * standard_error)


def test_batches_agree_with_the_analysis_of_each_data_set():
    noise = np.random.default_rng(0).normal(size=(5, 15, 2))
    covariances = np.array([SIGMA, 4 * SIGMA, np.eye(2)])
    scenario = {"means": MEANS, "covariance": covariances, **replay(noise)}
    simulation = simulate_manova(SIZES, **scenario)
    others = simulate_tests(SIZES, tests=["pillai", "box-m", "separate-anovas"], **scenario)
    components = simulate_disco(SIZES, index=0.5, **scenario)
    for row, z in enumerate(noise):
        y = MEANS[GROUPS] + np.einsum("ijk,ik->ij", np.linalg.cholesky(covariances)[GROUPS], z)
        for test in simulation.statistics:
            result = manova(y, GROUPS, test=test)
            simulated = [
                x.loc[row, test] for x in (simulation.statistics, simulation.f, simulation.pvalues)
            ]
            assert_allclose(simulated, [result.statistic, result.f, result.pvalue], rtol=1e-9)
        separate = stats.f_oneway(*np.split(y, [4, 10])).pvalue.min()
        expected = [manova(y, GROUPS, test="pillai").pvalue, box_m(y, GROUPS).pvalue, separate]
        assert_allclose(others.pvalues.loc[row], expected, rtol=1e-9)
        result = disco(y, GROUPS, index=0.5, permutations=0)
        simulated = [
            components.between[row],
            components.within[row],
            *components.statistics.loc[row],
        ]
        assert_allclose(simulated, [result.between, result.within, result.statistic], rtol=1e-9)


def test_univariate_tests_agree_with_scipy_also_with_ties():
    noise = np.random.default_rng(0).integers(-3, 4, size=(8, 15))
    tests = ["anova", "kruskal-wallis", "mood"]
    simulation = simulate_tests(SIZES, m=1, tests=tests, **replay(noise))
    for row, y in enumerate(noise):
        parts = np.split(y, [4, 10])
        results = stats.f_oneway(*parts), stats.kruskal(*parts), stats.median_test(*parts)
        assert_allclose(simulation.statistics.loc[row], [x.statistic for x in results], atol=1e-12)
        assert_allclose(simulation.pvalues.loc[row], [x.pvalue for x in results])


def test_small_designs_get_exact_disco_pvalues():
    noise = np.random.default_rng(0).integers(0, 4, size=(6, 7)) / 10
    simulation = simulate_disco([4, 3], m=1, **replay(noise))
    assert simulation.pvalues["disco"].tolist() == [
        disco(y, [0] * 4 + [1] * 3).pvalue for y in noise
    ]


def test_block_designs_agree_with_the_analysis_of_each_table():
    noise = np.random.default_rng(0).normal(size=(4, 3, 4))
    alpha, beta = np.array([0, 1, 3]), np.array([2, 0, 0, 5])
    simulation = simulate_two_way(alpha, beta, sigma=2, **replay(noise))
    a, b = np.divmod(np.arange(12), 4)
    for row, z in enumerate(noise):
        y = alpha[a] + beta[b] + 2 * z.ravel()
        table = two_way_anova(y, a, b).table
        assert_allclose(simulation.sums_of_squares.loc[row], table["ss"][:3])
        expected = [*table["pvalue"][:2], anova(y, a).table.loc["a", "pvalue"]]
        assert_allclose(simulation.pvalues.loc[row], expected)


def test_estimators_are_unbiased():
    simulation = simulate_manova(SIZES, means=MEANS, covariance=SIGMA, keep_estimates=True, rng=0)
    effects = MEANS[GROUPS] - MEANS[GROUPS].mean(axis=0)
    assert_mean_is(simulation.means, MEANS)
    assert_mean_is(simulation.covariances, SIGMA)
    assert_mean_is(simulation.within, 12 * SIGMA)
    assert_mean_is(simulation.between, 2 * SIGMA + effects.T @ effects)


def test_disco_has_its_expectations_and_its_size():
    simulation = simulate_disco(SIZES, m=1, permutations=19, replications=4000, rng=0)
    xi = 2 / np.sqrt(np.pi)
    assert_mean_is(simulation.between, xi * 2 / 2)
    assert_mean_is(simulation.within, xi * 12 / 2)
    assert_mean_is(simulation.pvalues["disco"] <= 0.05, 0.05)


def test_rejection_rates_have_wilson_intervals():
    simulation = simulate_manova(SIZES, m=2, replications=500, rng=0)
    rate, lower, upper = simulation.rejection_rates(0.1).loc["wilks"]
    assert rate == np.mean(simulation.pvalues["wilks"] <= 0.1)
    for bound, z in ((lower, 1.959964), (upper, -1.959964)):
        assert_allclose((rate - bound) / np.sqrt(bound * (1 - bound) / 500), z, rtol=1e-6)
    assert "500 simulated" in str(simulation)


def test_a_seed_gives_the_same_data_whatever_the_tests():
    options = {"m": 2, "replications": 400, "rng": 3}
    with_disco = simulate_tests(SIZES, **options).statistics["wilks"]
    assert_array_equal(with_disco, simulate_manova(SIZES, **options).statistics["wilks"])


def test_memory_is_bounded():
    tracemalloc.start()
    simulate_manova([500, 500], m=5, replications=2000, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * 5 * 2000 * 8 / 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate_manova(15, m=2), "two or more group sizes"),
        (lambda: simulate_manova(SIZES), "number of responses"),
        (lambda: simulate_manova(SIZES, means=MEANS.T), "one row per group"),
        (lambda: simulate_manova(SIZES, m=3, covariance=SIGMA), "3 × 3"),
        (lambda: simulate_manova(SIZES, covariance=[[1, 2], [2, 1]]), "positive definite"),
        (lambda: simulate_manova(SIZES, covariance=[[1, 0.5], [0, 1]]), "symmetric"),
        (lambda: simulate_manova(SIZES, m=20), "DISCO"),
        (lambda: simulate_manova(SIZES, m=2, replications=0), "replications"),
        (lambda: simulate_manova(SIZES, m=2, replications=10**9), "Too large"),
        (lambda: simulate_manova(SIZES, m=2, errors=lambda rng, shape: 0), "must return shape"),
        (lambda: simulate_disco([10**4, 10**4], m=2), "Too large"),
        (lambda: simulate_tests(SIZES, m=2, tests=["mood"]), "one response"),
        (lambda: simulate_tests(SIZES, m=2, tests=["t"]), "each of tests"),
        (lambda: simulate_two_way([0, 1], [0, 1], sigma=0), "sigma"),
    ],
)
def test_bad_scenarios_name_their_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
