import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from lehrmodul import InputError, simulate_manova, wilks_distribution

LEVELS = np.array([1e-100, 1e-30, 1e-8, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6])


def precise_cdf(x, m, k, n):
    """Invert the moments of the Beta product with mpmath by Talbot's method, in 60 digits."""
    with mpmath.workdps(60):
        a = [mpmath.mpf(n - k - i) / 2 for i in range(m)]
        b, z = mpmath.mpf(k - 1) / 2, -mpmath.log(x)
        constant = mpmath.fprod(mpmath.rf(value, b) for value in a)

        def transform(t):
            # That of exp(a_m z) P(−log Λ > z), which does not become tiny.
            s = t - a[-1]
            return (1 - constant / mpmath.fprod(mpmath.rf(value + s, b) for value in a)) / s

        return float(mpmath.invertlaplace(transform, z, method="talbot") * mpmath.exp(-a[-1] * z))


@pytest.mark.parametrize(
    ("m", "k", "n"),
    [(3, 4, 60), (3, 4, 7), (5, 6, 20), (7, 8, 16), (9, 4, 60), (4, 5, 30), (3, 9, 135)],
)
@pytest.mark.slow
def test_cdf_against_multiple_precision(m, k, n):
    law = wilks_distribution(m, k, n)
    levels = [1e-100, 1e-30, 0.01, 0.9]
    x = law.ppf(levels)
    expected = [precise_cdf(value, m, k, n) for value in x]
    assert_allclose(law.cdf(x), expected, rtol=1e-10)
    assert_allclose(levels, expected, rtol=1e-9)


@pytest.mark.parametrize("n", [6, 40, 1000, 10**6])
@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_one_response_is_beta(k, n):
    law, beta = wilks_distribution(1, k, n), stats.beta((n - k) / 2, (k - 1) / 2)
    x = beta.ppf(LEVELS[1:])
    x = x[x < 1]
    for method in ("cdf", "sf", "pdf"):
        assert_allclose(getattr(law, method)(x), getattr(beta, method)(x), rtol=1e-9)
    assert_allclose(law.pdf([0, 1]), beta.pdf([0, 1]), rtol=1e-9)
    assert_allclose([law.mean(), law.var()], [beta.mean(), beta.var()], rtol=1e-9)


@pytest.mark.parametrize(("m", "k", "n"), [(2, 3, 5), (2, 500, 5000), (40, 3, 50), (300, 3, 10**5)])
def test_root_is_beta_for_two_responses_or_three_groups(m, k, n):
    root = stats.beta(n - k - 1, k - 1) if m == 2 else stats.beta(n - k - m + 1, m)
    x = root.ppf(LEVELS)
    assert_allclose(wilks_distribution(m, k, n).cdf(x**2), root.cdf(x), rtol=1e-9)
    assert_allclose(wilks_distribution(m, k, n).sf(x**2), root.sf(x), rtol=1e-9)


@pytest.mark.parametrize(("m", "k", "n"), [(5, 4, 12), (25, 30, 200), (51, 60, 115)])
def test_density_has_the_moments_of_the_beta_product(m, k, n):
    law = wilks_distribution(m, k, n)
    x = np.geomspace(*law.ppf([1e-14, 1 - 1e-14]), 801)
    mass = law.pdf(x) * x
    factors = stats.beta((n - k - np.arange(m)) / 2, (k - 1) / 2)
    assert_allclose(integrate.trapezoid(mass, np.log(x)), 1, rtol=1e-9)
    assert_allclose(integrate.trapezoid(mass * x, np.log(x)), factors.mean().prod(), rtol=1e-6)


def test_simulated_data_and_random_values_follow_the_law():
    law = wilks_distribution(5, 4, 12)
    simulated = simulate_manova([2, 3, 3, 4], m=5, replications=2000, rng=0).statistics["wilks"]
    assert stats.kstest(simulated, law.cdf).pvalue > 0.001
    assert stats.ks_2samp(simulated, law.rvs(2000, rng=1)).pvalue > 0.001
    assert law.rvs(rng=1) == law.rvs(random_state=1)


def test_ends_and_shapes_are_as_in_scipy():
    law = wilks_distribution(3, 4, 60)
    assert_array_equal(law.cdf([[-1, 0], [1, 2]]), [[0, 0], [1, 1]])
    assert_array_equal(law.sf([-1, 0, 1, np.nan]), [1, 1, 0, np.nan])
    assert_array_equal(law.ppf([-0.1, 0, 1, 1.1]), [np.nan, 0, 1, np.nan])
    assert_array_equal(law.pdf([-1, 0, 1, 2]), [0, 0, 0, 0])
    assert all(isinstance(f(0.5), float) for f in (law.cdf, law.sf, law.pdf, law.ppf))
    assert wilks_distribution(3, 4, 7).ppf(1e-200) == 0
    assert wilks_distribution(1, 2, 10).ppf(1 - 1e-15) == 1


@pytest.mark.parametrize("sizes", [(0, 3, 10), (2, 1, 10), (2.5, 3, 10), (8, 3, 10)])
def test_impossible_sizes_are_refused(sizes):
    with pytest.raises(InputError):
        wilks_distribution(*sizes)
