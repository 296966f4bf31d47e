"""A top-level statement of a code cell, and what it does with names."""

import ast
import linecache
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import CodeType
from typing import Any

from lehrmodul._language import printable

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_INNER_SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_CHANGING_METHODS = {
    *("append", "extend", "insert", "remove", "pop", "clear", "sort", "reverse", "add"),
    *("update", "setdefault", "fill", "resize", "seed"),
}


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
        read |= {root_name(node.target) for node in nodes if isinstance(node, ast.AugAssign)}
        if isinstance(self.node, ast.FunctionDef):
            local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
            local |= {node.arg for node in nodes if isinstance(node, ast.arg)}
            defaults = [n for n in ast.walk(self.node.args) if isinstance(n, ast.Name)]
            if not any(isinstance(node, ast.Global) for node in nodes):
                read -= local - {name.id for name in defaults}
        else:
            read -= _loop_variables(self.node)
        return frozenset(read)

    @cached_property
    def reads_at_once(self) -> frozenset[str]:
        if isinstance(self.node, ast.FunctionDef):
            return self.reads & _names([self.node.args, *self.node.decorator_list])
        return self.reads

    @cached_property
    def reads_later(self) -> frozenset[str]:
        """What is looked up only when a function that it defines is called."""
        kept = self.node.value if isinstance(self.node, ast.Assign) else self.node
        return self.reads if isinstance(kept, (*_SCOPES, ast.Lambda)) else frozenset()

    @cached_property
    def replaces(self) -> frozenset[str]:
        """The names that it assigns whatever they held before."""
        certain = (ast.Assign, ast.AnnAssign, ast.Import, ast.ImportFrom, *_SCOPES)
        return self.binds if isinstance(self.node, certain) else frozenset()

    @cached_property
    def writes(self) -> frozenset[str]:
        """The names that it assigns, and those whose content it changes."""
        changed = (n.value if isinstance(n, ast.Expr) else n for n in self._nodes if _changes(n))
        return self.binds | set(map(root_name, changed))

    @cached_property
    def checks(self) -> frozenset[str] | None:
        """The tasks that it shows the points of, or None if that may be any."""
        named = set()
        for node in self._nodes:
            match node:
                case ast.Call(ast.Attribute(ast.Name("sheet"), "check"), [ast.Constant(str(task))]):
                    named.add(task)
                case ast.Call(ast.Attribute(ast.Name("sheet"), "check" | "summary")):
                    return None
        return frozenset(named)

    @cached_property
    def _nodes(self) -> list[ast.AST]:
        """Those that run at once, which leaves out the bodies of functions."""
        nodes: list[ast.AST] = [self.node]
        for node in nodes:
            if not isinstance(node, (*_SCOPES, ast.Lambda)):
                nodes.extend(ast.iter_child_nodes(node))
        return nodes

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
        """Whether all it does is to show feedback."""
        return isinstance(self.node, ast.Expr) and self.checks != frozenset()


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


def root_name(node: ast.AST) -> str:
    """``a`` for ``a.b[0].c()``."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def _changes(node: ast.AST) -> bool:
    match node:
        case (
            ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del())
        ):
            return True
        case ast.Expr(ast.Call(ast.Attribute(attr=method), keywords=keywords)):
            return method in _CHANGING_METHODS or any(word.arg == "inplace" for word in keywords)
    return False


def _loop_variables(statement: ast.stmt) -> set[str]:
    """What its loops and comprehensions count with has nothing to do with earlier cells."""
    loops = [n for n in ast.walk(statement) if isinstance(n, ast.For | ast.comprehension)]
    return _names(loop.target for loop in loops) - _names(loop.iter for loop in loops)


def _names(parts: Iterable[ast.AST]) -> set[str]:
    return {node.id for part in parts for node in ast.walk(part) if isinstance(node, ast.Name)}


def _is_ellipsis(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is Ellipsis


def _is_placeholder(node: ast.stmt) -> bool:
    match node:
        case ast.Expr(ast.Constant()):  # a docstring
            return True
        case ast.Raise(ast.Name("NotImplementedError") | ast.Call(ast.Name("NotImplementedError"))):
            return True
    return False
