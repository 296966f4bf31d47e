"""Figures of the chapter on one-way ANOVA."""

import math

import numpy as np
from scipy.stats import f as f_distribution

from lehrmodul import stats
from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, wrapped
from lehrmodul.figures._designs import Design, afford, steps
from lehrmodul.figures._levels import boxes
from lehrmodul.figures._parts import decimals_for, f_histogram, legend_above, rate_curve
from lehrmodul.figures._rates import student_errors
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import GREY, INK, VERMILION, colour, points, pt
from lehrmodul.figures._vocabulary import ALPHA, DF, GAP, SIZES, K, Wholes, axis_end

_INTELLIGENCE = Dataset("study_success", ("intelligence",), "group")
# Beyond this, a pair would have less than a pixel.
_MOST_FOR_DISTANCES = 1000


@figure(
    "group-boxplots",
    Text("Boxplots jeder Zielvariablen nach Gruppen", "Box plots of each response by group"),
    height=3.8,
    data=Dataset("study_success", ("intelligence",), "group", most=24),
)
def group_boxplots(context: Context) -> None:
    data = context.data
    m = len(data.responses)
    # Long names need the whole width.
    letters = max(len(word) for name in data.group.full_labels for word in name.split() or [""])
    k = len(data.group.labels)
    columns = 1 if m == 1 or k > 12 or (m <= 4 and letters > 12) else 2
    if context.figure.fixed and m > 1:
        columns = 3 if m in (3, 5, 6) else 2
    rows, extra = math.ceil(m / columns), 0.0
    context.figure.need_height(max(3.8, 3.2 * rows))
    for position, response in enumerate(data.responses):
        axes = context.figure.add_subplot(rows, columns, position + 1)
        extra = boxes(axes, data.y[:, position], data.group, room=56 // columns)
        axes.set_ylabel(wrapped(response, 22))
    context.figure.add_height(rows * extra)


@figure(
    "anova-deviations",
    Text("Die Abweichungen hinter den drei Quadratsummen", "Deviations behind the sums of squares"),
    data=_INTELLIGENCE,
)
def anova_deviations(context: Context) -> None:
    data = context.data
    order = np.argsort(data.group.codes, kind="stable")
    y, codes = data.y[order, 0], data.group.codes[order]
    own, grand = data.group.means(data.y[:, 0])[codes], np.full(len(y), y.mean())
    x = np.arange(len(y)) + 2 * codes
    panels = (
        ("T", context.text("gesamt", "total"), grand, y),
        ("B", context.text("zwischen", "between"), grand, own),
        ("W", context.text("innerhalb", "within"), own, y),
    )
    decimals = decimals_for(np.sum((y - grand) ** 2), digits=5)
    row = context.figure.subplots(1, 3, sharey=True)
    for axes, (letter, name, start, end) in zip(row, panels, strict=True):
        for code, label in enumerate(data.group.labels):
            rows = codes == code
            axes.vlines(x[rows], start[rows], end[rows], color=colour(code), lw=1)
            axes.plot(x[rows], end[rows], ls="", ms=3.5, label=label, **points(code))
            axes.hlines(start[rows][0], x[rows][0] - 1.5, x[rows][-1] + 1.5, color=INK, lw=1.5)
        squares = context.number(np.sum((end - start) ** 2), decimals)
        axes.set_title(f"{name}\n$SS_{letter}$ = {squares}")
        axes.set_xticks([])
    row[0].set_ylabel(wrapped(data.responses[0], 26))
    row[1].set_xlabel(context.text("Beobachtungen", "Observations"))
    legend_above(context, row[0], columns=6)


@figure(
    "anova-null",
    Text("Nullverteilung von F mit Ablehnungsbereich", "Null distribution of F, rejection region"),
    height=3.8,
    replications=10_000,
    parameters=[K(3), SIZES(15), ALPHA(0.05)],
)
def anova_null(context: Context, *, k: int, sizes: Wholes, alpha: float) -> None:
    df1, df2 = k - 1, sum(sizes) - k
    afford(context, [Design(1, sizes)])
    simulation = stats.simulate_tests(
        sizes, tests=["anova"], m=1, replications=context.replications, rng=context.rng
    )
    values, c = simulation.statistics["anova"], f_distribution.isf(alpha, df1, df2)
    axes = context.figure.subplots()
    # Far enough for the note to fit into the rejection region.
    f_histogram(context, axes, values, df1, df2, reach=1.8 * c)
    region = context.text("Ablehnungsbereich", "rejection region")
    axes.axvspan(c, axes.get_xlim()[1], color=VERMILION, alpha=0.15, lw=0, label=region)
    axes.axvline(c, color=VERMILION, ls="--")
    note = context.text(
        "$c$ = {c}\n{share} % der simulierten\nWerte liegen darüber",
        "$c$ = {c}\n{share}% of the simulated\nvalues lie above it",
        c=context.number(c),
        share=context.number(100 * np.mean(values > c), 1 if alpha >= 0.01 else 2),
    )
    right, top = axes.get_xlim()[1], axes.get_ylim()[1]
    axes.text(c + round(0.02 * right, 2), round(0.53 * top, 1), note)
    axes.set(xlabel="$F$", ylabel=context.text("Dichte", "Density"))
    legend_above(context, axes)


@figure(
    "anova-distances",
    Text("Quadrierte Abstände aller Paare", "Squared distances between all pairs"),
    height=5,
    data=_INTELLIGENCE,
)
def anova_distances(context: Context) -> None:
    data = context.data
    if len(data.y) > _MOST_FOR_DISTANCES:
        raise InputError(
            context.text(
                "Die Abstandstabelle fasst bis zu {most} Zeilen, nicht {n}.",
                "The table of distances holds up to {most} rows, not {n}.",
                most=_MOST_FOR_DISTANCES,
                n=len(data.y),
            )
        )
    y = data.y[np.lexsort((data.y[:, 0], data.group.codes)), 0]
    context.figure.set_layout_engine("compressed")
    axes = context.figure.subplots()
    image = axes.imshow(np.subtract.outer(y, y) ** 2, cmap="Blues", extent=(0, len(y), len(y), 0))
    sizes = np.bincount(data.group.codes)
    for start, end in zip(np.cumsum(sizes) - sizes, np.cumsum(sizes), strict=True):
        corners = [start, end, end, start, start], [start, start, end, end, start]
        axes.plot(*corners, color=VERMILION, lw=2.5, clip_on=False, zorder=3)
    middles = np.cumsum(sizes) - sizes / 2
    labels = [wrapped(label, 20) for label in data.group.labels]
    crowded = max(map(len, labels)) * len(y) / sizes.min() > 40
    size = pt(min(12, 280 / len(labels)))
    if crowded:
        context.figure.need_height(6.2)
    axes.set_xticks(middles, labels, rotation=90 if crowded else 0, fontsize=size)
    axes.set_yticks(middles, labels, fontsize=size)
    axes.tick_params(length=0, pad=pt(6))
    axes.spines[:].set_visible(True)
    label = context.text("Quadrierter Abstand", "Squared distance")
    context.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.05, 1)), label=label)


@figure(
    "anova-rank-power",
    Text("Teststärke von F, Kruskal-Wallis und Mood", "Power of F, Kruskal-Wallis and Mood"),
    replications=1000,
    parameters=[K(3), SIZES(15), ALPHA(0.05), axis_end(GAP, 1), DF(2, symbol=None)],
)
def anova_rank_power(
    context: Context, *, k: int, sizes: Wholes, alpha: float, gap: float, df: int
) -> None:
    tests = {
        "anova": context.text("F-Test", "F test"),
        "kruskal-wallis": "Kruskal-Wallis",
        "mood": "Mood",
    }
    noises = {
        context.text("normalverteilte Fehler", "normal errors"): None,
        context.text("schwere Ränder", "heavy tails") + f" ($t_{{{df}}}$)": student_errors(df),
    }
    gaps = np.linspace(0, gap, 6)
    # Ranking takes about five times as long as the rest.
    afford(context, [Design(5, sizes)] * len(noises) * len(gaps))
    row = context.figure.subplots(1, 2, sharey=True)
    for axes, (title, errors) in zip(row, noises.items(), strict=True):
        rates = [
            stats.simulate_tests(
                sizes,
                tests=list(tests),
                means=step * steps(k),
                errors=errors,
                replications=context.replications,
                rng=context.rng,
            ).rejection_rates(alpha)
            for step in gaps
        ]
        for series, (test, label) in enumerate(tests.items()):
            rate_curve(axes, gaps, [table.loc[test] for table in rates], series, label)
        axes.axhline(alpha, color=GREY, lw=1, ls=":")
        axes.set(title=title, ylim=(0, 1.03))
    row[0].set_ylabel(context.text("Ablehnungsrate", "Rejection rate"))
    context.figure.supxlabel(
        context.text("Abstand benachbarter Gruppen", "Gap between neighbouring groups")
    )
    legend_above(context, row[0])
