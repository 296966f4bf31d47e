"""The figure of the matrix refresher."""

import numpy as np

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._plane import covariance_matrix
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, INK, SKY, VERMILION
from lehrmodul.figures._vocabulary import CORRELATION, VARIANCES, Numbers


@figure(
    "matrix-ellipses",
    Text("Spur, Determinante und Eigenwerte im Bild", "Trace, determinant and eigenvalues"),
    height=3.7,
    parameters=[
        VARIANCES([5, 5], low=0.5, high=20),
        CORRELATION.listed(0, 0.6, 1, most=3, low=-1, high=1),
    ],
)
def matrix_ellipses(context: Context, *, variances: Numbers, correlation: Numbers) -> None:
    def rounded(value: float) -> str:
        return context.short(round(value, 2))

    # Eigenvalues with decimals get a line each.
    context.figure.add_height(0 if context.as_in_book else 0.3)
    tick = max(1, round(max(variances) ** 0.5))
    ticks, limits = [-tick, 0, tick], (-1.5 * tick, 1.5 * tick)
    angles = np.linspace(0, 2 * np.pi, 200)
    circle = np.array([np.cos(angles), np.sin(angles)])
    panels = context.figure.subplots(1, len(correlation), sharex=True, sharey=True, squeeze=False)
    for axes, rho in zip(panels[0], correlation, strict=True):
        matrix = covariance_matrix(variances, rho)
        eigenvalues, eigenvectors = np.linalg.eigh(matrix)
        half_axes = eigenvectors * np.sqrt(eigenvalues.clip(0))
        axes.fill(*half_axes @ circle, facecolor=(SKY, 0.3), edgecolor=BLUE, lw=2)
        for x, y in half_axes.T:
            side = np.sign(y) or np.sign(x)
            axes.plot([0, side * x], [0, side * y], color=VERMILION, lw=2.5)
        axes.plot(0, 0, "o", color=INK, ms=4)
        smaller, larger = map(rounded, eigenvalues)
        determinant = rounded(np.linalg.det(matrix))
        axes.set_title(context.text("Kovarianz", "Covariance") + f" {rounded(matrix[0, 1])}")
        axes.set_xlabel(
            context.formula(rf"\lambda_1 = {larger}")
            + (", " if context.as_in_book else "\n")
            + context.formula(rf"\lambda_2 = {smaller}")
            + "\n"
            + context.text("Spur", "Trace")
            + f" {rounded(np.trace(matrix))}\n"
            + context.text("Determinante", "Determinant")
            + f" {determinant}"
        )
        axes.set(aspect="equal", xlim=limits, ylim=limits, xticks=ticks, yticks=ticks)
