"""A slip is charged once: in the check cell, where `grade` finds the same."""

import pytest

import lehrmodul as lm
from tests.grading.submissions import RIGHT, Submission
from tests.tasks.desk import desk_with

SUM_OF_DETERMINANTS = ("np.linalg.det(B + W)", "(np.linalg.det(B) + np.linalg.det(W))")


def model(sheet):
    return Submission(sheet, "en").with_model_answers()


def run_all(submission):
    with desk_with(submission) as desk:
        return desk.run_all()


def lost(results):
    return {task for task, result in results.items() if result.score < 1}


def carried(results):
    return {task: result.carried for task, result in results.items() if result.carried}


def only(submission, *tasks):
    """Without the other checks and the plots, which take most of the time."""
    kept = {f"{task}-check" for task in tasks}
    submission.cells[:] = [
        cell
        for cell in submission.cells
        if cell["id"] in kept or not any(s in cell["id"] for s in ("-check", "-try-", "summary"))
    ]
    return submission


@pytest.mark.slow
def test_a_wrong_lambda_costs_only_its_own_task():
    results = run_all(model("03-wilks").edit("wilks_lambda", *SUM_OF_DETERMINANTS))
    assert lost(results) == {"wilks_lambda"}
    later = ("simulate_wilks", "rao_size", "revision_test")
    assert carried(results) == dict.fromkeys(later, ("wilks_lambda",))
    for task in later:
        assert results[task].mistake is None
        assert "`wilks_lambda` (task 2)" in results[task].message


@pytest.mark.slow
def test_the_pointer_leads_past_the_tasks_that_only_passed_the_slip_on():
    results = run_all(model("06-disco").edit("gini_mean", "np.mean", "np.sum"))
    assert lost(results) == {"gini_mean"}
    assert set(carried(results).values()) == {("gini_mean",)}
    assert {"disco_components", "disco_test", "training_components"} <= carried(results).keys()


def test_a_mistake_of_its_own_is_still_named_and_charged():
    submission = model("01-estimators").edit("group_means", ".mean(", ".sum(")
    submission.edit("pooled_covariance", "len(means)", "1")
    result = run_all(only(submission, "pooled_covariance"))["pooled_covariance"]
    assert (result.score, result.mistake) == (0, "divisor-n-minus-1")
    assert result.carried == ("group_means",)


@pytest.mark.parametrize("helper", ["raise NotImplementedError", "return y[:2]", "return (y"])
@pytest.mark.parametrize(
    ("body", "share"),
    [
        ("return group_means(y, groups)", 0),
        ("group_means(y, groups)", 0),
        ("group_means(y, groups)\n    raise NotImplementedError", 0),
        (
            "m = group_means(y, groups); r = y - m[groups]; return r.T @ r / (len(y) - len(m))",
            1,
        ),
    ],
)
def test_a_missing_helper_gives_points_only_for_work(helper, body, share):
    submission = Submission().answer("group_means", f"def group_means(y, groups):\n    {helper}")
    submission.answer("pooled_covariance", f"def pooled_covariance(y, groups):\n    {body}")
    assert run_all(only(submission, "pooled_covariance"))["pooled_covariance"].score == share


def test_a_blank_letter_is_not_carried():
    submission = Submission("01-estimators").answer("model_forms", "model_forms = manova_study")
    assert run_all(only(submission, "model_forms"))["model_forms"].score == 0


@pytest.mark.parametrize(
    ("container", "row"),
    [
        ("pd.DataFrame(y).groupby(groups).sum()", "means.loc[g].to_numpy()"),
        ("{g: y[groups == g].sum(axis=0) for g in set(groups)}", "means.get(g)"),
    ],
)
def test_the_right_helper_comes_in_the_students_container(container, row):
    submission = Submission().answer(
        "group_means", f"def group_means(y, groups): return {container}"
    )
    submission.answer(
        "pooled_covariance",
        "def pooled_covariance(y, groups):\n"
        "    means = group_means(groups=groups, y=y)\n"
        f"    r = y - [{row} for g in groups]\n"
        "    return r.T @ r / (len(y) - len(means))",
    )
    assert run_all(only(submission, "pooled_covariance"))["pooled_covariance"].score == 1


def test_numbers_copied_from_a_wrong_function_are_carried():
    submission = model("01-estimators").edit("pooled_covariance", "len(means)", "1")
    with desk_with(only(submission, "sleep_estimates")) as desk:
        desk.run_all()
        copied = desk.type("{k: np.round(v, 3).tolist() for k, v in sleep_estimates.items()}")
        result = desk.answer("sleep_estimates", f"sleep_estimates = {copied}")
    assert (result.score, result.carried) == (1, ("pooled_covariance",))


def test_a_hand_calculation_is_carried():
    submission = Submission("05-two-way")
    # 4 · (16 + 1 + 9) is 104; with 100, the rest of 164 − 42 is 22.
    table = '{"ss_treatment": 100, "ss_block": 42, "sse": 22, "df_error": 6, "f_treatment": 13.64,'
    submission.answer("anova_table_by_hand", f'anova_table_by_hand = {table} "f_block": 3.82}}')
    with desk_with(only(submission)) as desk:
        desk.run_all()
        check = 'one_way_by_hand = {{"ss_within": {}, "f": {}, "threshold": 0.95}}\n'
        check += 'sheet.check("one_way_by_hand")'
        follows, invented = desk.type(check.format(64, 7.03)), desk.type(check.format(65, 7.5))
    assert (follows.score, follows.carried) == (1, ("anova_table_by_hand",))
    assert (invented.score, invented.carried) == (pytest.approx(1 / 3), ())


def test_rows_dropped_wrongly_are_charged_once():
    submission = model("07-analysis").edit("sleep_description", "subset=responses", "")
    results = run_all(
        only(submission, "sleep_description", "sleep_manova", "sleep_anovas", "sleep_pair")
    )
    assert lost(results) == {"sleep_description"}


@pytest.mark.parametrize(
    ("copy", "share"),
    [("return T, B / 2, T - B", 1), ("raise NotImplementedError", 0)],
)
def test_a_copy_from_an_earlier_sheet_is_carried_unless_it_is_blank(copy, share):
    submission = model("03-wilks").answer("rao_size", "rao_size = ...")
    submission.add(
        "def sscp_matrices(y, groups):\n"
        "    d = np.array([y[groups == g].mean(axis=0) for g in groups]) - y.mean(axis=0)\n"
        f"    T, B = np.atleast_2d(np.cov(y.T)) * (len(y) - 1), d.T @ d\n    {copy}",
        before="revision_test",
    )
    submission.edit(
        "revision_test",
        "between.T @ between, within.T @ within",
        "*sscp_matrices(y_study, groups_study)[1:]",
    )
    result = run_all(only(submission, "revision_test"))["revision_test"]
    assert result.score == share
    assert ("your copy of `sscp_matrices` (sheet 2)" in result.message) == bool(share)


def test_the_library_function_carries_too_and_changes_nothing():
    namespace = {}
    exec(f"import numpy as np\n{RIGHT['group_means'].replace('.mean(', '.sum(')}", namespace)
    exec(
        "def pooled(y, groups):\n    r = y - group_means(y, groups)[groups]\n"
        "    return r.T @ r / (len(y) - len(set(groups)))",
        namespace,
    )
    before = dict(namespace)
    result = lm.check("pooled_covariance", namespace["pooled"])
    assert (result.score, result.carried) == (1, ("group_means",))
    assert namespace == before
