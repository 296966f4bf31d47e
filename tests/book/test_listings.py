"""Chapter 11's listings for the terminal and for R, which the build does not execute."""

import re
import shlex
import shutil
import subprocess

import pytest

from lehrmodul import load_dataset
from lehrmodul.cli import main
from tests.book.sources import read_page

pytestmark = pytest.mark.slow


def listings(lang, kind):
    source = read_page(lang, "11-which-test").source
    return re.findall(rf"^```{kind}\n(.*?)^```$", source, re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    load_dataset("penguins").to_csv(tmp_path / "penguins.csv", index=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_command_prints_what_the_chapter_shows(lang, folder, capsys):
    (command,) = listings(lang, "bash")
    program, *arguments = shlex.split(command.replace("\\\n", ""))
    assert program == "lehrmodul"
    assert main(arguments) == 0
    assert listings(lang, "text")[0] in capsys.readouterr().out
    assert (folder / "penguins.html").exists()


def test_both_editions_give_the_same_r_and_spss():
    assert listings("de", "r") == listings("en", "r")
    assert listings("de", "text")[1] == listings("en", "text")[1]


def test_r_gives_the_chapters_statistics(folder):
    probe = ["Rscript", "-e", "library(energy)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("R with the package energy is not installed")
    (script,) = listings("en", "r")
    # The permutations take ten seconds and do not change the statistics.
    (folder / "listing.R").write_text(script.replace("R = 9999", "R = 9"), encoding="utf-8")
    run = subprocess.run(["Rscript", "listing.R"], capture_output=True, text=True, check=True)
    printed = {f"{abs(float(number)):.2f}" for number in re.findall(r"-?\d+\.\d+", run.stdout)}
    # Rao's F, V, D, and the difference in bill depth with its interval.
    for number in "528.87", "1.64", "144.13", "3.36", "3.04", "3.68":
        assert number in printed
        assert number in read_page("en", "11-which-test").prose
