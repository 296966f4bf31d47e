"""Rejection rates over a range of scenarios, and their curves."""

import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._designs import Design, afford, require_invertible
from lehrmodul.figures._parts import rate_curve, spaced
from lehrmodul.figures._style import GREY
from lehrmodul.stats import simulate_tests

Errors = Callable[[np.random.Generator, tuple[int, ...]], NDArray[np.float64]]

# A test keeps its colour, marker and dashes from figure to figure.
_TESTS = {
    "disco": (0, Text("DISCO", "DISCO")),
    "wilks": (1, Text("Wilks", "Wilks")),
    "anova": (1, Text("ANOVA", "ANOVA")),
    "pillai": (2, Text("Pillai", "Pillai")),
    "kruskal-wallis": (2, Text("Kruskal-Wallis", "Kruskal-Wallis")),
    "mood": (3, Text("Mood", "Mood")),
}


def student_errors(df: float) -> Errors:
    """Independent t-distributed errors; one degree of freedom gives the Cauchy distribution."""
    return lambda rng, shape: rng.standard_t(df, shape)


def permutations_for(alpha: float) -> int:
    """The fewest, from the usual 99 on, with which a test without ties uses up its level."""
    return next(
        r for r in count(99) if math.floor(alpha * (r + 1) + 1e-9) >= 0.99 * alpha * (r + 1)
    )


def sweep(
    context: Context, tests: Sequence[str], scenarios: Sequence[dict[str, Any]], alpha: float
) -> pd.DataFrame:
    """Simulate each scenario; the rows are (test, scenario), the columns rate, lower and upper.

    A scenario holds arguments of `simulate_tests`, among them ``m`` and ``sizes``.
    """
    permutations = permutations_for(alpha)
    planned = [Design(scenario["m"], scenario["sizes"]) for scenario in scenarios]
    if "wilks" in tests:
        require_invertible(context, *planned)
    afford(context, planned, permutations if "disco" in tests else None)
    # The same noise in every scenario, so that a curve shows the scenarios and not chance.
    seed = int(context.rng.integers(2**32))
    tables = [
        simulate_tests(
            tests=tests,
            replications=context.replications,
            permutations=permutations,
            rng=seed,
            **scenario,
        ).rejection_rates(alpha)
        for scenario in scenarios
    ]
    return pd.concat(dict(enumerate(tables))).swaplevel()


def curves(
    context: Context, axes: Axes, x: Sequence[float], rates: pd.DataFrame, alpha: float
) -> None:
    """A curve for every test of a `sweep`."""
    for test in rates.index.unique(0):
        series, name = _TESTS[test]
        rate_curve(axes, x, rates.loc[test], series, name(context.lang))
        # Curves often coincide, and a filled marker would hide the one beneath it.
        axes.lines[-1].set(markersize=7.5, markerfacecolor="none", markeredgewidth=1.4)
    rate_axis(axes, alpha)


def rate_axis(axes: Axes, alpha: float) -> None:
    """Show rates from 0 to 1, with a line at the level of the tests."""
    axes.axhline(alpha, color=GREY, lw=1, zorder=0)
    axes.set_ylim(-0.02, 1.03)


def rate_label(context: Context) -> str:
    return context.text("Ablehnungsrate", "Rejection rate")


def logarithmic_axis(axes: Axes, ticks: Sequence[int], most: float = 12) -> None:
    ticks = spaced(ticks, most, logarithmic=True)
    axes.set_xscale("log")
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()
