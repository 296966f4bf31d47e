"""Finding a figure by its name."""

import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.figures._data import Dataset
from lehrmodul.figures._parameters import Parameter

Painter = Callable[..., None]


@dataclass(frozen=True)
class Entry:
    """A figure's function and what `figure` declared about it."""

    name: str
    title: Text
    paint: Painter
    height: float
    replications: int
    data: Dataset | None
    parameters: Sequence[Parameter]

    def among(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the settings that are parameters of this figure."""
        return {p.name: settings[p.name] for p in self.parameters if p.name in settings}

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
    parameters: Sequence[Parameter] = (),
) -> Callable[[Painter], Painter]:
    """Register a function that fills ``context.figure``.

    ``title`` describes it in ``lehrmodul figures --list``. ``height`` is in inches; all figures
    are equally wide. A simulation declares its usual ``replications``, and a figure that can
    show any data declares its usual ``data``. The function gets its ``parameters`` as keywords.
    """

    def register(paint: Painter) -> Painter:
        if name in _ENTRIES and _ENTRIES[name].paint.__module__ != paint.__module__:
            raise ValueError(f"Two modules define the figure {name!r}.")
        _ENTRIES[name] = Entry(name, title, paint, height, replications, data, parameters)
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
