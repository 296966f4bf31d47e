"""The class report counts nothing as zero that is still open, and names whom to look at."""

import tracemalloc
from urllib.parse import unquote

import pytest

from lehrmodul.course.grading.folder import GradedFolder, Settings
from lehrmodul.course.grading.output.feedback import write_feedback
from lehrmodul.course.grading.output.report import SheetSummary, write_report
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.made_up import BLANK, SLIP, made_up, read_page, words
from tests.grading.submissions import SHEET, WRITTEN

FUNCTION = "pooled_covariance"
ENTRIES = load_sheet(SHEET).entries


@pytest.fixture
def folder(tmp_path):
    return GradedFolder(tmp_path, Settings())


def _summary(folder, grades):
    summary = SheetSummary(folder, grades[0].result.sheet)
    for grade in grades:
        summary.add(grade)
    summary.finish()
    return summary


def _report(folder, *summaries):
    write_report(folder, list(summaries))
    return read_page(folder.root / "report.html")


def _cells(page, task):
    return page.select(".tasks tbody tr")[ENTRIES[task].number - 1]("td")


def _bars(page):
    return [int(item.span.text) for item in page.select(".histogram li")]


@pytest.mark.parametrize(
    ("mark", "share"), [({}, "2 pending"), ({"points": 3}, "100 % of 1 marked, 1 pending")]
)
def test_unmarked_answers_are_zero_nowhere(folder, mark, share):
    grades = [made_up("a"), made_up("b", marks={WRITTEN: mark})]
    page = _report(folder, _summary(folder, [*grades, made_up("c", results={WRITTEN: BLANK})]))
    assert "Mean: 19 of 19 points; median: 19." in words(page)
    assert "leave this task (3 points) out" in words(page)
    assert _bars(page) == [0] * 9 + [3]
    assert list(map(words, _cells(page, WRITTEN))) == [share, "1×Not answered."]
    assert words(page.select_one(".everyone li")) == "a: 19 + 3 pending"


def test_once_all_are_marked_the_written_task_counts_with_its_blanks(folder):
    mark = {"points": 2, "met": [True, False, True]}
    grades = [made_up("a", marks={WRITTEN: mark}), made_up("b", results={WRITTEN: BLANK})]
    page = _report(folder, _summary(folder, grades))
    assert "Mean: 20 of 22 points" in words(page) and "leave this task" not in words(page)
    assert _bars(page) == [0] * 8 + [1, 1]
    share, causes = map(words, _cells(page, WRITTEN))
    assert share == "33 %"
    assert causes.count("Missed:") == 1 and "1×Missed: Says that" in causes


def test_an_overridden_mistake_is_not_counted(folder):
    grades = [
        made_up("kept", results={FUNCTION: SLIP}),
        made_up("raised", results={FUNCTION: SLIP}, marks={FUNCTION: {"points": 3}}),
        made_up("lowered", marks={FUNCTION: {"points": 0}}),
        made_up("told", marks={FUNCTION: {"points": 0, "comment": "Copied."}}),
    ]
    page = _report(folder, _summary(folder, grades))
    by_hand, slip = map(words, _cells(page, FUNCTION)[1]("li"))
    assert by_hand == "2×Points set by hand." and slip.startswith("1×You divide by n − 1")
    assert "Submissions with mistakes: 1; points lost: 3" in words(page)
    title = ENTRIES[FUNCTION].title("en")
    assert list(map(words, page.select(".unexplained li"))) == [f"lowered: {title}"]


@pytest.mark.parametrize(
    ("lang", "section"),
    [("en", "section 2.2, “The estimators”"), ("de", "Abschnitt 2.2 „Die Schätzer“")],
)
def test_tasks_and_sections_are_named_by_title(tmp_path, lang, section):
    folder = GradedFolder(tmp_path, Settings(lang=lang))
    grade = made_up(results={FUNCTION: SLIP}, notes=[Note("crash", FUNCTION)])
    page = _report(folder, _summary(folder, [grade]))
    assert section in words(page)
    assert ENTRIES[FUNCTION].title(lang) in words(page.select_one(".attention"))


def test_those_with_almost_nothing_and_those_missing_are_listed(folder):
    two_points = {name: BLANK for name in ENTRIES if name != "group_means"}
    waiting = {name: BLANK for name in two_points if name != WRITTEN}
    grades = [made_up("little", results=two_points), made_up("waiting", results=waiting)]
    summary = _summary(folder, grades)
    summary.missing = ["<Absent>"]
    page = _report(folder, summary)
    assert list(map(words, page.select(".almost-nothing li"))) == ["little: 2"]
    assert "Less than 20% of the points" in words(page)
    assert list(map(words, page.select(".missing li"))) == ["<Absent>"]


def test_a_finished_sheet_keeps_no_answers(folder):
    summary = SheetSummary(folder, SHEET)
    grades = [made_up(f"s{n}", results={WRITTEN: {"answer": f"a {n} " * 250}}) for n in range(100)]
    _summary(folder, grades[:1])  # imports and caches
    tracemalloc.start()
    try:
        for grade in grades:
            summary.add(grade)
        before = tracemalloc.get_traced_memory()[0]
        summary.finish()
        assert before - tracemalloc.get_traced_memory()[0] > 100 * 700
    finally:
        tracemalloc.stop()


def test_similar_answers_have_present_names(folder):
    results = {WRITTEN: {"answer": "a rare sentence " * 6}}
    grades = [made_up("old", renamed="new", results=results), made_up("other", results=results)]
    names = _report(folder, _summary(folder, grades)).select_one(".similar td")("li")
    assert list(map(words, names)) == ["new", "other"]


def test_a_semester_has_contents_and_folds_and_every_link_arrives(folder):
    grades = [made_up("Jö #1?", sheet, renamed="Jo") for sheet in (SHEET, "03-wilks")]
    for grade in grades:
        write_feedback(folder, grade)
    page = _report(folder, *(_summary(folder, [grade]) for grade in grades))
    assert [page.select_one(a["href"]).h2.text for a in page.select("nav a[href^='#sheet-']")] == [
        load_sheet(grade.result.sheet).heading("en") for grade in grades
    ]
    assert page.select(".sheet details[open]") == []
    links = page.select(".everyone a")
    assert [(a.text, (folder.root / unquote(a["href"])).is_file()) for a in links] == [
        ("Jo", True)
    ] * 2
