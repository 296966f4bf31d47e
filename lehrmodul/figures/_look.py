"""The size and type of a figure: as in the book, for slides, or as the user chose."""

from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real
from typing import Any

from matplotlib.font_manager import FontProperties, findSystemFonts, fontManager

from lehrmodul._errors import InputError
from lehrmodul.figures._style import FONT, FONT_SIZE, WIDTH, settings

# The slide of PowerPoint, in inches. At this resolution it has 2560 × 1440 pixels.
_SLIDE, _SLIDE_DPI = (40 / 3, 7.5), 192
# The room that a figure is laid out for when its height is fixed, and the least that it can do
# with: in inches at the book's type size. On the slide, the first gives type of 20 points.
_USUAL_ROOM, _LEAST_ROOM = (8.0, 4.5), (6.4, 3.6)
_SIDES, _FONT_SIZES = (2, 40), (4, 72)


@dataclass(frozen=True)
class Look:
    """Without a ``size``, a figure is as wide as in the book and as high as it needs to be."""

    size: tuple[float, float] | None = None
    font: str = FONT
    # The factor on the book's type, lines and markers.
    scale: float = 1.0
    dpi: int | None = None

    @property
    def rc(self) -> dict[Any, Any]:
        """Matplotlib's settings."""
        rc = settings(self.scale) | ({"savefig.dpi": self.dpi} if self.dpi else {})
        if self.font == FONT:
            return rc
        upright, italic = (
            FontProperties(family=[self.font], style=style).get_fontconfig_pattern()
            for style in ("normal", "italic")
        )
        # Few fonts have every sign, such as τ or a real minus.
        rc |= {"font.family": [self.font, FONT], "mathtext.fallback": "stixsans"}
        rc |= {f"mathtext.{kind}": upright for kind in ("rm", "bf", "bfit", "cal", "sf", "tt")}
        return rc | {"mathtext.fontset": "custom", "mathtext.it": italic}


def choose_look(slides: object, size: Any, font: object, font_size: Any) -> Look:
    """Check the options of `draw`."""
    if slides not in (True, False):
        raise InputError(f"slides must be True or False, not {slides!r}.")
    family = FONT if font is None else _installed(str(font))
    inches = _inches(size) if size is not None else _SLIDE if slides else None
    scale = 1.0
    if inches:
        fitting = _fitting(inches, _USUAL_ROOM)
        scale = fitting if slides else min(1.0, fitting)
    if font_size is not None:
        largest = _fitting(inches, _LEAST_ROOM) if inches else WIDTH / _LEAST_ROOM[0]
        largest = int(min(largest * FONT_SIZE + 1e-9, _FONT_SIZES[1]))
        smallest = min(_FONT_SIZES[0], largest)
        if not _within(font_size, smallest, largest):
            raise InputError(
                f"At this size of the figure, the font size must be from {smallest} to "
                f"{largest} points, not {font_size!r}."
            )
        scale = float(font_size) / FONT_SIZE
    return Look(inches, family, scale, _SLIDE_DPI if inches == _SLIDE else None)


def _fitting(inches: tuple[float, float], room: tuple[float, float]) -> float:
    return min(inches[0] / room[0], inches[1] / room[1])


def _within(number: Any, low: float, high: float) -> bool:
    return isinstance(number, Real) and low <= float(number) <= high


def _inches(size: Any) -> tuple[float, float]:
    sides = list(size) if hasattr(size, "__iter__") else []
    if len(sides) != 2 or not all(_within(side, *_SIDES) for side in sides):
        hint = "" if sides else " The groups' sizes are called sizes."
        raise InputError(
            f"size is the figure's width and height, each from {_SIDES[0]} to {_SIDES[1]} "
            f"inches, not {size!r}.{hint}"
        )
    return float(sides[0]), float(sides[1])


def _families() -> dict[str, str]:
    return {entry.name.casefold(): entry.name for entry in fontManager.ttflist}


def _installed(font: str) -> str:
    """The font's name as Matplotlib spells it. Left to itself, that would take another font."""
    wanted = font.strip().casefold()
    if wanted not in _families():
        # Matplotlib lists the fonts once, and so misses those that were installed later.
        for file in set(findSystemFonts()) - {entry.fname for entry in fontManager.ttflist}:
            with suppress(OSError, RuntimeError, ValueError):
                fontManager.addfont(file)
    known = _families()
    if wanted in known:
        return known[wanted]
    near = get_close_matches(wanted, known, n=3, cutoff=0.4) or [FONT.casefold()]
    raise InputError(
        f"No font {font!r} is installed. Nearest by name: "
        + ", ".join(repr(known[name]) for name in near)
        + "."
    )
