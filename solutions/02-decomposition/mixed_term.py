"""The cross term of (u + v)(u + v)ᵀ for one person."""

import numpy as np

from lehrmodul.tasks.model import Output, ValueTask

# The person (8, 2) of the table in sheet.md.
_U, _V = np.array([1, -2]), np.array([2, -1])

task = ValueTask(
    covers=("Q5",),
    section="sscp-theorem",
    outputs=(Output("mixed_term"),),
    reference=lambda: np.outer(_U + _V, _U + _V) - np.outer(_U, _U) - np.outer(_V, _V),
)

task.right(lambda: [[4, -5], [-5, 4]])
task.right(lambda: np.outer(_U, _V) + np.outer(_V, _U))

task.mistake(
    "twice-one-product",
    de="Sie haben ein äußeres Produkt verdoppelt, wie in der binomischen Formel. Bei Vektoren "
    "kommt es aber auf die Reihenfolge an; Ihr Ergebnis ist deshalb nicht einmal symmetrisch.",
    en="You doubled one outer product, as in the binomial formula. But with vectors the order "
    "matters, which is why your result is not even symmetric.",
)(lambda: 2 * np.outer(_U, _V))

task.mistake("twice-one-product")(lambda: 2 * np.outer(_V, _U))

task.mistake(
    "one-product-only",
    de="Sie haben nur einen gemischten Term. Beim Ausmultiplizieren entstehen vier Produkte.",
    en="You have only one cross term. Multiplying out gives four products.",
)(lambda: np.outer(_U, _V))

task.mistake("one-product-only")(lambda: np.outer(_V, _U))

task.mistake(
    "inner-product",
    de="Sie haben innere Produkte gebildet, also Zahlen. Spalte mal Zeile ergibt eine Matrix.",
    en="You formed inner products, which are numbers. Column times row gives a matrix.",
)(lambda: 2 * _U @ _V)

task.mistake(
    "vanishes-for-each",
    de="Für eine einzelne Person verschwindet der gemischte Term nicht. Das tut er erst in der "
    "Summe über ihre Gruppe.",
    en="For a single person the cross term does not vanish. It does so only in the sum over "
    "their group.",
    observed=True,
)(lambda: np.zeros((2, 2)))
