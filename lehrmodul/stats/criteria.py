"""The four MANOVA statistics and their F approximations."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats

from lehrmodul._errors import InputError
from lehrmodul.stats._options import Floats, check_alpha, check_choice, check_count
from lehrmodul.stats._output import Tabular

TESTS = {
    "wilks": "Wilks' Λ",
    "pillai": "Pillai's trace",
    "hotelling-lawley": "Hotelling-Lawley trace",
    "roy": "Roy's largest root",
}


def statistic(test: str, eigenvalues: Floats) -> Any:
    """The statistic, from the eigenvalues of W⁻¹B along the last axis."""
    if test == "wilks":
        return np.prod(1 / (1 + eigenvalues), axis=-1)
    if test == "pillai":
        return np.sum(eigenvalues / (1 + eigenvalues), axis=-1)
    if test == "hotelling-lawley":
        return np.sum(eigenvalues, axis=-1)
    return np.max(eigenvalues, axis=-1)


def rao_t(m: int, k: int) -> float:
    """The root that Rao's F takes of Λ."""
    if m * (k - 1) <= 2:  # here the formula gives 1 or 0/0
        return 1.0
    return math.sqrt((m**2 * (k - 1) ** 2 - 4) / (m**2 + (k - 1) ** 2 - 5))


def degrees_of_freedom(test: str, m: int, k: int, n: int) -> tuple[float, float]:
    """ν1 and ν2 of the F approximation. They are not rounded."""
    if test == "wilks":
        df1 = m * (k - 1)
        w = n - 1 - (m + k) / 2
        return float(df1), w * rao_t(m, k) - (df1 - 2) / 2
    if test == "roy":
        df1 = max(m, k - 1)
        return float(df1), float(n - 1 - df1)
    s = min(k - 1, m)
    t = (abs(k - 1 - m) - 1) / 2
    w = (n - k - m - 1) / 2
    if test == "pillai":
        return s * (2 * t + s + 1), s * (2 * w + s + 1)
    return s * (2 * t + s + 1), 2 * (s * w + 1)


def variation_ratio(test: str, value: Any, m: int, k: int) -> Any:
    """Explained over unexplained variation. The F statistic is this ratio times ν2/ν1."""
    s = min(k - 1, m)
    with np.errstate(divide="ignore"):
        if test == "wilks":
            root = np.power(value, 1 / rao_t(m, k))
            return (1 - root) / root
        if test == "pillai":
            return np.divide(value, s - value)
    return value / s if test == "hotelling-lawley" else value


def variation_ratio_of_eigenvalues(test: str, eigenvalues: Floats, m: int, k: int) -> Any:
    """`variation_ratio` from the s = min(k − 1, m) eigenvalues that can differ from 0."""
    # 1 − Λ cancels when the effect is tiny and s − V when it is huge. These forms do not.
    if test == "wilks":
        return np.expm1(np.log1p(eigenvalues).sum(axis=-1) / rao_t(m, k))
    if test == "pillai":
        return statistic(test, eigenvalues) / np.sum(1 / (1 + eigenvalues), axis=-1)
    return variation_ratio(test, statistic(test, eigenvalues), m, k)


def effect_size(test: str, eigenvalues: Floats) -> float:
    """Multivariate η² from the s eigenvalues: 1 − Λ^(1/s), V/s, U/(s + U) or λ₁/(1 + λ₁)."""
    s = len(eigenvalues)
    value = statistic(test, eigenvalues)
    if test == "wilks":
        return float(-np.expm1(-np.log1p(eigenvalues).mean()))
    if test == "pillai":
        return float(value / s)
    return float(value / (s + value) if test == "hotelling-lawley" else value / (1 + value))


def check_dimensions(m: int, k: int, n: int) -> tuple[int, int, int]:
    """Refuse sizes for which W cannot be inverted."""
    m = check_count("m", m, minimum=1)
    k = check_count("k", k, minimum=2)
    n = check_count("n", n, minimum=1)
    if n - k < m:
        raise InputError(
            f"MANOVA needs n − k ≥ m, but n = {n} observations in k = {k} groups leave "
            f"n − k = {n - k} for m = {m} responses. Use fewer responses, or DISCO (disco), "
            "which works for any m.",
            "too-few-observations",
            m=m,
            k=k,
            n=n,
        )
    return m, k, n


@dataclass(frozen=True, repr=False, eq=False)
class FApproximation(Tabular):
    """The result of `f_approximation`. ``f`` and ``pvalue`` have the shape of the statistic."""

    test: str
    f: Any
    df1: float
    df2: float
    exact: bool

    @property
    def pvalue(self) -> Any:
        """P(F ≥ f), taken from the upper tail itself: 1 − cdf would give 0 below 10⁻¹⁶."""
        return special.fdtrc(self.df1, self.df2, self.f)

    def critical_value(self, alpha: float = 0.05) -> float:
        """c = F⁻¹(1 − α; ν1, ν2). The test rejects when ``f`` > c."""
        check_alpha(alpha)
        return float(stats.f.isf(alpha, self.df1, self.df2))

    @property
    def table(self) -> pd.DataFrame:
        """One row per value of the statistic."""
        f = np.ravel(self.f)
        columns = {"f": f, "df1": self.df1, "df2": self.df2, "pvalue": np.ravel(self.pvalue)}
        return pd.DataFrame(columns, index=[self.test] * len(f))

    def _heading(self) -> str:
        return f"{TESTS[self.test]}, {'exact' if self.exact else 'approximate'} F distribution"


def f_from_ratio(test: str, ratio: Any, m: int, k: int, n: int) -> FApproximation:
    """The F statistic; NaN where there is none (Hotelling-Lawley with n − k = m)."""
    df1, df2 = degrees_of_freedom(test, m, k, n)
    if df2 <= 0:
        df2 = math.nan
    exact = min(k - 1, m) <= (2 if test == "wilks" else 1)
    return FApproximation(test, ratio * df2 / df1, df1, df2, exact)


def require_f_distribution(test: str, m: int, k: int, n: int) -> None:
    if degrees_of_freedom(test, m, k, n)[1] <= 0:
        raise InputError(
            f"The {TESTS[test]} has no F approximation when n − k = m = {m}. "
            'Use test="wilks", or method="permutation".',
            "no-f-approximation",
        )


def f_approximation(test: str, statistic: Any, *, m: int, k: int, n: int) -> FApproximation:
    """Turn a MANOVA statistic into an F statistic with its degrees of freedom.

    Wilks' Λ follows Rao (1951): τ = (1 − Λ^(1/t)) / Λ^(1/t) · ν2/ν1, which is exactly F
    distributed for m ≤ 2 or k ≤ 3. Pillai's V follows Pillai (1955): τ = V / (s − V) · ν2/ν1
    with s = min(k − 1, m). The other two are as in R's ``summary.manova``; Roy's F is an upper
    bound, so its p-value is too small unless s = 1. For s = 1 all four are exact and equal.

    Parameters
    ----------
    test : "wilks", "pillai", "hotelling-lawley" or "roy"
    statistic : float or array
        Λ, V, the trace of W⁻¹B or its largest eigenvalue.
    m, k, n : int
        The numbers of responses, groups and observations in all groups together.

    Returns
    -------
    FApproximation
        ``f``, ``df1``, ``df2``, ``pvalue``, ``exact``, ``critical_value(alpha)`` and ``table``.

    Examples
    --------
    >>> rao = f_approximation("wilks", 0.7, m=3, k=4, n=60)
    >>> rao.df1, round(rao.df2, 4), round(rao.critical_value(0.05), 6)
    (9.0, 131.5724, 1.951729)
    """
    check_choice("test", test, TESTS)
    m, k, n = check_dimensions(m, k, n)
    require_f_distribution(test, m, k, n)
    largest = {"wilks": 1, "pillai": min(k - 1, m)}.get(test, np.inf)
    values = np.asarray(statistic)
    if values.dtype.kind not in "fiu" or not np.all((values >= 0) & (values <= largest)):
        raise InputError(
            f"{TESTS[test]} must be a number from 0 to {largest}, not {statistic!r}.",
            "bad-option",
            name="statistic",
        )
    return f_from_ratio(test, variation_ratio(test, values.astype(float)[()], m, k), m, k, n)
