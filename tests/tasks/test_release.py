"""The committed notebooks are what the sources give, and hold nothing secret."""

import ast
import re
from pathlib import Path

import nbformat
import pytest

from lehrmodul.course.sheets.release import serialise, student_notebook
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.model import FunctionTask
from lehrmodul.tasks.questions import Choice, Numeric, Written
from lehrmodul.tasks.sheets.script import Solution, read_script
from tests.tasks.sheets import every_sheet

ROOT = Path(__file__).parents[2]
both_languages = pytest.mark.parametrize("lang", ["de", "en"])


def released(sheet, lang):
    return ROOT / "exercises" / lang / f"{sheet.name}.ipynb"


def cells_by_id(sheet, lang):
    notebook = nbformat.read(released(sheet, lang), as_version=4)
    nbformat.validate(notebook)
    return {cell.id: cell for cell in notebook.cells}


@every_sheet
@both_languages
def test_the_notebook_is_not_stale(sheet, lang):
    fresh = released(sheet, lang).read_bytes() == serialise(student_notebook(sheet.name, lang))
    assert fresh, f"Run: lehrmodul exercises {sheet.name} --force"


@both_languages
def test_there_are_no_other_notebooks(lang):
    found = sorted(path.stem for path in (ROOT / "exercises" / lang).glob("*.ipynb"))
    assert found == list(sheets())


@every_sheet
@both_languages
def test_no_key_model_answer_or_hidden_test_is_released(sheet, lang):
    cells = cells_by_id(sheet, lang)
    everything = "\n".join(cell.source for cell in cells.values())
    assert not re.search("(BEGIN|END) (SOLUTION|HIDDEN)|hidden_test", everything)
    assert not any(cell.get("outputs") for cell in cells.values())
    for task in sheet.tasks:
        secrets = []
        if isinstance(task, Written):
            secrets = [task.answer, *(criterion.text for criterion in task.rubric)]
        elif isinstance(task, Choice):
            secrets = [option.feedback for option in task.options]
        elif isinstance(task, Numeric):
            secrets = [task.feedback]
        assert not [secret for secret in secrets if secret(lang) in everything]


@every_sheet
@both_languages
def test_answer_cells_hold_only_placeholders(sheet, lang):
    cells = cells_by_id(sheet, lang)
    for task in sheet.tasks:
        if isinstance(task, Written):
            continue
        *_, statement = ast.parse(cells[task.name].source).body
        if isinstance(task, FunctionTask):
            assert [argument.arg for argument in statement.args.args] == list(task.parameters)
            assert ast.unparse(statement.body[-1]) == "raise NotImplementedError"
        else:
            stub = rf"{task.name} = (\.\.\.|\{{('\w+': \.\.\.,? ?)+\}})"
            assert re.fullmatch(stub, ast.unparse(ast.parse(cells[task.name].source)))


@every_sheet
def test_no_line_of_a_function_is_given_away_elsewhere(sheet):
    lines = {
        line.strip()
        for cell in cells_by_id(sheet, "en").values()
        for line in cell.source.split("\n")
    }
    for block in read_script(sheet.folders[0] / "sheet.md"):
        if isinstance(block, Solution):
            hidden = re.findall("BEGIN SOLUTION(.*?)### END", block.source.en, re.DOTALL)
            telling = {line.strip() for line in "".join(hidden).split("\n") if len(line) > 50}
            assert not telling & lines


@every_sheet
def test_both_languages_have_the_same_cells_and_code(sheet):
    def outline(lang):
        return [
            (id, ast.dump(ast.parse(cell.source)) if cell.cell_type == "code" else "")
            for id, cell in cells_by_id(sheet, lang).items()
            if id != "setup" and not id.endswith(("-check", "summary"))
        ]

    assert outline("de") == outline("en")
