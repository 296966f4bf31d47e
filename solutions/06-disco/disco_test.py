"""The task ``disco_test``: the whole permutation test."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from lehrmodul._language import Text
from lehrmodul.stats import disco
from lehrmodul.tasks.model import Answer, Approx, Array, Case, Output, SimulationTask
from . import _explanations as shared
from ._distances import between_and_within, in_quarters, matrix, statistic

# Enough to go through every split of the small data sets.
_SPLITS = 1999


def _reach(y: Array, groups: Array, index: float) -> tuple[float, float]:
    """D, and the probability that a random permutation reaches it."""
    result = disco(y, groups, index=index, permutations=_SPLITS, rng=0)
    assert result.pvalue is not None
    share = result.pvalue if result.exact else (result.pvalue * (_SPLITS + 1) - 1) / _SPLITS
    return result.statistic, max(share, 0)


def _theory(y: Array, groups: Array, index: float, permutations: int) -> tuple[float, Approx]:
    observed, share = _reach(y, groups, index)
    spread = np.sqrt(permutations * share * (1 - share))
    return observed, Approx(
        (1 + permutations * share) / (1 + permutations), spread / (1 + permutations)
    )


def _shuffled_codes(rng: np.random.Generator, sizes: list[int]) -> Array:
    return rng.permutation(np.repeat(np.arange(len(sizes)), rng.permutation(sizes)))


def _three_groups(rng: np.random.Generator) -> tuple[Any, ...]:
    while True:
        y, groups = in_quarters(rng.normal(0, 5, (9, 2))), _shuffled_codes(rng, [2, 3, 4])
        if 0.15 < _reach(y, groups, 1.5)[1] < 0.25:
            return y, groups, 1.5, 299


def _correlated(rng: np.random.Generator) -> tuple[Any, ...]:
    """Here p changes a lot if the columns are torn apart or the index is lost on the way."""
    while True:
        y = in_quarters(rng.normal(0, 8, (9, 1)) + rng.normal(0, 0.3, (9, 6)))
        groups = _shuffled_codes(rng, [4, 5])
        observed, share = _reach(y, groups, 0.5)
        if 0.75 < share < 0.85:
            at_index_one = disco(y, groups, permutations=_SPLITS, rng=0).null_distribution
            if np.mean(at_index_one >= observed) < share - 0.23:
                return y, groups, 0.5, 399


def _ratings(rng: np.random.Generator) -> tuple[Any, ...]:
    """Whole numbers in groups of four: the arithmetic is exact, so ties stay ties."""
    order = rng.permutation(8)
    # Three values, so that no permutation leaves W = 0, by which Python's floats cannot divide.
    y = rng.integers(1, 5) + np.array([[0.0], [0], [0], [1], [0], [1], [1], [2]])
    # With fewer permutations, drawing with replacement can pass for simulation error.
    return y[order], np.repeat([0, 1], 4)[order], 1.0, 799


def _far_apart(rng: np.random.Generator) -> tuple[Any, ...]:
    """Only one of 10¹⁰ splits reaches D, so p is the smallest possible."""
    groups = _shuffled_codes(rng, [7, 8, 9])
    y = in_quarters(rng.normal(30 * groups[:, None], 1, (24, 2)))
    return y, groups, 1.0, int(rng.choice([9, 14, 19]))


task = SimulationTask(
    covers=("Q26",),
    section="disco-permutation",
    outputs=(Output("D"), Output("p", weight=2)),
    reference=_theory,
    cases=(
        Case(Text("drei kleine Gruppen", "three small groups"), _three_groups, 1),
        Case(
            Text("stark korrelierte Zielvariablen", "strongly correlated responses"), _correlated, 1
        ),
        Case(Text("Bindungen", "ties"), _ratings, 1),
        Case(Text("weit getrennte Gruppen", "groups far apart"), _far_apart, 1),
    ),
)

Shuffle = Callable[[np.random.Generator, Array, Array], tuple[Array, Array]]


def _d(between: Any, within: Any, n: int, k: int) -> Any:
    return between / (k - 1) / (within / (n - k))


def _new_labels(rng: np.random.Generator, y: Array, groups: Array) -> tuple[Array, Array]:
    return y, rng.permuted(groups, axis=1)


def _test(
    *,
    ratio: Callable[..., Any] = _d,
    shuffle: Shuffle = _new_labels,
    permuted_ratio: Callable[..., Any] | None = None,
    permuted_index: float | None = None,
    count: int | None = None,
    pvalue: Callable[..., Any] = lambda d, null: (1 + np.sum(null >= d)) / (1 + len(null)),
) -> Answer:
    """The test, with any of its steps done differently. ``shuffle`` acts on stacks of copies."""

    def disco_test(
        y: Array, groups: Array, index: float, permutations: int, rng: np.random.Generator
    ) -> tuple[float, float]:
        design = len(y), groups.max() + 1
        observed = ratio(*between_and_within(matrix(y, y, index), groups), *design)
        ys, labels = shuffle(rng, y[None], np.tile(groups, (count or permutations, 1)))
        parts = between_and_within(matrix(ys, ys, permuted_index or index), labels)
        null = (permuted_ratio or ratio)(*parts, *design)
        return observed, pvalue(np.round(observed, 10), np.round(null, 10))

    return disco_test


task.right(_test())


@task.right
def _shuffling_rows(
    y: Array, groups: Array, index: float, permutations: int, rng: np.random.Generator
) -> dict[str, float]:
    observed, reached = statistic(y, groups, index), 1
    for _ in range(permutations):
        rng.shuffle(y)
        reached += statistic(y, groups, index) >= observed
    return {"p": reached / (permutations + 1), "D": observed}


# A score counts D once and p twice in each of four cases.
task.mistake(**shared.NO_DF, score=8 / 12)(_test(ratio=lambda s, w, n, k: s / w))
for _ratio in (
    lambda s, w, n, k: s / (n - k) / (w / (k - 1)),
    lambda s, w, n, k: s / (k - 1) / w / (n - k),
    lambda s, w, n, k: s / (k - 1) / (w / (n - 1)),
    lambda s, w, n, k: s / (k - 1) / (w / n),
    lambda s, w, n, k: s / k / (w / (n - k)),
    lambda s, w, n, k: s / k / (w / n),
):
    # For n = k², the last of these is right by luck.
    task.mistake(**shared.WRONG_DF, score=(8 / 12, 9 / 12))(_test(ratio=_ratio))
for _ratio in (lambda s, w, n, k: 1 / _d(s, w, n, k), lambda s, w, n, k: _d(w, s, n, k)):
    task.mistake(
        "inverted-statistic",
        de="In Ihrem D haben S und W die Plätze getauscht. Es soll wachsen, wenn sich die Gruppen "
        "stärker unterscheiden.",
        en="In your D, S and W have changed places. It should grow when the groups differ more.",
        section="disco-statistic",
    )(_test(ratio=_ratio))
task.mistake(
    "between-returned",
    de="Sie geben S statt D zurück. Am p-Wert ändert das nichts, weil T beim Mischen gleich "
    "bleibt; berichtet wird aber D.",
    en="You return S in place of D. That does not change the p-value, since shuffling leaves T as "
    "it is; but it is D that is reported.",
    section="disco-statistic",
    score=8 / 12,
)(_test(ratio=lambda s, w, n, k: s))
task.mistake(**shared.TIES_IGNORED, score=10 / 12)(
    _test(pvalue=lambda d, null: (1 + np.sum(null > d)) / (1 + len(null)))
)
task.mistake(
    "observed-left-out",
    de="Ihr p-Wert wird 0, wenn keine Permutation das beobachtete D erreicht. Die beobachtete "
    "Zuordnung muss aber mitzählen, im Zähler und im Nenner: Unter H₀ ist sie eine wie jede "
    "andere.",
    en="Your p-value becomes 0 when no permutation reaches the observed D. But the observed "
    "allocation has to count too, in numerator and denominator: under H₀ it is one like any "
    "other.",
    score=10 / 12,
    observed=True,
)(_test(pvalue=lambda d, null: np.mean(null >= d)))
task.mistake("observed-left-out", score=8 / 12)(_test(pvalue=lambda d, null: np.mean(null > d)))
task.mistake(**shared.LOWER_TAIL, score=4 / 12)(
    _test(pvalue=lambda d, null: (1 + np.sum(null <= d)) / (1 + len(null)))
)
task.mistake(**shared.FIXED_COUNT, score=10 / 12)(_test(count=999))
for _permuted in (lambda s, w, n, k: s, lambda s, w, n, k: s / w):
    task.mistake(
        "different-statistics",
        de="Ihr D stimmt, aber Ihre p-Werte liegen fast immer ganz oben oder ganz unten. Prüfen "
        "Sie, ob Sie nach jedem Mischen genau dieselbe Statistik berechnen wie für die echten "
        "Daten (nicht S oder S/W) und wie Sie zählen.",
        en="Your D is right, but your p-values nearly always lie at the very top or bottom. Check "
        "that after each shuffle you compute exactly the same statistic as for the real data (not "
        "S or S/W), and how you count.",
        observed=True,
        score=(6 / 12, 8 / 12),
    )(_test(permuted_ratio=_permuted))
task.mistake(**shared.INDEX_IGNORED, score=(8 / 12, 10 / 12))(_test(permuted_index=1))
task.mistake("index-ignored", score=(6 / 12, 10 / 12))(
    lambda y, groups, index, permutations, rng: _test()(y, groups, 1, permutations, rng)
)
task.mistake(
    "nothing-shuffled",
    de="Ihr p-Wert ist immer 1, als ergäbe jede Permutation wieder das beobachtete D. Prüfen Sie, "
    "ob Sie die gemischten Etiketten auch verwenden, ob Sie Zeilen und Etiketten gemeinsam "
    "mischen und wie Sie zählen.",
    en="Your p-value is always 1, as if every permutation gave the observed D again. Check that "
    "you use the shuffled labels, that you do not shuffle rows and labels together, and how you "
    "count.",
    observed=True,
)(_test(shuffle=lambda rng, y, groups: (y, groups)))
task.mistake(
    "columns-shuffled",
    de="Ihr p-Wert ist bei stark korrelierten Zielvariablen viel zu groß. Das geschieht etwa, "
    "wenn man jede Spalte für sich mischt und so die Korrelationen zerstört, die auch unter H₀ "
    "bestehen: Die Werte einer Person bleiben zusammen.",
    en="With strongly correlated responses your p-value is far too large. That happens, for "
    "example, when each column is shuffled separately, which destroys correlations that are there "
    "under H₀ too: the values of one person stay together.",
    observed=True,
    score=(8 / 12, 10 / 12),
)(_test(shuffle=lambda rng, y, groups: (rng.permuted(y.repeat(len(groups), 0), axis=1), groups)))
task.mistake(
    "with-replacement",
    de="Sie ziehen mit Zurücklegen, wie es `rng.choice` und `rng.integers` tun. Eine Permutation "
    "verwendet jede Person und jedes Etikett genau einmal, sodass die Gruppengrößen bleiben.",
    en="You draw with replacement, as `rng.choice` and `rng.integers` do. A permutation uses every "
    "person and every label exactly once, so that the group sizes stay.",
    score=(6 / 12, 10 / 12),
)(_test(shuffle=lambda rng, y, groups: (y, rng.choice(groups[0], groups.shape))))
task.mistake("with-replacement", score=(6 / 12, 10 / 12))(
    _test(shuffle=lambda rng, y, groups: (rng.choice(y[0], groups.shape), groups))
)


@task.mistake(
    "f-distribution",
    de="Ihr p-Wert stammt aus der F-Verteilung. D ist nur wie ein F gebaut; seine Nullverteilung "
    "hängt von den Daten ab und wird deshalb durch Mischen gewonnen.",
    en="Your p-value comes from the F distribution. D is only built like an F; its null "
    "distribution depends on the data, and is therefore found by shuffling.",
    section="disco-statistic",
)
def _from_the_f_distribution(
    y: Array, groups: Array, index: float, permutations: int, rng: np.random.Generator
) -> tuple[float, float]:
    observed, k = statistic(y, groups, index), groups.max() + 1
    return observed, special.fdtrc(k - 1, len(y) - k, observed)


@task.symptom(
    "shuffled-once",
    de="Ihr p-Wert liegt immer am unteren oder am oberen Ende. Das geschieht etwa, wenn alle "
    "Permutationen dieselbe sind oder nur eine gezählt wird. Prüfen Sie, ob Sie in jedem "
    "Durchlauf neu mischen und jeden Durchlauf zählen.",
    en="Your p-value always lies at the lower or the upper end. That happens, for example, when "
    "all permutations are the same or only one is counted. Check that you shuffle anew in every "
    "round, and count every round.",
)
def _extreme(result: tuple[Array, ...], y: Array, groups: Array, index: float, count: int) -> bool:
    return bool(result[1] == 1 or result[1] <= 1 / count)
