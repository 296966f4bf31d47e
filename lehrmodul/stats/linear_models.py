"""Least squares for one and two factors, without a design matrix.

Work and memory grow with n and the number of cells, so ten thousand blocks are no burden.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg

from lehrmodul.stats._options import Floats, Integers
from lehrmodul.stats._sample import Factor
from lehrmodul.stats.deviations import deviations
from lehrmodul.stats.post_hoc import LevelEffects


@dataclass(frozen=True)
class Fit:
    mean: float
    levels: tuple[LevelEffects, ...]  # one per factor
    residuals: Floats
    sums_of_squares: dict[str, float]  # of "a", "b" and "interaction", as far as they exist
    interaction: pd.DataFrame | None = None


def sum_of_squares(x: Floats) -> float:
    return float(np.sum(x**2))


def fit_one_way(y: Floats, a: Factor) -> Fit:
    """y_ij = μ + α_i + ε_ij, with μ̂ = ȳ and α̂_i = ȳ_i − ȳ."""
    mean, effects, residuals = _split(y, a.codes, a.sizes)
    levels = LevelEffects(pd.Series(effects, a.index), 1 / a.sizes)
    return Fit(mean, (levels,), residuals, {"a": float(np.sum(a.sizes * effects**2))})


def fit_additive(y: Floats, a: Factor, b: Factor, counts: Integers, ss_type: int) -> Fit:
    """y_ij = μ + α_i + β_j + ε_ij, with Σ α_i = Σ β_j = 0."""
    if len(a.labels) <= len(b.labels):
        mean, of_a, of_b, residuals = _solve_additive(y, a, b, counts)
    else:
        mean, of_b, of_a, residuals = _solve_additive(y, b, a, counts.T)
    # Type I takes a first, on its own. Otherwise each factor gets what the other leaves.
    sums = {
        "a": fit_one_way(y, a).sums_of_squares["a"] if ss_type == 1 else _adjusted(of_a, a, b),
        "b": _adjusted(of_b, b, a),
    }
    return Fit(mean, (of_a, of_b), residuals, sums)


def fit_interaction(y: Floats, a: Factor, b: Factor, counts: Integers, ss_type: int) -> Fit:
    """y_ijr = μ + α_i + β_j + γ_ij + ε_ijr, with effects that sum to zero over each index."""
    cell_codes = a.codes * len(b.labels) + b.codes
    grand_mean, cells, residuals = _split(y, cell_codes, counts.ravel())
    cells = cells.reshape(counts.shape)
    centre = cells.mean()
    alpha, beta = cells.mean(axis=1) - centre, cells.mean(axis=0) - centre
    gamma = cells - centre - alpha[:, None] - beta
    of_a = LevelEffects(pd.Series(alpha, a.index), np.mean(1 / counts, axis=1) / len(beta))
    of_b = LevelEffects(pd.Series(beta, b.index), np.mean(1 / counts, axis=0) / len(alpha))

    additive = fit_additive(y, a, b, counts, ss_type)
    sums = additive.sums_of_squares
    if ss_type == 3:
        sums = {"a": _of_marginal_means(of_a), "b": _of_marginal_means(of_b)}
    sums = {**sums, "interaction": sum_of_squares(additive.residuals - residuals)}
    interaction = pd.DataFrame(gamma, a.index, b.index)
    return Fit(grand_mean + centre, (of_a, of_b), residuals, sums, interaction)


def _split(y: Floats, codes: Integers, sizes: Integers) -> tuple[float, Floats, Floats]:
    """ȳ, the effects and the residuals of one response."""
    parts = deviations(y[:, None], codes, sizes)
    return float(parts.grand_mean[0]), parts.effects[:, 0], parts.residuals[:, 0]


def _solve_additive(
    y: Floats, few: Factor, many: Factor, counts: Integers
) -> tuple[float, LevelEffects, LevelEffects, Floats]:
    """Centre within the levels of ``many``, which leaves equations for those of ``few`` alone.

    In a balanced design this gives α̂_i = ȳ_i· − ȳ and β̂_j = ȳ_·j − ȳ.
    """
    k = len(few.labels)
    grand_mean, raw_beta, centred = _split(y, many.codes, many.sizes)
    shares = counts / many.sizes
    # The constant makes the singular equations solvable, and picks the solution with Σ α = 0.
    information = np.diag(few.sizes) - shares @ counts.T + len(y) / k**2
    root = linalg.solve_triangular(linalg.cholesky(information), np.eye(k))
    alpha, residuals = np.zeros(k), centred
    for _ in range(2):  # the second round removes the rounding error of the first
        alpha += root @ (root.T @ np.bincount(few.codes, weights=residuals))
        residuals = centred - alpha[few.codes] + (alpha @ shares)[many.codes]
    beta = raw_beta - alpha @ shares

    balanced = np.ptp(counts) == 0
    of_few = LevelEffects(
        pd.Series(alpha, few.index), *((1 / few.sizes,) if balanced else (np.zeros(k), root))
    )
    of_many = LevelEffects(
        pd.Series(beta - beta.mean(), many.index),
        1 / many.sizes,
        None if balanced else (shares.T - 1 / k) @ root,
    )
    return grand_mean + beta.mean(), of_few, of_many, residuals


def _adjusted(levels: LevelEffects, factor: Factor, other: Factor) -> float:
    """By how much ``factor`` lowers the residual sum of squares of a model with ``other``."""
    contribution = levels.effects.to_numpy()[factor.codes]
    return sum_of_squares(_split(contribution, other.codes, other.sizes)[2])


def _of_marginal_means(levels: LevelEffects) -> float:
    """Type III: the weighted squares of the unweighted marginal means."""
    effects, weights = levels.effects.to_numpy(), 1 / levels.variances
    return float(weights @ (effects - np.average(effects, weights=weights)) ** 2)
