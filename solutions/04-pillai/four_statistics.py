"""four_statistics(eigenvalues)"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from lehrmodul._language import Text
from lehrmodul.stats.criteria import statistic
from lehrmodul.tasks.model import Answer, Array, Case, FunctionTask, Output
from .._shared.manova import Draw


def _reference(eigenvalues: Array) -> tuple[Any, ...]:
    falling = np.sort(eigenvalues)[::-1]
    return tuple(
        statistic(name, falling) for name in ("wilks", "pillai", "hotelling-lawley", "roy")
    )


def _in_order(*positions: int) -> Draw:
    """Position 0 is the largest of three positive eigenvalues, and 3 is a zero."""

    def draw(rng: Generator) -> tuple[Array]:
        values = np.round(rng.uniform([1.7, 0.7, 0.1, 0], [4, 0.95, 0.4, 0]), 2)
        return (values[list(positions)],)

    return draw


task = FunctionTask(
    covers=("Q7",),
    section="pillai-overview",
    outputs=(Output("wilks"), Output("pillai"), Output("hotelling_lawley"), Output("roy")),
    cases=(
        Case(Text("ein Eigenwert", "one eigenvalue"), _in_order(0), count=2),
        Case(Text("fallende Eigenwerte", "falling eigenvalues"), _in_order(0, 1), count=2),
        Case(Text("steigende Eigenwerte", "rising eigenvalues"), _in_order(2, 1, 0), count=2),
        Case(Text("ungeordnet, mit Nullen", "unordered, with zeros"), _in_order(3, 1, 0, 3, 2), 2),
    ),
    reference=_reference,
)


def _four(
    wilks: Callable[[Array], Any] = lambda values: np.prod(1 / (1 + values)),
    pillai: Callable[[Array], Any] = lambda values: np.sum(values / (1 + values)),
    hotelling_lawley: Callable[[Array], Any] = np.sum,
    roy: Callable[[Array], Any] = np.max,
) -> Answer:
    return lambda values: tuple(f(values) for f in (wilks, pillai, hotelling_lawley, roy))


task.right(_four())


@task.right
def _(eigenvalues: Array) -> Any:
    eigenvalues.sort()
    unexplained = [1 / (1 + value) for value in eigenvalues]
    return {
        "roy": eigenvalues[-1],
        "wilks": np.exp(-np.log1p(eigenvalues).sum()),
        "pillai": len(eigenvalues) - sum(unexplained),
        "hotelling_lawley": sum(eigenvalues),
    }


task.mistake(
    "order-assumed",
    de="Für Roy nehmen Sie den ersten, den letzten oder den kleinsten Eigenwert. λ₁ bezeichnet "
    "den größten, und die Eigenwerte können in jeder Reihenfolge kommen.",
    en="For Roy you take the first, the last or the smallest eigenvalue. λ₁ stands for the "
    "largest, and the eigenvalues may come in any order.",
    score=14 / 16,
)(_four(roy=lambda values: values[0]))
task.mistake("order-assumed", score=14 / 16)(_four(roy=lambda values: values[-1]))
task.mistake("order-assumed", score=13 / 16)(_four(roy=np.min))

task.mistake(
    "roy-as-share",
    de="Für Roy geben Sie λ₁/(1 + λ₁) zurück, wie manche Programme. Gefragt ist der Eigenwert "
    "selbst.",
    en="For Roy you return λ₁/(1 + λ₁), as some programs do. The task asks for the eigenvalue "
    "itself.",
    score=3 / 4,
)(_four(roy=lambda values: np.max(values / (1 + values))))

task.mistake(
    "sum-for-product",
    de="Für Λ addieren Sie. Wilks multipliziert die unerklärten Anteile der "
    "Diskriminanzrichtungen, denn Λ ist ein Quotient von Determinanten.",
    en="You add for Λ. Wilks multiplies the unexplained shares of the discriminant directions, "
    "since Λ is a ratio of determinants.",
    score=13 / 16,
)(_four(wilks=lambda values: np.sum(1 / (1 + values))))

task.mistake(
    "product-for-sum",
    de="Sie multiplizieren, wo eine Spur gefragt ist. Eine Spur ist die Summe der Eigenwerte.",
    en="You multiply where a trace is asked for. A trace is the sum of the eigenvalues.",
    score=13 / 16,
)(_four(pillai=lambda values: np.prod(values / (1 + values))))
task.mistake("product-for-sum", score=13 / 16)(_four(hotelling_lawley=np.prod))

task.mistake(
    "shares-swapped",
    de="Sie verwechseln den erklärten Anteil λ/(1 + λ) mit dem unerklärten 1/(1 + λ). Welchen "
    "verwendet Wilks, welchen Pillai?",
    en="You confuse the explained share λ/(1 + λ) with the unexplained share 1/(1 + λ). Which "
    "does Wilks use, and which Pillai?",
    score=3 / 4,
)(_four(wilks=lambda values: np.prod(values / (1 + values))))
task.mistake("shares-swapped", score=3 / 4)(_four(pillai=lambda values: np.sum(1 / (1 + values))))

task.mistake(
    "summed-too-early",
    de="Sie fassen zuerst die Eigenwerte zusammen und bilden dann einen Anteil. Jeder Eigenwert "
    "hat seinen eigenen Anteil; erst diese werden zusammengefasst.",
    en="You combine the eigenvalues first and then form a share. Each eigenvalue has a share of "
    "its own, and it is these that are combined.",
    score=13 / 16,
)(_four(pillai=lambda values: values.sum() / (1 + values.sum())))
task.mistake("summed-too-early", score=13 / 16)(_four(wilks=lambda values: 1 / (1 + values.prod())))

task.mistake(
    "reciprocal-missing",
    de="Sie geben 1/Λ zurück. Λ liegt zwischen 0 und 1 und fällt, wenn die Eigenwerte wachsen.",
    en="You return 1/Λ. Λ lies between 0 and 1, and falls as the eigenvalues grow.",
    score=3 / 4,
)(_four(wilks=lambda values: np.prod(1 + values)))

task.mistake(
    "brackets-missing",
    de="Dem Nenner 1 + λ fehlen die Klammern. Python liest `x / 1 + y` als `(x / 1) + y`.",
    en="The denominator 1 + λ needs brackets. Python reads `x / 1 + y` as `(x / 1) + y`.",
    score=1 / 2,
)(_four(wilks=lambda values: np.prod(1 + values), pillai=lambda values: 2 * values.sum()))
