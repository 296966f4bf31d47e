"""Slides, sizes and fonts."""

from io import BytesIO

import numpy as np
import pytest
from matplotlib.image import imread

from lehrmodul import InputError
from lehrmodul.figures import draw


def measures(picture):
    axes = picture.axes[0]
    curve, dot = axes.lines[:2]
    texts = axes.xaxis.label, axes.get_xticklabels()[0], axes.get_legend().get_texts()[0]
    strokes = curve, axes.get_legend().get_lines()[0], axes.spines["left"]
    sizes = [text.get_fontsize() for text in texts] + [part.get_linewidth() for part in strokes]
    return np.array([*sizes, dot.get_markersize()])


def test_a_slide_is_16_to_9_and_its_type_and_lines_grow_alike():
    slide, file = draw("wilks-tau", slides=True), BytesIO()
    assert measures(slide) == pytest.approx(measures(draw("wilks-tau")) * 20 / 12)
    slide.savefig(file, format="png")
    file.seek(0)
    assert imread(file).shape[:2] == (1440, 2560)


@pytest.mark.parametrize(
    ("options", "inches", "points"),
    [
        ({"slides": True, "size": (6.4, 3.6)}, (6.4, 3.6), 9.6),
        ({"slides": True, "font_size": 24}, (40 / 3, 7.5), 24),
        ({"size": (10, 8)}, (10, 8), 12),
        ({"size": (4, 3)}, (4, 3), 6),
    ],
)
def test_size_and_type_are_as_chosen(options, inches, points):
    # Left to itself, this figure grows for its legend.
    picture = draw("group-ellipses", **options)
    assert picture.get_size_inches() == pytest.approx(inches)
    assert picture.axes[0].get_xticklabels()[0].get_fontsize() == pytest.approx(points)


def test_the_font_sets_words_ticks_and_formulas():
    file = BytesIO()
    draw("wilks-rejection", font="dejavu serif").savefig(file, format="svg")
    assert b"DejaVuSerif-Italic" in file.getvalue()
    assert b"DejaVuSans" not in file.getvalue()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"font": "DejaVu Seriff"}, "No font 'DejaVu Seriff' is installed.* 'DejaVu Serif'"),
        ({"size": 20}, "groups' sizes are called sizes"),
        ({"size": (1920, 1080)}, "inches"),
        ({"slides": True, "font_size": 40}, "from 4 to 25 points"),
        ({"slides": "no"}, "True or False"),
    ],
)
def test_an_impossible_look_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        draw("wilks-tau", **options)
