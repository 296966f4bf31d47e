"""The checker as a student meets it, with the guard on and answers that it has not stored."""

import re
import sys
import threading
import warnings
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from scipy import stats

import lehrmodul as lm
from lehrmodul.tasks.catalogue import find_task
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.seeds import grading_seed
from tests.tasks.plain_answers import ESTIMATES, WILKS, block_tests, pooled, rao, sscp


def untidy(y, groups):
    result = pooled(y, groups)
    print("x" * 10_000)
    print("!", file=sys.stderr)
    warnings.warn("!", stacklevel=1)
    y[:], groups[:] = 0, 0
    return result


@pytest.mark.parametrize(
    "dress",
    [
        np.ndarray.tolist,
        lambda result: tuple(map(tuple, result)),
        pd.DataFrame,
        lambda result: result.astype(np.float32),
        lambda result: result.round(6),
        lambda result: result + 0j,
    ],
)
def test_any_container_of_the_right_numbers_is_right(dress):
    assert lm.check("pooled_covariance", lambda y, groups: dress(pooled(y, groups))).score == 1


@pytest.mark.parametrize(
    ("task", "right", "group"),
    [
        ("block_f_tests", block_tests, lambda a, b, c, d: ((a, b), (c, d))),
        ("block_f_tests", block_tests, lambda a, b, c, d: zip((a, c), (b, d), strict=True)),
        ("block_f_tests", block_tests, lambda a, b, c, d: {"A": {"F": a, "p": b}, "B": [c, d]}),
        ("block_f_tests", block_tests, lambda a, b, c, d: pd.DataFrame({"F": [a, c], "p": [b, d]})),
        ("rao_f", rao, lambda f, df1, df2: (f, (df1, df2))),
        ("rao_f", rao, lambda f, df1, df2: [[f, np.array([df1, df2])]]),
        ("sscp_matrices", sscp, lambda T, B, W: (T, (B, W))),
        ("sscp_matrices", sscp, lambda T, B, W: namedtuple("Parts", "W B T")(W, B, T)),
    ],
)
def test_other_brackets_around_the_right_numbers_are_right(task, right, group):
    assert lm.check(task, lambda *given: group(*right(*given))).score == 1


@pytest.mark.parametrize(
    ("group", "mistake"),
    [
        (lambda a, b, c, d: ((a, c), (b, d)), "swapped-outputs"),
        (lambda a, b, c, d: ((a, b), (c, d, 0)), "wrong-count"),
        (lambda a, b, c, d: ((a, b), c), "wrong-count"),
    ],
)
def test_brackets_excuse_neither_order_nor_count(group, mistake):
    result = lm.check("block_f_tests", lambda *given: group(*block_tests(*given)))
    assert result.score < 1 and result.mistake == mistake


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        ("wilks_by_hand", (20, 180, 1 / 9, 4, 4, 8)),
        ("wilks_by_hand", ((20, 180), "1/9", (4, (4, 8)))),
        ("wilks_by_hand", (dict(reversed(WILKS.items())),)),
        ("expected_mean_squares", {"Between ": "26,08", "within": 16, "liberal": "wahr"}),
    ],
)
def test_a_typed_value_may_be_spelt_in_many_ways(task, answer):
    assert lm.check(task, answer).score == 1


def test_entries_with_labels_count_by_their_labels():
    data = find_task("sleep_anovas").data.of("").dropna(subset=["sleep", "stress", "steps"])
    tests = {
        name: stats.f_oneway(*(rows for _, rows in data.groupby("condition")[name]))
        for name in ("steps", "stress", "sleep")
    }
    f = {name: test.statistic for name, test in tests.items()}
    marks = {name: test.pvalue < 0.05 / 3 for name, test in tests.items()}

    def score(f, significant):
        return lm.check("sleep_anovas", (f, 3 * tests["steps"].pvalue, significant)).score

    assert score(f, marks) == score(pd.Series(f), "sleep, stress") == 1
    assert score(dict(zip(f, reversed(f.values()), strict=True)), marks) < 1
    assert score(f, {"sleep": False, "stress": False}) < 1


@pytest.mark.parametrize(
    ("task", "answer", "mistake"),
    [
        ("wilks_by_hand", WILKS | {"lam": (0, 111)}, "decimal-comma"),
        ("wilks_by_hand", WILKS | {"lam": [0, 25]}, "decimal-comma"),
        ("wilks_by_hand", [20, 180, 0, 111, 4, [4, 8]], "decimal-comma"),
        ("estimates_by_hand", ESTIMATES | {"W": [[18, 0, 18, 0], [18, 24]]}, "decimal-comma"),
        ("wilks_by_hand", WILKS | {"df": [4, 8, 12]}, "wrong-shape"),
        ("wilks_by_hand", WILKS | {"f": (2, 5)}, "wrong-shape"),
    ],
)
def test_too_many_entries_are_put_down_to_commas_only_if_those_explain_them(task, answer, mistake):
    assert lm.check(task, answer).mistake == mistake


def test_printing_warning_and_overwriting_are_harmless(capsys):
    assert [lm.check("pooled_covariance", untidy).score for _ in range(2)] == [1, 1]
    assert capsys.readouterr() == ("", "")


def test_one_minus_cdf_is_right():
    def f_test(f, df1, df2, alpha):
        return [stats.f.ppf(1 - alpha, df1, df2), 1 - stats.f.cdf(f, df1, df2)]

    assert lm.check("f_test", f_test).score == 1


def test_a_permutation_test_in_plain_floats_never_divides_by_zero():
    def dispersion(rows, index):
        distances = np.linalg.norm(rows[:, None] - rows, axis=2)
        return float(np.sum(distances**index)) / (2 * len(rows))

    def disco_test(y, groups, index, permutations, rng):
        def d(codes):
            within = sum(dispersion(y[codes == g], index) for g in set(codes))
            k = len(set(codes))
            return (dispersion(y, index) - within) / (k - 1) / (within / (len(y) - k))

        reached = sum(d(rng.permutation(groups)) >= d(groups) for _ in range(permutations))
        return d(groups), (1 + reached) / (1 + permutations)

    assert lm.check("disco_test", disco_test).score == 1


def in_a_thread(y, groups):
    found = []
    thread = threading.Thread(target=lambda: found.append(lm.estimate(y, groups).covariance))
    thread.start()
    thread.join()
    return found[0]


@pytest.mark.parametrize(
    "answer",
    [
        lambda y, groups: lm.estimate(y, groups).covariance,
        lambda y, groups: lm.sscp(y, groups).within / (len(y) - len(set(groups))),
        lambda y, groups: (row for _ in [0] for row in lm.estimate(y, groups).covariance),
        in_a_thread,
    ],
)
def test_calling_the_reference_earns_nothing(answer):
    result = lm.check("pooled_covariance", answer)
    assert (result.score, result.mistake) == (0, "calls-reference")


def test_calling_a_stored_right_answer_earns_nothing():
    stored = find_task("pooled_covariance").right_answers[0]
    result = lm.check("pooled_covariance", lambda y, groups: stored(y, groups))
    assert (result.score, result.mistake) == (0, "calls-reference")


def test_a_helper_that_is_only_named_like_the_reference_is_safe():
    def estimate(y, groups):
        return pooled(y, groups)

    assert lm.check("pooled_covariance", lambda y, groups: estimate(y, groups)).score == 1


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [
        (lambda y, groups: None, "returns-none"),
        (lambda y, groups: pooled(y, groups) * np.nan, "not-finite"),
        (lambda y, groups: np.append(pooled(y, groups), 0), "wrong-shape"),
        (lambda y, groups: "W / (n - k)", "not-numeric"),
        (lambda y, groups: {}["oops"], "exception"),
        (lambda y: y, "wrong-signature"),
        (np.eye(2), "not-a-function"),
        (lambda y, groups: pooled(y, groups) * 7, "constant-factor"),
    ],
)
def test_a_faulty_answer_is_explained_in_both_languages(answer, mistake):
    german, english = (lm.check("pooled_covariance", answer, lang) for lang in ("de", "en"))
    assert (english.score, english.mistake, german.mistake) == (0, mistake, mistake)
    assert "Abschnitt 2.2" in german.message and "section 2.2" in english.message


def test_an_unknown_mistake_shows_an_input_that_can_be_pasted():
    def odd(y, groups):
        return pooled(y, groups) + np.sin(y.sum())

    result = lm.check("pooled_covariance", odd)
    assert result.mistake is None
    _, given, expected, actual = re.split(r"(?m)^\S.*:\n", result.details)
    values = []
    for block in (given, expected, actual):
        values.append({})
        exec(re.sub(r"(?m)^  ", "", block), {"np": np}, values[-1])
    assert [*values[1].values()] == [pytest.approx(pooled(**values[0]))]
    assert [*values[2].values()] == [pytest.approx(odd(**values[0]))]


def test_right_for_equal_sizes_only_earns_a_part():
    def unweighted(y, groups):
        return np.mean([np.cov(y[groups == g], rowvar=False) for g in set(groups)], axis=0)

    result = lm.check("pooled_covariance", unweighted)
    assert 0 < result.score < 1
    assert "equal group sizes" in result.message


def test_one_result_for_all_replications_is_named():
    result = lm.check("simulate_wilks", lambda sizes, m, replications, rng: rng.random())
    assert (result.score, result.mistake) == (0, "one-replication")


def test_outputs_memorised_from_the_self_check_earn_nothing_in_grading():
    seen = {}
    lm.check("pooled_covariance", lambda y, groups: seen.setdefault(y.tobytes(), pooled(y, groups)))

    def memorised(y, groups):
        return seen[y.tobytes()]

    assert lm.check("pooled_covariance", memorised).score == 1
    assert assess("pooled_covariance", memorised, seed=grading_seed("secret", "a")).score == 0


def test_grading_inputs_depend_on_the_secret_and_the_student_alone():
    def inputs(secret, student):
        seen = []
        seed = grading_seed(secret, student)
        assess("group_means", lambda y, groups: seen.append(y.tobytes()), seed=seed)
        return seen

    assert inputs("one", "a") == inputs("one", "a")
    assert inputs("two", "a") != inputs("one", "a") != inputs("one", "b")


def test_a_mistyped_task_gets_the_nearest_name():
    with pytest.raises(ValueError, match="Did you mean wilks_lambda"):
        lm.check("wilks_lamda", max)


def test_in_a_notebook_the_students_text_stays_code_inside_the_feedback():
    def group_means(y, groups):
        raise ValueError("```\n<b>bold</b>")

    markdown = lm.check("group_means", group_means)._repr_mimebundle_()["text/markdown"]
    (quotation,) = SyntaxTreeNode(MarkdownIt().parse(markdown)).children
    assert quotation.type == "blockquote"
    holders = {node.type for node in quotation.walk(include_self=False) if "<b>" in node.content}
    assert holders == {"fence"}
