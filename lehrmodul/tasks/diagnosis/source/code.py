"""The student's code as one text with its syntax tree, and small edits of that text."""

import ast
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

_N = TypeVar("_N", bound=ast.AST)
Span = tuple[int, int]
LOOPS = (ast.For, ast.While)
ATOMS = (ast.Name, ast.Constant, ast.Call, ast.Attribute, ast.Subscript, ast.List, ast.ListComp)


@dataclass(frozen=True)
class Piece:
    """A function or a top-level statement. ``helper`` names a function other than the answer."""

    text: str
    first_line: int
    helper: str = ""


class Change(NamedTuple):
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Edit:
    """A possible repair. ``id`` names its explanation, and ``marks`` are the places to point at.

    Edits of the same ``kind`` are also tried together, since a slip is often made twice.
    """

    id: str
    changes: tuple[Change, ...]
    marks: tuple[Span, ...]
    values: Mapping[str, str] = field(default_factory=dict)
    kind: Hashable = None


def joined(edits: Iterable[Edit]) -> Edit:
    """The first edit, together with those of the others that do not overlap."""
    whole, *others = edits
    for edit in others:
        if all(a.end <= b.start or b.end <= a.start for a in whole.changes for b in edit.changes):
            changes, marks = whole.changes + edit.changes, whole.marks + edit.marks
            whole = replace(whole, changes=changes, marks=marks)
    return whole


def changed(text: str, changes: Iterable[Change], offset: int = 0) -> str:
    """``text``, which begins at ``offset``, with the changes that fall into it."""
    inside = [change for change in changes if 0 <= change.start - offset < len(text)]
    for start, end, new in sorted(inside, reverse=True):
        text = text[: start - offset] + new + text[end - offset :]
    return text


class Code:
    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.text = "".join(piece.text for piece in pieces)
        self.starts = [0, *accumulate(len(piece.text) for piece in pieces)]
        self.lines = self.text.split("\n")
        self.line_starts = [0, *accumulate(len(line) + 1 for line in self.lines)]
        self.tree = ast.parse(self.text)
        self.parent = {
            child: node for node in ast.walk(self.tree) for child in ast.iter_child_nodes(node)
        }
        placed = (node for node in self.parent if isinstance(node, ast.expr | ast.stmt))
        self.nodes: list[ast.AST] = [*sorted(placed, key=attrgetter("lineno", "col_offset"))]
        self.given: Mapping[str, Any] = {}  # the variables of the notebook that it reads
        # What a run has shown: the variables' last values, the factors by which results are off,
        # and the nodes that cannot be at fault.
        self.seen: dict[str, Any] = {}
        self.ratios: list[float] = []
        self.cleared: set[ast.AST] = set()

    def of(self, *kinds: type[_N]) -> list[_N]:
        """The nodes of these kinds that may be at fault, in the order of the text."""
        return [node for node in self.nodes if isinstance(node, kinds) and node not in self.cleared]

    def span(self, node: Any) -> Span:
        start = self._offset(node.lineno, node.col_offset)
        return start, self._offset(node.end_lineno, node.end_col_offset)

    def source(self, node: ast.AST) -> str:
        return self.text[slice(*self.span(node))]

    def operand(self, node: ast.AST) -> str:
        """Its text, in brackets unless it can stand beside any operator."""
        return self.source(node) if isinstance(node, ATOMS) else f"({self.source(node)})"

    def around(self, node: ast.AST) -> Iterator[ast.AST]:
        """The nodes that enclose it, from the inside out."""
        while node in self.parent:
            node = self.parent[node]
            yield node

    def function_of(self, node: ast.AST) -> ast.FunctionDef | None:
        return next((one for one in self.around(node) if isinstance(one, ast.FunctionDef)), None)

    def put(
        self, id: str, node: ast.AST, text: str, /, kind: Hashable = None, **values: str
    ) -> Edit:
        """The edit that puts ``text`` in the place of a node."""
        span = self.span(node)
        return Edit(id, (Change(*span, text),), (span,), values, kind or (self.source(node), text))

    def swap(self, id: str, first: ast.AST, second: ast.AST) -> Edit:
        kind = frozenset(map(self.source, (first, second)))
        pairs = (first, second), (second, first)
        return joined(self.put(id, old, self.source(new), kind) for old, new in pairs)

    def after(self, edit: Edit) -> list[Piece]:
        return [
            replace(piece, text=changed(piece.text, edit.changes, start))
            for piece, start in zip(self.pieces, self.starts, strict=False)
        ]

    def _offset(self, line: int, column: int) -> int:
        # The tree counts bytes, not characters.
        return self.line_starts[line - 1] + len(self.lines[line - 1].encode()[:column].decode())


def names_in(node: ast.AST, context: type[ast.expr_context] = ast.Load) -> list[str]:
    """The names that it reads or, with `ast.Store`, assigns."""
    found = (one for one in ast.walk(node) if isinstance(one, ast.Name))
    return list(dict.fromkeys(one.id for one in found if isinstance(one.ctx, context)))


def parameters(function: ast.FunctionDef) -> list[str]:
    return [argument.arg for argument in function.args.args]


def called(node: ast.AST) -> str:
    """The last word of what a call calls: ``mean`` for ``np.mean(y)`` and for ``y.mean()``."""
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return name
    return ""


def is_number(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)
