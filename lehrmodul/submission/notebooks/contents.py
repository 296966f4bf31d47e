"""Which tasks did a notebook come with? Its course may have changed the sheet since."""

import re
from contextlib import suppress

from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.sheets.layout import check_id, marked_task
from lehrmodul.tasks.sheets.script import last_heading
from lehrmodul.tasks.sheets.sheet import Entry, Plan, Sheet

_TASKS = re.compile(r"\btasks\s*=\s*\{([^}]*)")
_TASK = re.compile(r"[\"'](\w{1,80})[\"']\s*:\s*([\d.]{1,8})")
_CHECK_CELL = re.compile(r'^sheet\.check\("(\w+)"\) +(?:if "sheet"|# NameError)', re.MULTILINE)
_LINK = re.compile(r"\[[^\]\n]*\]\([^)\n]*\)")
_MOST_TASKS = 200


def stated_plan(notebook: Notebook, sheet: Sheet, opening: str, metadata: object) -> Plan:
    """The tasks that both its first cell and its metadata name, and those whose cells it has.

    So neither deleting a task's cells nor editing the list takes it off the sheet, and pasting
    another notebook's first cell adds none. ``opening`` has the arguments of ``open_sheet``.
    """
    claims = []
    if opening:
        listed = _TASKS.search(opening)
        claims.append(_plan(dict(_TASK.findall(listed[1])) if listed else None, sheet))
    if isinstance(metadata, dict):
        claims.append(_plan(metadata.get("tasks"), sheet))
    first, *others = [claim for claim in claims if claim] or [sheet.plan]
    points = sheet.whole.plan | sheet.plan | {k: v for c in (first, *others) for k, v in c.items()}
    agreed = set(first).intersection(*others) | (tasks_shown(notebook) & sheet.whole.entries.keys())
    return {name: points[name] for name in points if name in agreed} or first


def tasks_shown(notebook: Notebook) -> set[str]:
    """Those of which the answer cell or the check cell is left."""
    shown = {marked_task(cell.source) or "" for cell in notebook.cells}
    ids = {id for cell in notebook.cells for id in cell.ids}
    shown |= {name for id in ids if check_id(name := id.rpartition("-")[0]) == id}
    return shown | {name for cell in notebook.cells for name in _CHECK_CELL.findall(cell.source)}


def reworded(notebook: Notebook, sheet: Sheet, lang: str) -> dict[str, bool]:
    """The course's own tasks that it shows in other words, and whether they can still be graded.

    A letter cannot, unless the right option stands under it. Shipped sheets have revisions instead.
    """
    found = {}
    for entry in (entry for entry in sheet.entries.values() if entry.is_own):
        shown = _text_above(notebook, entry.name)
        if not all(_is_in(text, shown) for text in _wording(entry, lang)):
            key = entry.item.key.listed(lang) if isinstance(entry.item, Choice) else ""
            found[entry.name] = _is_in(key, shown)
    return found


def _plan(listed: object, sheet: Sheet) -> Plan:
    """Empty if the list is another sheet's."""
    if not isinstance(listed, dict):
        return sheet.shipped_plan
    plan = {}
    for name, points in list(listed.items())[:_MOST_TASKS]:
        with suppress(ValueError, TypeError, OverflowError):
            if re.fullmatch(r"\w{1,80}", name) and 0.01 <= float(points) < 1e6:
                plan[name] = float(points)
    return {} if plan.keys().isdisjoint(sheet.whole.entries) else plan


def _text_above(notebook: Notebook, task: str) -> str:
    """By the cells' ids; without those, back to the answer before; failing that, all the text."""
    ours = re.compile(rf"{task}-(prompt|text-\d+)")
    if texts := [cell.source for cell in notebook.cells if any(map(ours.fullmatch, cell.ids))]:
        return "".join(texts)
    for cell in notebook.cells:
        marker = marked_task(cell.source)
        if marker == task and texts:
            return "".join(texts)
        if marker:
            texts = []
        elif not cell.is_code:
            texts.append(cell.source)
    return "".join(cell.source for cell in notebook.cells)


def _wording(entry: Entry, lang: str) -> list[str]:
    found = last_heading(entry.leading, lang)
    texts = [found[1].string[found[1].end() :]] if found else []
    texts += [entry.item.prompt(lang)] if entry.item else []
    options = entry.item.options if isinstance(entry.item, Choice) else ()
    return texts + [option.listed(lang) for option in options]


def _is_in(text: str, shown: str) -> bool:
    """Whatever has become of its links and its spacing."""
    bare = "".join(shown.split())
    return all("".join(part.split()) in bare for part in _LINK.split(text))
