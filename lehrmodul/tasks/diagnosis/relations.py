"""Mistakes that show as a simple relation between the student's result and the right one."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import permutations

import numpy as np

from lehrmodul._language import Text, localise
from lehrmodul.tasks.diagnosis.evidence import ENOUGH_DIGITS, Evidence, digits, is_telling
from lehrmodul.tasks.diagnosis.expressions import quotients_near, terms
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.diagnosis.rounding import rounding_in
from lehrmodul.tasks.model import Answer, ComputedTask, ValueTask
from lehrmodul.tasks.reading import fit_shape
from lehrmodul.tasks.trials import Outcome, distance, tolerance_for

Transform = Callable[[np.ndarray], np.ndarray]

_TRANSFORMS: tuple[tuple[str, Transform], ...] = (
    ("transposed", np.transpose),
    ("flattened", np.ravel),
    ("wrong-sign", np.negative),
    ("absolute-value", np.abs),
    ("complement", lambda right: 1 - right),
    ("reciprocal", lambda right: 1 / right),
    ("squared", np.square),
    ("square-root", np.sqrt),
)
# A relation states what can be seen, so that more than a single digit will do for a typed value.
_DIGITS_OF_A_VALUE = 1


def swapped_outputs(task: ComputedTask, outcomes: Sequence[Outcome]) -> Finding | None:
    """All parts are right, but in another order."""
    names = [output.name for output in task.outputs]

    def fits(given: int, meant: int) -> bool:
        return all(
            distance(one.parts[given], one.trial.expected[meant], one.trial.tolerances[meant]) <= 1
            for one in outcomes
        )

    wrong = [j for j in range(len(names)) if not fits(j, j)]
    numeric = all(isinstance(outcomes[0].trial.expected[j], np.ndarray) for j in wrong)
    if not (numeric and 2 <= len(wrong) <= 5):
        return None
    for order in permutations(wrong):
        if all(map(fits, wrong, order)):
            return general("swapped-outputs", names=code_list(names))
    return None


class Relation:
    """One part of the student's results beside the right values, over all trials."""

    def __init__(
        self, task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome], output: int
    ) -> None:
        self._task = task
        self._position = output
        self._evidence = Evidence(task, answer, outcomes)

    def find(self) -> Finding | None:
        if isinstance(self._task, ValueTask):
            return self._in_value(self._task)
        if not self._among(self._evidence.outcomes):
            return None
        if self._evidence.digits_in([self._position]) < ENOUGH_DIGITS:
            return None
        return self._among(self._evidence)

    def _among(self, outcomes: Iterable[Outcome]) -> Finding | None:
        return _Search(self._task, list(outcomes), self._position).find()

    def _in_value(self, task: ValueTask) -> Finding | None:
        (outcome,), j = self._evidence.outcomes, self._position
        if rounding := rounding_in(task, outcome, j):
            # Values that are all rounded too coarsely show together whose data they come from.
            wrong = (i for i in range(len(task.outputs)) if not outcome.is_right(i))
            every = {i: one.value for i in wrong if (one := rounding_in(task, outcome, i))}
            own = any(
                self._evidence.is_from_own_data(explained, tries=rounding.tries)
                for explained in ({j: rounding.value}, every)
            )
            return general(rounding.id) if own else None
        search = _Search(task, [outcome], j)
        both = outcome.parts[j], outcome.trial.expected[j]
        if not all(is_telling(task.outputs[j], part) for part in both):
            return None
        if max(digits(task.outputs[j], [part]) for part in both) < _DIGITS_OF_A_VALUE:
            return None
        finding = search.find()
        # A relation that predicts no value could have been fitted to any number of them.
        tries = math.inf if search.predicted is outcome.trial.expected[j] else len(_TRANSFORMS)
        own = self._evidence.is_from_own_data({j: search.predicted}, tries=tries)
        return finding if own else None


class _Search:
    """``predicted`` is what the relation found makes of the right value, if it fixes that."""

    def __init__(self, task: ComputedTask, outcomes: Sequence[Outcome], position: int) -> None:
        self._task = task
        self._outcomes = outcomes
        self._position = position
        self._output = task.outputs[position]
        self._pairs = [
            (actual, expected, one.trial.tolerances[position])
            for one in outcomes
            if isinstance(actual := one.parts[position], np.ndarray)
            and isinstance(expected := one.trial.expected[position], np.ndarray)
        ]
        self.predicted = outcomes[0].trial.expected[position]

    def find(self) -> Finding | None:
        if len(self._pairs) < len(self._outcomes):
            return None
        for id, transform in _TRANSFORMS:
            if self._holds(transform(e) for _, e, _ in self._pairs):
                self.predicted = np.asarray(transform(self._pairs[0][1]))
                return general(id)
        if all(distance(np.asarray(a / 100), e, t) <= 1 for a, e, t in self._pairs):
            self.predicted = np.asarray(100 * self._pairs[0][1])
            return general("percentage")
        if other := self._other_output():
            return other
        if any(a.shape != e.shape or not np.isfinite(a).all() for a, e, _ in self._pairs):
            return None
        if any(np.max(t) > tolerance_for(self._output, e) for _, e, t in self._pairs):
            return None  # Within a simulation's noise, too much would fit.
        if isinstance(self._task, ValueTask):
            return self._structure() or self._imprecision()
        return (
            self._rounding()
            or self._constant()
            or self._expression()
            or self._structure()
            or self._imprecision()
        )

    def _holds(self, predictions: Iterable[np.ndarray]) -> bool:
        for (actual, _, _), prediction in zip(self._pairs, predictions, strict=True):
            wanted = np.asarray(prediction)
            tolerance = tolerance_for(self._output, wanted)
            if distance(fit_shape(actual, wanted.shape), wanted, tolerance) > 1:
                return False
        return True

    def _other_output(self) -> Finding | None:
        def fits(one: Outcome, i: int) -> bool:
            true = one.trial.expected[i]
            tolerance = min(tolerance_for(x, true) for x in (self._output, self._task.outputs[i]))
            return distance(one.parts[self._position], true, tolerance) <= 1

        given = (one.parts[self._position] for one in self._outcomes)
        if digits(self._output, given) < ENOUGH_DIGITS:
            return None  # Two results may well be the same small number.
        for i, other in enumerate(self._task.outputs):
            if i != self._position and all(fits(one, i) for one in self._outcomes):
                self.predicted = self._outcomes[0].trial.expected[i]
                return general("other-output", name=other.name)
        return None

    def _rounding(self) -> Finding | None:
        def within(step: float, reach: float) -> bool:
            # Either neighbour will do: a value may sit on the edge between two.
            return all(
                (np.abs(a - e) <= step * reach + 1e-9).all()
                and np.allclose(a / step, np.round(a / step), rtol=0, atol=1e-4)
                for a, e, _ in self._pairs
            )

        if any(within(10.0**-decimals, reach=0.5) for decimals in range(9)):
            return general("rounded")
        return general("integer-truncation") if within(1.0, reach=1.0) else None

    def _constant(self) -> Finding | None:
        actual = np.concatenate([a.ravel() for a, _, _ in self._pairs])
        expected = np.concatenate([e.ravel() for _, e, _ in self._pairs])
        # Any one or two numbers are a multiple of any others.
        if len(np.unique(expected)) < 3 or not np.isfinite(expected).all():
            return None
        factor = _factor(actual, expected)
        if factor and self._holds(factor * e for _, e, _ in self._pairs):
            return general("constant-factor", factor=_number(factor))
        offset = float(np.median(actual - expected))
        if self._holds(e + offset for _, e, _ in self._pairs):
            return general("constant-offset", offset=_number(offset))
        return None

    def _expression(self) -> Finding | None:
        """The right result times, or plus, a short expression in the counts and arguments."""
        known = terms(self._task, [one.trial for one in self._outcomes])
        # Factor and difference are read off where the tolerance blurs them least.
        clearest = int(np.argmax([distance(*pair) for pair in self._pairs]))
        actual, expected, _ = self._pairs[clearest]
        rights = [e for _, e, _ in self._pairs]
        for code, values in quotients_near(known, clearest, _factor(actual, expected)):
            if self._holds(map(np.multiply, rights, values)):
                return general("factor-from-counts", factor=code)
        difference = float(np.mean(actual - expected))
        for code, values in quotients_near(known, clearest, abs(difference)):
            if self._holds(map(np.add, rights, np.sign(difference) * values)):
                return general("term-from-counts", term=f"{'+' if difference > 0 else '-'} {code}")
        return None

    def _structure(self) -> Finding | None:
        if all(e.ndim == 1 and distance(a[::-1], e, t) <= 1 for a, e, t in self._pairs):
            return general("wrong-order")
        arrays = [(a, e, tolerance) for a, e, tolerance in self._pairs if e.size >= 3]
        if all(distance(*pair) <= 1 for pair in arrays):
            return None
        varied = any(len(np.unique(np.abs(e).round(9))) > 1 for _, e, _ in arrays)
        if varied and all(_is_multiple(*pair) for pair in arrays):
            return general("wrong-scale")
        if all(distance(np.sort(a, axis=0), np.sort(e, axis=0), t) <= 1 for a, e, t in arrays):
            return general("wrong-order")
        if all(e.ndim == 2 and len(e) == len(e.T) for _, e, _ in self._pairs):
            if all(distance(np.diag(a), np.diag(e), t) <= 1 for a, e, t in self._pairs):
                return general("off-diagonal-wrong")
            if all(distance(np.triu(a, 1), np.triu(e, 1), t) <= 1 for a, e, t in arrays):
                return general("diagonal-wrong")
        return None

    def _imprecision(self) -> Finding | None:
        share = 0.02 if isinstance(self._task, ValueTask) else 1e-3
        close = all(
            distance(a, e, max(share * np.abs(e).max(), 2 * self._output.atol)) <= 1
            for a, e, _ in self._pairs
        )
        # A count that is off is no near miss.
        counted = all(np.array_equal(e, np.round(e)) for _, e, _ in self._pairs)
        counted = counted and all(np.array_equal(a, np.round(a)) for a, _, _ in self._pairs)
        return general("imprecise") if close and not counted else None


def _factor(actual: np.ndarray, expected: np.ndarray) -> float:
    norm = np.vdot(expected, expected)
    return float(np.vdot(actual, expected) / norm) if norm else 0.0


def _is_multiple(actual: np.ndarray, expected: np.ndarray, tolerance: float) -> bool:
    factor = _factor(actual, expected)
    return factor > 0 and distance(actual / factor, expected, tolerance) <= 1


def _number(value: float) -> Text:
    return Text(localise(f"{value:.7g}", "de"), localise(f"{value:.7g}", "en"))
