"""The inputs on which an answer is tried, what is expected of it, and what it gives."""

import copy
import math
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from lehrmodul.tasks.guard import Guard
from lehrmodul.tasks.model import (
    Answer,
    Approx,
    ComputedTask,
    FunctionTask,
    Output,
    SimulationTask,
    ValueTask,
)
from lehrmodul.tasks.quiet import Printed
from lehrmodul.tasks.reading import (
    Part,
    Unusable,
    as_expected,
    fit_shape,
    read_numbers,
    read_parts,
    shape_of,
)
from lehrmodul.tasks.seeds import input_stream

# A normal estimate strays this far twice in 10⁹ tries.
STANDARD_ERRORS = 6
# No grading seed is negative.
_FRESH_SEED = -1


@dataclass(frozen=True, eq=False)
class Trial:
    """One input. ``tolerances`` go with ``expected``, and ``seed`` makes a simulation's rng."""

    case: int
    arguments: tuple[Any, ...]
    expected: tuple[Part, ...]
    tolerances: tuple[Any, ...]
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Outcome:
    """What an answer gave in a trial."""

    trial: Trial
    parts: tuple[Part, ...]
    error: BaseException | None = None
    printed: str = ""

    @cached_property
    def _right(self) -> tuple[bool, ...]:
        gaps = map(distance, self.parts, self.trial.expected, self.trial.tolerances)
        return tuple(gap <= 1 for gap in gaps)

    def is_right(self, output: int) -> bool:
        return self._right[output]

    @property
    def all_right(self) -> bool:
        return all(self._right)

    @property
    def is_comparable(self) -> bool:
        """Whether every part has the expected kind and shape, and no NaN."""
        return not any(
            isinstance(part, Unusable) or shape_of(part) != shape_of(wanted) or self.is_broken(j)
            for j, (part, wanted) in enumerate(zip(self.parts, self.trial.expected, strict=True))
        )

    def is_broken(self, output: int) -> bool:
        """Whether there is no value at all, because of an exception or NaN."""
        part = self.parts[output]
        if isinstance(part, Unusable):
            return part.fault in ("exception", "complex-result", "not-finite")
        if not isinstance(part, np.ndarray) or np.isfinite(part).all():
            return False
        return not self.is_right(output)


class Refused(Exception):
    """The answer earns nothing, whatever its results. The argument is the diagnosis."""


def distance(actual: Part, expected: Part, tolerance: Any) -> float:
    """The largest deviation in units of the tolerance; infinite if the two differ in kind."""
    if isinstance(actual, np.ndarray) and isinstance(expected, np.ndarray):
        if actual.shape != expected.shape:
            return math.inf
        deviation = np.where(actual == expected, 0, np.abs(actual - expected) / tolerance)
        largest = float(deviation.max(initial=0))
        return math.inf if math.isnan(largest) else largest
    comparable = type(actual) is type(expected) and not isinstance(actual, Unusable)
    return 0 if comparable and actual == expected else math.inf


def tolerance_for(output: Output, value: Part) -> float:
    if not isinstance(value, np.ndarray):
        return 0
    # The extra digits let a value rounded at exactly half the last decimal pass.
    largest = np.abs(value[np.isfinite(value)]).max(initial=0)
    return output.atol * (1 + 1e-9) + output.rtol * float(largest)


def make_trial(task: ComputedTask, case: int, arguments: tuple[Any, ...], seed: int = 0) -> Trial:
    result = task.reference(*copy.deepcopy(arguments))
    if isinstance(result, dict):
        values = [result[output.name] for output in task.outputs]
    else:
        values = [result] if len(task.outputs) == 1 else list(result)
    expected, tolerances = [], []
    for output, value in zip(task.outputs, values, strict=True):
        approx = value if isinstance(value, Approx) else Approx(value, 0)
        expected.append(as_expected(approx.value))
        noise = STANDARD_ERRORS * np.asarray(approx.standard_error, dtype=float)
        tolerances.append(tolerance_for(output, expected[-1]) + noise)
    return Trial(case, arguments, tuple(expected), tuple(tolerances), seed)


@lru_cache(maxsize=16)
def trials_for(task: ComputedTask, seed: int | None, student: str) -> tuple[Trial, ...]:
    if isinstance(task, ValueTask):
        return (make_trial(task, 0, (task.data.of(student),) if task.data else ()),)
    assert isinstance(task, FunctionTask)
    return _draw(task, seed, [case.count for case in task.cases])


@lru_cache(maxsize=16)
def fresh_trials(task: FunctionTask) -> tuple[Trial, ...]:
    """Inputs of every case that count for no score. A suspicion has to hold on them too."""
    return _draw(task, _FRESH_SEED, [min(case.count, 2) for case in task.cases])


def _draw(task: FunctionTask, seed: int | None, counts: list[int]) -> tuple[Trial, ...]:
    trials = []
    for position, (case, count) in enumerate(zip(task.cases, counts, strict=True)):
        rng = input_stream(task.name, position, seed)
        for _ in range(count):
            trials.append(make_trial(task, position, case.draw(rng), int(rng.integers(2**63))))
    return tuple(trials)


def attempt(task: ComputedTask, answer: Answer, trial: Trial, *, guarded: bool = False) -> Outcome:
    """Call an answer on its own copy of the input. Raises `Refused` if the guard objects."""
    arguments = copy.deepcopy(trial.arguments)
    if isinstance(task, SimulationTask):
        arguments += (np.random.default_rng(trial.seed),)
    guard, printed, error = Guard(), Printed(), None
    try:
        with redirect_stdout(printed), guard if guarded else nullcontext():
            # Reading is guarded as well, since a generator does its work only then.
            parts = _read(task, answer(*arguments), trial)
        parts = _summarise(task, parts, trial)
    except (Exception, SystemExit) as raised:
        parts, error = (Unusable("exception"),) * len(task.outputs), raised
    if guard.reference_ran:
        raise Refused("calls-reference")
    if guard.was_disabled:
        raise Refused("guard-disabled")
    return Outcome(trial, parts, error, printed.text)


def _read(task: ComputedTask, result: Any, trial: Trial) -> tuple[Part, ...]:
    if isinstance(task, SimulationTask) and task.summary:
        return (Unusable("returns-none") if result is None else read_numbers(result),)
    return read_parts(result, task.outputs, trial.expected, typed=isinstance(task, ValueTask))


def _summarise(task: ComputedTask, parts: tuple[Part, ...], trial: Trial) -> tuple[Part, ...]:
    if not (isinstance(task, SimulationTask) and task.summary):
        return parts
    (values,) = parts
    if isinstance(values, np.ndarray) and task.shape:
        shape = tuple(task.shape(*trial.arguments))
        values = fit_shape(values, shape)
        if values.shape != shape:
            values = Unusable("wrong-shape", values.shape)
    if isinstance(values, np.ndarray) and np.isnan(values).any():
        values = Unusable("not-finite")
    if isinstance(values, Unusable):
        return (values,) * len(task.outputs)
    return read_parts(task.summary(values, *trial.arguments), task.outputs, trial.expected)


def by_case(outcomes: tuple[Outcome, ...]) -> dict[int, list[Outcome]]:
    cases: dict[int, list[Outcome]] = {}
    for outcome in outcomes:
        cases.setdefault(outcome.trial.case, []).append(outcome)
    return cases


def score(task: ComputedTask, outcomes: tuple[Outcome, ...]) -> float:
    """The weighted share of the (case, output) pairs that are right in every trial."""
    earned = possible = 0.0
    for case, members in by_case(outcomes).items():
        case_weight = task.cases[case].weight if isinstance(task, FunctionTask) else 1
        for position, output in enumerate(task.outputs):
            possible += case_weight * output.weight
            if all(outcome.is_right(position) for outcome in members):
                earned += case_weight * output.weight
    return earned / possible
