"""The distribution of Z = −log(B_1 ⋯ B_r) for independent B_i ~ Beta(a_i, b).

M(s) = E exp(−sZ) is a product of gamma functions, and Laplace inversion gives

    density(z) = 1/(2πi) ∫ exp(sz) M(s) ds,     P(Z ≤ z) = 1/(2πi) ∫ exp(sz) M(s)/s ds.

The second path passes to the right of 0; to the left of it, the integral is −P(Z > z). Each path
crosses the real axis at the saddle point of its integrand, where the integrand is as small as the
result. Nothing cancels, so a probability of 10⁻³⁰⁰ is as accurate as one of 0.3. The path then
bends left along a hyperbola, on which the trapezoidal rule converges geometrically.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lehrmodul.stats._options import Floats

# The upper half of the path, in units of the saddle's width; the lower half mirrors it.
_STEP = 0.05
_U = np.arange(0, 7, _STEP)
_PATH = 1j * np.sinh(_U) - (np.cosh(_U) - 1) / 2
_WEIGHTS = (1j * np.cosh(_U) - np.sinh(_U) / 2) * np.where(_U == 0, 0.5, 1) * _STEP / np.pi

# Beyond this, differences of log Γ and its derivatives cancel, and their series take over.
_LARGE = 200.0
_VALUES_PER_BATCH = 4096


@dataclass(frozen=True)
class LogBetaProduct:
    a: Floats
    b: float

    def log_density(self, z: Floats) -> Floats:
        return self._log_integral(z, "density")

    def log_tails(self, z: Floats) -> tuple[Floats, Floats]:
        """log P(Z ≤ z) and log P(Z > z). The smaller tail is integrated, the other follows."""
        upper = z > self._slope(np.zeros(1))
        small = np.empty(z.shape)
        small[upper] = self._log_integral(z[upper], "upper")
        small[~upper] = self._log_integral(z[~upper], "lower")
        large = np.log1p(-np.exp(small))
        return np.where(upper, large, small), np.where(upper, small, large)

    def _log_integral(self, z: Floats, kind: str) -> Floats:
        result = np.empty(len(z))
        batch = max(1, _VALUES_PER_BATCH // len(self.a))
        for start in range(0, len(z), batch):
            result[start : start + batch] = self._along_path(z[start : start + batch], kind)
        return result

    def _along_path(self, z: Floats, kind: str) -> Floats:
        saddle = self._saddle(z, kind)
        curvature = self._curvature(saddle) + (0 if kind == "density" else saddle**-2.0)
        width = curvature**-0.5
        s = saddle[:, None] + width[:, None] * _PATH
        log_integrand = s * z[:, None] + self._log_transform(s)
        if kind != "density":
            log_integrand -= np.log(s if kind == "lower" else -s)
        peak = log_integrand[:, 0].real
        return peak + np.log(width * (np.exp(log_integrand - peak[:, None]) @ _WEIGHTS).imag)

    def _saddle(self, z: Floats, kind: str) -> Floats:
        """Bisect the logarithm of the distance from the nearest pole on the left."""
        pole = 0.0 if kind == "lower" else -self.a.min()
        low = np.full(z.shape, -12.0)
        high = np.full(z.shape, np.log(-pole) if kind == "upper" else 60.0)
        for _ in range(40):
            middle = (low + high) / 2
            s = pole + np.exp(middle)
            rising = z > self._slope(s) + (0 if kind == "density" else 1 / s)
            low, high = np.where(rising, low, middle), np.where(rising, middle, high)
        return s

    def _log_transform(self, s: Any) -> Any:
        """log M(s)."""
        at_zero = _log_gamma_ratio(self.a.astype(complex), self.b)
        return (at_zero - _log_gamma_ratio(s[..., None] + self.a, self.b)).sum(axis=-1)

    def _slope(self, s: Floats) -> Floats:
        """−(log M)′(s), which is E Z at s = 0."""
        x = s[:, None] + self.a
        series = np.log1p(self.b / (np.maximum(x, _LARGE) - 0.5))
        direct = special.digamma(x + self.b) - special.digamma(x)
        return np.where(x < _LARGE, direct, series).sum(axis=1)

    def _curvature(self, s: Floats) -> Floats:
        """(log M)″(s)."""
        x = s[:, None] + self.a
        far = np.maximum(x, _LARGE) - 0.5
        direct = special.polygamma(1, x) - special.polygamma(1, x + self.b)
        return np.where(x < _LARGE, direct, self.b / (far * (far + self.b))).sum(axis=1)


def _log_gamma_ratio(x: Any, b: float) -> Any:
    """log Γ(x + b) − log Γ(x) for complex x."""
    result = np.empty(x.shape, dtype=complex)
    near = np.abs(x) < _LARGE
    result[near] = special.loggamma(x[near] + b) - special.loggamma(x[near])
    far = x[~near]
    leading = (far - 0.5) * special.log1p(b / far) + b * (np.log(far + b) - 1)
    result[~near] = leading + _stirling_remainder(far + b) - _stirling_remainder(far)
    return result


def _stirling_remainder(x: Any) -> Any:
    return (1 / 12 - 1 / (360 * x * x)) / x
