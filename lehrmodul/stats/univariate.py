"""One-way and two-way ANOVA."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul._errors import InputError
from lehrmodul.stats import linear_models
from lehrmodul.stats._columns import Labels, Responses, Table
from lehrmodul.stats._designs import cell_counts
from lehrmodul.stats._options import EPSILON, Floats, check_choice
from lehrmodul.stats._output import Tabular, listed, warn
from lehrmodul.stats._sample import (
    Sample,
    read_sample,
    require_replicates,
    require_two_levels,
    require_variation,
)
from lehrmodul.stats.linear_models import Fit, sum_of_squares
from lehrmodul.stats.post_hoc import LevelEffects, compare_pairs, least_significant_difference


@dataclass(frozen=True, repr=False, eq=False)
class Anova(Tabular):
    """The result of `anova` and `two_way_anova`.

    Its methods name a factor as "a", as "b" or by its column; the default is the first.
    """

    table: pd.DataFrame
    response: str
    factors: tuple[str, ...]
    ss_type: int | None
    mean: float
    effects_a: pd.Series
    effects_b: pd.Series | None
    effects_interaction: pd.DataFrame | None
    fitted: Floats
    residuals: Floats
    mse: float
    df_residual: int
    n: int
    dropped: int
    _levels: tuple[LevelEffects, ...]

    @property
    def effect_sizes(self) -> pd.DataFrame:
        """η² = SS/SS_total, partial η² = SS/(SS + SSE), ω² = (SS − df MSE)/(SS_total + MSE)."""
        ss, df = self.table["ss"].iloc[:-2], self.table["df"].iloc[:-2]
        error, total = self.table["ss"].iloc[-2:]
        columns = {
            "eta_squared": ss / total,
            "partial_eta_squared": ss / (ss + error),
            "omega_squared": (ss - df * self.mse) / (total + self.mse),
        }
        return pd.DataFrame(columns)

    def marginal_means(self, *, factor: str | None = None) -> pd.Series:
        """Each level's fitted mean, averaged with equal weights over the other factor."""
        return self.mean + self._of(factor).effects

    def pairwise(
        self, *, factor: str | None = None, adjust: str = "bonferroni", alpha: float = 0.05
    ) -> pd.DataFrame:
        """Compare the marginal means of all pairs of levels, with the model's MSE.

        The columns are ``first``, ``second``, ``difference`` (first − second), ``se``, ``t``,
        ``pvalue``, ``lower`` and ``upper``. ``adjust`` is "none", "bonferroni", "holm" or
        "tukey", and applies to p-values and intervals; "holm" takes Bonferroni's intervals.
        """
        return compare_pairs(self._of(factor), self.mse, self.df_residual, adjust, alpha)

    def lsd(self, *, factor: str | None = None, adjust: str = "none", alpha: float = 0.05) -> float:
        """The least significant difference t_(1−α/2) √(2 MSE / n_i), for equal n_i."""
        levels = self._of(factor)
        return least_significant_difference(levels, self.mse, self.df_residual, adjust, alpha)

    def _of(self, factor: str | None) -> LevelEffects:
        # A column's name comes before the letters, since the first column may be called "b".
        names = dict(zip("ab", self._levels, strict=False))
        if len(set(self.factors)) == len(self.factors):
            names.update(zip(self.factors, self._levels, strict=True))
        if factor is None:
            return self._levels[0]
        check_choice("factor", str(factor), names)
        return names[str(factor)]

    def _heading(self) -> str:
        if self.ss_type is None:
            return f"One-way ANOVA of {self.response} (n = {self.n})"
        kind = f"type {'I' * self.ss_type} sums of squares"
        return f"Two-way ANOVA of {self.response} (n = {self.n}; {kind})"

    def _printed_table(self) -> pd.DataFrame:
        return self.table.rename(index=dict(zip("ab", self.factors, strict=False)))


def anova(
    y: Responses, groups: Labels, *, data: Table | None = None, nan_policy: str = "omit"
) -> Anova:
    """One-way ANOVA: test whether all groups have the same mean.

    F = (SS_between/(k − 1)) / (SS_within/(n − k)).

    Parameters
    ----------
    y, groups, data, nan_policy
        As in `estimate`, with one response.

    Returns
    -------
    Anova
        As from `two_way_anova`, with the rows a, residual and total. ``mean`` is the mean of all
        observations, and ``effects_a`` are the group means' deviations from it.

    Examples
    --------
    >>> from lehrmodul import load_dataset
    >>> result = anova("response", "treatment", data=load_dataset("blocks"))
    >>> print(result.table.loc["a", "f"].round(3))
    26.672
    """
    sample = _read_one_response(y, {"groups": groups}, data, nan_policy)
    require_replicates(sample)
    return _tabulate(sample, linear_models.fit_one_way(sample.y[:, 0], sample.groups), None)


def two_way_anova(
    y: Responses,
    a: Labels,
    b: Labels,
    *,
    interaction: bool = False,
    ss_type: int = 2,
    data: Table | None = None,
    nan_policy: str = "omit",
) -> Anova:
    """Two-way ANOVA: y_ij = μ + α_i + β_j + ε_ij, such as k treatments in l blocks.

    With one observation per cell, SS_total = l Σ α̂_i² + k Σ β̂_j² + SSE, and each factor's mean
    square is tested against MSE = SSE/((k − 1)(l − 1)). Cells may also be empty or replicated.

    Parameters
    ----------
    y, data, nan_policy
        As in `estimate`, with one response.
    a, b : array-like, (n,)
        The labels of the two factors. With ``data``, column names.
    interaction : bool
        Add γ_ij to the model. This needs every cell filled and some of them replicated.
    ss_type : 1, 2 or 3
        Matters only in unbalanced designs. Type I tests a alone, then b after a. Type II tests
        each after the other. Type III tests each after the other and the interaction, with
        sum-to-zero contrasts, as SPSS does. Only type I always adds up to the total.

    Returns
    -------
    Anova
        ``table`` (rows a, b, interaction, residual, total; columns df, ss, ms, f, pvalue),
        ``mean``, ``effects_a``, ``effects_b`` and ``effects_interaction`` (which sum to zero),
        ``fitted`` and ``residuals`` (of the complete rows), ``mse``, ``df_residual``,
        ``effect_sizes``, ``marginal_means()``, ``pairwise()``, ``lsd()``, ``factors``,
        ``ss_type``, ``n`` and ``dropped``.

    Examples
    --------
    >>> from lehrmodul import load_dataset
    >>> result = two_way_anova("response", "treatment", "block", data=load_dataset("blocks"))
    >>> result.table["f"].round(3).tolist()[:2]
    [74.396, 6.368]
    """
    check_choice("ss_type", ss_type, (1, 2, 3))
    sample = _read_one_response(y, {"a": a, "b": b}, data, nan_policy)
    first, second = sample.factors
    counts = cell_counts(first, second, interaction=interaction)
    fit = linear_models.fit_interaction if interaction else linear_models.fit_additive
    return _tabulate(sample, fit(sample.y[:, 0], first, second, counts, ss_type), int(ss_type))


def _read_one_response(
    y: Responses, factors: dict[str, Labels], data: Table | None, nan_policy: str
) -> Sample:
    sample = read_sample(y, factors, data, nan_policy)
    if len(sample.responses) > 1:
        raise InputError(
            f"ANOVA takes one response, but y has {len(sample.responses)}: "
            f"{listed(sample.responses)}. Choose one, or use manova.",
            "several-responses",
            columns=sample.responses,
        )
    require_two_levels(sample)
    require_variation(sample)
    return sample


def _tabulate(sample: Sample, fit: Fit, ss_type: int | None) -> Anova:
    y, n = sample.y[:, 0], len(sample.y)
    df = [len(factor.labels) - 1 for factor in sample.factors]
    if fit.interaction is not None:
        df.append(df[0] * df[1])
    df_residual = n - 1 - sum(df)
    ss, residuals = np.array(list(fit.sums_of_squares.values())), fit.residuals

    # Residuals no larger than the rounding of the data are a perfect fit, not an F of 10³⁰.
    rounding = sample.precision * np.abs(y).max() + 4 * EPSILON * np.ptp(y)
    if np.abs(residuals).max() <= rounding:
        warn(
            "The model fits every value exactly, so MSE = 0 and F is infinite wherever there is "
            "an effect. Check the data for copied or rounded values.",
            "perfect-fit",
        )
        ss, residuals = np.where(ss <= n * rounding**2, 0.0, ss), np.zeros(n)

    sse = sum_of_squares(residuals)
    mse = sse / df_residual
    with np.errstate(divide="ignore", invalid="ignore"):
        f = ss / df / mse
    shifted = y - y[0]  # exact when the values are close, as y − ȳ is not
    columns = {
        "df": [*df, df_residual, n - 1],
        "ss": [*ss, sse, sum_of_squares(shifted - shifted.mean())],
        "ms": [*(ss / df), mse, np.nan],
        "f": [*f, np.nan, np.nan],
        "pvalue": [*special.fdtrc(df, df_residual, f), np.nan, np.nan],
    }
    return Anova(
        table=pd.DataFrame(columns, index=[*fit.sums_of_squares, "residual", "total"]),
        response=sample.responses[0],
        factors=tuple(factor.name for factor in sample.factors),
        ss_type=ss_type,
        mean=float(fit.mean),
        effects_a=fit.levels[0].effects,
        effects_b=fit.levels[1].effects if len(fit.levels) > 1 else None,
        effects_interaction=fit.interaction,
        fitted=y - residuals,
        residuals=residuals,
        mse=mse,
        df_residual=df_residual,
        n=n,
        dropped=sample.dropped,
        _levels=fit.levels,
    )
