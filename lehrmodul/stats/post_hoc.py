"""Pairwise comparisons of the levels of a factor."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul._errors import InputError
from lehrmodul.stats._options import Floats, check_alpha, check_choice, check_limit

_ADJUSTMENTS = ("none", "bonferroni", "holm", "tukey")
_MAX_LEVELS = 2000
_MAX_TUKEY_LEVELS = 100


@dataclass(frozen=True)
class LevelEffects:
    """A factor's estimated effects, and how exactly their differences are known.

    For any contrast, the covariance matrix is σ² (diag(variances) + shared sharedᵀ). The shared
    part comes from adjusting for the other factor in an unbalanced design.
    """

    effects: pd.Series
    variances: Floats
    shared: Floats | None = None

    def difference_variances(self) -> Floats:
        """The variance over σ² for each pair; 1/n_i + 1/n_j in a one-way or balanced design."""
        check_limit("the number of levels", len(self.effects), _MAX_LEVELS, "Compare fewer.")
        i, j = np.triu_indices(len(self.effects), 1)
        variances = self.variances[i] + self.variances[j]
        if self.shared is not None:
            products = self.shared @ self.shared.T
            variances += products[i, i] + products[j, j] - 2 * products[i, j]
        return variances


def compare_pairs(
    levels: LevelEffects, mse: float, df: int, adjust: str, alpha: float
) -> pd.DataFrame:
    k = len(levels.effects)
    multiplier = _multiplier(adjust, alpha, k, df)
    if adjust == "tukey":
        check_limit("the number of levels", k, _MAX_TUKEY_LEVELS, 'Use adjust="holm".')
    se = np.sqrt(mse * levels.difference_variances())
    i, j = np.triu_indices(k, 1)
    effects, labels = levels.effects.to_numpy(), levels.effects.index
    difference = effects[i] - effects[j]
    with np.errstate(divide="ignore", invalid="ignore"):
        t = difference / se
    return pd.DataFrame(
        {
            "first": labels[i],
            "second": labels[j],
            "difference": difference,
            "se": se,
            "t": t,
            "pvalue": _adjusted_pvalues(t, adjust, k, df),
            "lower": difference - multiplier * se,
            "upper": difference + multiplier * se,
        }
    )


def least_significant_difference(
    levels: LevelEffects, mse: float, df: int, adjust: str, alpha: float
) -> float:
    multiplier = _multiplier(adjust, alpha, len(levels.effects), df)
    if levels.shared is None and np.ptp(levels.variances) == 0:
        variances = 2 * levels.variances
    else:
        variances = levels.difference_variances()
    if not np.allclose(variances, variances[0], rtol=1e-10, atol=0):
        raise InputError(
            f"The levels of {levels.effects.index.name!r} are not observed equally often, so each "
            "pair has a least significant difference of its own. pairwise() gives their intervals.",
            "unbalanced",
        )
    return multiplier * float(np.sqrt(mse * variances[0]))


def holm(pvalues: Floats) -> Floats:
    """Of M p-values, multiply the smallest by M, the next by M − 1, …, and keep their order."""
    order = np.argsort(pvalues)
    steps = np.maximum.accumulate(np.arange(len(pvalues), 0, -1) * pvalues[order])
    return np.minimum(steps, 1)[np.argsort(order)]


def _multiplier(adjust: str, alpha: float, k: int, df: int) -> float:
    """The half-width of an interval, in standard errors."""
    check_choice("adjust", adjust, _ADJUSTMENTS)
    check_alpha(alpha)
    if adjust == "tukey" and k > 2:
        return float(stats.studentized_range.isf(alpha, k, df) / np.sqrt(2))
    # Holm's steps have no intervals of their own, so they take Bonferroni's.
    comparisons = 1 if adjust == "none" else k * (k - 1) // 2
    return float(stats.t.isf(alpha / (2 * comparisons), df))


def _adjusted_pvalues(t: Floats, adjust: str, k: int, df: int) -> Floats:
    single = 2 * stats.t.sf(np.abs(t), df)
    bonferroni = np.minimum(len(t) * single, 1)
    if adjust == "none":
        return single
    if adjust == "bonferroni":
        return bonferroni
    if adjust == "holm":
        return holm(single)
    # Tukey's p lies between the other two. Its quadrature has an absolute error near 10⁻¹¹,
    # so smaller values are left at their upper bound.
    tukey, resolved = bonferroni.copy(), bonferroni > 1e-10
    tukey[resolved] = stats.studentized_range.sf(np.sqrt(2) * np.abs(t[resolved]), k, df)
    return np.clip(tukey, single, bonferroni)
