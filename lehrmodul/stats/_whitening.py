"""MANOVA in coordinates in which W, or T, is the identity, so that no matrix is inverted."""

import numpy as np
from scipy import linalg

from lehrmodul._errors import InputError
from lehrmodul.stats import criteria
from lehrmodul.stats._options import EPSILON, Floats, Seed, as_generator
from lehrmodul.stats._output import Progress, listed
from lehrmodul.stats._relabellings import Relabellings, tie_tolerance
from lehrmodul.stats._sample import Sample
from lehrmodul.stats.deviations import deviations

# A combination of standardised responses that varies less than this counts as constant.
_DEPENDENCE = 1e-7


def whitened_eigenvalues(sample: Sample) -> Floats:
    """With W = I, the eigenvalues of W⁻¹B are those of B = HᵀH."""
    m, k, _ = sample.dimensions
    parts = deviations(sample.y, sample.groups.codes, sample.groups.sizes)
    whitening = whitener(sample, sample.y, parts.residuals)
    h = np.sqrt(sample.groups.sizes)[:, None] * parts.effects @ whitening
    return np.linalg.svd(h, compute_uv=False)[: min(k - 1, m)] ** 2


def permuted_statistics(
    test: str, sample: Sample, observed: Floats, splits: Relabellings, rng: Seed, progress: Progress
) -> Floats:
    """Relabelling leaves T alone. With T = I, B has the eigenvalues λ/(1 + λ)."""
    parts = deviations(sample.y, sample.groups.codes, sample.groups.sizes)
    centred = parts.effects[sample.groups.codes] + parts.residuals
    whitened, triangle = np.linalg.qr(centred / np.abs(centred).max(axis=0))
    tolerance = tie_tolerance(sample) + 16 * EPSILON * np.linalg.cond(triangle)
    statistic = criteria.statistic(test, observed)
    # How far the statistic moves when each λ/(1 + λ) is off by the tolerance.
    nudged = criteria.statistic(test, observed + tolerance * (1 + observed) ** 2)

    def of_batch(scores: Floats) -> Floats:
        shares = np.linalg.svd((scores @ whitened).swapaxes(0, 1), compute_uv=False) ** 2
        return criteria.statistic(test, shares / np.maximum(1 - shares, EPSILON**2))

    null = splits.evaluate(of_batch, as_generator(rng), progress)
    null[np.abs(null - statistic) <= abs(nudged - statistic)] = statistic
    return null


def whitener(sample: Sample, y: Floats, residuals: Floats, where: str = "every group") -> Floats:
    """The m × m matrix A with AᵀWA = I, or an error that names the columns at fault.

    W = residualsᵀ residuals is never formed, since squaring would double the digits lost.
    """
    largest = np.maximum(residuals.max(axis=0), -residuals.min(axis=0))
    rounding = sample.precision * np.maximum(y.max(axis=0), -y.min(axis=0))
    if (largest <= rounding).any():
        columns = _named(sample, largest <= rounding)
        raise InputError(
            f"The response {listed(columns)} is constant within {where}, so the covariance "
            "matrix is singular. Leave it out, or use DISCO (disco).",
            "constant-response",
            columns=columns,
        )

    # Standardising first keeps the units of the responses out of the result.
    triangle = np.linalg.qr(residuals / largest, mode="r")
    lengths = np.linalg.norm(triangle, axis=0)
    scale = largest * lengths
    _, spreads, directions = linalg.svd(triangle / lengths)
    noise = np.sqrt(len(y)) * np.abs(directions) @ (rounding / scale)
    dependent = spreads <= np.maximum(_DEPENDENCE, noise)
    if dependent.any():
        threshold = 100 * max(spreads[dependent].max(), 1e-12)
        weights = np.abs(directions[dependent]).max(axis=0)
        columns = _named(sample, weights >= min(threshold, weights.max() / 10))
        raise InputError(
            f"The responses {listed(columns)} are linearly dependent within {where}: one follows "
            "from the others, as a sum score does from its parts. Leave one of them out.",
            "dependent-responses",
            columns=columns,
        )
    return directions.T / spreads / scale[:, None]


def _named(sample: Sample, chosen: np.ndarray) -> tuple[str, ...]:
    return tuple(sample.responses[j] for j in np.flatnonzero(chosen))
