"""Slips in a call: another function than the right one, a missing option, a rounding."""

import ast
from collections.abc import Iterator

from lehrmodul.tasks.diagnosis.source.code import Change, Code, Edit, called, joined
from lehrmodul.tasks.diagnosis.source.rules.notation import with_keyword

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
_ROUNDING = ("round", "around")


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
