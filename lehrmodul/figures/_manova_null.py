"""Pictures of a MANOVA statistic under H0, the same for Wilks' Λ and Pillai's V.

With the user's data, each shows their design, and their statistic where it has a place.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from scipy import stats
from scipy.optimize import brentq

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._designs import Design, afford, designs, require_invertible
from lehrmodul.figures._parameters import Parameter
from lehrmodul.figures._parts import (
    f_histogram,
    legend_above,
    legend_within,
    mark_observed,
    panel_grid,
)
from lehrmodul.figures._scatter import Array
from lehrmodul.figures._style import BLUE, GREY, INK, VERMILION, line, points, pt
from lehrmodul.figures._vocabulary import ALPHA, SIZES, K, M, Wholes, paired
from lehrmodul.stats import f_approximation, manova, simulate_manova
from lehrmodul.stats.criteria import FApproximation
from lehrmodul.stats.multivariate import Manova

# Pairs (m, k). Rao's F is exact for the small designs.
SMALL_DESIGNS = ((3, 2), (3, 3), (1, 4), (2, 4))
LARGE_DESIGNS = ((3, 4), (3, 9), (4, 4), (9, 4))

ANY_DATA = Dataset(fewest=1, most=60)
_SYMBOLS = {"wilks": r"$\Lambda$", "pillai": "$V$"}
# An axis grows by up to this factor to take in an observed value.
_MOST_STRETCHED = 3
# Below this, Λ is too close to 0 to calculate with.
_LEAST_LOG = -600


def histogram_parameters(pairs: Sequence[tuple[int, int]]) -> list[Parameter]:
    shading = Text(
        "Signifikanzniveau; mit ihm erscheint der Ablehnungsbereich",
        "significance level; with it, the rejection region appears",
    )
    return [*paired(pairs), SIZES(15), ALPHA(None, meaning=shading)]


TAU_PARAMETERS = [*paired(LARGE_DESIGNS), SIZES(15), ALPHA(0.05)]
REJECTION_PARAMETERS = [M(3, symbol=None), K(4, symbol=None), SIZES(15), ALPHA(0.05, symbol=None)]
SIZE_PARAMETERS = [*paired(SMALL_DESIGNS + LARGE_DESIGNS), SIZES(15), ALPHA(0.05, symbol=None)]


def design_name(context: Context, design: Design) -> str:
    name = f"$m$ = {design.m}, $k$ = {design.k}"
    return f"{name}, $n$ = {design.n}" if context.own_data else name


def observe(context: Context, test: str) -> Manova | None:
    """The test of the user's data, if there are any."""
    if not context.own_data:
        return None
    return manova(context.data.named, context.data.group.codes, test=test)


def _tau(test: str, statistic: object, design: Design) -> FApproximation:
    return f_approximation(test, statistic, m=design.m, k=design.k, n=design.n)


def _null(test: str, design: Design) -> FApproximation:
    """For the degrees of freedom, which do not depend on the value of the statistic."""
    return _tau(test, 0.5, design)


def statistic_at(test: str, design: Design, tau: float) -> float:
    """The value of Λ or V that gives this τ."""
    null = _null(test, design)
    ratio = tau * null.df1 / null.df2
    if test == "pillai":
        return min(design.k - 1, design.m) * ratio / (1 + ratio)

    def excess(log_lambda: float) -> float:
        return float(_tau(test, np.exp(log_lambda), design).f - tau)

    return float(np.exp(brentq(excess, _LEAST_LOG, 0) if excess(_LEAST_LOG) > 0 else _LEAST_LOG))


def _planned(context: Context, m: Wholes, k: Wholes, sizes: Wholes) -> list[Design]:
    planned = designs(context, m, k, sizes)
    require_invertible(context, *planned)
    return planned


def _degrees_of_freedom(context: Context, null: FApproximation) -> str:
    df1, df2 = null.df1, null.df2
    decimals = 0 if np.isclose(df2, round(df2), rtol=0) else 2
    return rf"$\nu_1$ = {context.number(df1, 0)}, $\nu_2$ = {context.number(df2, decimals)}"


def _exactness(context: Context, null: FApproximation) -> str:
    """In the book, the text says which cases are exact; for other cases the figure must."""
    if context.as_in_book:
        return ""
    return context.text(
        *((" (exakt)", " (exact)") if null.exact else (" (genähert)", " (approximate)"))
    )


def _observed_label(context: Context, result: Manova) -> str:
    assert result.pvalue is not None
    parts = (
        f"{_SYMBOLS[result.test]} = {context.number(result.statistic, 3)}",
        rf"$\tau$ = {context.number(result.f)}",
        context.pvalue(result.pvalue, 4),
    )
    return context.text("beobachtet: ", "observed: ") + ";  ".join(parts)


def _reach(usual: float, result: Manova | None) -> float:
    """The end of an axis of τ. Drawn to scale, a far value would shrink the density to a line."""
    if result is None or result.f > _MOST_STRETCHED * usual:
        return usual
    return max(usual, 1.1 * result.f)


def null_histograms(
    context: Context, test: str, *, m: Wholes, k: Wholes, sizes: Wholes, alpha: float | None
) -> None:
    """Simulated values of τ under their F density, with a panel for each design."""
    planned, result = _planned(context, m, k, sizes), observe(context, test)
    afford(context, planned)
    grid = panel_grid(context, len(planned))
    for axes, design in zip(grid.flat, planned, strict=True):
        studies = simulate_manova(
            design.sizes, m=design.m, replications=context.replications, rng=context.rng
        )
        tau = _tau(test, studies.statistics[test].to_numpy(), design)
        reach = 1.15 * tau.critical_value(alpha) if alpha else 0
        if result is not None:
            reach = _reach(max(reach, min(20, tau.critical_value(0.005))), result)
        f_histogram(context, axes, tau.f, tau.df1, tau.df2, reach=reach)
        name = design_name(context, design)
        numbers = _degrees_of_freedom(context, tau)
        if alpha:
            _shade_rejection(context, axes, tau.critical_value(alpha))
        if result is not None:
            mark_observed(axes, result.f, _observed_label(context, result), INK, ls=":", lw=2.5)
        if len(planned) == 3:
            axes.set_title(f"{name}\n{numbers}\n{_exactness(context, tau).strip()}", size="medium")
        else:
            axes.set_title(f"{name}{_exactness(context, tau)}\n{numbers}")
    for axes in grid[-1]:
        axes.set_xlabel(r"$\tau$")
    for axes in grid[:, 0]:
        axes.set_ylabel(context.text("Dichte", "Density"))
    legend_above(context, grid[0, 0])


def _shade_rejection(context: Context, axes: Axes, c: float) -> None:
    region = context.text("Ablehnungsbereich", "rejection region")
    axes.axvspan(c, axes.get_xlim()[1], color=VERMILION, alpha=0.15, lw=0, label=region)
    axes.axvline(c, color=VERMILION, ls="--", lw=1.5)
    label = f"$c$ = {context.number(c, 3)}"
    ground = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text(0.98, 0.95, label, ha="right", va="top", transform=axes.transAxes, bbox=ground)


def tau_curves(
    context: Context, test: str, *, m: Wholes, k: Wholes, sizes: Wholes, alpha: float
) -> None:
    """τ as a function of the statistic, with a dot where it passes the critical value."""
    planned, result = _planned(context, m, k, sizes), observe(context, test)
    critical = [_null(test, design).critical_value(alpha) for design in planned]
    top = max(8, 1.3 * max(critical), 0 if result is None else 1.2 * result.f)
    ends = [statistic_at(test, design, top) for design in planned]
    statistics, limits = _statistic_axis(test, ends)
    axes = context.figure.subplots()
    for series, (design, c, end) in enumerate(zip(planned, critical, ends, strict=True)):
        # V stays below s.
        x = statistics[statistics < min(design.k - 1, design.m)] if test == "pillai" else statistics
        if not x[0] <= end <= x[-1]:
            # Here the curve is too steep for the even steps.
            x = np.union1d(x, end)
        axes.plot(x, _tau(test, x, design).f, label=design_name(context, design), **line(series))
        axes.plot(statistic_at(test, design, c), c, ms=8, mec=INK, zorder=3, **points(series))
    if result is not None:
        axes.lines[-1].set(label=context.text("kritischer Wert", "critical value"), ls="")
        label = _observed_label(context, result)
        axes.plot(result.statistic, result.f, "*", ms=16, color=VERMILION, label=label)
    axes.set(xlim=limits, ylim=(0, top), xlabel=_SYMBOLS[test])
    axes.set_ylabel(r"$\tau$", rotation=0, labelpad=pt(12))
    legend_within(context, axes, "best")


def _statistic_axis(test: str, ends: list[float]) -> tuple[Array, tuple[float, float]]:
    """Steps and limits for curves that leave the picture at these values of the statistic."""
    if test == "pillai":
        right = 2 if 1 < max(ends) <= 2 else 1.1 * max(ends)
        return np.linspace(0, right, 400), (0, right)
    left = 0 if min(ends) < 0.7 else 1 - 1.5 * (1 - min(ends))
    return np.linspace(max(left, 0.01), 1, 400), (left, 1)


def rejection_region(
    context: Context, test: str, *, m: int, k: int, sizes: Wholes, alpha: float
) -> None:
    """The F density of τ, shaded beyond the critical value."""
    (design,), result = _planned(context, (m,), (k,), sizes), observe(context, test)
    tau = _null(test, design)
    null, c = stats.f(tau.df1, tau.df2), tau.critical_value(alpha)
    right = _reach(max(4, 2 * c), result)
    axes = context.figure.subplots()
    x, tail = np.linspace(0, right, 400), np.linspace(c, right, 200)
    # For ν1 = 1 the density has no bound at 0.
    top, unit = max(1, 1.05 * null.pdf(x[10:]).max()), right / 4
    axes.plot(x, null.pdf(x), color=INK)
    axes.fill_between(tail, null.pdf(tail), color=VERMILION, lw=0)
    axes.axvspan(c, right, color=VERMILION, alpha=0.08, lw=0)
    axes.axvline(c, color=VERMILION, ls="--", lw=1.5)
    region = context.text("Ablehnungsbereich", "Rejection region")
    rule = rf"$\tau > c$ = {context.number(c, 3)}"
    axes.text((c + right) / 2, 0.72 * top, f"{region}\n{rule}", ha="center")
    # The pointer must end where the tail still has some height.
    inside = min(c + 0.2, null.isf(alpha / 4))
    axes.annotate(
        context.text("Fläche", "Area") + rf" $\alpha$ = {context.short(alpha)}",
        (inside, null.pdf(inside) / 2),
        (c + 0.6 * unit, 0.28 * top),
        arrowprops={"arrowstyle": "-", "color": INK},
    )
    axes.set(xlim=(0, right), ylim=(0, top))
    axes.set(xlabel=r"$\tau$", ylabel=context.text("Dichte", "Density"))
    numbers = _degrees_of_freedom(context, tau) + _exactness(context, tau)
    axes.set_title(f"{design_name(context, design)}:  {numbers}")
    if result is not None:
        mark_observed(axes, result.f, _observed_label(context, result), BLUE, ymax=0.24, lw=3)
        legend_above(context, axes)


def estimated_sizes(
    context: Context, test: str, *, m: Wholes, k: Wholes, sizes: Wholes, alpha: float
) -> None:
    """The share of rejections under H0 in each design, with its Monte Carlo interval."""
    planned = _planned(context, m, k, sizes)
    afford(context, planned)
    axes = context.figure.subplots()
    for row, design in enumerate(planned):
        studies = simulate_manova(
            design.sizes, m=design.m, replications=context.replications, rng=context.rng
        )
        size = studies.rejection_rates(alpha).loc[test]
        axes.plot([size["lower"], size["upper"]], [row, row], color=BLUE)
        axes.plot(size["rate"], row, "o", ms=8, color=BLUE)
    axes.axvline(alpha, color=GREY, ls="--", lw=1.5)
    axes.set_title(rf"$\alpha$ = {context.short(alpha)}")
    reach = max(0.4 * alpha, *np.abs(np.subtract(axes.get_xlim(), alpha)))
    axes.set_xlim(max(0, alpha - reach), alpha + reach)
    axes.locator_params(axis="x", nbins=5)
    axes.set_yticks(range(len(planned)), [design_name(context, design) for design in planned])
    axes.invert_yaxis()
    axes.set_xlabel(context.text("Geschätzter Testumfang", "Estimated size"))
