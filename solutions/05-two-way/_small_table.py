"""One small table, for the three tasks to be done with pencil and paper."""

import numpy as np

from lehrmodul.tasks.model import Output
from . import _tables as tables

TABLE = np.array([[7, 6, 8, 11], [9, 13, 15, 15], [14, 14, 13, 19]], dtype=float)

K, L = TABLE.shape
MU = TABLE.mean()
ALPHA, BETA = tables.effects(TABLE)
SS_TREATMENT, SS_BLOCK, SSE = tables.sums(TABLE)


def two_decimals(*names: str) -> tuple[Output, ...]:
    return tuple(Output(name, atol=0.01) for name in names)
