"""Finds a short expression in the counts and arguments that takes given values."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from lehrmodul.tasks.diagnosis.design import counts, named_arguments
from lehrmodul.tasks.model import ComputedTask
from lehrmodul.tasks.trials import Trial


class Expression(NamedTuple):
    """As Python would write it, with its value in each trial."""

    code: str
    values: np.ndarray


def terms(task: ComputedTask, trials: Sequence[Trial]) -> list[Expression]:
    """Sums, differences and products of at most two quantities, the simplest first."""
    rows = [_quantities(task, trial) for trial in trials]
    plain = [Expression(name, np.array([row[name] for row in rows], float)) for name in rows[0]]
    plain = [one for one in plain if np.ptp(one.values)]
    found = list(plain)
    for code, values in plain:
        found += [
            Expression(f"({code} - 1)", values - 1),
            Expression(f"({code} + 1)", values + 1),
            Expression(f"{code}**2", values**2),
            Expression(f"{code}**0.5", np.sqrt(np.abs(values))),
        ]
    for (a, x), (b, y) in combinations(plain, 2):
        found += [Expression(f"({a} + {b})", x + y), Expression(f"({a} * {b})", x * y)]
    for (a, x), (b, y) in permutations(plain, 2):
        found += [Expression(f"({a} - {b})", x - y), Expression(f"({a} - {b} - 1)", x - y - 1)]
    return found


def quotients_near(given: list[Expression], trial: int, value: float) -> Iterator[Expression]:
    """The terms and their quotients, also doubled or halved, that are ``value`` in one trial."""
    parts = [Expression("1", np.ones_like(given[0].values)), *given] if given else []
    at_trial = np.array([one.values[trial] for one in parts])
    for constant, suffix in ((1, ""), (2, " * 2"), (0.5, " / 2")):
        near = np.isclose(constant * np.divide.outer(at_trial, at_trial), value, rtol=1e-3, atol=0)
        for i, j in sorted(np.argwhere(near).tolist(), key=sum):
            code = parts[i].code + (f" / {parts[j].code}" if j else "") + suffix
            yield Expression(code, constant * parts[i].values / parts[j].values)


def _quantities(task: ComputedTask, trial: Trial) -> dict[str, float]:
    given = named_arguments(task, trial)
    numbers = {name: value for name, value in given.items() if isinstance(value, float)}
    return {**counts(task, trial), **numbers}
