"""What holds for every registered figure, and so for each new one."""

import re
from functools import cache
from io import BytesIO
from typing import NamedTuple
from unittest.mock import patch

import matplotlib
import numpy as np
import pytest

from lehrmodul.figures import draw, names
from lehrmodul.figures._context import Context
from lehrmodul.figures._registry import find
from tests.book.sources import PAGES, read_page
from tests.figures.drawn import geometry, layout_faults, rendered_texts
from tests.figures.variants import other_parameters

pytestmark = pytest.mark.slow

FEW = 20
# Names, and words that are spelt alike in German and English.
SHARED = {
    *("anova", "manova", "disco", "wilks", "pillai", "hotelling", "lawley", "roy", "box", "gini"),
    *("kruskal", "wallis", "mood", "bonferroni", "tukey", "cauchy"),
    *("dbdi", "dglu", "onl", "wlc", "setosa", "versicolor", "virginica"),
    *("block", "index", "normal", "null", "parallel", "permutation", "test", "tests"),
}

every_figure = pytest.mark.parametrize("name", names())


class Drawing(NamedTuple):
    text: str
    faults: list
    geometry: list
    is_random: bool


@cache
def drawing(name, lang):
    """With the book's parameters: German as in the book, and English as a slide."""
    return examined(name, lang=lang, slides=lang == "en")


def examined(name, **options):
    with patch("lehrmodul.figures._drawing.Context", wraps=Context) as context:
        picture = draw(name, seed=5, replications=FEW, **options)
    if options["slides"]:
        assert picture.get_figwidth() / picture.get_figheight() == pytest.approx(16 / 9)
    untouched = np.random.default_rng(5).bit_generator
    used = context.call_args.args[2].bit_generator
    is_random = used.state != untouched.state or used.seed_seq.n_children_spawned > 0
    plotted, texts = geometry(picture), rendered_texts(picture)
    faults = layout_faults(picture, texts)
    return Drawing("\n".join(text for text, _ in texts), faults, plotted, is_random)


def words(text):
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\$.*?\$", " ", text).lower()))


@every_figure
@pytest.mark.parametrize("lang", ["de", "en"])
def test_no_text_overlaps_another_or_is_cut_off(name, lang):
    assert drawing(name, lang).text
    assert drawing(name, lang).faults == []


@pytest.mark.parametrize(("turn", "name"), list(enumerate(filter(other_parameters, names()))))
def test_other_parameters_give_another_picture_that_is_as_legible(turn, name):
    # German words are the longer ones, and a slide has the less room.
    other = examined(name, lang="de", slides=turn % 3 > 0, **other_parameters(name))
    assert other.faults == []
    # The seven points stay where they are at any index.
    assert other.geometry != drawing(name, "de").geometry or name == "disco-distances"
    assert re.findall(r"\d\.\d", other.text) == []


@every_figure
def test_the_german_figure_has_no_english_words(name):
    assert words(drawing(name, "de").text) & words(drawing(name, "en").text) <= SHARED
    assert words(find(name).title.de) & words(find(name).title.en) <= SHARED


@every_figure
def test_each_language_has_its_own_decimal_mark(name):
    assert re.findall(r"\d\.\d", drawing(name, "de").text) == []
    assert re.findall(r"\d,\d", drawing(name, "en").text) == []


@every_figure
def test_the_seed_alone_decides_what_is_plotted(name):
    first = drawing(name, "en")
    assert first.geometry
    assert drawing(name, "de").geometry == first.geometry
    assert first.is_random or not find(name).replications
    if first.is_random:
        assert geometry(draw(name, seed=6, replications=FEW)) != first.geometry


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_book_shows_every_figure_and_no_other(lang):
    code = "\n".join(cell.source for page in PAGES for cell in read_page(lang, page).code_cells)
    assert set(re.findall(r'^figure\(\s*"([\w-]+)"', code, re.MULTILINE)) == set(names())


def test_the_users_own_style_neither_changes_a_figure_nor_is_lost():
    def image():
        file = BytesIO()
        draw("pillai-shares").savefig(file, format="png", dpi=40)
        return file.getvalue()

    plain = image()
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True, "savefig.facecolor": "red"}):
        assert image() == plain
        assert matplotlib.rcParams["font.size"] == 30


def test_overlapping_and_stray_texts_are_noticed():
    picture = draw("pillai-shares")
    for x, text in [(0.5, "first"), (0.51, "second"), (0.99, "stray")]:
        picture.text(x, 0.3, text)
    assert layout_faults(picture, rendered_texts(picture)) == ["stray", ("first", "second")]
