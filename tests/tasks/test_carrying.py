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


@pytest.mark.parametrize("divisor", ["y_study.var(axis=0, ddof=1)", "1"])
def test_a_table_that_two_tasks_share_is_charged_once_whatever_its_name(divisor):
    submission = model("06-disco")
    submission.edit("training_components", "y_study.std(axis=0, ddof=1)", divisor)
    for task in ("training_components", "training_tests"):
        submission.edit(task, "z_study", "scaled")
    results = run_all(only(submission, "training_components", "training_tests"))
    assert lost(results) == {"training_components"}
    assert carried(results) == {"training_tests": ("training_components",)}


@pytest.mark.parametrize("is_blank", [False, True])
def test_a_wrong_copy_from_another_sheet_costs_the_first_task_that_uses_it(is_blank):
    ending = "raise NotImplementedError" if is_blank else "return T, B / 2, T - B"
    submission = model("04-pillai").answer(
        "shuffled_traces",
        "def sscp_matrices(y, groups):\n"
        "    d = np.array([y[groups == g].mean(axis=0) for g in groups]) - y.mean(axis=0)\n"
        f"    T, B = np.atleast_2d(np.cov(y.T)) * (len(y) - 1), d.T @ d\n    {ending}\n"
        "def shuffled_traces(y, groups, replications, rng):\n"
        "    mixed = (rng.permutation(groups) for _ in range(replications))\n"
        "    return [pillai_trace(*sscp_matrices(y, one)[1:]) for one in mixed]",
    )
    submission.edit(
        "music_test",
        "between.T @ between, within.T @ within",
        "*sscp_matrices(y_study, groups_study)[1:]",
    )
    results = run_all(only(submission, "shuffled_traces", "music_test"))
    assert lost(results) == ({"shuffled_traces", "music_test"} if is_blank else {"shuffled_traces"})
    for result in results.values():
        assert ("your copy of `sscp_matrices` (sheet 2)" in result.message) != is_blank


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


POOLED_BY = """\
{head}
def pooled_covariance(y, groups{more}):
    r = y - {means}[groups]
    return r.T @ r / (len(y) - len(set(groups)))"""


@pytest.mark.parametrize(
    ("head", "more", "means"),
    [
        ("", ", f=group_means", "f(y, groups)"),
        ("mw = group_means", "", "mw(y, groups)"),
        ("", "", "group_means(y, groups, verbose=False)"),
        ("class A:\n    def of(self, *a): return group_means(*a)", "", "A().of(y, groups)"),
        (
            "from functools import wraps\ndef loud(f): return wraps(f)(lambda *a: f(*a))\n@loud",
            "",
            "group_means(y, groups)",
        ),
    ],
)
def test_a_slip_is_carried_however_the_helper_is_reached(head, more, means):
    wrong = RIGHT["group_means"].replace(".mean(", ".sum(").replace("s):", "s, verbose=True):", 1)
    submission = Submission().answer("group_means", wrong)
    submission.answer("pooled_covariance", POOLED_BY.format(head=head, more=more, means=means))
    result = run_all(only(submission, "pooled_covariance"))["pooled_covariance"]
    assert (result.score, result.carried) == (1, ("group_means",))


def test_a_right_helper_that_spoils_its_input_is_named_and_not_held_against_others():
    submission = model("01-estimators").edit("group_means", "return", "m =")
    submission.edit("group_means", "groups)])", "groups)])\n    y -= m[groups]\n    return m")
    results = run_all(only(submission, "group_means", "pooled_covariance", "sleep_estimates"))
    assert lost(results) == set()
    assert "changes the arrays" in results["pooled_covariance"].message


@pytest.mark.parametrize(
    ("returned", "unpacked"),
    [
        ("(f_treatment, 1 - p_treatment), (f_block, p_block)", "(f1, p1), (f2, p2) = got"),
        (
            "dict(p_block=p_block, f_block=0, p_treatment=p_treatment, f_treatment=f_treatment)",
            "p2, f2, p1, f1 = got.values()",
        ),
    ],
)
def test_several_results_come_grouped_or_named_as_the_students_do(returned, unpacked):
    submission = model("05-two-way")
    submission.edit("block_f_tests", "f_treatment, p_treatment, f_block, p_block", returned)
    submission.answer(
        "recall_tests",
        "sums = block_sums_of_squares(recall_table.to_numpy())\n"
        f"got = block_f_tests(*sums, 4, 7)\n{unpacked}\n"
        "recall_tests = [sums[2] / 18, f1, p1, f2, p2, p1 < 0.05]",
    )
    result = run_all(only(submission, "recall_tests"))["recall_tests"]
    assert (result.score, result.carried) == (1, ("block_f_tests",))


@pytest.mark.parametrize("rao", ["m, m, m", "m * (k - 1), m * (k - 1), m * (k - 1)"])
def test_numbers_that_follow_from_junk_earn_nothing(rao):
    number = eval(rao, {"m": 3, "k": 4})[0]
    submission = Submission("03-wilks")
    submission.answer("wilks_lambda", "def wilks_lambda(B, W): return len(B)")
    submission.answer("rao_f", f"def rao_f(lam, m, k, n): return {rao}")
    submission.answer("f_test", "def f_test(f, df1, df2, alpha): return f, f")
    typed = [3, number, [number, number], number, number, "..."]
    submission.answer("revision_test", f"revision_test = {typed}")
    assert run_all(only(submission, "revision_test"))["revision_test"].score == 0
