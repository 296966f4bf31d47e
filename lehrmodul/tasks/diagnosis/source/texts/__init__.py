"""The explanations in this folder's TOML files, and the quoting of the student's lines."""

import re
import tomllib
from collections import ChainMap
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from lehrmodul._language import LANGUAGES, Text, printable
from lehrmodul.tasks.diagnosis.finding import Finding

_Entry = dict[str, dict[str, str]]

_FILES = ("python", "formula", "errors", "syntax")
_LINE = Text("Zeile {number}", "Line {number}")
_MENDED = Text("Besser", "Better")
_WIDTH = 200
_NUMBERS = re.compile(r"-?[\d.]+(e-?\d+)?|\([\d, ]*\)")


def explained(id: str, /, **values: str | Text) -> Finding:
    """The finding with this id. A `Text` is ours; any other value may be the student's."""
    plain = {name: _plain(value) for name, value in values.items()}
    # With a value, a text is always filled in, and doubled braces in it always become single.
    return Finding(id, _text(id, "explanation"), plain or {"": ""})


def _text(id: str, key: str) -> Text:
    return Text(**_entries()[id][key])


def source_summary(id: str) -> Text | None:
    """A few words on a slip or an error, for the class report."""
    return _text(id, "summary") if id in _entries() else None


def is_about_formula(id: str) -> bool:
    return id in _read("formula")


def quoted(
    line: str, number: int, helper: str = "", marked: Sequence[int] = (), mended: str = ""
) -> Text:
    """A line under its number, with the ``marked`` columns pointed at or with its mended form."""
    indent = len(line) - len(line.lstrip())
    pointers = "".join("^" if column in marked else " " for column in range(indent, len(line)))
    texts = []
    for lang in LANGUAGES:
        label = _LINE(lang, number=number) + (f" in {helper}" if helper else "") + ": "
        rows = [label + printable(line.strip().replace("\t", " "), _WIDTH)]
        if mended:
            rows.append(f"{_MENDED(lang)}:".ljust(len(label)) + printable(mended.strip(), _WIDTH))
        elif " " in pointers.rstrip() or (pointers.endswith(" ") and pointers.strip()):
            rows.append(" " * len(label) + pointers[:_WIDTH].rstrip())
        texts.append("\n".join(rows))
    return Text(*texts)


def together(texts: Sequence[Text], separator: str = " ") -> Text:
    return Text(*(separator.join(text(lang) for text in texts) for lang in LANGUAGES))


def _plain(value: str | Text) -> str | Text:
    """Explanations are Markdown, so of the student's code only names and numbers get in."""
    if isinstance(value, Text) or value.isidentifier() or _NUMBERS.fullmatch(value):
        return value
    return "…"


def _entries() -> Mapping[str, _Entry]:
    return ChainMap(*map(_read, _FILES))


@cache
def _read(name: str) -> dict[str, _Entry]:
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))
