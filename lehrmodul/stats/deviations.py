"""The split y_ij = ȳ + (ȳ_i − ȳ) + (y_ij − ȳ_i), on which every sum of squares rests."""

from dataclasses import dataclass

import numpy as np

from lehrmodul.stats._options import Floats, Integers


@dataclass(frozen=True)
class Deviations:
    grand_mean: Floats  # ȳ
    means: Floats  # ȳ_i, k × m
    effects: Floats  # ȳ_i − ȳ, k × m
    residuals: Floats  # y_ij − ȳ_i, n × m


def group_means(y: Floats, codes: Integers, sizes: Integers) -> Floats:
    sums = [np.bincount(codes, weights=response) for response in y.T]
    return np.column_stack(sums) / sizes[:, None]


def deviations(y: Floats, codes: Integers, sizes: Integers) -> Deviations:
    """Split the n × m matrix ``y`` by the group codes 0 … k − 1."""
    means = group_means(y, codes, sizes)
    residuals = y - means[codes]

    # A mean near 10¹² is rounded to four decimals. What the rounding lost is the mean of the
    # residuals, so a second pass recovers it.
    lost = group_means(residuals, codes, sizes)
    residuals -= lost[codes]

    # For the same reason the means are compared before their lost parts are added back.
    offsets = (means - means[0]) + lost
    centre = sizes @ offsets / len(y)
    return Deviations(means[0] + centre, means + lost, offsets - centre, residuals)


def orthonormal_contrasts(sizes: Integers) -> Floats:
    """k − 1 rows of group scores that, over all observations, are centred and orthonormal.

    With the scores of each observation as the rows of C, CᵀY has k − 1 rows and
    B = (CᵀY)ᵀ(CᵀY). One matrix product then serves many data sets or permutations.
    """
    before = np.cumsum(sizes)[:-1].astype(float)
    # Helmert's contrasts: each group against all the groups before it.
    scores = np.tri(len(before), len(sizes)) / before[:, None]
    scores[np.arange(len(before)), np.arange(1, len(sizes))] = -1 / sizes[1:]
    return scores / np.sqrt(1 / before + 1 / sizes[1:])[:, None]
