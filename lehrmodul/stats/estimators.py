"""The estimators of the one-way model: group means and the pooled covariance matrix."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lehrmodul.stats._columns import Labels, Responses, Table
from lehrmodul.stats._options import Floats, Integers
from lehrmodul.stats._output import Tabular
from lehrmodul.stats._sample import Factor, read_sample, require_replicates
from lehrmodul.stats.deviations import deviations


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Tabular):
    """The result of `estimate`. Groups come in the order of ``labels``."""

    labels: tuple[Hashable, ...]
    sizes: Integers
    means: Floats
    covariance: Floats
    grand_mean: Floats
    residuals: Floats
    responses: tuple[str, ...]
    n: int
    dropped: int
    _groups: Factor

    @cached_property
    def group_covariances(self) -> Floats:
        """Each group's own covariance matrix, k × m × m; NaN for a group of one."""
        in_order = self.residuals[np.argsort(self._groups.codes, kind="stable")]
        products = np.array([e.T @ e for e in np.split(in_order, np.cumsum(self.sizes)[:-1])])
        return products / np.where(self.sizes > 1, self.sizes - 1, np.nan)[:, None, None]

    @property
    def table(self) -> pd.DataFrame:
        """The size and the means of each group."""
        table = pd.DataFrame(self.means, index=self._groups.index, columns=self.responses)
        table.insert(0, "n", self.sizes, allow_duplicates=True)
        return table

    def _heading(self) -> str:
        return f"Group means and pooled covariance matrix, n = {self.n}"

    def _printed_table(self) -> pd.DataFrame:
        rows = [*(("mean", x) for x in self.labels), *(("covariance", x) for x in self.responses)]
        sizes = np.append(self.sizes, np.full(len(self.responses), np.nan))
        return pd.DataFrame(
            np.column_stack([sizes, np.vstack([self.means, self.covariance])]),
            index=pd.MultiIndex.from_tuples([(part, str(name)) for part, name in rows]),
            columns=["n", *self.responses],
        )


def estimate(
    y: Responses, groups: Labels, *, data: Table | None = None, nan_policy: str = "omit"
) -> Estimate:
    """Estimate the group means and the common covariance matrix, both without bias.

    μ̂_i = ȳ_i and Σ̂ = W / (n − k), with W = ΣΣ (y_ij − ȳ_i)(y_ij − ȳ_i)ᵀ.

    Parameters
    ----------
    y : array-like, (n,) or (n, m)
        The responses, one row per observation. With ``data``, one or more column names.
    groups : array-like, (n,)
        Labels of any type, always taken as categories. With ``data``, a column name.
        If ``y`` and ``groups`` are pandas objects, their rows are paired by index.
    data : DataFrame, optional
        The table that holds the columns.
    nan_policy : "omit" or "raise"
        Drop incomplete rows with a warning, or refuse them.

    Returns
    -------
    Estimate
        ``labels`` (sorted; a categorical keeps its order), ``sizes``, ``means`` (k × m),
        ``covariance`` (m × m), ``grand_mean``, ``group_covariances`` (k × m × m),
        ``residuals`` (n × m), ``responses``, ``n``, ``dropped`` and ``table``.

    Examples
    --------
    >>> result = estimate([1, 3, 4, 6, 8], ["a", "a", "b", "b", "b"])
    >>> result.means.ravel(), result.covariance.round(3)
    (array([2., 6.]), array([[3.333]]))
    """
    sample = read_sample(y, {"groups": groups}, data, nan_policy)
    require_replicates(sample)
    _, k, n = sample.dimensions
    parts = deviations(sample.y, sample.groups.codes, sample.groups.sizes)
    return Estimate(
        labels=sample.groups.labels,
        sizes=sample.groups.sizes,
        means=parts.means,
        covariance=parts.residuals.T @ parts.residuals / (n - k),
        grand_mean=parts.grand_mean,
        residuals=parts.residuals,
        responses=sample.responses,
        n=n,
        dropped=sample.dropped,
        _groups=sample.groups,
    )
