"""Figures of the complete analysis of the penguins."""

import numpy as np
from scipy import stats

from lehrmodul._language import Text
from lehrmodul.data.datasets import load_dataset
from lehrmodul.data.names import display_name
from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, GREY, points
from lehrmodul.stats import estimate

_MEASUREMENTS = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]


@figure("choice-penguins", Text("Körpermaße der Pinguine", "Body measurements of the penguins"))
def choice_penguins(context: Context) -> None:
    groups = load_dataset("penguins").groupby("species", observed=True)
    panels = context.figure.subplots(1, 2)
    pairs = [_MEASUREMENTS[:2], _MEASUREMENTS[2:]]
    for axes, (x, y) in zip(panels, pairs, strict=True):
        for position, (species, birds) in enumerate(groups):
            label = display_name(species, context.lang)
            axes.plot(birds[x], birds[y], ls="", ms=4.5, alpha=0.7, label=label, **points(position))
        axes.set(xlabel=display_name(x, context.lang), ylabel=display_name(y, context.lang))
    legend_above(context, panels[0])


@figure(
    "choice-penguin-residuals",
    Text("Q-Q-Diagramme der Pinguin-Residuen", "Q-Q plots of the penguins' residuals"),
    height=5.4,
)
def choice_penguin_residuals(context: Context) -> None:
    birds = load_dataset("penguins").dropna(subset=_MEASUREMENTS)
    residuals = estimate(_MEASUREMENTS, "species", data=birds).residuals
    quantiles = stats.norm.ppf((np.arange(len(birds)) + 0.5) / len(birds))
    grid = context.figure.subplots(2, 2, sharex=True)
    for axes, name, column in zip(grid.flat, _MEASUREMENTS, residuals.T, strict=True):
        axes.axline((0, 0), slope=column.std(), color=GREY, lw=1.2)
        axes.plot(quantiles, np.sort(column), "o", color=BLUE, ms=3)
        axes.set_title(display_name(name, context.lang))
    context.figure.supxlabel(context.text("Normalquantil", "Normal quantile"))
    context.figure.supylabel(context.text("Residuum", "Residual"))
