"""Add a block effect, and watch the one-way and the two-way F part."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from lehrmodul import stats
from lehrmodul._language import Text
from lehrmodul.course.explorers.model import Explorer, Preset, Row, Slider, Values, symbol

_K, _L = 3, 4
_GRAND_MEAN = 10


@cache
def _noise() -> NDArray[np.float64]:
    """A k × l table of pure residuals: all its margins are 0, and its MSE is 1."""
    noise = np.random.default_rng(1).standard_normal((_K, _L))
    noise -= noise.mean(axis=0)
    noise -= noise.mean(axis=1, keepdims=True)
    return noise * np.sqrt((_K - 1) * (_L - 1) / np.sum(noise**2))


def _results(values: Values) -> dict[str, float]:
    treatment, block = np.indices((_K, _L)).reshape(2, -1)
    y = (
        _GRAND_MEAN
        + values["treatment"] * (treatment - (_K - 1) / 2)
        + values["block"] * (block - (_L - 1) / 2)
        + values["sd"] * _noise().ravel()
    )
    one, two = stats.anova(y, treatment).table, stats.two_way_anova(y, treatment, block).table
    results = {"ss_block": two["ss"]["b"]}
    for name, table in (("one", one), ("two", two)):
        results |= {
            f"ss_treatment_{name}": table["ss"]["a"],
            f"ss_error_{name}": table["ss"]["residual"],
            f"df_{name}": table["df"]["residual"],
            f"f_{name}": table["f"]["a"],
            f"p_{name}": table["pvalue"]["a"],
        }
    return results


_ONE_WAY, _TWO_WAY = Text("ohne Blöcke", "without blocks"), Text("mit Blöcken", "with blocks")

EXPLORER = Explorer(
    name="blocks",
    title=Text("Ausprobieren: Was Blöcke bringen", "Try it: what blocks gain"),
    introduction=Text(
        "Drei Behandlungen in vier Blöcken, simuliert und zweimal ausgewertet. Die ersten beiden "
        "Regler bestimmen den Abstand benachbarter Behandlungs- und Blockmittel.",
        "Three treatments in four blocks, simulated and analysed twice. The first two sliders "
        "set the gap between neighbouring treatment means and block means.",
    ),
    sliders=(
        Slider("treatment", Text("Behandlungs\N{SOFT HYPHEN}effekt", "Treatment effect"), 0, 2, 1),
        Slider("block", Text("Blockeffekt", "Block effect"), 0, 2, 0.5),
        Slider("sd", Text("Fehlerstreuung √MSE", "Error spread √MSE"), 0.2, 1.5, 0.7),
    ),
    presets=(
        Preset(symbol("Start"), {}),
        Preset(Text("Gleiche Blöcke", "Equal blocks"), {"block": 0}),
        Preset(Text("Sehr verschiedene Blöcke", "Very different blocks"), {"block": 2}),
        Preset(Text("Kein Behandlungseffekt", "No treatment effect"), {"treatment": 0}),
    ),
    plots={
        "profiles": Text(
            "Die Zielvariable über den vier Blöcken, mit einer Linie je Behandlung",
            "The response across the four blocks, with one line for each treatment",
        ),
        "shares": Text(
            "Zwei Balken: die Aufteilung der totalen Quadratsumme ohne und mit Blöcken",
            "Two bars: how the total sum of squares is divided without and with blocks",
        ),
    },
    words={
        "treatment": Text("Behandlung", "Treatment"),
        "block": symbol("Block"),
        "error": Text("Residuum", "Residual"),
        "response": Text("Zielvariable", "Response"),
        "one": _ONE_WAY,
        "two": _TWO_WAY,
        "share": Text("Anteil an der Quadratsumme (%)", "Share of the sum of squares (%)"),
    },
    columns=(_ONE_WAY, _TWO_WAY),
    rows=(
        Row(Text("SS Behandlung", "SS treatment"), ("ss_treatment_one", "ss_treatment_two")),
        Row(Text("SS Block", "SS block"), ("", "ss_block")),
        Row(Text("SS Residuum", "SS residual"), ("ss_error_one", "ss_error_two")),
        Row(Text("FG Residuum", "df residual"), ("df_one", "df_two"), 0),
        Row(symbol("F"), ("f_one", "f_two")),
        Row(Text("p-Wert", "p-value"), ("p_one", "p_two"), 3),
    ),
    sample=lambda: {"noise": _noise().tolist(), "mean": _GRAND_MEAN},
    results=_results,
)
