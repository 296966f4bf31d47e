"""`lehrmodul.notebook`: what `show`, `figure` and `quoted` do."""

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import lehrmodul as lm
from lehrmodul import notebook


@pytest.fixture
def displayed(monkeypatch):
    outputs = []
    monkeypatch.setattr(notebook, "display", outputs.append)
    yield outputs
    notebook.use_language("en")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ({"Λ": 0.15690489, "n": 45}, "Λ = 0,157\nn = 45"),
        ({"p": np.float64(0.02)}, "p = 0,020"),
        ({"p": 0.00123}, "p = 0,0012"),
        ({"pvalue": 1.365e-112}, "p-Wert = 1,4 · 10⁻¹¹²"),
        ({"exact": np.True_}, "exakt = ja"),
        ([1.5, -2], "[1,5  −2]"),
        (np.array([2.8, 2.80004]), "[2,800  2,800]"),
        (np.array([1.2345678, -1e-16]), "[1,235  0,000]"),
        (np.array([np.inf, 1.0]), "[∞  1]"),
        ({"W": np.array([[10.0, 2], [2, 1]])}, "W = [10  2]\n    [ 2  1]"),
        ({"S": np.ones((2, 1, 1))}, "S[0] = [1]\nS[1] = [1]"),
        (pd.Series([1], index=[0.5], name="rate"), "Ablehnungsrate\n0,5               1"),
    ],
)
def test_german_output(displayed, value, text):
    notebook.use_language("de")
    notebook.show(value)
    assert repr(displayed[0]).strip() == text


def test_a_result_appears_as_a_translated_table(displayed):
    notebook.use_language("de")
    blocks = lm.load_dataset("blocks")
    notebook.show(lm.two_way_anova("response", "treatment", "block", data=blocks))
    rows = BeautifulSoup(displayed[0]._repr_html_(), "html.parser").find_all("tr")
    assert [row.contents[0].text for row in rows[1:]] == [
        "Behandlung",
        "Block",
        "Residuum",
        "gesamt",
    ]
    assert [cell.text for cell in rows[1].contents[1:5]] == ["2", "30,792", "15,396", "74,396"]


def test_labels_stay_text(displayed):
    label = r"<b>50% & \input{x} $"
    notebook.show({label: pd.DataFrame({label: [label]}), "S_a": label})
    html = BeautifulSoup(displayed[0]._repr_html_(), "html.parser")
    assert html.text.count(label) == 4
    assert html.find("sub").text == "a"
    assert displayed[0]._repr_latex_().count(r"<b>50\% \& \textbackslash{}input\{x\} \$") == 4


def test_a_long_table_shows_its_ends(displayed):
    notebook.show(pd.DataFrame({"x": range(100)}))
    assert repr(displayed[0]).split() == "x 0 1 2 3 4 ⋮ 95 96 97 98 99".split()  # noqa: SIM905


def test_a_figure_follows_the_language(displayed):
    for lang in ("en", "de"):
        notebook.use_language(lang)
        notebook.figure("group-boxplots")
    english, german = (picture.data for picture in displayed)
    assert english.startswith(b"\x89PNG")
    assert english != german


def test_an_unknown_language_is_refused():
    with pytest.raises(lm.InputError, match="'de' or 'en'"):
        notebook.use_language("fr")


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("0.157", 0.1569, 0.1564),
        ("0.1570", 0.15704, 0.1569),
        ("8.3e-16", 8.346e-16, 8.346e-15),
        ("14.3%", 0.1426, 14.26),
        ("−2.88", -2.875, 2.875),
        ("132", 131.57, 131.4),
        ("0", 0.2, float("nan")),
    ],
)
def test_quoted_accepts_only_what_rounds_to_the_text(text, right, wrong):
    notebook.quoted(text, right)
    with pytest.raises(AssertionError, match="The text says"):
        notebook.quoted(text, wrong)


@pytest.mark.parametrize("text", [0.157, "0,157", "", "nan"])
def test_quoted_needs_a_number_as_text(text):
    with pytest.raises(lm.InputError, match="as text"):
        notebook.quoted(text, 0.157)
