"""Five points in the plane, for the three tasks to be done with pencil and paper."""

from typing import Any

import numpy as np

from lehrmodul.stats import disco, disco_distance
from lehrmodul.tasks.model import Answer, Output, ValueTask
from ._distances import Kernel, matrix, powered

A = np.array([[3.0, 4], [3, 8]])
B = np.array([[0.0, 4], [6, 4], [3, 0]])

Y, GROUPS = np.vstack([A, B]), np.array([0, 0, 1, 1, 1])
PAIRS = ((A, A), (B, B), (A, B))


def two_decimals(*names: str) -> tuple[Output, ...]:
    # Enough for a student who goes on with intermediate results of two decimals.
    return tuple(Output(name, rtol=0.003, atol=0.01) for name in names)


def distances(
    divisors: tuple[int, int, int] = (4, 9, 6),
    kernel: Kernel = powered,
    factor: float = 2 * 3 / 5,
    across: int = 2,
) -> Answer:
    g = np.array([matrix(*pair, 1, kernel).sum() for pair in PAIRS]) / divisors
    return lambda: (*g, factor * (across * g[2] - g[0] - g[1]))


def decomposition(index: float) -> dict[str, float]:
    result = disco(Y, GROUPS, index=index, permutations=0)
    d = disco_distance(A, B, index=index)
    return {"S": result.between, "W": result.within, "T": result.total, "d": d}


def changed(task: ValueTask, **changed: Any) -> Answer:
    return lambda: [(task.reference() | changed)[output.name] for output in task.outputs]


G_AA, G_BB, G_AB, D = distances()()
S, W = D / 2, G_AA + 1.5 * G_BB
