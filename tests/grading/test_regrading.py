"""Grading again: only what changed is run, and nothing that a person entered is lost."""

import shutil
from pathlib import Path

import pytest
from nbgrader.api import Gradebook

from lehrmodul import InputError
from lehrmodul.cli import main
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.storage import write_file
from tests.grading.archives import write_folder, zipped
from tests.grading.running import feedback, grade, grades, table, tasks, write_class
from tests.grading.submissions import SHEET, WRITTEN, WRONG, Submission, max_points, solved
from tests.grading.worksheets import worksheet

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("regrading")]

AUTOMATIC = sum(max_points().values()) - max_points()[WRITTEN]
_BY_CHANCE = """\
def group_means(y, groups):
    return np.random.default_rng().random((groups.max() + 1, y.shape[1]))"""


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marked")
    students = {
        "a": solved(student_id="a"),
        "b": solved(student_id="b").answer("group_means", _BY_CHANCE),
    }
    out = grade(write_class(folder / "class", students), folder / "graded")
    with Gradebook(f"sqlite:///{out}/gradebook.db") as book:
        mark = book.find_grade(WRITTEN, SHEET, SHEET, "a")
        mark.manual_score, mark.needs_manual_grade = 1.5, False
        book.find_comment(WRITTEN, SHEET, SHEET, "a").manual_comment = "Say why."
        book.db.commit()
    return folder


@pytest.fixture
def course(marked, tmp_path):
    """A copy in another place, as after a move to another machine."""
    folder = shutil.copytree(marked, tmp_path / "Übung #1 [neu]")
    return folder / "class", folder / "graded"


def _contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def test_a_late_submission_is_the_only_one_run(course, capsys):
    source, out = course
    originals = _contents(write_class(source, {"c": solved(student_id="c")}))
    grade(source, out)
    assert "Newly graded: 1, unchanged: 2," in capsys.readouterr().out
    rows = grades(out)
    assert [float(rows[name]["score"]) for name in "ac"] == [AUTOMATIC + 1.5, AUTOMATIC]
    assert [float(rows[name]["pending"]) for name in "ac"] == [0, max_points()[WRITTEN]]
    assert _contents(source) == originals


def test_with_nothing_changed_no_process_is_started(course, capsys, monkeypatch):
    monkeypatch.setattr("subprocess.Popen", lambda command, **_: pytest.fail(f"ran {command}"))
    assert float(grades(grade(*course))["a"]["score"]) == AUTOMATIC + 1.5
    assert "Newly graded: 0, unchanged: 2," in capsys.readouterr().out


def test_a_changed_submission_keeps_its_mark_and_comment(course, tmp_path, capsys):
    _, out = course
    changed = solved(student_id="a").answer("group_means", WRONG["group_means"][0])
    grade(write_class(tmp_path / "late", {"a": changed.answer(WRITTEN, "Because.")}), out)
    assert "Newly graded: 1, unchanged: 0," in capsys.readouterr().out
    assert list(grades(out)) == ["a", "b"]
    assert float(grades(out)["a"]["score"]) == AUTOMATIC + 1.5 - max_points()["group_means"]
    assert "changed after it was marked" in grades(out)["a"]["reason"]
    assert tasks(out, "a")[WRITTEN]["comment"] == "Say why."
    assert "Say why." in feedback(out, "a")
    assert "Is the download out of date?" in grades(grade(*course))["a"]["reason"]


def test_what_is_left_in_the_folder_for_late_work_is_passed_over(course):
    source, out = course
    grade(write_class(source, {"a": Submission("03-wilks")}), out, "--sheet", "03-wilks")
    assert [(row["student"], row["status"]) for row in table(out / "grades.csv")] == [
        (student, "ok") for student in "aba"
    ]


def test_a_damaged_second_upload_does_not_cost_the_first(course):
    source, out = course
    grade(write_class(source, {"a": b"{"}), out)
    assert float(grades(out)["a"]["score"]) == AUTOMATIC + 1.5
    assert "points are those of the one before" in grades(out)["a"]["reason"]


def test_a_regrade_repeats_itself_and_another_secret_gives_other_inputs(
    course, capsys, monkeypatch
):
    source, out = course
    before = feedback(out, "b")
    assert "Smallest input" in before
    grade(source, out, "--regrade")
    assert "Newly graded: 2," in capsys.readouterr().out
    assert feedback(out, "b") == before
    assert tasks(out, "a")[WRITTEN]["score"] == "1.5"
    monkeypatch.setenv("LEHRMODUL_SECRET", "another")
    assert feedback(grade(source, out, "--regrade"), "b") != before


def test_an_ilias_download_and_its_feedback_zip(tmp_path):
    import zipfile

    student = "Groesse_Pruefling_login_301"
    own, too_long = f"Blatt 1/Abgaben/{student}", "x" * 300 + ".csv"
    entries = {
        f"{own}/a.ipynb": bytes(solved().add(f"name = {too_long!r}")),
        f"{own}/{too_long}": b"1",
        "Blatt 1/Blatt 1.xlsx": b"",
    }
    out = grade(write_folder(tmp_path, {"a.zip": zipped(entries)}) / "a.zip", tmp_path / "graded")
    assert [(r["student"], float(r["score"])) for r in table(out / "grades.csv")] == [
        (student, AUTOMATIC)
    ]
    assert "cannot be read (no copy could be made: " in grades(out)[student]["reason"]
    with zipfile.ZipFile(out / "upload" / f"{SHEET}-feedback.zip") as archive:
        assert archive.namelist() == [f"multi_feedback/{student}/feedback-{SHEET}.html"]


def test_work_from_a_folder_is_not_undone_by_the_unchanged_download(tmp_path):
    blank = {"A B_1_assignsubmission_file/a.ipynb": bytes(Submission())}
    download, out = write_folder(tmp_path / "download", blank), tmp_path / "graded"
    sources = (download, write_class(tmp_path / "late", {"A B_1": solved()}), download)
    scores = [float(grades(grade(source, out))["A B_1"]["score"]) for source in sources]
    assert scores == [0, AUTOMATIC, AUTOMATIC]


def test_a_file_that_is_open_elsewhere_is_waited_for_and_then_named(tmp_path, monkeypatch):
    refusals, replace = [], Path.replace

    def as_on_windows(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    refusals += [PermissionError] * 2
    write_file(tmp_path / "grades.csv", "first")
    refusals += [PermissionError] * 100
    with pytest.raises(InputError, match=r"grades\.csv cannot be replaced"):
        write_file(tmp_path / "grades.csv", "second")
    assert (tmp_path / "grades.csv").read_bytes() == b"first"


def test_a_second_run_at_the_same_time_is_refused(course, capsys):
    source, out = course
    with GradedFolder.writing(out):
        assert main(["grade", str(source), "--out", str(out)]) == 1
    assert "Another lehrmodul is writing" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("grade class --out class", "must not be the folder of the submissions"),
        ("grade class --out theirs", "already holds gradebook.db"),
        ("grade theirs/submitted --out theirs", "among the files that grading writes"),
        ("grade empty", "holds no submissions"),
        ("grade class --worksheet missing.csv", "missing.csv: No such file"),
        ("grade class --worksheet other.csv", "Nobody in other.csv has a submission"),
        ("grade class --book-url javascript:x", "must begin with https://"),
        ("grade class --sheet 99", "There is no sheet '99'"),
        ("grade class --out future", "needs a newer lehrmodul"),
        ("mark class", "not a folder that `lehrmodul grade` wrote"),
    ],
)
def test_a_wrong_call_gets_one_line(tmp_path, monkeypatch, capsys, arguments, message):
    entries = {
        "class/a/a.ipynb": b"",
        "theirs/gradebook.db": b"theirs",
        "theirs/submitted/a/a.ipynb": bytes(Submission()),
        "empty/": b"",
        "other.csv": worksheet({1: "Student Other"}, "en"),
        "future/lehrmodul.json": b'{"format": 99}',
    }
    monkeypatch.chdir(write_folder(tmp_path, entries))
    assert main(arguments.split()) == 1
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert (tmp_path / "theirs/gradebook.db").read_bytes() == b"theirs"
