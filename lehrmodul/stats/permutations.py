"""Permutation tests. `manova` and `disco` run this test in batches, through ``_relabellings``."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lehrmodul.stats._options import Floats, Integers


def permutation_test(
    statistic: Callable[[Integers], float], groups: Integers, count: int, rng: np.random.Generator
) -> float:
    """The p-value of a statistic that is large when the groups differ.

    Under H0 the labels say nothing about the data, so every order of them is equally likely.
    """
    observed = statistic(groups)
    null = np.array([statistic(rng.permutation(groups)) for _ in range(count)])
    return permutation_pvalue(np.sum(null >= observed), count, complete=False)


def permutation_pvalue(as_extreme: Any, count: int, *, complete: bool) -> Any:
    """The share of splits that are at least as extreme as the observed one, itself included.

    It is among the ``count`` splits if they are ``complete``, and otherwise counts as one more.
    """
    return as_extreme / count if complete else (1 + as_extreme) / (1 + count)


def permutation_critical_value(null: Floats, alpha: float, *, complete: bool) -> float:
    """The c for which "statistic > c" means p ≤ α; ∞ if the splits are too few for that."""
    if not complete:  # the observed split counts as one more
        null = np.append(null, np.inf)
    allowed = np.count_nonzero(np.arange(1, len(null) + 1) / len(null) <= alpha)
    return float(np.sort(null)[-1 - allowed])
