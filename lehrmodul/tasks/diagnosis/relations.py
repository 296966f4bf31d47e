"""Mistakes that show as a simple relation between the student's result and the right one."""

from collections.abc import Callable, Sequence
from itertools import permutations

import numpy as np

from lehrmodul._language import Text, localise
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Answer, ComputedTask, SimulationTask, ValueTask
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
    ("percentage", lambda right: 100 * right),
)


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
        self._output = task.outputs[output]
        self._pairs = [
            (actual, expected, one.trial.tolerances[output])
            for one in outcomes
            if isinstance(actual := one.parts[output], np.ndarray)
            and isinstance(expected := one.trial.expected[output], np.ndarray)
        ]
        self._usable = len(self._pairs) == len(outcomes)

    def find(self) -> Finding | None:
        if not self._usable:
            return None
        for id, transform in _TRANSFORMS:
            if self._holds(transform):
                return general(id)
        if any(a.shape != e.shape or not np.isfinite(a).all() for a, e, _ in self._pairs):
            return None
        if isinstance(self._task, SimulationTask):
            return None
        return self._rounding() or self._constant() or self._structure() or self._imprecision()

    def _holds(self, transform: Transform) -> bool:
        for actual, expected, _ in self._pairs:
            wanted = np.asarray(transform(expected))
            tolerance = tolerance_for(self._output, wanted)
            if distance(fit_shape(actual, wanted.shape), wanted, tolerance) > 1:
                return False
        return True

    def _rounding(self) -> Finding | None:
        def within(step: float, reach: float) -> bool:
            # Either neighbour will do: a value may sit on the edge between two.
            return all(
                np.allclose(a / step, np.round(a / step), rtol=0, atol=1e-4)
                and (np.abs(a - e) <= step * reach + 1e-9).all()
                for a, e, _ in self._pairs
            )

        if isinstance(self._task, ValueTask):
            return None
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
        if factor and self._holds(lambda right: factor * right):
            if isinstance(self._task, ValueTask):
                return general("wrong-scale")
            return general("constant-factor", factor=_number(factor))
        offset = float(np.median(actual - expected))
        if not isinstance(self._task, ValueTask) and self._holds(lambda right: right + offset):
            return general("constant-offset", offset=_number(offset))
        return None

    def _structure(self) -> Finding | None:
        arrays = [(a, e, tolerance) for a, e, tolerance in self._pairs if e.size >= 3]
        wrong = [(a, e, tolerance) for a, e, tolerance in arrays if distance(a, e, tolerance) > 1]
        if not wrong:
            return None
        if all(_is_multiple(*pair) for pair in arrays):
            return general("wrong-scale")
        if all(distance(np.sort(a, axis=0), np.sort(e, axis=0), t) <= 1 for a, e, t in arrays):
            return general("wrong-order")
        if all(e.ndim == 2 and len(e) == len(e.T) for _, e, _ in arrays):
            if all(distance(np.diag(a), np.diag(e), t) <= 1 for a, e, t in arrays):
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
        return general("imprecise") if close else None


def _factor(actual: np.ndarray, expected: np.ndarray) -> float:
    norm = np.vdot(expected, expected)
    return float(np.vdot(actual, expected) / norm) if norm else 0.0


def _is_multiple(actual: np.ndarray, expected: np.ndarray, tolerance: float) -> bool:
    factor = _factor(actual, expected)
    return factor > 0 and distance(actual / factor, expected, tolerance) <= 1


def _number(value: float) -> Text:
    return Text(localise(f"{value:.7g}", "de"), localise(f"{value:.7g}", "en"))
