"""What is amiss in a function for certain, even if mending it does not make the function right."""

import ast
from collections.abc import Iterator

import numpy as np
import pandas as pd

from lehrmodul.tasks.diagnosis.source.code import Code, Edit, joined, names_in, parameters
from lehrmodul.tasks.diagnosis.source.rules import notation, statements
from lehrmodul.tasks.diagnosis.source.rules.scope import outsiders
from lehrmodul.tasks.trials import Outcome


def certain_slips(code: Code, failed: Outcome) -> Iterator[Edit]:
    """Each comes with the change that it calls for, if there is but one."""
    answer = code.tree.body[0]
    assert isinstance(answer, ast.FunctionDef)
    if isinstance(failed.error, NotImplementedError):
        reached = {code.span(node) for node in answer.body if isinstance(node, ast.Raise)}
        yield from (edit for edit in statements.leftover_raise(code) if edit.marks[0] in reached)
    if (
        isinstance(failed.error, TypeError)
        and ("xor" in str(failed.error) or "^" in str(failed.error))
    ) or any(_is_power_by_caret(node) for node in code.of(ast.BinOp)):
        yield from notation.carets(code)
    if not any(isinstance(node, ast.Return | ast.Yield) for node in ast.walk(answer)):
        printed = statements.missing_return(code)
        inside = (edit for edit in printed if edit.marks[0][0] < code.span(answer)[1])
        yield from (edit for edit in inside if edit.id == "print-for-return")
    for edit in statements.unused_results(code):
        if code.text.startswith("np.append(", edit.marks[0][0]):
            yield edit
    yield from _returns_in_first_pass(code)
    yield from _data_from_outside(code, answer)


def _is_power_by_caret(node: ast.BinOp) -> bool:
    match node:
        case ast.BinOp(_, ast.BitXor(), ast.Constant(2 | 3)):
            return True
    return False


def _returns_in_first_pass(code: Code) -> Iterator[Edit]:
    for loop in code.of(ast.For):
        last = loop.body[-1]
        if isinstance(last, ast.Return) and ast.Continue not in map(type, ast.walk(loop)):
            ways_out = statements.indented_too_far(code)
            own = [edit for edit in ways_out if edit.marks[0][0] == code.span(last)[0]]
            yield from own[-1:]


def _data_from_outside(code: Code, answer: ast.FunctionDef) -> Iterator[Edit]:
    """Data from another cell, where a parameter goes unread or the data are a whole table."""
    has_unread = not set(parameters(answer)) <= set(names_in(answer))
    for name in outsiders(code, answer):
        value = code.given.get(name)
        is_table = isinstance(value, np.ndarray | pd.DataFrame)
        if is_table or (has_unread and isinstance(value, int | float | list)):
            places = (node for node in code.of(ast.Name) if node.id == name)
            marks = (code.span(node) for node in places if answer in code.around(node))
            yield joined(Edit("global-variable", (), (mark,), {"name": name}) for mark in marks)
            return
