"""Code cells as top-level Python statements, and what each of them does with names."""

import ast
import re
import warnings
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notebooks.identity import DEFINITION
from lehrmodul.submission.notes import Note, printable

# These wrap a cell without changing what it defines.
_TRANSPARENT_MAGIC = re.compile(r"^%%(time|capture|prun)\b.*$", re.M)
_UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)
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


def parse_cell(cell: Cell, tasks: Collection[str]) -> tuple[list[Statement], list[Note]]:
    """A cell's statements and syntax errors. Among several answers, an error costs only one."""
    source = _TRANSPARENT_MAGIC.sub("", cell.source)
    statements, errors = _parse(cell.number, source)
    starts = [m.start() for m in DEFINITION.finditer(source) if (m[1] or m[2]) in tasks]
    if errors and 1 < len(starts) <= 2 * len(tasks):
        errors = []
        for start, end in zip([0, *starts], [*starts, len(source)], strict=True):
            padding = "\n" * source.count("\n", 0, start)
            more, more_errors = _parse(cell.number, padding + source[start:end])
            statements += more
            errors += more_errors
    return statements, errors


def _parse(cell: int, source: str) -> tuple[list[Statement], list[Note]]:
    with warnings.catch_warnings(action="ignore"):
        try:
            try:
                tree = ast.parse(source)
            except SyntaxError:
                source = _without_ipython_syntax(source)
                tree = ast.parse(source)
        except _UNPARSABLE as error:
            problem = getattr(error, "msg", str(error))
            line = (getattr(error, "text", None) or "").strip()
            text = f"{type(error).__name__}: {problem}" + (f" – {line}" if line else "")
            return [], [Note("error", str(cell), printable(text, 240))]
    return [Statement(cell, source, index, node) for index, node in enumerate(tree.body)], []


def _without_ipython_syntax(source: str) -> str:
    from IPython.core.inputtransformer2 import TransformerManager

    try:
        return str(TransformerManager().transform_cell(source))
    except Exception:  # it has no error type of its own; Python's message is the better one
        return source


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
