"""Finding a figure by its name, and drawing it."""

import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from numbers import Integral
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from lehrmodul._errors import InputError
from lehrmodul._language import Language, Text, as_language
from lehrmodul.figures._context import Context
from lehrmodul.figures._data import Dataset, FigureData, select
from lehrmodul.figures._style import WIDTH, CourseFigure, course_style, localise_ticks

DEFAULT_SEED = 1
_FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 20, 1_000_000

Painter = Callable[[Context], None]


@dataclass(frozen=True)
class Entry:
    """A figure's function and what `figure` declared about it."""

    name: str
    title: Text
    paint: Painter
    height: float
    replications: int
    data: Dataset | None

    def objection(self, responses: int, has_block: bool) -> str | None:
        """Why the figure cannot show a user's data of this shape, if it cannot."""
        if self.data is None:
            return "does not take data of your own"
        fewest = self.data.fewest or len(self.data.response)
        most = self.data.most or len(self.data.response)
        if not fewest <= responses <= most:
            wanted = str(most) if fewest == most else f"{fewest} to {most}"
            return f"needs {wanted} response column{'s' * (most > 1)}, not {responses}"
        if has_block and self.data.block is None:
            return "takes no block column"
        if not has_block and self.data.block is not None and not self.data.block_optional:
            return "needs a block column"
        return None

    def require(self, responses: int, has_block: bool) -> None:
        if objection := self.objection(responses, has_block):
            raise InputError(f"The figure {self.name!r} {objection}.")


_ENTRIES: dict[str, Entry] = {}


def figure(
    name: str,
    title: Text,
    *,
    height: float = 4.2,
    replications: int = 0,
    data: Dataset | None = None,
) -> Callable[[Painter], Painter]:
    """Register a function that fills ``context.figure``.

    ``title`` describes it in ``lehrmodul figures --list``. ``height`` is in inches; all figures
    are equally wide. A simulation declares its usual ``replications``, and a figure that can
    show any data declares its usual ``data``.
    """

    def register(paint: Painter) -> Painter:
        if name in _ENTRIES and _ENTRIES[name].paint.__module__ != paint.__module__:
            raise ValueError(f"Two modules define the figure {name!r}.")
        _ENTRIES[name] = Entry(name, title, paint, height, replications, data)
        return paint

    return register


@cache
def _import_all() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not module.name.startswith("_"):
            import_module(f"{__package__}.{module.name}")


def names() -> list[str]:
    """The names of all figures, in alphabetical order."""
    _import_all()
    return sorted(_ENTRIES)


def find(name: str) -> Entry:
    if name not in names():
        near = get_close_matches(str(name), names(), n=1)
        hint = f"Did you mean {near[0]!r}? " if near else ""
        raise InputError(
            f"There is no figure {name!r}. {hint}`lehrmodul figures --list` shows all names."
        )
    return _ENTRIES[name]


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

    Returns
    -------
    matplotlib.figure.Figure
        Not managed by pyplot: show it as the last line of a notebook cell, or call ``savefig``.

    Examples
    --------
    >>> draw("group-boxplots", lang="de").savefig("gruppen.pdf")  # doctest: +SKIP
    """
    entry, language = find(name), as_language(lang)
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number of 0 or more, not {seed!r}.")
    check_replications(replications)
    if data is None and all(column is None for column in (response, group, block)):
        selected = entry.data.load(language) if entry.data else None
    else:
        selected = _own_data(entry, data, response, group, block)

    with course_style():
        canvas = CourseFigure(figsize=(WIDTH, entry.height), layout="constrained")
        FigureCanvasAgg(canvas)
        rng = np.random.default_rng(seed)
        entry.paint(Context(canvas, language, rng, replications or entry.replications, selected))
        localise_ticks(canvas, language)
    return canvas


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
