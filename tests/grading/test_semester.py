"""A semester with every mishap in it, from Moodle's downloads to Moodle's gradebook.

LEHRMODUL_TEST_SEMESTER=7x120 gives it seven sheets and 120 students.
"""

import os
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.running import table
from tests.grading.semester import ROLES, THEIR_COMMENT, Semester

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("semester")]

LENGTH, SIZE = map(int, os.environ.get("LEHRMODUL_TEST_SEMESTER", f"3x{len(ROLES)}").split("x"))


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    return Semester(tmp_path_factory.mktemp("semester"), LENGTH, SIZE).play()


def expected_total(term, user):
    own = {sheet: term.works.get((sheet, user)) for sheet in term.sheets}
    score, pending = (sum(getattr(w, x) for w in own.values() if w) for x in ("score", "pending"))
    maximum = sum(load_sheet(sheet).points for sheet in term.sheets)
    best = score + pending
    if user is term.role["by hand"]:  # who has half of the first sheet's points in Moodle
        best += load_sheet(term.sheets[0]).points / 2 - own[term.sheets[0]].score
    passed = "yes" if 2 * score >= maximum else "no" if 2 * best < maximum else "undecided"
    scores = [work and work.score for work in own.values()]
    return [user.number, user.name, user.email, *scores, score, maximum, pending, passed]


def row_of(term, sheet, role):
    rows = table(term.out / "grades.csv")
    (row,) = (r for r in rows if (r["sheet"], r["person"]) == (sheet, term.role[role].number))
    return row


def test_the_totals_are_exactly_those_expected(term):
    rows = table(term.out / "totals.csv")
    sums = ["score", "max_score", "pending", "passed"]
    assert list(rows[0])[:-2] == ["person", "name", "email", *term.sheets, *sums]
    expected = [expected_total(term, user) for user in term.users]
    assert {line[-1] for line in expected} >= {"yes", "no"}
    assert sorted(list(row.values())[:-2] for row in rows) == [
        [cell if isinstance(cell, str) else "" if cell is None else f"{cell:g}" for cell in line]
        for line in expected
    ]
    assert not (term.out / "people.csv").exists()


def test_the_workbook_has_them_as_numbers(term):
    _, *rows = load_workbook(term.out / "totals.xlsx").active.values
    expected = [expected_total(term, user) for user in term.users]
    assert sorted(list(row[:-2]) for row in rows) == expected


def test_moodle_ends_with_everyones_points_and_the_teachers_own_entries(term):
    by_hand = {(term.sheets[0], term.role["by hand"]): 50, (term.sheets[0], term.role["absent"]): 0}
    for sheet, assignment in term.assignments.items():
        for user, record in assignment.records.items():
            work = term.works.get((sheet, user))
            if (sheet, user) in by_hand or not work:
                assert record.grade == by_hand.get((sheet, user)), (sheet, user)
            else:
                share = Fraction(work.score) / Fraction(load_sheet(sheet).points)
                error = Fraction(str(record.grade)) - assignment.maximum * share
                assert abs(error) <= Fraction(1, 200), (sheet, user)
            if work:
                (page,) = record.pages.values()
                assert f"{work.score:g} " in page.split('class="total">')[1][:8].replace(",", ".")
    records = term.assignments[term.sheets[0]].records
    assert records[term.role["old sheet"]].comment.endswith(THEIR_COMMENT)
    assert records[term.role["absent"]].comment == "- excused"


def test_who_is_new_is_told_even_after_a_run_that_was_killed(term):
    said = term.said[f"{term.sheets[1]} first"]
    handed_in = 2 + sum(sheet == term.sheets[1] for sheet, _ in term.works)
    assert f"New for this sheet ({handed_in}):" in said
    assert term.role["newcomer"].name in said
    assert "Points changed" not in said


def test_the_wrong_sheet_is_explained_to_its_author_and_changes_nothing(term):
    first, second = term.sheets[:2]
    row = row_of(term, second, "wrong sheet")
    assert (row["status"], row["score"]) == ("wrong-sheet", "")
    record = term.assignments[second].records[term.role["wrong sheet"]]
    assert f"{first}.ipynb belongs to" in record.comment
    assert "does not count here" in row_of(term, second, "old sheet")["reason"]


def test_a_change_of_name_keeps_the_mark_and_is_told_with_the_points(term):
    sheet, user = term.sheets[1], term.role["renamed"]
    said, id = term.said[f"{sheet} second"], term.assignments[sheet].ids[user]
    assert f"Prüfling 003_{id} is now called Zoë Neu_{id}." in said
    assert f"Zoë Neu: {term.before_renaming:g} → {term.works[sheet, user].score:g}\n" in said
    assert row_of(term, sheet, "renamed")["student"] == f"Zoë Neu_{id}"


def test_an_outdated_override_drafts_and_late_work_get_a_remark(term):
    sheet = term.sheets[0]
    assert "by hand / automatic: 1 / 0" in row_of(term, sheet, "overridden")["reason"]
    assert "Entwurf (nicht abgegeben)" in row_of(term, sheet, "by hand")["reason"]
    assert "late (1 Tag später)" in row_of(term, sheet, "married")["reason"]
    assert "late (1 day late)" in row_of(term, term.sheets[1], "married")["reason"]
    assert row_of(term, sheet, "namesake")["reason"] == ""


def test_what_was_lost_is_named_and_no_points_move(term):
    after_deletion, after_damage = (term.said[f"{sheet} second"] for sheet in term.sheets[:2])
    assert "gradebook.db is missing." in after_deletion
    assert "Nobody is new, no points changed." in after_deletion
    assert "gradebook.db is damaged" in after_damage
    assert "Points changed (1)" in after_damage
    assert "secret .lehrmodul-secret was missing" in after_damage
