"""Gini mean distances, and the distances ‖x − y‖^a of a sample in blocks of bounded size."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from lehrmodul._errors import InputError
from lehrmodul.stats._columns import as_frame, as_numbers
from lehrmodul.stats._options import Floats, check_choice, check_index, check_limit
from lehrmodul.stats._output import warn

# Pairs times responses; about half an hour's work.
MAX_DIFFERENCES = 1e12
_BLOCK_ROWS = 256
# Up to this n the blocks are kept between batches of permutations, in 70 MB at most.
_KEPT_ROWS = 4000


def powered_distances(a: Floats, b: Floats, index: float) -> Floats:
    """‖x − y‖^index for each row x of ``a`` and each row y of ``b``."""
    if index == 1:
        return cdist(a, b)
    return cdist(a, b, "sqeuclidean") ** (index / 2)


class PairDistances:
    """The symmetric matrix D of powered distances, never held whole when it is large.

    Iterating gives (rows, block): the distances from these rows to themselves and all later rows,
    as columns. The former are halved, so that all blocks together count each pair once.
    """

    def __init__(self, y: Floats, index: float, *, precomputed: bool) -> None:
        self._y, self._index, self._precomputed = y, index, precomputed

    def __iter__(self) -> Iterator[tuple[slice, Floats]]:
        return iter(self._kept) if len(self._y) <= _KEPT_ROWS else self._blocks()

    @cached_property
    def _kept(self) -> list[tuple[slice, Floats]]:
        return list(self._blocks())

    def _blocks(self) -> Iterator[tuple[slice, Floats]]:
        # Narrow blocks waste little on the diagonal, and wide ones multiply faster.
        width = min(32 * (1 + len(self._y) // 400), _BLOCK_ROWS)
        for start in range(0, len(self._y), width):
            rows = slice(start, start + width)
            if self._precomputed:
                block = np.power(self._y[start:, rows], self._index)
            else:
                block = powered_distances(self._y[start:], self._y[rows], self._index)
            block[:width] /= 2
            yield rows, block


def check_differences(pairs: float, m: int) -> None:
    advice = "Use a random part of the rows."
    check_limit("the number of pairs times responses", pairs * m, MAX_DIFFERENCES, advice)


def gini_mean(a: Any, b: Any, *, index: float = 1.0, nan_policy: str = "omit") -> float:
    """The Gini mean distance g(A, B): the mean of ‖x − y‖^index over all x in A and y in B.

    g(A, A) includes the pairs of a point with itself, so it is biased downwards by the factor
    (n_A − 1)/n_A.

    Parameters
    ----------
    a, b : array-like, (n_A,) and (n_B,), or (n_A, m) and (n_B, m)
        Two samples, one row per observation.
    index : float in (0, 2]
    nan_policy : "omit" or "raise"
        Drop incomplete rows with a warning, or refuse them.

    Examples
    --------
    >>> gini_mean([0, 2], [1, 5])
    2.5
    """
    return _gini_mean(*_two_samples(a, b, index, nan_policy), index)


def disco_distance(a: Any, b: Any, *, index: float = 1.0, nan_policy: str = "omit") -> float:
    """The distance d(A, B) = n_A n_B/(n_A + n_B) · [2 g(A, B) − g(A, A) − g(B, B)].

    It is never negative. For index 2 it is twice the sum of squares between the two samples.

    Parameters
    ----------
    a, b, index, nan_policy
        As in `gini_mean`.

    Examples
    --------
    >>> disco_distance([0, 2], [1, 5])
    2.0
    """
    a, b = _two_samples(a, b, index, nan_policy)
    bracket = 2 * _gini_mean(a, b, index) - _gini_mean(a, a, index) - _gini_mean(b, b, index)
    return len(a) * len(b) / (len(a) + len(b)) * max(bracket, 0.0)


def _gini_mean(a: Floats, b: Floats, index: float) -> float:
    check_differences(len(a) * len(b), a.shape[1])
    parts = (a[start : start + _BLOCK_ROWS] for start in range(0, len(a), _BLOCK_ROWS))
    return float(sum(powered_distances(part, b, index).sum() for part in parts)) / (len(a) * len(b))


def _two_samples(a: Any, b: Any, index: float, nan_policy: str) -> tuple[Floats, Floats]:
    check_index(index)
    check_choice("nan_policy", nan_policy, ("omit", "raise"))
    first, second = as_frame(a, "a"), as_frame(b, "b")
    if first.shape[1] != second.shape[1]:
        raise InputError(
            f"a has {first.shape[1]} responses and b has {second.shape[1]}. Both need the same "
            "columns, and one row per observation.",
            "bad-shape",
        )
    if first.columns.is_unique and set(first.columns) == set(second.columns):
        second = second[first.columns]
    return _complete(as_numbers(first), "a", nan_policy), _complete(
        as_numbers(second), "b", nan_policy
    )


def _complete(points: Floats, name: str, nan_policy: str) -> Floats:
    incomplete = np.isnan(points).any(axis=1)
    if incomplete.any():
        dropped = int(incomplete.sum())
        finding = f"{dropped} of {len(points)} rows of {name} with missing values"
        if nan_policy == "raise" or incomplete.all():
            raise InputError(f"Found {finding}. Complete them or drop them.", "missing-values")
        warn(f"Dropped {finding}.", "dropped-rows", dropped=dropped, rows=len(points))
    return points[~incomplete]
