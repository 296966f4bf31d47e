"""The answer and check cells of a task, with its solution and hidden test in them."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.points import with_unit
from lehrmodul.tasks.questions import Choice, Written
from lehrmodul.tasks.sheets.cells import link_sections
from lehrmodul.tasks.sheets.frame import book_argument
from lehrmodul.tasks.sheets.layout import (
    BEGIN_SOLUTION,
    END_SOLUTION,
    answer_id,
    check_id,
    code_marker,
    written_marker,
)
from lehrmodul.tasks.sheets.sheet import Sheet

_LETTER = Text('ein Buchstabe in Anführungszeichen, etwa "a"', 'one letter in quotes, such as "a"')
_RUN_SETUP = Text("Erst muss die oberste Codezelle laufen.", "The top code cell must run first.")
_RUBRIC = Text("Bewertung", "Rubric")


def answer_cells(sheet: Sheet, name: str, lang: str, book_url: str | None) -> list[NotebookNode]:
    task, solution = sheet.task(name), sheet.entries[name].solution(lang)
    if isinstance(task, Written):
        source = link_sections(_written_answer(task, lang), lang, book_url)
        return [nbgrader_cell(source, answer_id(task.name), task.points, solution=True, code=False)]
    answer = f"{code_marker(task.name, lang)}\n{_code_answer(task, solution, lang)}"
    points = f", points={task.points:g}" if sheet.stamp else ""
    test = f"""\
sheet.check("{task.name}")  # NameError? {_RUN_SETUP(lang)}
### BEGIN HIDDEN TESTS
from lehrmodul.tasks import hidden_test
hidden_test("{task.name}", globals(), lang="{lang}"{book_argument(book_url)}{points})
### END HIDDEN TESTS"""
    answer_cell = nbgrader_cell(answer, answer_id(task.name), solution=True, may_fail=True)
    return [answer_cell, nbgrader_cell(test, check_id(task.name), task.points)]


def patient(call: str, lang: str) -> str:
    """A call of the sheet that needs no traceback to ask for the first cell.

    It is not for nbgrader's own courses, whose "Validate" would take that request for a pass.
    """
    return f'{call} if "sheet" in globals() else print("{_RUN_SETUP(lang)}")'


def nbgrader_cell(
    source: str,
    id: str,
    points: float | None = None,
    *,
    solution: bool = False,
    code: bool = True,
    may_fail: bool = False,
) -> NotebookNode:
    """A cell that nbgrader tracks. All but answers are locked; those with points are graded."""
    marks = {
        "schema_version": 3,
        "grade_id": id,
        "grade": points is not None,
        "solution": solution,
        "locked": not solution,
        "task": False,
    }
    if points is not None:
        marks["points"] = float(points)
    new_cell = new_code_cell if code else new_markdown_cell
    # With this tag "Run All" goes on after an error, to the check cell that explains it.
    tags = {"tags": ["raises-exception"]} if may_fail else {}
    return new_cell(source, id=id, metadata={"nbgrader": marks, **tags})


def _code_answer(task: Task, solution: str, lang: str) -> str:
    if isinstance(task, FunctionTask):
        return solution
    stub = f"{task.name} = ..."
    if isinstance(task, Choice):
        stub += f"  # {_LETTER(lang)}"
        solution = f'{task.name} = "{task.key.letter}"'
    elif isinstance(task, ValueTask) and len(task.outputs) > 1:
        entries = "".join(f'    "{output.name}": ...,\n' for output in task.outputs)
        stub = f"{task.name} = {{\n{entries}}}"
    if not solution or BEGIN_SOLUTION in solution:
        raise InputError(f"The task {task.name} needs its model solution, without markers.")
    # The stub stands outside the solution, so that nbgrader keeps it in any course.
    return f"{stub}\n{BEGIN_SOLUTION}\n{solution}\n{END_SOLUTION}"


def _written_answer(task: Written, lang: str) -> str:
    rubric = [f"- {with_unit(one.points, lang)}: {one.text(lang)}" for one in task.rubric]
    solution = [task.answer(lang), "", f"**{_RUBRIC(lang)}**", "", *rubric]
    return "\n".join([written_marker(task.name, lang), "", BEGIN_SOLUTION, *solution, END_SOLUTION])
