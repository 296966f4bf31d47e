"""MANOVA and DISCO, with their follow-up tests."""

import warnings
from dataclasses import dataclass, field
from itertools import combinations
from math import nan

import numpy as np
import pandas as pd
from tqdm import tqdm

from lehrmodul._errors import DataWarning, InputError
from lehrmodul.analysis import assumptions
from lehrmodul.analysis.assumptions import Check
from lehrmodul.analysis.messages import note
from lehrmodul.analysis.sample import Sample
from lehrmodul.analysis.settings import MOST_COMPARED_LEVELS, Settings
from lehrmodul.stats import anova, disco, estimate, manova
from lehrmodul.stats.assumptions import outliers
from lehrmodul.stats.distance_components import Disco
from lehrmodul.stats.multivariate import Manova
from lehrmodul.stats.post_hoc import holm

_NO_MANOVA = ("too-few-observations", "constant-response", "dependent-responses")
# From this ratio of standard deviations on, the narrower response hardly moves a distance.
_UNEQUAL_SCALES = 10


@dataclass
class SeveralResponses:
    sample: Sample
    settings: Settings
    notes: list[DataWarning]
    # By test; empty if MANOVA is impossible, and then `no_manova` says why.
    manova: dict[str, Manova] = field(default_factory=dict)
    no_manova: InputError | None = None
    # Given only where Rao's F is an approximation.
    wilks_exact_pvalue: float | None = None
    disco: Disco | None = None
    no_disco: InputError | None = None
    anovas: pd.DataFrame | None = None
    pairs: dict[str, pd.DataFrame] = field(default_factory=dict)
    disco_pairs: pd.DataFrame | None = None
    checks: list[Check] = field(default_factory=list)
    outliers: list[int] = field(default_factory=list)


def analyse_several(sample: Sample, settings: Settings) -> SeveralResponses:
    result = SeveralResponses(sample, settings, list(sample.notes))
    try:
        _add_manova(result)
    except InputError as error:
        if error.code not in _NO_MANOVA:
            raise
        result.no_manova = error
    try:
        _add_disco(result)
    except InputError as error:
        if error.code != "too-large" or not result.manova:
            raise
        result.no_disco = error
    return result


def _add_manova(result: SeveralResponses) -> None:
    sample, settings = result.sample, result.settings
    y, groups = sample.data[sample.responses], sample.data[sample.group]
    result.manova = {test: manova(y, groups, test=test) for test in ("wilks", "pillai")}
    wilks = result.manova["wilks"]
    if not wilks.exact:
        result.wilks_exact_pvalue = manova(y, groups, method="exact").pvalue

    fits = {name: anova(y[name], groups) for name in sample.responses}
    result.anovas = pd.DataFrame(
        {
            "response": name,
            "f": fit.table.loc["a", "f"],
            "df1": wilks.k - 1,
            "df2": fit.df_residual,
            "eta_squared": fit.effect_sizes.loc["a", "eta_squared"],
            "unadjusted_pvalue": fit.table.loc["a", "pvalue"],
        }
        for name, fit in fits.items()
    )
    result.anovas["pvalue"] = holm(result.anovas["unadjusted_pvalue"].to_numpy())
    if wilks.k <= MOST_COMPARED_LEVELS:
        result.pairs = {
            name: fits[name].pairwise(adjust=settings.adjust, alpha=settings.alpha)
            for name in result.anovas["response"][result.anovas["pvalue"] <= settings.alpha]
        }

    residuals = estimate(y, groups).residuals
    result.checks = [
        *assumptions.normality(residuals, sample.responses),
        assumptions.equal_covariances(sample),
    ]
    far = outliers(
        residuals, assumptions.cell_leverage(sample), wilks.n - wilks.k, assumptions.LEVEL
    )
    result.outliers = sample.data.index[far].tolist()


def disco_input(sample: Sample, settings: Settings) -> pd.DataFrame:
    """The responses as DISCO sees them. z-scores ignore the groups, so permuting stays valid."""
    y = sample.data[sample.responses]
    return (y - y.mean()) / y.std().replace(0, 1) if settings.standardise else y


def _add_disco(result: SeveralResponses) -> None:
    sample, settings = result.sample, result.settings
    y, groups = disco_input(sample, settings), sample.data[sample.group]
    result.disco = test = _disco(y, groups, settings, settings.seed)

    spreads = y.std()[lambda sd: sd > 0]
    if (ratio := spreads.max() / spreads.min()) >= _UNEQUAL_SCALES:
        wide, narrow = spreads.idxmax(), spreads.idxmin()
        result.notes.append(note("unequal-scales", wide=wide, narrow=narrow, ratio=round(ratio)))
    if test.pvalue is None:
        return
    if 1 / (test.permutations + (not test.exact)) > settings.alpha:
        result.notes.append(note("too-few-permutations", count=test.permutations))
    if test.pvalue <= settings.alpha and 2 < test.k <= MOST_COMPARED_LEVELS:
        result.disco_pairs = _disco_pairs(y, groups, settings)


def _disco(
    y: pd.DataFrame, groups: pd.Series, settings: Settings, rng: int | np.random.Generator
) -> Disco:
    with tqdm(desc="DISCO", unit="", delay=1, leave=False, disable=None) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        return disco(
            y,
            groups,
            index=settings.index,
            permutations=settings.permutations,
            rng=rng,
            progress=advance,
        )


def _disco_pairs(y: pd.DataFrame, groups: pd.Series, settings: Settings) -> pd.DataFrame:
    rng = np.random.default_rng(settings.seed)
    rows = []
    for first, second in combinations(groups.cat.categories, 2):
        chosen = groups.isin([first, second])
        try:
            with warnings.catch_warnings(action="ignore", category=DataWarning):
                test = _disco(y[chosen], groups[chosen], settings, rng)
            rows.append((first, second, test.statistic, test.pvalue))
        except InputError:
            # Two single observations, or two groups of one and the same value, show no difference.
            rows.append((first, second, nan, 1.0))
    pairs = pd.DataFrame(rows, columns=["first", "second", "statistic", "unadjusted_pvalue"])
    return pairs.assign(pvalue=holm(pairs["unadjusted_pvalue"].to_numpy()))
