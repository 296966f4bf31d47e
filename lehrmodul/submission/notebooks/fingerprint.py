"""What two answers share if one is a copy of the other."""

import ast
import hashlib

# Below this size, people who work alone arrive at the same code.
_MIN_NODES = 60


def fingerprint(definition: ast.stmt) -> str:
    """Equal for functions that differ only in comments, layout and the names of variables."""
    nodes = list(ast.walk(definition))
    if len(nodes) < _MIN_NODES:
        return ""
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    numbers: dict[str, int] = {}
    remarks = {n for e in nodes if _is_remark(e) for n in ast.walk(e)}
    words = []
    for node in (node for node in nodes if node not in remarks):
        match node:
            case ast.Name(id=name) | ast.arg(arg=name):
                words.append(str(numbers.setdefault(name, len(numbers))) if name in own else name)
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)):
                words.append(name)
            case ast.Constant(value=float(value)):
                words.append(repr(value))
            case _:
                words.append(type(node).__name__)
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


def _is_remark(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
