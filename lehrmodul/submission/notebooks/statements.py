"""Code cells as top-level Python statements, and what each of them does with names."""

import ast
import re
import warnings
from collections.abc import Collection

from lehrmodul._language import printable
from lehrmodul.submission.notebooks.cells import Cell
from lehrmodul.submission.notebooks.identity import DEFINITION
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.work.statement import Statement

# These wrap a cell without changing what it defines.
_TRANSPARENT_MAGIC = re.compile(r"^%%(time|capture|prun)\b.*$", re.M)
_UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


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
