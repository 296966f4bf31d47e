"""The sheet as it was handed out, to tell its cells from a student's own."""

import ast
import re
from dataclasses import dataclass
from functools import lru_cache

from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notebooks.statements import parse_cell
from lehrmodul.tasks.sheets.cells import sheet_cells
from lehrmodul.tasks.sheets.layout import answer_id, written_marker
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work.statement import Statement

_OUR_HEADING = re.compile(r"^#+ (Aufgabe|Task) \d+|\A# (Übungsblatt|Exercise sheet) \d+: ", re.M)


@dataclass(frozen=True)
class Handout:
    texts: tuple[Cell, ...]
    prompts: dict[str, Cell]  # the text above each written task's answer cell
    imports: tuple[Statement, ...]  # of the first code cell
    given: tuple[tuple[Statement, ...], ...]  # the read-only cells, which load data
    displays: frozenset[str]  # the `shape` of each cell that only shows the student's work

    def has_text(self, cell: Cell) -> bool:
        """Whether this text cell came with the sheet, in this release or an earlier one."""
        return not cell.is_code and (
            any(is_same_text(cell, ours) for ours in self.texts)
            or bool(_OUR_HEADING.search(cell.source))
        )


def is_same_text(cell: Cell, original: Cell) -> bool:
    return bool(cell.ids & original.ids) or _beginning(cell.source) == _beginning(original.source)


@lru_cache(maxsize=512)
def _beginning(source: str) -> str:
    # Links differ with the book's address, so the comparison stops at the first.
    return " ".join(source[:200].split("](")[0].split())[:80]


@lru_cache(maxsize=128)
def handout(sheet: Sheet, lang: str) -> Handout:
    cells = sheet_cells(sheet, lang)
    written = {answer_id(e.name): e.name for e in sheet.entries.values() if e.kind == "written"}
    texts: list[Cell] = []
    prompts = {}
    for id, role, source, _ in cells:
        if id in written:
            prompts[written[id]], source = texts[-1], written_marker(written[id], lang)
        if role == "text" or id in written:
            texts.append(Cell(0, False, source, frozenset({id})))

    def code(role: str) -> list[tuple[Statement, ...]]:
        return [tuple(parse_cell(Cell(0, True, c.source), ())[0]) for c in cells if c.role == role]

    imports = (s for s in code("setup")[0] if isinstance(s.node, ast.Import | ast.ImportFrom))
    displays = frozenset(map(shape, code("try")))
    return Handout(tuple(texts), prompts, tuple(imports), tuple(code("given")), displays)


def shape(statements: tuple[Statement, ...] | list[Statement]) -> str:
    """Equal for cells that differ in comments and layout only."""
    try:
        return "\n".join(
            ast.dump(node) for statement in statements for node in _bare(statement.node)
        )
    except RecursionError:
        return ""


def _bare(node: ast.stmt) -> list[ast.stmt]:
    """Without what the first revision lacks around a cell that shows the student's work."""
    match node:
        case ast.With([ast.withitem(ast.Call(ast.Attribute(ast.Name("sheet"), "trying")))], body):
            return [bare for inner in body for bare in _bare(inner)]
        case ast.Expr(ast.Call(ast.Name("display"), [shown])):
            return [ast.Expr(shown)]
    return [node]
