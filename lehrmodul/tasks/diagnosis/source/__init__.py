"""Finds slips in the student's code itself. Nothing here bears on a score.

A slip is established by repair: the rules in ``rules/`` propose small edits, and one counts if
the edited code is right. An error is explained from its message and its line.
"""

import re
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress

from lehrmodul.tasks.catalogue import sheet_of, task_names
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.source import program
from lehrmodul.tasks.diagnosis.source.errors import explain_error
from lehrmodul.tasks.diagnosis.source.functions import slips_in_function
from lehrmodul.tasks.diagnosis.source.report import Slips
from lehrmodul.tasks.diagnosis.source.syntax import explain_syntax
from lehrmodul.tasks.diagnosis.source.texts import source_summary
from lehrmodul.tasks.diagnosis.source.values import slips_in_value
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, ValueTask
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.trials import Outcome
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.statement import Failure

__all__ = ["Slips", "explain_exception", "explain_failure", "find_slips", "source_summary"]


def find_slips(
    task: ComputedTask,
    answer: Answer,
    outcomes: Sequence[Outcome],
    example: Outcome,
    calculation: Calculation | None,
) -> Slips:
    # Code that the rules did not foresee must not cost the student the rest of the feedback.
    with suppress(Exception):
        if isinstance(task, FunctionTask) and (function := program.of_function(answer)):
            return slips_in_function(task, function, outcomes, example)
        if isinstance(task, ValueTask) and calculation:
            statements = program.of_calculation(calculation)
            return slips_in_value(task, statements, example) if statements else Slips()
    return Slips()


def explain_exception(task: ComputedTask, answer: Answer, error: BaseException) -> Finding | None:
    """What can be said for certain about the error with which a function stopped."""
    namespace = getattr(answer, "__globals__", {})
    return explain_error(error, namespace, _sheet_of([task.name], namespace))


def explain_failure(failure: Failure) -> Finding | None:
    """What can be said for certain about an answer cell that did not run to its end."""
    if isinstance(failure.error, SyntaxError) and failure.statement is None:
        with warnings.catch_warnings(action="ignore"):
            return explain_syntax(failure.source, failure.error)
    defined = re.findall(r"^(?:def +)?(\w+)", failure.source, re.MULTILINE)
    sheet = _sheet_of(defined, failure.namespace)
    line = failure.statement.line(failure.statement.node) if failure.statement else ""
    return explain_error(failure.error, failure.namespace, sheet, line)


def _sheet_of(names: Sequence[str], namespace: Mapping[str, object]) -> Sheet | None:
    """The open one first, for it numbers the tasks as the notebook does."""
    opened = getattr(namespace.get("sheet"), "as_handed_out", None)
    if isinstance(opened, Sheet) and opened.whole.entries.keys() & names:
        return opened
    return next((sheet_of(task) for task in task_names() if task in names), None)
