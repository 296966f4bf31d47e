"""Reading back what a figure shows."""

from itertools import combinations
from unittest.mock import patch

from matplotlib.text import Text


def curves(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def rendered_texts(picture):
    """Render the figure; return each text that appears, with its box in pixels."""
    found, draw_text = [], Text.draw

    def record(text, renderer):
        draw_text(text, renderer)
        if text.get_visible() and text.get_text().strip():
            # An annotation's own box would include its arrow.
            found.append((text.get_text(), Text.get_window_extent(text, renderer).frozen()))

    with patch.object(Text, "draw", record):
        picture.canvas.draw()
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
    """The coordinates of everything plotted, without the cost of rendering."""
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
    return [part.tobytes() for part in parts]
