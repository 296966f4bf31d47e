"""Figures of the chapter on T = B + W."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, wrapped
from lehrmodul.figures._designs import Design, afford, steps
from lehrmodul.figures._parts import legend_within
from lehrmodul.figures._registry import figure
from lehrmodul.figures._scatter import Array, cloud, group_legend, mark_mean, neighbouring_pairs
from lehrmodul.figures._style import INK, colour, line, points
from lehrmodul.figures._vocabulary import GAP, SIZES, K, Wholes, axis_end
from lehrmodul.stats import simulate_manova


@figure(
    "sscp-deviations",
    Text("Die Abweichungen hinter T, B und W", "The deviations behind T, B and W"),
    data=Dataset("therapy", ("dBDI", "dGLU"), "COND", fewest=1, most=60),
)
def sscp_deviations(context: Context) -> None:
    data = context.data
    m = len(data.responses)
    pairs = neighbouring_pairs(m) if m > 1 else [(0, 0)]
    context.figure.need_height(0.4 + 3.0 * len(pairs))
    grid = context.figure.subplots(len(pairs), 3, sharex="row", sharey="row", squeeze=False)
    for panels, (x, y) in zip(grid, pairs, strict=True):
        _deviations(context, panels, data.y[:, [x, y]], beside=m == 1)
        across = data.responses[x] if m > 1 else context.text("Beobachtung", "Observation")
        panels[1].set_xlabel(across)
        panels[1].locator_params(axis="x", nbins=3)
        panels[0].set_ylabel(wrapped(data.responses[y], 24))
    grid[0, 0].set_title(context.text("$T$: gesamt", "$T$: total"))
    grid[0, 1].set_title(context.text("$B$: zwischen", "$B$: between"))
    grid[0, 2].set_title(context.text("$W$: innerhalb", "$W$: within"))
    group_legend(context, grid[0, 1], data.group.name)


def _deviations(context: Context, panels: Sequence[Axes], y: Array, beside: bool) -> None:
    """Draw the three kinds of deviation; ``beside`` puts those of a single response in a row."""
    total, between, within = panels
    group, drawn = context.data.group, 0
    for code, label in enumerate(group.labels):
        sample = y[group.codes == code]
        means = np.tile(sample.mean(axis=0), (len(sample), 1))
        centres = np.tile(y.mean(axis=0), (len(sample), 1))
        if beside:
            sample[:, 0] = means[:, 0] = centres[:, 0] = drawn + 1 + np.arange(len(sample))
            drawn += len(sample)
        ends = [(centres, sample), (centres, means), (means, sample)]
        for axes, segments in zip(panels, ends, strict=True):
            width = 2.5 if axes is between and not beside else 0.9
            lines = LineCollection(list(np.stack(segments, axis=1)), color=colour(code), lw=width)
            axes.add_collection(lines)
        for axes in (total, within):
            cloud(axes, sample, code, size=4.5)
        for axes in (between, within):
            mark_mean(axes, means.mean(axis=0), code, 8, label)
    for axes in (total, between):
        if beside:
            axes.axhline(y[:, 1].mean(), color=INK, lw=1)
        else:
            axes.plot(*y.mean(axis=0), marker="+", ms=14, mew=2.5, color=INK, zorder=5)


@figure(
    "sscp-expectation",
    Text("B wächst mit dem Gruppenunterschied, W nicht", "B grows with the difference, W does not"),
    replications=2_000,
    parameters=[K(3), SIZES(15), axis_end(GAP, 0.5)],
)
def sscp_expectation(context: Context, *, k: int, sizes: Wholes, gap: float) -> None:
    n, shares = sum(sizes), np.linspace(0, gap, 6)
    afford(context, [Design(2, sizes)] * len(shares))
    deviations = steps(k) - np.average(steps(k), weights=sizes)
    simulated = []
    for share in shares:
        studies = simulate_manova(
            sizes,
            # Only the first response is shown, and its variance is 1.
            means=np.outer(share * deviations, [1, 0]),
            replications=context.replications,
            rng=context.rng,
            keep_estimates=True,
        )
        assert studies.between is not None and studies.within is not None
        simulated.append([studies.between[:, 0, 0] / (k - 1), studies.within[:, 0, 0] / (n - k)])

    axes = context.figure.subplots()
    fine = np.linspace(0, shares[-1], 100)
    signal = fine**2 * (sizes @ deviations**2) / (k - 1)
    theory = [1 + signal, np.ones_like(fine)]
    for series, name in enumerate(["$B_{11}/(k-1)$", "$W_{11}/(n-k)$"]):
        averages = np.mean(simulated, axis=2)[:, series]
        label = f"{name}, " + context.text("simuliert", "simulated")
        axes.plot(shares, averages, ls="", ms=9 - 3 * series, label=label, **points(series))
        axes.plot(fine, theory[series], label=context.text("Theorie", "theory"), **line(series))
    axes.set_ylim(bottom=0)
    axes.set_xlabel(
        context.text("Abstand benachbarter Erwartungswerte", "Gap between neighbouring means")
    )
    axes.set_ylabel(context.text("Mittel über die Studien", "Average over the studies"))
    legend_within(context, axes, "upper left")
