"""A top-level statement of a code cell, and what it does with names."""

import ast
import linecache
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import CodeType
from typing import Any

from lehrmodul._language import printable

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_INNER_SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass(frozen=True)
class Statement:
    cell: int
    block: str  # the Python text around it, with the cell's line numbers
    index: int  # its place in that text
    node: ast.stmt

    @cached_property
    def binds(self) -> frozenset[str]:
        """The global names that it assigns."""
        return frozenset(_bound_names(self.node))

    @cached_property
    def reads(self) -> frozenset[str]:
        """The global names that it may use."""
        nodes = list(ast.walk(self.node))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
        if isinstance(self.node, ast.FunctionDef):
            local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
            local |= {node.arg for node in nodes if isinstance(node, ast.arg)}
            defaults = [n for n in ast.walk(self.node.args) if isinstance(n, ast.Name)]
            if not any(isinstance(node, ast.Global) for node in nodes):
                read -= local - {name.id for name in defaults}
        return frozenset(read)

    def line(self, node: ast.AST) -> str:
        """The line on which a part of it begins."""
        lines = re.split(r"\r\n?|\n", self.block)
        return printable(lines[getattr(node, "lineno", self.node.lineno) - 1].strip(), 120)

    def compiled(self, node: ast.stmt | None = None) -> CodeType:
        """Its code, or that of a ``node`` in its place, with the source known to tracebacks."""
        name = f"<cell {self.cell} {hash(self.block):x}>"
        linecache.cache[name] = (len(self.block), None, self.block.splitlines(keepends=True), name)
        module = ast.Module([node or self.node], type_ignores=[])
        code: CodeType = compile(
            module, name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True
        )
        return code

    @property
    def is_stub(self) -> bool:
        """Whether it is an answer as the sheet was handed out."""
        match self.node:
            case ast.FunctionDef(body=body):
                return all(map(_is_placeholder, body))
            case ast.Assign(value=ast.Dict(values=[_, *_] as values)):
                return all(map(_is_ellipsis, values))
            case ast.Assign(value=value):
                return _is_ellipsis(value)
        return False

    @property
    def is_self_check(self) -> bool:
        match self.node:
            case ast.Expr(ast.Call(ast.Attribute(ast.Name("sheet"), "check"))):
                return True
        return False


@dataclass(frozen=True)
class Failure:
    """A cell that did not run to its end."""

    source: str  # the whole cell
    error: BaseException  # with its traceback; a SyntaxError if Python could not read the cell
    statement: Statement | None  # the one that raised it; None after a SyntaxError
    namespace: Mapping[str, Any]  # the notebook's variables


def _bound_names(statement: ast.stmt) -> Iterator[str]:
    pending: list[ast.AST] = [statement]
    while pending:
        node = pending.pop()
        if isinstance(node, _SCOPES):
            yield node.name
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif not isinstance(node, _INNER_SCOPES):
            pending.extend(ast.iter_child_nodes(node))


def _is_ellipsis(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is Ellipsis


def _is_placeholder(node: ast.stmt) -> bool:
    match node:
        case ast.Expr(ast.Constant()):  # a docstring
            return True
        case ast.Raise(ast.Name("NotImplementedError") | ast.Call(ast.Name("NotImplementedError"))):
            return True
    return False
