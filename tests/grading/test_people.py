"""One row per person: who is recognised, who is kept apart, and who is asked about."""

import csv

import pytest
from openpyxl import load_workbook

from lehrmodul import InputError
from lehrmodul.course.grading.moodle.assignments import read_download, sheet_of
from lehrmodul.course.grading.upkeep import upgrade, withdraw
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Member, Result
from tests.grading.made_up import read_page, words
from tests.grading.mock_moodle import Assignment, User
from tests.grading.results import FIRST, SECOND, Course
from tests.grading.running import table

BOTH = (FIRST, SECOND)
ANNA, BEN = "anna@example.invalid", "ben@example.invalid"


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def moodle(course, sheet, points, worksheet=True, is_blind=False, **options):
    """``points`` are by user; None for no submission."""
    assignment = Assignment(list(points), 10 * int(sheet[:2]), **options)
    assignment.is_blind = is_blind
    for user, own in points.items():
        if own is not None:
            course.hand_in(sheet, assignment, user, own, typed_id=getattr(user, "typed", ""))
    if worksheet:
        course.download(sheet, assignment)
    return assignment


def typing(id, *fields):
    user = User(*fields)
    user.typed = id
    return user


def answer(course, person, encoding="utf-8-sig", delimiter=",", added=()):
    """Fill in people.csv as a spreadsheet program would save it."""
    path = course.out / "people.csv"
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines())) if path.exists() else []
    with path.open("w", encoding=encoding, newline="") as stream:
        columns = list(rows[0]) if rows else ["account", "sheet", "person"]
        writer = csv.DictWriter(stream, columns, delimiter=delimiter)
        writer.writeheader()
        writer.writerows([*(row | {"person": person(row)} for row in rows), *added])


def test_the_address_tells_namesakes_apart_and_survives_a_change_of_name(course):
    one, two, absent = User("Anna B", ANNA), User("Anna B", BEN), User("Cem", "c@example.invalid")
    moodle(course, FIRST, {one: 19, two: 2, absent: None})
    two.name, one.email = "Anna Neu", ANNA.upper()
    moodle(course, SECOND, {absent: None, two: 3, one: 10}, lang="de")
    assert course.totals("name", *BOTH, "score", "passed", "remark") == {
        ANNA: ("Anna B", "19", "10", "29", "yes", ""),
        BEN: ("Anna Neu", "2", "3", "5", "no", ""),
        absent.email: ("Cem", "", "", "0", "no", ""),
    }
    assert words(read_page(course.out / "report.html")).count("Cem") == 3


def test_a_new_address_is_linked_by_a_second_download_of_one_assignment(course):
    user = User("Anna B", ANNA)
    first = moodle(course, FIRST, {user: 19, User("Ben", BEN): 0})
    user.name, user.email = "Anna Neu", "neu@example.invalid"
    course.download(FIRST, first)
    moodle(course, SECOND, {user: 10})
    assert course.totals("score")[user.email] == ("29",)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (("Anna B", ANNA), ("Anna B", BEN)),
        (("Anna B", ANNA), ("Zoë Neu", BEN)),
        (("Anna B", ANNA, "1"), ("Zoë Neu", ANNA, "2")),
    ],
)
@pytest.mark.parametrize("is_one", [True, False])
def test_look_alikes_stay_apart_until_the_instructor_decides(course, before, after, is_one):
    typed = "" if before[0] == after[0] or len(before) == 3 else "4711"
    moodle(course, FIRST, {typing(typed, *before): 15})
    moodle(course, SECOND, {typing(typed, *after): 15})
    rows = course.totals("score", "passed", "remark")
    assert [row[:2] for row in rows.values()] == [("15", "undecided")] * 2
    assert all(row[2].startswith("Perhaps the same person as") for row in rows.values())
    assert "people.csv" in course.said

    answer(course, lambda row: row["suggestion" if is_one else "account"])
    expected = [("30", "yes", "")] if is_one else [("15", "no", "")] * 2
    assert list(course.totals("score", "passed", "remark").values()) == expected
    assert "people.csv" not in course.said


def test_an_answer_does_not_silence_a_later_doubt(course):
    anna = User("Anna", ANNA)
    moodle(course, FIRST, {anna: 15}, worksheet=False)
    moodle(course, SECOND, {anna: 15})
    course.publish()
    answer(course, lambda row: row["suggestion"])
    moodle(course, "03-wilks", {User("Anna", BEN): 15})
    assert course.totals("score", "passed") == {ANNA: ("30", "undecided"), BEN: ("15", "undecided")}


def test_a_withdrawn_sheet_leaves_the_totals_and_keeps_its_files(course):
    for sheet in BOTH:
        moodle(course, sheet, {User("Anna", ANNA): 15})
    course.publish()
    with pytest.raises(InputError, match="has no submission 'Anna'"):
        withdraw(course.folder, [SECOND, f"{FIRST}/Anna"], print)
    withdraw(course.folder, [SECOND], print)
    assert course.totals("score", "max_score") == {ANNA: ("15", "22")}
    assert not list(course.out.glob(f"upload/{SECOND}*"))
    assert len(list(course.out.glob(f"withdrawn/*/results/Anna_20/{SECOND}.json"))) == 1


def test_an_upgrade_leaves_out_a_sheet_that_one_student_began_early(course):
    for student in "abc":
        course.give(FIRST, student, 19)
    course.give(SECOND, "a", 1)
    course.folder.update(format=1, set_with={})
    upgrade(course.folder, print)
    assert set(course.totals("max_score", "passed").values()) == {("22", "yes")}
    assert "it is not in the totals" in course.said


def test_an_address_that_two_share_identifies_neither(course):
    users = [User("Anna", ANNA), User("Ben", ANNA)]
    for sheet in BOTH:
        moodle(course, sheet, dict.fromkeys(users, 15))
    assert list(course.totals("score", "passed").values()) == [("15", "undecided")] * 4


def test_without_worksheets_the_suggestions_settle_a_class_in_german_excel(course):
    users = [typing("1", "Jürgen M"), typing("2", "Jürgen M"), typing("3", "=Ben")]
    moodle(course, FIRST, dict(zip(users, (19, 2, 7), strict=True)), worksheet=False)
    moodle(course, SECOND, dict(zip(users[::-1], (1, 3, 10), strict=True)), worksheet=False)
    assert len(course.totals()) == 6
    assert "Without the worksheet" in course.said
    answer(course, lambda row: row["suggestion"], encoding="cp1252", delimiter=";")
    assert course.totals(*BOTH, "passed") == {
        "Jürgen M_10": ("19", "10", "yes"),
        "Jürgen M_11": ("2", "3", "no"),
        "'=Ben_12": ("7", "1", "no"),
    }


def test_a_blind_sheet_is_open_until_the_names_are_revealed(course):
    users = {User("Anna", ANNA): 15, User("Ben", BEN): 0}
    moodle(course, FIRST, users)
    blind = moodle(course, SECOND, users, is_blind=True)
    assert course.totals("passed", "remark")[ANNA] == (
        "undecided",
        f"Points for {SECOND} may stand in another row.",
    )
    blind.is_blind = False
    revealed = read_download(blind.download_worksheet(course.place / "w.csv"))
    course.keep(sheet_of(course.folder, revealed, FIRST), revealed.path)
    assert course.totals("score", "passed") == {ANNA: ("30", "yes"), BEN: ("0", "no")}


def test_slips_in_people_csv_are_named(course):
    anna, ben = User("Anna", ANNA, "007"), User("Ben", BEN)
    moodle(course, FIRST, {anna: 15, ben: 1})
    moodle(course, SECOND, {anna: 15}, worksheet=False)
    course.publish()
    answer(course, lambda _: "ana", added=[{"account": "Eve", "sheet": FIRST, "person": BEN}])
    assert course.totals("passed")["007"] == ("undecided",)
    assert f"fit nobody, and have no effect: Eve ({FIRST})" in course.said

    (course.out / "people.csv").write_text(f"account,sheet,person\nAnna_20,{SECOND},7\n")
    assert course.totals("score")["007"] == ("30",)
    answer(course, lambda _: "007", added=[{"account": "Ben_11", "sheet": FIRST, "person": "007"}])
    with pytest.raises(InputError, match="makes one person of Anna_10 and Ben_11"):
        course.publish()


def test_late_work_in_a_folder_named_by_the_address_replaces_and_is_told(course):
    assignment = moodle(course, FIRST, {(anna := typing("1", "Anna", ANNA)): 2})
    course.publish()
    course.give(FIRST, ANNA, 19, typed_id="1")
    assert course.totals("name", "score") == {ANNA: ("Anna", "19")}
    assert "Anna: 2 → 19" in course.said
    reasons = {row["student"]: row["reason"] for row in table(course.out / "grades.csv")}
    assert reasons == {
        "Anna_10": f"For Anna, another submission of this sheet counts: {ANNA}.",
        ANNA: "",
    }
    assignment.upload(course.out, FIRST)
    assert assignment.records[anna].grade == 86.36
    log = [
        (row["person"], row["before"], row["after"]) for row in table(course.out / "changes.csv")
    ]
    assert log == [(ANNA, "", "2"), (ANNA, "2", "19")]


def test_a_folder_with_only_the_name_leaves_both_results_open(course):
    moodle(course, FIRST, {User("Anna B", ANNA): 2})
    course.give(FIRST, "Anna B", 19)
    assert course.totals("passed") == {ANNA: ("undecided",), "Anna B": ("undecided",)}


def test_a_teams_points_count_for_its_members_and_for_those_added(course):
    course.give(FIRST, "Alt_Anna_ab_1", 19)  # as format 1 stored it
    for number in (2, 3):
        course.give(
            FIRST, f"B_Ben_b{number}_{number}", 1, members=[Member("Ben B", f"ilias-{number}")]
        )
    members = [Member("Anna Neu", "ilias-1"), Member("Ben B", "ilias-2")]
    course.give(SECOND, "Team 7", 10, members=members, is_group=True)
    expected = {
        "ilias-1": ("Anna Neu", "29"),
        "ilias-2": ("Ben B", "11"),
        "ilias-3": ("Ben B", "1"),
    }
    assert course.totals("name", "score") == expected
    answer(course, None, added=[{"account": "Team 7", "sheet": SECOND, "person": "ilias-3"}])
    assert course.totals("name", "score") == expected | {"ilias-3": ("Ben B", "11")}


def test_a_group_without_known_members_is_asked_about(course):
    course.give(FIRST, "anna", 15)
    course.give(FIRST, "ben", 1)
    course.give(SECOND, "Gruppe_5", 15, is_group=True)
    assert course.totals("passed")["anna"] == ("undecided",)
    answer(
        course, lambda _: "anna", added=[{"account": "Gruppe_5", "sheet": SECOND, "person": "ben"}]
    )
    assert course.totals("score", "passed") == {"anna": ("30", "yes"), "ben": ("16", "no")}


def test_where_there_are_only_names_the_id_in_the_notebook_must_agree(course):
    for sheet, ids in ((FIRST, "12"), (SECOND, "13")):
        for name, id in zip(("Anna", "Ben"), ids, strict=True):
            course.give(sheet, name, 15, members=[Member(name, "")], typed_id=id)
    assert course.totals("score", "passed") == {
        "Anna (1)": ("30", "yes"),
        "Ben (2)": ("15", "undecided"),
        "Ben (3)": ("15", "undecided"),
    }


def test_format_1_s_former_self_and_second_student_do_not_count(course):
    anna, ben = User("Anna Alt", ANNA), User("Ben", BEN)
    first, second = Assignment([anna, ben], 10), Assignment([anna, ben], 20)
    course.hand_in(FIRST, first, anna, 2, arrival=0)
    anna.name = "Anna Abt"
    course.hand_in(FIRST, first, anna, 19, arrival=0)
    course.hand_in(SECOND, first, ben, 15, arrival=0, file_notes=[Note("other-sheet", what=FIRST)])
    course.hand_in(SECOND, second, anna, 10, arrival=0)
    course.hand_in(FIRST, second, anna, 1, arrival=0)
    course.download(FIRST, first)
    course.download(SECOND, second)
    assert course.totals(*BOTH) == {ANNA: ("19", "10"), BEN: ("", "")}


@pytest.mark.parametrize(
    ("share", "points", "pending", "passed"),
    [
        (0.5, 11, True, "yes"),
        (0.5, 10.99, False, "no"),
        (0.5, 8, True, "undecided"),
        (0.5, 7.99, True, "no"),
        (0.55, 12.1, False, "yes"),  # 0.55 * 22 is 12.100000000000001
    ],
)
def test_the_threshold(tmp_path, share, points, pending, passed):
    course = Course(tmp_path, pass_share=share)
    course.give(FIRST, "anna", points, pending=pending)
    ((verdict, shown),) = course.totals("passed", "share").values()
    assert (verdict, float(shown) >= share) == (passed, passed == "yes")


def test_what_grading_or_the_download_lost_leaves_the_result_open(course):
    assignment = moodle(course, FIRST, {User("Anna", ANNA): 0, (ben := User("Ben", BEN)): None})
    assignment.hand_in(ben, {})
    course.download(FIRST, assignment)
    course.folder.save(Result("cem", FIRST, file_notes=[Note("internal")]))
    verdicts = {ANNA: ("no",), BEN: ("undecided",), "cem": ("undecided",)}
    assert course.totals("passed") == verdicts
    assert "missing from the download: Ben_11" in course.said


def test_text_stays_text_in_the_workbook_and_the_report(tmp_path):
    course = Course(tmp_path, lang="de")
    moodle(course, FIRST, {User("=1+1 <b>Größe", "#N/A", "007"): 11.5})
    course.publish()
    _, row = load_workbook(course.out / "totals.xlsx").active.rows
    assert [(cell.value, cell.data_type) for cell in row[:9]] == [
        *((text, "s") for text in ("007", "=1+1 <b>Größe", "#n/a")),
        *((number, "n") for number in (11.5, 11.5, 22, 0)),
        ("ja", "s"),
        (0.5227, "n"),
    ]
    shown = read_page(course.out / "report.html").find("table", class_="stacked").tbody
    assert words(shown) == "=1+1 <b>Größe 007 11,5 11,5 0 52 % ja"
