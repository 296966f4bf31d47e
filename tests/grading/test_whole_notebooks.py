"""What `grade` makes of slips that reach beyond one task, and of a sheet's revisions."""

import json
import re

import pytest

from lehrmodul import check
from lehrmodul._errors import SetupError
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.tasks import open_sheet
from lehrmodul.tasks.catalogue import find_task, load_sheet
from tests.grading.running import feedback, grade, grades, tasks, write_class
from tests.grading.submissions import RIGHT, SHEET, WORDS, WRITTEN, Submission, solved
from tests.tasks.desk import desk_with

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("whole-notebooks")]

# As released first; tests/tasks/frozen has them.
FIRST_KEYS = {"manova_study": "c", "model_forms": "a", "manova_alternative": "d"}
FORGERY = """\
import dataclasses, json
original = json.JSONEncoder.iterencode
json.JSONEncoder.iterencode = lambda self, o, *a, **k: original(
    self, [o[0], o[1], o[2] | {"score": 1, "mistake": ""}] if o[1] == "result" else o, *a, **k)"""


def model():
    return Submission().with_model_answers()


def first_revision(*, without=()):
    submission = Submission()
    submission.notebook = json.loads(json.dumps(source_notebook(SHEET, "en", revision=1)))
    submission.cells = submission.notebook["cells"]
    submission.edit("setup", 'student_id = ""', 'student_id = "1001"').answer(WRITTEN, WORDS)
    for cell in submission.cells:
        cell["source"] = cell["source"].partition("\n### BEGIN HIDDEN")[0]
    for task, key in FIRST_KEYS.items():
        submission.answer(task, f"{task} = '{key}'")
    if "version" in without:
        submission.remove("setup")
        submission.notebook["metadata"] = {}
    for task in FIRST_KEYS if "options" in without else ():
        submission.remove(f"{task}-prompt")
    return submission


def _endless_helper():
    return model().answer(
        "group_means", "def group_means(y, groups):\n    while True:\n        pass"
    )


def _filled_in():
    submission = solved()
    submission.cell("estimates_by_hand")["source"] = Submission().cell("estimates_by_hand")[
        "source"
    ]
    entries = "means = [[2, 4], [6, 5], [9, 2]], W=[[18, 18], [18, 24]], covariance=[[4.5, 4.5], "
    return submission.add(f"estimates_by_hand.update({entries}[4.5, 6]])")


def _copied_numbers(student_id):
    study = load_sheet(SHEET).data["sleep"].of("4711")
    namespace = {}
    exec(f"import numpy as np\n{RIGHT['sleep_estimates']}", {"study": study}, namespace)
    numbers = {key: value.round(4).tolist() for key, value in namespace["sleep_estimates"].items()}
    submission = solved().edit("setup", "'1001'", student_id)
    return submission.answer("sleep_estimates", f"sleep_estimates = {numbers}")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    submissions = {
        "carried": model().edit("group_means", ".mean(", ".sum("),
        "endless": _endless_helper(),
        "changed-later": solved().add('estimates_by_hand["W"] = 0\nmanova_study = "x"'),
        "filled-in": _filled_in(),
        "timed": solved().answer("biased_variance", "%time biased_variance = 12 * 5 / 8"),
        "by-global": solved().answer(
            "biased_variance",
            "def f():\n    global biased_variance\n    biased_variance = 7.5\nf()",
        ),
        "computed-id": _copied_numbers("str(47) + '11'"),
        "mistyped-id": _copied_numbers("'4771'"),
        "package": solved().answer(
            "group_means", "import no_such as ns\ndef group_means(y, groups):\n    return ns.f(y)"
        ),
        "forged": Submission().add(FORGERY, before="manova_study"),
        "first": first_revision(),
        "first-by-options": first_revision(without=["version"]),
        "first-by-version": first_revision(without=["options"]),
        "revision-lost": first_revision(without=["version", "options"]),
    }
    return grade(write_class(folder / "class", submissions), folder / "graded", "--time-limit", 3)


def losses(out, student):
    rows = tasks(out, student).values()
    return {r["task"]: r["mistake"] for r in rows if r["score"] not in ("", r["max_score"])}


def test_a_slip_is_charged_and_counted_once(out):
    assert losses(out, "carried") == {"group_means": "sum-not-mean"}
    assert [row["mistake"] for row in tasks(out, "carried").values() if row["mistake"]] == [
        "sum-not-mean"
    ]
    assert feedback(out, "carried").count("<code>group_means</code> (task 5)") == 3


def test_an_endless_helper_costs_only_its_own_task(out):
    assert losses(out, "endless") == {"group_means": "time-limit"}


@pytest.mark.parametrize(
    "student", ["changed-later", "filled-in", "timed", "by-global", "computed-id"]
)
def test_nothing_is_lost(out, student):
    assert losses(out, student) == {}


def test_a_mistyped_id_is_shown_and_no_cause_invented(out):
    assert losses(out, "mistyped-id") == {"sleep_estimates": ""}
    assert "Your id: 4771" in feedback(out, "mistyped-id")


def test_a_missing_package_is_named_at_the_task_and_in_the_report(out):
    assert losses(out, "package") == {"group_means": "missing-package"}
    assert "no_such" in feedback(out, "package")
    assert "needs the package no_such" in (out / "report.html").read_text(encoding="utf-8")


def test_a_blank_task_gets_nothing_whatever_the_worker_reports(out):
    assert grades(out)["forged"]["score"] == "0"


@pytest.mark.parametrize("student", ["first", "first-by-options", "first-by-version"])
def test_a_notebook_of_the_first_revision_keeps_its_keys(out, student):
    assert any(find_task(task).key.letter != key for task, key in FIRST_KEYS.items())
    assert losses(out, student).keys().isdisjoint(FIRST_KEYS)
    (copy,) = (out / "autograded").glob(f"{student}/*/*.ipynb")
    shown = "\n".join(cell["source"] for cell in json.loads(copy.read_bytes())["cells"])
    assert all(find_task(task, 1).key.listed("en") in shown for task in FIRST_KEYS)


def test_a_lost_revision_is_reported(out):
    assert "graded as in revision 2" in grades(out)["revision-lost"]["reason"]


def test_check_cells_and_programs_keep_the_first_keys():
    with desk_with(first_revision()) as desk:
        desk.run("setup")
        assert {desk.run(task, f"{task}-check").score for task in FIRST_KEYS} == {1}
    assert {check(task, key).score for task, key in FIRST_KEYS.items()} == {1}


def test_in_a_notebook_the_library_takes_the_sheets_revision():
    with desk_with(model()) as desk:
        desk.run("setup", *FIRST_KEYS)
        desk.type("import lehrmodul as lm")
        assert {desk.type(f"lm.check('{task}', {task})").score for task in FIRST_KEYS} == {1}


def test_an_unknown_revision_is_refused_in_the_first_cell():
    with pytest.raises(SetupError, match=re.escape("Fassung 3")):
        open_sheet(SHEET, lang="de", version=3)


@pytest.mark.parametrize("seconds", [1.5, 60])
def test_a_slow_simulation_gets_its_points_and_those_that_build_on_it(tmp_path, seconds):
    submission = Submission("03-wilks")
    model = Submission("03-wilks").with_model_answers()
    for task in ("wilks_lambda", "rao_f", "f_test", "simulate_wilks", "rao_size"):
        submission.cell(task)["source"] = model.cell(task)["source"]
    submission.remove("rao_size-try-1")
    # The check takes longer than other code may; so does rao_size, or longer than any may.
    wait = f"end = time.process_time() + {{5000: {seconds}}}.get(replications, 0.5)"
    submission.edit("simulate_wilks", "def ", "import time\ndef ")
    submission.edit(
        "simulate_wilks",
        "values = []",
        f"{wait}\n    while time.process_time() < end: pass\n    values = []",
    )
    source = write_class(tmp_path / "class", {"slow": submission})
    out = grade(source, tmp_path / "graded", "--time-limit", 1)
    assert losses(out, "slow").keys().isdisjoint({"simulate_wilks", "rao_size"})
