"""Finding the recording slip in the follow-up study."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.tasks.model import Answer
from ._data import TREATMENTS
from ._tables import residuals, wide

COLUMNS = ("response", "treatment", "block")


def largest(values: np.ndarray) -> tuple[int, int]:
    row, column = divmod(int(np.argmax(np.abs(values))), values.shape[1])
    return row, column


def found(
    searched: Callable[[np.ndarray], np.ndarray] = residuals,
    reported: Callable[[np.ndarray], np.ndarray] | None = None,
    first_block: int = 1,
) -> Answer:
    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        table = wide(data)
        row, column = largest(searched(table))
        return TREATMENTS[row], column + first_block, (reported or searched)(table)[row, column]

    return answer
