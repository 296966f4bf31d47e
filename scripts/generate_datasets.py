"""How the two artificial data sets were made. The shipped files, not this script, are the data.

Usage: python scripts/generate_datasets.py FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

GROUP_SIZE = 15


def therapy(rng: np.random.Generator) -> pd.DataFrame:
    means = np.repeat([[10, 4], [8, 3], [2, 1]], GROUP_SIZE, axis=0)
    root = np.linalg.cholesky([[3, 0.5], [0.5, 1]])
    y = means + rng.standard_normal(means.shape) @ root.T
    return pd.DataFrame(
        {
            "COND": np.repeat(["F2F", "ONL", "WLC"], GROUP_SIZE),
            "dBDI": y[:, 0].round().astype(int),
            "dGLU": y[:, 1].round(2),
        }
    )


def study_success(rng: np.random.Generator) -> pd.DataFrame:
    """Whole-number scores with the published group sums, pooled covariance matrix and Rao's F."""
    sums = np.array([[779, 711], [878, 937], [997, 925]])
    target = np.array([[87.6, -14.9], [-14.9, 348.3]])
    means = sums[:, None] / GROUP_SIZE

    def covariance(scores: np.ndarray) -> np.ndarray:
        residuals = (scores - means).reshape(-1, 2)
        return residuals.T @ residuals / (len(residuals) - len(sums))

    def misfit(scores: np.ndarray) -> float:
        """Below 1 when the summary rounds to the published one."""
        effects = means[:, 0] - means.mean(axis=(0, 1))
        within = covariance(scores) * len(sums) * (GROUP_SIZE - 1)
        total = within + GROUP_SIZE * effects.T @ effects
        rao_f = (np.sqrt(np.linalg.det(total) / np.linalg.det(within)) - 1) * 82 / 4
        return max(np.abs(covariance(scores) - target).max() / 0.05, abs(rao_f - 5.76) / 0.005)

    # Shuffled normal quantiles, so that the scores have no outliers.
    quantiles = ndtri((np.arange(GROUP_SIZE) + 1) / (GROUP_SIZE + 1))
    noise = rng.permuted(np.tile(quantiles[:, None], (len(sums), 1, 2)), axis=1)
    rescaling = np.linalg.cholesky(target) @ np.linalg.inv(
        np.linalg.cholesky(covariance(noise + means))
    )
    scores = (means + noise @ rescaling.T).round().astype(int)
    scores[:, 0] += sums - scores.sum(axis=1)

    # Moving a point from one member of a group to another keeps the sums.
    while misfit(scores) >= 1:
        group, column = rng.integers(len(sums)), rng.integers(2)
        moved = scores.copy()
        moved[group, rng.choice(GROUP_SIZE, 2, replace=False), column] += [1, -1]
        if misfit(moved) <= misfit(scores) + 0.5:
            scores = moved

    table = pd.DataFrame(scores.reshape(-1, 2), columns=["intelligence", "mathematics"])
    table.insert(0, "group", np.repeat(["ungenügend", "befriedigend", "gut"], GROUP_SIZE))
    return table


if __name__ == "__main__":
    for make in (therapy, study_success):
        path = Path(sys.argv[1]) / f"{make.__name__}.csv"
        make(np.random.default_rng(1)).to_csv(path, index=False, lineterminator="\n")
