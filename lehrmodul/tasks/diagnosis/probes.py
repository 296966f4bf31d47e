"""Mistakes that show when the student's function is called again on altered inputs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

import numpy as np

from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Answer, FunctionTask, SimulationTask
from lehrmodul.tasks.trials import Outcome, Trial, attempt, distance, make_trial

Arguments = tuple[Any, ...]
Named = dict[str, Any]

_LEAST_EVIDENCE = 3


def _equal_sizes(given: Named) -> bool | None:
    if "groups" in given:
        return len(set(np.bincount(given["groups"]))) == 1
    if "sizes" in given:
        return len(set(given["sizes"])) == 1
    if {"n_i", "n_j"} <= given.keys():
        return bool(given["n_i"] == given["n_j"])
    if {"a", "b"} <= given.keys():
        return len(given["a"]) == len(given["b"])
    return None


def _square_table(given: Named) -> bool | None:
    return len(set(np.shape(given["table"]))) == 1 if "table" in given else None


def _group_count(given: Named) -> int | None:
    return len(np.unique(given["groups"])) if "groups" in given else given.get("k")


def _response_count(given: Named) -> int | None:
    matrices = (given[name] for name in ("y", "W", "a") if np.ndim(given.get(name, 0)) == 2)
    return next((matrix.shape[1] for matrix in matrices), given.get("m"))


class Prober:
    """Experiments on a function that is wrong in at least one of its ``outcomes``."""

    def __init__(self, task: FunctionTask, answer: Answer, outcomes: Sequence[Outcome]) -> None:
        self._task = task
        self._answer = answer
        self._outcomes = outcomes
        self._failed = [outcome for outcome in outcomes if not outcome.all_right]
        self._parameters = task.parameters[: len(outcomes[0].trial.arguments)]

    def misread_input(self) -> Finding | None:
        """The function would be right if its input came in another form."""
        # A simulation could run for hours with a count and a size exchanged.
        if isinstance(self._task, SimulationTask):
            return None
        for i, j in combinations(range(len(self._parameters)), 2):
            if self._mended_by(_exchange(i, j), self._outcomes):
                first, second = self._parameters[i], self._parameters[j]
                return general("swapped-arguments", first=first, second=second)
        if self._mended_by(_transpose, self._outcomes):
            return general("transposed-input")
        if self._parameters[:2] == ("y", "groups"):
            if self._mended_by(_sort_by_group, self._failed):
                return general("sorted-groups")
            if self._mended_by(_count_from_one, self._outcomes):
                return general("codes-from-one")
        return None

    def ignored_parameter(self) -> Finding | None:
        """The result stays the same when an argument changes that matters."""
        ignored = [name for i, name in enumerate(self._parameters) if self._ignores(i)]
        if len(ignored) == len(self._parameters):
            return general("constant-result")
        return general("ignored-parameter", names=code_list(ignored)) if ignored else None

    def assumption(self) -> Finding | None:
        """The function is right on the inputs of one kind, and mostly wrong on the others."""
        if self._right_only_for(_equal_sizes) is True:
            return general("equal-sizes-assumed")
        if self._right_only_for(_square_table) is True:
            return general("square-table-assumed")
        if k := self._right_only_for(_group_count):
            return general("fixed-group-count", k=str(k))
        if m := self._right_only_for(_response_count):
            return general("fixed-response-count", m=str(m))
        return None

    def _run(self, trial: Trial) -> Outcome:
        return attempt(self._task, self._answer, trial, guarded=True)

    def _mended_by(self, alter: Callable[[Arguments], Arguments], tried: Sequence[Outcome]) -> bool:
        # Those that failed come first, to give up early.
        trials = (one.trial for one in sorted(tried, key=lambda outcome: outcome.all_right))
        return all(
            self._run(replace(trial, arguments=alter(trial.arguments))).all_right
            for trial in trials
        )

    def _ignores(self, position: int) -> bool:
        evidence = 0
        outputs = range(len(self._task.outputs))
        for before, trial in islice(self._variations(position), 2 * _LEAST_EVIDENCE):
            after = self._run(trial)
            if any(distance(after.parts[j], before.parts[j], 1e-12) > 1 for j in outputs):
                return False
            evidence += 1
        return evidence >= min(_LEAST_EVIDENCE, len(self._outcomes))

    def _variations(self, position: int) -> Iterator[tuple[Outcome, Trial]]:
        """Inputs that differ from a tried one in one argument, and in their right result."""
        values = [outcome.trial.arguments[position] for outcome in self._outcomes]
        step = max(1, len(values) // 12)
        for outcome in self._outcomes[::step]:
            old = outcome.trial
            arguments = list(old.arguments)
            arguments[position] = _another(arguments[position], values)
            try:
                new = make_trial(self._task, old.case, tuple(arguments), old.seed)
            except (ValueError, ArithmeticError, LookupError):
                continue  # The altered input is not a valid one.
            if any(
                1 < gap < np.inf
                for gap in map(distance, new.expected, old.expected, old.tolerances)
            ):
                yield outcome, new

    def _right_only_for(self, feature: Callable[[Named], Any]) -> Any:
        """The one value of ``feature`` at which the function is always right, if there is one."""
        records: dict[Any, list[bool]] = {}
        for outcome in self._outcomes:
            given = dict(zip(self._parameters, outcome.trial.arguments, strict=True))
            records.setdefault(feature(given), []).append(outcome.all_right)
        for value, right in records.items():
            others = [one for other in records if other != value for one in records[other]]
            if len(right) >= _LEAST_EVIDENCE and all(right) and np.mean(others) <= 0.2:
                return value
        return None


def _exchange(i: int, j: int) -> Callable[[Arguments], Arguments]:
    def alter(arguments: Arguments) -> Arguments:
        altered = list(arguments)
        altered[i], altered[j] = altered[j], altered[i]
        return tuple(altered)

    return alter


def _transpose(arguments: Arguments) -> Arguments:
    return tuple(value.T if isinstance(value, np.ndarray) else value for value in arguments)


def _sort_by_group(arguments: Arguments) -> Arguments:
    y, groups, *rest = arguments
    order = np.argsort(groups, kind="stable")
    return y[order], groups[order], *rest


def _count_from_one(arguments: Arguments) -> Arguments:
    y, groups, *rest = arguments
    return y, groups + 1, *rest


def _another(value: Any, seen: Sequence[Any]) -> Any:
    if isinstance(value, np.ndarray):
        return 1.5 * value if value.dtype.kind == "f" else np.roll(value, 1)
    return next((other for other in reversed(seen) if not np.array_equal(other, value)), value)
