"""The figures of the DISCO chapters and the matrix refresher, against calculations of our own."""

import math
import re
from itertools import product

import numpy as np
import pytest
from scipy import stats

from lehrmodul import load_dataset
from lehrmodul.figures import draw
from lehrmodul.figures._registry import find
from tests.figures.drawn import curves, numbers

pytestmark = pytest.mark.slow

LEVEL = 0.05
OWN_REPLICATIONS = 4000
MEASUREMENTS = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]
# The length of the difference of two bivariate standard normal points is Rayleigh distributed.
XI = stats.rayleigh(scale=math.sqrt(2)).mean()


def mean_distance(first, second):
    return np.mean([math.dist(x, y) for x, y in product(first, second)])


def normal_samples(sizes, m):
    rng = np.random.default_rng(0)
    return [rng.standard_normal((OWN_REPLICATIONS, size, m)) for size in sizes]


def disco_statistic(samples):
    """D at index 1; the last two axes of each sample are its rows and its responses."""

    def dispersion(x):
        distances = np.linalg.norm(x[..., :, None, :] - x[..., None, :, :], axis=-1)
        return distances.sum(axis=(-2, -1)) / (2 * x.shape[-2])

    pooled = np.concatenate(samples, axis=-2)
    n, k = pooled.shape[-2], len(samples)
    within = sum(map(dispersion, samples))
    return (dispersion(pooled) - within) / (k - 1) / (within / (n - k))


def wilks_rate(samples):
    """How often the exact F test for three groups and two responses rejects."""

    def scatter(x):
        centred = x - x.mean(axis=1, keepdims=True)
        return centred.swapaxes(1, 2) @ centred

    pooled = np.concatenate(samples, axis=1)
    root = np.sqrt(np.linalg.det(sum(map(scatter, samples))) / np.linalg.det(scatter(pooled)))
    df = pooled.shape[1] - 4
    return np.mean((1 - root) / root * df / 2 > stats.f.isf(LEVEL, 4, 2 * df))


def f_power(df1, df2, noncentrality):
    if noncentrality == 0:
        return LEVEL
    return stats.ncf.sf(stats.f.isf(LEVEL, df1, df2), df1, df2, noncentrality)


def rates(axes, label):
    return dict(curves(axes)[label].tolist())


def within_chance(name, rate):
    """Four standard errors of the figure's simulation and ours together."""
    variance = max(rate * (1 - rate), 0.005)
    counts = find(name).replications, OWN_REPLICATIONS
    return pytest.approx(rate, abs=4 * math.sqrt(sum(variance / count for count in counts)))


def test_the_motivating_groups_have_one_mean_and_different_spreads():
    samples = [axes.lines[0].get_xydata() for axes in draw("disco-motivation").axes]
    assert np.mean(samples, axis=1) == pytest.approx(np.zeros((3, 2)), abs=1e-12)
    assert samples[1].std() > 2 * samples[0].std()


def test_the_seven_points_have_the_mean_distances_in_the_titles():
    within, between = draw("disco-distances").axes
    a, b = curves(within)["$A$"], curves(within)["$B$"]
    assert (len(a), len(b)) == (4, 3)
    expected = [mean_distance(a, a), mean_distance(b, b), mean_distance(a, b)]
    assert numbers(within.get_title() + between.get_title()) == pytest.approx(expected, abs=0.005)
    assert sorted(text.get_text() for text in within.texts) == list("333444555")


def test_the_blocks_of_the_distance_matrix_give_the_published_components():
    left, right = draw("disco-distance-matrix").axes[:2]
    distances, means = (np.asarray(axes.images[0].get_array()) for axes in (left, right))
    assert means == pytest.approx(distances.reshape(3, 50, 3, 50).mean(axis=(1, 3)))
    assert 25 * np.trace(means) == pytest.approx(70.33848, abs=1e-5)
    assert 75 * distances.mean() == pytest.approx(119.23731 + 70.33848, abs=1e-5)
    assert [float(text.get_text()) for text in right.texts] == list(means.round(2).flat)


def test_the_average_gini_mean_falls_short_of_xi_by_the_known_factor():
    plain, corrected, theory, level = (
        line.get_xydata() for line in draw("disco-bias").axes[0].lines
    )
    sizes = plain[:, 0]
    # No average varies more than that of single distances.
    margin = 4 * stats.rayleigh(scale=math.sqrt(2)).std() / math.sqrt(4000)
    assert plain[:, 1] == pytest.approx(XI * (sizes - 1) / sizes, abs=margin)
    assert corrected[:, 1] == pytest.approx(XI, abs=margin)
    assert theory[:, 1] == pytest.approx(XI * (1 - 1 / theory[:, 0]))
    assert level[:, 1] == pytest.approx(XI)


def test_both_components_average_half_of_xi():
    for axes in draw("disco-expectations").axes:
        expected, simulated = (line.get_xdata()[0] for line in axes.lines)
        assert expected == pytest.approx(XI / 2)
        assert simulated == pytest.approx(XI / 2, abs=0.01)


def test_the_null_distributions_stay_below_the_bound():
    lines = curves(draw("disco-bound").axes[0])
    x, bound = lines["Bound"].T
    assert bound == pytest.approx(2 * stats.norm.sf(np.sqrt(x)))
    assert bound.max() <= 0.215
    tails = [line for label, line in lines.items() if label.startswith("$k")]
    assert [(np.interp(x, *tail.T) < bound).all() for tail in tails] == [True] * 3
    own = disco_statistic(normal_samples([15, 15], 1))
    for value in 1.5, 2.5, 3.84:
        drawn = np.interp(value, *lines["$k = 2$, $m = 1$"].T)
        assert drawn == within_chance("disco-bound", np.mean(own >= value))


def test_the_permutation_histogram_marks_the_observed_statistic():
    axes = draw("disco-permutations").axes[0]
    groups = load_dataset("study_success").groupby("group", observed=True)
    samples = [rows[["intelligence", "mathematics"]].to_numpy(float) for _, rows in groups]
    assert axes.lines[0].get_xdata()[0] == pytest.approx(disco_statistic(samples))
    assert sum(bar.get_height() for bar in axes.patches) == 999


def test_index_two_has_the_power_of_the_t_test_and_sees_only_location():
    location, *others = draw("disco-consistency").axes
    for size, rate in rates(location, "$a = 2$").items():
        assert rate == within_chance("disco-consistency", f_power(1, 2 * size - 2, size / 2))
    for axes in others:
        assert rates(axes, "$a = 2$")[80] == within_chance("disco-consistency", LEVEL)
        assert rates(axes, "$a = 1$")[80] > 0.85


def test_a_small_index_pays_only_with_heavy_tails():
    # Each index sees the same data sets, so these are four of the book's six points.
    axes = draw("disco-heavy-tails", index=[0.2, 0.4, 1, 2]).axes[0]
    normal, cauchy = rates(axes, "Normal"), rates(axes, "Cauchy")
    # With independent standard normal errors, D at index 2 is F distributed.
    assert normal[2] == within_chance("disco-heavy-tails", f_power(2, 96, 12.5 * 2 * 0.75**2))
    assert normal[0.2] < normal[1]
    assert cauchy[0.4] > 2 * cauchy[2]


def test_wilks_has_hotellings_power_until_the_responses_are_too_many():
    axes = draw("disco-many-responses").axes[0]
    wilks = rates(axes, "Wilks")
    assert max(wilks) == 18
    for m, rate in wilks.items():
        assert rate == within_chance("disco-many-responses", f_power(m, 19 - m, 5 * m * 0.5**2))
    assert rates(axes, "DISCO")[100] > 0.95


def test_iris_residuals_are_deviations_from_the_species_means():
    species = load_dataset("iris").groupby("species", observed=True)
    for axes in draw("disco-residuals").axes:
        rows = species.get_group(axes.get_title())[["petal_length", "petal_width"]]
        assert axes.lines[0].get_xydata() == pytest.approx((rows - rows.mean()).to_numpy())


def test_each_test_wins_where_the_chapter_says():
    location, across, spread, heavy = draw("choice-power").axes
    first, second, third = normal_samples([15] * 3, 2)
    # Across a correlation of 0.9 the variance is 0.1, and Λ depends only on shift / SD.
    for axes, deviation in (location, 1), (across, math.sqrt(0.1)):
        for shift, rate in rates(axes, "Wilks").items():
            own = wilks_rate([first, second, third + np.array([shift / deviation, 0])])
            assert rate == within_chance("choice-power", own)

    def lead_of_disco(axes):
        return curves(axes)["DISCO"][:, 1] - curves(axes)["Wilks"][:, 1]

    assert abs(lead_of_disco(location)).max() < 0.07
    assert lead_of_disco(across).min() < -0.5
    assert lead_of_disco(spread).max() > 0.5
    assert lead_of_disco(heavy).max() > 0.15


def test_unequal_spreads_change_the_size_with_the_group_sizes():
    panels = draw("choice-unequal").axes
    for axes in panels:
        first, second, third = normal_samples(map(int, re.findall(r"\d+", axes.get_title())), 2)
        for ratio, rate in rates(axes, "Wilks").items():
            own = wilks_rate([first, second, ratio * third])
            assert rate == within_chance("choice-unequal", own)
    assert rates(panels[2], "DISCO")[1.5] < LEVEL


def test_the_power_with_one_response_is_that_of_theory_and_of_scipy():
    normal, heavy, spread = draw("choice-univariate").axes
    for shift, rate in rates(normal, "ANOVA").items():
        assert rate == within_chance("choice-univariate", f_power(2, 42, 10 * shift**2))
    first, second, third = np.random.default_rng(0).standard_t(2, (3, OWN_REPLICATIONS, 15))
    for label, test in ("ANOVA", stats.f_oneway), ("Kruskal-Wallis", stats.kruskal):
        own = np.mean(test(first, second, third + 1, axis=1).pvalue <= LEVEL)
        assert rates(heavy, label)[1] == within_chance("choice-univariate", own)
    assert rates(normal, "Mood")[1] < rates(normal, "Kruskal-Wallis")[1] - 0.1
    assert rates(spread, "DISCO")[5] > 0.9
    assert max(rates(spread, label)[5] for label in ("ANOVA", "Kruskal-Wallis", "Mood")) < 0.15


def test_box_m_keeps_its_level_only_for_normal_data():
    axes = draw("choice-box").axes[0]
    for rate in rates(axes, "Normal").values():
        assert rate == within_chance("choice-box", LEVEL)
    # In the limit, each group's variance estimates vary (kurtosis − 1) / 2 = 4 times too much.
    squares = np.random.default_rng(0).chisquare([4, 2], (100_000, 2))
    limit = np.mean(squares @ [4, 1] > stats.chi2.isf(LEVEL, 6))
    assert rates(axes, "Skewed (exponential)")[200] == within_chance("choice-box", limit)


def test_the_penguins_and_their_residuals_are_all_there():
    birds = load_dataset("penguins").dropna(subset=MEASUREMENTS)
    gentoo = birds.loc[birds["species"] == "Gentoo", MEASUREMENTS].to_numpy()
    drawn = np.hstack([curves(axes)["Gentoo"] for axes in draw("choice-penguins").axes])
    assert drawn[~np.isnan(drawn).any(axis=1)] == pytest.approx(gentoo)

    means = birds.groupby("species", observed=True)[MEASUREMENTS].transform("mean")
    for axes, name in zip(draw("choice-penguin-residuals").axes, MEASUREMENTS, strict=True):
        quantiles, residuals = axes.lines[-1].get_xydata().T
        assert residuals == pytest.approx(np.sort(birds[name] - means[name]))
        assert stats.norm.cdf(quantiles) * 342 == pytest.approx(np.arange(0.5, 342))


def test_the_area_of_an_ellipse_is_pi_times_the_root_of_its_determinant():
    for axes, determinant in zip(draw("matrix-ellipses").axes, [25, 16, 0], strict=True):
        x, y = axes.patches[0].get_xy().T
        area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
        assert area == pytest.approx(math.pi * math.sqrt(determinant), abs=0.01)
        assert axes.get_xlabel().endswith(f"Trace 10\nDeterminant {determinant}")
