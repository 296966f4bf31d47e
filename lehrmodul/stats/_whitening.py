"""A square root of W that is safe to divide by, or an error that names the columns at fault."""

import numpy as np
from scipy import linalg

from lehrmodul._errors import InputError
from lehrmodul.stats._options import Floats
from lehrmodul.stats._output import listed
from lehrmodul.stats._sample import Sample

# A combination of standardised responses that varies less than this counts as constant.
_DEPENDENCE = 1e-7


def whitener(sample: Sample, y: Floats, residuals: Floats, where: str = "every group") -> Floats:
    """The m × m matrix A with AᵀWA = I, where W = residualsᵀ residuals.

    W itself is never formed, since squaring the residuals would double the digits lost.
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
