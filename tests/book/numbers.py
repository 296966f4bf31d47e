"""Find the decimal numbers that a page states, and those that its code vouches for."""

import ast
import re

from tests.book.sources import split_formulas

_LEVELS = {0.001, 0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99}
_NO_QUANTITY = re.compile(
    r"https?://\S+|doi:\S+|^ *:\w[\w-]*: .*$"
    r"|(?:Python|CC.BY|CC0|[Vv]ersion|Abschnitt|[Ss]ection|Kapitel|[Cc]hapter)\s\d[\d.]*",
    re.MULTILINE,
)
_POWER = r"(?:\s*\\(?:cdot|times)\s*10\^\{?(-?\d+)\}?)?"
_WITH_POINT = re.compile(r"(?<![\d.])(\d+)\.(\d+)(?!\.?\d)" + _POWER)
_WITH_COMMA = re.compile(r"(?<![\d,])(\d+),(\d+)(?!,?\d)")
_WITH_BRACED_COMMA = re.compile(r"(\d+)\{,\}(\d+)" + _POWER)


def stated_numbers(page):
    """As `quoted` would be given them, but without sign: "0.157", "8.3e-16"."""
    prose = _NO_QUANTITY.sub(" ", page.prose)
    if page.lang == "en":
        found = _WITH_POINT.findall(prose)
    else:
        text, formulas = split_formulas(prose)
        found = [(*parts, "") for parts in _WITH_COMMA.findall(text)]
        found += _WITH_BRACED_COMMA.findall(" ".join(formulas))
    return {f"{whole}.{part}" + (f"e{power}" if power else "") for whole, part, power in found}


def decimal_points(page):
    return [found.group() for found in _WITH_POINT.finditer(_NO_QUANTITY.sub(" ", page.prose))]


def unchecked_numbers(page):
    """Stated numbers that are neither quoted, nor an input of the code, nor a usual level."""
    quoted, inputs = set(), set(_LEVELS)
    for cell in page.code_cells:
        tree = ast.parse(cell.source)
        constants = [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]
        inputs |= {value for value in constants if type(value) in (int, float)}
        # A loop may feed `quoted`, so any text in a cell that calls it counts.
        if any(getattr(node, "id", "") == "quoted" for node in ast.walk(tree)):
            texts = " ".join(value for value in constants if isinstance(value, str))
            texts = re.sub(r"e(-?)\+?0*", r"e\1", texts)
            quoted |= set(re.findall(r"\d+\.\d+(?:e-?\d+)?", texts))
    return {text for text in stated_numbers(page) - quoted if float(text) not in inputs}
