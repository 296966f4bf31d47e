"""Mistakes that show when the student's function is called again on altered inputs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, islice
from typing import Any

import numpy as np

from lehrmodul.tasks.diagnosis.design import counts, has_equal_sizes
from lehrmodul.tasks.diagnosis.evidence import Evidence
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Answer, FunctionTask, SimulationTask
from lehrmodul.tasks.trials import Outcome, Trial, distance, make_trial

Arguments = tuple[Any, ...]

_LEAST_EVIDENCE = 3


class Prober:
    """Experiments on a function that is wrong in at least one of its ``outcomes``."""

    def __init__(self, task: FunctionTask, answer: Answer, outcomes: Sequence[Outcome]) -> None:
        self._task = task
        self._evidence = Evidence(task, answer, outcomes)
        self._outcomes = outcomes
        self._parameters = task.parameters[: len(outcomes[0].trial.arguments)]

    def misread_input(self) -> Finding | None:
        """The function would be right if its input came in another form."""
        # A simulation could run for hours with a count and a size exchanged.
        if isinstance(self._task, SimulationTask):
            return None
        for i, j in combinations(range(len(self._parameters)), 2):
            if self._mended_by(_exchange(i, j)):
                first, second = self._parameters[i], self._parameters[j]
                return general("swapped-arguments", first=first, second=second)
        if self._mended_by(_transpose):
            return general("transposed-input")
        if self._parameters[:2] == ("y", "groups") and _has_codes(self._outcomes[0].trial):
            if self._mended_by(_sort_by_group):
                return general("sorted-groups")
            if self._mended_by(_count_from_one):
                return general("codes-from-one")
        return None

    def ignored_parameter(self) -> Finding | None:
        """The result stays the same when an argument changes that matters."""
        if self._is_constant():
            return general("constant-result")
        ignored = [name for i, name in enumerate(self._parameters) if self._ignores(i)]
        return general("ignored-parameter", names=code_list(ignored)) if ignored else None

    def assumption(self) -> Finding | None:
        """The function is right on all inputs of one kind, and on no others."""
        task = self._task

        def is_square(trial: Trial) -> bool | None:
            found = counts(task, trial)
            return found["k"] == found["l"] if "l" in found else None

        if self._right_only_for(lambda trial: has_equal_sizes(task, trial), "mk") is True:
            return general("equal-sizes-assumed")
        if self._right_only_for(is_square, "k") is True:
            return general("square-table-assumed")
        # A case fixes more than its counts, so one that passes does not show which matters.
        several = len({one.trial.case for one in self._outcomes if one.all_right}) > 1
        if several and (k := self._right_only_for(self._count("k"), "m")):
            return general("fixed-group-count", k=str(k))
        m = self._right_only_for(self._count("m"), "k")
        # With one response, nearly every slip in the matrix algebra does no harm.
        if m == 1:
            return general("one-response-only")
        return general("fixed-response-count", m=str(m)) if m and several else None

    def _count(self, letter: str) -> Callable[[Trial], int | None]:
        return lambda trial: counts(self._task, trial).get(letter)

    def _mended_by(self, alter: Callable[[Arguments], Arguments]) -> bool:
        trials = (one.trial for one in self._evidence)
        return all(
            self._evidence.run(replace(trial, arguments=alter(trial.arguments))).all_right
            for trial in trials
        )

    def _is_constant(self) -> bool:
        return all(_same_result(one, self._outcomes[0]) for one in self._evidence)

    def _ignores(self, position: int) -> bool:
        evidence = 0
        for before, trial in islice(self._variations(position), 4 * _LEAST_EVIDENCE):
            if not _same_result(self._evidence.run(trial), before):
                return False
            evidence += 1
            # Each run of a simulation takes long, and its many digits say enough.
            if isinstance(self._task, SimulationTask) and evidence == _LEAST_EVIDENCE:
                break
        return evidence >= min(_LEAST_EVIDENCE, len(self._outcomes))

    def _variations(self, position: int) -> Iterator[tuple[Outcome, Trial]]:
        """New inputs that differ from a tried one in one argument, and in their right result."""
        values = [outcome.trial.arguments[position] for outcome in self._outcomes]
        # Nearly every parameter is cleared by the first input, which spares the fresh ones.
        tried = chain(self._outcomes[-1:], self._evidence.fresh(most=5))
        for outcome in filter(self._evidence.has_numbers, tried):
            old = outcome.trial
            for value in _others(self._parameters[position], old.arguments[position], values):
                arguments = (*old.arguments[:position], value, *old.arguments[position + 1 :])
                try:
                    new = make_trial(self._task, old.case, arguments, old.seed)
                except (ValueError, ArithmeticError, LookupError):
                    continue  # The altered input is not a valid one.
                gaps = map(distance, new.expected, old.expected, old.tolerances)
                if any(1 < gap < np.inf for gap in gaps):
                    yield outcome, new

    def _right_only_for(self, feature: Callable[[Trial], Any], varying: str) -> Any:
        """The value of ``feature`` that alone tells right from wrong, if there is one.

        The counts named in ``varying`` must not be able to take its place.
        """
        if _decides(feature, self._outcomes) is None:
            return None
        every = list(self._evidence)
        right = [one for one in every if one.all_right and self._evidence.has_numbers(one)]
        if len(right) < _LEAST_EVIDENCE:
            return None
        if any(_decides(self._count(letter), every) for letter in varying):
            return None
        return _decides(feature, every)


def _decides(feature: Callable[[Trial], Any], outcomes: Sequence[Outcome]) -> Any:
    """The value that ``feature`` has in all right outcomes and in no wrong one, or None."""
    passed = {feature(one.trial) for one in outcomes if one.all_right}
    failed = {feature(one.trial) for one in outcomes if not one.all_right}
    return passed.pop() if len(passed) == 1 and not passed & failed else None


def _same_result(first: Outcome, second: Outcome) -> bool:
    return all(distance(a, b, 1e-12) <= 1 for a, b in zip(first.parts, second.parts, strict=True))


def _exchange(i: int, j: int) -> Callable[[Arguments], Arguments]:
    def alter(arguments: Arguments) -> Arguments:
        altered = list(arguments)
        altered[i], altered[j] = altered[j], altered[i]
        return tuple(altered)

    return alter


def _transpose(arguments: Arguments) -> Arguments:
    return tuple(value.T if isinstance(value, np.ndarray) else value for value in arguments)


def _has_codes(trial: Trial) -> bool:
    """A course's own task may give its groups names, or its data in a table."""
    y, groups, *_ = trial.arguments
    return isinstance(y, np.ndarray) and isinstance(groups, np.ndarray) and groups.dtype.kind == "i"


def _sort_by_group(arguments: Arguments) -> Arguments:
    y, groups, *rest = arguments
    order = np.argsort(groups, kind="stable")
    return y[order], groups[order], *rest


def _count_from_one(arguments: Arguments) -> Arguments:
    y, groups, *rest = arguments
    return y, groups + 1, *rest


def _others(name: str, value: Any, seen: Sequence[Any]) -> list[Any]:
    """Values that differ in several ways: a function may use only an argument's size or scale."""
    if isinstance(value, int | float | str | np.generic):
        different = sorted(set(seen) - {value})
        return different[:1] + different[1:][-1:]
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "if" or value.ndim > 2:
        return []
    if name == "groups":
        return [np.roll(value, 1), np.minimum(value, value.max() - 1)]
    if value.dtype.kind != "f":
        return [value + np.arange(1, len(value) + 1)]
    # Rows and columns are stretched alike, so that a covariance matrix remains one.
    stretch = [np.linspace(1.3, 2.1, length) for length in value.shape]
    return [value * (np.outer(*stretch) if value.ndim == 2 else stretch[0]), value[:-1]]
