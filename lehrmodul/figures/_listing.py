"""What ``lehrmodul figures --list`` prints."""

from collections.abc import Iterator, Sequence

from lehrmodul._language import Text
from lehrmodul.figures._parameters import typed
from lehrmodul.figures._registry import Entry

_SIMULATION = Text("Simulation", "simulation")
_OWN_DATA = Text("eigene Daten", "own data")
_UNSET = Text("(ohne)", "(none)")
_NO_PARAMETERS = Text("Keine Parameter: Sie zeigt nur Daten.", "No parameters: it only shows data.")
_WITH_DATA = Text("; auch mit --data", "; also with --data")
_REPLICATIONS = Text("Wiederholungen: {count}", "Replications: {count}")


def overview(entries: Sequence[Entry], lang: str) -> Iterator[str]:
    """One line per figure, with the names of its parameters."""
    width = max(len(entry.name) for entry in entries)
    for entry in entries:
        names = ", ".join(parameter.name for parameter in entry.parameters)
        yield _heading(entry, width, lang) + (f" ({names})" if names else "")


def details(entries: Sequence[Entry], lang: str) -> Iterator[str]:
    """Each parameter with its default, as it would be typed, its meaning and its range."""
    for entry in entries:
        yield _heading(entry, 0, lang)
        for parameter in entry.parameters:
            default = _UNSET(lang) if parameter.default is None else typed(parameter.default)
            yield f"  {parameter.name}={default}"
            remark = _WITH_DATA(lang) if entry.data and parameter.with_data else ""
            yield f"      {parameter.meaning(lang)}; {parameter.wanted(lang)}{remark}"
        if not entry.parameters:
            yield f"  {_NO_PARAMETERS(lang)}"
        if entry.replications:
            yield f"  {_REPLICATIONS(lang, count=entry.replications)}"


def _heading(entry: Entry, width: int, lang: str) -> str:
    traits = [(_SIMULATION, entry.replications), (_OWN_DATA, entry.data)]
    marks = "".join(f" [{trait(lang)}]" for trait, present in traits if present)
    return f"{entry.name:<{width}}  {entry.title(lang)}{marks}"
