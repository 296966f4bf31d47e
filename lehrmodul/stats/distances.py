"""Gini mean distances, and the distance between two samples."""

import numpy as np

from lehrmodul._errors import InputError
from lehrmodul.stats._columns import Observations, as_frame, as_numbers
from lehrmodul.stats._options import Floats, check_choice, check_index
from lehrmodul.stats._output import warn
from lehrmodul.stats._pairs import mean_distance


def gini_mean(
    a: Observations, b: Observations, *, index: float = 1.0, nan_policy: str = "omit"
) -> float:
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
    return mean_distance(*_two_samples(a, b, index, nan_policy), index)


def disco_distance(
    a: Observations, b: Observations, *, index: float = 1.0, nan_policy: str = "omit"
) -> float:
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
    bracket = (
        2 * mean_distance(a, b, index) - mean_distance(a, a, index) - mean_distance(b, b, index)
    )
    return len(a) * len(b) / (len(a) + len(b)) * max(bracket, 0.0)


def _two_samples(
    a: Observations, b: Observations, index: float, nan_policy: str
) -> tuple[Floats, Floats]:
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
