"""Figures of the chapter on one-way ANOVA."""

import math

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, wrapped
from lehrmodul.figures._parts import boxes
from lehrmodul.figures._registry import figure


@figure(
    "group-boxplots",
    Text("Boxplots jeder Zielvariable nach Gruppen", "Box plots of each response by group"),
    height=3.8,
    data=Dataset("therapy", ("dBDI",), "COND", most=24),
)
def group_boxplots(context: Context) -> None:
    data = context.data
    m = len(data.responses)
    columns = 1 if m == 1 or len(data.group.labels) > 12 else 2
    rows = math.ceil(m / columns)
    context.figure.set_figheight(max(context.figure.get_figheight(), 3.2 * rows))
    for position, response in enumerate(data.responses):
        axes = context.figure.add_subplot(rows, columns, position + 1)
        boxes(axes, data.y[:, position], data.group, room=56 // columns)
        axes.set_ylabel(wrapped(response, 22))
