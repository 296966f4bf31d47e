"""Least squares for two factors, without a design matrix.

Work and memory grow with n and the number of cells, so ten thousand blocks are no burden.
"""

import numpy as np
import pandas as pd
from scipy import linalg

from lehrmodul.stats._options import Floats, Integers
from lehrmodul.stats._sample import Factor
from lehrmodul.stats.deviations import split
from lehrmodul.stats.post_hoc import LevelEffects


def solve_additive(
    y: Floats, few: Factor, many: Factor, counts: Integers
) -> tuple[float, LevelEffects, LevelEffects, Floats]:
    """Centre within the levels of ``many``; that leaves equations for those of ``few`` alone."""
    k = len(few.labels)
    grand_mean, raw_beta, centred = split(y, many.codes, many.sizes)
    shares = counts / many.sizes
    # The constant makes the singular equations solvable, and picks the solution with Σ α = 0.
    information = np.diag(few.sizes) - shares @ counts.T + len(y) / k**2
    root = linalg.solve_triangular(linalg.cholesky(information), np.eye(k))
    alpha, residuals = np.zeros(k), centred
    for _ in range(2):  # the second round removes the rounding error of the first
        alpha += root @ (root.T @ np.bincount(few.codes, weights=residuals))
        residuals = centred - alpha[few.codes] + (alpha @ shares)[many.codes]
    beta = raw_beta - alpha @ shares

    balanced = np.ptp(counts) == 0
    of_few = LevelEffects(
        pd.Series(alpha, few.index), *((1 / few.sizes,) if balanced else (np.zeros(k), root))
    )
    of_many = LevelEffects(
        pd.Series(beta - beta.mean(), many.index),
        1 / many.sizes,
        None if balanced else (shares.T - 1 / k) @ root,
    )
    return grand_mean + beta.mean(), of_few, of_many, residuals
