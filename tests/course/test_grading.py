"""Grading by a course that changes, with notebooks from before and after."""

import json
import re
import shutil
from datetime import UTC, datetime

import pytest
from nbgrader.api import Gradebook

from lehrmodul._course_file import read_course, using_course
from lehrmodul.cli import main
from lehrmodul.course.grading.commands import opened_for_marks, publish_and_tell
from lehrmodul.course.grading.due import after_due, collected_after_due
from lehrmodul.course.grading.moodle.worksheet import read_worksheet
from lehrmodul.submission.notebooks.answers import find_work
from lehrmodul.submission.notebooks.cells import read_notebook
from lehrmodul.submission.notebooks.contents import reworded
from lehrmodul.submission.results import Result
from lehrmodul.tasks.catalogue import load_sheet
from tests.course.example import SHEET, course_of, edit, handed_out, write_course
from tests.grading.running import feedback, grade, grades, table, tasks, write_class
from tests.grading.submissions import WORDS, Submission

pytestmark = pytest.mark.slow

WRITTEN = "revision_conclusion"
SLOW = ("simulate_wilks", "rao_size")
# Sheet 3 ships with 26 points. Here it is without 3 + 2 + 2, with 2 + 1 of its own and 2 more.
POINTS = 24


def quick(submission):
    """Without the answers that simulate."""
    for task in (cell["id"] for cell in submission.cells if cell["id"] in SLOW):
        submission.answer(task, "")
    return submission


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    file = write_course(folder)
    edit(file, '["rao_size"]', str([*SLOW, "f_test"]))
    before = quick(Submission(SHEET, "de").with_model_answers())
    before.answer(
        "f_test", "def f_test(f, df1, df2, alpha):\n    return 1.5, stats.f.sf(f, df1, df2)"
    )
    erring = handed_out(file).answer("explained_share", "explained_share = wilks_lambda")
    erring.edit("rao_f", "df2 / df1, df1, df2", "df2 / df1, df1 + 1, df2")
    editing = handed_out(file).edit("setup", '"rao_f": 6', '"rao_f": 60')
    editing.remove("wilks_meaning"), editing.remove("wilks_meaning-check")
    copying = handed_out(file).answer(
        "explained_share",
        "import importlib\n"
        f"ours = importlib.import_module('lehrmodul.tasks._solutions.{SHEET}.explained_share')\n"
        "def explained_share(B, W):\n    return 1 - ours.wilks(B, W)",
    )
    swapped = handed_out(file).answer("lambda_one", 'lambda_one = "a"')
    prompt = swapped.cell("lambda_one-prompt")
    prompt["source"] = re.sub(r"\(([ab])\)", lambda m: f"({'ab'[m[1] == 'a']})", prompt["source"])
    people = {"now": handed_out(file), "before": before, "erring": erring, "editing": editing}
    people |= {"copying": copying, "swapped": swapped, "other": Submission("04-pillai")}
    grade(write_class(folder / "class", people), folder / "graded", "--course", file)
    mark(file, 2)
    return folder


@pytest.fixture
def course(graded, tmp_path, monkeypatch):
    shutil.copytree(graded, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "course.toml"


def sums(out="graded"):
    return {r["person"]: (r["score"], r["max_score"]) for r in table(out / "totals.csv")}


def regraded(course):
    return grade("class", course.parent / "graded")


def test_the_courses_tasks_and_points_count(graded):
    rows = tasks(graded / "graded", "now")
    assert {"explained_share", "lambda_one"} <= rows.keys() and not rows.keys() & {*SLOW, "f_test"}
    assert (rows["rao_f"]["score"], rows["rao_f"]["max_score"]) == ("6", "6")
    assert sums(graded / "graded")["now"] == (f"{POINTS - 3}", f"{POINTS}")
    assert "Hinweise zur Abgabe" not in feedback(graded / "graded", "now")
    assert tasks(graded / "graded", "erring")["explained_share"]["mistake"] == "lambda-itself"
    assert tasks(graded / "graded", "copying")["explained_share"]["score"] == "0"
    assert grades(graded / "graded")["other"]["status"] == "unknown-sheet"
    assert "14,4 von 24" in (graded / "graded" / "report.html").read_text(encoding="utf-8")


def test_a_notebook_from_before_is_not_marked_down(graded):
    """Neither for the two tasks that it lacks, nor for its mistake in one that has gone."""
    assert sums(graded / "graded")["before"] == (f"{POINTS - 3 - 3}", f"{POINTS - 3}")
    page = feedback(graded / "graded", "before")
    assert page.count("fehlt in diesem Notebook") == 2 and "(4 → 6)" in page
    assert "„Aufgabe 5: Kritischer Wert und p-Wert“ steht im Notebook, zählt" in page
    assert "Aufgabe 11: Das Ergebnis berichten" in page
    report = (graded / "graded" / "report.html").read_text(encoding="utf-8")
    assert "anderen Aufgaben oder Punkten als jetzt im Kurs: 2" in report


def test_a_letter_is_not_judged_by_options_that_the_notebook_did_not_show(graded):
    assert sums(graded / "graded")["swapped"] == (f"{POINTS - 3 - 1}", f"{POINTS - 1}")


def test_editing_the_notebook_changes_no_tasks_or_points(graded):
    assert sums(graded / "graded")["editing"] == (f"{POINTS - 3 - 1}", f"{POINTS}")
    assert "zählt als nicht beantwortet" in feedback(graded / "graded", "editing")


def test_graded_work_follows_a_change_and_its_reversal(course, capsys):
    out = regraded(course)
    before, original = table(out / "tasks.csv"), course.read_text(encoding="utf-8")
    assert tasks(out, "erring")["rao_f"]["score"] == "4.8"  # df1 is a fifth of the task
    edit(course, "rao_f = 6", f"rao_f = 1, {WRITTEN} = 6")
    edit(course, "without = [", "without = ['lambda_one', ")
    capsys.readouterr()
    assert main(["mark", "graded", "--export", "pages"]) == 0
    assert f"rao_f 6 → 1, {WRITTEN} 3 → 6, lambda_one 1 → –" in capsys.readouterr().err
    regraded(course)
    assert "now: 23 → 19" in capsys.readouterr().out
    assert tasks(out, "erring")["rao_f"]["score"] == "0.8"
    assert tasks(out, "now")[WRITTEN]["score"] == "4"
    copy = json.loads((out / "autograded" / "now" / SHEET / f"{SHEET}.ipynb").read_bytes())
    (cell,) = (cell for cell in copy["cells"] if cell["id"] == WRITTEN)
    with Gradebook(f"sqlite:///{out / 'gradebook.db'}") as book:
        mark = book.find_grade(WRITTEN, SHEET, SHEET, "now")
        assert (mark.score, mark.max_score, cell["metadata"]["nbgrader"]["points"]) == (4, 6, 6)

    course.write_text(original, encoding="utf-8")
    (out / "gradebook.db").unlink()
    assert table(regraded(course) / "tasks.csv") == before


def mark(course, points, student="now"):
    with (
        using_course(read_course(course)),
        opened_for_marks(course.parent / "graded", None) as both,
    ):
        both[1].set_mark(both[0].load(student, SHEET), WRITTEN, points, "Gut.", None)
        both[1].commit()


def followed(course):
    """The folder as the next command leaves it, with no notebook run."""
    with (
        using_course(read_course(course)),
        opened_for_marks(course.parent / "graded", None) as both,
    ):
        publish_and_tell(*both, both[0].root)
    return course.parent / "graded"


def test_marks_and_extra_credit_are_converted_and_come_back_exactly(course):
    with Gradebook("sqlite:///graded/gradebook.db") as book:
        book.find_grade("rao_f-check", SHEET, SHEET, "now").extra_credit = -3
        book.db.commit()
    before = table(followed(course) / "tasks.csv")
    edit(course, "rao_f = 6", f"rao_f = 1, {WRITTEN} = 1")
    rows = tasks(followed(course), "now")
    assert (rows["rao_f"]["score"], rows[WRITTEN]["score"]) == ("0.5", "0.67")
    edit(course, f"rao_f = 1, {WRITTEN} = 1", "rao_f = 6")
    assert table(followed(course) / "tasks.csv") == before


def test_a_change_that_was_interrupted_can_be_taken_back(course, monkeypatch):
    before = table(followed(course) / "tasks.csv")
    edit(course, "rao_f = 6", f"rao_f = 8, {WRITTEN} = 9")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("lehrmodul.course.grading.following._changes", lambda *_: 1 / 0)
        followed(course)
    edit(course, f"rao_f = 8, {WRITTEN} = 9", "rao_f = 6")
    assert table(followed(course) / "tasks.csv") == before


def test_a_mark_waits_for_its_task_and_knows_a_changed_answer(course):
    edit(course, "without = [", f"without = ['{WRITTEN}', ")
    edit(course.parent / "class" / "now" / "a.ipynb", WORDS, "Weiß nicht.")
    (regraded(course) / "gradebook.db").unlink()
    followed(course)
    edit(course, f"'{WRITTEN}', ", "")
    assert tasks(followed(course), "now")[WRITTEN]["score"] == "2"
    assert "frühere Fassung dieser Antwort" in feedback(course.parent / "graded", "now")


def test_a_written_task_that_came_later_can_be_marked(course):
    edit(course, "without = [", f"without = ['{WRITTEN}', ")
    (course.parent / "graded" / "gradebook.db").unlink()
    followed(course)
    edit(course, f"'{WRITTEN}', ", "")
    mark(course, 1.5, "erring")
    assert tasks(followed(course), "erring")[WRITTEN]["score"] == "1.5"


def test_a_question_of_another_kind_is_another_question(course):
    question = "[[written]]\nid = 'lambda_one'\nprompt = 'Warum?'\nanswer = 'Darum.'\n"
    bank = course.parent / "solutions" / SHEET / "questions.toml"
    bank.write_text(question + "[[written.criterion]]\npoints = 1\ntext = 'Grund'", "utf-8")
    assert "lambda_one" not in tasks(followed(course), "now")
    assert "ist noch nicht geprüft" in feedback(course.parent / "graded", "now")


def test_ticks_hold_only_for_the_lines_that_were_ticked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    question = "[[written]]\nid = 'why'\nprompt = 'Warum?'\nanswer = 'Darum.'\ncriterion = "
    question += "[{points = 1, text = 'Größe'}, {points = 2, text = 'Richtung'}]"
    bank = "solutions/20-own/questions.toml"
    files = {"course.toml": "languages = ['de']", "solutions/20-own/sheet.md": "# Eigenes"}
    course = write_course(tmp_path, files | {bank: question})
    regraded(write_class(tmp_path / "class", {"a": handed_out(course, "20-own")}))
    with using_course(read_course(course)), opened_for_marks(tmp_path / "graded", None) as both:
        both[1].set_mark(both[0].load("a", "20-own"), "why", 1, "", [True, False])
        both[1].commit()
    edit(course, "['de']", "['de']\n[sheets.20-own]\npoints = {why = 1}")
    assert "Erfüllt: 0,33 von 0,33" in feedback(followed(course), "a")
    edit(tmp_path / bank, "Größe", "Intervall")
    page = feedback(followed(course), "a")
    assert "0,33 / 1" in page and "Erfüllt" not in page


def test_a_check_that_fails_is_not_the_students_fault(course, capsys):
    module = course.parent / "solutions" / SHEET / "explained_share.py"
    edit(module, "W: 1 - wilks(B, W)", "W: 1 - wilk(B, W)")
    assert main(["grade", "class"]) == main(["exercises"]) == 1
    assert capsys.readouterr().err.count("explained_share.py, line 19: NameError") == 2

    # One that fails only where the notebooks run. 21.6 of the 24 points are needed.
    edit(module, "wilk(", "wilks(")
    edit(
        module,
        "def wilks(B, W):",
        "def wilks(B, W):\n    assert 'NBGRADER_EXECUTION' not in os.environ",
    )
    edit(module, "import numpy", "import os\nimport numpy")
    for student in {folder.name for folder in (course.parent / "class").iterdir()} - {"now"}:
        shutil.rmtree(course.parent / "class" / student)
    out = grade("class", course.parent / "graded", "--pass-share", "0.9")
    assert "Die Prüfung selbst ist fehlgeschlagen" in capsys.readouterr().out
    assert "ließ sich nicht prüfen" in feedback(out, "now")
    (total,) = (row for row in table(out / "totals.csv") if row["person"] == "now")
    assert (total["score"], total["passed"]) == ("21", "undecided")


def test_a_change_to_an_own_task_is_checked_anew(course, capsys):
    module = course.parent / "solutions" / SHEET / "explained_share.py"
    edit(module, "lambda B, W: 1 - wilks(B, W)", "wilks")
    edit(module.with_name("sheet.md"), "$1 - \\Lambda$", "$\\Lambda$")
    for student in {folder.name for folder in (course.parent / "class").iterdir()} - {"now"}:
        shutil.rmtree(course.parent / "class" / student)
    out = regraded(course)
    assert "eigenen Aufgaben zu 03-wilks haben sich geändert" in capsys.readouterr().err
    assert tasks(out, "now")["explained_share"]["score"] == "0"
    assert "seit das Notebook entstand" in (out / "report.html").read_text(encoding="utf-8")


def test_a_folder_does_not_go_on_without_its_course(course, capsys, monkeypatch):
    before = (course.parent / "graded" / "totals.csv").read_bytes()
    edit(course, f"[sheets.{SHEET}]", "[sheets.04-pillai]")
    edit(course, course.read_text(encoding="utf-8").partition("04-pillai]")[2], "\n")
    assert main(["grade", "class"]) == 1
    assert f"has grades for {SHEET}, which is no sheet of this course" in capsys.readouterr().err
    assert main(["grade", "class", "--out", "fresh"]) == 1
    assert f"Add a line [sheets.{SHEET}]" in capsys.readouterr().err
    monkeypatch.chdir("class")
    assert main(["mark", "../graded", "--export", "pages"]) == 1
    assert "name it with --course" in capsys.readouterr().err
    assert (course.parent / "graded" / "totals.csv").read_bytes() == before


def test_the_pass_mark_is_the_courses_unless_a_run_names_one(course, capsys):
    grade("class", "graded", "--pass-share", "0.9")
    assert "90 % statt 60 %" in (told := capsys.readouterr().err) and "nur für diesen Lauf" in told
    regraded(course)
    assert "60 % statt 90 %" in capsys.readouterr().err
    edit(course, "pass_share = 0.6", "")
    followed(course)
    assert "50 % statt 60 %" in capsys.readouterr().err


@pytest.mark.parametrize("lost", ["metadata", "setup", "both"])
def test_a_notebook_that_lost_its_statement_keeps_its_tasks(tmp_path, lost):
    file = write_course(tmp_path)
    submission = handed_out(file, solved=False)
    if lost != "setup":
        submission.notebook["metadata"] = {}
    if lost != "metadata":
        submission.remove("setup")
    with using_course(read_course(file)):
        plan = find_work(read_notebook(bytes(submission), "a"), "a").identity.plan
    assert len(plan) == 12 and plan["rao_f"] == 6 and "rao_size" not in plan


def without_ids(submission):
    cells = [{"cell_type": c["cell_type"], "source": c["source"]} for c in submission.cells]
    return read_notebook(json.dumps(submission.notebook | {"cells": cells}).encode(), "a")


def test_neither_a_pasted_first_cell_nor_a_worked_example_adds_a_task(tmp_path):
    file = write_course(tmp_path)
    now = handed_out(file, solved=False)
    edit(file, '["rao_size"]', '["wilks_lambda", "rao_exactness"]')
    before = handed_out(file, solved=False)
    before.cell("setup")["source"] = now.cell("setup")["source"]
    with using_course(read_course(write_course(tmp_path))):
        plan = find_work(without_ids(before), "a").identity.plan
    assert "rao_size" in plan and plan.keys().isdisjoint({"wilks_lambda", "rao_exactness"})


@pytest.mark.parametrize("read", [without_ids, lambda one: read_notebook(bytes(one), "a")])
def test_a_question_is_compared_with_its_own_text_only(tmp_path, read):
    def question(id, *options):
        listed = (
            f"{{text = '{t}', feedback = '.', correct = {str('Ja' in t).lower()}}}" for t in options
        )
        return f"[[choice]]\nid = '{id}'\nprompt = 'So?'\noption = [{', '.join(listed)}]\n"

    yes = "Ja, siehe [Abschnitt](section:wilks-definition)"
    bank = question("one", yes, "Nein") + question("two", "Nein", yes)
    with course_of(tmp_path, "languages = ['de']", questions_toml=bank):
        notebook = read(Submission(SHEET, "de"))
        assert reworded(notebook, load_sheet(SHEET), "de") == {}
    bank = question("one", "Nein", yes) + question("two", "Nie", yes)
    with course_of(tmp_path, "languages = ['de']", questions_toml=bank):
        assert reworded(notebook, load_sheet(SHEET), "de") == {"one": False, "two": True}


def test_work_after_the_due_date_is_pointed_out(tmp_path):
    header = "ID,Bewertung,Bestwertung,Zuletzt geändert (Abgabe)"
    rows = [f'Teilnehmer/in{day},,10,"Mittwoch, {day}. Mai 2027, 23:59"' for day in (12, 13)]
    in_time, late = read_worksheet("\n".join([header, *rows]).encode(), "w.csv")
    with course_of(tmp_path, f"[sheets.{SHEET}]\ndue = 2027-05-12"):
        assert after_due(SHEET, in_time.handed_in) == []
        (note,) = after_due(SHEET, late.handed_in)
    assert "2027-05-13 23:59, and the course’s due date was 2027-05-12 23:59" in note.text("en")
    with course_of(tmp_path, f"[sheets.{SHEET}]\ndue = 2027-05-12T12:00:00+02:00"):
        for minute, is_late in ((0, False), (1, True)):
            stamp = f"{datetime(2027, 5, 12, 10, minute, 30, tzinfo=UTC):%Y-%m-%d %H:%M:%S.%f %Z}"
            assert bool(collected_after_due(Result("a", SHEET, timestamp=stamp))) == is_late
