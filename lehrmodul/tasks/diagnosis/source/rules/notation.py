"""Slips of notation: Python reads the line differently from a mathematician."""

import ast
import re
from collections.abc import Iterator
from itertools import combinations, pairwise

from lehrmodul.tasks.diagnosis.source.code import (
    Change,
    Code,
    Edit,
    Span,
    called,
    is_number,
    joined,
)
from lehrmodul.tasks.diagnosis.source.limits import LONGEST_AXIS
from lehrmodul.tasks.diagnosis.source.rules.scope import dimensions

_MOST_COMMAS, _MOST_OPERANDS_FOR_TWO_PAIRS = 6, 6
_ALONG_AN_AXIS = {"mean", "sum", "std", "var", "max", "min", "average", "norm", "concatenate"}
_ALONG_AN_AXIS |= {"f_oneway", "stack", "prod", "append"}
_LIBRARIES = ("np", "numpy", "stats", "np.linalg")


def carets(code: Code) -> Iterator[Edit]:
    """All at once, and in the text: ``**`` binds more tightly than ``^``, so the tree changes."""
    found = [
        _put_operator(code, "caret-power", node, "^", "**")
        for node in code.of(ast.BinOp)
        if isinstance(node.op, ast.BitXor) and not isinstance(node.right, ast.Compare)
    ]
    if found:
        yield joined(found)


def floor_divisions(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.BinOp):
        for operator, sign, id in (ast.FloorDiv, "//", "double-slash"), (ast.Mod, "%", "modulo"):
            if isinstance(node.op, operator):
                yield _put_operator(code, id, node, sign, "/")


def decimal_commas(code: Code) -> Iterator[Edit]:
    """Any choice among the commas of a line that stand between two digits."""
    ends = {code.span(node)[1] for node in code.of(ast.Constant) if is_number(node)}
    for line, offset in zip(code.lines, code.line_starts, strict=False):
        spans = [(offset + m.start(), offset + m.end()) for m in re.finditer(r",(?=\d)", line)]
        commas = [
            Edit("decimal-comma", (Change(*span, "."),), (span,))
            for span in spans
            if span[0] in ends
        ]
        counts = range(1, len(commas) + 1) if len(commas) <= _MOST_COMMAS else (1, len(commas))
        for count in counts:
            yield from map(joined, combinations(commas, count))


def data_called(code: Code) -> Iterator[Edit]:
    """Round brackets behind a value that is no function: a product, or a selection."""
    for node in code.of(ast.Call):
        name = code.source(node.func)
        if isinstance(node.func, ast.Attribute):
            is_value = node.func.attr == "shape"
        else:
            is_value = not isinstance(node.func, ast.Name) or not callable(code.seen.get(name, len))
        if is_value and node.args:
            start = code.text.index("(", code.span(node.func)[1])
            end = code.span(node)[1]
            times = Change(start, start + 1, " * (")
            yield Edit("times-missing", (times,), (code.span(node),), {}, "*")
            square = Change(start, start + 1, "["), Change(end - 1, end, "]")
            yield Edit("wrong-brackets", square, (code.span(node),), {}, "[]")


def missing_brackets(code: Code) -> Iterator[Edit]:
    """One or two pairs of brackets around neighbouring operands of a calculation."""
    for root in re.finditer(r"(?<=\*\*) ?1 ?/ ?\w+", code.text):
        brackets = (Change(*root.span(), f"({root[0]})"),)
        yield Edit("precedence", brackets, (root.span(),), {}, "root")
    for node in code.of(ast.BinOp):
        if isinstance(code.parent[node], ast.BinOp) and not _is_bracketed(code, node):
            continue
        operands = list(_operands(code, node))
        grouped = {
            _with_brackets(code, one) for one in ast.walk(node) if isinstance(one, ast.BinOp)
        }
        runs = [
            (i, j) for i, j in combinations(range(len(operands)), 2) if j - i + 1 < len(operands)
        ]
        signs = tuple(code.text[a[1] : b[0]].strip() for a, b in pairwise(operands))
        edits = {}
        for i, j in runs:
            start, end = operands[i][0], operands[j][1]
            changes = Change(start, start, "("), Change(end, end, ")")
            # Only the whole calculation is marked: where the brackets go is the student's part.
            edits[i, j] = Edit("precedence", changes, (code.span(node),), {}, (signs, i, j))
            if (start, end) not in grouped:
                yield edits[i, j]
        if len(operands) <= _MOST_OPERANDS_FOR_TWO_PAIRS:
            for first, second in combinations(runs, 2):
                both = edits[first].changes + edits[second].changes
                yield Edit("precedence", both, (code.span(node),), {}, (signs, first, second))


def extra_brackets(code: Code) -> Iterator[Edit]:
    """A pair of brackets too many, or one that ends an operand too early or too late."""
    for node in code.of(ast.BinOp):
        if isinstance(code.parent[node], ast.BinOp) and _is_bracketed(code, node):
            start, end = _with_brackets(code, node)
            without = Change(start, start + 1, ""), Change(end - 1, end, "")
            yield Edit("misplaced-brackets", without, ((start, end),))
            ends = [span[1] for span in _operands(code, node)][1:-1]
            ends.append(_with_brackets(code, code.parent[node])[1])
            for place in ends:
                moved = Change(end - 1, end, ""), Change(place, place, ")")
                yield Edit("misplaced-brackets", moved, ((start, end),))


def axes(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Call):
        if called(node) not in _ALONG_AN_AXIS:
            continue
        owner = code.source(node.func).rpartition(".")[0]
        positional = node.args[1:] if owner in _LIBRARIES else node.args if owner else []
        given = [one.value for one in node.keywords if one.arg == "axis"]
        given += filter(is_number, positional[:1])
        for axis in ("0", "1", "None", "-1"):
            if given and code.source(given[0]) != axis:
                yield code.put("other-axis", given[0], axis)
            elif not given and axis != "None" and owner:
                yield with_keyword(code, "missing-axis", node, f"axis={axis}")
    # Rows taken for columns and columns for rows, throughout.
    named = [one.value for call in code.of(ast.Call) for one in call.keywords if one.arg == "axis"]
    exchanged = {"0": "1", "1": "0"}
    flips = [
        code.put("other-axis", one, exchanged[code.source(one)])
        for one in named
        if code.source(one) in exchanged
    ]
    if len(flips) > 1:
        yield joined(flips)


def other_forms(code: Code) -> Iterator[Edit]:
    """A variable with the right numbers in the wrong form: a list, a row for a column."""
    for node in code.of(ast.Name):
        parent = code.parent[node]
        if not isinstance(node.ctx, ast.Load):
            continue
        if isinstance(code.seen.get(node.id), list):
            yield code.put("list-for-array", node, f"np.array({node.id})")
        elif dimensions(code, node.id) == 1 and isinstance(parent, ast.BinOp):
            if len(code.seen[node.id]) <= LONGEST_AXIS:
                yield code.put("column-vector", node, f"{node.id}[:, None]")
        elif dimensions(code, node.id) == 2 and isinstance(parent, ast.Call):
            yield code.put("transposition", node, f"{node.id}.T")


def with_keyword(code: Code, id: str, call: ast.Call, keyword: str) -> Edit:
    start, end = code.span(call)
    needs_comma = not code.text[start : end - 1].rstrip().endswith(("(", ","))
    change = Change(end - 1, end - 1, ", " * needs_comma + keyword)
    return Edit(id, (change,), ((start, end),), {}, keyword)


def _put_operator(code: Code, id: str, node: ast.BinOp, old: str, new: str) -> Edit:
    start = code.text.index(old, code.span(node.left)[1])
    span = start, start + len(old)
    return Edit(id, (Change(*span, new),), (span,), {}, old)


def _with_brackets(code: Code, node: ast.AST) -> Span:
    """The span of a node and of the brackets directly around it."""
    start, end = code.span(node)
    while True:
        before, after = code.text[:start].rstrip(), code.text[end:].lstrip()
        is_call = re.search(r"[\w)\]]\($", before[-2:]) and not before.endswith("return(")
        if not (before.endswith("(") and after.startswith(")")) or is_call:
            return start, end
        start, end = len(before) - 1, len(code.text) - len(after) + 1


def _is_bracketed(code: Code, node: ast.AST) -> bool:
    return _with_brackets(code, node) != code.span(node)


def _operands(code: Code, node: ast.BinOp) -> Iterator[Span]:
    for side in node.left, node.right:
        if isinstance(side, ast.BinOp) and not _is_bracketed(code, side):
            yield from _operands(code, side)
        else:
            yield _with_brackets(code, side)
