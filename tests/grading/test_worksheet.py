"""Reading and filling in Moodle's grading worksheet."""

import pytest

from lehrmodul import InputError
from lehrmodul.course.grading.output.worksheet import read_worksheet
from tests.grading.worksheets import rows, worksheet

NAMES = {7: "Prüfling Größe", 8: "Student Absent"}


@pytest.mark.parametrize(
    ("lang", "column", "grade"), [("en", "Grade", "37.50"), ("de", "Bewertung", "37,50")]
)
@pytest.mark.parametrize(
    "saved_as",
    [{}, {"delimiter": ";", "encoding": "cp1252"}, {"delimiter": "\t", "encoding": "utf-16"}],
)
def test_only_the_grade_changes_and_the_form_is_moodles(lang, column, grade, saved_as):
    sheet = read_worksheet(worksheet(NAMES, lang, maximum=50, **saved_as), "w.csv")
    assert [row.participant for row in sheet.rows] == ["7", "8"]
    sheet.rows[0].set_grade(0.75)
    expected = rows(worksheet(NAMES, lang, maximum=50))
    expected[0][column] = grade
    assert rows(sheet.to_bytes()) == expected


def test_extra_credit_is_capped_because_moodle_would_skip_the_row():
    sheet = read_worksheet(worksheet(NAMES, "en"), "w.csv")
    sheet.rows[0].set_grade(1.1)
    assert rows(sheet.to_bytes())[0]["Grade"] == "100.00"


def test_a_german_spreadsheets_comma_is_not_sent_to_an_english_moodle():
    saved = worksheet(NAMES, "en", delimiter=";").replace(b"100.00", b"100,00")
    sheet = read_worksheet(saved, "w.csv")
    sheet.rows[0].set_grade(0.125)
    assert rows(sheet.to_bytes())[0]["Grade"] == "12.50"


def test_a_name_is_no_formula():
    sheet = read_worksheet(worksheet({1: "=1+1"}, "en"), "w.csv")
    assert rows(sheet.to_bytes())[0]["Full name"] == "'=1+1"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"student,points\na,1\n", "lacks the columns Identifier and Grade"),
        (b"PK\x03\x04", "not a CSV file"),
        (worksheet(NAMES, "de") + b"\xff", "not text in one encoding"),
        (worksheet({}, "de"), "lists no participants"),
        (b"Identifier,Grade,Scale\nParticipant 1,,pass\n", "uses a scale"),
        (worksheet(NAMES, "en").replace(b"100.00", b"many"), "line 2: the maximum grade 'many'"),
        (worksheet(NAMES, "en").replace(b"Participant 8", b"Sum"), "line 3: 'Sum' is not"),
    ],
)
def test_an_unusable_worksheet_is_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_worksheet(content, "w.csv")
