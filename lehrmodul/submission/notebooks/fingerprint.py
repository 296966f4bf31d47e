"""What two answers share if one is a copy of the other."""

import ast
import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Below this size, people who work alone arrive at the same code.
MIN_NODES = 60


class Outline(NamedTuple):
    """Code without its layout. ``steps`` has numbers where the code has ``names`` of its own."""

    steps: tuple[str, ...]
    names: tuple[str, ...]


def fingerprint(definition: ast.stmt) -> str:
    """Equal for functions that differ only in comments, layout and the names of variables."""
    nodes = list(ast.walk(definition))
    if len(nodes) < MIN_NODES:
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


def outline(statements: Sequence[ast.stmt]) -> Outline:
    """Stricter than `fingerprint`, whose values are stored, but blind to prints and stubs."""
    nodes = [node for statement in statements for node in _working_nodes(statement)]
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    own |= {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
    numbers: dict[str, int] = {}
    steps = []
    for node in nodes:
        match node:
            case ast.Name(id=name) | ast.arg(arg=name) | ast.FunctionDef(name=name):
                steps.append(f"#{numbers.setdefault(name, len(numbers))}" if name in own else name)
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)):
                steps.append(f".{name}")
            case ast.Constant(value=str() | float() | int() as value):
                steps.append(repr(value))
            case _:
                steps.append(type(node).__name__)
    return Outline(tuple(steps), tuple(numbers))


def _working_nodes(node: ast.AST) -> Iterator[ast.AST]:
    if not _is_idle(node):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _working_nodes(child)


def _is_idle(node: ast.AST) -> bool:
    """Whether a statement only shows or imports something, or is what the handout had there."""
    match node:
        case ast.Expr(ast.Constant() | ast.Name() | ast.Call(ast.Name("print" | "display"))):
            return True
        case ast.Import() | ast.ImportFrom() | ast.Raise(ast.Name("NotImplementedError")):
            return True
        case ast.Assign(value=value):
            parts = value.values if isinstance(value, ast.Dict) and value.values else [value]
            return all(isinstance(part, ast.Constant) and part.value is ... for part in parts)
    return False


def _is_remark(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
