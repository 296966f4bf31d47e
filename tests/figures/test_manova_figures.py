"""What the figures of the MANOVA chapters compute, read back from what they draw."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lehrmodul import load_dataset
from lehrmodul.figures import draw
from lehrmodul.figures._scatter import ellipse
from tests.figures.drawn import curves

# Per (m, k), at n_i = 15 and α = 0.05: ν1, ν2 and the critical value, as tabulated.
TABLE = {
    "wilks": [(9, 131.5724, 1.951729), (24, 360.2389, 1.547641), (12, 140.5163, 1.821661)],
    "pillai": [(9, 168, 1.935982), (24, 378, 1.546215), (12, 165, 1.811254)],
}


def own_data(m, sizes):
    rng = np.random.default_rng(m)
    groups = np.repeat(range(len(sizes)), sizes)
    frame = pd.DataFrame(rng.normal(size=(len(groups), m)) + groups[:, None]).add_prefix("y")
    return {"data": frame.assign(g=groups), "response": list(frame.columns), "group": "g"}


def outlines(axes):
    return [line.get_xydata() for line in axes.lines if line.get_linestyle() != "None"]


def area(outline):
    x, y = outline.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_ellipses_lie_at_mahalanobis_distance_two_from_the_group_means():
    axes = draw("group-ellipses").axes[0]
    groups = load_dataset("therapy").groupby("COND", observed=True)[["dBDI", "dGLU"]]
    for outline, (label, rows) in zip(outlines(axes), groups, strict=True):
        assert curves(axes)[label][0] == pytest.approx(rows.mean().to_numpy())
        deviations = outline - rows.mean().to_numpy()
        squared = (deviations @ np.linalg.inv(rows.cov()) * deviations).sum(axis=1)
        assert squared == pytest.approx(4)


def test_an_ellipse_does_not_depend_on_the_units():
    covariance, units = np.array([[3, -0.5], [-0.5, 1]]), np.array([1e-9, 1e9])
    scaled = ellipse([0, 0], covariance * np.outer(units, units))
    assert scaled / units[:, None] == pytest.approx(ellipse([0, 0], covariance))


@pytest.mark.parametrize(("covariance", "slope"), [([[1, 2], [2, 4]], 2), ([[1, 0], [0, 0]], 0)])
def test_a_singular_ellipse_is_a_line(covariance, slope):
    x, y = ellipse([0, 0], covariance)
    assert (x.min(), x.max()) == pytest.approx((-2, 2))
    assert y == pytest.approx(slope * x)


@pytest.mark.parametrize("name", ["group-ellipses", "sscp-deviations"])
@pytest.mark.parametrize("m", [1, 2, 3, 7])
def test_data_plots_show_every_response_even_with_a_group_of_one(name, m):
    options = own_data(m, [1, 2, 6])
    before = options["data"].copy()
    picture = draw(name, **options)
    named = {label for axes in picture.axes for label in (axes.get_xlabel(), axes.get_ylabel())}
    assert named >= set(options["response"])
    assert all(np.isfinite(line.get_xydata()).all() for a in picture.axes for line in a.lines)
    pd.testing.assert_frame_equal(options["data"], before)


def test_the_drawn_deviations_add_up_to_the_three_matrices():
    # The worked example of the chapter, whose groups differ in size.
    frame = pd.DataFrame({"x": [1, 3, 6, 7, 8], "y": [6, 8, 1, 3, 2], "g": list("aabbb")})
    picture = draw("sscp-deviations", data=frame, response=["x", "y"], group="g")
    expected = [[[34, -27], [-27, 34]], [[30, -30], [-30, 30]], [[4, 3], [3, 4]]]
    for axes, matrix in zip(picture.axes, expected, strict=True):
        steps = np.array([b - a for lines in axes.collections for a, b in lines.get_segments()])
        assert steps.T @ steps == pytest.approx(np.array(matrix))


def test_separate_tests_follow_their_formula_while_manova_keeps_its_level():
    drawn = curves(draw("separate-tests").axes[0])
    m, rates = drawn["separate tests, ρ = 0"].T
    for observed, expected in [(rates, 1 - 0.95**m), (drawn["MANOVA"][:, 1], 0.05)]:
        assert np.all(abs(observed - expected) < 4 * np.sqrt(expected * (1 - expected) / 2000))


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_only_the_difference_shows_the_hidden_effect(seed):
    significant = []
    for axes in draw("hidden-difference", seed=seed).axes[1:]:
        first, second = (line.get_xdata() for line in axes.lines if len(line.get_xdata()) > 1)
        significant.append(stats.ttest_ind(first, second).pvalue < 0.05)
    assert significant == [False, False, True]


def test_running_averages_end_at_the_expected_values():
    ends = [
        line.get_ydata()[-1]
        for axes in draw("estimator-bias").axes
        for line in axes.lines
        if len(line.get_ydata()) > 2
    ]
    # Four standard errors of the least precise average.
    assert ends == pytest.approx([1, 2, 3, 1, 42 / 45, 0.5], abs=4 / np.sqrt(15 * 10_000))


def test_simulated_sums_of_squares_meet_their_expectations():
    between, theory, within, _ = draw("sscp-expectation").axes[0].lines
    gap = between.get_xdata()
    assert theory.get_ydata() == pytest.approx(1 + 15 * theory.get_xdata() ** 2)
    assert between.get_ydata() == pytest.approx(1 + 15 * gap**2, rel=4 / np.sqrt(2000))
    assert within.get_ydata() == pytest.approx(1, abs=4 / np.sqrt(21 * 2000))


def test_lambda_is_the_squared_ratio_of_the_drawn_areas():
    for axes in draw("wilks-areas").axes:
        ratio = area(axes.patches[0].get_xy()) / area(outlines(axes)[0])
        assert axes.get_title().endswith(f"= {ratio**2:.2f}")


@pytest.mark.parametrize("test", TABLE)
def test_critical_values_are_the_tabulated_ones(test):
    critical = [c for _, _, c in TABLE[test]]
    dots = [line for line in draw(f"{test}-tau").axes[0].lines if len(line.get_ydata()) == 1]
    assert [dot.get_ydata()[0] for dot in dots[:3]] == pytest.approx(critical, abs=1e-6)
    boundary = draw(f"{test}-rejection").axes[0].lines[1]
    assert boundary.get_xdata()[0] == pytest.approx(critical[0], abs=1e-6)


@pytest.mark.parametrize("name", ["wilks-null-approximate", "pillai-null-large"])
def test_histograms_follow_the_tabulated_f_distributions(name):
    panels = draw(name, replications=2000).axes
    for axes, (df1, df2, _) in zip(panels[:3], TABLE[name.split("-")[0]], strict=True):
        x, density = axes.lines[0].get_xydata().T
        assert density == pytest.approx(stats.f.pdf(x, df1, df2), abs=1e-5)
        heights, edges, _ = axes.patches[0].get_data()
        gap = np.cumsum(heights * np.diff(edges)) - stats.f.cdf(edges[1:], df1, df2)
        assert abs(gap).max() < stats.kstwo.isf(1e-4, 2000)


@pytest.mark.parametrize("name", ["wilks-null-exact", "pillai-null-small"])
def test_histograms_of_the_exact_cases_follow_f(name):
    # Two groups with three responses, and four groups with one.
    panels = draw(name, replications=2000).axes[::2]
    for axes, df in zip(panels, [(3, 26), (3, 56)], strict=True):
        heights, edges, _ = axes.patches[0].get_data()
        gap = np.cumsum(heights * np.diff(edges)) - stats.f.cdf(edges[1:], *df)
        assert abs(gap).max() < stats.kstwo.isf(1e-4, 2000)


@pytest.mark.parametrize("test", TABLE)
def test_estimated_sizes_lie_near_alpha_within_binomial_intervals(test):
    *marks, level = draw(f"{test}-size", replications=2000).axes[0].lines
    assert (len(marks), level.get_xdata()[0]) == (16, 0.05)
    for interval, dot in zip(marks[::2], marks[1::2], strict=True):
        rate = dot.get_xdata()[0]
        assert rate == pytest.approx(0.05, abs=4 * np.sqrt(0.05 * 0.95 / 2000))
        wilson = stats.binomtest(round(2000 * rate), 2000).proportion_ci(method="wilson")
        assert interval.get_xdata() == pytest.approx(wilson)


def test_the_true_size_of_raos_test_matches_products_of_beta_variables():
    size = curves(draw("wilks-rao-error").axes[0])["$m$ = 7, $k$ = 8"][1, 1]
    # n = 16, so that w = 7.5 and ν1 = 49.
    t = np.sqrt((49**2 - 4) / 93)
    df2 = 7.5 * t - 23.5
    critical = (1 + stats.f.isf(0.05, 49, df2) * 49 / df2) ** -t
    factors = np.random.default_rng(0).beta(np.arange(8, 1, -1) / 2, 3.5, (200_000, 7))
    assert size == pytest.approx(np.mean(factors.prod(axis=1) < critical), abs=0.0025)


def test_each_boundary_is_a_contour_of_its_statistic_and_cuts_off_five_per_cent():
    statistics = {
        "Wilks": lambda roots: np.prod(1 + roots, axis=1),
        "Pillai": lambda roots: np.sum(roots / (1 + roots), axis=1),
        "Hotelling-Lawley": lambda roots: roots.sum(axis=1),
        "Roy": lambda roots: roots.max(axis=1),
    }
    rng = np.random.default_rng(0)
    between, within = (stats.wishart.rvs(df, np.eye(2), 10_000, rng) for df in (2, 12))
    roots = np.linalg.eigvals(np.linalg.solve(within, between)).real
    drawn = curves(draw("manova-boundaries").axes[0])
    for name, statistic in statistics.items():
        along = statistic(drawn[name])
        assert along == pytest.approx(along[0])
        assert np.mean(statistic(roots) > along[0]) == pytest.approx(0.05, abs=0.012)


def test_the_permutation_figure_marks_pillais_trace_of_the_users_data():
    iris = load_dataset("iris")
    options = {"data": iris, "response": list(iris.columns[:4]), "group": "species"}
    axes = draw("manova-permutations", replications=999, **options).axes[0]
    assert axes.lines[0].get_xdata()[0] == pytest.approx(1.1918988)  # R's summary.manova
    assert axes.patches[0].get_data().values.sum() == 999
    assert float(re.findall(r"[\d.]+", axes.get_title())[-1]) == 0.001
