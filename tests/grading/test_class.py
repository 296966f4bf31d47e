"""A Moodle download with every mishap in it, graded by a run that is killed and started again.

LEHRMODUL_TEST_CLASS=200 gives the class that size.
"""

import os
import re
import subprocess
import time
import zipfile
from types import SimpleNamespace

import psutil
import pytest
from bs4 import BeautifulSoup
from nbgrader.api import Gradebook

from tests.grading.archives import zipped
from tests.grading.classes import assert_as_expected, generate_class, moodle_entries
from tests.grading.mishaps import MISHAPS
from tests.grading.running import COMMAND, feedback, grades, survivors
from tests.grading.submissions import SHEET, max_points
from tests.grading.worksheets import rows, worksheet

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("graded-class")]

SIZE = int(os.environ.get("LEHRMODUL_TEST_CLASS", len(MISHAPS) + 6))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    members, out = generate_class(SIZE), folder / "graded"
    names = {member.participant: member.name for member in members} | {9: "Student Absent"}
    originals = {"class.zip": zipped(moodle_entries(members)), "sheet.csv": worksheet(names, "de")}
    for name, content in originals.items():
        (folder / name).write_bytes(content)
    command = [*COMMAND, "grade", "class.zip", "--worksheet", "sheet.csv", "--out", "graded"]
    command += ["--time-limit", "4", "--jobs", "2"]

    with subprocess.Popen(command, cwd=folder) as first:
        while len(list(out.glob("results/*/*.json"))) < SIZE // 2:
            assert first.poll() is None
            time.sleep(0.05)
        started = psutil.Process(first.pid).children(recursive=True)
        first.kill()
    done = len(list(out.glob("results/*/*.json")))
    second = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=True)
    by_mishap = {member.mishap: member for member in reversed(members)}
    return SimpleNamespace(**locals())


@pytest.mark.parametrize("mishap", MISHAPS)
def test_a_mishap_costs_what_it_should_and_no_more(run, mishap):
    members = [member for member in run.members if member.mishap == mishap]
    assert members
    for member in members:
        assert_as_expected(member, run.out)


def test_everyone_has_one_row(run):
    assert list(grades(run.out)) == [member.label for member in run.members]


def test_the_second_run_grades_only_the_rest(run):
    gradable = sum(bool(member.tasks) for member in run.members)
    assert run.done < gradable
    assert f"Newly graded: {gradable - run.done}, unchanged: {run.done}," in run.second.stdout
    assert [line for line in run.second.stderr.splitlines() if "no sandbox" not in line] == []


def test_the_killed_run_leaves_no_process(run):
    assert run.started
    assert survivors(run.started) == []


def test_the_originals_are_untouched(run):
    assert {name: (run.folder / name).read_bytes() for name in run.originals} == run.originals


def test_the_worksheet_is_filled_in(run):
    filled = rows((run.out / "upload" / f"{SHEET}-worksheet.csv").read_bytes())
    expected = [
        f"{100 * member.score / sum(max_points().values()):.2f}".replace(".", ",")
        if member.tasks
        else ""
        for member in run.members
    ]
    assert [row["Bewertung"] for row in filled] == expected
    assert "not graded yet" in filled[list(MISHAPS).index("cut_off")]["Feedback als Kommentar"]


def test_the_feedback_zip_has_the_names_that_moodle_imports(run):
    with zipfile.ZipFile(run.out / "upload" / f"{SHEET}-feedback.zip") as archive:
        parts = [name.split("/")[0].split("_")[1:4] for name in archive.namelist()]
    assert parts == [[str(m.participant), "assignsubmission", "file"] for m in run.members]


def test_nbgrader_reads_the_same_scores(run):
    with Gradebook(f"sqlite:///{run.out}/gradebook.db") as book:
        found = {s.student_id: s.score for s in book.assignment_submissions(SHEET)}
    assert found == pytest.approx({m.label: m.score for m in run.members if m.tasks})


def test_feedback_is_in_the_notebooks_language_and_needs_nothing_else(run):
    for member in filter(lambda member: member.tasks, run.members):
        page = feedback(run.out, member.label)
        assert ("Rückmeldung" in page) == (member.lang == "de")
        assert not re.search(r"<script|<link|<img|url\(|hidden_test|HIDDEN|SOLUTION|\$", page)


def test_feedback_explains_the_mistake_but_keeps_suspicion_from_the_student(run):
    page = feedback(run.out, run.by_mishap["checker_replaced"].label)
    assert "n − 1" in page
    assert not re.search("tampering|Manipulation", page)


def test_a_written_answer_is_found_wherever_it_went(run):
    for member in filter(lambda member: member.tasks, run.members):
        page = BeautifulSoup(feedback(run.out, member.label), "html.parser")
        quoted = [answer.text.strip() for answer in page.select("blockquote.answer")]
        assert quoted == ["More caffeine goes with less sleep."], member.mishap


def test_the_report_names_mistakes_sections_and_whom_to_look_at(run):
    page = (run.out / "report.html").read_text(encoding="utf-8")
    count = sum(m.tasks.get("pooled_covariance") == (0, "divisor-n-minus-1") for m in run.members)
    assert re.search(rf"{count}×</b><div><p>You divide by n − 1", page)
    assert "section 2.2" in page.split("To teach again")[1].split("</ol>")[0]
    bars = re.findall(r'<li><span>(\d+)</span><span class="bar"', page)
    assert sum(map(int, bars)) == sum(bool(member.tasks) for member in run.members)
    attention = page.split("Needs attention")[1].split("</table>")[0]
    assert set(re.findall(r">(Prüfling \d+_\d+)</a>", attention)) == {
        member.label for member in run.members if MISHAPS[member.mishap].reason
    }
