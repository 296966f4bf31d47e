"""Establishes slips in a calculation. There is only one trial, so chance must be ruled out."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.source.bench import Bench, agree
from lehrmodul.tasks.diagnosis.source.code import Code, Edit, Span
from lehrmodul.tasks.diagnosis.source.focus import clear_right_results
from lehrmodul.tasks.diagnosis.source.program import Program
from lehrmodul.tasks.diagnosis.source.report import VALUE_THEN_RIGHT, Slips, described
from lehrmodul.tasks.diagnosis.source.rules import FORMULA, NOTATION, PYTHON
from lehrmodul.tasks.model import ValueTask
from lehrmodul.tasks.trials import Outcome

_MOST_SLIPS = 3


def slips_in_value(task: ValueTask, program: Program, given: Outcome) -> Slips:
    bench, outputs = Bench(task), range(len(task.outputs))
    before = bench.observe(program, given.trial)
    if before is None or not all(agree(before, given, j) for j in outputs):
        return Slips()  # The statements are not what gave the value.
    right = {j for j in outputs if given.is_right(j) and _has_many_digits(given.parts[j])}
    names = [output.name for output in task.outputs]
    clear_right_results(program.code, program.name, names, right)
    findings: list[Finding] = []
    mended: set[int] = set()
    for rules in (NOTATION, (*PYTHON, *FORMULA)) if task.data else (NOTATION,):
        for edit, after in bench.trying(program, rules, given.trial):
            touched = [j for j in outputs if not agree(before, after, j)]
            gained = {j for j in touched if not before.is_right(j)}
            if not gained or gained & mended or not all(map(after.is_right, touched)):
                continue
            if rules is NOTATION or any(_is_beyond_chance(after, j) for j in gained):
                concerned = tuple(names[j] for j in sorted(gained)) if len(names) > 1 else ()
                if rules is not NOTATION and _only_rescales(before, after, gained):
                    # Then many edits would do, and the first one found need not be the slip.
                    edit = replace(edit, id="in-this-line", marks=_lines_of(program.code, edit))
                finding = described(program.code, edit, VALUE_THEN_RIGHT)
                findings.append(replace(finding, outputs=concerned))
                mended |= gained
            is_done = all(j in mended or before.is_right(j) for j in outputs)
            if is_done or len(findings) == _MOST_SLIPS:
                return Slips(tuple(findings), frozenset(mended))
    return Slips(tuple(findings), frozenset(mended))


def _only_rescales(before: Outcome, after: Outcome, outputs: set[int]) -> bool:
    """Whether the values change by a ratio of small whole numbers."""
    for old, new in ((before.parts[j], after.parts[j]) for j in outputs):
        if not (isinstance(old, np.ndarray) and isinstance(new, np.ndarray) and old.size):
            return False
        ratio = float(old.flat[0] / new.flat[0])
        if not np.isfinite(ratio) or abs(Fraction(ratio).limit_denominator(12) - ratio) > 1e-9:
            return False
    return True


def _lines_of(code: Code, edit: Edit) -> tuple[Span, ...]:
    rows = (code.text.count("\n", 0, start) for start, _ in edit.marks)
    return tuple((code.line_starts[row], code.line_starts[row + 1] - 1) for row in rows)


def _is_beyond_chance(outcome: Outcome, output: int) -> bool:
    """Whether it agrees in far more digits than the task asks for, and has that many."""
    part, expected = outcome.parts[output], outcome.trial.expected[output]
    if not isinstance(part, np.ndarray) or not _has_many_digits(expected):
        return False
    return bool(np.allclose(part, np.asarray(expected), rtol=1e-7, atol=0))


def _has_many_digits(part: object) -> bool:
    entries = part.flat if isinstance(part, np.ndarray) else ()
    return any(f"{entry:.4g}" != f"{entry:.9g}" for entry in entries)
