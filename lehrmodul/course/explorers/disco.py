"""Change the spread and the index, and watch DISCO see what MANOVA cannot."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lehrmodul import stats
from lehrmodul._language import Text
from lehrmodul.course.explorers.model import (
    Explorer,
    Preset,
    Row,
    Slider,
    Values,
    standard_groups,
    symbol,
)

_SIZE = 25
_PERMUTATIONS = 199
_GROUPS = np.repeat([0, 1], _SIZE)


@cache
def _randomness() -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """The noise, and the permuted labels: fixed, so that p moves only when a slider does."""
    rng = np.random.default_rng(1)
    noise = standard_groups(rng, 2, _SIZE)
    return noise, rng.permuted(np.tile(_GROUPS, (_PERMUTATIONS, 1)), axis=1)


def _sample() -> dict[str, object]:
    noise, permuted = _randomness()
    return {"noise": noise.tolist(), "permutations": ["".join(map(str, row)) for row in permuted]}


def _results(values: Values) -> dict[str, Any]:
    (first, second), permuted = _randomness()
    y = np.vstack([first, values["ratio"] * second + [values["shift"], 0]])
    observed, *others = (
        stats.disco(y, labels, index=values["index"], permutations=0)
        for labels in (_GROUPS, *permuted)
    )
    as_large = sum(other.statistic >= observed.statistic for other in others)
    wilks = stats.manova(y, _GROUPS)
    return {
        "between": observed.between,
        "within": observed.within,
        "d": observed.statistic,
        "p_disco": (1 + as_large) / (1 + _PERMUTATIONS),
        "wilks": wilks.statistic,
        "f_wilks": wilks.f,
        "p_wilks": wilks.pvalue,
    }


EXPLORER = Explorer(
    name="disco",
    title=Text("Ausprobieren: DISCO und MANOVA", "Try it: DISCO and MANOVA"),
    introduction=Text(
        "Zwei simulierte Gruppen mit je 25 Beobachtungen. Die Regler verschieben und dehnen "
        "Gruppe 2. Der p-Wert von DISCO beruht auf 199 festen Permutationen.",
        "Two simulated groups of 25 observations each. The sliders shift and stretch group 2. "
        "DISCO's p-value rests on 199 fixed permutations.",
    ),
    sliders=(
        Slider("shift", Text("Verschiebung", "Shift"), 0, 2, 0),
        Slider("ratio", Text("Streuungs\N{SOFT HYPHEN}verhältnis", "Ratio of spreads"), 1, 4, 3),
        Slider("index", symbol("Index a"), 0.1, 2, 1),
    ),
    presets=(
        Preset(Text("Nur Streuung", "Spread only"), {}),
        Preset(Text("Nur Streuung, a = 2", "Spread only, a = 2"), {"index": 2}),
        Preset(Text("Nur Verschiebung", "Shift only"), {"shift": 1, "ratio": 1}),
        Preset(Text("Kein Unterschied", "No difference"), {"ratio": 1}),
    ),
    plots={
        "groups": Text("Streudiagramm der beiden Gruppen", "Scatter plot of the two groups"),
        "permutations": Text(
            "Histogramm von D über die Permutationen, mit dem beobachteten Wert als Linie",
            "Histogram of D over the permutations, with the observed value as a line",
        ),
    },
    words={
        "group": Text("Gruppe", "Group"),
        "permuted": Text("D nach Permutation", "D after permutation"),
        "observed": Text("beobachtetes D", "observed D"),
        "count": Text("Anzahl", "Count"),
    },
    columns=(symbol("DISCO"), symbol("MANOVA")),
    rows=(
        Row(symbol("S"), ("between", "")),
        Row(symbol("W"), ("within", "")),
        Row(symbol("D"), ("d", "")),
        Row(symbol("Λ"), ("", "wilks"), 3),
        Row(symbol("τ"), ("", "f_wilks")),
        Row(Text("p-Wert", "p-value"), ("p_disco", "p_wilks"), 3),
    ),
    sample=_sample,
    results=_results,
)
