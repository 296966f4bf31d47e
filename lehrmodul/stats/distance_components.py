"""DISCO: the decomposition T = S + W of distances, and its permutation test."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul._errors import InputError
from lehrmodul.stats._columns import Labels, Responses, Table, as_distances
from lehrmodul.stats._options import (
    Floats,
    Integers,
    Seed,
    as_generator,
    check_alpha,
    check_count,
    check_index,
)
from lehrmodul.stats._output import Progress, Tabular, warn
from lehrmodul.stats._pairs import PairDistances, check_differences
from lehrmodul.stats._relabellings import MAX_PERMUTATIONS, Relabellings, tie_tolerance
from lehrmodul.stats._sample import (
    read_sample,
    require_replicates,
    require_two_levels,
    require_variation,
)
from lehrmodul.stats.distances import gini_mean

# The largest level at which the bound of Székely and Bakirov (2003) holds.
_BOUND_LEVEL = 0.215


def components(y: Floats, groups: Integers, index: float) -> tuple[float, float]:
    """S and W. `disco` gets them from ``_pairs``, for many relabellings at once."""
    samples = [y[groups == i] for i in np.unique(groups)]
    total = len(y) / 2 * gini_mean(y, y, index=index)
    within = sum(len(a) / 2 * gini_mean(a, a, index=index) for a in samples)
    return total - within, within


def disco_ratio(between: Any, within: Any, k: int, n: int) -> Any:
    """D = (S/(k − 1)) / (W/(n − k))."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.divide(between / (k - 1), within / (n - k))


@dataclass(frozen=True, repr=False, eq=False)
class Disco(Tabular):
    """The result of `disco`."""

    between: float
    within: float
    total: float
    statistic: float
    pvalue: float | None
    null_distribution: Floats
    exact: bool
    permutations: int
    index: float
    k: int
    n: int
    dropped: int

    @property
    def conservative_pvalue(self) -> float:
        """An asymptotic upper bound on the p-value: P(χ²₁ ≥ D), or 1 if that exceeds 0.215."""
        bound = float(special.chdtrc(1, max(self.statistic, 0)))
        return bound if bound <= _BOUND_LEVEL else 1.0

    def conservative_critical_value(self, alpha: float = 0.05) -> float:
        """Φ⁻¹(1 − α/2)². Rejecting when D reaches it has asymptotic size α or less."""
        check_alpha(alpha)
        if alpha > _BOUND_LEVEL:
            raise InputError(
                f"The conservative bound holds for alpha ≤ {_BOUND_LEVEL} only, not for {alpha}. "
                "Use the permutation p-value.",
                "bad-option",
                name="alpha",
            )
        return float(special.ndtri(alpha / 2) ** 2)

    @property
    def table(self) -> pd.DataFrame:
        """The decomposition, laid out like an ANOVA table."""
        df = np.array([self.k - 1, self.n - self.k, self.n - 1])
        columns = {
            "df": df,
            "dispersion": [self.between, self.within, self.total],
            "mean_dispersion": [self.between / df[0], self.within / df[1], np.nan],
            "statistic": [self.statistic, np.nan, np.nan],
            "pvalue": [np.nan if self.pvalue is None else self.pvalue, np.nan, np.nan],
        }
        return pd.DataFrame(columns, index=["between", "within", "total"])

    def _heading(self) -> str:
        source = Relabellings.describe(self.permutations, complete=self.exact)
        return f"DISCO, index {self.index:g} (k = {self.k}, n = {self.n}; {source})"


def disco(
    y: Responses,
    groups: Labels,
    *,
    index: float = 1.0,
    permutations: int = 9999,
    precomputed: bool = False,
    rng: Seed = None,
    progress: Progress = False,
    data: Table | None = None,
    nan_policy: str = "omit",
) -> Disco:
    """Test whether all groups have the same distribution, from distances alone.

    With the Gini mean distance g (see `gini_mean`), T = n/2 · g(all, all) splits into
    W = Σ n_i/2 · g(A_i, A_i) within the groups and S = Σ_(i<j) (n_i + n_j)/(2n) · d(A_i, A_j)
    between them. The statistic is D = (S/(k − 1)) / (W/(n − k)), and R random relabellings give
    p = (1 + #{D* ≥ D}) / (1 + R).

    Parameters
    ----------
    y, groups, data, nan_policy
        As in `estimate`. There may be more responses than observations.
    index : float in (0, 2]
        The power of the distances. Below 2 the test sees any difference between the
        distributions; at 2 it sees only the means, and S = tr B, W = tr W.
    permutations : int
        R. If there are no more than R splits into groups of these sizes, all are used and the
        p-value is exact. With 0 there is the decomposition and no p-value.
    precomputed : bool
        ``y`` holds distances, not yet raised to ``index``: n × n, or as ``pdist`` gives them.
        S can be negative if they are not Euclidean; the p-value stays valid.
    rng, progress
        As in `manova`.

    Returns
    -------
    Disco
        ``between``, ``within``, ``total``, ``statistic``, ``pvalue``, ``null_distribution``
        (the D*), ``exact``, ``permutations`` (the number used), ``conservative_pvalue``,
        ``conservative_critical_value(alpha)``, ``index``, ``k``, ``n``, ``dropped`` and ``table``.

    References
    ----------
    Rizzo and Székely (2010), Annals of Applied Statistics 4(2), 1034–1055.

    Examples
    --------
    >>> from lehrmodul import load_dataset
    >>> iris = load_dataset("iris")
    >>> result = disco(iris.columns[:4], "species", data=iris, permutations=999, rng=1)
    >>> round(result.between, 5), round(result.within, 5), result.pvalue
    (119.23731, 70.33848, 0.001)
    """
    check_index(index)
    permutations = check_count("permutations", permutations, minimum=0, maximum=MAX_PERMUTATIONS)
    generator = as_generator(rng)
    if precomputed:
        y = as_distances(y, data)
    sample = read_sample(y, {"groups": groups}, data, nan_policy, square=precomputed)
    require_two_levels(sample)
    require_replicates(sample)
    require_variation(sample)
    m, k, n = sample.dimensions
    splits = Relabellings.plan(sample.groups.sizes, permutations)
    splits.check_work(per_score=n / 2)
    check_differences(n * n / 2, 1 if precomputed else m)

    distances = PairDistances(sample.y, index, precomputed=precomputed)
    total, within = distances.total_and_within(sample.groups)
    tolerance = total * tie_tolerance(sample)
    between = total - within if precomputed else max(total - within, 0.0)
    statistic = float(disco_ratio(between, within, k, n))
    if within == 0:
        warn("No group varies within itself, so the statistic is infinite.", "perfect-fit")

    permuted = splits.evaluate(distances.between, generator, progress)
    null = disco_ratio(permuted, np.maximum(total - permuted, 0), k, n)
    null[np.abs(permuted - between) <= tolerance] = statistic
    return Disco(
        between=between,
        within=within,
        total=total,
        statistic=statistic,
        pvalue=float(splits.pvalue(np.count_nonzero(null >= statistic))) if permutations else None,
        null_distribution=null,
        exact=splits.complete,
        permutations=splits.count,
        index=float(index),
        k=k,
        n=n,
        dropped=sample.dropped,
    )
