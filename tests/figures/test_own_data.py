"""`draw` with a user's table, and with arguments that it must refuse."""

import numpy as np
import pandas as pd
import pytest

from lehrmodul import DataWarning, InputError
from lehrmodul.figures import draw, names
from lehrmodul.figures._registry import find
from tests.figures.drawn import layout_faults, rendered_texts

LABELS = ["$5 or $10", "_first", "Kognitive Verhaltenstherapie (ambulant, wöchentlich)"]
SHOW_DATA = [name for name in names() if find(name).data]


def table(k=3, l=4):
    group, block = np.indices((k, l)).reshape(2, -1)
    values = np.random.default_rng(0).normal(size=(k * l, 2)) + group[:, None]
    return pd.DataFrame(values, columns=["x", "y"]).assign(g=group, b=block)


@pytest.mark.parametrize("name", SHOW_DATA)
def test_awkward_labels_and_large_units_stay_legible(name):
    frame = table().assign(g=np.repeat(LABELS, 4), y=lambda rows: 1000 * rows["y"] + 50_000)
    block = "b" if find(name).data.block else None
    picture = draw(
        name, lang="de", data=frame, response="y", group="g", block=block, replications=20
    )
    texts = rendered_texts(picture)
    assert layout_faults(picture, texts) == []
    shown = " ".join(" ".join(text for text, _ in texts).split())
    if not name.endswith("-permutations"):
        assert r"\$5 or \$10" in shown
        assert "_first" in shown


def test_incomplete_rows_are_dropped_and_counted():
    frame = table()
    frame.loc[0, "y"] = frame.loc[5, "g"] = np.nan
    with pytest.warns(DataWarning, match="2 of 12 rows"):
        axes = draw("anova-distances", data=frame, response="y", group="g").axes[0]
    assert axes.images[0].get_array().shape == (10, 10)
    assert [label.get_text() for label in axes.get_xticklabels()] == ["0", "1", "2"]


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("group-boxplot", {}, "Did you mean 'group-boxplots'"),
        ("wilks-tau", {}, "does not take data"),
        ("group-boxplots", {"lang": "fr"}, "'de' or 'en'"),
        ("group-boxplots", {"seed": -1}, "seed must be"),
        ("group-boxplots", {"seed": 1.5}, "seed must be"),
        ("group-boxplots", {"replications": 19}, "from 20 to 1000000"),
        ("group-boxplots", {"replications": 10**9}, "from 20 to 1000000"),
        ("group-boxplots", {"group": None}, "give all of"),
        ("group-boxplots", {"data": "table.csv"}, "must be a DataFrame"),
        ("group-boxplots", {"response": "z"}, "no column 'z'"),
        ("group-boxplots", {"response": "g"}, "'g' is named twice"),
        ("group-boxplots", {"data": table().assign(y="low")}, "'y' holds 'low'"),
        ("group-boxplots", {"data": table().assign(y=np.inf)}, "'y' holds inf"),
        ("group-boxplots", {"data": table(k=1)}, "'g' has 1 distinct"),
        ("group-boxplots", {"data": table(k=61)}, "'g' has 61 distinct"),
        ("group-boxplots", {"block": "b"}, "takes no block"),
        ("anova-deviations", {"response": ["x", "y"]}, "needs 1 response column, not 2"),
        ("anova-distances", {"data": table(l=334)}, "up to 1000 rows, not 1002"),
        ("block-profiles", {}, "needs a block"),
        ("block-effects", {"block": "b", "data": table()[1:]}, "one observation in every cell"),
        ("block-effects", {"block": "b", "data": table(l=7)}, "6 blocks"),
        ("pair-intervals", {"data": table(k=9)}, "up to 8 groups, not 9"),
        ("manova-permutations", {"response": ["x", "b", "y"], "data": table().assign(b=1)}, "'b'"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_its_cause(name, changes, message):
    with pytest.raises(InputError, match=message):
        draw(name, **{"data": table(), "response": "y", "group": "g"} | changes)
