"""The students' simulated experiments. Released sheets depend on these staying as they are.

A table is drawn again until no decision is close and the usual slips change the results.
"""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul.tasks.model import PersonalData
from ._tables import residuals, sums

TREATMENTS = ("A", "B", "C", "D")


def _scores(rng: np.random.RandomState, l: int, block_sd: float, treatment_sd: float) -> np.ndarray:
    table = 50 + rng.normal(0, treatment_sd, (4, 1)) + rng.normal(0, block_sd, l)
    return np.round(table + rng.normal(0, 4, (4, l)))


def _long(table: np.ndarray, rng: np.random.RandomState) -> pd.DataFrame:
    """The records block by block, each in the order in which its treatments were drawn."""
    records = [
        (block + 1, TREATMENTS[treatment], table[treatment, block])
        for block in range(table.shape[1])
        for treatment in rng.permutation(4)
    ]
    return pd.DataFrame(records, columns=["block", "treatment", "response"])


def _recall_is_clear(table: np.ndarray) -> bool:
    k, l = table.shape
    df = (k - 1) * (l - 1)
    treatment, block, error = sums(table)
    p_treatment = special.fdtrc(k - 1, df, (l - 1) * treatment / error)
    p_block = special.fdtrc(l - 1, df, (k - 1) * block / error)
    if not (0.001 < p_treatment < 0.02 and 0.001 < p_block < 0.02):
        return False
    means = table.mean(axis=1)
    t = np.array([abs(a - b) for a, b in combinations(means, 2)]) / np.sqrt(2 * error / df / l)
    limits = special.stdtrit(df, 1 - 0.05 / np.array([[2], [12]]))
    plain, corrected = (t > limits).sum(axis=1)
    return bool(
        plain > corrected >= 1
        and np.abs(t / limits - 1).min() > 0.05
        and abs(means[0] - means[1]) > 1
        and abs(p_treatment / p_block - 1) > 0.2
        and np.abs(residuals(table)).max() < 2 * np.sqrt(error / df)
    )


def _recall(rng: np.random.RandomState) -> pd.DataFrame:
    while not _recall_is_clear(table := _scores(rng, 7, block_sd=4, treatment_sd=4)):
        pass
    return _long(table, rng)


def _slip_is_clear(table: np.ndarray, row: int, column: int) -> bool:
    """Whether the slip stands out among the residuals, and nowhere else."""
    sizes = np.abs(residuals(table))
    others = np.delete(sizes, np.ravel_multi_index((row, column), table.shape))
    treatment_effect = table[row].mean() - table.mean()
    block_effect = table[:, column].mean() - table.mean()
    views = (table - table.mean(), table - table.mean(axis=1, keepdims=True))
    return bool(
        sizes[row, column] > 2 * others.max()
        and table.min() < table[row, column] < table.max()
        and all(abs(view[row, column]) < np.abs(view).max() - 1 for view in views)
        and min(abs(treatment_effect), abs(block_effect), abs(treatment_effect + block_effect)) > 2
        and _gap_matters(table, row, column)
    )


def _gap_matters(table: np.ndarray, row: int, column: int) -> bool:
    """Whether the sums of squares depend on how the missing cell is handled."""
    k, l = table.shape
    gappy = table.copy()
    gappy[row, column] = np.nan
    # Yates's value leaves no residual, so the filled table has the least-squares SSE.
    filled = np.nan_to_num(gappy)
    totals = k * filled[row].sum() + l * filled[:, column].sum() - filled.sum()
    filled[row, column] = totals / ((k - 1) * (l - 1))
    after_blocks = np.nansum((gappy - np.nanmean(gappy, axis=0)) ** 2) - sums(filled)[2]
    counts = np.sum(~np.isnan(gappy), axis=1)
    alone = counts @ (np.nanmean(gappy, axis=1) - np.nanmean(gappy)) ** 2
    # No makeshift for the gap may come close to either of the right sums.
    fillers = (0, np.nanmean(gappy), np.nanmean(gappy[row]), np.nanmean(gappy[:, column]))
    makeshifts = [np.nan_to_num(gappy, nan=float(filler)) for filler in fillers]
    makeshifts += [table, np.delete(table, column, axis=1)]
    misses = np.array([sums(one)[::2] for one in makeshifts]) - (after_blocks, sums(filled)[2])
    return bool(
        after_blocks > 200 and abs(alone / after_blocks - 1) > 0.05 and np.abs(misses).min() > 0.5
    )


def _follow_up(rng: np.random.RandomState) -> pd.DataFrame:
    while True:
        table = _scores(rng, 12, block_sd=11, treatment_sd=5)
        row, column = rng.randint(4), rng.randint(12)
        table[row, column] += rng.choice([-30, 30])
        if table.min() >= 5 and table.max() <= 95 and _slip_is_clear(table, row, column):
            return _long(table, rng)


RECALL = PersonalData("recall", _recall)
FOLLOW_UP = PersonalData("follow_up", _follow_up)
