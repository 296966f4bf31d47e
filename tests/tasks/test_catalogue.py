"""What the sheets must ask, taken together."""

from collections import Counter

import pytest

from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.catalogue import find_task, load_sheet, tasks_by_question
from lehrmodul.tasks.model import FunctionTask, SimulationTask, ValueTask
from lehrmodul.tasks.questions import Choice, Written
from tests.book.sources import QUESTIONS
from tests.tasks.sheets import every_sheet, tasks_of_kind

SIGNATURES = [
    ("01-estimators", "group_means(y, groups)", 1),
    ("01-estimators", "pooled_covariance(y, groups)", 1),
    ("02-decomposition", "sscp_matrices(y, groups)", 3),
    ("03-wilks", "wilks_lambda(B, W)", 1),
    ("03-wilks", "rao_f(lam, m, k, n)", 3),
    ("03-wilks", "f_test(f, df1, df2, alpha)", 2),
    ("04-pillai", "pillai_trace(B, W)", 1),
    ("04-pillai", "pillai_f(v, m, k, n)", 3),
    ("05-two-way", "block_sums_of_squares(table)", 3),
    ("05-two-way", "pairwise_interval(mean_i, mean_j, n_i, n_j, mse, df, alpha)", 2),
    ("06-disco", "gini_mean(a, b, index)", 1),
    ("06-disco", "disco_components(y, groups, index)", 2),
    ("06-disco", "permutation_pvalue(observed, replicates)", 1),
]


def test_the_questions_are_numbered_without_a_gap_or_a_repeat():
    assert QUESTIONS
    assert [int(id[1:]) for id in QUESTIONS] == list(range(1, len(QUESTIONS) + 1))


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_has_an_automatically_graded_task(question):
    assert any(not isinstance(task, Written) for _, task in tasks_by_question()[question])


@pytest.mark.parametrize(("sheet", "call", "results"), SIGNATURES)
def test_fixed_signatures(sheet, call, results):
    task = find_task(call.partition("(")[0])
    assert task in load_sheet(sheet).tasks
    assert f"{task.name}({', '.join(task.parameters)})" == call
    assert len(task.outputs) == results


@every_sheet
def test_tasks_have_names_of_their_own_and_a_place_in_the_course(sheet):
    names = Counter(task.name for task in tasks_of_kind(object).values())
    for task in sheet.tasks:
        assert task.name.isidentifier() and names[task.name] == 1, task.name
        assert task.covers and set(task.covers) <= set(QUESTIONS), task.name
        assert task.section in SECTIONS and task.points > 0, task.name


@every_sheet
def test_a_sheet_has_every_kind_of_work(sheet):
    kinds = {type(task) for task in sheet.tasks}
    assert {Choice, ValueTask, Written} <= kinds and sheet.data
    if sheet.name != "07-analysis":
        assert {FunctionTask, SimulationTask} <= kinds
        assert any(isinstance(task, ValueTask) and not task.data for task in sheet.tasks)
