"""The figure of the matrix refresher."""

import numpy as np

from lehrmodul._language import Text
from lehrmodul.figures._context import Context
from lehrmodul.figures._registry import figure
from lehrmodul.figures._style import BLUE, INK, SKY, VERMILION


@figure(
    "matrix-ellipses",
    Text("Spur, Determinante und Eigenwerte im Bild", "Trace, determinant and eigenvalues"),
    height=3.7,
)
def matrix_ellipses(context: Context) -> None:
    angles = np.linspace(0, 2 * np.pi, 200)
    circle = np.array([np.cos(angles), np.sin(angles)])
    panels = context.figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, covariance in zip(panels, [0, 3, 5], strict=True):
        matrix = np.array([[5, covariance], [covariance, 5]])
        eigenvalues, eigenvectors = np.linalg.eigh(matrix)
        half_axes = eigenvectors * np.sqrt(eigenvalues.clip(0))
        axes.fill(*half_axes @ circle, facecolor=(SKY, 0.3), edgecolor=BLUE, lw=2)
        for x, y in half_axes.T:
            side = np.sign(y) or np.sign(x)
            axes.plot([0, side * x], [0, side * y], color=VERMILION, lw=2.5)
        axes.plot(0, 0, "o", color=INK, ms=4)
        smaller, larger = (context.number(value, 0) for value in eigenvalues)
        determinant = context.number(np.linalg.det(matrix), 0)
        axes.set_title(context.text("Kovarianz", "Covariance") + f" {covariance}")
        axes.set_xlabel(
            rf"$\lambda_1 = {larger}$, $\lambda_2 = {smaller}$"
            + "\n"
            + context.text("Spur", "Trace")
            + f" {np.trace(matrix)}\n"
            + context.text("Determinante", "Determinant")
            + f" {determinant}"
        )
        axes.set(aspect="equal", xlim=(-3, 3), ylim=(-3, 3), xticks=[-2, 0, 2], yticks=[-2, 0, 2])
