"""Says what is right so far, and shows an input on which an answer fails."""

import linecache
import textwrap
import traceback
from collections.abc import Sequence
from typing import Any

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.finding import code_list
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, SimulationTask
from lehrmodul.tasks.reading import Unusable
from lehrmodul.tasks.trials import Outcome, by_case

_RIGHT_PARTS = Text("Richtig: {names}.", "Right: {names}.")
_WRONG_PARTS = Text("Noch nicht richtig: {names}.", "Not right yet: {names}.")
_PASSED = Text(
    "Ihre Funktion besteht {passed} von {total} Testfällen.",
    "Your function passes {passed} of {total} test cases.",
)
_FAILED = Text("Nicht bestanden: {cases}.", "Failed: {cases}.")
_QUOTED = Text("„{label}“", "“{label}”")
_INPUT = Text("Kleinste Eingabe mit falschem Ergebnis:", "Smallest input with a wrong result:")
_EXPECTED = Text("Erwartet:", "Expected:")
_ACTUAL = Text("Ihr Ergebnis:", "Your result:")
_PRINTED = Text("Ihre Funktion gab dabei aus:", "Your function printed:")
_LINE = Text("in {function}, Zeile {number}", "in {function}, line {number}")


def smallest_failure(outcomes: Sequence[Outcome]) -> Outcome:
    def size(outcome: Outcome) -> tuple[int, int]:
        arguments = outcome.trial.arguments
        numbers = [value for value in arguments if isinstance(value, int | float)]
        return _size(arguments), len(str(numbers))

    return min((outcome for outcome in outcomes if not outcome.all_right), key=size)


def _size(value: Any) -> int:
    return sum(map(_size, value)) if isinstance(value, list | tuple) else int(np.size(value))


def progress(task: ComputedTask, outcomes: tuple[Outcome, ...], lang: str) -> str:
    """Which parts are right and how many cases, if any are.

    The cases that pass go unnamed: a label tells one property of its inputs, and seldom the one
    that lets a wrong function pass.
    """
    right = [
        output.name
        for position, output in enumerate(task.outputs)
        if all(outcome.is_right(position) for outcome in outcomes)
    ]
    wrong = [output.name for output in task.outputs if output.name not in right]
    sentences = []
    if right:
        sentences.append(_RIGHT_PARTS(lang, names=code_list(right)))
        sentences.append(_WRONG_PARTS(lang, names=code_list(wrong)))
    if isinstance(task, FunctionTask):
        cases = by_case(outcomes)
        failed = [
            _QUOTED(lang, label=task.cases[case].words(lang))
            for case, members in cases.items()
            if not all(outcome.all_right for outcome in members)
        ]
        if passed := len(cases) - len(failed):
            sentences.append(_PASSED(lang, passed=passed, total=len(cases)))
        if passed > len(failed) > 0:
            sentences.append(_FAILED(lang, cases=", ".join(failed)))
    return " ".join(sentences)


def show_failure(task: FunctionTask, answer: Answer, outcome: Outcome, lang: str) -> str:
    """The input, written so that it can be pasted into a cell, and both results."""
    trial = outcome.trial
    wrong = [j for j in range(len(task.outputs)) if not outcome.is_right(j)]
    expected, actual = [], []
    for j in wrong:
        name, part = task.outputs[j].name, outcome.parts[j]
        expected.append(_assignment(name, trial.expected[j]))
        if isinstance(task, SimulationTask):
            expected[-1] += f"  ± {np.max(trial.tolerances[j]):.2g}"
        if not isinstance(part, Unusable):
            actual.append(_assignment(name, part))
    if outcome.error is not None:
        actual = _describe_error(outcome.error, answer, lang)
    blocks = (
        (_INPUT, list(map(_assignment, task.parameters, trial.arguments))),
        (_EXPECTED, expected),
        (_ACTUAL, actual),
        (_PRINTED, outcome.printed.splitlines()[:8]),
    )
    return "\n".join(
        f"{title(lang)}\n" + textwrap.indent("\n".join(lines), "  ")
        for title, lines in blocks
        if lines
    )


def _assignment(name: str, value: Any) -> str:
    if not isinstance(value, np.ndarray):
        return f"{name} = {value!r}"
    if value.ndim == 0:
        return f"{name} = {value.item():.8g}"
    opening = f"{name} = np.array("
    entries = np.array2string(
        value,
        separator=", ",
        prefix=opening,
        max_line_width=88,
        threshold=80,
        edgeitems=3,
        formatter={"float_kind": lambda entry: repr(float(f"{entry:.8g}"))},
    )
    return f"{opening}{entries})"


def _describe_error(error: BaseException, answer: Answer, lang: str) -> list[str]:
    summary = traceback.format_exception_only(error)[-1]
    lines = [textwrap.shorten(summary[:2000], 300, placeholder=" …")]
    # Only the student's own frames: neither the checker's nor a library's are of use to them.
    namespace = getattr(answer, "__globals__", None)
    own = [
        step for step in traceback.walk_tb(error.__traceback__) if step[0].f_globals is namespace
    ]
    if own:
        frame, number = own[-1]
        place = _LINE(lang, function=frame.f_code.co_name, number=number)
        source = linecache.getline(frame.f_code.co_filename, number).strip()[:200]
        lines.append(f"{place}: {source}" if source else place)
    return lines
