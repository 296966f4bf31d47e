"""A task's staged hints: the idea, the steps on a tiny example, and the passage in the book.

They stand in the sheet's ``hints.toml``. The steps hold no typed results: each ``<<expression>>``
is filled from the variables of the example's code, so that nobody can mistype a number.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from lehrmodul._errors import InputError
from lehrmodul._language import Text, as_language, localise
from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.catalogue import find_task, sheet_of
from lehrmodul.tasks.questions import _Table, read_toml
from lehrmodul.tasks.sheets.sheet import HINTS_FILE, Sheet

_POINTER = Text(
    "Den Stoff zu dieser Aufgabe finden Sie im Buch in [Abschnitt](section:{label}).",
    "The material for this task is in [section](section:{label}) of the book.",
)
_NONE = Text("Zu dieser Aufgabe gibt es keine Hinweise.", "There are no hints for this task.")
_AND = Text(" und ", " and ")
_PLACEHOLDER = re.compile(r"(= )?<<(.+?)>>")
_SECTION_LABEL = re.compile(r"\]\(section:([^)]*)\)")
_EXACT_DECIMALS = 4
_LARGEST_DENOMINATOR = 12


@dataclass(frozen=True)
class Hints:
    """One table of ``hints.toml``."""

    place: str
    idea: Text
    steps: Text
    passage: Text
    example: str

    def variables(self) -> dict[str, Any]:
        """Run the example."""
        # Only here, so that a notebook does not wait for these before a hint is asked for.
        import pandas as pd
        from scipy import stats

        variables = {"np": np, "pd": pd, "stats": stats}
        try:
            exec(self.example, variables)
        except Exception as error:
            raise InputError(f"{self.place}, example: {type(error).__name__}: {error}") from error
        return variables

    def stages(self, lang: str) -> tuple[str, ...]:
        variables = self.variables()

        def fill(placeholder: re.Match[str]) -> str:
            try:
                return _filled(placeholder, eval(placeholder[2], variables), lang)
            except Exception as error:
                raise InputError(f"{self.place}, <<{placeholder[2]}>>: {error}") from error

        texts = (self.idea, self.steps, self.passage)
        return tuple(_PLACEHOLDER.sub(fill, text(lang)) for text in texts)


def hints_for(task: str, lang: str) -> tuple[str, ...]:
    """One Markdown text per stage. The last links into the book by ``(section:LABEL)``."""
    lang = as_language(lang)
    if hints := read_hints(sheet_of(task)).get(task):
        return hints.stages(lang)
    section = find_task(task).section
    return (_POINTER(lang, label=section) if section else _NONE(lang),)


def read_hints(sheet: Sheet) -> dict[str, Hints]:
    """Read a sheet's files, and refuse one with the place of the fault unless it is complete."""
    hints, place = {}, f"{sheet.name}/{HINTS_FILE}"
    for folder in (folder for folder in sheet.folders if (folder / HINTS_FILE).exists()):
        for task, content in read_toml(folder / HINTS_FILE).items():
            if task not in sheet.whole.entries:
                raise InputError(f"{place}, {task}: the sheet has no such task")
            hints[task] = _hints(content, f"{place}, {task}", sheet.languages_of(folder))
    return hints


def _hints(content: object, place: str, languages: Sequence[str]) -> Hints:
    table = _Table(content, place, languages)
    idea, steps, passage = map(table.text, ("idea", "steps", "passage"))
    hints = Hints(place, idea, steps, passage, table.take("example", str, ""))
    table.refuse_unread_keys()
    for text in (idea, steps, passage):
        for label in _SECTION_LABEL.findall(f"{text.de}\n{text.en}"):
            if label not in SECTIONS:
                raise table.fault(f"the book has no section {label!r}")
    return hints


def _filled(placeholder: re.Match[str], value: object, lang: str) -> str:
    """What replaces a placeholder and the equals sign before it, if there is one."""
    before = placeholder.string[: placeholder.start()]
    after = placeholder.string[placeholder.end() :]
    in_formula = before.count("$") % 2 == 1
    numbers = np.asarray(value, dtype=float)
    if numbers.ndim > 2 or not np.isfinite(numbers).all():
        raise ValueError("must be a finite number, vector or matrix")
    if numbers.ndim == 2 and not in_formula:
        raise ValueError("a matrix must stand in a $formula$")

    exact = all(_exactly(number) for number in numbers.flat)
    if not exact and not placeholder[1]:
        # As an operand, a rounded value would make the equation around it false.
        raise ValueError("is rounded, so it must follow '= ', which then becomes '≈ '")
    sign = (placeholder[1] or "") if exact else r"\approx " if in_formula else "≈ "

    def written(number: float) -> str:
        digits = _exactly(number) or _rounded(number)
        if not in_formula:
            return localise(digits, lang)
        return digits.replace(".", "{,}") if lang == "de" else digits

    if numbers.ndim == 2:
        rows = r" \\ ".join(" & ".join(map(written, row)) for row in numbers)
        return rf"{sign}\begin{{pmatrix}} {rows} \end{{pmatrix}}"
    if numbers.ndim == 1:
        entries = [written(number) for number in numbers]
        separator = "; " if any("," in entry for entry in entries) else ", "
        if in_formula:
            return f"{sign}({separator.join(entries)})"
        # In German prose, "0, 2" would look like a decimal number.
        return sign + _AND(lang).join(filter(None, [separator.join(entries[:-1]), *entries[-1:]]))
    number = written(float(numbers))
    return sign + (f"({number})" if _needs_brackets(number, before + sign, after) else number)


def _needs_brackets(number: str, before: str, after: str) -> bool:
    """Whether the operators around a number would misread it: 3 - -1, -1^2, 2/1/3."""
    before, after = before.rstrip(), after.lstrip()
    if number.startswith("-"):
        return before.endswith(("+", "-", "/", r"\cdot")) or after.startswith("^")
    return "/" in number and (before.endswith("/") or after.startswith(("/", "^")))


def _exactly(number: float) -> str | None:
    """The number as a short decimal or a simple fraction, if it is one."""
    decimal = f"{number:z.{_EXACT_DECIMALS}f}".rstrip("0").rstrip(".")
    for digits in (decimal, str(Fraction(number).limit_denominator(_LARGEST_DENOMINATOR))):
        # The tolerance is for the rounding errors of determinants and eigenvalues.
        if math.isclose(Fraction(digits), number, rel_tol=1e-12, abs_tol=1e-12):
            return digits
    return None


def _rounded(number: float) -> str:
    """Two decimals from 1 on and three below, or more if two digits would not show."""
    decimals = 2 if abs(number) >= 1 else max(3, 1 - math.floor(math.log10(abs(number))))
    return f"{number:.{decimals}f}"
