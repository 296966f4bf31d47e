"""The explanations of the mistakes that any task can meet. They stand in ``general.toml``."""

import tomllib
from functools import cache
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.finding import Finding


def general(id: str, /, **values: str | Text) -> Finding:
    """The finding for a general mistake, with the values that its explanation mentions."""
    return Finding(id, _texts(id)["explanation"], values)


def general_summary(id: str) -> Text | None:
    """A few words on a general mistake that need no particular answer to refer to."""
    return _texts(id)["summary"] if id in _entries() else None


def _texts(id: str) -> dict[str, Text]:
    return {key: Text(**both) for key, both in _entries()[id].items()}


@cache
def _entries() -> dict[str, dict[str, dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
