"""What a student handed in: the answer to each task, and the statements worth running.

Answers are found by the names that the code defines, so it does not matter which cell they are
in. A blank definition never replaces an answer.
"""

import ast
from dataclasses import dataclass, field, replace

from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.submission.notebooks.handout import Handout, handout, shape
from lehrmodul.submission.notebooks.identity import Identity, identify
from lehrmodul.submission.notebooks.installing import version_notes, without_install_code
from lehrmodul.submission.notebooks.retyped import drafts, retyped_code
from lehrmodul.submission.notebooks.statements import Unreadable, parse_cell
from lehrmodul.submission.notebooks.suspicion import suspicious
from lehrmodul.submission.notebooks.written import find_written
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.sheets.layout import marked_task
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS
from lehrmodul.tasks.work.cell import meant_to_define
from lehrmodul.tasks.work.statement import Statement


@dataclass(frozen=True)
class Answer:
    text: str = ""  # the source of its cell, or the written answer
    cells: tuple[int, ...] = ()
    attempted: bool = False
    definitions: tuple[Statement, ...] = ()


@dataclass(frozen=True)
class Work:
    notebook: Notebook
    identity: Identity
    statements: list[Statement]  # cell 0 stands for what was restored from the handout
    unreadable: list[Unreadable]
    answers: dict[str, Answer]
    notes: list[Note] = field(default_factory=list)

    @property
    def attempted(self) -> int:
        return sum(answer.attempted for answer in self.answers.values())


def find_work(notebook: Notebook, name: str) -> Work:
    identity = identify(notebook, name)
    sheet = identity.as_handed_out
    tasks = sheet.entries.values()
    original = handout(sheet, identity.lang)

    parsed = {
        cell.number: parse_cell(cell, sheet.entries) for cell in notebook.cells if cell.is_code
    }
    code = {number: statements for number, (statements, _) in parsed.items()}
    unreadable = [error for _, errors in parsed.values() for error in errors]
    broken = {error.cell for error in unreadable}
    in_code = {task.name for task in tasks if task.kind != "written"}
    retyped = retyped_code(notebook, [s for cell in code.values() for s in cell], in_code, original)
    notes = [Note("retyped", str(number)) for number in retyped]
    code = dict(sorted((code | retyped).items()))
    statements = without_install_code(_without_displays(code, original), sheet.entries)
    answered = {name for s in statements if not s.is_stub for name in s.binds}
    statements = [s for s in statements if not (s.is_stub and s.binds & answered)]
    notes += suspicious(statements) + version_notes(notebook)

    prose = {c.number for c in notebook.cells if not code.get(c.number)}
    prose -= drafts(notebook, in_code, original)
    answers = {}
    for task in tasks:
        if task.kind == "written":
            written = find_written(task.name, notebook, original, prose)
            answers[task.name] = Answer(written.text, written.cells, bool(written.text))
            unreadable = [error for error in unreadable if error.cell not in written.cells]
            notes += [] if written.cells else [Note("written-not-found", what=task.name)]
            continue
        definitions = [s for s in statements if _defines(s, task.name, task.kind)]
        answer = _code_answer(task.name, notebook, definitions, broken)
        is_filled = any(_may_fill(s, task.name, task.kind) for s in statements)
        answers[task.name] = replace(answer, attempted=answer.attempted or is_filled)
    if not identity.is_revision_known and sheet.revision > 1:
        notes.append(Note("revision-assumed", what=str(identity.revision)))
    statements = _restored(statements, original, identity)
    return Work(notebook, identity, statements, unreadable, answers, notes)


def _defines(statement: Statement, task: str, kind: str) -> bool:
    if task not in statement.binds or statement.is_stub:
        return False
    # `group_means = group_means(y, groups)` overwrites the function; it does not define it.
    node = statement.node
    return not (
        kind in FUNCTION_KINDS and isinstance(node, ast.Assign) and _calls(node.value, task)
    )


def _may_fill(statement: Statement, task: str, kind: str) -> bool:
    """Whether it could give the answer without assigning it: entry by entry, or by ``global``."""
    if statement.is_stub or statement.is_self_check:
        return False
    declared = (node.names for node in ast.walk(statement.node) if isinstance(node, ast.Global))
    is_value = kind not in FUNCTION_KINDS
    return (is_value and task in statement.reads) or any(task in names for names in declared)


def _calls(expression: ast.expr, name: str) -> bool:
    called = (node.func for node in ast.walk(expression) if isinstance(node, ast.Call))
    return any(isinstance(function, ast.Name) and function.id == name for function in called)


def _code_answer(
    task: str, notebook: Notebook, definitions: list[Statement], broken: set[int]
) -> Answer:
    if definitions:
        cell = notebook.cells[definitions[-1].cell - 1]
        return Answer(cell.source, (cell.number,), True, tuple(definitions))
    mentions = [
        cell
        for cell in notebook.cells
        if marked_task(cell.source) == task
        or (cell.is_code and task in meant_to_define(cell.source))
    ]
    if not mentions:
        return Answer()
    cell = max(mentions, key=lambda cell: (cell.number in broken, cell.number))
    return Answer(cell.source, (cell.number,), attempted=cell.number in broken)


def _without_displays(code: dict[int, list[Statement]], original: Handout) -> list[Statement]:
    """Leave out the sheet's own plots and print-outs, unless other cells build on them."""
    displays = {n for n, statements in code.items() if shape(statements) in original.displays}
    needed = {name for n in code if n not in displays for s in code[n] for name in s.reads}
    for number in sorted(displays, reverse=True):
        if any(s.binds & needed for s in code[number]):
            displays.remove(number)
            needed |= {name for s in code[number] for name in s.reads}
    return [statement for n in code if n not in displays for statement in code[n]]


def _restored(own: list[Statement], original: Handout, identity: Identity) -> list[Statement]:
    """Put the first code cell in front, and any given cell that the student has deleted."""
    tasks = f", tasks={identity.plan!r}" if identity.as_handed_out.stamp else ""
    opening = (
        f"student_id = {identity.typed_id!r}\n"
        f"sheet = open_sheet({identity.sheet!r}, lang={identity.lang!r}, "
        f"version={identity.revision}, student=student_id{tasks})"
    )
    restored = [*original.imports]
    restored += [Statement(0, opening, i, node) for i, node in enumerate(ast.parse(opening).body)]
    bound = {name for statement in own for name in statement.binds}
    for given in original.given:
        if any(statement.binds - bound for statement in given):
            restored += given
    return [replace(statement, cell=0) for statement in restored] + own
