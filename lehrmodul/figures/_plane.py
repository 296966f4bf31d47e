"""The MANOVA model with two responses, which several figures show in the plane."""

from dataclasses import dataclass

import numpy as np

from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import Design, by_group
from lehrmodul.figures._parameters import Parameter
from lehrmodul.figures._scatter import Array
from lehrmodul.figures._vocabulary import (
    CORRELATION,
    MEANS,
    SIZES,
    VARIANCES,
    K,
    Numbers,
    Table,
    Wholes,
)


def model_parameters(size: int = 15) -> list[Parameter]:
    """The fields of `Model`, with the values of the lecture's simulations."""
    return [
        K(3, high=6),
        SIZES(size, entries=(1, 6)),
        MEANS([(1, 2), (2, 1), (3, 2.5)], spare=((4, 1), (5, 3), (6, 1.5))),
        VARIANCES([1, 1]),
        CORRELATION(0.5),
    ]


@dataclass(frozen=True)
class Model:
    k: int
    sizes: Wholes
    means: Table
    variances: Numbers
    correlation: float

    @property
    def design(self) -> Design:
        return Design(2, self.sizes)

    @property
    def covariance(self) -> Array:
        return covariance_matrix(self.variances, self.correlation)

    def errors(self, context: Context) -> list[Array]:
        """A sample of the errors for each group."""
        rows = context.rng.multivariate_normal(
            [0, 0], self.covariance, sum(self.sizes), method="cholesky"
        )
        return by_group(rows, self.sizes)


def covariance_matrix(variances: Numbers, correlation: float) -> Array:
    first, second = variances
    covariance = correlation * np.sqrt(first * second)
    return np.array([[first, covariance], [covariance, second]])
