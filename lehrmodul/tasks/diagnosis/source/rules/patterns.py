"""Rules written as "pattern -> replacement", in Python's own notation.

``A``, ``B`` and ``C`` stand for any expression, ``X`` for a variable, ``N`` for a typed number and
``F`` for a function.
"""

import ast
import re
from collections.abc import Callable, Iterator
from typing import Any

from lehrmodul.tasks.diagnosis.source.code import ATOMS, Code, Edit, is_number
from lehrmodul.tasks.diagnosis.source.rules.scope import has_array, is_count, is_quantity

Rule = Callable[[Code], Iterator[Edit]]

_PLACEHOLDERS: dict[str, Callable[[ast.AST], bool]] = {
    **dict.fromkeys("ABC", lambda node: not isinstance(node, ast.Starred | ast.Slice | ast.Tuple)),
    "X": lambda node: isinstance(node, ast.Name),
    "N": is_number,
    "F": lambda node: isinstance(node, ast.Name | ast.Attribute),
}
_PLACEHOLDER = re.compile(r"(?<![\w.])[ABCXNF]\b")
_BINDING_TIGHTLY = (ast.BinOp, ast.UnaryOp, ast.Attribute, ast.Subscript, ast.Compare)


def rewriting(id: str, *rewrites: str, arrays: bool = False) -> Rule:
    """The rule that tries each rewrite wherever its pattern fits, or only on ``arrays``."""
    halves = (rewrite.split(" -> ") for rewrite in rewrites)
    parsed = [(ast.parse(old, mode="eval").body, new) for old, new in halves]

    def rule(code: Code) -> Iterator[Edit]:
        for pattern, template in parsed:
            # A bare placeholder fits nearly everywhere, so it is kept to what is computed.
            is_bare = isinstance(pattern, ast.Name)
            for node in code.of(ast.expr if is_bare else type(pattern)):
                if is_bare and (not is_quantity(code, node) or is_count(code, node)):
                    continue
                found: dict[str, ast.AST] = {}
                if _fits(pattern, node, found) and (not arrays or has_array(code, node)):
                    yield put_expression(code, id, node, _fill(code, template, found), template)

    return rule


def put_expression(code: Code, id: str, node: ast.AST, text: str, kind: str) -> Edit:
    """Replace a node, with brackets where the operators around it call for them."""
    start, end = code.span(node)
    is_enclosed = code.text[start - 1 : start] + code.text[end : end + 1] in ("()", "[]")
    is_tight = isinstance(code.parent[node], _BINDING_TIGHTLY) and not is_enclosed
    if is_tight and not isinstance(ast.parse(f"({text})", mode="eval").body, ATOMS):
        text = f"({text})"
    return code.put(id, node, text, (kind, type(node).__name__))


def _fits(pattern: Any, node: Any, found: dict[str, ast.AST]) -> bool:
    if isinstance(pattern, ast.Name) and pattern.id in _PLACEHOLDERS:
        found[pattern.id] = node
        return isinstance(node, ast.expr) and _PLACEHOLDERS[pattern.id](node)
    if type(pattern) is not type(node):
        return False
    if isinstance(pattern, list):
        return len(pattern) == len(node) and all(map(_fits, pattern, node, [found] * len(node)))
    if isinstance(pattern, ast.AST):
        fields = (field for field in pattern._fields if field != "ctx")
        return all(_fits(getattr(pattern, f), getattr(node, f), found) for f in fields)
    return bool(pattern == node)


def _fill(code: Code, template: str, found: dict[str, ast.AST]) -> str:
    def text(match: re.Match[str]) -> str:
        before, after = template[: match.start()], template[match.end() :]
        is_argument = before.endswith(("(", "[", ", ")) and after.startswith((")", "]", ","))
        stands_alone = is_argument or match[0] == template
        return (code.source if stands_alone else code.operand)(found[match[0]])

    return _PLACEHOLDER.sub(text, template)
