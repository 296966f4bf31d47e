"""One-way and two-way ANOVA, with post hoc comparisons and tests that assume less."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from lehrmodul._errors import DataWarning, InputError
from lehrmodul.analysis import assumptions
from lehrmodul.analysis.assumptions import Check
from lehrmodul.analysis.sample import Sample
from lehrmodul.analysis.settings import MOST_COMPARED_LEVELS, Settings
from lehrmodul.stats import anova, two_way_anova
from lehrmodul.stats.assumptions import TestResult, outliers, welch
from lehrmodul.stats.univariate import Anova


@dataclass
class OneResponse:
    sample: Sample
    settings: Settings
    notes: list[DataWarning]
    anova: Anova
    # By factor. Unequal sizes leave no common least significant difference.
    pairs: dict[str, pd.DataFrame] = field(default_factory=dict)
    lsd: dict[str, float] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    outliers: list[int] = field(default_factory=list)
    welch: TestResult | None = None
    kruskal_wallis: TestResult | None = None


def analyse_one(sample: Sample, settings: Settings) -> OneResponse:
    y = sample.data[sample.responses[0]]
    factors = [sample.data[factor] for factor in sample.factors]
    if sample.block is None:
        fit = anova(y, factors[0])
    else:
        fit = two_way_anova(y, *factors, interaction=settings.interaction, ss_type=settings.ss_type)
    result = OneResponse(sample, settings, list(sample.notes), fit)

    for factor in sample.factors:
        if len(sample.levels(factor)) <= MOST_COMPARED_LEVELS:
            adjust, alpha = settings.adjust, settings.alpha
            result.pairs[factor] = fit.pairwise(factor=factor, adjust=adjust, alpha=alpha)
            with suppress(InputError):
                result.lsd[factor] = fit.lsd(factor=factor, alpha=alpha)
    if fit.mse > 0:
        _add_checks(result)
    if sample.block is None:
        groups = [part.to_numpy() for _, part in y.groupby(factors[0], observed=True)]
        result.welch = welch(groups)
        statistic, pvalue = stats.kruskal(*groups)
        result.kruskal_wallis = TestResult(float(statistic), (len(groups) - 1,), float(pvalue))
    return result


def _add_checks(result: OneResponse) -> None:
    sample, fit = result.sample, result.anova
    residuals = fit.residuals[:, None]
    result.checks = assumptions.normality(residuals, sample.responses)
    result.checks += [
        assumptions.equal_variances(fit.residuals, sample.data[factor]) for factor in sample.factors
    ]
    leverage: NDArray[np.float64] | float
    if sample.block is None or result.settings.interaction:
        leverage = assumptions.cell_leverage(sample)
    else:
        result.checks.append(assumptions.additivity(sample, fit))
        # The mean leverage, which in a balanced design is that of every observation.
        leverage = 1 - fit.df_residual / fit.n
    far = outliers(residuals, leverage, fit.df_residual, assumptions.LEVEL)
    result.outliers = sorted(set(sample.data.index[far]))
