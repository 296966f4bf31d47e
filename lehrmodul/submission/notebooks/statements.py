"""A submission's code cells as statements, and the parts of them that Python cannot read."""

from collections.abc import Collection
from typing import NamedTuple

from lehrmodul._language import printable
from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.work.cell import DEFINITION, UNREADABLE, read_cell
from lehrmodul.tasks.work.statement import Statement


class Unreadable(NamedTuple):
    cell: int
    source: str
    note: Note


def parse_cell(cell: Cell, tasks: Collection[str]) -> tuple[list[Statement], list[Unreadable]]:
    """A cell's statements and syntax errors. Among several answers, an error costs only one."""
    source = cell.source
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


def _parse(cell: int, source: str) -> tuple[list[Statement], list[Unreadable]]:
    try:
        return read_cell(cell, source), []
    except UNREADABLE as error:
        problem = getattr(error, "msg", str(error))
        line = (getattr(error, "text", None) or "").strip()
        text = f"{type(error).__name__}: {problem}" + (f" – {line}" if line else "")
        return [], [Unreadable(cell, source, Note("error", str(cell), printable(text, 240)))]
