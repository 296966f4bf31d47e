"""The model solution of a sheet gets all automatic points, and the blank sheet none."""

import copy
import os
import subprocess
import sys
import sysconfig

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbgrader.api import Gradebook

from lehrmodul._language import LANGUAGES
from lehrmodul.course.sheets.release import student_notebook, write_nbgrader_sources
from lehrmodul.course.solved.page import solved_page
from lehrmodul.course.solved.solving import solve
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.model import ValueTask
from lehrmodul.tasks.questions import Written
from tests.course.solved_pages import assert_clean_and_complete
from tests.tasks.sheets import every_sheet

STUDENT = "Jördis 4711"


@pytest.fixture(autouse=True)
def without_windows():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def automatic(sheet):
    return [task for task in sheet.tasks if not isinstance(task, Written)]


def with_id(notebook):
    for cell in notebook.cells:
        cell.source = cell.source.replace('student_id = ""', f"student_id = {STUDENT!r}")
    return notebook


def run_cells(notebook, skip):
    namespace = {"__name__": "__main__", "display": print}
    for cell in with_id(notebook).cells:
        if cell.cell_type == "code" and not any(part in cell.id for part in skip):
            exec(compile(cell.source, cell.id, "exec"), namespace)
    return namespace


@every_sheet
def test_the_model_solution_runs_fits_only_its_own_data_and_makes_a_page(sheet):
    solution = solve(sheet, STUDENT)
    assert solution.faults == {}
    scores = {name: judgement.score for name, judgement in solution.judgements.items()}
    assert scores == {task.name: 1 for task in automatic(sheet) if task.kind != "choice"}
    personal = [task for task in sheet.tasks if isinstance(task, ValueTask) and task.data]
    copied = [assess(t.name, solution.answers[t.name], student="neighbour") for t in personal]
    assert sum(result.points for result in copied) <= sum(task.points for task in personal) / 2
    for lang in LANGUAGES:
        assert_clean_and_complete(solved_page(solution, lang, None), sheet)


@every_sheet
def test_the_blank_sheet_runs_and_is_unanswered(sheet):
    answers = run_cells(student_notebook(sheet.name, "en"), skip=["-check", "summary"])
    for task in automatic(sheet):
        result = assess(task.name, answers[task.name], student=STUDENT)
        assert (result.score, result.mistake) == (0, "unanswered"), task.name


@pytest.fixture(scope="module")
def stock_gradebook(tmp_path_factory):
    """All sheets in one course, since nbgrader takes seconds to start."""
    course = tmp_path_factory.mktemp("course")
    environment = os.environ | {
        # nbgrader looks for alembic on the path.
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]),
        "IPYTHONDIR": str(course / "ipython"),
    }
    for source in write_nbgrader_sources(course, lang="de"):
        blank = student_notebook(source.stem, "de")
        solved = with_id(student_notebook(source.stem, "de"))
        for cell, model in zip(solved.cells, nbformat.read(source, 4).cells, strict=True):
            if cell.metadata.get("nbgrader", {}).get("solution"):
                cell.source = model.source
        handed_in = {"blank": blank, "solved": solved}
        if source.stem == "01-estimators":
            handed_in["erring"] = copy.deepcopy(solved)
            (means,) = (cell for cell in handed_in["erring"].cells if cell.id == "group_means")
            means.source = means.source.replace(".mean(", ".sum(")
        for student, notebook in handed_in.items():
            folder = course / "submitted" / student / source.stem
            folder.mkdir(parents=True)
            nbformat.write(notebook, folder / source.name)
    for command in ("generate_assignment", "autograde"):
        done = subprocess.run(
            [sys.executable, "-m", "nbgrader", command, "0*"],
            cwd=course,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        yield gradebook


@every_sheet
@pytest.mark.xdist_group("stock-nbgrader")
@pytest.mark.slow
def test_stock_nbgrader_gives_all_points_and_none(sheet, stock_gradebook):
    for student, share in (("blank", 0), ("solved", 1)):
        graded = stock_gradebook.find_submission_notebook(sheet.name, sheet.name, student)
        scores = {grade.name: grade.auto_score for grade in graded.grades}
        for task in automatic(sheet):
            assert scores[f"{task.name}-check"] == share * task.points, (student, task.name)
        assert graded.max_score == sheet.points


@pytest.mark.xdist_group("stock-nbgrader")
@pytest.mark.slow
def test_stock_nbgrader_charges_a_slip_once(stock_gradebook):
    graded = stock_gradebook.find_submission_notebook("01-estimators", "01-estimators", "erring")
    checks = [grade for grade in graded.grades if grade.name.endswith("-check")]
    assert [one.name for one in checks if one.auto_score < one.max_score] == ["group_means-check"]
