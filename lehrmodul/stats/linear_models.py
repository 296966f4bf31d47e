"""The linear models with one and two factors, fitted by least squares."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lehrmodul.stats._least_squares import solve_additive
from lehrmodul.stats._options import Floats, Integers
from lehrmodul.stats._sample import Factor
from lehrmodul.stats.deviations import split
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
    mean, effects, residuals = split(y, a.codes, a.sizes)
    levels = LevelEffects(pd.Series(effects, a.index), 1 / a.sizes)
    return Fit(mean, (levels,), residuals, {"a": float(np.sum(a.sizes * effects**2))})


def fit_additive(y: Floats, a: Factor, b: Factor, counts: Integers, ss_type: int) -> Fit:
    """y_ij = μ + α_i + β_j + ε_ij, with Σ α_i = Σ β_j = 0.

    In a balanced design μ̂ = ȳ, α̂_i = ȳ_i· − ȳ and β̂_j = ȳ_·j − ȳ. Any other needs the normal
    equations, which ``_least_squares`` solves.
    """
    if len(a.labels) <= len(b.labels):
        mean, of_a, of_b, residuals = solve_additive(y, a, b, counts)
    else:
        mean, of_b, of_a, residuals = solve_additive(y, b, a, counts.T)
    # Type I takes a first, on its own. Otherwise each factor gets what the other leaves.
    sums = {
        "a": fit_one_way(y, a).sums_of_squares["a"] if ss_type == 1 else _adjusted(of_a, a, b),
        "b": _adjusted(of_b, b, a),
    }
    return Fit(mean, (of_a, of_b), residuals, sums)


def fit_interaction(y: Floats, a: Factor, b: Factor, counts: Integers, ss_type: int) -> Fit:
    """y_ijr = μ + α_i + β_j + γ_ij + ε_ijr, with effects that sum to zero over each index."""
    cell_codes = a.codes * len(b.labels) + b.codes
    grand_mean, cells, residuals = split(y, cell_codes, counts.ravel())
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


def _adjusted(levels: LevelEffects, factor: Factor, other: Factor) -> float:
    """By how much ``factor`` lowers the residual sum of squares of a model with ``other``."""
    contribution = levels.effects.to_numpy()[factor.codes]
    return sum_of_squares(split(contribution, other.codes, other.sizes)[2])


def _of_marginal_means(levels: LevelEffects) -> float:
    """Type III: the weighted squares of the unweighted marginal means."""
    effects, weights = levels.effects.to_numpy(), 1 / levels.variances
    return float(weights @ (effects - np.average(effects, weights=weights)) ** 2)
