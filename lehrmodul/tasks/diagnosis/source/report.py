"""Turns an edit into a finding that quotes the student's lines."""

from bisect import bisect_right
from dataclasses import dataclass, replace

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.source.code import Code, Edit, changed
from lehrmodul.tasks.diagnosis.source.texts import explained, is_about_formula, quoted, together

_MOST_LINES = 4
# Here the mended line teaches Python and tells nothing about the formula.
_SHOWN_MENDED = {"caret-power", "double-slash", "modulo", "decimal-comma", "print-for-return"}
_SHOWN_MENDED |= {"missing-call", "no-method", "shape-as-tuple", "loop-over-number", "builtin-sum"}
_SHOWN_MENDED |= {"extreme-of-two", "append-assigned", "result-unused", "overwritten-sum"}
_SHOWN_MENDED |= {"overwritten-list", "loop-from-one", "times-for-power"}
_SHOWN_MENDED |= {"cov-rows", "integer-array", "column-vector", "list-for-array", "wrong-brackets"}
_SHOWN_MENDED |= {"times-missing", "shuffle-assigned", "code-as-index", "repeated-codes"}

ALL_ELSE_RIGHT = Text(
    "Sonst ist an Ihrer Funktion nichts zu ändern.", "Nothing else in your function needs changing."
)
VALUE_THEN_RIGHT = Text(
    "Ist das behoben, stimmt dieser Teil.", "Once that is mended, this part is right."
)
_THE_PLACE = Text(
    "Eine Änderung an der unten gezeigten Stelle behebt das.",
    "A change at the place shown below mends this.",
)
_EVERY_LINE = Text(
    "Das betrifft alle unten gezeigten Zeilen.", "This concerns all the quoted lines."
)


@dataclass(frozen=True)
class Slips:
    """What the code shows. With the findings put right, the outputs ``mended`` are right."""

    findings: tuple[Finding, ...] = ()
    mended: frozenset[int] = frozenset()

    @property
    def only_point(self) -> bool:
        """Whether they show a place in the formula, and explain nothing."""
        return all(is_about_formula(one.id) for one in self.findings)

    def beside_error(self, error: Finding | None) -> list[Finding]:
        """A repaired slip of Python says more than its error; anything else may leave it open."""
        ids = [one.id for one in self.findings]
        if error is None or error.id in ids or (self.mended and not self.only_point):
            return list(self.findings)
        return [*self.findings, error]

    def beside_known_mistake(self) -> list[Finding]:
        """A stored mistake says what is wrong with the formula, so these only say where."""
        return [
            replace(one, explanation=_THE_PLACE) if is_about_formula(one.id) else one
            for one in self.findings
        ]


def described(code: Code, edit: Edit, closing: Text | None = None) -> Finding:
    """``closing`` says what the edit achieves. Without it, nothing is claimed for it."""
    columns: dict[int, list[int]] = {}
    for start, end in edit.marks:
        row = bisect_right(code.line_starts, start) - 1
        offset = code.line_starts[row]
        columns.setdefault(row, []).extend(range(start - offset, end - offset))
    mended = changed(code.text, edit.changes).split("\n")
    shows_mended = edit.id in _SHOWN_MENDED and len(mended) == len(code.lines)
    quotes = [
        quoted(code.lines[row], *_origin(code, row), marked, mended[row] if shows_mended else "")
        for row, marked in sorted(columns.items())[:_MOST_LINES]
    ]
    finding = explained(edit.id, line=str(_origin(code, min(columns))[0]), **edit.values)
    sentences = [finding.explanation, *[_EVERY_LINE] * (len(columns) > 1)]
    explanation = together(
        sentences + ([closing] if closing and len(quotes) == len(columns) else [])
    )
    return replace(finding, explanation=explanation, quote=together(quotes, "\n"))


def _origin(code: Code, row: int) -> tuple[int, str]:
    """A row's number in its cell, and the helper function that it belongs to."""
    position = bisect_right(code.starts, code.line_starts[row]) - 1
    piece = code.pieces[position]
    return piece.first_line + row - code.line_starts.index(code.starts[position]), piece.helper
