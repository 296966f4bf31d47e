import numpy as np
from numpy.typing import ArrayLike, NDArray


def holm(pvalues: ArrayLike) -> NDArray[np.float64]:
    single = np.asarray(pvalues, dtype=float)
    order = np.argsort(single)
    steps = np.maximum.accumulate(np.arange(len(single), 0, -1) * single[order])
    return np.minimum(steps, 1)[np.argsort(order)]
