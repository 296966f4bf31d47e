"""Every sheet grades in both languages: solved, partly wrong and blank."""

import pytest

from lehrmodul.tasks.catalogue import load_sheet, sheets
from tests.grading.running import grade, grades, tasks, write_class
from tests.grading.submissions import Submission

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("all-sheets")]

EDITIONS = [(sheet, lang) for sheet in sheets() for lang in ("de", "en")]


def _wrong_answers(sheet):
    """Every choice, and the last of the other automatic tasks, on which nothing can depend."""
    all_tasks = load_sheet(sheet).tasks
    last = [task for task in all_tasks if task.kind not in ("choice", "written")][-1]
    wrong = {last.name: '"nonsense"'}
    for task in all_tasks:
        if task.kind == "choice":
            wrong[task.name] = repr(next(o.letter for o in task.options if not o.correct))
    return wrong


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    students = {}
    for sheet, lang in EDITIONS:
        name = f"{sheet}-{lang}"
        students[f"blank-{name}"] = Submission(sheet, lang, "")
        students[f"right-{name}"] = Submission(sheet, lang, f"r{lang}").with_model_answers()
        students[f"wrong-{name}"] = wrong = Submission(sheet, lang, f"w{lang}").with_model_answers()
        for task, value in _wrong_answers(sheet).items():
            wrong.answer(task, f"{task} = {value}")
    folder = tmp_path_factory.mktemp("sheets")
    return grade(write_class(folder / "class", students), folder / "graded")


@pytest.mark.parametrize(("sheet", "lang"), EDITIONS)
def test_full_partial_and_no_points(out, sheet, lang):
    full = {t.name: "" if t.kind == "written" else f"{t.points:g}" for t in load_sheet(sheet).tasks}
    expected = {
        "right": full,
        "wrong": full | dict.fromkeys(_wrong_answers(sheet), "0"),
        "blank": dict.fromkeys(full, "0"),
    }
    for kind, scores in expected.items():
        student = f"{kind}-{sheet}-{lang}"
        assert {name: row["score"] for name, row in tasks(out, student).items()} == scores, student
        assert (grades(out)[student]["sheet"], grades(out)[student]["status"]) == (sheet, "ok")
    assert {row["mistake"] for row in tasks(out, f"blank-{sheet}-{lang}").values()} == {
        "unanswered"
    }
    assert grades(out)[f"right-{sheet}-{lang}"]["reason"] == ""
