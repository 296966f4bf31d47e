"""Slips in the formula: another variable, operator, function or number than the right one."""

import ast
from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

import pandas as pd

from lehrmodul.tasks.diagnosis.source.code import Change, Code, Edit, called, joined
from lehrmodul.tasks.diagnosis.source.rules.notation import with_keyword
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

# Within a row, each is easily taken for another.
_CONFUSED = (
    ("distribution-function", "sf cdf ppf isf pdf"),
    ("wrong-distribution", "f t chi2 norm"),
    ("wrong-function", "sum mean prod max min median"),
    ("wrong-function", "var std"),
    ("wrong-function", "det trace sum"),
    ("wrong-function", "cov corrcoef"),
    ("wrong-function", "argmax argmin"),
    ("wrong-function", "idxmax idxmin"),
    ("wrong-function", "zeros ones"),
    ("wrong-function", "sqrt square abs"),
    ("wrong-function", "permutation choice"),
    ("wrong-function", "standard_normal random"),
    ("wrong-function", "normal uniform"),
    ("wrong-function", "vstack hstack"),
    ("wrong-function", "repeat tile"),
    ("natural-logarithm", "log log10 log2"),
)
_OPTIONS = (
    ("ddof", ("var", "std", "cov"), "ddof", ("1", "0")),
    ("cov-rows", ("cov", "corrcoef"), "rowvar", ("False",)),
    ("integer-array", ("array", "full", "zeros", "zeros_like", "empty"), "dtype", ("float",)),
    ("choice-replaces", ("choice",), "replace", ("False",)),
    ("wrong-metric", ("cdist",), "metric", ("'euclidean'",)),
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
_ROUNDING = ("round", "around")
_MOST_LABELS = 12


def confused_functions(code: Code) -> Iterator[Edit]:
    for id, row in _CONFUSED:
        words = row.split()
        for node in code.of(ast.Attribute, ast.Name):
            word = code.source(node).rpartition(".")[2]
            owner = code.source(node).removesuffix(word)
            is_called = getattr(code.parent[node], "func", None) is node
            if word in words and (is_called or owner.endswith("stats.")):
                end = code.span(node)[1]
                span = end - len(word), end
                for other in words:
                    new = other if owner or other in ("min", "max") else f"np.{other}"
                    if other != word:
                        yield Edit(id, (Change(*span, new),), (span,), {"name": word}, (word, new))


def options(code: Code) -> Iterator[Edit]:
    for id, functions, keyword, values in _OPTIONS:
        for node in code.of(ast.Call):
            given = [one.value for one in node.keywords if one.arg == keyword]
            for value in values if called(node) in functions else ():
                if given:
                    yield code.put(id, given[0], value)
                else:
                    yield with_keyword(code, id, node, f"{keyword}={value}")


def rounding(code: Code) -> Iterator[Edit]:
    """Rounded values that the code goes on with. A rounded result shows in the result itself."""
    final: list[Edit] = []
    edits: list[Edit] = []
    for node in code.of(ast.Call):
        if called(node) in _ROUNDING:
            owner = getattr(node.func, "value", None)
            is_method = owner and code.source(owner) not in ("np", "numpy")
            for value in [owner] if owner and is_method else node.args[:1]:
                edit = code.put("rounded-intermediate", node, code.operand(value), "rounding")
                (edits if _is_used_further(code, node) else final).append(edit)
    yield from edits
    if edits and final:
        yield joined(edits + final)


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
        id = "unpacking-order" if isinstance(node.ctx, ast.Store) else "entry-order"
        for first, second in combinations(node.elts[:5], 2):
            yield code.swap(id, first, second)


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
    return [node for node in read if node.id in variables(code, node)]


def _is_used_further(code: Code, node: ast.AST) -> bool:
    parent = code.parent[node]
    if isinstance(parent, ast.Assign):
        name = code.source(parent.targets[0])
        later = (one for one in code.of(ast.Name) if one.lineno > parent.lineno and one.id == name)
        return any(_is_used_further(code, one) for one in later if isinstance(one.ctx, ast.Load))
    if isinstance(parent, ast.Tuple | ast.List) or called(parent) in ("array", "float"):
        return _is_used_further(code, parent)
    is_shown = called(parent) in ("print", "append")
    return isinstance(parent, ast.BinOp | ast.Call | ast.AugAssign | ast.Subscript) and not is_shown
