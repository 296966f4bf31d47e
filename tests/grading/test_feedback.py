"""A feedback page explains every lost point, and says nothing that the points contradict."""

from dataclasses import replace

import pytest

from lehrmodul.course.grading.folder import GradedFolder, Settings
from lehrmodul.course.grading.output.feedback import write_feedback
from lehrmodul.course.grading.output.grades import Grade, TaskGrade
from lehrmodul.course.grading.output.markup import rich_text
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Member, Result
from lehrmodul.tasks.catalogue import find_task, load_sheet
from lehrmodul.tasks.checking import judge
from tests.grading.made_up import BLANK, SLIP, made_up, read_page, words
from tests.grading.stored import UNMARKED, unpack
from tests.grading.submissions import SHEET, WRITTEN

FUNCTION = "pooled_covariance"
NO_REASON = "There is no comment on this."


@pytest.fixture
def show(tmp_path):
    def page(grade, task=None):
        folder, result = GradedFolder(tmp_path, Settings()), grade.result
        write_feedback(folder, grade)
        whole = read_page(folder.path("feedback", result.student, result.sheet, ".html")).main
        return (
            whole("section")[load_sheet(result.sheet).entries[task].number - 1] if task else whole
        )

    return page


@pytest.mark.parametrize(
    ("mark", "lines"),
    [
        ({}, []),
        ({"points": 2, "met": [True, False, True]}, ["met", "missed", "met"]),
        ({"points": 3}, ["met"] * 3),
        ({"points": 0}, ["missed"] * 3),
        ({"points": 2}, [""] * 3),
        ({"points": 3, "met": [True, False, False]}, [""] * 3),
        ({"points": 0, "met": [True, True, True]}, [""] * 3),
        ({"points": 1, "met": [True, False]}, [""] * 3),
    ],
)
def test_the_rubric_claims_only_what_the_points_bear_out(show, mark, lines):
    task = show(made_up(marks={WRITTEN: mark}), WRITTEN)
    assert "A colleague sees only r_total" in words(task)
    assert ["".join(line.get("class", "")) for line in task.select(".rubric li")] == lines
    assert ("Sets the positive correlation" in words(task)) == bool(lines)
    assert (NO_REASON in words(task)) == ("" in lines and mark["points"] < 3)


def test_answer_and_comment_are_rendered(show):
    results, marks = {"answer": "- $r_w > 0$"}, {"points": 1, "comment": "**Why** $H_0$?"}
    task = show(made_up(results={WRITTEN: results}, marks={WRITTEN: marks}), WRITTEN)
    assert task.select_one(".answer li math").text == "rw>0"
    assert [tag.text for tag in task.select(".comment strong, .comment math")] == ["Why", "H0"]
    assert NO_REASON not in words(task)


def test_a_mark_for_an_earlier_answer_says_so(show):
    notes, marks = [Note("changed-since-marked", what=WRITTEN)], {WRITTEN: {"points": 0}}
    assert "an earlier version" in words(show(made_up(marks=marks, notes=notes), WRITTEN))
    assert "an earlier version" not in words(show(made_up(marks=marks), WRITTEN))


def _chose(name, revision, option, *, is_quoted):
    judged = judge(find_task(name, revision), option.letter).result("en")
    explanation = judged.explanation if is_quoted else option.feedback("en")
    return {"points": judged.points, "mistake": judged.mistake or "", "explanation": explanation}


@pytest.mark.parametrize(
    ("revision", "stored", "is_quoted"),
    [(1, 1, True), (2, 2, True), (1, None, True), (2, None, True), (1, None, False)],
)
def test_a_choice_shows_question_and_option_of_its_revision(show, revision, stored, is_quoted):
    name, item = "wilks_meaning", find_task("wilks_meaning", revision)
    assert find_task(name, 1).prompt != find_task(name, 2).prompt
    for option in item.options:
        results = {name: _chose(name, revision, option, is_quoted=is_quoted)}
        task = show(made_up(sheet="03-wilks", results=results, revision=stored), name)
        assert words(task.select_one(".question")) == rich_text(item.prompt("en")).striptags()
        assert words(task.select_one(".chosen")) == rich_text(option.listed("en")).striptags()
        assert words(task).count("Your choice") == 1
        assert rich_text(option.feedback("en")).striptags() in words(task)


@pytest.mark.parametrize(("revision", "has_question"), [(2, True), (None, False)])
def test_a_blank_choice_shows_no_option_and_no_question_that_is_in_doubt(
    show, revision, has_question
):
    grade = made_up(sheet="03-wilks", results={"wilks_meaning": BLANK}, revision=revision)
    task = show(grade, "wilks_meaning")
    assert (task.select(".chosen"), bool(task.select(".question"))) == ([], has_question)


@pytest.mark.parametrize(("version", "letter"), [(1, "d"), (2, "a")])
def test_stored_results_show_the_option_that_was_chosen(show, tmp_path, version, letter):
    result = GradedFolder.open(unpack(version, tmp_path / "old") / "graded").load(UNMARKED, SHEET)
    grade = Grade(result, [TaskGrade(task, task.points, False, "") for task in result.tasks], [])
    chosen = show(grade, "manova_alternative").select_one(".chosen")
    assert words(chosen).startswith(f"({letter}) At least one pair")


def test_a_numeric_item_shows_its_question(show):
    assert show(made_up(), "biased_variance").select(".question math")


@pytest.mark.parametrize(
    ("result", "points", "stands", "lacks_reason"),
    [
        (SLIP, 0, True, False),
        (SLIP, 1, True, False),
        (SLIP, 3, False, False),
        (SLIP | {"points": 2.0}, 1, True, True),
        (SLIP | {"points": 2.0}, 0, False, True),
        ({"explanation": "Right in itself."}, 0, False, True),
        ({"explanation": "Right in itself."}, 2, False, True),
        (BLANK, 1, False, True),
    ],
)
def test_an_override_leaves_no_stale_verdict(show, result, points, stands, lacks_reason):
    grade = made_up(results={FUNCTION: result}, marks={FUNCTION: {"points": points}})
    shown = words(show(grade, FUNCTION))
    assert (result["explanation"] in shown) == stands
    assert ("Expected 4.5" in shown) == ("section 2.2, “" in shown) == stands
    assert ("set by hand" in shown) == (points != result.get("points", 3))
    assert (NO_REASON in shown) == lacks_reason


def test_lost_points_without_a_diagnosis_are_not_left_bare(show):
    assert "not quite right" in words(show(made_up(results={FUNCTION: {"points": 1.0}}), FUNCTION))


def test_notes_name_a_task_by_its_title_unless_they_are_about_code(show):
    notes = [Note("showed-more", FUNCTION, "3"), Note("redefined", "4", FUNCTION)]
    title = load_sheet(SHEET).entries[FUNCTION].title("en")
    grade = made_up(results={FUNCTION: SLIP}, notes=notes)
    first, second = map(words, show(grade).ul("li"))
    assert first.startswith(f"“{title}”: The saved") and second.startswith(FUNCTION)
    mended = made_up(results={FUNCTION: SLIP}, notes=notes, marks={FUNCTION: {"points": 3}})
    assert "shows more points" not in words(show(mended))


def test_the_page_has_the_present_name_and_a_groups_members(show):
    assert "Old" not in words(show(made_up("Old_1", renamed="New_1", participant="1")))
    members = [Member("Anna A.", "a"), Member("Ben B.", "b")]
    assert "Anna A.; Ben B." in words(show(made_up("Team", members=members, is_group=True)))


def test_the_wrong_sheet_is_not_called_a_failure_of_grading(show):
    result = Result("Anna", SHEET, notes=[Note("wrong-sheet", "03-wilks", SHEET)])
    shown = words(show(Grade(result, [], [])))
    assert "hand in the right notebook" in shown and "could not be graded" not in shown
    damaged = replace(result, notes=[Note("empty-folder")])
    assert "could not be graded" in words(show(Grade(damaged, [], [])))
