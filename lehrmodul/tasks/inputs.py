"""Generated inputs for functions of ``y`` and ``groups``."""

from collections.abc import Sequence

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.model import Case

Grouped = tuple[np.ndarray, np.ndarray]


def grouped_data(
    rng: np.random.Generator, sizes: Sequence[int] | np.ndarray, m: int, shuffled: bool = True
) -> Grouped:
    """Correlated responses with two decimals, whose groups differ in mean and spread."""
    k = len(sizes)
    groups = np.repeat(np.arange(k), sizes)
    if shuffled:
        groups = rng.permutation(groups)
        # The groups must not even make their first appearance in the order of their codes.
        groups = np.roll(groups, -np.argmax(groups != 0))
    noise = rng.normal(size=(len(groups), m)) @ (np.eye(m) + rng.uniform(-0.5, 0.5, (m, m)))
    y = rng.uniform(-4, 6, (k, m))[groups] + rng.uniform(1, 3, (k, 1))[groups] * noise
    return np.round(y, 2), groups


def _between(rng: np.random.Generator, low: int, high: int) -> int:
    return int(rng.integers(low, high, endpoint=True))


def _unequal(rng: np.random.Generator, k: int) -> np.ndarray:
    return rng.choice(np.arange(3, 9 + k), k, replace=False)


def _tiny(rng: np.random.Generator) -> Grouped:
    return rng.permutation(12)[:8].reshape(4, 2) + 1.0, np.array([0, 0, 1, 1])


def _balanced(rng: np.random.Generator, shuffled: bool = False) -> Grouped:
    sizes = [_between(rng, 3, 8)] * _between(rng, 3, 4)
    return grouped_data(rng, sizes, _between(rng, 2, 4), shuffled)


def _unbalanced(rng: np.random.Generator, shuffled: bool = False) -> Grouped:
    return grouped_data(rng, _unequal(rng, _between(rng, 2, 4)), _between(rng, 2, 4), shuffled)


def _single_observation(rng: np.random.Generator) -> Grouped:
    return grouped_data(rng, rng.permutation([1, *_unequal(rng, 2)]), _between(rng, 2, 3))


def _ties(rng: np.random.Generator) -> Grouped:
    y, groups = grouped_data(rng, _unequal(rng, 3), 2)
    y = np.round(y / 2) + 0.0
    # A repeated row and a row of zeros, which are data like any other.
    first, second = np.flatnonzero(groups == groups[0])[:2]
    y[second] = y[first]
    y[np.flatnonzero(groups != groups[0])[0]] = 0
    return y, groups


def _many_groups(rng: np.random.Generator) -> Grouped:
    sizes = rng.integers(2, 30, _between(rng, 11, 14))
    sizes[rng.integers(len(sizes))] = _between(rng, 130, 300)
    return grouped_data(rng, sizes, _between(rng, 2, 5))


def _many_responses(rng: np.random.Generator) -> Grouped:
    return grouped_data(rng, rng.permutation([2, 3, 4]), int(rng.choice([9, 9, 10, 12])))


def _small_units(rng: np.random.Generator) -> Grouped:
    y, groups = _unbalanced(rng, shuffled=True)
    return np.round(y / 20, 4), groups


def _large_units(rng: np.random.Generator) -> Grouped:
    y, groups = _unbalanced(rng, shuffled=True)
    y[rng.integers(len(y))] += 60
    return np.round(100 * y + 1000), groups


def _mixed_units(rng: np.random.Generator) -> Grouped:
    return _small_units(rng) if rng.random() < 0.5 else _large_units(rng)


GROUPED_CASES = (
    Case(Text("zwei Gruppen mit je zwei Zeilen", "two groups of two rows"), _tiny),
    Case(Text("gleich große Gruppen, sortiert", "equal group sizes, sorted rows"), _balanced),
    Case(
        Text("gleich große Gruppen, gemischte Zeilen", "equal group sizes, shuffled rows"),
        lambda rng: _balanced(rng, shuffled=True),
    ),
    Case(Text("ungleich große Gruppen, sortiert", "unequal group sizes, sorted rows"), _unbalanced),
    Case(
        Text("ungleich große Gruppen, gemischte Zeilen", "unequal group sizes, shuffled rows"),
        lambda rng: _unbalanced(rng, shuffled=True),
    ),
    Case(
        Text("eine einzige Zielvariable", "a single response"),
        lambda rng: grouped_data(rng, _unequal(rng, 3), 1),
    ),
    Case(Text("wiederholte Zeilen und Nullen", "repeated rows and zeros"), _ties),
    Case(Text("viele Gruppen", "many groups"), _many_groups),
    Case(Text("viele Zielvariablen", "many responses"), _many_responses, count=6),
    Case(Text("sehr kleine oder große Werte", "very small or large values"), _mixed_units, count=8),
)

# Apart, because not every formula is defined here.
GROUP_OF_ONE = Case(
    Text("eine Gruppe mit nur einer Zeile", "a group with a single row"), _single_observation
)
