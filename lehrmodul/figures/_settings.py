"""The values of all parameters of one figure: the user's, checked together, and the defaults."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import Text, localise
from lehrmodul.figures._parameters import Parameter, typed
from lehrmodul.figures._vocabulary import SYNONYMS

_UNKNOWN = Text("Es gibt keinen Parameter {name!r}.", "There is no parameter {name!r}.")
_NEAREST = Text(" Meinten Sie {name!r}?", " Did you mean {name!r}?")
_KNOWN = Text(" Zur Wahl stehen: {names}.", " The choice is: {names}.")
_NONE = Text(" Hier lässt sich nichts einstellen.", " There is nothing to set here.")
_FROM_DATA = Text(
    "{name} lässt sich mit eigenen Daten nicht einstellen: Sie ersetzen das Modell.",
    "{name} cannot be set with data of your own: they take the place of the model.",
)
_DISAGREE = Text(
    "{name} nennt {count} Gruppen, aber {other} nennt {k}.",
    "{name} gives {count} groups, but {other} gives {k}.",
)
_GROUP_COUNT = Text(
    "{name} nennt {count} Gruppen, aber k muss {wanted} sein.",
    "{name} gives {count} groups, but k must be {wanted}.",
)
_PER_GROUP = ("sizes", "means")
# Letters in a line of the note, where a symbol counts as one.
_NOTE_WIDTH, _TEX = 64, re.compile(r"\$.*?\$")


def unknown(name: str, known: Collection[str], lang: str) -> str:
    """What to say about a name that is not among the ``known``."""
    guess = SYNONYMS.get(name.lower(), name.lower())
    near = get_close_matches(guess, known, n=1) or get_close_matches(name.lower(), known, n=1)
    hint = _NEAREST(lang, name=near[0]) if near else ""
    choice = _KNOWN(lang, names=", ".join(known)) if known else _NONE(lang)
    return _UNKNOWN(lang, name=name) + hint + choice


def settle(
    declared: Sequence[Parameter], given: Mapping[str, object], lang: str, *, own_data: bool
) -> dict[str, Any]:
    """A value for each parameter. Where ``k`` is one number, ``sizes`` and ``means`` have k."""
    parameters = {parameter.name: parameter for parameter in declared}
    chosen = {}
    for name, value in given.items():
        if name not in parameters:
            raise InputError(unknown(name, parameters, lang))
        if value is None:
            continue
        if own_data and not parameters[name].with_data:
            raise InputError(_FROM_DATA(lang, name=name))
        chosen[name] = parameters[name].read(value, lang)
    values = {parameter.name: parameter.default for parameter in declared} | chosen
    if "k" not in parameters:
        return values

    k = values["k"] = _group_count(parameters["k"], chosen, lang)
    for name in _PER_GROUP:
        if name in values and isinstance(k, int):
            entries = values[name]
            values[name] = (
                entries * k if len(entries) == 1 else (entries + parameters[name].spare)[:k]
            )
    return values


def _group_count(k: Parameter, chosen: Mapping[str, Any], lang: str) -> Any:
    """k as given, or else as the lists with an entry per group imply."""
    source, value = "k", chosen.get("k")
    for name in _PER_GROUP:
        count = len(chosen.get(name, ()))
        if count < 2:
            continue
        if not k.low <= count <= k.high:
            raise InputError(_GROUP_COUNT(lang, name=name, count=count, wanted=k.wanted(lang)))
        if value is None:
            source, value = name, k.read(count, lang)
        elif set(value if k.entries else [value]) != {count}:
            raise InputError(_DISAGREE(lang, name=name, count=count, other=source, k=typed(value)))
    return k.default if value is None else value


def changes(declared: Sequence[Parameter], values: Mapping[str, Any]) -> list[Parameter]:
    """The parameters whose values are not those of the book."""
    return [p for p in declared if _plain(p, values[p.name]) != _plain(p, p.default)]


def _plain(parameter: Parameter, value: Any) -> Any:
    return value[:1] if parameter.name == "sizes" and len(set(value)) == 1 else value


def note(changed: Sequence[Parameter], values: Mapping[str, Any], lang: str) -> str:
    """The changed values that the picture would not otherwise tell."""
    lines: list[str] = []
    for parameter in changed:
        if parameter.symbol is None:
            continue
        value = _plain(parameter, values[parameter.name])
        numbers = value if isinstance(value, tuple) else [value]
        between = ", " if parameter.whole or lang == "en" else "; "
        part = f"{parameter.symbol(lang)} = " + between.join(
            localise(typed(x), lang) for x in numbers
        )
        if lines and len(_TEX.sub("x", lines[-1] + part)) <= _NOTE_WIDTH:
            lines[-1] += f"  |  {part}"
        else:
            lines.append(part)
    return "\n".join(lines)
