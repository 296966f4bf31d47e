"""The steps of which the stored answers to functions of ``y`` and ``groups`` are made."""

import numpy as np

from lehrmodul.tasks.model import Array


def split(y: Array, groups: Array) -> list[Array]:
    return [y[groups == i] for i in range(groups.max() + 1)]


def means(y: Array, groups: Array) -> Array:
    return np.array([rows.mean(axis=0) for rows in split(y, groups)])


def residuals(y: Array, groups: Array) -> Array:
    return y - means(y, groups)[groups]


def products(deviations: Array) -> Array:
    """The sum of the outer products of the rows."""
    return deviations.T @ deviations


def scatter(rows: Array) -> Array:
    return products(rows - rows.mean(axis=0))


def within(y: Array, groups: Array) -> Array:
    return products(residuals(y, groups))


def between(y: Array, groups: Array) -> Array:
    return scatter(means(y, groups)[groups])


def correlations(matrix: Array) -> Array:
    spreads = np.sqrt(np.diag(matrix))
    return matrix / np.outer(spreads, spreads)
