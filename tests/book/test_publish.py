"""A build replaces its own files in --out, and never anyone else's."""

import pytest

from lehrmodul import InputError
from lehrmodul.course.book.publish import MANIFEST, check_destination, publish


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != MANIFEST)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def test_old_pages_go_and_other_files_stay(tmp_path):
    publish({"index.html": b"1", "de/old.html": b"1", "de/gone/old.png": b"1"}, tmp_path)
    (tmp_path / "de" / "notes.txt").write_bytes(b"mine")
    publish({"index.html": b"2"}, tmp_path)
    assert contents(tmp_path) == {"index.html": b"2", "de/notes.txt": b"mine"}
    assert not (tmp_path / "de" / "gone").exists()


def test_an_edition_that_is_not_rebuilt_stays_ours(tmp_path):
    publish({"de/a.html": b"1", "en/a.html": b"1"}, tmp_path)
    publish({"de/a.html": b"2"}, tmp_path, keep=["en"])
    assert contents(tmp_path) == {"de/a.html": b"2", "en/a.html": b"1"}
    publish({"en/a.html": b"3"}, tmp_path)
    assert contents(tmp_path) == {"en/a.html": b"3"}


def test_a_sheet_worked_on_in_place_is_neither_replaced_nor_removed(tmp_path):
    publish({"a.html": b"1", "sheet.ipynb": b"blank"}, tmp_path)
    (tmp_path / "sheet.ipynb").write_bytes(b"solved")
    with pytest.raises(InputError, match=r"sheet\.ipynb"):
        publish({"a.html": b"2", "sheet.ipynb": b"blank"}, tmp_path)
    assert contents(tmp_path) == {"a.html": b"1", "sheet.ipynb": b"solved"}
    publish({}, tmp_path)
    assert contents(tmp_path) == {"sheet.ipynb": b"solved"}


@pytest.mark.parametrize("manifest", [None, "", "[]", '{"files": 1}'])
def test_someone_elses_home_page_is_refused_before_the_build(tmp_path, manifest):
    (tmp_path / "index.html").write_bytes(b"mine")
    if manifest is not None:
        (tmp_path / MANIFEST).write_text(manifest, encoding="utf-8")
    with pytest.raises(InputError, match="would be overwritten"):
        check_destination(tmp_path)


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "site").write_bytes(b"mine")
    with pytest.raises(InputError, match="is a file"):
        check_destination(tmp_path / "site")
