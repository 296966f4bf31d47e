"""Move the group means and the correlation, and watch B, W, Λ and V."""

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

_SIZE = 15


@cache
def _noise() -> NDArray[np.float64]:
    return standard_groups(np.random.default_rng(1), 3, _SIZE)


def _results(values: Values) -> dict[str, float]:
    means = np.array([[0, 0], [values["x2"], values["y2"]], [values["x3"], values["y3"]]])
    root = values["sd"] * np.linalg.cholesky([[1, values["r"]], [values["r"], 1]])
    y = (means[:, None] + _noise() @ root.T).reshape(-1, 2)
    groups = np.repeat([1, 2, 3], _SIZE)

    results: dict[str, Any] = {}
    sums = stats.sscp(y, groups)
    for name, matrix in (("B", sums.between), ("W", sums.within)):
        results |= {f"{name}{i + 1}{j + 1}": entry for (i, j), entry in np.ndenumerate(matrix)}
    for name in ("wilks", "pillai"):
        test = stats.manova(y, groups, test=name)
        results |= {name: test.statistic, f"f_{name}": test.f, f"p_{name}": test.pvalue}
    return results | dict(zip(("root1", "root2"), test.eigenvalues, strict=True))


def _mean(key: str, group: int, response: str, start: float) -> Slider:
    label = Text(f"Gruppe {group}: Mittel {response}", f"Group {group}: mean of {response}")
    return Slider(key, label, -3, 3, start)


EXPLORER = Explorer(
    name="manova",
    title=Text("Ausprobieren: B, W, Λ und V", "Try it: B, W, Λ and V"),
    introduction=Text(
        "Drei simulierte Gruppen mit je 15 Beobachtungen. Das Mittel von Gruppe 1 bleibt im "
        "Ursprung; Korrelation und Standardabweichung gelten innerhalb jeder Gruppe.",
        "Three simulated groups of 15 observations each. The mean of group 1 stays at the "
        "origin; the correlation and the standard deviation hold within every group.",
    ),
    sliders=(
        _mean("x2", 2, "y₁", 1.2),
        _mean("y2", 2, "y₂", 0),
        _mean("x3", 3, "y₁", 0),
        _mean("y3", 3, "y₂", 0.5),
        Slider("r", Text("Korrelation", "Correlation"), -0.9, 0.9, 0),
        Slider("sd", Text("Standard\N{SOFT HYPHEN}abweichung", "Standard deviation"), 0.5, 2, 1),
    ),
    presets=(
        Preset(symbol("Start"), {}),
        Preset(Text("Gleiche Mittel", "Equal means"), {"x2": 0, "y3": 0}),
        Preset(
            Text("Entlang der Korrelation", "Along the correlation"),
            {"x2": 0.4, "y2": 0.4, "x3": -0.4, "y3": -0.4, "r": 0.8},
        ),
        Preset(
            Text("Quer zur Korrelation", "Across the correlation"),
            {"x2": 0.4, "y2": -0.4, "x3": -0.4, "y3": 0.4, "r": 0.8},
        ),
    ),
    plots={
        "groups": Text(
            "Streudiagramm der drei Gruppen mit ihren Mitteln und Kovarianzellipsen",
            "Scatter plot of the three groups with their means and covariance ellipses",
        )
    },
    words={"group": Text("Gruppe", "Group")},
    columns=(symbol("Wilks"), symbol("Pillai")),
    rows=(
        Row(symbol("Λ"), ("wilks", ""), 3),
        Row(symbol("V"), ("", "pillai"), 3),
        Row(symbol("τ"), ("f_wilks", "f_pillai")),
        Row(Text("p-Wert", "p-value"), ("p_wilks", "p_pillai"), 3),
    ),
    matrices=("B", "W"),
    extras=(Row(symbol("λ₁"), ("root1",), 3), Row(symbol("λ₂"), ("root2",), 3)),
    sample=lambda: {"noise": _noise().tolist()},
    results=_results,
)
