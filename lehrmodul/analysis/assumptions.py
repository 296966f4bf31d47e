"""Checks of the model's assumptions. A check that the data do not allow has no p-value."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from lehrmodul._errors import InputError
from lehrmodul.analysis.sample import Sample
from lehrmodul.stats import box_m, two_way_anova
from lehrmodul.stats.assumptions import tukey_additivity
from lehrmodul.stats.post_hoc import holm
from lehrmodul.stats.univariate import Anova

# Fixed, whatever the level of the tests: a stricter level must not make assumptions look safer.
LEVEL = 0.05
# Box's M reacts to heavy tails as well, and so is read at a stricter level.
BOX_LEVEL = 0.001
# Beyond this, SciPy does not vouch for Shapiro-Wilk's p-value.
_SHAPIRO_LIMIT = 5000


@dataclass(frozen=True)
class Check:
    assumption: str
    test: str
    # The response or factor that it is about, if there is a choice.
    subject: str | None = None
    statistic: float = math.nan
    pvalue: float = math.nan
    level: float = LEVEL

    @property
    def possible(self) -> bool:
        return not math.isnan(self.pvalue)

    @property
    def doubtful(self) -> bool:
        return self.pvalue <= self.level


def normality(residuals: NDArray[np.float64], responses: list[str]) -> list[Check]:
    """One test per response, with Holm's adjustment over the responses."""
    small = len(residuals) <= _SHAPIRO_LIMIT
    name = "shapiro-wilk" if small else "dagostino"
    scaled = (column / np.abs(column).max() for column in residuals.T)
    results = [stats.shapiro(column) if small else stats.normaltest(column) for column in scaled]
    adjusted = holm(np.array([result.pvalue for result in results]))
    return [
        Check("normality", name, response, float(result.statistic), float(pvalue))
        for response, result, pvalue in zip(responses, results, adjusted, strict=True)
    ]


def equal_covariances(sample: Sample) -> Check:
    try:
        result = box_m(sample.responses, sample.group, data=sample.data)
    except InputError:
        return Check("covariances", "box-m", level=BOX_LEVEL)
    return Check("covariances", "box-m", None, result.statistic, result.pvalue, BOX_LEVEL)


def equal_variances(residuals: NDArray[np.float64], factor: pd.Series) -> Check:
    """Levene's test about the medians (Brown and Forsythe)."""
    groups = [part for _, part in pd.Series(residuals).groupby(factor.array, observed=True)]
    # Two values are equally far from their median, which would feign a variance of 0.
    groups = [part for part in groups if len(part) > 2]
    if len(groups) < 2:
        return Check("variances", "levene", str(factor.name))
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        statistic, pvalue = stats.levene(*groups, center="median")
    if not math.isfinite(statistic):
        return Check("variances", "levene", str(factor.name))
    return Check("variances", "levene", str(factor.name), float(statistic), float(pvalue))


def additivity(sample: Sample, result: Anova) -> Check:
    """The F test of the interaction where the cells allow it, and otherwise Tukey's."""
    a, b = (sample.data[factor].array for factor in sample.factors)
    y = sample.data[sample.responses[0]].to_numpy()
    with warnings.catch_warnings(action="ignore"):
        try:
            row = two_way_anova(y, a, b, interaction=True).table.to_dict("index")["interaction"]
            return Check("additivity", "interaction", None, row["f"], row["pvalue"])
        except InputError:
            pass
        tukey = tukey_additivity(result, a, b)
    if tukey is None:
        return Check("additivity", "tukey")
    return Check("additivity", "tukey", None, tukey.statistic, tukey.pvalue)


def cell_leverage(sample: Sample) -> NDArray[np.float64]:
    """The leverage in a model that gives each group, or each cell, a mean of its own."""
    cells = sample.data.groupby(sample.factors, observed=True)[sample.responses[0]]
    return 1 / cells.transform("size").to_numpy()
