"""The levels of a factor along an axis, under their whole names, and a box plot for each."""

import math
from itertools import product
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from lehrmodul.figures._canvas import CourseFigure
from lehrmodul.figures._data import Factor, wrapped
from lehrmodul.figures._parts import spread
from lehrmodul.figures._style import FONT_SIZE, GREY, INK, WIDTH, points, pt

# Of level labels: the most lines, and the shortest line in which a word may be broken.
_MOST_LINES, _SHORTEST_BROKEN = 7, 10
# The height in inches that every figure has to spare for its tick labels.
_SPARE = 0.45


def factor_axis(axes: Axes, factor: Factor, room: int = 60) -> float:
    """Label the positions 0, 1, … with the levels, and return the inches that this adds below.

    ``room`` is the width in letters that the axes have in the book.
    """
    figure = cast(CourseFigure, axes.figure)
    room = int(room * figure.room[0] / WIDTH)
    labels, size, rotation = _arranged(factor.full_labels, room)
    axes.set_xticks(range(len(labels)), labels, rotation=rotation, fontsize=pt(size))
    axes.set_xlim(-0.6, len(labels) - 0.4)
    axes.set_xlabel(wrapped(factor.name, room))
    return max(0, max(map(figure.height_of, axes.get_xticklabels())) - _SPARE)


def _arranged(names: tuple[str, ...], room: int) -> tuple[list[str], float, int]:
    """The names in lines, their type size and their rotation."""
    longest_word = max(map(len, " ".join(names).split()), default=0)
    # Smaller type is better than broken words, and those are better than turning one's head.
    for needed, size in product([longest_word, _SHORTEST_BROKEN], [FONT_SIZE, 11, 10]):
        each = int(room * FONT_SIZE / size) // len(names)
        labels = [wrapped(name, max(each, 1)) for name in names]
        if needed <= each and max(label.count("\n") for label in labels) < _MOST_LINES:
            return labels, size, 0
    # A letter is about 7.5 points wide, and a line with its share of the gap 16 points high.
    points_each = 7.5 * room / len(names)
    lines, longest = max(1, int(points_each / 16)), max(map(len, names))
    width = max(20, min(longest_word, 30), math.ceil(longest / lines))
    while max(wrapped(name, width).count("\n") for name in names) >= lines:
        width += 2
    return [wrapped(name, width) for name in names], min(FONT_SIZE, points_each), 90


def boxes(
    axes: Axes, values: NDArray[np.float64], factor: Factor, room: int = 60, *, plain: bool = False
) -> float:
    """A box plot for each level, with every observation on top of it. Returns as `factor_axis`.

    ``plain`` is for blocks, which must not borrow the colours of the treatments.
    """
    for code in range(len(factor.labels)):
        style = {"color": GREY, "marker": "o"} if plain else points(code)
        sample = values[factor.codes == code]
        axes.boxplot(
            sample,
            positions=[code],
            widths=0.6,
            showfliers=False,
            manage_ticks=False,
            patch_artist=True,
            boxprops={"facecolor": (style["color"], 0.15), "edgecolor": GREY},
            whiskerprops={"color": GREY},
            capprops={"color": GREY},
            medianprops={"color": INK, "linewidth": 2},
        )
        size = 5.5 if len(sample) <= 40 else 3
        axes.plot(code + spread(len(sample)), sample, ls="", ms=size, alpha=0.8, **style)
    return factor_axis(axes, factor, room)
