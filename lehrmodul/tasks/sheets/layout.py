"""How a notebook names its sheet and marks its tasks. Released sheets fix this for ever."""

import re
import unicodedata

from lehrmodul._language import Text

METADATA_KEY = "lehrmodul"
SETUP_ID = "setup"
BEGIN_SOLUTION, END_SOLUTION = "### BEGIN SOLUTION", "### END SOLUTION"
WRITTEN_STUB = Text(
    "*Doppelklicken Sie hier und ersetzen Sie diesen Satz durch Ihre Antwort.*",
    "*Double-click here and replace this sentence with your answer.*",
)

_LABEL = Text("Aufgabe", "Task")
_MARKER = re.compile(r"^[ \t]*(?:#+|<!--)[ \t]*(?:Aufgabe|Task)[ \t]*:[ \t]*(\w+)", re.I | re.M)


def normalise_id(typed: object) -> str:
    """A student's id without the differences that typing it twice may bring."""
    return " ".join(unicodedata.normalize("NFKC", str(typed)).casefold().split())


def code_marker(task: str, lang: str) -> str:
    return f"# {_LABEL(lang)}: {task}"


def written_marker(task: str, lang: str) -> str:
    return f"<!-- {_LABEL(lang)}: {task} -->"


def marked_task(source: str) -> str | None:
    """The task that a cell's marker names. Students may have typed above the marker."""
    marker = _MARKER.search(source)
    return marker[1] if marker else None


def answer_id(task: str) -> str:
    return task


def check_id(task: str) -> str:
    return f"{task}-check"
