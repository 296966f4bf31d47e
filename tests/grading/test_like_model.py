"""The class report mentions copies of the model solution, and nobody who worked alone."""

import re
import tomllib

import pytest
from bs4 import BeautifulSoup

from lehrmodul._language import LANGUAGES
from lehrmodul.course.grading.folder import GradedFolder, Settings
from lehrmodul.course.grading.like_model import tasks_like_model
from lehrmodul.course.grading.output.feedback import write_feedback
from lehrmodul.course.grading.output.markup import sheet_text
from lehrmodul.course.grading.output.report import SheetSummary, write_report
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import sheet_of, sheets
from lehrmodul.tasks.sheets.dependence import without_markers
from tests.book.sources import ROOT
from tests.grading.made_up import made_up, read_page, words
from tests.grading.submissions import SHEET, WRITTEN


def mentioned(**answers):
    tasks = [TaskResult(task, 1, 1, answer=text) for task, text in answers.items()]
    return tasks_like_model(Result("Anna", sheet_of(min(answers)).name, tasks=tasks))


def model(task):
    return without_markers(sheet_of(task).entries[task].solution.en)


def renamed(task):
    return re.sub(r"\b(root|below|values|members|between|within|fitted)\b", r"my_\1", model(task))


def test_no_beginner_is_mentioned():
    def stored(kind):
        files = ROOT.glob(f"benchmarks/beginners/*/{kind}s.toml")
        return [one for f in files for one in tomllib.loads(f.read_text(encoding="utf-8"))[kind]]

    work = [{one["task"]: one["code"]} for one in stored("answer")]
    work += [one["cells"] for one in stored("notebook")]
    assert len(work) > 400
    assert [answers for answers in work if mentioned(**answers)] == []


def test_what_everyone_writes_alike_is_no_hint():
    short = ("pillai_trace", "pillai_f", "four_statistics", "pillai_by_chance")
    assert mentioned(**{task: model(task) for task in short}) == []


def test_a_copy_is_found_whatever_stands_around_it():
    copy = model("rao_f").replace("\n", '\n    """Mine."""\n    # step one\n', 1)
    cell = f"# Task: rao_f\n{copy}\n    raise NotImplementedError\nprint(rao_f(0.5, 2, 3, 20))"
    value = f'revision_test = {{"lam": ..., "f": ...}}\n{model("revision_test")}\nrevision_test'
    assert mentioned(rao_f=cell) == ["rao_f"]
    assert mentioned(revision_test=value) == ["revision_test"]
    assert mentioned(rao_f=copy.replace("- 5", "- 4")) == []


def test_the_packages_markers_give_away_even_one_line():
    source = sheet_of("wilks_lambda").entries["wilks_lambda"].solution.en
    assert mentioned(wilks_lambda=source) == ["wilks_lambda"]


def test_the_same_steps_under_other_names_count_from_three_tasks_on():
    tasks = ["rao_f", "simulate_wilks", "revision_test"]
    assert mentioned(**{task: renamed(task) for task in tasks[:2]}) == []
    assert mentioned(**{task: renamed(task) for task in tasks}) == tasks


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_text_from_the_published_page_is_found_but_not_the_question(lang):
    for item in (item for sheet in sheets().values() for item in sheet.bank.written):
        copied = BeautifulSoup(sheet_text(item.answer(lang)), "html.parser").get_text("\n")
        assert mentioned(**{item.id: f"In my view: {copied}"}) == [item.id]
        assert mentioned(**{item.id: copied[: len(copied) // 2]}) == [item.id]
        assert mentioned(**{item.id: item.prompt(lang)}) == []


def test_only_the_report_says_so(tmp_path):
    folder = GradedFolder(tmp_path, Settings())
    summary, entry = SheetSummary(folder, SHEET), sheet_of(WRITTEN).entries[WRITTEN]
    copier = made_up("Copier", results={WRITTEN: {"answer": entry.item.answer.en}})
    for grade in (made_up("Honest"), copier):
        summary.add(grade)
        write_feedback(folder, grade)
    summary.finish()
    write_report(folder, [summary])
    (row,) = read_page(tmp_path / "report.html").select(".like-model tbody tr")
    assert words(row) == f"Copier {entry.title('en')}"
    assert len({line.score for line in summary.lines}) == 1
    pages = [read_page(page).text for page in tmp_path.glob("feedback/**/*.html")]
    assert ["model solution" in page for page in pages] == [False, False]
