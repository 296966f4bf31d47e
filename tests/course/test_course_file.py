"""course.toml, as `init` writes it and as a lecturer gets it wrong."""

import re
from datetime import datetime
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from lehrmodul._course_file import NO_COURSE, active_course, read_course
from lehrmodul.cli import main
from lehrmodul.course.sheets.release import serialise, student_notebook
from tests.book.sources import ROOT
from tests.course.example import FILES, SHEET, course_of, edit, write_course


def test_the_template_changes_nothing_and_each_of_its_lines_is_valid(tmp_path, monkeypatch):
    assert main(["init", str(tmp_path / "new")]) == 0
    monkeypatch.chdir(tmp_path / "new")
    assert main(["exercises", "3", "--lang", "en"]) == 0
    path = f"exercises/en/{SHEET}.ipynb"
    assert (tmp_path / "new" / path).read_bytes() == (ROOT / path).read_bytes()

    template = (tmp_path / "new" / "course.toml").read_text(encoding="utf-8")
    file = write_course(tmp_path, {"course.toml": re.sub("(?m)^# ", "", template)})
    assert main(["quiz", "--out", "q.xml", "--course", str(file)]) == 0
    unset = [key for key, value in vars(read_course(file)).items() if not value]
    assert not unset and "rao_size" in template


def test_init_leaves_a_course_alone(tmp_path, capsys):
    file = write_course(tmp_path)
    assert main(["init", str(tmp_path)]) == 1
    assert "exists already" in capsys.readouterr().err
    assert file.read_text(encoding="utf-8") == FILES["course.toml"]


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("lecturer", "lecturor", "lecturor: There is no such key. Did you mean lecturer?"),
        (
            "without",
            "witout",
            "sheets.03-wilks.witout: There is no such key. Did you mean without?",
        ),
        (
            "[sheets.03-wilks]",
            "[sheet.03-wilks]",
            "sheet: There is no such key. Did you mean sheets",
        ),
        ("03-wilks", "03-wilk", "sheets.03-wilk: There is no such sheet. Did you mean 03-wilks?"),
        ("03-wilks", "3", "sheets.3: There is no such sheet. Did you mean 03-wilks?"),
        (
            "rao_size",
            "rao_sise",
            "without: The sheet has no task 'rao_sise'. Did you mean rao_size?",
        ),
        ("rao_f", "pillai_f", "points: The sheet has no task 'pillai_f'. It is on 04-pillai."),
        ("rao_f", "rao_size", "points: rao_size has points, but `without` leaves it out."),
        ("= 6", "= 0", "points.rao_f: Expected a number from 0.01 to 1000"),
        ("= 6", '= "1,5"', "points.rao_f: Expected a number"),
        ("= 6", "= nan", "points.rao_f: Expected a number"),
        ('["rao_size"]', '"rao_size"', "without: Expected a list of names"),
        ("9, 10", '"04-wilk"', "chapters: There is no chapter '04-wilk'. Did you mean 04-wilks?"),
        ("9, 10", "42", "chapters: There is no chapter '42'."),
        ('["de"]', '["deu"]', "languages: There is no language 'deu'. Did you mean de?"),
        ('["de"]', "[]", "languages: Name at least one language"),
        ("0.6", "60", "pass_share: Expected a share from 0 to 1"),
        ("0.6", "true", "pass_share: Expected a share from 0 to 1"),
        ("0.6", "0,6", "is not valid TOML: .* line 8.*: pass_share = 0,6"),
        ('"Ihr Name"', "„Ihr Name“", "is not valid TOML: .* line 2.*: lecturer = „Ihr Name“"),
        ('"Ihr Name"', "7", "lecturer: Expected text in quotation marks"),
        ("2027-05-12T23:59:00", '"12.5.2027"', "due: Expected a date like 2027-05-12"),
        ("https://", "", "url: The book's address must begin with https://"),
        ("logo.png", "logo.pgn", "logo: There is no file .* Did you mean logo.png?"),
        ("logo.png", "course.toml", "logo: course.toml is no PNG, JPEG or SVG picture."),
        ("logo.png", "bilder\\name.png", "logo: .*backslash"),
        ("due =", "pass_share = 1\ndue =", "pass_share: This key must stand above the first line"),
    ],
)
def test_a_mistake_gets_one_line_with_its_key(tmp_path, capsys, old, new, line):
    file = write_course(tmp_path)
    edit(file, old, new)
    assert main(["exercises", "--out", str(tmp_path / "out"), "--course", str(file)]) == 1
    (printed,) = capsys.readouterr().err.splitlines()
    assert printed.startswith("lehrmodul: course.toml")
    assert re.search(line.replace("?", r"\?"), printed), printed
    assert not (tmp_path / "out").exists() and active_course() is NO_COURSE


@pytest.mark.parametrize(
    ("file", "old", "new", "line"),
    [
        ("questions.toml", "prompt =", "promt =", "lambda_one: prompt is missing; is promt meant"),
        ("questions.toml", "wilks-definition", "wilks-defintion", "Did you mean wilks-definition"),
        ("questions.toml", "lambda_one", "rao_f", "the task rao_f needs a name of its own"),
        ("questions.toml", "lambda_one", "gini_mean", "both have a task gini_mean"),
        (
            "sheet.md",
            "(B, W)\n    ###",
            "(B, W\n    ###",
            "sheet.md: '(' was never closed in the line",
        ),
        ("explained_share.py", "task.right(", "task.rihgt(", "explained_share.py, line 21: Attr"),
        ("explained_share.py", "def wilks(B, W):", "def wilks(B, W)", ".py, line 11: SyntaxError"),
    ],
)
def test_a_slip_in_an_own_task_gets_one_line(tmp_path, capsys, file, old, new, line):
    course = write_course(tmp_path)
    edit(tmp_path / "solutions" / SHEET / file, old, new)
    assert main(["exercises", "--out", str(tmp_path / "out"), "--course", str(course)]) == 1
    (printed,) = capsys.readouterr().err.splitlines()
    assert line in printed


def test_the_examples_of_the_docs_pass_their_samples(tmp_path, capsys):
    (write_course(tmp_path).parent / "solutions" / SHEET / "values.json").touch()
    assert main(["samples", "--seeds", "1", "--course", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert "5 passed and 0 failed" in printed and "no task may read them: values.json" in printed


def test_two_languages_need_both_in_own_tasks(tmp_path, capsys):
    file = write_course(tmp_path)
    edit(file, '["de"]', '["de", "en"]')
    assert main(["figures", "--list", "--course", str(file)]) == 1
    assert f"{SHEET}/questions.toml, choice lambda_one" in capsys.readouterr().err


def test_commands_refuse_what_the_course_does_not_have(tmp_path, capsys, monkeypatch):
    write_course(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert main(["exercises", "4"]) == main(["exercises", "--lang", "en"]) == 1
    sheet, language = capsys.readouterr().err.splitlines()
    assert "Add a line [sheets.04-pillai]" in sheet and "--lang en is not among" in language


@pytest.mark.parametrize("due", ["2027-05-12", '"2027-05-12"', "2027-05-12 23:59:00"])
def test_a_day_is_due_at_its_end(tmp_path, due):
    with course_of(tmp_path, f"\ufeff[sheets.{SHEET}]\r\ndue = {due}\r\n"):
        assert active_course().due(SHEET) == datetime(2027, 5, 12, 23, 59)


def test_text_stays_text_on_a_sheet(tmp_path):
    title = r"1. <b>A</b> &amp; *B* [C](D) `E` \(F\) $G$ | # H"
    with course_of(tmp_path, f"title = '{title}'\nlogo = 'logo.png'"):
        notebook = student_notebook(SHEET, "en")
    nbformat.validate(nbformat.reads(serialise(notebook).decode(), 4))
    page = BeautifulSoup(MarkdownIt().render(notebook.cells[0].source), "html.parser")
    assert title in page.text and "$" not in notebook.cells[0].source
    assert {tag.name for tag in page.find_all()} == {"h1", "p", "span", "img"}


def test_the_quiz_has_the_courses_questions_and_points(tmp_path):
    file = write_course(tmp_path)
    edit(file, '["rao_size"]', '["wilks_meaning"]')
    edit(file, "rao_f = 6", "revision_conclusion = 4, lambda_one = 2.5")
    assert main(["quiz", "--out", str(tmp_path / "q.xml"), "--course", str(file)]) == 0
    quiz = ElementTree.parse(tmp_path / "q.xml")
    points = {q.findtext("idnumber"): q.findtext("defaultgrade") for q in quiz.iter("question")}
    assert (points["lambda_one-de"], points["revision_conclusion-de"]) == ("2.5", "4")
    assert not {"wilks_meaning-de", "pillai_meaning-de", "lambda_one-en"} & points.keys()
    categories = " ".join(text.text for text in quiz.iterfind("question/category/text"))
    assert set(re.findall(r"Kapitel (\d+)", categories)) == {*map("0{}".format, "123459"), "10"}
    assert "https://example.org/mv/de/04-wilks.html" in (tmp_path / "q.xml").read_text("utf-8")
