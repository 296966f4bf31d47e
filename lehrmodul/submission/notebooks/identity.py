"""Which sheet is this, in which language, and which id did the student type?"""

import re
from dataclasses import dataclass

from lehrmodul._language import LANGUAGES, Language, as_language, printable
from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.submission.notes import UngradableError
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.sheets.layout import FORMAT_VERSION, marked_task

_OPENING = re.compile(r"^[^#\n]{0,80}\bopen_sheet\(\s*[\"']([\w-]+)[\"']([^)]{0,300})", re.M)
_LANGUAGE = re.compile(r"\blang\s*=\s*[\"'](\w+)")
_VERSION = re.compile(r"\bversion\s*=\s*(\d{1,6})")
_LITERAL = r"[ \t]*=[ \t]*(?:\"([^\"\n]*)\"|'([^'\n]*)'|(\d+)\b)"
_ID_VARIABLE = re.compile(rf"^[ \t]*student_id{_LITERAL}", re.M)
_ID_ARGUMENT = re.compile(rf"\bstudent{_LITERAL}")
DEFINITION = re.compile(r"^(?:def[ \t]+(\w+)|(\w+)[ \t]*=(?!=))", re.M)


@dataclass(frozen=True)
class Identity:
    sheet: str
    lang: Language
    typed_id: str


def identify(notebook: Notebook, name: str) -> Identity:
    """Ask the first code cell, then the metadata; the tasks in the notebook overrule both."""
    code = "\n".join(c.source for c in notebook.cells if c.is_code or _OPENING.search(c.source))
    stated = notebook.metadata.get("lehrmodul")
    stated = dict(stated) if isinstance(stated, dict) else {}
    arguments = ""
    if opening := _OPENING.search(code):
        stated["sheet"], arguments = opening.groups()
        if language := _LANGUAGE.search(arguments):
            stated["lang"] = language[1]
        if version := _VERSION.search(arguments):
            stated["version"] = int(version[1])
    if isinstance(stated.get("version"), int) and stated["version"] > FORMAT_VERSION:
        raise UngradableError("newer-format", name, stated["version"])

    sheet = _sheet(notebook, code, stated.get("sheet"))
    if sheet is None:
        raise UngradableError("unknown-sheet", name)
    lang = stated["lang"] if stated.get("lang") in LANGUAGES else _guess_language(notebook)
    typed = _ID_ARGUMENT.findall(arguments) or _ID_VARIABLE.findall(code)
    ids = [text for text in map("".join, typed) if text.strip()]
    return Identity(sheet, as_language(lang), printable(ids[-1], 200) if ids else "")


def _sheet(notebook: Notebook, code: str, stated: object) -> str | None:
    names = {function or variable for function, variable in DEFINITION.findall(code)}
    names |= {marked_task(cell.source) for cell in notebook.cells}

    def tasks_found(sheet: str) -> int:
        return len(names & sheets()[sheet].entries.keys())

    known = stated if isinstance(stated, str) and stated in sheets() else None
    if known and tasks_found(known):
        return known
    best = max(sheets(), key=tasks_found)
    return best if tasks_found(best) else known


def _guess_language(notebook: Notebook) -> str:
    text = "\n".join(cell.source for cell in notebook.cells)
    return "de" if text.count("Aufgabe") > text.count("Task") else "en"
