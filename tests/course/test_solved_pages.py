"""``exercises --solutions`` on a course's own sheet. The shipped ones: test_model_solutions."""

import subprocess

import pytest
from bs4 import BeautifulSoup

from lehrmodul._course_file import read_course, using_course
from lehrmodul.cli import main
from lehrmodul.course.grading.output.markup import sheet_text
from lehrmodul.course.solved.showing import readable
from lehrmodul.course.solved.solving import EXAMPLE_ID
from lehrmodul.tasks.catalogue import find_task, load_sheet
from tests.course.example import edit
from tests.course.own_sheet import NAME, write_own_course
from tests.course.solved_pages import assert_clean_and_complete
from tests.grading.made_up import words

SOLUTIONS = ["exercises", "--solutions"]
DATA = 'sums = sheet.data("sums")["sum"]'


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "solved" / "de" / f"{NAME}.html"


def test_the_page_agrees_with_the_course_and_shows_every_result(tmp_path, path, capsys):
    course = write_own_course(tmp_path)
    assert main([*SOLUTIONS, "--book-url", "https://example.org/b"]) == 0
    assert capsys.readouterr().err == ""
    assert list(tmp_path.rglob("*.html")) == [path]
    with using_course(read_course(course)):
        sheet = load_sheet(NAME)
        page = assert_clean_and_complete(path.read_text(encoding="utf-8"), sheet)
        between, within = sheet.data["sums"].of(page.select_one(".notice code").text)["sum"]
    assert words(page.header) == "Stats <b>1</b> & $x$ · A. Lecturer"
    assert page.header.img["src"].startswith("data:image/png")
    assert words(page.h2) == "Aufgabe 1: Der Anteil (5 Punkte)"
    assert page.main.a["href"] == "https://example.org/b/de/05-pillai.html#pillai-effect-size"
    assert "Nur für mich" not in str(page)

    def numbers(task):
        texts = (words(cell).replace(",", ".") for cell in page.select(f"#{task} td"))
        return [text if text.isalpha() else pytest.approx(float(text), abs=1e-4) for text in texts]

    assert numbers("own_share") == [between / (between + within), "False"]
    first, second, share = numbers("share")
    assert share == first.expected / (first.expected + second.expected)
    assert words(page.find(id="no_effect")) == (
        "Lösung: (b) (a) Alles erklärt Falsch. Das wäre 1. "
        "(b) Nichts erklärt Richtig. Dann ist B = 0."
    )
    assert page.main.text.count("Alles erklärt") == 1
    assert words(page.find(id="half")).endswith("0,5 (Toleranz ± 0,01) Es ist die Hälfte.")
    assert "Streuung. Wofür es Punkte gibt 2 Punkte: Nennt" in words(page.find(id="in_words"))


def test_the_example_id_is_the_one_whose_numbers_a_model_answer_quotes():
    assert f"the id `{EXAMPLE_ID}`" in find_task("sleep_report").answer.en


def test_a_second_run_gives_the_same_bytes_and_starts_no_program(tmp_path, path, monkeypatch):
    cell = """
!pip list
import matplotlib.pyplot as plt
print([np.random.rand(), np.random.default_rng().normal(size=1)[0], object()])
plt.plot(sums)"""
    write_own_course(tmp_path, ("sheet.md", DATA, DATA + cell))
    monkeypatch.setattr(subprocess, "Popen", None)
    assert main(SOLUTIONS) == 0
    first = path.read_bytes()
    assert main(SOLUTIONS) == 0
    assert path.read_bytes() == first
    page = BeautifulSoup(first, "html.parser")
    assert len(page.select(".output img")) == 1
    assert "np.float" not in page.select_one(".output pre").text


def test_only_an_untouched_page_of_ours_is_replaced(tmp_path, path, capsys):
    course = write_own_course(tmp_path)
    assert main(SOLUTIONS) == 0
    edit(course, "A. Lecturer", "Another")
    assert main(SOLUTIONS) == 0
    edit(path, "Another", "My own words")
    assert main(SOLUTIONS) == 1
    assert "--force" in capsys.readouterr().err
    assert b"My own words" in path.read_bytes()
    assert main([*SOLUTIONS, "--force"]) == 0
    assert b"My own words" not in path.read_bytes()


@pytest.mark.parametrize(("due", "warns"), [("2999-01-01", True), ("2001-01-01T10:00:00Z", False)])
def test_a_deadline_that_lies_ahead_is_warned_of(tmp_path, path, capsys, due, warns):
    write_own_course(tmp_path, ("course.toml", "points =", f"due = {due}\npoints ="))
    assert main(SOLUTIONS) == 0
    assert (f"deadline of {NAME} has not passed" in capsys.readouterr().err) == warns
    assert path.exists()


@pytest.mark.parametrize(
    ("edits", "options", "line"),
    [
        ([("sheet.md", "+ within)", "+ rest)")], [], "sheet.md, line 11: the model solution of"),
        ([("sheet.md", "> 0.9", "< 0.9")], [], "Its large is True, where False is expected"),
        ([("sheet.md", '("sums")', '("sum")')], [], "line 16: a given cell fails"),
        ([], ["--out", "solutions"], "is for the sheets' sources"),
        ([], ["--nbgrader", "course"], "does not go with --nbgrader"),
    ],
)
def test_what_goes_wrong_is_one_line_and_no_page(tmp_path, path, capsys, edits, options, line):
    write_own_course(tmp_path, *edits)
    assert main([*SOLUTIONS, *options]) == 1
    (message,) = capsys.readouterr().err.splitlines()
    assert line in message
    assert not list(tmp_path.rglob("*.html"))


@pytest.mark.parametrize("options", [[], ["--book-url", "https://example.org"]])
def test_own_tasks_without_an_address_need_the_built_package(tmp_path, path, capsys, options):
    write_own_course(tmp_path)
    assert main(["exercises", *options]) == 0
    assert ("package from `lehrmodul build`" in capsys.readouterr().err) == (not options)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.00012345, "0,0001234"),
        (2.5e-9, "2,5 · 10⁻⁹"),
        ({"b", "a"}, "['a', 'b']"),
        ([True, 2], "[True, 2]"),
        ({"<i>": ([1, 2], 3)}, "<i> [0] 1 2 [1] 3"),
        (list(range(1000)), "ein Array der Form (1000,)"),
    ],
)
def test_values_read_as_what_they_are(value, text):
    assert BeautifulSoup(readable(value, "de"), "html.parser").get_text(" ") == text


def test_a_sheets_text_loads_and_runs_nothing():
    text = "a<sub>1</sub> <img src=x.png> ![Bild](https://example.org/p.png)\n\n<script>x</script>"
    page = BeautifulSoup(sheet_text(text), "html.parser")
    assert [element.name for element in page()] == ["p", "sub", "a"]
