"""Slips in whole lines: their place, their indentation, and what they assign or return."""

import ast
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lehrmodul.tasks.diagnosis.source.code import (
    LOOPS,
    Change,
    Code,
    Edit,
    Span,
    called,
    joined,
    names_in,
    parameters,
)
from lehrmodul.tasks.diagnosis.source.rules.scope import sizes


def leftover_raise(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Raise):
        if "NotImplementedError" in names_in(node):
            yield code.put("leftover-raise", node, "pass")


def missing_return(code: Code) -> Iterator[Edit]:
    for function in code.of(ast.FunctionDef):
        body = [one for one in function.body if not isinstance(one, ast.Pass)] or function.body
        last = body[-1]
        match last:
            case ast.Expr(ast.Call(args=arguments) as call) | ast.Return(
                ast.Call(args=arguments) as call
            ) if called(call) in ("print", "display"):
                shown = [code.source(one) for one in arguments if not _is_text(one)]
                yield code.put("print-for-return", last, f"return {', '.join(shown)}")
            case ast.Expr(value):
                yield code.put("missing-return", last, f"return {code.source(value)}")
        if any(isinstance(node, ast.Return) and node.value for node in ast.walk(function)):
            continue
        assigned = [one.targets[0] for one in body if isinstance(one, ast.Assign)]
        names = [one.id for one in assigned if isinstance(one, ast.Name)]
        indent = code.lines[last.lineno - 1][: last.col_offset]
        end = code.span(last)[1]
        for result in (*reversed(names), *(", ".join(names[-count:]) for count in (2, 3, 4))):
            new = f"return {result}" if isinstance(last, ast.Return) else f"{code.source(last)}\n"
            new += "" if isinstance(last, ast.Return) else f"{indent}return {result}"
            change = Change(code.span(last)[0], end, new)
            yield Edit("missing-return", (change,), (_head(code, function),))


def indented_too_far(code: Code) -> Iterator[Edit]:
    """The last lines of a block belong behind it, or behind a block further out."""
    for block in code.of(ast.For, ast.While, ast.If):
        body: list[ast.stmt] = block.body  # type: ignore[attr-defined]
        for count in range(1, min(len(body), 5)):
            tail = body[-count:]
            returns = any(isinstance(one, ast.Return) for one in tail)
            for outer in (block, *code.around(block)):
                if not isinstance(outer, (*LOOPS, ast.If)) or not _ends_with(outer, tail[-1]):
                    break
                id = "return-in-loop" if returns else "inside-loop"
                id = id if isinstance(outer, LOOPS) else "inside-if"
                change = Change(*_lines(code, tail), _indented(code, tail, outer))
                yield Edit(id, (change,), tuple(_head(code, one) for one in tail))


def indented_too_little(code: Code) -> Iterator[Edit]:
    """The first lines behind a loop belong into it."""
    for loop in code.of(ast.For):
        following = _neighbours(code, loop)[1]
        for count in range(1, min(len(following), 4) + 1):
            moved = following[:count]
            if any(isinstance(one, ast.Return) or _may_grow(one) for one in moved):
                break
            change = Change(*_lines(code, moved), _indented(code, moved, loop.body[0]))
            yield Edit("outside-loop", (change,), tuple(_head(code, one) for one in moved))


def reset_in_loop(code: Code) -> Iterator[Edit]:
    """Starting values that are set anew in every pass."""
    for loop in code.of(ast.For):
        inside = [one for one in ast.walk(loop) if isinstance(one, ast.Assign)]
        for node in inside:
            name = code.source(node.targets[0])
            is_fixed = not set(names_in(node)) & set(names_in(loop, ast.Store))
            if name.isidentifier() and is_fixed:
                start = code.line_starts[loop.lineno - 1]
                before = Change(start, start, _indented(code, [node], loop))
                changes = before, Change(*code.span(node), "pass")
                yield Edit("reset-in-loop", changes, (_head(code, node),), {"name": name}, loop)


def set_once(code: Code) -> Iterator[Edit]:
    """Lines before a loop that every pass needs anew: a starting value, or a random draw."""
    for loop in code.of(ast.For):
        before = [one for one in _neighbours(code, loop)[0] if not _may_grow(one)]
        singles: list[list[ast.stmt]] = [[one] for one in before if isinstance(one, ast.Assign)]
        start = code.line_starts[loop.body[0].lineno - 1]
        for moved in singles[::-1] + [before[i:] for i in range(len(before) - 1)]:
            change = Change(start, start, _indented(code, moved, loop.body[0]))
            marks = tuple(_head(code, one) for one in moved)
            yield Edit("before-loop", (change,), marks)


def assignments(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Assign):
        first, value = code.source(node.targets[0]), code.source(node.value)
        if len(node.targets) > 1:
            apart = "; ".join(f"{code.source(target)} = {value}" for target in node.targets)
            yield code.put("two-names-one-array", node, apart)
        elif isinstance(node.value, ast.Name):
            yield code.put("two-names-one-array", node, f"{first} = {value}.copy()", "copy")
        if _overwrites_start(code, node):
            yield code.put("overwritten-sum", node, f"{first} += {value.removeprefix('+')}", "+=")
            if isinstance(node.targets[0], ast.Name):
                yield code.put("overwritten-list", node, f"{first}.append({value})", "append")
        if called(node.value) == "append" and value.startswith(f"{first}."):
            yield code.put("append-assigned", node, value, "assigned")
        function = code.function_of(node)
        if function and first in parameters(function) and first not in names_in(node.value):
            yield code.put("parameter-overwritten", node, "pass", "parameter", name=first)


def reused_names(code: Code) -> Iterator[Edit]:
    """A name that a loop takes for itself, although its earlier value is still needed."""
    for loop in code.of(ast.For):
        assigned = (one for one in _neighbours(code, loop)[0] if isinstance(one, ast.Assign))
        earlier = [name for one in assigned for name in names_in(one, ast.Store)]
        function = code.function_of(loop)
        earlier += parameters(function) if function else []
        for name in dict.fromkeys(earlier):
            inside = (node for part in (loop.target, *loop.body) for node in ast.walk(part))
            uses = [node for node in inside if isinstance(node, ast.Name) and node.id == name]
            if stores := [node for node in uses if isinstance(node.ctx, ast.Store)]:
                renamed = joined(
                    code.put("name-reused", one, f"{name}__", name=name) for one in uses
                )
                yield replace(renamed, marks=(code.span(stores[0]),), kind=None)


def unused_results(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Expr):
        if isinstance(node.value, ast.BinOp | ast.Call) and called(node.value) != "print":
            text = code.source(node)
            for name in [one for one in names_in(node) if one != "np"][:1]:
                yield code.put("result-unused", node, f"{name} = {text}", "unused")


def starting_values(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Assign):
        others = {"0": ["1", "[]"], "1": ["0"], "[]": ["0"]}.get(code.source(node.value), [])
        if isinstance(node.value, ast.Call) and called(node.value) in ("zeros", "empty", "ones"):
            shapes = [code.source(one) for one in node.value.args[:1]]
            shapes += [f"({a}, {b})" for a in shapes for b in (a, *sizes(code, node))]
            others = [f"np.zeros({shape})" for shape in shapes]
        name = code.source(node.targets[0])
        if any(name in names_in(loop) + names_in(loop, ast.Store) for loop in code.of(ast.For)):
            for other in others:
                yield code.put("starting-value", node.value, other)


def extra_lines(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Assign, ast.AugAssign, ast.Break, ast.Continue):
        reassigns = set(names_in(node, ast.Store)) & set(names_in(node))
        if reassigns or not isinstance(node, ast.Assign):
            yield code.put("extra-line", node, "pass")


def _overwrites_start(code: Code, node: ast.Assign) -> bool:
    """Whether it replaces, inside a loop, what was assigned before that loop."""
    loops = [one for one in code.around(node) if isinstance(one, LOOPS)]
    name = code.source(node.targets[0]).partition("[")[0]
    if not loops or name in names_in(node.value):
        return False
    earlier = (one for one in code.of(ast.Assign) if one.lineno < loops[0].lineno)
    return any(name in names_in(one, ast.Store) for one in earlier)


def _is_text(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _may_grow(node: ast.stmt) -> bool:
    """Whether repeating it could multiply an array's size, as ``x = np.repeat(x, 2)`` would."""
    feeds_itself = set(names_in(node, ast.Store)) & set(names_in(node))
    return bool(feeds_itself) and any(called(one) in ("repeat", "tile") for one in ast.walk(node))


def _ends_with(block: ast.stmt, last: ast.stmt) -> bool:
    return block.end_lineno == last.end_lineno


def _neighbours(code: Code, node: ast.stmt) -> tuple[list[ast.stmt], list[ast.stmt]]:
    """The statements before and behind it in its block. Top-level ones are pieces apart."""
    parent = code.parent[node]
    block = [] if parent is code.tree else getattr(parent, "body", [])
    if node not in block:
        return [], []
    return block[: block.index(node)], block[block.index(node) + 1 :]


def _head(code: Code, node: ast.stmt) -> Span:
    start, end = code.span(node)
    return start, min(end, code.line_starts[node.lineno] - 1)


def _lines(code: Code, nodes: Sequence[ast.stmt]) -> Span:
    return code.line_starts[nodes[0].lineno - 1], code.line_starts[nodes[-1].end_lineno or 0]


def _indented(code: Code, nodes: Sequence[ast.stmt], like: ast.stmt) -> str:
    indent = code.lines[like.lineno - 1][: like.col_offset]
    return textwrap.indent(textwrap.dedent(code.text[slice(*_lines(code, nodes))]), indent)
