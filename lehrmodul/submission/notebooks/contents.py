"""Which tasks did a notebook come with? Its course may have changed the sheet since."""

import re
from contextlib import suppress

from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.sheets.layout import check_id, marked_task
from lehrmodul.tasks.sheets.script import last_heading
from lehrmodul.tasks.sheets.sheet import Entry, Sheet
from lehrmodul.tasks.work.cell import DEFINITION

_TASKS = re.compile(r"\btasks\s*=\s*\{([^}]*)")
_TASK = re.compile(r"[\"'](\w{1,80})[\"']\s*:\s*([\d.]{1,8})")
_LINK = re.compile(r"\[[^\]\n]*\]\([^)\n]*\)")
_MOST_TASKS = 200


def stated_plan(
    notebook: Notebook, sheet: Sheet, opening: str, metadata: object
) -> dict[str, float]:
    """The tasks and points that it claims, and those of which it shows a trace.

    So deleting a task's cells, or its name in the first cell, does not take it off the sheet.
    ``opening`` has the arguments of ``open_sheet``.
    """
    in_code = _TASKS.search(opening)
    claimed = list(_TASK.findall(in_code[1])) if in_code else []
    if isinstance(metadata, dict) and isinstance(metadata.get("tasks"), dict):
        claimed += metadata["tasks"].items()
    plan: dict[str, float] = {}
    for name, points in claimed[:_MOST_TASKS]:
        with suppress(ValueError, TypeError, OverflowError):
            if re.fullmatch(r"\w{1,80}", name) and 0.01 <= float(points) < 1e6:
                plan.setdefault(name, float(points))
    if not plan:
        plan = sheet.shipped_plan if opening or metadata else {}
    marked = {marked_task(cell.source) for cell in notebook.cells}
    ids = {id for cell in notebook.cells for id in cell.ids}
    code = "\n".join(cell.source for cell in notebook.cells if cell.is_code)
    # A worked example defines its name too, so that counts only for the course's present tasks.
    answered = {function or variable for function, variable in DEFINITION.findall(code)}
    answered -= _given(notebook)
    traces = {
        name: points
        for name, points in (sheet.whole.plan | sheet.plan).items()
        if name in marked or check_id(name) in ids or name in answered & sheet.entries.keys()
    }
    return traces | (plan or sheet.plan)


def reworded(notebook: Notebook, sheet: Sheet, lang: str) -> dict[str, bool]:
    """The course's own tasks that it shows in other words, and whether they can still be graded.

    A letter cannot, unless the right option stands under it. Shipped sheets have revisions instead.
    """
    own = [entry for entry in sheet.entries.values() if entry.is_own]
    shown = _bare("".join(cell.source for cell in notebook.cells if own and not cell.is_code))
    return {
        entry.name: not isinstance(entry.item, Choice)
        or _bare(entry.item.key.listed(lang)) in shown
        for entry in own
        if not all(_bare(text) in shown for text in _wording(entry, lang))
    }


def _given(notebook: Notebook) -> set[str]:
    """What the cells define that came with the sheet and are no answer's."""
    cells = (cell for cell in notebook.cells if any("-given-" in id for id in cell.ids))
    return {"".join(found) for cell in cells for found in DEFINITION.findall(cell.source)}


def _wording(entry: Entry, lang: str) -> list[str]:
    found = last_heading(entry.leading, lang)
    texts = [found[1].string[found[1].end() :]] if found else []
    texts += [entry.item.prompt(lang)] if entry.item else []
    options = entry.item.options if isinstance(entry.item, Choice) else ()
    return [part for text in texts for part in _LINK.split(text)] + [
        o.listed(lang) for o in options
    ]


def _bare(text: str) -> str:
    return "".join(text.split())
