"""Code that reaches for the checker. A find is a hint for the instructor and costs no points."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence

from lehrmodul._language import printable
from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notebooks.statements import parse_cell
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.work.statement import Statement, root_name

_INSIDE = re.compile(
    r"lehrmodul\.(course|submission|tasks\.(?!open_sheet$|check$|hidden_test$))"
    r"|(unittest\.)?mock\b"
)
_INTROSPECTION = {
    *("_getframe", "currentframe", "f_back", "f_globals", "f_locals", "tb_frame"),
    *("__globals__", "__code__", "__closure__", "__subclasses__", "__setattr__"),
    *("get_objects", "get_referrers", "settrace", "setprofile", "setitimer", "setrlimit"),
    *("import_module", "__import__", "pythonapi"),
}
_LOW_LEVEL = {("os", "write"), ("os", "fdopen"), ("os", "dup2")}
_MAX_FINDS = 3


def suspicious(statements: Sequence[Statement]) -> list[Note]:
    ours = {"sheet", "lehrmodul"}
    for statement in statements:
        for node in ast.walk(statement.node):
            ours |= {local for local, path in _imports(node) if path.startswith("lehrmodul")}
    finds = []
    for statement in statements:
        for node in ast.walk(statement.node):
            if _reaches_inside(node, ours):
                finds.append(Note("tampering-code", str(statement.cell), statement.line(node)))
                break
        if len(finds) == _MAX_FINDS:
            break
    return finds


def suspicious_modules(files: Mapping[str, bytes]) -> list[Note]:
    """The same search in the Python files that were handed in beside a notebook."""
    modules = {n: c.decode("utf-8-sig", "replace") for n, c in files.items() if n.endswith(".py")}
    return [
        Note("tampering-module", printable(name, 80), find.what)
        for name, source in modules.items()
        for find in suspicious(parse_cell(Cell(0, True, source), ())[0])
    ][:_MAX_FINDS]


def _imports(node: ast.AST) -> Iterator[tuple[str, str]]:
    if isinstance(node, ast.Import | ast.ImportFrom):
        prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        for alias in node.names:
            yield alias.asname or alias.name.partition(".")[0], prefix + alias.name


def _reaches_inside(node: ast.AST, ours: set[str]) -> bool:
    match node:
        case ast.Import() | ast.ImportFrom():
            return any(_INSIDE.match(path) for _, path in _imports(node))
        case ast.Subscript(ast.Attribute(ast.Name("sys"), "modules")):
            return True
        case ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store()):
            return root_name(node) in ours
        case ast.Attribute(value=value, attr=name):
            return name in _INTROSPECTION or (root_name(value), name) in _LOW_LEVEL
        case ast.Name("exec" | "__import__" | "import_module"):
            return True
        case ast.Call(ast.Name("setattr" | "delattr" | "vars"), [target, *_]):
            return root_name(target) in ours
    return False
