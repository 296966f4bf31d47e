"""The two simulated studies. A sample is drawn again until none of its decisions is close."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import anova, box_m, disco, manova
from lehrmodul.tasks.model import PersonalData

CONDITIONS = ("app", "course", "waiting")
RESPONSES = ["sleep", "stress", "steps"]
DOSE_RESPONSES = ["sleep", "stress"]
ALPHA = 0.05
Values = dict[str, Any]

_MEANS = np.array([[34, 2.0, 0.4], [36, 7.5, 0.4], [6, 1.5, 0.4]])
_SDS = np.array([22, 4.5, 1.5])
_CORRELATION_ROOT = np.linalg.cholesky([[1, 0.4, 0.1], [0.4, 1, 0.2], [0.1, 0.2, 1]])
# The incomplete rows: their condition, and the responses that they lack.
_GAPS = (
    ("app", ["sleep"]),
    ("app", ["steps"]),
    ("course", ["stress"]),
    ("course", ["sleep", "steps"]),
    ("waiting", ["stress"]),
    ("waiting", ["steps"]),
    ("waiting", ["sleep", "stress"]),
)


def complete(data: pd.DataFrame) -> pd.DataFrame:
    return data.dropna(subset=RESPONSES)


def samples(data: pd.DataFrame, response: str | list[str]) -> list[np.ndarray]:
    return [rows[response].to_numpy() for _, rows in complete(data).groupby("condition")]


def _noise(rng: np.random.RandomState, n: int) -> np.ndarray:
    return rng.standard_normal((n, 3)) @ _CORRELATION_ROOT.T * _SDS


def _measured(rng: np.random.RandomState, groups: np.ndarray) -> np.ndarray:
    return np.round(_MEANS[groups] + _noise(rng, len(groups)), 1) + 0.0  # turns −0.0 into 0.0


def _sleep_study(rng: np.random.RandomState) -> pd.DataFrame:
    # Falling sizes and sorted rows, so that every way of listing the groups gives one order.
    groups = np.repeat([0, 1, 2], np.array([35, 30, 26]) + rng.randint(0, 4, 3))
    y = _measured(rng, groups)
    while not _sleep_is_clear(y, groups):
        y = _measured(rng, groups)
    age = rng.randint(19, 36, len(y)).astype(float)
    age[rng.choice(len(y), rng.randint(6, 10), replace=False)] = np.nan

    gaps = [_GAPS[i] for i in range(len(_GAPS) - rng.randint(0, 3))]
    gap_groups = np.array([CONDITIONS.index(condition) for condition, _ in gaps])
    partial = _measured(rng, gap_groups)
    for row, (_, lacking) in zip(partial, gaps, strict=True):
        row[np.isin(RESPONSES, lacking)] = np.nan

    groups = np.append(groups, gap_groups)
    data = pd.DataFrame(np.vstack([y, partial]), columns=RESPONSES)
    data.insert(0, "condition", np.array(CONDITIONS)[groups])
    data.insert(1, "age", np.append(age, rng.randint(19, 36, len(gaps))))
    return data.iloc[np.lexsort((rng.permutation(len(data)), groups))].reset_index(drop=True)


def _sleep_is_clear(y: np.ndarray, groups: np.ndarray) -> bool:
    # The upper bound keeps Bonferroni's p-value below 1, where mistakes would look alike.
    if not 0.1 < anova(y[:, 2], groups).table["pvalue"]["a"] < 0.3:
        return False
    # The pairs are app − course, app − waiting and course − waiting.
    sleep, stress = (anova(column, groups).pairwise()["t"].to_numpy() for column in y.T[:2])
    different = min(sleep[1], sleep[2], -stress[0], stress[2]) > 3.8
    alike = max(abs(sleep[0]), abs(stress[1])) < 1.5
    return bool(different and alike and box_m(y, groups).pvalue > 0.2)


def _dose_study(rng: np.random.RandomState) -> pd.DataFrame:
    """Equal expectations; with a free dose, the standard deviations are 2.5 times as large."""
    groups = np.repeat([0, 1], rng.randint(46, 53))
    while True:
        noise = _noise(rng, len(groups))[:, :2] * np.array([0.6, 1.5])[groups, None]
        y = np.round(noise + np.array([30, 4]), 1)
        if _dose_is_clear(y, groups):
            data = pd.DataFrame(y, columns=DOSE_RESPONSES)
            data.insert(0, "dose", np.array(["fixed", "free"])[groups])
            return data


def _dose_is_clear(y: np.ndarray, groups: np.ndarray) -> bool:
    pvalue = manova(y, groups).pvalue
    if pvalue is None or not 0.25 < pvalue < 0.75:
        return False
    z = y / y.std(axis=0)
    residuals = z - np.array([z[groups == i].mean(axis=0) for i in (0, 1)])[groups]
    values = [disco(x, groups, permutations=0).statistic for x in (z, y, residuals)]
    # From D = 3.84 on even the conservative bound rejects, so no seed changes the decision.
    return values[0] > 4.2 and all(abs(a - b) > 0.05 for a, b in combinations(values, 2))


SLEEP_STUDY = PersonalData("sleep_study", _sleep_study)
DOSE_STUDY = PersonalData("dose_study", _dose_study)
