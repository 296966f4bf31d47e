"""A code cell as Python statements."""

import ast
import re
import warnings

from lehrmodul.tasks.sheets.layout import marked_task
from lehrmodul.tasks.work.statement import Statement

DEFINITION = re.compile(r"^(?:def[ \t]+(\w+)|(\w+)[ \t]*(?:=(?!=)|<-))", re.M)
UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)
# These wrap a cell or a line without changing what it defines.
_TRANSPARENT_MAGIC = re.compile(r"^%%(time|capture|prun)\b.*$|^%time[ \t]+", re.M)


def read_cell(number: int, source: str) -> list[Statement]:
    """Raises one of `UNREADABLE` if the cell is not Python, even with IPython's additions."""
    source = _TRANSPARENT_MAGIC.sub("", source)
    with warnings.catch_warnings(action="ignore"):
        try:
            tree = ast.parse(source)
        except SyntaxError:
            source = _without_ipython_syntax(source)
            tree = ast.parse(source)
    return [Statement(number, source, index, node) for index, node in enumerate(tree.body)]


def meant_to_define(source: str) -> frozenset[str]:
    """The names that a cell would define, as far as its text shows them."""
    # `x = x(…)` uses an answer, and gives none.
    names = {
        found[1] or found[2]
        for found in DEFINITION.finditer(source)
        if not source[found.end() :].lstrip(" ").startswith(f"{found[2]}(")
    }
    return frozenset(filter(None, {*names, marked_task(source)}))


def _without_ipython_syntax(source: str) -> str:
    from IPython.core.inputtransformer2 import TransformerManager

    try:
        return str(TransformerManager().transform_cell(source))
    except Exception:  # it has no error type of its own; Python's message is the better one
        return source
