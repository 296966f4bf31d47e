"""A sheet is one folder. The one used here is the example in docs/architecture.md."""

import json
import re

import pytest

from lehrmodul._errors import InputError
from lehrmodul.cli import main
from lehrmodul.tasks.sheets.sheet import Sheet
from tests.book.sources import ROOT
from tests.grading.running import grade, tasks, write_class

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
def course(tmp_path, monkeypatch):
    (tmp_path / "course.toml").touch()
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """As much of one as makes it known."""
    for mark in ("_toc.yml", "book", "solutions/03-wilks", "lehrmodul/_outline.py"):
        (tmp_path / mark).mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.slow
def test_a_new_folder_is_released_checked_graded_and_exported(course, capsys):
    write_sheet(course / "solutions")
    assert main(["exercises", "20", "--lang", "en"]) == 0
    path = course / "exercises" / "en" / f"{NAME}.ipynb"
    blank = path.read_text(encoding="utf-8")
    assert json.loads(blank)["cells"][0]["source"][0] == "# Exercise sheet 20: Effect sizes\n"
    right, wrong = (
        blank.replace("raise NotImplementedError  #", f"return between / {divisor}  #")
        for divisor in ("(between + within)", "within")
    )
    path.write_text(wrong, encoding="utf-8")
    # A student's command runs no code for lying in the working directory.
    assert main(["check", str(path)]) == 1
    assert main(["check", str(path), "--course", "course.toml"]) == 0
    assert re.search(
        r"0 / 2 +Task 1: The explained share\s+You divide by W", capsys.readouterr().out
    )
    grade(write_class(course / "class", {"a": right.encode(), "b": wrong.encode()}), "graded")
    rows = [tasks(course / "graded", student)["eta_squared"] for student in "ab"]
    assert [(row["score"], row["mistake"]) for row in rows] == [
        ("2", ""),
        ("0", "within-for-total"),
    ]
    assert main(["quiz", "--out", "q.xml"]) == 0
    assert "eta_squared_range" in (course / "q.xml").read_text(encoding="utf-8")


def test_the_sheets_of_a_checkout_around_the_user_are_not_run_and_that_is_said(checkout, capsys):
    module = checkout / "solutions" / "03-wilks" / "rao_f.py"
    module.write_text("raise SystemExit('ran')", encoding="utf-8")
    assert main(["exercises", "3", "--lang", "en"]) == 0
    warning = capsys.readouterr().err
    assert "rao_f.py is not used" in warning and "--editable" in warning


def test_a_checkout_around_the_user_takes_no_question_out_of_the_quiz(checkout):
    assert main(["quiz", "--out", "q.xml"]) == 0
    assert "<text>Q1</text>" in (checkout / "q.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "changed", "cause"),
    [
        (NAME, {"eta_squared.py": ""}, "eta_squared.py must have: task = FunctionTask"),
        (NAME, edited("(between, within):", "(between, rng):"), "task = SimulationTask"),
        ("21-copy", None, f"{NAME} and 21-copy both have a task eta_squared"),
        ("03-more", None, "has the number of 03-wilks. Call it 03-wilks to add to that sheet"),
    ],
)
def test_code_that_does_not_fit_the_course_gets_one_line(course, capsys, name, changed, cause):
    write_sheet(course / "solutions", name, changed)
    if name != NAME:
        write_sheet(course / "solutions")
    assert main(["exercises", "20"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


@pytest.mark.slow
def test_a_module_that_stops_the_worker_is_named_by_check_and_grade(course, capsys):
    module = write_sheet(course / "solutions") / "eta_squared.py"
    assert main(["exercises", "20", "--lang", "en", "--out", "class"]) == 0
    module.write_text("", encoding="utf-8")
    for command in (["check", f"class/en/{NAME}.ipynb"], ["grade", "class"]):
        assert main([*command, "--course", "course.toml"]) == 1
        assert "eta_squared.py must have" in capsys.readouterr().err.splitlines()[-1]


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
