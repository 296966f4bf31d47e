"""The sheet as it was handed out, to tell its cells from a student's own."""

import ast
import re
from dataclasses import dataclass
from functools import cache, lru_cache

from lehrmodul.course.grading.notebooks.cells import Cell, from_document
from lehrmodul.course.grading.notebooks.statements import Statement, parse_cell
from lehrmodul.course.sheets.layout import answer_id
from lehrmodul.course.sheets.source import source_notebook

_TASK_HEADING = re.compile(r"^#+ ((?:Aufgabe|Task) \d+.*)$", re.M)


@dataclass(frozen=True)
class Handout:
    cells: tuple[Cell, ...]
    imports: tuple[Statement, ...]  # of the first code cell
    given: tuple[tuple[Statement, ...], ...]  # the read-only cells, which load data
    displays: frozenset[str]  # the `shape` of each cell that only shows the student's work

    def prompt(self, task: str) -> Cell:
        """The text above a task's answer cell."""
        position = next(i for i, cell in enumerate(self.cells) if answer_id(task) in cell.ids)
        return next(cell for cell in reversed(self.cells[:position]) if not cell.is_code)

    def title(self, task: str) -> str:
        """A task's heading without its points: "Task 2: Group means"."""
        above = "\n".join(cell.source for cell in self.cells[: self.prompt(task).number])
        headings = _TASK_HEADING.findall(above)
        return re.sub(r" \([^()]*\)$|[`$]", "", headings[-1]) if headings else task

    def has_text(self, cell: Cell) -> bool:
        """Whether this text cell came with the sheet, in this release or an earlier one."""
        return not cell.is_code and (
            any(is_same_text(cell, ours) for ours in self.cells if not ours.is_code)
            or bool(_TASK_HEADING.search(cell.source))
        )


def is_same_text(cell: Cell, original: Cell) -> bool:
    return bool(cell.ids & original.ids) or _beginning(cell.source) == _beginning(original.source)


@lru_cache(maxsize=512)
def _beginning(source: str) -> str:
    # Links differ with the book's address, so the comparison stops at the first.
    return " ".join(source[:200].split("](")[0].split())[:80]


@cache
def handout(sheet: str, lang: str) -> Handout:
    cells = from_document(source_notebook(sheet, lang), sheet).cells

    def code(pattern: str) -> list[tuple[Statement, ...]]:
        chosen = (c for c in cells if c.is_code and any(re.fullmatch(pattern, i) for i in c.ids))
        return [tuple(parse_cell(cell, ())[0]) for cell in chosen]

    return Handout(
        cells=cells,
        imports=tuple(
            s for s in code("setup")[0] if isinstance(s.node, ast.Import | ast.ImportFrom)
        ),
        given=tuple(code(r".*-given-\d+")),
        displays=frozenset(map(shape, code(r".*-try-\d+"))),
    )


def shape(statements: tuple[Statement, ...] | list[Statement]) -> str:
    """Equal for cells that differ in comments and layout only."""
    try:
        return "\n".join(ast.dump(statement.node) for statement in statements)
    except RecursionError:
        return ""
