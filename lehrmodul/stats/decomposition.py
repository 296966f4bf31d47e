"""T = B + W: the matrices of sums of squares and cross products."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lehrmodul.stats._columns import Labels, Responses, Table
from lehrmodul.stats._options import Floats
from lehrmodul.stats._output import Tabular
from lehrmodul.stats._sample import read_sample
from lehrmodul.stats.deviations import deviations


@dataclass(frozen=True, repr=False, eq=False)
class Sscp(Tabular):
    """The result of `sscp`: three m × m matrices."""

    total: Floats
    between: Floats
    within: Floats
    responses: tuple[str, ...]
    n: int
    dropped: int

    @property
    def table(self) -> pd.DataFrame:
        """The three matrices, one below the other."""
        return pd.DataFrame(
            np.vstack([self.between, self.within, self.total]),
            index=pd.MultiIndex.from_product([["between", "within", "total"], self.responses]),
            columns=self.responses,
        )

    def _heading(self) -> str:
        return f"Sums of squares and cross products, n = {self.n}"


def sscp(
    y: Responses, groups: Labels, *, data: Table | None = None, nan_policy: str = "omit"
) -> Sscp:
    """Split the total variation into the parts between and within groups: T = B + W.

    T = ΣΣ (y_ij − ȳ)(y_ij − ȳ)ᵀ, B = Σ n_i (ȳ_i − ȳ)(ȳ_i − ȳ)ᵀ and
    W = ΣΣ (y_ij − ȳ_i)(y_ij − ȳ_i)ᵀ, where ȳ is the mean of all n observations.

    Parameters
    ----------
    y, groups, data, nan_policy
        As in `estimate`.

    Returns
    -------
    Sscp
        ``total``, ``between``, ``within``, ``responses``, ``n``, ``dropped`` and ``table``.

    Examples
    --------
    >>> result = sscp([1, 3, 5, 7], ["a", "a", "b", "b"])
    >>> result.total, result.between, result.within
    (array([[20.]]), array([[16.]]), array([[4.]]))
    """
    sample = read_sample(y, {"groups": groups}, data, nan_policy)
    codes, sizes = sample.groups.codes, sample.groups.sizes
    parts = deviations(sample.y, codes, sizes)
    centred = parts.effects[codes] + parts.residuals
    weighted_effects = np.sqrt(sizes)[:, None] * parts.effects
    return Sscp(
        total=centred.T @ centred,
        between=weighted_effects.T @ weighted_effects,
        within=parts.residuals.T @ parts.residuals,
        responses=sample.responses,
        n=len(sample.y),
        dropped=sample.dropped,
    )
