"""Reading back what a figure shows."""

import re
from functools import cache
from itertools import combinations
from unittest.mock import patch

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.spines import Spine
from matplotlib.text import Text


def curves(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def numbers(text):
    return [float(number) for number in re.findall(r"\d+\.\d+", text)]


def assert_rates(drawn, expected, replications):
    error = np.sqrt(np.multiply(expected, np.subtract(1, expected)) / replications)
    assert np.all(abs(drawn - expected) <= 4 * error + 1 / replications)


class _Measurer(RendererAgg):
    """Measures text as for a PNG file, and paints nothing."""

    def __init__(self, dpi):
        super().__init__(1, 1, dpi)
        for name in dir(self):
            if name.startswith("draw_"):
                setattr(self, name, lambda *arguments, **options: None)


# Matplotlib remembers the sizes of texts per renderer, so one serves all figures.
_measurer = cache(_Measurer)


def rendered_texts(picture):
    """Lay the figure out; return each text that appears, with its box in pixels."""
    found, renderer = [], _measurer(picture.dpi)

    def record(text, renderer):
        if text.get_visible() and text.get_text().strip():
            # An annotation's own box would include its arrow.
            found.append((text.get_text(), Text.get_window_extent(text, renderer).frozen()))

    with (
        patch.object(Text, "draw", record),
        patch.object(picture.canvas, "get_renderer", lambda: renderer),
        # These have no text, and the layout does not depend on them.
        patch.object(Line2D, "draw", lambda *_: None),
        patch.object(Spine, "draw", lambda *_: None),
        patch.object(AxesImage, "draw", lambda *_: None),
    ):
        picture.draw(renderer)
    return found


def layout_faults(picture, texts):
    """The texts that leave the figure, and the pairs that overlap."""
    page = picture.bbox.padded(1)
    outside = [
        text for text, box in texts if not (page.contains(*box.min) and page.contains(*box.max))
    ]
    overlapping = [
        (first, second)
        for (first, one), (second, other) in combinations(texts, 2)
        if one.padded(-1).overlaps(other.padded(-1))
    ]
    return outside + overlapping


def geometry(picture):
    """The coordinates of everything plotted, in no order, without the cost of rendering."""
    parts = []
    for axes in picture.axes:
        parts += [line.get_xydata() for line in axes.lines]
        parts += [
            shape.get_patch_transform().transform(shape.get_path().vertices)
            for shape in axes.patches
        ]
        parts += [image.get_array() for image in axes.images]
        for collection in axes.collections:
            parts += [collection.get_offsets(), *(path.vertices for path in collection.get_paths())]
    return sorted(part.tobytes() for part in parts)
