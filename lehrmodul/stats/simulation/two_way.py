"""Simulating randomised block designs."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from lehrmodul._errors import InputError
from lehrmodul.stats._options import Floats, Seed, as_generator
from lehrmodul.stats._output import Progress
from lehrmodul.stats.simulation.results import TwoWaySimulation
from lehrmodul.stats.simulation.scenario import Errors, finite_array, read_scenario


def simulate_two_way(
    effects_a: ArrayLike,
    effects_b: ArrayLike,
    *,
    sigma: float = 1.0,
    errors: Errors | None = None,
    replications: int = 10_000,
    rng: Seed = None,
    progress: Progress = False,
) -> TwoWaySimulation:
    """Simulate y_ij = α_i + β_j + ε_ij with one observation per cell, and run the F tests.

    Parameters
    ----------
    effects_a, effects_b : array-like
        The k treatment effects α_i and the l block effects β_j. Zeros make H0 hold.
    sigma : float
        The standard deviation of the errors.
    errors, replications, rng, progress
        As in `simulate_manova`.

    Returns
    -------
    TwoWaySimulation
        ``statistics`` (F) and ``pvalues`` with the columns a, b and one-way (the test of a that
        ignores the blocks); ``sums_of_squares`` with a, b and residual;
        ``rejection_rates(alpha)`` and ``table``.

    Examples
    --------
    >>> rates = simulate_two_way([-1, 0, 1], [-3, -1, 1, 3], rng=1).rejection_rates()["rate"]
    >>> print(rates["a"] > rates["one-way"])
    True
    """
    alpha, beta = _effects(effects_a, "effects_a"), _effects(effects_b, "effects_b")
    deviation = finite_array(sigma, "sigma")
    if deviation.ndim or deviation <= 0:
        raise InputError(f"sigma must be a positive number, not {sigma!r}.", "bad-scenario")
    k, l = len(alpha), len(beta)
    scenario = read_scenario([l] * k, 1, None, None, errors)
    batches = scenario.noise_batches(replications, as_generator(rng), progress)
    tables = (alpha[:, None] + beta + sigma * noise.reshape(-1, k, l) for noise in batches)
    ss = pd.DataFrame(
        np.vstack([_sums_of_squares(y) for y in tables]), columns=["a", "b", "residual"]
    )

    tests = {
        "a": (ss["a"], k - 1, ss["residual"], (k - 1) * (l - 1)),
        "b": (ss["b"], l - 1, ss["residual"], (k - 1) * (l - 1)),
        "one-way": (ss["a"], k - 1, ss["b"] + ss["residual"], k * (l - 1)),
    }
    f, pvalues = pd.DataFrame(), pd.DataFrame()
    for test, (effect, df1, error, df2) in tests.items():
        f[test] = (effect / df1) / (error / df2)
        pvalues[test] = special.fdtrc(df1, df2, f[test])
    return TwoWaySimulation(f, pvalues, ss)


def _effects(values: ArrayLike, name: str) -> Floats:
    effects = finite_array(values, name)
    if effects.ndim != 1 or len(effects) < 2:
        raise InputError(f"{name} must list the effects of two or more levels.", "bad-scenario")
    return effects


def _sums_of_squares(tables: Floats) -> Floats:
    centred = tables - tables.mean(axis=(1, 2), keepdims=True)
    alpha, beta = centred.mean(axis=2, keepdims=True), centred.mean(axis=1, keepdims=True)
    parts = np.broadcast_arrays(alpha, beta, centred - alpha - beta)
    return np.column_stack([np.sum(part**2, axis=(1, 2)) for part in parts])
