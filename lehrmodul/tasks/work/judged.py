"""Shows which answer was judged, since the kernel may hold another than the screen does."""

import ast
import inspect
import textwrap
from collections.abc import Mapping
from types import FunctionType
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._language import Text, printable
from lehrmodul.tasks.sheets.cells import sheet_cells
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work.history import Origin

_JUDGED = Text("Geprüft wurde:", "This was checked:")
_ID = Text("Ihre Kennung: {id}", "Your id: {id}")
_NO_ID = Text("Ihre Kennung: keine eingetragen", "Your id: none entered")
_ELSEWHERE = Text(
    "In Ihre Rechnung gehen auch diese Zeilen aus anderen Zellen ein:",
    "Your calculation also depends on these lines from other cells:",
)
_MOST_LINES, _MOST_ENTRIES = 8, 12


def judged_answer(name: str, answer: Any, lang: str) -> str:
    text = _code(name, answer) if isinstance(answer, FunctionType) else _value(name, answer)
    return f"{_JUDGED(lang)}\n{textwrap.indent(printable(text, 1500), '  ')}"


def id_in_use(student: str, lang: str) -> str:
    return _ID(lang, id=printable(student, 200)) if student else _NO_ID(lang)


def from_other_cells(origin: Origin, sheet: Sheet, lang: str) -> str:
    """The student's own lines that a value depends on out of sight, such as a scratch cell's."""
    given = "\n".join(cell.source for cell in sheet_cells(sheet, lang) if cell.role == "given")
    elsewhere = (one for one in origin.statements if one.cell != origin.events[-1].cell)
    lines = [
        one.line(one.node)
        for one in elsewhere
        if isinstance(one.node, ast.Assign | ast.AugAssign)
        and one.binds.isdisjoint({"sheet", "student_id", *sheet.entries})
        and one.line(one.node) not in given
    ]
    return "\n  ".join([_ELSEWHERE(lang), *lines[-_MOST_LINES:]]) if lines else ""


def _code(name: str, function: FunctionType) -> str:
    try:
        source = textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError, SyntaxError):
        return f"{name}{inspect.signature(function)}"
    lines = [line for line in source.splitlines() if line.strip() and line.strip()[0] != "#"]
    if len(lines) > _MOST_LINES:
        lines = [lines[0], "    …", *lines[2 - _MOST_LINES :]]
    return "\n".join(lines)


def _value(name: str, value: Any) -> str:
    try:
        text = f"{name} = {_short(value)}"
        if len(text) > 88 and isinstance(value, Mapping):
            entries = (f"    {_short(key)}: {_short(part)},\n" for key, part in value.items())
            text = f"{name} = {{\n{''.join(entries)}}}"
    except Exception:  # a student's own class can do anything
        text = f"{name} = <{type(value).__name__}>"
    return text


def _short(value: Any, depth: int = 0) -> str:
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.DataFrame):
        value = np.asarray(value).tolist()
    if value is ... or depth > 4:
        return "..."
    if isinstance(value, float):
        return f"{value:.7g}"
    if isinstance(value, str):
        return f'"{value[:80]}"'
    if isinstance(value, Mapping):
        entries = [f"{_short(k)}: {_short(v, depth + 1)}" for k, v in value.items()]
        return "{" + ", ".join(entries[:_MOST_ENTRIES]) + "}"
    if isinstance(value, list | tuple):
        entries = [_short(entry, depth + 1) for entry in value[:_MOST_ENTRIES]]
        text = ", ".join(entries + ["…"] * (len(value) > _MOST_ENTRIES))
        return f"[{text}]" if isinstance(value, list) else f"({text})"
    return repr(value)[:80]
