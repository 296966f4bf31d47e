"""Figures at other parameters than the book's: what is accepted, and that they stay true."""

import inspect
import math
import re

import numpy as np
import pytest
from scipy import stats

from lehrmodul import InputError
from lehrmodul.figures import draw, names
from lehrmodul.figures._parameters import typed
from lehrmodul.figures._rates import permutations_for
from lehrmodul.figures._registry import find
from lehrmodul.figures._settings import settle
from tests.figures.drawn import assert_rates, curves, geometry, numbers


def settled(name, **given):
    return settle(find(name).parameters, given, "en", own_data=False)


def test_every_default_can_be_typed_as_the_list_shows_it():
    for name in names():
        parameters = find(name).parameters
        given = {p.name: typed(p.default) for p in parameters if p.default is not None}
        assert settled(name, **given) == settled(name)
        assert not {p.name for p in parameters} & set(inspect.signature(draw).parameters)


@pytest.mark.parametrize(
    ("name", "key", "spellings", "value"),
    [
        ("wilks-size", "alpha", [0.025, "0.025", "0,025", "2,5%", "2.5 %", "25e-3"], 0.025),
        ("wilks-rejection", "m", [2, 2.0, "2", np.int64(2)], 2),
        ("wilks-size", "m", [2, [2], "2"], (2,)),
        ("anova-null", "sizes", [np.array([4, 5]), "4,5", "4, 5", "[4 5]", "4;5"], (4, 5)),
        ("anova-null", "sizes", [7, [7], "7,7,7"], (7, 7, 7)),
        (
            "manova-model",
            "means",
            [[[1, -2.5], [3, 4]], "1,-2.5/3,4", "1 −2.5; 3 4", "[[1, -2.5], [3, 4]]"],
            ((1, -2.5), (3, 4)),
        ),
    ],
)
def test_a_value_may_be_written_in_several_ways(name, key, spellings, value):
    assert {settled(name, **{key: spelling})[key] for spelling in spellings} == {value}


def test_k_and_the_lists_per_group_follow_each_other():
    assert settled("manova-model", sizes=[5, 6])["means"] == ((1, 2), (2, 1))
    assert settled("manova-model", means=np.eye(4, 2))["sizes"] == (15,) * 4
    assert len(set(settled("manova-model", k=6)["means"])) == 6
    assert settled("disco-expectations", k=4)["sizes"] == (5, 10, 15, 20)
    assert settled("wilks-size", sizes=[5, 6, 7])["k"] == (3,)


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("wilks-size", {"alhpa": 0.1}, "Did you mean 'alpha'"),
        ("wilks-size", {"n": 20}, "Did you mean 'sizes'"),
        ("wilks-size", {"K": 3}, "Did you mean 'k'"),
        ("tyre-profiles", {"m": 2}, "nothing to set"),
        ("wilks-size", {"alpha": 5}, "from 0.001 to 0.25, not 5. For 5%, write 0.05"),
        ("wilks-size", {"alpha": 0, "lang": "de"}, "alpha muss eine Zahl von"),
        ("wilks-size", {"alpha": math.nan}, "not nan"),
        ("wilks-size", {"alpha": "0.01,0.05"}, "must be a number"),
        ("wilks-rejection", {"m": 2.5}, "whole number"),
        ("wilks-rejection", {"m": True}, "not True"),
        ("wilks-rejection", {"k": "3,4"}, "a whole number from 2 to 12"),
        ("wilks-rejection", {"sizes": []}, "list of 1 to 12"),
        ("disco-consistency", {"index": "0,5"}, "write decimals with a point"),
        ("manova-model", {"means": [[1, 2], [3]]}, "table like"),
        ("manova-model", {"means": "1,5,2/3,4"}, "write decimals with a point"),
        ("manova-model", {"k": 4, "sizes": [5, 5, 5]}, "sizes gives 3 groups, but k gives 4"),
        ("manova-model", {"sizes": [5, 6, 7], "means": np.eye(2)}, "2 groups, but sizes gives 3"),
        ("wilks-size", {"k": [2, 3], "sizes": [5, 6]}, "but k gives 2,3"),
        ("wilks-size", {"m": [2, 3]}, "m has 2 entries and k has 8"),
        ("wilks-tau", {"m": 9, "k": 2, "sizes": 5}, "n = 10, k = 2 and m = 9"),
        ("separate-tests", {"sizes": 3}, "n − k ≥ m"),
        ("manova-boundaries", {"m": 3, "k": 4}, "exactly two eigenvalues"),
        ("manova-hypotheses", {"means": [[1, 2], [1, 2]]}, "equal rows"),
        ("choice-box", {"m": 10}, "size_steps starts at 10"),
        ("disco-bound", {"alpha": 0.22}, "to 0.215"),
        ("choice-power", {"k": 12, "sizes": 500}, r"minutes or more. Choose at most \d+ repl"),
    ],
)
def test_an_impossible_value_gets_one_line_with_its_cause(name, given, message):
    with pytest.raises(InputError, match=message) as refusal:
        draw(name, **given)
    assert "\n" not in str(refusal.value)


def test_the_books_values_give_the_books_picture_and_others_a_note():
    same = draw("wilks-rejection", m=3, k=4, sizes=[15] * 4, alpha="5%")
    assert geometry(same) == geometry(draw("wilks-rejection"))
    assert same.get_supxlabel() == ""
    other = draw("anova-null", lang="de", sizes=[4, 9], alpha=0.1, replications=20)
    assert other.get_supxlabel() == r"$k$ = 2  |  $n_i$ = 4, 9  |  $\alpha$ = 0,1"


# With m = 2, k = 3 and n = 45, by the formulas of chapters 4 and 5.
@pytest.mark.parametrize(
    ("test", "df", "word"), [("wilks", (4, 82), "exact"), ("pillai", (4, 84), "approximate")]
)
def test_the_critical_value_and_its_labels_follow_m_k_and_alpha(test, df, word):
    values, c = {"m": 2, "k": 3, "alpha": 0.01}, stats.f.isf(0.01, *df)
    axes = draw(f"{test}-rejection", **values).axes[0]
    assert axes.lines[1].get_xdata()[0] == pytest.approx(c)
    assert axes.get_title().endswith(f"= {df[1]} ({word})")
    assert [numbers(text.get_text()) for text in axes.texts] == [[round(c, 3)], [0.01]]

    ((statistic, tau),) = draw(f"{test}-tau", **values).axes[0].lines[1].get_xydata()
    ratio = statistic**-0.5 - 1 if test == "wilks" else statistic / (2 - statistic)
    assert [tau, ratio * df[1] / df[0]] == pytest.approx([c, c])


def test_a_histogram_says_whether_f_is_exact_whatever_the_figure_is_called():
    picture = draw("wilks-null-exact", m=[2, 3], sizes=[4, 9, 6, 5], alpha=0.1, replications=2000)
    exact, approximate = picture.axes
    assert "(exact)" in exact.get_title()
    assert "(approximate)" in approximate.get_title()
    assert exact.lines[1].get_xdata()[0] == pytest.approx(stats.f.isf(0.1, 6, 38))
    heights, edges, _ = exact.patches[0].get_data()
    gap = np.cumsum(heights * np.diff(edges)) - stats.f.cdf(edges[1:], 6, 38)
    assert abs(gap).max() < stats.kstwo.isf(1e-4, 2000)


def test_sizes_and_power_follow_alpha():
    _, dot, level = draw("wilks-size", m=2, k=3, alpha=0.2, replications=2000).axes[0].lines
    assert level.get_xdata()[0] == 0.2
    assert_rates(dot.get_xdata()[0], 0.2, 2000)

    picture = draw("block-power", k=4, l=6, gap=0.5, alpha=0.01, replications=1000)
    power = stats.ncf.sf(stats.f.isf(0.01, 3, 15), 3, 15, 6 * 5 * 0.5**2)
    assert_rates(curves(picture.axes[0])["analysed with blocks"][:, 1], power, 1000)

    values = {"m": 3, "sizes": [4, 5, 6], "shift": 1.5, "alpha": 0.2, "index": 2}
    picture = draw("disco-many-responses", replications=300, **values)
    # At index 2, D is F distributed; the last group lies 1.5 from the 9 other observations.
    power = stats.ncf.sf(stats.f.isf(0.2, 6, 36), 6, 36, 3 * 1.5**2 * 6 * 9 / 15)
    assert_rates(curves(picture.axes[0])["DISCO"][:, 1], power, 300)
    assert not picture.axes[0].texts, "MANOVA is possible here"


@pytest.mark.parametrize("alpha", [0.001, 0.005, 0.0167, 0.025, 0.05, 0.25])
def test_the_permutation_test_can_use_up_its_level(alpha):
    count = permutations_for(alpha) + 1
    assert 0.99 * alpha <= np.mean(np.arange(1, count + 1) / count <= alpha) <= alpha


def test_the_expected_between_square_weighs_unequal_groups():
    theory = draw("sscp-expectation", sizes=[2, 6], gap=2, replications=20).axes[0].lines[1]
    assert theory.get_xydata()[-1] == pytest.approx([2, 1 + 2**2 * 2 * 6 / 8])


def test_the_model_has_the_given_means_and_covariance():
    values = {"means": [[0, 5], [9, 1]], "variances": [4, 1], "correlation": -0.6}
    truth, data = draw("manova-model", sizes=[3, 7], **values).axes
    deviations = truth.lines[2].get_xydata() - [9, 1]
    precision = np.linalg.inv([[4, -1.2], [-1.2, 1]])
    assert (deviations @ precision * deviations).sum(axis=1) == pytest.approx(4)
    assert [len(line.get_xdata()) for line in data.lines[::3]] == [3, 7]


def test_the_mean_distances_follow_the_index():
    # The rectangle's sides and diagonals, each four times among the 16 pairs.
    expected = (3**0.5 + 4**0.5 + 5**0.5) / 4
    title = draw("disco-distances", index=0.5).axes[0].get_title()
    assert numbers(title)[0] == pytest.approx(expected, abs=0.005)


def test_xi_follows_m_and_the_index():
    xi = stats.chi(3, scale=math.sqrt(2)).expect(np.sqrt)
    picture = draw("disco-bias", m=3, index=0.5, size_steps=[2, 4], replications=2000)
    _, corrected, _, level = picture.axes[0].lines
    assert level.get_ydata() == pytest.approx(xi)
    # The square root of a distance has a standard deviation below 0.35.
    assert corrected.get_ydata() == pytest.approx(xi, abs=4 * 0.35 / math.sqrt(2000))
    axes = draw("disco-expectations", m=3, index=0.5, replications=20).axes[0]
    assert axes.lines[0].get_xdata()[0] == pytest.approx(xi / 2)
    assert axes.get_xlabel().startswith("$S_{0.5}")


@pytest.mark.parametrize(
    ("means", "title"),
    [
        ([[0.1, 0.2], [0.3, 0.4]], "parallel"),
        ([[1, 2], [1, 3]], "not parallel"),
        ([[0, 0], [1, 3], [2, 2]], "crossing"),
    ],
)
def test_a_profile_of_ones_own_is_called_what_it_is(means, title):
    assert [axes.get_title() for axes in draw("interaction-patterns", means=means).axes] == [title]


def test_a_larger_block_design_still_has_each_treatment_in_each_block():
    free, blocked = draw("block-designs", k=4, l=5).axes
    letters = [re.findall("....", "".join(t.get_text() for t in a.texts)) for a in (free, blocked)]
    assert [sorted(block) for block in letters[1]] == [list("ABCD")] * 5
    assert sorted("".join(letters[0])) == sorted("ABCD" * 5)
