"""``start.py``, with a stand-in for JupyterLab that tells how it was called."""

import os
import shutil
import subprocess
import sys

import pytest

from lehrmodul.course.downloads import start as script
from tests.book.sources import ROOT
from tests.downloads.machines import Machine, small_package, write_wheel

SCRIPT = "lehrmodul/course/downloads/start.py"
LAB = b"""\
import os, sys, lehrmodul
print("lab", lehrmodul.LOADED, os.path.basename(os.getcwd()), *sys.argv[1:])"""


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "Übung (1)"
    folder.mkdir()
    shutil.copy(ROOT / SCRIPT, folder)
    return folder


def start(folder, *options):
    variables = {
        **dict.fromkeys(("HOME", "USERPROFILE"), str(folder.parent / "home")),
        **{"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(folder.parent), "PYTHONUTF8": "1"},
    }
    command = [sys.executable, folder / "start.py", *options]
    return subprocess.run(
        command,
        cwd=folder.parent,
        env=os.environ | variables,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.slow
def test_it_recovers_from_a_failed_setup_and_then_installs_only_a_new_package(folder):
    wheel = small_package(folder / "package", "1.0.0")
    failed = start(folder)
    assert failed.returncode == 1
    assert "Check your internet connection" in failed.stderr

    write_wheel(folder.parent, "jupyterlab", "4.0", {"jupyterlab.py": LAB})
    opened = "Übung (1) --LabApp.default_url=/lab/tree/sheets"
    assert start(folder).stdout.endswith(f"lab 1.0.0 {opened}\n")
    again = start(folder, "--no-browser").stdout
    assert again.endswith(f"{opened} --no-browser\n")
    assert "Setting up" not in again

    wheel.unlink()
    write_wheel(folder / "package", "lehrmodul", "1.0.0", {"lehrmodul.py": b"LOADED = 'other'"})
    assert start(folder).stdout.endswith(f"lab other {opened}\n")

    wheel.unlink()
    small_package(folder / "package", "0.9.0")
    assert "Setting up" not in start(folder).stdout

    # A later version is of no use without the course's tasks.
    small_package(folder / "package", "0.9.0", stamp="ours")
    assert start(folder).stdout.endswith(f"lab 0.9.0 ours {opened}\n")


def test_it_keeps_what_a_notebook_fetched_only_from_the_courses_own_site(tmp_path, monkeypatch):
    machine, site = Machine(tmp_path), tmp_path / "site"
    fetched = small_package(site / "package", "1.0.0", stamp="later")
    machine.put(fetched)
    (origin,) = machine.packages.glob("*/direct_url.json")
    origin.write_text('{"url": "https://example.org/ours/package/lehrmodul.whl"}')
    monkeypatch.setattr(script, "PYTHON", str(machine.python))
    zipped = small_package(tmp_path, "1.0.0", stamp="earlier")
    assert (script.has_course_of(fetched), script.has_course_of(zipped)) == (True, False)
    for address, is_kept in (("https://example.org/ours", True), ("https://example.org/o", False)):
        monkeypatch.setattr(script, "SITE", address)
        assert script.has_course_of(zipped) == is_kept


def test_started_from_within_the_zip_file_it_asks_to_extract_it(folder):
    assert "Extract the whole zip file" in start(folder).stderr
    assert not (folder.parent / "home").exists()


def test_the_projects_own_script_runs_the_same_code_on_its_folder(folder):
    (folder / SCRIPT).parent.mkdir(parents=True)
    (folder / "start.py").rename(folder / SCRIPT)
    shutil.copy(ROOT / "start.py", folder)
    (folder / "pyproject.toml").touch()
    # In place of the home folder, so that setting up fails at once.
    (folder.parent / "home").touch()
    assert "environment could not be made" in start(folder).stderr
