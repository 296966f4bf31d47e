"""Check cells go by their notebook's tasks, whichever course the package has."""

import pytest

from lehrmodul._course_file import read_course, using_course
from lehrmodul._errors import SetupError
from lehrmodul.course.sheets.source import source_notebook
from tests.course.example import SHEET, edit, handed_out, write_course
from tests.grading.submissions import Submission


@pytest.fixture
def course(tmp_path):
    file = write_course(tmp_path)
    edit(file, 'url = "https://example.org/mv"\n', "")
    return file


def ran(submission, *cells):
    variables = {}
    for id in ("setup", *cells):
        exec(submission.cell(id)["source"], variables)
    return variables


def test_a_package_without_the_course_checks_what_it_knows_and_says_so(course, capsys):
    variables = ran(handed_out(course), "rao_f")
    assert "kennt explained_share, lambda_one nicht" in capsys.readouterr().out
    assert eval('sheet.check("rao_f")', variables).points == 6
    assert "keine Aufgabe" in repr(eval('sheet.hint("rao_size")', variables))
    with pytest.raises(ValueError, match="kennt lambda_one nicht"):
        eval('sheet.check("lambda_one")', variables)
    edit(course, "01-estimators", "20-effects")
    with pytest.raises(SetupError, match="das aktuelle Paket Ihres Kurses"):
        ran(handed_out(course, "20-effects"))


def test_a_notebook_from_before_keeps_its_points_and_is_told_of_the_change(course, capsys):
    before = Submission(SHEET, "de").with_model_answers()
    with using_course(read_course(course)):
        summary = repr(eval("sheet.summary()", ran(before, "rao_f")))
    assert "einen anderen Stand" in capsys.readouterr().out
    assert "4 von 23 Punkten" in summary and "rao_size" in summary and "lambda_one" not in summary


def test_nbgraders_hidden_test_gives_the_courses_points_whatever_the_notebook_says(course):
    submission = handed_out(course).edit("setup", '"rao_f": 6', '"rao_f": 60')
    with using_course(read_course(course)):
        variables = ran(submission, "rao_f")
        (test,) = (cell for cell in source_notebook(SHEET, "de").cells if cell.id == "rao_f-check")
        *_, importing, call, _ = test.source.splitlines()
        exec(importing, variables)
        assert eval(call, variables) == test.metadata.nbgrader.points == 6
