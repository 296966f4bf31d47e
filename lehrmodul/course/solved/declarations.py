"""Whether a task's module can check anything: its outputs, its cases and its reference."""

from collections.abc import Iterator, Sequence, Sized
from copy import deepcopy
from numbers import Real
from typing import Any

import numpy as np

from lehrmodul.course.solved.faults import SLIPS, described, file_of, time_limit
from lehrmodul.tasks.model import Case, ComputedTask, FunctionTask, Output, PersonalData
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.seeds import input_stream
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.trials import Trial, trials_for


def declaration_fault(
    sheet: Sheet, task: ComputedTask, seed: int | None, student: str, seconds: float
) -> str:
    """The first slip that would be blamed on an answer otherwise; empty if there is none."""
    file = file_of(sheet, f"{task.name}.py")
    try:
        with quiet(), time_limit(seconds):
            problem = next(_problems(task, seed, student), "")
    except SLIPS as error:
        return described(error, sheet, file, "no expected result can be computed")
    return f"{file}: {problem}" if problem else ""


def _problems(task: ComputedTask, seed: int | None, student: str) -> Iterator[str]:
    """Each step relies on those before it."""
    if not _are_all(task.outputs, Output):
        yield 'outputs must be like (Output("name"),). A single one needs that comma.'
    if len({output.name for output in task.outputs}) < len(task.outputs):
        yield "two outputs have the same name."
    for output in task.outputs:
        if not all(_is_at_least(n, 0) for n in (output.rtol, output.atol, output.weight)):
            yield f"rtol, atol and weight of {output.name} must be numbers, and not negative."
    if isinstance(task, FunctionTask):
        yield from _case_problems(task, seed)
        trials = trials_for(task, seed, "")
    else:
        data = getattr(task, "data", None)
        if not isinstance(data, PersonalData | None):
            yield 'data must be like PersonalData("name", generate).'
        yield from _result_problems(task, (data.of(student),) if data else ())
        trials = trials_for(task, None, student if data else "")
    yield from _tolerance_problems(task, trials)


def _case_problems(task: FunctionTask, seed: int | None) -> Iterator[str]:
    if not _are_all(task.cases, Case):
        yield 'cases must be like (Case("label", draw),). A single one needs that comma.'
    parameters = task.parameters[:-1] if task.kind == "simulation" else task.parameters
    for position, case in enumerate(task.cases):
        name = f"the case “{case.words('en')}”"
        if not (_is_at_least(case.count, 1) and _is_at_least(case.weight, 0)):
            yield f"{name} needs a count of 1 or more, and a weight that is not negative."
        arguments: Any = case.draw(input_stream(task.name, position, seed))
        if not isinstance(arguments, tuple) or len(arguments) != len(parameters):
            wanted = ", ".join(parameters) + "," * (len(parameters) == 1)
            yield f"{name} must draw a tuple of the function's arguments: ({wanted})."
        yield from _result_problems(task, arguments)


def _result_problems(task: ComputedTask, arguments: tuple[Any, ...]) -> Iterator[str]:
    result, names = task.reference(*deepcopy(arguments)), [one.name for one in task.outputs]
    if result is None:
        yield "the reference returns nothing."
    elif isinstance(result, dict):
        for name in (name for name in names if name not in result):
            yield f"the reference's dictionary lacks the output {name!r}."
    elif len(names) > 1:
        given = len(result) if np.iterable(result) and isinstance(result, Sized) else 1
        if given != len(names):
            yield f"there are {len(names)} outputs, but the reference returns {given}."


def _tolerance_problems(task: ComputedTask, trials: Sequence[Trial]) -> Iterator[str]:
    for j, output in enumerate(task.outputs):
        pairs = [(trial.expected[j], trial.tolerances[j]) for trial in trials]
        numbers = [(np.abs(value), slack) for value, slack in pairs if type(value) is np.ndarray]
        if any(np.isnan(value + slack).any() for value, slack in numbers):
            yield f"the reference gives NaN for {output.name}, which no answer can match."
        # A p-value may be that small by right, so the usual tolerance is never too wide.
        is_large = any((value > 1000 * Output.atol).any() for value, _ in numbers)
        if is_large and all((value <= slack).all() for value, slack in numbers):
            yield f"the tolerance of {output.name} is so wide that 0 counts as right."


def _are_all(values: object, kind: type) -> bool:
    is_filled = isinstance(values, tuple | list) and values
    return bool(is_filled and all(isinstance(value, kind) for value in is_filled))


def _is_at_least(value: object, least: float) -> bool:
    return isinstance(value, Real) and least <= float(value) < np.inf
