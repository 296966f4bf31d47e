"""Slips in the calculation of a value, where one trial is all the evidence there is."""

import pytest

from lehrmodul.tasks.catalogue import find_task
from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.cell import read_cell
from tests.tasks import test_slips_answers as right
from tests.tasks.test_slips_answers import notebook, spoil

unhurried = right.unhurried
pytestmark = pytest.mark.usefixtures("unhurried")

STUDENT = "4711"
BY_HAND = """
wilks_by_hand = {
    "det_W": 6 * 4 - 2 * 2,
    "det_T": 42 * 12 - 18**2,
    "lam": 20 / 180,
    "f": (1 - 1 / 3) / (1 / 3) * 4 / 2,
    "df": [4, 8.0],
}
"""
FROM_DATA = """
columns = ["sleep", "alertness"]
means = study.groupby("caffeine").mean()
residuals = study[columns].to_numpy() - means.loc[study["caffeine"]].to_numpy()
S = residuals.T @ residuals / (len(study) - 3)
sleep_estimates = {
    "difference": means.loc["high"] - means.loc["none"],
    "sd_sleep": np.sqrt(S[0, 0]),
    "r_within": S[0, 1] / np.sqrt(S[0, 0] * S[1, 1]),
    "r_total": np.corrcoef(study[columns].to_numpy(), rowvar=False)[0, 1],
}
"""


def checked(cell, value=None):
    statements = tuple(read_cell(1, cell))
    task = find_task(min(statements[-1].binds))
    study = task.data.of(STUDENT)[["caffeine", "sleep", "alertness"]] if task.data else None
    calculation = Calculation(task.name, statements, notebook(study=study))
    return judge(task, value or calculation.value_or_failure(), None, STUDENT, calculation).result(
        "en"
    )


@pytest.mark.parametrize("cell", [BY_HAND, FROM_DATA])
def test_the_unspoilt_calculations_are_right(cell):
    assert checked(cell).score == 1


@pytest.mark.parametrize(
    ("cell", "old", "new", "words"),
    [
        (BY_HAND, "**", "^", "`^` is not a power"),
        (BY_HAND, "20 /", "20 //", "rounds down"),
        (BY_HAND, "8.0", "8,0", "a comma separates"),
        (BY_HAND, "/ (1 / 3)", "/ 1 / 3", "lacks brackets"),
        (FROM_DATA, ", rowvar=False", "", "needs `rowvar=False`"),
        (
            FROM_DATA,
            "np.sqrt(S[0, 0] * S[1, 1])",
            "round(np.sqrt(S[0, 0] * S[1, 1]), -1)",
            "you round",
        ),
        (FROM_DATA, "- 3", "- 4", "Line 5"),
        (FROM_DATA, '"none"', '"low"', "Line 7"),
    ],
)
def test_a_slip_in_a_calculation_is_quoted(cell, old, new, words):
    result = checked(spoil(cell, old, new))
    assert result.details.startswith("Line ") and words in result.message


def test_independent_slips_are_named_each_with_its_entry():
    result = checked(spoil(BY_HAND, "**", "^").replace("20 /", "20 //"))
    assert "`det_T`: " in result.explanation and "`lam`: " in result.explanation


@pytest.mark.parametrize(("old", "new"), [("6 * 4", "6 * 5"), ("4 - 2", "4 + 2"), ("8.0", "7")])
def test_the_numbers_of_a_hand_calculation_are_never_edited(old, new):
    assert not checked(spoil(BY_HAND, old, new)).details


def test_a_typed_number_is_not_edited_into_the_answer():
    cell = spoil(FROM_DATA, "np.sqrt(S[0, 0])", "1.234")
    assert not checked(cell).details


def test_statements_that_did_not_give_the_value_are_not_quoted():
    value = {"det_W": 20, "det_T": 1, "lam": 1 / 9, "f": 4, "df": [4, 8]}
    assert not checked(spoil(BY_HAND, "**", "^"), value).details
