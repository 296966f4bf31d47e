"""The reference. Import these functions from `lehrmodul`; the modules here are for reading.

In the order of the book: ``deviations``, ``estimators``, ``decomposition``, ``criteria``,
``multivariate`` and ``wilks`` (MANOVA); ``linear_models``, ``univariate``, ``post_hoc`` and
``assumptions`` (ANOVA); ``distances``, ``distance_components`` and ``permutations`` (DISCO).
Checks of the arguments and tuning for speed or accuracy lie in the modules with an underscore.
"""

from lehrmodul.stats.criteria import f_approximation
from lehrmodul.stats.decomposition import sscp
from lehrmodul.stats.distance_components import disco
from lehrmodul.stats.distances import disco_distance, gini_mean
from lehrmodul.stats.equal_covariances import box_m
from lehrmodul.stats.estimators import estimate
from lehrmodul.stats.multivariate import manova
from lehrmodul.stats.simulation.one_way import simulate_disco, simulate_manova, simulate_tests
from lehrmodul.stats.simulation.two_way import simulate_two_way
from lehrmodul.stats.univariate import anova, two_way_anova
from lehrmodul.stats.wilks import wilks_distribution

__all__ = [
    "anova",
    "box_m",
    "disco",
    "disco_distance",
    "estimate",
    "f_approximation",
    "gini_mean",
    "manova",
    "simulate_disco",
    "simulate_manova",
    "simulate_tests",
    "simulate_two_way",
    "sscp",
    "two_way_anova",
    "wilks_distribution",
]
