"""A student's own simulated study, in which the groups differ in spread and not in mean."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.tasks.model import Array, PersonalData
from .._shared.grouped import split
from ._distances import matrix, statistic

LABELS = np.array(["A", "B", "C"])
_RESPONSES = ["calm", "sleep"]


def standardised(y: Array, groups: Array) -> Array:
    return y / y.std(axis=0, ddof=1)


def _is_clear(y: Array, groups: Array) -> bool:
    """Whether every decision is safe, and each wrong scaling changes D."""
    z = standardised(y, groups)
    spreads = sorted(matrix(rows, rows, 1).mean() for rows in split(z, groups))
    first, second = statistic(z, groups, 1), statistic(z, groups, 2)
    return bool(
        3 < first < 3.6
        and 0.3 < second < 0.9
        and spreads[2] > 2.5 * spreads[1]
        and abs(statistic(y, groups, 1) - first) > 0.1
        and abs(statistic(y, groups, 2) - second) > 0.1
    )


def _generate(rng: np.random.RandomState) -> pd.DataFrame:
    """Released sheets depend on this, and on `_is_clear`, staying as they are."""
    sizes = rng.permutation([13, 15, 17])
    spreads = rng.permutation([1, 1, 4.5])
    groups = rng.permutation(np.repeat(np.arange(3), sizes))
    while True:
        errors = rng.standard_normal((len(groups), 2)) @ [[1, 0.4], [0, 0.9]]
        y = np.round(np.array([3, 15]) + spreads[groups, None] * errors * [2, 11]) + 0.0
        if _is_clear(y, groups):
            return pd.DataFrame({"programme": LABELS[groups], "calm": y[:, 0], "sleep": y[:, 1]})


TRAINING = PersonalData("training", _generate)

Scaling = Callable[[Array, Array], Array]


def prepared(data: pd.DataFrame, scaling: Scaling = standardised) -> tuple[Array, Array]:
    groups = np.searchsorted(LABELS, data["programme"].to_numpy(dtype=str))
    return scaling(data[_RESPONSES].to_numpy(), groups), groups


def raw(y: Array, groups: Array) -> Array:
    return y


NOT_STANDARDISED: dict[str, Any] = {
    "id": "not-standardised",
    "de": "Sie rechnen mit den Rohwerten. Dann bestimmen die Minuten fast allein die Distanzen, "
    "nur weil ihre Zahlen größer sind als die Punkte.",
    "en": "You work with the raw values. Then the minutes decide the distances almost alone, just "
    "because their numbers are larger than the points.",
    "section": "disco-index",
}
