"""A sheet is one folder. The one used here is the example in docs/architecture.md."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from lehrmodul._errors import InputError
from lehrmodul.tasks.sheets.sheet import Sheet
from tests.book.sources import ROOT
from tests.grading.running import tasks, write_class
from tests.grading.submissions import Submission

NAME = "20-effect-size"
FILES = {
    name: content
    for name, _, content in re.findall(
        rf"^`solutions/{NAME}/(\S+)`.*?^(`{{3,}})\w+\n(.*?)^\2$",
        (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"),
        re.MULTILINE | re.DOTALL,
    )
}


def write_sheet(solutions, name=NAME, changed=None):
    (solutions / name).mkdir(parents=True)
    for file, content in (FILES | (changed or {})).items():
        if content is not None:
            (solutions / name / file).write_text(content, encoding="utf-8")
    return solutions / name


def edited(old, new):
    assert old in FILES["sheet.md"]
    return {"sheet.md": FILES["sheet.md"].replace(old, new)}


@pytest.fixture
def checkout(tmp_path):
    for name in ("lehrmodul", "solutions", "book"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "_toc.yml", tmp_path)
    return tmp_path


def run(folder, *arguments, package=None):
    return subprocess.run(
        [sys.executable, "-P", "-X", "utf8", "-m", "lehrmodul", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(package or folder)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.slow
def test_a_new_folder_is_released_checked_graded_and_exported(checkout):
    write_sheet(checkout / "solutions")
    assert run(checkout, "exercises", "20", "--lang", "en").returncode == 0
    path = checkout / "exercises" / "en" / f"{NAME}.ipynb"
    blank = path.read_text(encoding="utf-8")
    assert json.loads(blank)["cells"][0]["source"][0] == "# Exercise sheet 20: Effect sizes\n"
    right, wrong = (
        blank.replace("raise NotImplementedError  #", f"return between / {divisor}  #")
        for divisor in ("(between + within)", "within")
    )
    path.write_text(wrong, encoding="utf-8")
    assert re.search(
        r"0 / 2 +Task 1: The explained share\s+You divide by W", run(checkout, "check", path).stdout
    )
    write_class(checkout / "class", {"a": right.encode(), "b": wrong.encode()})
    assert run(checkout, "grade", "class").returncode == 0
    rows = [tasks(checkout / "graded", student)["eta_squared"] for student in "ab"]
    assert [(row["score"], row["mistake"]) for row in rows] == [
        ("2", ""),
        ("0", "within-for-total"),
    ]
    assert run(checkout, "quiz", "--out", "q.xml").returncode == 0
    assert "eta_squared_range" in (checkout / "q.xml").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_sheets_of_a_checkout_around_the_user_are_not_run_and_that_is_said(checkout):
    module = checkout / "solutions" / "03-wilks" / "rao_f.py"
    module.write_text("raise SystemExit('ran')", encoding="utf-8")
    done = run(checkout, "exercises", "3", "--lang", "en", package=ROOT)
    assert done.returncode == 0
    assert "rao_f.py is not used" in done.stderr and "--editable" in done.stderr


@pytest.mark.slow
def test_a_checkout_around_the_user_takes_no_question_out_of_the_quiz(checkout):
    shutil.rmtree(checkout / "book" / "questions")
    assert run(checkout, "quiz", "--out", "q.xml", package=ROOT).returncode == 0
    assert "<text>Q1</text>" in (checkout / "q.xml").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changed", "cause"),
    [
        (NAME, {"eta_squared.py": ""}, "eta_squared.py must have: task = FunctionTask"),
        (NAME, edited("(between, within):", "(between, rng):"), "task = SimulationTask"),
        ("21-copy", None, f"{NAME} and 21-copy both have a task eta_squared"),
        ("03-more", None, "03-more and 03-wilks both have the number 3"),
    ],
)
def test_code_that_does_not_fit_the_course_gets_one_line(checkout, name, changed, cause):
    write_sheet(checkout / "solutions", name, changed)
    if name != NAME:
        write_sheet(checkout / "solutions")
    (line,) = run(checkout, "exercises", "20").stderr.splitlines()
    assert cause in line


@pytest.mark.slow
def test_a_module_that_stops_the_worker_is_named_by_check_and_grade(checkout):
    (checkout / "solutions" / "01-estimators" / "group_means.py").write_text("", encoding="utf-8")
    write_class(checkout / "class", {"a": Submission()})
    for command in (["check", "class/a/a.ipynb"], ["grade", "class"]):
        done = run(checkout, *command)
        assert done.returncode == 1
        assert "group_means.py must have" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"eta_squared.py": None}, "eta_squared needs either eta_squared.py or an item"),
        ({"questions.toml": None}, "eta_squared_range needs either"),
        ({"helpers.py": ""}, "no {task} block for helpers"),
        ({"questions.toml": "[[choice]"}, f"{NAME}/questions.toml: "),
        (edited(":points: 2\n", ""), "needs a first line like :points: 2"),
        (edited(":points: 2", ":points: 1,5"), "needs a first line like :points: 2"),
        (edited("_range\n", "_range\n:points: 3\n"), "belong in questions.toml"),
        (edited("{task} eta_squared_range", "{task} eta_squared"), "needs a name of its own"),
        (edited("# Effect sizes", "Effect sizes"), "must begin with a # title"),
        (edited("### The explained share", ""), "needs a ### heading in both languages"),
        (edited("    ### BEGIN SOLUTION\n", ""), "a function needs both def eta_squared("),
        (edited("def eta_squared", "def eta"), "a function needs both def eta_squared("),
        ({"sheet.md": ""}, "must begin with a # title"),
    ],
)
def test_a_slip_in_the_folder_is_named(tmp_path, changed, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        Sheet(write_sheet(tmp_path, changed=changed))


def test_a_folder_needs_its_number(tmp_path):
    with pytest.raises(InputError, match="named by its number"):
        Sheet(write_sheet(tmp_path, "effect-size"))


def test_files_saved_on_windows_read_the_same(tmp_path):
    windows = {name: "\ufeff" + text.replace("\n", "\r\n") for name, text in FILES.items()}
    plain, saved = write_sheet(tmp_path / "a"), write_sheet(tmp_path / "b", changed=windows)
    assert Sheet(saved).entries == Sheet(plain).entries
