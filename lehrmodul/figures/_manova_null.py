"""Pictures of a MANOVA statistic under H0, the same for Wilks' Λ and Pillai's V."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import f_histogram, legend_above
from lehrmodul.figures._scatter import Array
from lehrmodul.figures._style import BLUE, GREY, INK, VERMILION, line, points
from lehrmodul.stats import f_approximation, simulate_manova

ALPHA = 0.05
GROUP_SIZE = 15
# Pairs (m, k). Rao's F is exact for the small designs.
SMALL_DESIGNS = ((3, 2), (3, 3), (1, 4), (2, 4))
LARGE_DESIGNS = ((3, 4), (3, 9), (4, 4), (9, 4))


def design_name(m: int, k: int) -> str:
    return f"$m$ = {m}, $k$ = {k}"


def _degrees_of_freedom(context: Context, df1: float, df2: float) -> str:
    decimals = 0 if np.isclose(df2, round(df2), rtol=0) else 2
    return rf"$\nu_1$ = {context.number(df1, 0)}, $\nu_2$ = {context.number(df2, decimals)}"


def null_histograms(context: Context, test: str, designs: Sequence[tuple[int, int]]) -> None:
    """Simulated values of τ under their F density, in four panels."""
    grid = context.figure.subplots(2, 2)
    for axes, (m, k) in zip(grid.flat, designs, strict=True):
        studies = simulate_manova(
            [GROUP_SIZE] * k, m=m, replications=context.replications, rng=context.rng
        )
        tau = f_approximation(test, studies.statistics[test].to_numpy(), m=m, k=k, n=GROUP_SIZE * k)
        f_histogram(context, axes, tau.f, tau.df1, tau.df2)
        axes.set_title(f"{design_name(m, k)}\n{_degrees_of_freedom(context, tau.df1, tau.df2)}")
    for axes in grid[-1]:
        axes.set_xlabel(r"$\tau$")
    for axes in grid[:, 0]:
        axes.set_ylabel(context.text("Dichte", "Density"))
    legend_above(context, grid[0, 0])


def tau_curves(context: Context, test: str, statistics: Array, symbol: str) -> None:
    """τ as a function of the statistic, with a dot where it passes the critical value."""
    axes = context.figure.subplots()
    for series, (m, k) in enumerate(LARGE_DESIGNS):
        tau = f_approximation(test, statistics, m=m, k=k, n=GROUP_SIZE * k)
        axes.plot(statistics, tau.f, label=design_name(m, k), **line(series))
        c, order = tau.critical_value(ALPHA), np.argsort(tau.f)
        crossing = np.interp(c, np.asarray(tau.f)[order], statistics[order])
        axes.plot(crossing, c, ms=8, mec=INK, zorder=3, **points(series))
    axes.set(xlim=(0, statistics.max()), ylim=(0, 8), xlabel=symbol)
    axes.set_ylabel(r"$\tau$", rotation=0, labelpad=12)
    axes.legend()


def rejection_region(context: Context, test: str) -> None:
    """The F density of τ for the first large design, shaded beyond the critical value."""
    m, k = LARGE_DESIGNS[0]
    # The degrees of freedom do not depend on the value of the statistic.
    tau = f_approximation(test, 0.5, m=m, k=k, n=GROUP_SIZE * k)
    null, c = stats.f(tau.df1, tau.df2), tau.critical_value(ALPHA)
    axes = context.figure.subplots()
    x, tail = np.linspace(0, 4, 400), np.linspace(c, 4, 200)
    axes.plot(x, null.pdf(x), color=INK)
    axes.fill_between(tail, null.pdf(tail), color=VERMILION, lw=0)
    axes.axvspan(c, 4, color=VERMILION, alpha=0.08, lw=0)
    axes.axvline(c, color=VERMILION, ls="--", lw=1.5)
    region = context.text("Ablehnungsbereich", "Rejection region")
    axes.text(
        (c + 4) / 2, 0.72, f"{region}\n" + rf"$\tau > c$ = {context.number(c, 3)}", ha="center"
    )
    axes.annotate(
        context.text("Fläche", "Area") + rf" $\alpha$ = {context.number(ALPHA)}",
        (c + 0.2, null.pdf(c + 0.2) / 2),
        (c + 0.6, 0.28),
        arrowprops={"arrowstyle": "-", "color": INK},
    )
    axes.set(xlim=(0, 4), ylim=(0, 1), xlabel=r"$\tau$", ylabel=context.text("Dichte", "Density"))
    axes.set_title(f"{design_name(m, k)}:  {_degrees_of_freedom(context, tau.df1, tau.df2)}")


def estimated_sizes(context: Context, test: str) -> None:
    """The share of rejections under H0 in all eight designs, with Monte Carlo intervals."""
    designs = SMALL_DESIGNS + LARGE_DESIGNS
    axes = context.figure.subplots()
    for row, (m, k) in enumerate(designs):
        studies = simulate_manova(
            [GROUP_SIZE] * k, m=m, replications=context.replications, rng=context.rng
        )
        size = studies.rejection_rates(ALPHA).loc[test]
        axes.plot([size["lower"], size["upper"]], [row, row], color=BLUE)
        axes.plot(size["rate"], row, "o", ms=8, color=BLUE)
    axes.axvline(ALPHA, color=GREY, ls="--", lw=1.5)
    axes.set_title(rf"$\alpha$ = {context.number(ALPHA)}")
    reach = max(0.02, *np.abs(np.subtract(axes.get_xlim(), ALPHA)))
    axes.set_xlim(max(0, ALPHA - reach), ALPHA + reach)
    axes.locator_params(axis="x", nbins=5)
    axes.set_yticks(range(len(designs)), [design_name(m, k) for m, k in designs])
    axes.invert_yaxis()
    axes.set_xlabel(context.text("Geschätzter Testumfang", "Estimated size"))
