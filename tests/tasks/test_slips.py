"""A slip in a function is named if one edit of the student's code makes the function right."""

import pytest

import lehrmodul as lm
from lehrmodul.tasks.catalogue import find_task
from lehrmodul.tasks.diagnosis.source import find_slips
from lehrmodul.tasks.diagnosis.source.limits import EXPONENT, Exponent, OutOfTime, compiled, limited
from lehrmodul.tasks.feedback import smallest_failure
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.trials import attempt, trials_for
from tests.tasks import test_slips_answers as right
from tests.tasks.test_slips_answers import assert_renders, define, notebook, spoil

unhurried = right.unhurried
pytestmark = pytest.mark.usefixtures("unhurried")

CASES = [
    ("leftover-raise", right.WILKS, "    lam =", "    raise NotImplementedError\n    lam ="),
    ("missing-return", right.WILKS, "return lam", "lam"),
    ("missing-return", right.F_TEST, "    return critical, p\n", ""),
    ("print-for-return", right.WILKS, "return lam", "print('Lambda:', lam)"),
    ("caret-power", right.RAO, "**", "^"),
    ("double-slash", right.PILLAI_F, ") / 2", ") // 2"),
    ("modulo", right.POOLED, "W / (", "W % ("),
    ("decimal-comma", right.RAO, "0.5", "0,5"),
    ("return-in-loop", right.MEANS, "    return", "        return"),
    (
        "inside-loop",
        right.POOLED,
        "    return W / (n - k)",
        "        W = W / (n - k)\n    return W",
    ),
    ("inside-if", right.RAO, "    df1 = m", "        df1 = m"),
    ("outside-loop", right.POOLED, "        W +=", "    W +="),
    ("reset-in-loop", right.FOUR, "        pillai +=", "        pillai = 0\n        pillai +="),
    (
        "before-loop",
        right.SHUFFLED,
        "    for _ in range(replications):\n        mixed = rng.permutation(groups)",
        "    mixed = rng.permutation(groups)\n    for _ in range(replications):",
    ),
    ("overwritten-sum", right.SSCP, "+=", "="),
    ("overwritten-list", right.LISTED, "means.append(", "means = ("),
    ("append-assigned", right.LISTED, "means.append(", "means = means.append("),
    ("result-unused", right.POOLED, "W += d.T", "W + d.T"),
    ("two-names-one-array", right.SSCP, "np.zeros((m, m))\n    W =", "W ="),
    ("starting-value", right.POOLED, "np.zeros((m, m))", "np.zeros(m)"),
    ("parameter-overwritten", right.F_TEST, "    critical =", "    alpha = 0.05\n    critical ="),
    ("repeated-codes", right.SSCP, "np.unique(groups)", "groups"),
    ("name-reused", right.POOLED, "for i in range(k):", "for k in range(k):\n        i = k"),
    ("extra-selection", right.SSCP, "grand = y.mean(axis=0)", "grand = y[groups].mean(axis=0)"),
    ("loop-from-one", right.POOLED, "range(k)", "range(1, k)"),
    ("loop-from-one", right.MEANS, "range(k)", "range(1, k + 1)"),
    ("loop-one-short", right.LISTED, " + 1)", ")"),
    ("loop-one-over", right.MEANS, "range(k)", "range(k + 1)"),
    ("loop-over-number", right.MEANS, "range(k)", "k"),
    ("global-variable", right.MEANS, "y[groups == i]", "y_small[groups_small == i]"),
    ("undefined-variable", right.MEANS, "= rows.mean", "= row.mean"),
    ("fixed-number", right.POOLED, "len(set(groups))", "3"),
    (
        "fixed-number",
        right.MEANS,
        "len(np.unique(groups))\n    means = np.zeros((k, y.shape[1]))",
        "3\n    means = np.zeros((k, 2))",
    ),
    ("fixed-number", right.INTERVAL, "1 - alpha / 2", "0.975"),
    ("fixed-list", right.LISTED, "range(groups.max() + 1)", "[0, 1, 2]"),
    (
        "rounded-intermediate",
        right.INTERVAL,
        "t = stats.t.ppf(1 - alpha / 2, df)",
        "t = round(stats.t.ppf(1 - alpha / 2, df), 2)",
    ),
    ("truncated", right.PILLAI_F, "w = (n - k - m - 1) / 2", "w = int((n - k - m - 1) / 2)"),
    ("missing-axis", right.SSCP, "axis=0", ""),
    ("other-axis", right.MEANS, "axis=0", "axis=1"),
    ("ddof", right.BY_COV, ", ddof=0", ""),
    ("cov-rows", right.BY_COV, " rowvar=False,", ""),
    ("integer-array", right.MEANS, "np.zeros((k, y.shape[1]))", "np.full((k, y.shape[1]), 0)"),
    ("missing-call", right.BLOCKS, "table.mean()", "table.mean"),
    ("no-method", right.POOLED, "y.shape", "y.shape()"),
    ("wrong-brackets", right.MEANS, "y.shape[1]", "y.shape(1)"),
    ("times-missing", right.PILLAI_F, "s * (2", "s(2"),
    ("shape-as-tuple", right.SSCP, "((m, m))", "(m, m)"),
    ("extreme-of-two", right.PILLAI_F, "min(", "np.min("),
    ("builtin-sum", right.BLOCKS, "np.sum(res", "sum(res"),
    ("times-for-power", right.BLOCKS, "**2", "*2"),
    ("elementwise-product", right.PILLAI, "@", "*"),
    ("matrix-product", right.SSCP, "len(rows) *", "len(rows) @"),
    ("outer-product", right.SSCP, "np.outer(gap, gap)", "gap @ gap.T"),
    ("elementwise-inverse", right.PILLAI, "@ np.linalg.inv(", "/ ("),
    ("transposition", right.POOLED, "d.T @ d", "d @ d.T"),
    ("rows-for-columns", right.MEANS, "means[i]", "means[:, i]"),
    ("code-as-index", right.MEANS, "y[groups == i]", "y[i]"),
    ("column-vector", right.BLOCKS, "alpha[:, None]", "alpha"),
    (
        "list-for-array",
        right.FOUR,
        "    wilks = np.prod(1 / (1 + eigenvalues))",
        "    plus = [1 + x for x in eigenvalues]\n    wilks = np.prod(1 / plus)",
    ),
    ("precedence", right.RAO, "(1 / t)", "1 / t"),
    (
        "precedence",
        right.PVALUE,
        "(1 + count) / (1 + len(replicates))",
        "1 + count / 1 + len(replicates)",
    ),
    ("distribution-function", right.F_TEST, ".sf", ".pdf"),
    ("strict-comparison", right.PVALUE, ">=", ">"),
    ("wrong-comparison", right.PVALUE, ">=", "<="),
    ("wrong-distribution", right.INTERVAL, "stats.t.", "stats.chi2."),
    ("wrong-function", right.FOUR, "np.prod", "np.sum"),
    ("wrong-metric", right.GINI, "cdist(a, b)", "cdist(a, b, metric='cityblock')"),
    ("wrong-size", right.GINI, "len(a)", "a.size"),
    ("argument-order", right.F_TEST, "(f, df1, df2)", "(f, df2, df1)"),
    ("unpacking-order", right.BLOCKS, "k, l =", "l, k ="),
    ("entry-order", right.MEANS, "(k, y.shape[1])", "(y.shape[1], k)"),
    ("operand-order", right.INTERVAL, "mean_i - mean_j", "mean_j - mean_i"),
    ("misplaced-brackets", right.BLOCKS, "np.sum(beta**2)", "np.sum(beta)**2"),
    ("misplaced-brackets", right.RAO, "n - 1 - (m + k) / 2", "(n - 1 - (m + k)) / 2"),
    (
        "inside-function",
        right.WILKS,
        "np.linalg.det(B + W)",
        "(np.linalg.det(B) + np.linalg.det(W))",
    ),
    ("wrong-variable", right.RAO, "w * t", "n * t"),
    ("exchanged-variables", right.RAO, "m**2 + (k - 1)", "k**2 + (m - 1)"),
    ("wrong-operator", right.RAO, "(m + k)", "(m - k)"),
    ("wrong-number", right.RAO, "- 5", "- 4"),
    ("wrong-index", right.FOUR, "eigenvalues.max()", "sorted(eigenvalues, reverse=True)[1]"),
    ("extra-power", right.GINI, "return cdist(a, b)", "return cdist(a, b) ** 2"),
    ("wrong-exponent", right.RAO, "(1 / t)", "t"),
    ("extra-absolute", right.INTERVAL, "mean_i - mean_j", "abs(mean_i - mean_j)"),
    ("extra-term", right.POOLED, "(n - k)", "(n - k - m)"),
    ("extra-factor", right.GINI, "return total", "return len(a) * total"),
    ("extra-line", right.MEANS, "    return", "        break\n    return"),
    ("off-by-one", right.PILLAI_F, "min(k - 1", "min(k"),
    ("missing-square", right.RAO, "below = m**2", "below = m"),
    ("missing-root", right.INTERVAL, "np.sqrt", ""),
    ("missing-power", right.GINI, " ** index", ""),
    ("missing-absolute", right.PILLAI_F, "abs", ""),
    ("complement-needed", right.F_TEST, "stats.f.sf", "1 - stats.f.sf"),
    ("missing-factor", right.SSCP, "len(rows) * ", ""),
    ("missing-term", right.PILLAI_F, "(n - k - m - 1)", "(n - k - 1)"),
    ("missing-sum", right.BLOCKS, "np.sum(residuals**2)", "residuals**2"),
    ("missing-function", right.PILLAI, "np.linalg.inv", ""),
    ("sign", right.WILKS, "return lam", "return -lam"),
    ("number-for-variable", right.PILLAI_F, "(s - v)", "(1 - v)"),
    ("natural-logarithm", right.BOX, "np.log", "np.log2"),
    ("shuffle-assigned", right.SHUFFLED, "permutation", "shuffle"),
    ("choice-replaces", right.SHUFFLED, "permutation(groups)", "choice(groups, len(y))"),
    ("return-in-loop", right.NULL, "    return", "        return"),
]


def slips_in(cell, namespace=None):
    name, answer = define(cell, namespace)
    task = find_task(name)
    with quiet():
        outcomes = [attempt(task, answer, trial) for trial in trials_for(task, None, "")]
        return find_slips(task, answer, outcomes, smallest_failure(outcomes), None)


def ids(slips):
    return [finding.id for finding in slips.findings]


@pytest.mark.parametrize(("id", "answer", "old", "new"), CASES, ids=[case[0] for case in CASES])
def test_each_rule_names_its_slip_and_quotes_a_line(id, answer, old, new):
    cell = spoil(answer, old, new)
    slips = slips_in(cell)
    assert ids(slips) == [id] and slips.mended
    assert_renders(slips.findings[0])
    place, _, line = slips.findings[0].quote("en").splitlines()[0].partition(": ")
    assert cell.splitlines()[int(place.split()[1]) - 1].strip() == line


def test_a_slip_of_python_is_shown_mended_and_one_of_the_formula_only_marked():
    result = lm.check(*define(spoil(right.BLOCKS, "beta**2", "beta^2")), lang="de")
    assert result.mistake == "caret-power" and "np.sum(beta**2)" in result.details
    result = lm.check(*define(spoil(right.WILKS, "B + W", "B + B")), lang="de")
    assert result.mistake == "wrong-variable" and "B + W" not in result.message


def test_a_stored_mistake_keeps_first_place_and_gains_the_line():
    result = lm.check(*define(spoil(right.POOLED, "n - k", "n - 1")))
    assert result.mistake == "divisor-n-minus-1"
    assert result.details.startswith("Line 10: return W / (n - 1)")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (spoil(right.RAO, "**", "^").replace("(m + k)", "m + k"), ["caret-power", "precedence"]),
        (
            spoil(right.POOLED, "(m, m)", "(2, 2)").replace("(n - k)", "n - k"),
            ["precedence", "fixed-number"],
        ),
    ],
)
def test_a_second_slip_is_found_behind_the_first(cell, expected):
    slips = slips_in(cell)
    assert ids(slips) == expected and slips.mended


@pytest.mark.parametrize(
    ("id", "body"),
    [
        ("caret-power", "return np.sin(W.sum())^2"),
        ("leftover-raise", "raise NotImplementedError\n    return np.sin(W.sum())"),
        ("return-in-loop", "for row in W:\n        x = np.sin(row[0])\n        return x"),
        ("global-variable", "return np.sin(y_small.sum())"),
    ],
)
def test_a_certain_slip_is_named_without_a_promise_if_more_is_wrong(id, body):
    slips = slips_in(f"def wilks_lambda(B, W):\n    {body}")
    assert ids(slips) == [id] and not slips.mended
    assert "Nothing else" not in slips.findings[0].text("en")


@pytest.mark.parametrize(
    "cell",
    [
        "def wilks_lambda(B, W):\n    return np.trace(W) / np.sin(np.sum(B))",
        # A return under a condition may well stand in a loop.
        "def wilks_lambda(B, W):\n    for x in W.flat:\n        if x > 0:\n            return x",
        # Another task's function has a check of its own.
        spoil(right.WILKS, "B + W", "B - W")
        + "def pillai_trace(B, W):\n    return wilks_lambda(B, W)",
        # Code that writes files is not run in changed forms.
        spoil(right.WILKS, "return lam", "return -lam if lam else open('x', 'w')"),
    ],
)
def test_nothing_is_said_where_nothing_is_established(cell):
    assert not slips_in(cell).findings


def test_an_edit_must_hold_on_fresh_inputs():
    seen = {}
    lm.check(
        "wilks_lambda", lambda B, W: seen.setdefault(W.tobytes(), define(right.WILKS)[1](B, W))
    )
    cell = "def wilks_lambda(B, W):\n    return -known(W)"
    assert not slips_in(cell, notebook(known=lambda W: seen[W.tobytes()])).findings


def test_uncovering_a_call_of_the_reference_is_no_repair():
    body = "raise NotImplementedError\n    return lm.estimate(y, groups).covariance"
    assert not slips_in(f"def pooled_covariance(y, groups):\n    {body}").mended


def test_a_simulation_that_would_still_ignore_its_generator_is_not_repaired():
    cell = spoil(right.NULL, "rng.normal", "own.normal").replace("    return", "        return")
    cell = spoil(cell, "    samples = []", "    samples, own = [], np.random.default_rng(1)")
    slips = slips_in(cell)
    assert ids(slips)[0] == "return-in-loop" and (len(slips.findings) > 1 or not slips.mended)


def test_without_source_there_is_no_finding():
    namespace = notebook()
    exec(spoil(right.BLOCKS, "k, l =", "l, k ="), namespace)
    assert (
        "Line" not in lm.check("block_sums_of_squares", namespace["block_sums_of_squares"]).details
    )


def test_edited_code_changes_none_of_the_students_variables():
    namespace = notebook(log=[])
    slips_in(spoil(right.WILKS, "return lam", "log.append(lam)\n    return -lam"), namespace)
    assert len(namespace["log"]) == len(trials_for(find_task("wilks_lambda"), None, ""))


def test_edits_that_make_a_loop_endless_are_passed_over():
    loop = "i = 0\n    while i < len(W):\n        i += 1\n    return -lam"
    assert ids(slips_in(spoil(right.WILKS, "return lam", loop))) == ["sign"]


@pytest.mark.parametrize(
    ("code", "error"), [("while True: x = 1", OutOfTime), ("9 ** 9 ** 9 ** 9", OverflowError)]
)
def test_edited_code_cannot_run_for_ever(code, error):
    with pytest.raises(error), limited(0.05 if error is OutOfTime else 60):
        exec(compiled(code), {EXPONENT: Exponent()})
