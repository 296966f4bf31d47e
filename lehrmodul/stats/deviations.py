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


def split(y: Floats, codes: Integers, sizes: Integers) -> tuple[float, Floats, Floats]:
    """ȳ, the effects and the residuals of one response."""
    parts = deviations(y[:, None], codes, sizes)
    return float(parts.grand_mean[0]), parts.effects[:, 0], parts.residuals[:, 0]
