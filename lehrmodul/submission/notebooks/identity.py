"""Which sheet is this, in which revision and language, and which id did the student type?"""

import re
from dataclasses import dataclass

from lehrmodul._language import LANGUAGES, Language, as_language, printable
from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.submission.notebooks.contents import stated_plan
from lehrmodul.submission.notes import UngradableError
from lehrmodul.tasks.catalogue import all_sheets, load_sheet
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.sheets.layout import marked_task
from lehrmodul.tasks.sheets.sheet import Plan, Sheet
from lehrmodul.tasks.work.cell import DEFINITION

_OPENING = re.compile(r"^[^#\n]{0,80}\bopen_sheet\(\s*[\"']([\w-]+)[\"']([^)]{0,6000})", re.M)
_LANGUAGE = re.compile(r"\blang\s*=\s*[\"'](\w+)")
_VERSION = re.compile(r"\bversion\s*=\s*(\d{1,6})")
_STAMP = re.compile(r"\bstamp\s*=\s*[\"'](\w+)")
_LITERAL = r"[ \t]*=[ \t]*(?:\"([^\"\n]*)\"|'([^'\n]*)'|(\d+)\b)"
_ID_VARIABLE = re.compile(rf"^[ \t]*student_id{_LITERAL}", re.M)
_ID_ARGUMENT = re.compile(rf"\bstudent{_LITERAL}")


@dataclass(frozen=True)
class Identity:
    sheet: str
    lang: Language
    typed_id: str  # as far as the text shows it; running the notebook has the last word
    revision: int
    is_revision_known: bool
    stamp: str
    plan: Plan  # the notebook's own word, which does not decide its points

    @property
    def as_handed_out(self) -> Sheet:
        return load_sheet(self.sheet, self.revision, self.plan)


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
    sheet = _sheet(notebook, code, stated.get("sheet"))
    claimed = stated["version"] if isinstance(stated.get("version"), int) else None
    newest = (
        all_sheets()[sheet].revision if sheet else max(s.revision for s in all_sheets().values())
    )
    if claimed and claimed > newest:
        raise UngradableError("newer-format", name, claimed)
    if sheet is None:
        raise UngradableError("unknown-sheet", name)
    lang = stated["lang"] if stated.get("lang") in LANGUAGES else _guess_language(notebook)
    typed = _ID_ARGUMENT.findall(arguments) or _ID_VARIABLE.findall(code)
    ids = [text for text in map("".join, typed) if text.strip()]
    typed_id = printable(ids[-1], 200) if ids else ""
    revision = _revision_shown(notebook, sheet) or (max(claimed, 1) if claimed else None)
    stamp = "".join(_STAMP.findall(arguments))
    plan = stated_plan(notebook, load_sheet(sheet), arguments, notebook.metadata.get("lehrmodul"))
    return Identity(
        sheet, as_language(lang), typed_id, revision or newest, bool(revision), stamp, plan
    )


def _revision_shown(notebook: Notebook, name: str) -> int | None:
    """The one revision whose options the notebook shows, since those are what was chosen from."""
    text = "\n".join(cell.source for cell in notebook.cells if not cell.is_code)
    sheet = all_sheets()[name]

    def options_found(revision: int) -> int:
        items = (entry.item for entry in sheet.at(revision).entries.values())
        options = [one for item in items if isinstance(item, Choice) for one in item.options]
        return sum(option.listed(lang) in text for option in options for lang in LANGUAGES)

    found = {revision: options_found(revision) for revision in range(1, sheet.revision + 1)}
    best = [revision for revision in found if found[revision] == max(found.values())]
    return best[0] if len(best) == 1 else None


def _sheet(notebook: Notebook, code: str, stated: object) -> str | None:
    names = {function or variable for function, variable in DEFINITION.findall(code)}
    names |= {marked_task(cell.source) for cell in notebook.cells}

    def tasks_found(sheet: str) -> int:
        return len(names & all_sheets()[sheet].entries.keys())

    known = stated if isinstance(stated, str) and stated in all_sheets() else None
    if known and tasks_found(known):
        return known
    best = max(all_sheets(), key=tasks_found)
    return best if tasks_found(best) else known


def _guess_language(notebook: Notebook) -> str:
    text = "\n".join(cell.source for cell in notebook.cells)
    return "de" if text.count("Aufgabe") > text.count("Task") else "en"
