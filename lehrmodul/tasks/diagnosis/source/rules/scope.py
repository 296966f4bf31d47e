"""What the rules need to know about a place in the code: its variables and its role."""

import ast
import builtins
from types import ModuleType
from typing import Any

import numpy as np

from lehrmodul.tasks.diagnosis.source.code import Code, called, is_number, names_in, parameters

_COUNTING = {"range", "arange", "zeros", "ones", "empty", "full", "eye", "identity", "reshape"}
_COUNTING |= {"repeat", "tile", "linspace", "standard_normal", "permutation", "default_rng"}
_SILENT = {"print", "display", "round"}
_COUNTING_KEYWORDS = {"size", "shape", "axis", "ddof", "permutations", "replications", "rng"}


def variables(code: Code, node: ast.AST) -> list[str]:
    """The names of the data that a node could read, in its function or else in the notebook."""
    functions = [one for one in code.around(node) if isinstance(one, ast.FunctionDef)]
    if not functions:
        return [name for name in code.seen if name[0].isalpha() and is_data(code.seen[name])]
    names = [name for one in functions for name in (*parameters(one), *names_in(one, ast.Store))]
    return [name for name in dict.fromkeys(names) if name != "_" and is_data(code.seen.get(name))]


def outsiders(code: Code, function: ast.FunctionDef) -> list[str]:
    """The names that a function reads as data, but neither receives nor assigns."""
    inside = list(ast.walk(function))
    own = {node.arg for node in inside if isinstance(node, ast.arg)}
    own |= {node.asname or node.name for node in inside if isinstance(node, ast.alias)}
    own |= {node.name for node in inside if isinstance(node, ast.FunctionDef)}
    own |= {node.func.id for node in inside if called(node) and isinstance(node.func, ast.Name)}  # type: ignore[attr-defined]
    own.update(names_in(function, ast.Store), vars(builtins), ["np", "pd", "stats"])
    return [name for name in names_in(function) if name not in own and is_data(code.seen.get(name))]


def is_data(value: Any) -> bool:
    return not callable(value) and not isinstance(value, ModuleType)


def dimensions(code: Code, name: str) -> int | None:
    """How many axes the variable had in the failing run, if it held numbers."""
    value = code.seen.get(name)
    if isinstance(value, int | float):
        return 0
    if isinstance(value, list):
        return 1 + getattr(value[0], "ndim", 0) if value else 1
    return getattr(value, "ndim", None)


def has_array(code: Code, node: ast.AST) -> bool:
    """Whether it reads a variable that is not known to be a single number."""
    data = (name for name in names_in(node) if is_data(code.seen.get(name)))
    return any(dimensions(code, name) != 0 and name not in vars(builtins) for name in data)


def sizes(code: Code, node: ast.AST) -> list[str]:
    """Expressions for the numbers that the parameters of a node's function hold or imply."""
    function = code.function_of(node)
    found = []
    for name in parameters(function) if function else ():
        value = code.seen.get(name)
        if isinstance(value, int | float | np.number):
            found.append(name)
        elif isinstance(value, np.ndarray):
            found.append(f"len({name})")
            if value.ndim == 2:
                found.append(f"{name}.shape[1]")
            elif value.dtype.kind == "i":
                found.append(f"len(set({name}))" if name == "groups" else f"sum({name})")
    return found


def is_count(code: Code, node: ast.AST) -> bool:
    """Whether it says how many or which: an index, a shape, a number of passes.

    Such a number is never squared or multiplied, which also keeps edited code's arrays small.
    """
    inner = node
    for outer in code.around(node):
        if isinstance(outer, ast.keyword) and outer.arg in _COUNTING_KEYWORDS:
            return True
        if isinstance(outer, ast.Subscript) and inner is outer.slice:
            return True
        if isinstance(outer, ast.Call) and called(outer) in _COUNTING and inner is not outer.func:
            return True
        inner = outer
    return False


def is_quantity(code: Code, node: ast.AST) -> bool:
    """Whether it is a variable or a calculation whose value the code goes on to use."""
    parent = code.parent[node]
    if isinstance(parent, ast.Attribute | ast.Subscript | ast.Expr | ast.For | ast.comprehension):
        # In (y - mean).sum() the difference counts, in y.shape the y does not.
        return isinstance(node, ast.BinOp)
    if called(parent) in (*_SILENT, "len", "unique") or getattr(parent, "func", None) is node:
        return False
    if isinstance(node, ast.Name | ast.Subscript | ast.Attribute):
        return isinstance(node.ctx, ast.Load) and is_data(code.seen.get(code.source(node)))
    return isinstance(node, ast.BinOp | ast.Call) and called(node) not in _COUNTING


def typed_numbers(code: Code) -> list[ast.Constant]:
    numbers = (node for node in code.of(ast.Constant) if is_number(node))
    return [node for node in numbers if called(code.parent[node]) not in _SILENT]
