"""Clouds of points in the plane, with their means and covariance ellipses."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from lehrmodul.figures._context import Context
from lehrmodul.figures._parts import legend_above
from lehrmodul.figures._style import INK, line, points

Array = NDArray[np.float64]

# Mahalanobis distance of an ellipse from its centre: its shadow is the mean ± 2 SD.
USUAL_RADIUS = 2.0


def ellipse(centre: ArrayLike, covariance: ArrayLike, radius: float = USUAL_RADIUS) -> Array:
    """The x and y coordinates of a covariance ellipse; a singular one is a line or a point."""
    covariance = np.asarray(covariance, dtype=float)
    # Going through the correlation works whatever the units of the two axes are.
    sd = np.sqrt(np.diag(covariance))
    correlation = covariance[0, 1] / sd[0] / sd[1] if sd.all() else 0.0
    angle = np.linspace(0, 2 * np.pi, 121)
    outline = np.cos([angle, angle - np.arccos(np.clip(correlation, -1, 1))])
    return np.asarray(centre, dtype=float)[:, None] + radius * sd[:, None] * outline


def mark_mean(
    axes: Axes, at: Iterable[float], code: int, size: float = 11, label: str = ""
) -> None:
    """A group's marker, large and outlined."""
    axes.plot(*at, ls="", ms=size, mec=INK, mew=1.3, zorder=4, label=label, **points(code))


def cloud(axes: Axes, sample: Array, code: int, size: float = 5) -> None:
    """The observations of one group, given as two columns."""
    crowded = len(sample) > 200
    size, alpha = (size / 2, 0.3) if crowded else (size, 0.75)
    axes.plot(*sample.T, ls="", ms=size, mew=0, alpha=alpha, rasterized=crowded, **points(code))


def describe_group(
    axes: Axes, sample: Array, code: int, label: str, size: float = 6, radius: float = USUAL_RADIUS
) -> None:
    """One group's observations, mean and, given two observations or more, covariance ellipse."""
    cloud(axes, sample, code, size)
    mean = sample.mean(axis=0)
    if len(sample) > 1:
        axes.plot(*ellipse(mean, np.cov(sample, rowvar=False), radius), lw=size / 3, **line(code))
    mark_mean(axes, mean, code, 2 * size, label)


def neighbouring_pairs(m: int) -> list[tuple[int, int]]:
    """As few pairs as show each of m ≥ 2 responses."""
    return [(min(first, m - 2), min(first, m - 2) + 1) for first in range(0, m, 2)]


def label_plane(panels: Sequence[Axes], x: str, y: str) -> None:
    """Name the axes of a row of panels that share their y axis."""
    panels[0].set_ylabel(y)
    for axes in panels:
        axes.set_xlabel(x)


def group_legend(context: Context, axes: Axes, title: str | None = None) -> None:
    """The groups of ``axes`` above the figure, which grows by the room that they take."""
    legend_above(context, axes, columns=6, title=title)
    context.figure.add_height(context.figure.height_of(context.figure.legends[-1]))
