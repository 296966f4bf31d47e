"""One-way MANOVA."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._errors import InputError
from lehrmodul.stats import criteria
from lehrmodul.stats._columns import Labels, Responses, Table
from lehrmodul.stats._options import Floats, Seed, check_alpha, check_choice, check_count
from lehrmodul.stats._output import Progress, Tabular
from lehrmodul.stats._relabellings import MAX_PERMUTATIONS, Relabellings
from lehrmodul.stats._sample import read_sample, require_two_levels
from lehrmodul.stats._whitening import permuted_statistics, whitened_eigenvalues
from lehrmodul.stats.permutations import permutation_critical_value
from lehrmodul.stats.wilks import wilks_distribution


def eigenvalues(B: Floats, W: Floats) -> Floats:
    """The eigenvalues λ_i of W⁻¹B, the largest first. B and W may be stacks of matrices.

    `manova` gets them from ``_whitening``, which loses fewer digits when W is nearly singular.
    """
    return np.sort(np.linalg.eigvals(np.linalg.solve(W, B)).real)[..., ::-1]


@dataclass(frozen=True, repr=False, eq=False)
class Manova(Tabular):
    """The result of `manova`."""

    test: str
    method: str
    statistic: float
    f: float
    df1: float
    df2: float
    pvalue: float | None
    exact: bool
    eigenvalues: Floats
    effect_size: float
    null_distribution: Floats | None
    responses: tuple[str, ...]
    m: int
    k: int
    n: int
    dropped: int

    def critical_value(self, alpha: float = 0.05) -> float:
        """The c above which ``f`` rejects H0 at level α, by the method of this result."""
        check_alpha(alpha)
        if self.null_distribution is not None:
            null = self._as_f(self.null_distribution).f
            # Tied splits must not fall to either side of ``f`` through rounding.
            null[self.null_distribution == self.statistic] = self.f
            return permutation_critical_value(null, alpha, complete=self.exact)
        if self.method == "exact":
            return float(self._as_f(wilks_distribution(self.m, self.k, self.n).ppf(alpha)).f)
        return self._as_f(self.statistic).critical_value(alpha)

    @property
    def table(self) -> pd.DataFrame:
        """The result in one row."""
        columns = ("statistic", "f", "df1", "df2", "pvalue", "effect_size")
        row = {name: getattr(self, name) for name in columns}
        return pd.DataFrame(row, index=[self.test], dtype=float)

    def _as_f(self, statistic: Any) -> criteria.FApproximation:
        ratio = criteria.variation_ratio(self.test, statistic, self.m, self.k)
        return criteria.f_from_ratio(self.test, ratio, self.m, self.k, self.n)

    def _heading(self) -> str:
        if self.null_distribution is not None:
            source = Relabellings.describe(len(self.null_distribution), complete=self.exact)
        elif self.exact:
            source = "exact p-value"
        else:
            source = "p-value is a lower bound" if self.test == "roy" else "approximate p-value"
        sizes = f"m = {self.m}, k = {self.k}, n = {self.n}"
        return f"One-way MANOVA, {criteria.TESTS[self.test]} ({sizes}; {source})"


def manova(
    y: Responses,
    groups: Labels,
    *,
    test: str = "wilks",
    method: str = "f",
    permutations: int = 9999,
    rng: Seed = None,
    progress: Progress = False,
    data: Table | None = None,
    nan_policy: str = "omit",
) -> Manova:
    """Test whether all groups have the same mean vector.

    Each statistic is a function of the eigenvalues λ_i of W⁻¹B: Wilks' Λ = Π 1/(1 + λ_i),
    Pillai's V = Σ λ_i/(1 + λ_i), the Hotelling-Lawley trace Σ λ_i and Roy's largest root λ₁.

    Parameters
    ----------
    y, groups, data, nan_policy
        As in `estimate`. There must be n − k ≥ m.
    test : "wilks", "pillai", "hotelling-lawley" or "roy"
    method : "f", "exact" or "permutation"
        Where the p-value comes from: `f_approximation`, `wilks_distribution` (for Wilks only),
        or relabelling the observations.
    permutations : int
        The number of random relabellings. If there are no more splits than that, all are used.
    rng : int or numpy.random.Generator, optional
        The seed or source of the relabellings.
    progress : bool or callable
        Show a progress bar, or call ``progress(done, total)``.

    Returns
    -------
    Manova
        ``statistic``, ``f``, ``df1``, ``df2``, ``pvalue``, ``exact`` (whether the p-value is),
        ``eigenvalues`` (m, largest first), ``effect_size`` (multivariate η²),
        ``null_distribution`` (the statistic of each relabelling), ``critical_value(alpha)``
        (on the scale of ``f``), ``m``, ``k``, ``n``, ``dropped`` and ``table``.

    References
    ----------
    Wilks (1932), Biometrika 24, 471–494. Rao (1951), Bulletin of the International Statistical
    Institute 33(2), 177–180.

    Examples
    --------
    >>> from lehrmodul import load_dataset
    >>> iris = load_dataset("iris")
    >>> result = manova(iris.columns[:4], "species", data=iris)
    >>> print(f"{result.statistic:.6f} {result.f:.3f} {result.pvalue:.3g}")
    0.023439 199.145 1.37e-112
    """
    _check_test(test, method)
    permutations = check_count("permutations", permutations, minimum=0, maximum=MAX_PERMUTATIONS)
    sample = read_sample(y, {"groups": groups}, data, nan_policy)
    require_two_levels(sample)
    m, k, n = criteria.check_dimensions(*sample.dimensions)
    if method == "f":
        criteria.require_f_distribution(test, m, k, n)

    # The s = min(k − 1, m) values of `eigenvalues(B, W)` that can differ from 0.
    roots = whitened_eigenvalues(sample)
    statistic = float(criteria.statistic(test, roots))
    ratio = criteria.variation_ratio_of_eigenvalues(test, roots, m, k)
    f_test = criteria.f_from_ratio(test, ratio, m, k, n)
    null = None
    pvalue: float | None
    if method == "f":
        pvalue, exact = float(f_test.pvalue), f_test.exact
    elif method == "exact":
        pvalue, exact = float(wilks_distribution(m, k, n).cdf(statistic)), True
    else:
        splits = Relabellings.plan(sample.groups.sizes, permutations)
        splits.check_work(per_score=m)
        null = permuted_statistics(test, sample, roots, splits, rng, progress)
        as_extreme = np.count_nonzero(null <= statistic if test == "wilks" else null >= statistic)
        pvalue = float(splits.pvalue(as_extreme)) if permutations else None
        exact = splits.complete
    return Manova(
        test=test,
        method=method,
        statistic=statistic,
        f=float(f_test.f),
        df1=f_test.df1,
        df2=f_test.df2,
        pvalue=pvalue,
        exact=exact,
        eigenvalues=np.pad(roots, (0, m - len(roots))),
        effect_size=criteria.effect_size(test, roots),
        null_distribution=null,
        responses=sample.responses,
        m=m,
        k=k,
        n=n,
        dropped=sample.dropped,
    )


def _check_test(test: str, method: str) -> None:
    check_choice("test", test, criteria.TESTS)
    check_choice("method", method, ("f", "exact", "permutation"))
    if method == "exact" and test != "wilks":
        raise InputError(
            f'method="exact" is for test="wilks" only. For {test!r}, use "f" or "permutation".',
            "bad-option",
            name="method",
        )
