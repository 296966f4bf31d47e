"""The notebook that the formgrader shows: a fresh sheet, filled with one student's answers.

The formgrader renders a notebook's HTML inside the instructor's Jupyter session, so all that
the student wrote goes in as inert text.
"""

import html
import json
from collections import defaultdict
from functools import lru_cache
from typing import Any

from nbformat import NotebookNode

from lehrmodul._language import Text
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.submission.notebooks.answers import Work
from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notebooks.handout import handout
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.points import format_points
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.sheets.layout import answer_id, check_id, marked_task
from lehrmodul.tasks.sheets.sheet import Sheet

_Cell = dict[str, Any]
_MODEL_ANSWER = Text("Musterantwort", "Model answer")
_RUBRIC = Text("Bewertungsschema", "Rubric")


def marking_copy(work: Work, result: Result) -> str:
    lang = result.lang
    sheet = load_sheet(result.sheet, work.identity.revision)
    source = _source_notebook(sheet, lang)
    by_answer = {answer_id(task.name): task for task in result.tasks}
    by_check = {check_id(task.name): task for task in result.tasks}
    written = {item.id: item for item in sheet.bank.written}
    own = _own_cells(work, set(by_answer))

    notes = [note.text(lang) for note in (*result.file_notes, *result.notes)]
    cells = [_text("\n".join(notes))] if notes else []
    for cell in source.cells:
        identity = {"id": cell.id, "metadata": cell.metadata}
        if task := by_check.get(cell.id):
            cells += [_code(f'sheet.check("{task.name}")', _verdict(task, lang)) | identity]
            cells += own[task.name]
        elif (task := by_answer.get(cell.id)) and task.is_written:
            cells += [_text(task.answer) | identity, _rubric(written[task.name], lang)]
            cells += own[task.name]
        elif task:
            cells.append(_code(task.answer) | identity)
        elif cell.id == "setup":
            cells += own[""]
        elif cell.cell_type == "markdown" and cell.id not in written:
            cells.append(dict(cell))
    for number, cell in enumerate(cells):
        cell.setdefault("id", f"added-{number}")
    return json.dumps({**source, "cells": cells}, ensure_ascii=False, indent=1)


@lru_cache(maxsize=32)
def _source_notebook(sheet: Sheet, lang: str) -> NotebookNode:
    return source_notebook(sheet.name, lang, None, sheet.revision)


def _own_cells(work: Work, tasks: set[str]) -> dict[str, list[_Cell]]:
    """The student's other cells, with their saved output, by the task that they follow."""
    original = handout(work.identity.as_handed_out, work.identity.lang)
    answers = {number: task for task, answer in work.answers.items() for number in answer.cells}
    running = {statement.cell for statement in work.statements if not statement.is_self_check}
    own: dict[str, list[_Cell]] = defaultdict(list)
    task = ""
    for cell in work.notebook.cells:
        is_check = cell.number not in running and "sheet." in cell.source
        if cell.number in answers:
            task = answers[cell.number] if answers[cell.number] in tasks else task
        elif cell.is_code and cell.source.strip() and not is_check:
            own[task].append(_with_output(cell))
        elif not cell.is_code and (marked_task(cell.source) or not original.has_text(cell)):
            own[task].append(_text(cell.source))
    return own


def _with_output(cell: Cell) -> _Cell:
    copy = _code(cell.source, cell.text_output)
    copy["outputs"] += [
        {"output_type": "display_data", "metadata": {}, "data": {"image/png": image}}
        for image in cell.images
    ]
    return copy


def _code(source: str, output: str = "") -> _Cell:
    outputs = [{"output_type": "stream", "name": "stdout", "text": output}] if output else []
    cell: _Cell = {"cell_type": "code", "metadata": {}, "execution_count": None}
    return cell | {"source": source, "outputs": outputs}


def _text(text: str) -> _Cell:
    # One line of HTML, which Markdown leaves alone; MathJax skips <pre>.
    inert = html.escape(text).replace("\n", "<br>")
    style = "white-space: pre-wrap; word-break: normal; font: inherit; margin: 0"
    return _markdown(f'<pre style="{style}">{inert}</pre>')


def _markdown(source: str) -> _Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def _verdict(task: TaskResult, lang: str) -> str:
    reached = f"{format_points(task.points or 0, lang)} / {format_points(task.max_points, lang)}"
    return "\n".join(filter(None, (reached, task.explanation, task.details)))


def _rubric(task: Written, lang: str) -> _Cell:
    criteria = [f"- **{format_points(c.points, lang)}** · {c.text(lang)}" for c in task.rubric]
    parts = [f"**{_RUBRIC(lang)}**", "\n".join(criteria), f"**{_MODEL_ANSWER(lang)}**"]
    return _markdown("\n\n".join([*parts, task.answer(lang)]))
