"""Reading and filling in Moodle's grading worksheet."""

from datetime import datetime

import pytest

from lehrmodul import InputError
from lehrmodul.course.grading.moodle.worksheet import read_worksheet, to_bytes
from tests.grading.worksheets import rows, worksheet

NAMES = {7: "Prüfling Größe", 8: "Student Absent"}


def with_share(content, share):
    row = read_worksheet(content, "w.csv")[0]
    return rows(to_bytes(row.header, [row.with_cells(grade=row.format(row.scaled(share)))]))[0]


@pytest.mark.parametrize(
    ("lang", "column", "grade"), [("en", "Grade", "37.50"), ("de", "Bewertung", "37,50")]
)
@pytest.mark.parametrize(
    "saved_as",
    [{}, {"delimiter": ";", "encoding": "cp1252"}, {"delimiter": "\t", "encoding": "utf-16"}],
)
def test_only_the_grade_changes_and_the_form_is_moodles(lang, column, grade, saved_as):
    expected = rows(worksheet(NAMES, lang, maximum=50))[0] | {column: grade}
    assert with_share(worksheet(NAMES, lang, maximum=50, **saved_as), 0.75) == expected


def test_extra_credit_is_capped_because_moodle_would_skip_the_row():
    assert with_share(worksheet(NAMES, "en"), 1.1)["Grade"] == "100.00"


def test_a_german_spreadsheets_comma_is_not_sent_to_an_english_moodle():
    saved = worksheet(NAMES, "en", delimiter=";").replace(b"100.00", b"100,00")
    assert with_share(saved, 0.125)["Grade"] == "12.50"


def test_a_name_is_no_formula():
    assert with_share(worksheet({1: "=1+1"}, "en"), 0)["Full name"] == "'=1+1"


@pytest.mark.parametrize(
    ("shown", "time"),
    [
        ("Thursday, 24 December 2026, 3:44 PM", "2026-12-24 15:44"),
        ("Monday, March 1, 2027, 12:05 AM", "2027-03-01 00:05"),
        ("Sunday, 2 May 2027, 12:05\u202fpm", "2027-05-02 12:05"),
        ("Montag, 1. März 2027, 09:05", "2027-03-01 09:05"),
        ("Donnerstag, 24. Dezember 2026, 23:59", "2026-12-24 23:59"),
        ("-", None),
    ],
)
def test_moodles_dates_are_read(shown, time):
    content = worksheet(NAMES, "en").replace(b",-,", f',"{shown}",'.encode())
    assert read_worksheet(content, "w.csv")[0].modified == (time and datetime.fromisoformat(time))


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
