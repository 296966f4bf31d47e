"""`draw` with a user's table, and with arguments that it must refuse."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lehrmodul import DataWarning, InputError, load_dataset
from lehrmodul.figures import draw, names
from lehrmodul.figures._registry import find
from tests.figures.drawn import curves, layout_faults, numbers, rendered_texts

LABELS = ["$5 or $10", "_first", "Kognitive Verhaltenstherapie (ambulant, wöchentlich)"]
SHOW_DATA = [name for name in names() if find(name).data and find(name).data.name]
LONG = [
    "Kognitive Verhaltenstherapie (ambulant, wöchentlich)",
    "Kognitive Verhaltenstherapie (stationär, wöchentlich)",
    "Wartelistenkontrollgruppe ohne jede Behandlung",
]
STUDY = {
    "data": load_dataset("study_success"),
    "response": ["intelligence", "mathematics"],
    "group": "group",
}
# As published for these data: the statistic, τ, its degrees of freedom, and p.
PUBLISHED = {"wilks": (0.61, 5.76, (4, 82), 0.0004), "pillai": (0.404, 5.31, (4, 84), 0.0007)}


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


@pytest.mark.parametrize(
    ("k", "response", "slides"), [(3, ["y"], True), (3, ["x", "y"], False), (14, ["y"], False)]
)
def test_box_plots_show_long_names_in_full_and_keep_their_height(k, response, slides):
    labels = [f"{LONG[code % 3]} {code}" for code in range(k)]
    frame = table(k).assign(g=np.repeat(labels, 4))
    picture = draw("group-boxplots", data=frame, response=response, group="g", slides=slides)
    assert layout_faults(picture, rendered_texts(picture)) == []
    for axes in picture.axes:
        shown = [tick.get_text().replace("-\n", "").split() for tick in axes.get_xticklabels()]
        assert shown == [label.split() for label in sorted(labels)]
        assert axes.get_position().height * picture.get_figheight() > 2


@pytest.mark.parametrize(
    "name", ["wilks-null-approximate", "pillai-null-small", "wilks-rejection", "pillai-rejection"]
)
def test_the_observed_tau_is_marked_in_the_null_distribution_of_its_design(name):
    statistic, tau, df, p = PUBLISHED[name.split("-")[0]]
    picture = draw(name, replications=20, slides=name.startswith("wilks"), **STUDY)
    (axes,) = picture.axes
    x, density = axes.lines[0].get_xydata().T
    assert density == pytest.approx(stats.f.pdf(x, *df))
    mark = axes.lines[-1]
    assert mark.get_xdata()[0] == pytest.approx(tau, abs=0.005)
    assert mark.get_xdata()[0] < axes.get_xlim()[1]
    assert numbers(mark.get_label()) == [statistic, tau, p]
    assert "$m$ = 2, $k$ = 3, $n$ = 45" in axes.get_title()
    assert layout_faults(picture, rendered_texts(picture)) == []


def test_a_statistic_far_beyond_the_density_gets_an_arrow():
    iris = load_dataset("iris")
    options = {"data": iris, "response": list(iris.columns[:4]), "group": "species"}
    axes = draw("wilks-rejection", alpha=0.01, **options).axes[0]
    assert axes.lines[1].get_xdata()[0] == pytest.approx(stats.f.isf(0.01, 8, 288))
    assert axes.get_xlim()[1] < 10
    assert axes.texts[-1].arrow_patch
    assert numbers(axes.lines[-1].get_label()) == [0.023, 199.15, 1.4]  # R: p = 1.365e-112


def test_the_other_wilks_and_pillai_figures_show_the_data_too():
    for test, (statistic, tau, _, _) in PUBLISHED.items():
        star = draw(f"{test}-tau", **STUDY).axes[0].lines[-1].get_xydata()[0]
        assert star == pytest.approx([statistic, tau], abs=0.005)
    assert numbers(draw("pillai-shares", **STUDY).axes[0].get_title()) == [0.404, 0.61]
    assert numbers(draw("wilks-areas", **STUDY).axes[0].get_title()) == [0.61]
    # For m = 2 the test is exact.
    own = curves(draw("wilks-rao-error", alpha=0.1, **STUDY).axes[0])[
        "your data ($n$ = 45): 0.1000"
    ]
    assert own[0] == pytest.approx([40, 0.1])
    (row,) = draw("pillai-size", replications=20, **STUDY).axes[0].get_yticklabels()
    assert row.get_text() == "$m$ = 2, $k$ = 3, $n$ = 45"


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
        ("disco-bias", {}, "does not take data"),
        ("wilks-tau", {"m": 2}, "m cannot be set with data of your own"),
        ("wilks-size", {"data": table(l=1)}, "n = 3, k = 3 and m = 1"),
        (
            "group-boxplots",
            {
                "data": table(k=20).astype({"g": str}).replace("^", 50 * "x", regex=True),
                "slides": True,
            },
            "cannot be read",
        ),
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
