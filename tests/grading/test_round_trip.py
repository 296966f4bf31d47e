"""What reaches Moodle: our changes, and nothing over a teacher's entries."""

import shutil

import pytest

from lehrmodul import InputError
from lehrmodul.course.grading.moodle.assignments import read_download, sheet_of
from lehrmodul.course.grading.output.tables import as_cell
from lehrmodul.course.grading.upkeep import upgrade, withdraw
from tests.grading.mock_moodle import DEFAULT_GROUP, Assignment, User
from tests.grading.results import FIRST, SECOND, Course
from tests.grading.worksheets import rows

LINK = 'See <a href="https://example.org">this</a>: x&lt;y'


class Trip(Course):
    """Anna has 11 of 22 points and Ben 2, and Cem has handed in nothing."""

    def __init__(self, place, **options):
        super().__init__(place)
        self.anna, self.ben, self.cem = (User(n, f"{n}@example.invalid") for n in ("a", "b", "c"))
        self.moodle = Assignment([self.anna, self.ben, self.cem], 1, **options)
        self.set(self.anna, 11)
        self.set(self.ben, 2)

    def set(self, user, points):
        self.hand_in(FIRST, self.moodle, user, points, pending=points > 10)

    def go(self, fresh=True):
        if fresh:
            self.download(FIRST, self.moodle)
        self.said = self.publish()
        self.moodle.upload(self.out, FIRST)
        return [record.grade for record in self.moodle.records.values()]

    def written(self):
        paths = (self.out / "upload").glob("*.csv")
        return [next(iter(row.values()))[-1] for path in paths for row in rows(path.read_bytes())]


@pytest.fixture(params=["de", "en"])
def trip(request, tmp_path):
    trip = Trip(tmp_path, lang=request.param)
    assert trip.go() == [50, 9.09, None]
    return trip


def test_a_second_upload_holds_only_what_changed(trip):
    assert trip.written() == ["1", "2"]
    trip.set(trip.anna, 19)
    assert trip.go() == [86.36, 9.09, None]
    assert trip.written() == ["1"]
    assert "19 of 22" in trip.moodle.records[trip.anna].comment
    trip.go()
    assert trip.written() == []
    assert "worksheet.csv" not in trip.said


def test_our_own_entries_are_known_even_without_a_record_of_them(trip):
    shutil.rmtree(trip.out / "worksheets")
    trip.moodle.set_by_hand(trip.ben, grade=50.0)
    for user in (trip.anna, trip.ben):
        trip.set(user, 19)
    assert trip.go() == [86.36, 50, None]
    assert "19 of 22" in trip.moodle.records[trip.anna].comment


def test_after_an_upgrade_format_1_s_upload_tells_what_is_ours(trip):
    (trip.out / "worksheets" / FIRST / "offers.json").unlink()
    upload = trip.out / "upload" / f"{FIRST}-worksheet.csv"
    # Format 1 wrote back the grade that a teacher had given for an unreadable upload.
    text = upload.read_text(encoding="utf-8").replace("2 of 22 points.", "not graded yet.")
    upload.write_text(text, encoding="utf-8")
    trip.moodle.set_by_hand(trip.ben, comment="Result for the exercise sheet: not graded yet.")
    trip.folder.update(format=1)
    upgrade(trip.folder, print)
    for user in (trip.anna, trip.ben):
        trip.set(user, 19)
    trip.publish()
    assert trip.go() == [86.36, 9.09, None]


def test_a_teachers_grade_and_comment_stay(trip):
    trip.moodle.set_by_hand(trip.ben, grade=50.0)
    extended = trip.moodle.records[trip.anna].comment + LINK
    trip.moodle.set_by_hand(trip.anna, comment=extended)
    for points, grade in ((19, 86.36), (12, 54.55)):
        trip.set(trip.anna, points)
        trip.set(trip.ben, points)
        assert trip.go() == [grade, 50, None]
        assert trip.moodle.records[trip.anna].comment == extended
    assert "and stay: b_2 (50" in trip.said
    assert "outdated points, for: a_1" in trip.said


@pytest.mark.parametrize("also", [{}, {"comment": "The second version came too late."}])
def test_a_teacher_may_go_back_to_an_earlier_grade_of_ours(trip, also):
    trip.set(trip.anna, 19)
    trip.go()
    trip.moodle.set_by_hand(trip.anna, grade=50.0, **also)
    assert trip.go()[0] == 50


def test_a_teacher_may_correct_our_sentence_with_the_grade(trip):
    corrected = trip.moodle.records[trip.ben].comment.replace("2 of 22", "11 of 22")
    trip.moodle.set_by_hand(trip.ben, grade=50.0, comment=corrected)
    assert (trip.go()[1], trip.moodle.records[trip.ben].comment) == (50, corrected)


def test_a_grade_of_ours_without_points_behind_it_is_named(trip):
    withdraw(trip.folder, [f"{FIRST}/a_1"], print)
    trip.go()
    assert "a: 11 → not graded" in trip.said
    assert "clear the grade in Moodle by hand for: a_1" in trip.said


def test_a_full_worksheet_joins_the_filtered_ones(tmp_path):
    trip = Trip(tmp_path)
    for user in (trip.anna, trip.ben):
        trip.download(FIRST, Assignment([user], trip.moodle.ids[user]))
    trip.publish()
    assert trip.go() == [50, 9.09, None]
    assert [path.name for path in trip.out.glob("upload/*.csv")] == [f"{FIRST}-worksheet.csv"]


def test_an_outdated_worksheet_overwrites_nothing_and_is_pointed_out(trip):
    old = shutil.copy2(trip.place / "worksheet.csv", trip.place / "old.csv")
    trip.moodle.set_by_hand(trip.ben, grade=50.0)
    trip.set(trip.ben, 19)
    assert trip.go(fresh=False) == [50, 50, None]
    assert "download the worksheet afresh" in trip.said
    trip.go()
    trip.keep(FIRST, old)
    trip.go(fresh=False)
    assert trip.written() == []


def test_points_that_return_to_the_downloaded_value_are_written(trip):
    trip.go()
    for points in (19, 11):
        trip.set(trip.anna, points)
        trip.publish()
        assert trip.written() == ["1"]


def test_after_the_feedback_went_up_first_a_fresh_worksheet_is_accepted(tmp_path):
    trip = Trip(tmp_path, lang="de")
    trip.publish()
    trip.moodle.upload_feedback(trip.out / "upload" / f"{FIRST}-feedback.zip")
    assert trip.go() == [50, 9.09, None]


def test_without_a_comment_column_our_grades_are_still_known(tmp_path):
    trip = Trip(tmp_path, without=["comment"])
    trip.go()
    trip.moodle.set_by_hand(trip.ben, grade=10.0)
    trip.set(trip.anna, 19)
    assert trip.go() == [86.36, 10, None]


def test_a_locked_row_is_named(trip):
    trip.moodle.records[trip.anna].is_locked = True
    trip.set(trip.anna, 19)
    trip.go()
    assert (trip.written(), "not filled in: a_1" in trip.said) == ([], True)


def test_our_own_upload_is_not_taken_for_a_download(trip):
    with pytest.raises(InputError, match="that lehrmodul filled in"):
        read_download(trip.out / "upload" / f"{FIRST}-worksheet.csv")


def test_a_groups_points_and_feedback_reach_its_members_and_no_stranger(tmp_path):
    course, users = Course(tmp_path), [User(name, f"{name}@example.invalid") for name in "abcd"]
    teams = [("Team_Ü 2", 4), ("Team_Ü 2", 4), DEFAULT_GROUP, ("Idle", 9)]
    first, second = (
        Assignment(users, id, groups=dict(zip(users, teams, strict=True))) for id in (1, 5)
    )
    for sheet in (FIRST, SECOND):
        course.give(sheet, "Team Ü 2_4", 11, participant="4")
        course.give(sheet, DEFAULT_GROUP[0], 2, is_group=True)
    course.download(FIRST, first)
    course.publish()
    first.upload(course.out, FIRST)
    found = [(record.grade, len(record.pages)) for record in first.records.values()]
    assert found == [(50, 1), (50, 1), (9.09, 1), (None, 0)]
    first.hand_in(users[0], {})
    course.download(FIRST, first)
    first.groups[users[0]] = DEFAULT_GROUP
    course.download(FIRST, first)
    assert course.totals(FIRST)[users[0].email] == ("11",)
    assert "Moodle now has a in “Standard-Gruppe”" in course.said
    # The groups' names fit both sheets.
    for assignment, sheet in ((first, FIRST), (second, SECOND)):
        download = read_download(assignment.download_worksheet(tmp_path / "w.csv"))
        assert sheet_of(course.folder, download, expected=SECOND) == sheet


def test_parallel_courses_get_a_worksheet_each(tmp_path):
    trip, dora = Trip(tmp_path), User("d", "d@example.invalid")
    parallel = Assignment([dora], 50, lang="de", maximum=22)
    trip.hand_in(FIRST, parallel, dora, 7)
    trip.download(FIRST, trip.moodle)
    trip.download(FIRST, parallel)
    trip.publish()
    parallel.upload_worksheet(trip.out / "upload" / f"{FIRST}-worksheet-2.csv")
    assert (parallel.records[dora].grade, sorted(trip.written())) == (7, ["0", "1", "2"])


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Zu knapp; - die Hypothese (H0) fehlt", None),
        ("Gut; + 1 für F(2, 9) ;-)", None),
        ("a; =1+1", "a;' =1+1"),
        ("a;-SUM(1);+cmd|x", "a;'-SUM(1);'+cmd|x"),
        ("a; - SUM(1)", None),
        ("-1", "'-1"),
    ],
)
def test_a_comment_keeps_its_text_unless_it_could_run(text, cell):
    assert as_cell(text) == (cell or text)
