"""Which of a download's notebooks count."""

from functools import cache

import pytest

from lehrmodul import InputError
from lehrmodul.course.grading.intake.assignment import find_asked
from lehrmodul.course.grading.intake.renamed import Forerunners
from lehrmodul.course.grading.intake.students import Student, open_intake
from lehrmodul.submission.results import Member
from lehrmodul.tasks.catalogue import sheets
from tests.grading import platforms
from tests.grading.archives import write_folder, zipped
from tests.grading.mock_moodle import Assignment, User
from tests.grading.results import FIRST, SECOND, Course
from tests.grading.submissions import Submission

SHEETS = dict(zip("123", sheets(), strict=False))


@cache
def notebook(code):
    """ "1" to "3" are solved sheets, "a" to "c" blank ones."""
    if code in SHEETS:
        return bytes(Submission(SHEETS[code]).with_model_answers())
    return bytes(Submission(SHEETS[str("abc".index(code) + 1)]))


def plain(handed_in):
    return zipped(
        {f"{p.login}/{n}": data for p, own in handed_in.items() for n, data in own.items()}
    )


def counted(course, uploads, layout, named=(), continued=(), would_replace=True):
    """``uploads`` is like "12 2", for one student with two sheets and one with the second."""
    handed_in = {
        platforms.Person("A", "B", f"s{n}", n): {f"{code}.ipynb": notebook(code) for code in codes}
        for n, codes in enumerate(uploads.split(), start=1)
    }
    source = write_folder(course.place, {"a.zip": layout(handed_in)}) / "a.zip"
    with open_intake(source, skip=course.out, sheet_names=sheets()) as intake:
        asked = find_asked(course.folder, intake, list(named), set(continued))
        student = next(iter(intake.students))
    return "".join(
        code
        for code, sheet in SHEETS.items()
        if asked.counts(student, sheet, would_replace=would_replace)
    )


@pytest.mark.parametrize(
    ("layout", "downloads", "expected"),
    [
        (platforms.moodle, ["1 1 2"], ["1"]),
        (plain, ["1 1 2"], ["12"]),
        (plain, ["1 1", "2 2 1", "1"], ["1", "2", "1"]),
        (platforms.ilias, ["1 1", "12 12", "12", "2 1"], ["1", "2", "2", "2"]),
        (platforms.moodle, ["1bc 1bc a"], ["1"]),
        (platforms.moodle, ["12 12 2", "12 12 2", "123 3"], ["12", "12", "3"]),
        (plain, ["1 2 3", "1 2 3"], ["123", "123"]),
    ],
)
def test_a_download_counts_for_what_most_handed_in_and_never_for_an_old_sheet(
    tmp_path, layout, downloads, expected
):
    course = Course(tmp_path)
    assert [counted(course, uploads, layout) for uploads in downloads] == expected


def test_one_who_is_ahead_does_not_raise_everyones_maximum(tmp_path):
    course = Course(tmp_path)
    counted(course, "1 1 2", plain)
    assert list(course.folder.settings.set_with) == [FIRST]


def test_the_instructors_word_and_nbgraders_folders_decide(tmp_path):
    course = Course(tmp_path)
    assert counted(course, "12 12 2", platforms.moodle, named=[FIRST]) == "1"
    assert counted(course, "1 1", lambda handed_in: platforms.nbgrader(handed_in, SECOND)) == "2"


@pytest.mark.parametrize(
    ("uploads", "continued", "message"),
    [
        ("2 2", (), f"is one of {FIRST}, .* It holds: {SECOND}"),
        ("2 2 1", (), f"Most in the download handed in {SECOND}"),
        ("12 12", [SECOND], f"belongs to the assignment for {SECOND}"),
    ],
)
def test_naming_the_wrong_sheet_is_refused(tmp_path, uploads, continued, message):
    course = Course(tmp_path)
    with pytest.raises(InputError, match=message):
        counted(course, uploads, platforms.moodle, named=[FIRST], continued=continued)
    assert course.folder.settings.set_with == {}


@pytest.mark.parametrize(("layout", "expected"), [(plain, "12"), (platforms.ilias, "2")])
def test_in_a_folder_that_grows_an_old_sheet_counts_if_it_replaces_nothing(
    tmp_path, layout, expected
):
    course = Course(tmp_path)
    counted(course, "1 1", layout)
    assert counted(course, "12 12", layout, would_replace=False) == expected
    assert counted(course, "12 12", layout, would_replace=True) == "2"


def test_last_weeks_worksheet_does_not_decide_for_this_weeks_zip(tmp_path):
    course = Course(tmp_path)
    course.give(FIRST, "A B_70", 1, participant="70")
    course.download(FIRST, Assignment([User("A B")], 70))
    assert counted(course, "2", platforms.moodle, continued=[FIRST]) == "2"


@pytest.mark.parametrize(("own", "uploaded"), [("2", "1"), ("1", "12"), ("1", "3")])
def test_a_lone_latecomers_assignment_is_known_by_moodles_id(tmp_path, own, uploaded):
    course = Course(tmp_path)
    for code, sheet in (("1", FIRST), ("2", SECOND)):
        first_id = 1 if code == own else 70
        course.give(sheet, f"Other_{first_id + 1}", 1, participant=str(first_id + 1))
        course.download(sheet, Assignment([User("A B"), User("Other")], first_id))
    assert counted(course, uploaded, platforms.moodle) == own


@pytest.mark.parametrize(
    ("student", "others", "continued", "found"),
    [
        (Student("Neu", "7"), [Student("Ben", "8")], set(), "Alt_7"),
        (Student("Neu", "7"), [], {FIRST}, "Alt_7"),
        (Student("Gruppe A", "7"), [Student("Gruppe B", "8")], set(), None),
        (Student("Neu_A_x_5", members=(Member("A Neu", "ilias-5"),)), [], set(), "Alt_A_x_5"),
    ],
)
def test_a_renamed_submission_finds_its_forerunner_only_if_that_is_certain(
    tmp_path, student, others, continued, found
):
    course = Course(tmp_path)
    for label, participant in (("Alt_7", "7"), ("Ben_8", "8"), ("Alt_A_x_5", "")):
        course.give(FIRST, label, 1, participant=participant)
    earlier = Forerunners(course.folder, [student, *others], continued).find(student, FIRST, None)
    assert (earlier and earlier.student) == found
