"""A cause is named only as far as the results establish it."""

from itertools import permutations

import numpy as np
import pytest
from scipy import stats

import lehrmodul as lm
from lehrmodul.tasks.catalogue import find_task
from lehrmodul.tasks.model import ValueTask
from lehrmodul.tasks.trials import trials_for
from tests.tasks.plain_answers import (
    DISTANCES,
    ESTIMATES,
    WILKS,
    block_tests,
    by_results,
    gini,
    null_lambdas,
    pooled,
    rao,
    sscp,
    wilks,
)
from tests.tasks.sheets import tasks_of_kind

POSSIBLY = "Check whether this applies to you"
PERSONAL = {name: task for name, task in tasks_of_kind(ValueTask).items() if task.data}


def checked(task, function):
    return lm.check(task, by_results(function))


def test_a_mistake_that_fits_only_the_scored_inputs_is_not_named():
    scored = {one.arguments[0].tobytes() for one in trials_for(find_task("gini_mean"), None, "")}

    def only_there(wrong):
        return lambda a, b, i: (
            wrong(a, b, i) if a.tobytes() in scored else np.sin(a.sum() * i + b.sum())
        )

    for wrong in (lambda a, b, index: gini(a, b, 1), lambda *given: -gini(*given)):
        assert checked("gini_mean", wrong).mistake
        assert checked("gini_mean", only_there(wrong)).mistake is None


def test_zeros_are_not_taken_for_a_rounded_or_squared_value():
    def no_p(*given):
        first, _, second, _ = block_tests(*given)
        return first, 0.0, second, 0.0

    assert checked("block_f_tests", no_p).mistake == "pvalue-step"
    assert checked("rao_f", lambda *given: (0, 0, 0)).mistake == "constant-result"


def test_another_exception_on_the_same_inputs_is_not_the_stored_mistake():
    def failing_with(error):
        def rao_f(lam, m, k, n):
            if m * (k - 1) == 2:
                raise error
            return rao(lam, m, k, n)

        return checked("rao_f", rao_f).mistake

    assert failing_with(ZeroDivisionError()) == "zero-over-zero"
    assert failing_with(RuntimeError()) == "exception"


def test_agreement_for_a_single_response_names_no_stored_mistake():
    # Divisor n, as far as can be seen.
    def scalar_only(y, groups):
        return (
            sscp(y, groups)[2] / len(y) if y.shape[1] == 1 else np.full((y.shape[1],) * 2, np.nan)
        )

    assert checked("pooled_covariance", scalar_only).mistake == "not-finite"


def test_a_result_that_is_free_of_units_still_depends_on_the_data():
    result = checked("wilks_lambda", lambda B, W: wilks(B, W / np.trace(W) * np.trace(B)))
    assert result.mistake != "ignored-parameter"


def test_an_explanation_of_all_parts_is_not_given_for_one():
    result = checked("sscp_matrices", lambda y, g: [sscp(y, g)[j] for j in (0, 0, 2)])
    assert result.mistake == "other-output"


def test_the_cases_that_pass_are_counted_and_not_described():
    def few_groups(y, groups):
        return pooled(y, groups) + np.sin(y.sum()) * (groups.max() > 5)

    def tiny_only(y, groups):
        return pooled(y, groups) + np.sin(y.sum()) * (len(y) > 4)

    assert (
        "9 of 10 test cases. Failed: “many groups”."
        in checked("pooled_covariance", few_groups).explanation
    )
    assert checked("pooled_covariance", tiny_only).explanation.endswith("1 of 10 test cases.")


def test_a_simulation_gets_a_stored_cause_only_if_it_has_that_distribution():
    def one_response(sizes, m, replications, rng):
        return null_lambdas(sizes, 1, replications, rng)

    assert checked("simulate_wilks", one_response).mistake == "one-response"
    nearly = checked("simulate_wilks", lambda *given: 0.96 * one_response(*given))
    assert nearly.mistake == "ignored-parameter"


def test_a_few_small_numbers_only_suggest_a_cause():
    small = lm.check("estimates_by_hand", ESTIMATES | {"covariance": [[3, 3], [3, 4]]})
    long = lm.check("estimates_by_hand", ESTIMATES | {"covariance": [[2.57, 2.57], [2.57, 3.43]]})
    assert small.mistake == "divisor-n-minus-1" and POSSIBLY in small.explanation
    assert long.mistake == "divisor-n" and POSSIBLY not in long.explanation


@pytest.mark.parametrize(
    ("task", "answer", "mistake"),
    [
        ("wilks_by_hand", WILKS | {"lam": 0.11}, "rounded-value"),
        ("wilks_by_hand", WILKS | {"f": 4.06}, "rounded-on-the-way"),
        ("wilks_by_hand", WILKS | {"f": 4.6}, None),
        ("distances_by_hand", DISTANCES | {"d": 1.2 * (2 * 4.7 - 2 - 3.6)}, "rounded-on-the-way"),
        ("distances_by_hand", DISTANCES | {"g_BB": 4}, None),
    ],
)
def test_rounding_is_named_where_it_gives_the_value(task, answer, mistake):
    assert lm.check(task, answer).mistake == mistake


def pillai_test(student, digits=12, tail=stats.f.sf):
    study = find_task("music_test").data.of(student)
    y, groups = study.drop(columns="sound").to_numpy(), study["sound"].factorize()[0]
    (T, B, _), n = sscp(y, groups), len(y)
    v = round(np.trace(np.linalg.solve(T, B)), digits)
    f = (n - 5) / 4 * v / (2 - v)
    return v, f, (8, 2 * (n - 5)), tail(f, 8, 2 * (n - 5)), v / 2, 4 / (n - 1)


def test_a_cause_is_named_for_ones_own_data_and_not_for_another_id():
    for answer, mistake in (
        (pillai_test("anna", tail=stats.f.cdf), "lower-tail"),
        (pillai_test("anna", digits=2), "rounded-value"),
    ):
        assert lm.check("music_test", answer, student="anna").mistake == mistake
        assert lm.check("music_test", answer, student="ana").mistake is None


def test_a_value_that_is_the_same_for_everyone_is_diagnosed_under_any_id():
    answer = (True, 99.0, False, 1.96, True, "A")
    assert lm.check("training_tests", answer).mistake == "bound-not-squared"


def typed(value, output, extra):
    """With the fewest decimals that the output accepts, and so many more."""
    decimals = int(np.ceil(-np.log10(2 * output.atol))) + extra
    return value.round(decimals) if isinstance(value, np.ndarray) else value


@pytest.mark.parametrize("task", PERSONAL.values(), ids=PERSONAL)
def test_numbers_copied_from_another_id_get_no_cause(task):
    right = {f"student {i}": trials_for(task, None, f"student {i}")[0].expected for i in range(5)}
    for position, (own, other) in enumerate(permutations(right, 2)):
        extra = (0, 1, 8)[position % 3]
        copied = [typed(*pair, extra) for pair in zip(right[other], task.outputs, strict=True)]
        assert lm.check(task.name, copied, student=own).mistake is None, (own, other)
    for j, output in enumerate(task.outputs):
        if output.spread is not None:
            is_common = all(np.array_equal(one[j], right[own][j]) for one in right.values())
            assert is_common == (output.spread == 0), output.name
