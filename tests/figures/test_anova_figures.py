"""What the figures of the ANOVA chapters compute, read back from what they draw."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lehrmodul import load_dataset
from lehrmodul.figures import draw
from tests.figures.drawn import assert_rates, curves

# The tables of the lecture, with treatments as rows, and their published sums of squares.
BLOCKS = np.array([[2.8, 3.6, 3.4, 2.3], [5.5, 6.3, 6.1, 5.7], [5.8, 8.3, 6.9, 6.1]])
TYRES = np.array([[22.5, 24.3, 24.9, 22.4], [21.5, 21.3, 23.9, 18.4], [22.2, 21.9, 21.7, 17.9]])
BLOCK_SQUARES = [30.7917, 3.9533, 1.2417]
# Group means 2 and 6, grand mean 3.6.
SMALL = {
    "data": pd.DataFrame({"y": [5, 1, 2, 7, 3], "g": list("baaba")}),
    "response": "y",
    "group": "g",
}


def power(df1, df2, noncentrality):
    return stats.ncf.sf(stats.f.isf(0.05, df1, df2), df1, df2, noncentrality)


def test_boxes_span_the_quartiles_of_each_group():
    axes = draw("group-boxplots").axes[0]
    groups = load_dataset("study_success").groupby("group", observed=True)["intelligence"]
    for box, (_, values) in zip(axes.patches, groups, strict=True):
        heights = box.get_path().vertices[:, 1]
        assert [heights.min(), heights.max()] == pytest.approx(values.quantile([0.25, 0.75]))


def test_the_squared_lines_add_up_to_the_sums_of_squares():
    for axes, squares in zip(draw("anova-deviations", **SMALL).axes, [23.2, 19.2, 4], strict=True):
        rises = [b[1] - a[1] for lines in axes.collections for a, b in lines.get_segments()]
        assert np.sum(np.square(rises)) == pytest.approx(squares)
        assert float(axes.get_title().split("=")[1]) == squares


def test_the_table_of_distances_holds_the_sums_of_squares():
    table = draw("anova-distances", **SMALL).axes[0].images[0].get_array()
    assert table.sum() / 10 == pytest.approx(23.2)
    assert table[:3, :3].sum() / 6 + table[3:, 3:].sum() / 4 == pytest.approx(4)


@pytest.mark.parametrize(
    ("name", "degrees"), [("anova-null", [(2, 42)]), ("block-null", [(2, 6), (3, 6)])]
)
def test_simulated_f_values_follow_their_distribution(name, degrees):
    for axes, df in zip(draw(name).axes, degrees, strict=True):
        x, density = curves(axes)["F density"].T
        assert density == pytest.approx(stats.f.pdf(x, *df))
        heights, edges, _ = axes.patches[0].get_data()
        gap = np.cumsum(heights * np.diff(edges)) - stats.f.cdf(edges[1:], *df)
        assert abs(gap).max() < stats.kstwo.isf(1e-4, 10_000)


def test_the_f_test_has_its_theoretical_power_and_loses_it_to_heavy_tails():
    normal, heavy = map(curves, draw("anova-rank-power", replications=500).axes)
    gaps, rates = normal["F test"].T
    assert_rates(rates, power(2, 42, 30 * gaps**2 + 1e-9), 500)
    assert normal["Mood"][3, 1] < normal["Kruskal-Wallis"][3, 1]
    assert heavy["F test"][-1, 1] < min(heavy["Mood"][-1, 1], heavy["Kruskal-Wallis"][-1, 1])


def test_only_the_block_design_has_each_treatment_in_each_clinic():
    def clinics(axes):
        return [
            sorted(t.get_text() for t in axes.texts if t.get_position()[0] == j) for j in range(4)
        ]

    free, blocked = map(clinics, draw("block-designs").axes)
    assert blocked == [["A", "B", "C"]] * 4 != free
    assert sorted(np.ravel(free)) == sorted(np.ravel(blocked))


@pytest.mark.parametrize(
    ("name", "labels", "table"),
    [("block-profiles", "ABC", BLOCKS), ("tyre-profiles", "123", TYRES)],
)
def test_profiles_are_the_rows_of_the_table(name, labels, table):
    drawn = curves(draw(name).axes[0])
    assert np.array([drawn[label][:, 1] for label in labels]) == pytest.approx(table)


def test_profiles_average_a_full_cell_and_skip_an_empty_one():
    frame = pd.DataFrame({"y": [1, 3, 5, 7], "g": list("aaab"), "b": [1, 1, 2, 2]})
    drawn = curves(draw("block-profiles", data=frame, response="y", group="g", block="b").axes[0])
    np.testing.assert_array_equal([drawn["a"][:, 1], drawn["b"][:, 1]], [[2, 5], [np.nan, 7]])


def test_the_three_tables_add_up_to_the_first():
    panels = draw("block-effects").axes
    total, *parts = (
        np.array([float(text.get_text().replace("−", "-")) for text in axes.texts])
        for axes in panels
    )
    assert total == pytest.approx((BLOCKS - 5.2333).ravel(), abs=0.005)
    assert sum(parts) == pytest.approx(total, abs=0.02)
    squares = [float(axes.get_title().split()[-1]) for axes in panels[1:]]
    assert squares == pytest.approx(BLOCK_SQUARES, abs=0.0005)


def test_power_with_and_without_blocks_follows_the_noncentral_f():
    drawn = curves(draw("block-power").axes[0])
    noncentrality = 4 * 2 * 1.5**2
    assert_rates(drawn["analysed with blocks"][:, 1], power(2, 6, noncentrality), 4000)
    # The blocks add 3 · 5 gap² to the noncentrality of the one-way denominator.
    gaps, rates = drawn["blocks ignored"].T
    within = stats.ncx2.ppf((np.arange(200) + 0.5)[:, None] / 200, 9, 15 * gaps**2 + 1e-9)
    expected = stats.ncx2.sf(stats.f.isf(0.05, 2, 9) * 2 / 9 * within, 2, noncentrality)
    assert_rates(rates, expected.mean(axis=0), 4000)


def test_intervals_have_the_widths_of_the_tables():
    se, differences = np.sqrt(1.2417 / 6 / 2), np.array([-2.875, -3.75, -0.875])
    # t at 0.975 and at 1 − 0.05/6, and the studentised range, for 6 degrees of freedom.
    quantiles = [2.4469, 3.2875, 4.3392 / np.sqrt(2)]
    for lines, quantile in zip(draw("pair-intervals").axes[0].collections, quantiles, strict=True):
        ends = np.array(lines.get_segments())[:, :, 0]
        assert ends == pytest.approx(
            differences[:, None] + [-quantile * se, quantile * se], abs=1e-4
        )


def test_intervals_of_two_groups_are_those_of_the_t_test():
    unadjusted = draw("pair-intervals", **SMALL).axes[0].collections[0].get_segments()[0]
    assert unadjusted[:, 0] == pytest.approx(
        stats.ttest_ind([1, 2, 3], [5, 7]).confidence_interval()
    )


def test_familywise_error_rates_follow_the_studentised_range():
    drawn = curves(draw("pair-error-rate").axes[0])
    k = drawn["Tukey"][:, 0]
    df = 3 * (k - 1)
    for label, level in [("unadjusted", 0.025), ("Bonferroni", 0.05 / (k * (k - 1)))]:
        expected = stats.studentized_range.sf(np.sqrt(2) * stats.t.isf(level, df), k, df)
        assert_rates(drawn[label][:, 1], expected, 10_000)
    assert_rates(drawn["Tukey"][:, 1], 0.05, 10_000)


@pytest.mark.parametrize(
    ("name", "table"), [("residual-checks", BLOCKS), ("tyre-residuals", TYRES)]
)
def test_residual_panels_show_the_residuals_of_the_additive_model(name, table):
    fitted = table.mean(axis=0) + table.mean(axis=1, keepdims=True) - table.mean()
    residuals = table - fitted
    normal, against_fitted, by_treatment, by_block = draw(name).axes
    quantiles, ordered = normal.lines[-1].get_xydata().T
    assert ordered == pytest.approx(np.sort(residuals, axis=None))
    assert stats.norm.cdf(quantiles) == pytest.approx(np.arange(1, 24, 2) / 24)
    x, y = against_fitted.lines[-1].get_xydata().T
    assert np.sort(x) == pytest.approx(np.sort(fitted, axis=None))
    assert np.sort(x + y) == pytest.approx(np.sort(table, axis=None))
    for axes, rows in [(by_treatment, residuals), (by_block, residuals.T)]:
        shown = [line.get_ydata() for line in axes.lines if line.get_linestyle() == "None"]
        assert np.array(shown) == pytest.approx(rows)


@pytest.mark.parametrize("seed", [1, 2])
def test_each_broken_assumption_shows_its_pattern(seed):
    plots = draw("residual-patterns", seed=seed).axes[1::2]
    sound, skewed, funnel, arc = (axes.lines[-1].get_xydata().T for axes in plots)
    assert abs(stats.skew(sound[1])) < 1 < stats.skew(skewed[1])
    assert stats.spearmanr(funnel[0], abs(funnel[1])).statistic > 0.3
    assert stats.pearsonr((arc[0] - arc[0].mean()) ** 2, arc[1]).statistic > 0.5


def test_profiles_are_parallel_then_apart_then_crossing():
    parallel, apart, crossing = (
        axes.lines[1].get_ydata() - axes.lines[0].get_ydata()
        for axes in draw("interaction-patterns").axes
    )
    assert np.ptp(parallel) == 0 < np.ptp(apart)
    assert crossing.min() < 0 < min(apart.min(), crossing.max())
