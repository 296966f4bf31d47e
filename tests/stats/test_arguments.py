"""The forms that arguments may take, and the messages for those they may not."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from lehrmodul import (
    DataWarning,
    InputError,
    anova,
    disco,
    estimate,
    f_approximation,
    gini_mean,
    load_dataset,
    manova,
    two_way_anova,
)

Y = [1.0, 3.0, 4.0, 8.0, 10.0, 14.0]
GROUPS = list("aabbcc")
THERAPY = load_dataset("therapy")
RESPONSES = ["dBDI", "dGLU"]


@pytest.mark.parametrize(
    ("groups", "labels"),
    [
        ([1, 1, 2, 2, 10, 10], (1, 2, 10)),
        (np.array(GROUPS)[:, None], ("a", "b", "c")),
        (pd.Categorical(list("zzyyxx"), categories=list("zwyx")), ("z", "y", "x")),
        (
            [(1, "a"), (1, "a"), (1, "b"), (1, "b"), (2, "a"), (2, "a")],
            ((1, "a"), (1, "b"), (2, "a")),
        ),
        (["1", "1", 1, 1, 2.5, 2.5], ("1", 1, 2.5)),
        (pd.to_datetime([0, 0, 1, 1, 2, 2]), tuple(pd.to_datetime([0, 1, 2]))),
        (pd.DataFrame({"g": GROUPS}), ("a", "b", "c")),
    ],
)
def test_labels_of_any_type_are_categories(groups, labels):
    result = estimate(Y, groups)
    assert result.labels == labels
    assert result.means.ravel().tolist() == [2, 6, 12]
    pairs = anova(Y, groups).pairwise()
    assert (pairs["first"][0], pairs["second"][0], pairs["difference"][0]) == (*labels[:2], -4)


@pytest.mark.parametrize(
    "y",
    [
        [1, 3, 4, 8, None, 10, 14],
        pd.array([1, 3, 4, 8, pd.NA, 10, 14], dtype="Int64"),
        pd.Series([1, 3, 4, 8, pd.NA, 10, 14], dtype="Int64"),
        pd.Series([1, 3, 4, 8, None, 10, 14], dtype="category"),
        np.ma.masked_equal([1, 3, 4, 8, 99, 10, 14], 99),
    ],
)
def test_missing_values_in_any_form_are_dropped(y):
    with pytest.warns(DataWarning, match="1 of 7 rows") as caught:
        result = estimate(y, list("aabbbcc"))
    assert (result.means.ravel().tolist(), result.n, result.dropped) == ([2, 6, 12], 6, 1)
    assert caught[0].filename == __file__


def test_missing_labels_and_lost_groups_are_reported():
    with pytest.warns(DataWarning, match=r"2 of 8 rows.*'y', 'groups'.*No row is left of 'A'"):
        assert estimate([*Y, 5, np.nan], [*GROUPS, None, "A"]).labels == ("a", "b", "c")
    with pytest.raises(InputError, match="1 of 7 rows"):
        manova([*Y, np.nan], [*GROUPS, "a"], nan_policy="raise")
    with pytest.warns(DataWarning, match="1 of 3 rows of a"):
        assert gini_mean([0, np.nan, 2], [1, 5]) == 2.5


def test_a_missing_label_drops_its_row_and_column_of_distances():
    y = np.array([*Y, 50])
    with pytest.warns(DataWarning):
        result = disco(abs(y[:, None] - y), [*GROUPS, None], precomputed=True)
    assert_allclose(result.table, disco(Y, GROUPS).table)


def test_pandas_objects_are_paired_by_index():
    shuffled = THERAPY["COND"].sample(frac=1, random_state=0)
    expected = manova(RESPONSES, "COND", data=THERAPY).statistic
    assert manova(THERAPY[RESPONSES], shuffled).statistic == expected
    with pytest.raises(InputError, match="different indexes"):
        manova(THERAPY[RESPONSES], shuffled.rename(lambda row: row + 1))
    with pytest.raises(InputError, match="different indexes"):
        two_way_anova(THERAPY["dBDI"].to_numpy(), THERAPY["COND"], shuffled)


def test_arguments_are_left_unchanged(iris):
    y, species = iris[0].copy(), iris[1]
    distances = abs(y[:, :1] - y[:, 0])
    y.flags.writeable = distances.flags.writeable = False
    assert manova(y, species, method="permutation", permutations=9).pvalue == 0.1
    assert disco(distances, species, precomputed=True, permutations=9).pvalue == 0.1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: manova(RESPONSES, "COND"), "data="),
        (lambda: manova(RESPONSES, THERAPY["COND"]), "column names.*data="),
        (lambda: anova("dBDI", "COND"), "data="),
        (lambda: manova(THERAPY[RESPONSES].to_numpy().T, THERAPY["COND"]), "transpose"),
        (lambda: manova(THERAPY, THERAPY["COND"]), "'COND' is not numeric.*'F2F'"),
        (lambda: manova([1, 2, "3,5", 4], list("aabb")), "row 2 holds the text '3,5'"),
        (lambda: manova(["dbdi"], "COND", data=THERAPY), "Did you mean 'dBDI'"),
        (lambda: manova(THERAPY[RESPONSES], "COND", data=THERAPY), "must be column names"),
        (lambda: manova("dBDI", "COND", data="therapy.csv"), "must be a DataFrame"),
        (lambda: manova("dBDI", "COND", data=THERAPY[["COND", "dBDI", "dBDI"]]), "2 columns named"),
        (lambda: manova("dBDI", ["COND", "dGLU"], data=THERAPY), "one column of labels"),
        (lambda: manova([[1, 2], [3]], [1, 2]), "differ in length"),
        (lambda: manova(np.ones((2, 2, 2)), [1, 2]), "3 dimensions"),
        (lambda: manova([], []), "no data"),
        (lambda: manova([np.nan] * 6, GROUPS), "No complete row"),
        (lambda: manova(Y, [None] * 6), "No complete row"),
        (lambda: manova(Y, GROUPS[1:]), "6 rows.*5 labels"),
        (lambda: manova(Y, [[1]] * 6), "one label per observation"),
        (lambda: manova([np.inf, *Y[1:]], GROUPS), "infinite.*row 0"),
        (lambda: manova(np.array(Y) * 1j, GROUPS), "not numeric"),
        (lambda: manova(Y, ["a"] * 6), "only one group"),
        (lambda: anova(Y, range(6)), "only one observation"),
        (lambda: anova(RESPONSES, "COND", data=THERAPY), "one response.*manova"),
        (lambda: manova(Y, GROUPS, test="Wilks"), "'wilks', 'pillai'"),
        (lambda: manova(Y, GROUPS, test="roy", method="exact"), "wilks"),
        (lambda: manova(Y, GROUPS).critical_value(5), "alpha"),
        (lambda: f_approximation("wilks", 1.2, m=2, k=3, n=20), "from 0 to 1"),
        (lambda: disco(Y, GROUPS, index=2.5), r"\(0, 2\]"),
        (lambda: disco(Y, GROUPS, permutations=-1), "whole number"),
        (lambda: disco(Y, GROUPS, rng="seed"), "rng"),
        (lambda: disco(np.ones((6, 2)), GROUPS, precomputed=True), "n × n"),
        (lambda: disco(np.ones(7), GROUPS, precomputed=True), "7 pairs"),
        (lambda: disco(np.ones((6, 6)), GROUPS, precomputed=True), "diagonal"),
        (lambda: disco(np.tri(6, k=-1), GROUPS, precomputed=True), "symmetric"),
        (lambda: gini_mean(np.ones((3, 2)), [1, 2]), "2 responses"),
        (lambda: anova(Y, GROUPS).pairwise(factor="b"), "factor must be one of"),
        (lambda: anova(Y, list("aaaabc")).lsd(), "pairwise"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: disco(Y, GROUPS, permutations=10**9),
        lambda: disco(np.arange(10**6), np.arange(10**6) % 2),
        lambda: disco(np.arange(3000), np.arange(3000) // 2),
        lambda: two_way_anova(np.arange(10**4), np.arange(10**4) // 2, np.arange(10**4) % 5000),
        lambda: anova(np.arange(400), np.arange(400) // 2).pairwise(adjust="tukey"),
    ],
)
def test_work_past_a_limit_is_refused(call):
    with pytest.raises(InputError, match=r"Too large.*the limit is"):
        call()


def test_errors_are_value_errors_that_survive_pickling():
    with pytest.raises(ValueError) as caught:
        manova(Y, ["a"] * 6)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, copy.details["label"], str(copy)) == ("one-group", "a", str(caught.value))
