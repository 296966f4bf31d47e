"""Typed values that are off only because something was rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lehrmodul.tasks.diagnosis.evidence import is_telling, last_place
from lehrmodul.tasks.model import Answer, ValueTask
from lehrmodul.tasks.trials import Outcome, Trial, tolerance_for


@dataclass(frozen=True)
class Rounding:
    """``value`` is what the student would have rounded last, the best of so many ``tries``."""

    id: str
    value: np.ndarray
    tries: int = 1


def rounding_in(task: ValueTask, outcome: Outcome, output: int) -> Rounding | None:
    """The rounding that leads from the right calculation to every digit of a wrong value."""
    given, true = outcome.parts[output], outcome.trial.expected[output]
    if not (isinstance(given, np.ndarray) and isinstance(true, np.ndarray)):
        return None
    if given.shape != true.shape or not np.isfinite(given).all():
        return None
    # Rounding does not halve a number, and a single digit may come from anywhere.
    steps = np.reshape([last_place(number) for number in given.ravel().tolist()], given.shape)
    is_single_digit = (steps == 1).all() and np.abs(given).max() < 10
    is_far = np.abs(given - true).max() > np.abs(true).max() / 2
    if is_single_digit or is_far or not is_telling(task.outputs[output], given):
        return None

    def rounds_to_given(value: np.ndarray, step: Any) -> bool:
        return bool((np.abs(given - value) <= step / 2 + 1e-9 * np.abs(given)).all())

    # In [1.5, 2], the second number has lost a zero and not a decimal.
    if rounds_to_given(true, steps.min()):
        return Rounding("rounded-value", true)
    name = task.outputs[output].name
    # A coarse number agrees with too much to show how it came about.
    step = min(steps.min(), 2 * tolerance_for(task.outputs[output], true))
    variants = _with_rounded_steps(task, outcome.trial)
    for values in variants:
        if name in values and rounds_to_given(value := np.asarray(values[name], float), step):
            return Rounding("rounded-on-the-way", value, len(variants))
    return None


@lru_cache(maxsize=32)
def _with_rounded_steps(task: ValueTask, trial: Trial) -> list[dict[str, Any]]:
    return [values for steps in task.calculations for values in _variants(steps, trial)]


def _variants(steps: Answer, trial: Trial) -> Iterator[dict[str, Any]]:
    """The results with every intermediate result rounded, and with each of them alone."""

    def run(decimals: int, only: int | None) -> tuple[dict[str, Any], int]:
        seen: list[Any] = []

        def noted(value: Any) -> Any:
            seen.append(value)
            exact, rounded = np.asarray(value), np.round(value, decimals)
            # Nobody rounds so coarsely that the number becomes another one.
            is_plausible = np.abs(rounded - exact).max() <= 0.11 * np.abs(exact).max()
            return rounded if is_plausible and only in (None, len(seen)) else exact

        return steps(noted, *trial.arguments), len(seen)

    for decimals in (4, 3, 2, 1):
        values, count = run(decimals, None)
        yield values
        if count > 1:
            yield from (run(decimals, only + 1)[0] for only in range(count))
