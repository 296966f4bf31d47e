"""Drawing a figure with the user's options."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lehrmodul._errors import InputError
from lehrmodul._language import Language, as_language
from lehrmodul.figures._canvas import CourseFigure, styled
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import FigureData, select
from lehrmodul.figures._look import choose_look
from lehrmodul.figures._registry import Entry, find
from lehrmodul.figures._settings import changes, note, settle
from lehrmodul.figures._style import GREY, localise_ticks, pt

DEFAULT_SEED = 1
_FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 20, 1_000_000


def draw(
    name: str,
    *,
    lang: Language = "en",
    seed: int = DEFAULT_SEED,
    replications: int | None = None,
    data: pd.DataFrame | None = None,
    response: str | Sequence[str] | None = None,
    group: str | None = None,
    block: str | None = None,
    slides: bool = False,
    size: tuple[float, float] | None = None,
    font: str | None = None,
    font_size: float | None = None,
    **parameters: object,
) -> Figure:
    """Draw a figure of the book.

    Parameters
    ----------
    name
        One of `names`.
    lang
        ``"de"`` or ``"en"``.
    seed
        The source of all randomness. The default gives the picture in the book.
    replications
        The number of simulated data sets, from 20 to 1,000,000. Figures without a simulation
        ignore it.
    data, response, group, block
        A table of your own and the names of its columns, for the figures that show data.
    slides
        16:9, with large type and thick lines.
    size, font, font_size
        Width and height in inches, the name of an installed font, and its size in points.
    **parameters
        The figure's own, such as ``m``, ``k``, ``sizes`` or ``alpha``.
        ``lehrmodul figures --list NAME`` shows them with their defaults and ranges.

    Returns
    -------
    matplotlib.figure.Figure
        Not managed by pyplot: show it as the last line of a notebook cell, or call ``savefig``.

    Examples
    --------
    >>> draw("group-boxplots", lang="de").savefig("gruppen.pdf")  # doctest: +SKIP
    >>> draw("wilks-rejection", m=2, k=3, alpha=0.01, slides=True)  # doctest: +SKIP
    """
    entry, language = find(name), as_language(lang)
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number of 0 or more, not {seed!r}.")
    check_replications(replications)
    look = choose_look(slides, size, font, font_size)
    own = any(option is not None for option in (data, response, group, block))
    if own:
        selected = _own_data(entry, data, response, group, block)
    else:
        selected = entry.data.load(language) if entry.data and entry.data.name else None
    values = settle(entry.parameters, parameters, language, own_data=own)
    changed = changes(entry.parameters, values)

    with styled(look):
        canvas = CourseFigure(look, entry.height, language)
        rng, count = np.random.default_rng(seed), replications or entry.replications
        context = Context(canvas, language, rng, count, selected, own, not (own or changed))
        entry.paint(context, **values)
        _add_note(canvas, note(changed, values, language))
        localise_ticks(canvas, language)
        canvas.scale_strokes()
    return canvas


def _add_note(canvas: CourseFigure, text: str) -> None:
    if not text:
        return
    # The layout has one place for text under the panels, which may hold their common label.
    if label := canvas.get_supxlabel():
        canvas.supxlabel(f"{label}\n{text}")
    else:
        canvas.supxlabel(text, fontsize=pt(11.5), color=GREY)
    canvas.add_height(0.25 * len(text.splitlines()))


def check_replications(count: object) -> None:
    """Refuse what is neither None nor enough for a picture yet small enough for memory."""
    usable = (
        isinstance(count, Integral) and _FEWEST_REPLICATIONS <= int(count) <= _MOST_REPLICATIONS
    )
    if count is not None and not usable:
        raise InputError(
            f"replications must be a whole number from {_FEWEST_REPLICATIONS} to "
            f"{_MOST_REPLICATIONS}, not {count!r}."
        )


def _own_data(
    entry: Entry,
    data: pd.DataFrame | None,
    response: str | Sequence[str] | None,
    group: str | None,
    block: str | None,
) -> FigureData:
    if data is None or response is None or group is None:
        raise InputError("To show data of your own, give all of data, response and group.")
    responses = list(response) if pd.api.types.is_list_like(response) else [response]
    entry.require(len(responses), block is not None)
    return select(data, responses, group, block)
