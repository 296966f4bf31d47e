"""What simulations return."""

from dataclasses import dataclass

import pandas as pd
from scipy import stats

from lehrmodul.stats._options import Floats, check_alpha
from lehrmodul.stats._output import Tabular


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(Tabular):
    """Statistics and p-values of simulated data sets: a row per data set, a column per test."""

    statistics: pd.DataFrame
    pvalues: pd.DataFrame

    @property
    def replications(self) -> int:
        """The number of simulated data sets."""
        return len(self.statistics)

    def rejection_rates(self, alpha: float = 0.05, *, confidence: float = 0.95) -> pd.DataFrame:
        """The share of data sets with p ≤ α, and its Monte Carlo interval (Wilson's).

        That estimates the size of each test if H0 holds in the simulation, and otherwise its
        power. Tests without p-values are left out.
        """
        check_alpha(alpha)
        check_alpha(confidence, "confidence")
        rows = {}
        for test, pvalues in self.pvalues.dropna(axis=1, how="all").items():
            rejections = stats.binomtest(int((pvalues <= alpha).sum()), len(pvalues))
            rows[test] = (rejections.statistic, *rejections.proportion_ci(confidence, "wilson"))
        return pd.DataFrame.from_dict(rows, orient="index", columns=["rate", "lower", "upper"])

    @property
    def table(self) -> pd.DataFrame:
        """The rejection rates at α = 0.05."""
        return self.rejection_rates()

    def _heading(self) -> str:
        return (
            f"Rejection rates at α = 0.05 in {self.replications} simulated data sets, "
            "with 95 % Monte Carlo intervals"
        )


@dataclass(frozen=True, repr=False, eq=False)
class ManovaSimulation(Simulation):
    """The result of `simulate_manova`. The arrays are None without ``keep_estimates``."""

    f: pd.DataFrame
    means: Floats | None = None
    covariances: Floats | None = None
    between: Floats | None = None
    within: Floats | None = None


@dataclass(frozen=True, repr=False, eq=False)
class DiscoSimulation(Simulation):
    """The result of `simulate_disco`."""

    between: Floats
    within: Floats


@dataclass(frozen=True, repr=False, eq=False)
class TwoWaySimulation(Simulation):
    """The result of `simulate_two_way`."""

    sums_of_squares: pd.DataFrame
