"""Slips in the formula: another variable, operator or number than the right one."""

import ast
from collections.abc import Iterator
from itertools import combinations, islice, permutations, product
from typing import Any

import pandas as pd

from lehrmodul.tasks.diagnosis.source.code import Change, Code, Edit, called, joined
from lehrmodul.tasks.diagnosis.source.rules.patterns import put_expression
from lehrmodul.tasks.diagnosis.source.rules.scope import (
    dimensions,
    has_array,
    is_count,
    is_quantity,
    sizes,
    typed_numbers,
    variables,
)

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_COMPARISONS = {
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_MOST_LABELS = 12


def comparisons(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Compare):
        old = _COMPARISONS.get(type(node.ops[0]))
        for new in _COMPARISONS.values() if old and len(node.ops) == 1 else ():
            if new != old:
                id = "strict-comparison" if {old, new} in ({">", ">="}, {"<", "<="}) else ""
                text = f"{code.operand(node.left)} {new} {code.operand(node.comparators[0])}"
                yield code.put(id or "wrong-comparison", node, text, (old, new))


def operators(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.BinOp, ast.AugAssign):
        if not isinstance(node, ast.BinOp | ast.AugAssign) or type(node.op) not in _OPERATORS:
            continue
        old = _OPERATORS[type(node.op)]
        left = node.left if isinstance(node, ast.BinOp) else node.target
        start = code.text.index(old, code.span(left)[1])
        for new in _OPERATORS.values():
            if new != old and not (new == "*" and is_count(code, node)):
                change = Change(start, start + 1, new)
                yield Edit("wrong-operator", (change,), ((start, start + 1),), {}, (old, new))


def swapped_order(code: Code) -> Iterator[Edit]:
    for call in code.of(ast.Call):
        for first, second in combinations(call.args[:7], 2):
            if called(call) not in ("print", "range"):
                yield code.swap("argument-order", first, second)
    for node in code.of(ast.Tuple):
        if isinstance(node.ctx, ast.Load):
            for first, second in combinations(node.elts[:5], 2):
                yield code.swap("entry-order", first, second)


def unpacking_order(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Tuple):
        if isinstance(node.ctx, ast.Store) and len(node.elts) <= 4:
            for order in islice(permutations(node.elts), 1, None):
                moved = [
                    pair for pair in zip(node.elts, order, strict=True) if pair[0] is not pair[1]
                ]
                kind = tuple(map(code.source, order))
                yield joined(code.put("unpacking-order", a, code.source(b), kind) for a, b in moved)


def other_variables(code: Code) -> Iterator[Edit]:
    """Another variable with as many axes."""
    yield from _other_variables(code, alike=True)


def unlike_variables(code: Code) -> Iterator[Edit]:
    yield from _other_variables(code, alike=False)


def exchanged_variables(code: Code) -> Iterator[Edit]:
    """Two variables in each other's place throughout a line, or on two lines."""
    uses = _uses(code)
    groups = [[node for node in uses if node.lineno == line] for line in {u.lineno for u in uses}]
    for nodes in groups:
        for pair in combinations(dict.fromkeys(node.id for node in nodes), 2):
            if dimensions(code, pair[0]) == dimensions(code, pair[1]):
                other, names = dict([pair, pair[::-1]]), {"first": pair[0], "second": pair[1]}
                yield joined(
                    code.put("exchanged-variables", node, other[node.id], frozenset(pair), **names)
                    for node in nodes
                    if node.id in pair
                )


def other_numbers(code: Code) -> Iterator[Edit]:
    for node in typed_numbers(code):
        number, is_index = (
            code.source(node),
            isinstance(code.parent[node], ast.Subscript | ast.Tuple),
        )
        id = "wrong-index" if is_index and is_count(code, node) else "wrong-number"
        if number.isdigit():
            others = [int(number) - 1, int(number) + 1, 0.5, 1, 2, 4]
            scaled = (int(number) * ratio for ratio in code.ratios if 0.01 < ratio < 100)
            others += [round(one) for one in scaled if abs(one - round(one)) < 1e-6]
            others = others[:2] if is_count(code, node) else others
        else:
            value = ast.literal_eval(number)
            others = [1 - value, value / 2, (1 + value) / 2, 2 * value, 0.05, 0.01, 1, 2]
        for other in dict.fromkeys(map(str, others)):
            if other != number:
                yield code.put(id, node, other, number=number)


def numbers_for_variables(code: Code) -> Iterator[Edit]:
    for node in typed_numbers(code):
        for name in variables(code, node):
            if dimensions(code, name) == 0:
                yield code.put("number-for-variable", node, name, number=code.source(node))


def other_texts(code: Code) -> Iterator[Edit]:
    """Another column, row or key that the data have."""
    labels: list[list[Any]] = []
    for value in code.seen.values():
        if isinstance(value, pd.DataFrame):
            labels += [list(value.columns), list(value.index[:_MOST_LABELS])]
        elif isinstance(value, pd.Series | dict):
            labels.append(list(value.keys())[:_MOST_LABELS])
    for node in code.of(ast.Constant):
        if isinstance(node.value, str) and node not in getattr(code.parent[node], "keys", ()):
            others = (one for row in labels if node.value in row for one in row)
            for other in dict.fromkeys(one for one in others if one != node.value):
                yield code.put("wrong-text", node, repr(other))


def off_by_one(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.expr):
        is_single = not isinstance(node, ast.Name) or not dimensions(code, node.id)
        is_index = isinstance(node, ast.Name) and is_count(code, node)
        if is_single and (is_quantity(code, node) or is_index):
            for step in "- 1", "+ 1":
                yield code.put("off-by-one", node, f"({code.source(node)} {step})")


def missing_factors(code: Code) -> Iterator[Edit]:
    """A factor, divisor or exponent is missing that the function has at hand."""
    for node in _whole_terms(code, (ast.Mult, ast.Div)):
        names = variables(code, node)
        numbers = [name for name in names if dimensions(code, name) == 0]
        counted = [f"len({name})" for name in names if dimensions(code, name)]
        factors = dict.fromkeys([*numbers, *sizes(code, node), *counted])
        for other, sign in product(factors, "*/"):
            yield _extended(code, "missing-factor", node, sign, other)
        for other in numbers if isinstance(node, ast.Call) else ():
            yield _extended(code, "missing-power", node, "**", other)


def missing_terms(code: Code) -> Iterator[Edit]:
    for node in _whole_terms(code, (ast.Add, ast.Sub)):
        for other, sign in product(variables(code, node), "-+"):
            if has_array(code, node) or dimensions(code, other) == 0:
                yield _extended(code, "missing-term", node, sign, other)


def _whole_terms(code: Code, joining: tuple[type[ast.operator], ...]) -> list[ast.expr]:
    """Quantities that are not merely a part of such a product or sum; whole lines come first."""
    places = [
        node
        for node in code.of(ast.expr)
        if is_quantity(code, node) and not is_count(code, node)
        if not (
            isinstance(code.parent[node], ast.BinOp)
            and isinstance(getattr(code.parent[node], "op", None), joining)
        )
    ]
    return sorted(places, key=lambda node: not isinstance(code.parent[node], ast.stmt))


def _extended(code: Code, id: str, node: ast.expr, sign: str, other: str) -> Edit:
    return put_expression(code, id, node, f"{code.operand(node)} {sign} {other}", sign + other)


def _other_variables(code: Code, *, alike: bool) -> Iterator[Edit]:
    for node in _uses(code):
        own = dimensions(code, node.id)
        for name in variables(code, node):
            other = dimensions(code, name)
            if name != node.id and (own == other or own is None) == alike:
                yield code.put("wrong-variable", node, name, name=node.id)


def _uses(code: Code) -> list[ast.Name]:
    read = [node for node in code.of(ast.Name) if isinstance(node.ctx, ast.Load)]
    # Another name before `[…] =` would only move the assignment out of the way.
    read = [n for n in read if not isinstance(getattr(code.parent[n], "ctx", None), ast.Store)]
    return [node for node in read if node.id in variables(code, node)]
