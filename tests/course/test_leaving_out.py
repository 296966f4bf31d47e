"""A sheet without some of its tasks is still whole."""

import builtins
import re
from symtable import symtable

import matplotlib.pyplot as plt
import pytest

from lehrmodul import InputError
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.tasks.catalogue import load_sheet, sheets
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.sheets.cells import sheet_cells
from tests.course.example import FILES, SHEET, course_of
from tests.tasks.sheets import every_sheet


def text_of(sheet, lang="en"):
    return "\n\n".join(cell.source for cell in sheet_cells(sheet, lang))


def without(name, *tasks):
    return load_sheet(name, plan={t: p for t, p in load_sheet(name).plan.items() if t not in tasks})


def globals_in(table):
    own = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global()}
    return own.union(*map(globals_in, table.get_children()))


@every_sheet
def test_any_one_task_may_go_or_stay_alone(sheet):
    plans = [{task: 1} for task in sheet.entries]
    plans += [{other: 1 for other in sheet.entries if other != task} for task in sheet.entries]
    for plan in plans:
        left = load_sheet(sheet.name, plan=plan)
        known = {*vars(builtins), "np", "pd", "stats", "sheet", "display"}
        for id, role, source, _ in sheet_cells(left, "en")[3:]:
            code = left.entries[id].solution.en if role == "answer" else source
            table = symtable(code if role != "text" else "", id, "exec")
            known |= {one.get_name() for one in table.get_symbols() if one.is_local()}
            assert globals_in(table) <= known, (plan, id)
        gone = sheet.entries.keys() - {*plan, *left.given}
        for text in (text_of(left, "de"), text_of(left, "en")):
            numbers = re.findall(r"^### \w+ (\d+)", text, re.MULTILINE)
            assert numbers == [str(number + 1) for number in range(len(plan))]
            assert not gone & set(re.findall(r"\w+", text)), plan
            assert not re.search(r"^## .*\n+## |\(with:", text, re.MULTILINE), plan


def test_what_served_only_a_left_out_task_goes_with_it():
    whole = text_of(load_sheet(SHEET))
    study = ("## Your study", 'sheet.data("revision")', "boxplot")
    for tasks, parts in {
        ("wilks_by_hand",): ("Eight people", "matrices from above", "calculation by hand"),
        ("revision_test", "revision_conclusion"): study,
        ("simulate_wilks", "rao_size"): ("The next cell draws", "plt.stairs"),
    }.items():
        text = text_of(without(SHEET, *tasks))
        assert all(part in whole and part not in text for part in parts)
        assert "## The statistic\n\nOn this sheet" in text and "90 minutes" not in text
    assert "plt.stairs" in text_of(without(SHEET, "rao_size"))


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_what_later_tasks_need_is_given_and_right(tmp_path):
    plt.switch_backend("agg")
    left_out = ["wilks_lambda", "rao_f", "f_test", "revision_test"]
    with course_of(tmp_path, f"[sheets.{SHEET}]\nwithout = {[*left_out, 'rao_size']}"):
        assert list(sheets()) == [SHEET]
        assert load_sheet(SHEET).given == (*left_out, "sscp_matrices")
        variables = {"display": print}
        for cell in source_notebook(SHEET, "en").cells:
            if cell.id == "setup" or "-given-" in cell.id:
                exec(cell.source, variables)
        assert assess("revision_test", variables["revision_test"]).score == 1
        assert assess("sscp_matrices", variables["sscp_matrices"]).score == 1
    with course_of(tmp_path, f"[sheets.02-decomposition]\n[sheets.{SHEET}]"):
        assert "def sscp_matrices" not in text_of(load_sheet(SHEET))


def test_a_question_that_another_needs_cannot_go(tmp_path):
    files = {
        "questions_toml": FILES[f"solutions/{SHEET}/questions.toml"],
        "sheet_md": "```{task} lambda_one\n:needs: wilks_meaning\n```",
    }
    settings = f"languages = ['de']\n[sheets.{SHEET}]\nwithout = ['wilks_meaning']"
    with course_of(tmp_path, settings, **files), pytest.raises(InputError) as refusal:
        sheets()
    assert "sheets.03-wilks: lambda_one needs the question wilks_meaning" in str(refusal.value)


def test_a_rubric_is_scaled_to_the_new_points():
    sheet = load_sheet(SHEET, plan={"revision_conclusion": 4})
    lines = [line.points for line in sheet.entries["revision_conclusion"].item.rubric]
    before = [line.points for line in load_sheet(SHEET).entries["revision_conclusion"].item.rubric]
    assert round(sum(lines), 9) == 4
    assert lines == pytest.approx([points * 4 / 3 for points in before], abs=0.01)
