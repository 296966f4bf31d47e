"""The prompt, answer and check cells of a task, with its solution and hidden test in them."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.sheets.frame import book_argument
from lehrmodul.course.sheets.layout import answer_id, check_id, code_marker, written_marker
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.questions import Choice, Item, Written
from lehrmodul.tasks.result import format_points

BEGIN_SOLUTION, END_SOLUTION = "### BEGIN SOLUTION", "### END SOLUTION"

_TASK = Text("Aufgabe {number}", "Task {number}")
_POINTS = Text("{points} Punkte", "{points} points")
_ONE_POINT = Text("1 Punkt", "1 point")
_LETTER = Text('ein Buchstabe in Anführungszeichen, etwa "x"', 'one letter in quotes, such as "x"')
_RUBRIC = Text("Bewertung", "Rubric")


def heading(task: Task, number: int, title: str, lang: str) -> str:
    name = _TASK(lang, number=number) + (f": {title}" if title else "")
    return f"### {name} ({_points(task.points, lang)})"


def bank_prompt(task: Task, lang: str) -> str:
    if not isinstance(task, Item):
        return ""
    options = task.options if isinstance(task, Choice) else ()
    return "\n\n".join(
        [task.prompt(lang), *(f"**({option.letter})** {option.text(lang)}" for option in options)]
    )


def answer_cells(task: Task, solution: str, lang: str, book_url: str | None) -> list[NotebookNode]:
    if isinstance(task, Written):
        source = _written_answer(task, lang)
        return [nbgrader_cell(source, answer_id(task.name), task.points, solution=True, code=False)]
    answer = f"{code_marker(task.name, lang)}\n{_code_answer(task, solution, lang)}"
    test = f"""\
sheet.check("{task.name}")
### BEGIN HIDDEN TESTS
from lehrmodul.tasks import hidden_test
hidden_test("{task.name}", globals(), lang="{lang}"{book_argument(book_url)})
### END HIDDEN TESTS"""
    return [
        nbgrader_cell(answer, answer_id(task.name), solution=True),
        nbgrader_cell(test, check_id(task.name), task.points),
    ]


def nbgrader_cell(
    source: str, id: str, points: float | None = None, *, solution: bool = False, code: bool = True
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
    return new_cell(source, id=id, metadata={"nbgrader": marks})


def _code_answer(task: Task, solution: str, lang: str) -> str:
    if isinstance(task, FunctionTask):
        if BEGIN_SOLUTION not in solution or f"def {task.name}(" not in solution:
            raise InputError(f"The task {task.name} needs its function, with {BEGIN_SOLUTION}.")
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
    rubric = [f"- {_points(one.points, lang)}: {one.text(lang)}" for one in task.rubric]
    solution = [task.answer(lang), "", f"**{_RUBRIC(lang)}**", "", *rubric]
    return "\n".join([written_marker(task.name, lang), "", BEGIN_SOLUTION, *solution, END_SOLUTION])


def _points(points: float, lang: str) -> str:
    return _ONE_POINT(lang) if points == 1 else _POINTS(lang, points=format_points(points, lang))
