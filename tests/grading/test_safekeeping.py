"""Marks and the secret come back, and a fault of the disk is called by its name."""

import errno
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from nbgrader.api import Gradebook
from sqlalchemy import text

from lehrmodul.cli import main
from lehrmodul.course.grading.commands import opened_for_marks, publish_and_tell
from lehrmodul.course.grading.gradebook import Gradebook as Ours
from lehrmodul.course.grading.upkeep import withdraw
from tests.grading.running import grades, table
from tests.grading.stored import MARKED, UNMARKED, unpack
from tests.grading.submissions import SHEET, WRITTEN


@pytest.fixture
def out(tmp_path):
    """A folder of format 1, in which grading again runs no notebook."""
    return unpack(1, tmp_path) / "graded"


def again(out, capsys):
    status = main(["grade", str(out.parent / "class.zip"), "--out", str(out), "--lang", "en"])
    return status, capsys.readouterr().err


def _overwrite_a_page(path):
    with path.open("r+b") as stream:
        stream.seek(20 * 4096)
        stream.write(b"\xff" * 4096)


def _forget_the_submissions(path):
    with closing(sqlite3.connect(path)) as database, database:
        for name in ("grade", "comment", "submitted_notebook", "submitted_assignment"):
            database.execute(f"DELETE FROM {name}")


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (Path.unlink, "is missing"),
        (lambda path: path.write_bytes(b""), "is damaged (0 bytes)"),
        (_overwrite_a_page, "is damaged"),
        (_forget_the_submissions, "is incomplete"),
    ],
)
def test_every_kind_of_mark_comes_back(out, capsys, mishap, cause):
    with opened_for_marks(out, None) as (folder, gradebook):
        gradebook.set_mark(folder.load(UNMARKED, SHEET), WRITTEN, 1, "a\nb", [True, False, False])
        gradebook.commit()
    with Gradebook(f"sqlite:///{out}/gradebook.db") as book:
        extra = book.find_grade("group_means-check", SHEET, SHEET, UNMARKED)
        extra.extra_credit, extra.needs_manual_grade, extra.notebook.flagged = 0.5, True, True
        book.db.commit()
    with opened_for_marks(out, None) as (_, gradebook):
        before = gradebook.marks(SHEET)
    assert (before[MARKED].points[WRITTEN], before[UNMARKED].flagged) == (1.5, True)

    mishap(out / "gradebook.db")
    with opened_for_marks(out, "en") as (_, gradebook):
        assert gradebook.marks(SHEET) == before
    assert f"gradebook.db {cause}" in capsys.readouterr().err
    assert len(list(out.glob("gradebook-damaged-*.db"))) == ("damaged" in cause)


def test_format_1_has_its_marks_in_the_table_of_tasks(out, capsys):
    before = table(out / "tasks.csv")
    (out / "gradebook.db").unlink()
    shutil.move(out / "tasks.csv", out.parent)
    status, said = again(out, capsys)
    assert (status, "The marks in" in said) == (1, True)
    shutil.move(out.parent / "tasks.csv", out)
    status, said = again(out, capsys)
    assert (status, "come from tasks.csv" in said) == (0, True)
    assert table(out / "tasks.csv") == before


def test_a_damaged_result_is_named_and_graded_anew_under_its_marks(out, capsys):
    (out / "results" / MARKED / f"{SHEET}.json").write_bytes(b"")
    status, said = again(out, capsys)
    assert (status, f"The result of {MARKED} for {SHEET} is damaged" in said) == (0, True)
    assert grades(out)[MARKED]["score"] == "18.5"


def test_results_worksheets_and_settings_come_back_unless_withdrawn(out, capsys):
    again(out, capsys)
    before = table(out / "totals.csv")
    for name in ("results", "worksheets"):
        shutil.rmtree(out / name)
    (out / "lehrmodul.json").write_text("{")
    with opened_for_marks(out, None) as (folder, gradebook):
        publish_and_tell(folder, gradebook, out)
        assert "have been restored from backup/" in capsys.readouterr().err
        assert table(out / "totals.csv") == before
        withdraw(folder, [f"{SHEET}/{MARKED}"], print)
    with opened_for_marks(out, None) as (folder, _):
        assert folder.load(MARKED, SHEET) is None


def test_a_secret_that_is_lost_or_changed_is_told_once(out, capsys, monkeypatch):
    (out / ".lehrmodul-secret").unlink()
    assert ["former secret" in again(out, capsys)[1] for _ in range(2)] == [True, False]
    monkeypatch.setenv("LEHRMODUL_SECRET", "another")
    assert "former secret" in again(out, capsys)[1]


def _refuse(path, data):
    raise OSError(errno.ENOSPC, "No space left on device")


def _fill_the_database(gradebook):
    gradebook._book.db.execute(text("PRAGMA max_page_count = 1"))
    gradebook._book.db.execute(text("CREATE TABLE large AS SELECT zeroblob(1000000)"))


@pytest.mark.parametrize(
    "fault", [(Path, "write_bytes", _refuse), (Ours, "commit", _fill_the_database)]
)
def test_a_full_disk_is_named(out, capsys, monkeypatch, fault):
    monkeypatch.setattr(*fault)
    status, said = again(out, capsys)
    assert (status, said.count("\n"), "no space left on the disk" in said) == (1, 1, True)
