"""Box's M test of equal covariance matrices."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul._errors import InputError
from lehrmodul.stats._columns import Labels, Responses, Table
from lehrmodul.stats._options import Floats, Integers
from lehrmodul.stats._output import Tabular, listed
from lehrmodul.stats._sample import read_sample, require_two_levels
from lehrmodul.stats._whitening import whitener
from lehrmodul.stats.deviations import deviations


@dataclass(frozen=True, repr=False, eq=False)
class BoxM(Tabular):
    """The result of `box_m`."""

    statistic: float
    chi2: float
    df: int
    pvalue: float
    n: int
    dropped: int

    @property
    def table(self) -> pd.DataFrame:
        """The result in one row."""
        row = {name: getattr(self, name) for name in ("statistic", "chi2", "df", "pvalue")}
        return pd.DataFrame(row, index=["box-m"])

    def _heading(self) -> str:
        return f"Box's M test of equal covariance matrices (n = {self.n}; χ² approximation)"


def box_test(
    log_det_pooled: Any, log_det_groups: Floats, sizes: Integers, m: int
) -> tuple[Any, Any, int, Any]:
    """M, χ², its degrees of freedom and p, from log |W| and the k values log |W_i|."""
    k, df_groups = len(sizes), sizes - 1
    df_pooled = df_groups.sum()
    pooled = df_pooled * (log_det_pooled - m * np.log(df_pooled))
    statistic = np.maximum(pooled - (log_det_groups - m * np.log(df_groups)) @ df_groups, 0)
    bias = (
        (np.sum(1 / df_groups) - 1 / df_pooled) * (2 * m**2 + 3 * m - 1) / (6 * (m + 1) * (k - 1))
    )
    chi2 = (1 - bias) * statistic
    df = m * (m + 1) * (k - 1) // 2
    return statistic, chi2, df, special.chdtrc(df, chi2)


def require_large_groups(labels: Any, sizes: Integers, m: int) -> None:
    small = [label for label, size in zip(labels, sizes, strict=True) if size <= m]
    if small:
        raise InputError(
            f"Box's M needs more than m = {m} observations in every group. Too small: "
            f"{listed(small)}. Use fewer responses, or compare the groups by eye.",
            "small-groups",
            groups=small,
            m=m,
        )


def box_m(
    y: Responses, groups: Labels, *, data: Table | None = None, nan_policy: str = "omit"
) -> BoxM:
    """Test whether all groups have the same covariance matrix.

    M = (n − k) log |Σ̂| − Σ (n_i − 1) log |Σ̂_i|. A multiple of M is approximately χ² with
    m(m + 1)(k − 1)/2 degrees of freedom; for m = 1 this is Bartlett's test, up to the form of that
    factor. The test relies on normality: heavy tails alone make it reject.

    Parameters
    ----------
    y, groups, data, nan_policy
        As in `estimate`. Every group needs more than m observations.

    Returns
    -------
    BoxM
        ``statistic`` (M), ``chi2``, ``df``, ``pvalue``, ``n``, ``dropped`` and ``table``.

    Examples
    --------
    >>> from lehrmodul import load_dataset
    >>> iris = load_dataset("iris")
    >>> result = box_m(iris.columns[:4], "species", data=iris)
    >>> round(result.chi2, 2), result.df
    (140.94, 20)
    """
    sample = read_sample(y, {"groups": groups}, data, nan_policy)
    require_two_levels(sample)
    m, _, n = sample.dimensions
    factor = sample.groups
    require_large_groups(factor.labels, factor.sizes, m)
    residuals = deviations(sample.y, factor.codes, factor.sizes).residuals

    def log_det(rows: Any, where: str) -> float:
        # AᵀWA = I, so |W| = |A|⁻².
        return -2 * np.linalg.slogdet(whitener(sample, sample.y[rows], residuals[rows], where))[1]

    pooled = log_det(slice(None), "every group")
    members = np.split(np.argsort(factor.codes, kind="stable"), np.cumsum(factor.sizes)[:-1])
    each = [
        log_det(rows, f"group {label!r}")
        for label, rows in zip(factor.labels, members, strict=True)
    ]
    statistic, chi2, df, pvalue = box_test(pooled, np.array(each), factor.sizes, m)
    return BoxM(float(statistic), float(chi2), df, float(pvalue), n, sample.dropped)
