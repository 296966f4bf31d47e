"""What the sheet's tasks need to know about a k × l table whose rows are treatments."""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import two_way_anova
from lehrmodul.stats.univariate import Anova


def fit(table: np.ndarray) -> Anova:
    """The reference's analysis of a table; a cell that is NaN counts as missing."""
    treatments, blocks = np.nonzero(~np.isnan(table))
    return two_way_anova(table[treatments, blocks], treatments, blocks)


def effects(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return table.mean(axis=1) - table.mean(), table.mean(axis=0) - table.mean()


def residuals(table: np.ndarray) -> np.ndarray:
    return table - table.mean(axis=1, keepdims=True) - table.mean(axis=0) + table.mean()


def squares(values: Any) -> float:
    return float(np.sum(np.square(values)))


def sums(table: np.ndarray) -> tuple[float, float, float]:
    """The sums of squares of treatments, blocks and residuals."""
    (k, l), (alpha, beta) = table.shape, effects(table)
    return l * squares(alpha), k * squares(beta), squares(residuals(table))


def wide(data: pd.DataFrame) -> np.ndarray:
    """The table of a data set that has one row per observation."""
    return data.pivot(index="treatment", columns="block", values="response").to_numpy(copy=True)
