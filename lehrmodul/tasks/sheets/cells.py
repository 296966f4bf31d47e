"""A sheet in one language as a list of cells: what a notebook is made from and compared with."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from lehrmodul._address import LOCAL_URL
from lehrmodul._course_file import nearest
from lehrmodul._errors import InputError
from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.points import with_unit
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.sheets import frame
from lehrmodul.tasks.sheets.layout import SETUP_ID, answer_id
from lehrmodul.tasks.sheets.script import REMARK, Code, Prose, last_heading
from lehrmodul.tasks.sheets.sheet import Entry, Sheet

_SECTION_LINK = re.compile(r"\[[^\]\n]*\]\(section:([\w-]+)\)")


class SheetCell(NamedTuple):
    """``given`` code is read-only, ``try`` shows the student's work, ``answer`` keeps a place."""

    id: str
    role: Literal["text", "setup", "given", "try", "answer", "summary"]
    source: str = ""
    may_fail: bool = False


def sheet_cells(sheet: Sheet, lang: str, book_url: str | None = None) -> list[SheetCell]:
    setup = frame.setup_code(sheet.name, sheet.revision, lang, book_url, sheet.plan, sheet.stamp)
    cells = [
        SheetCell("title", "text", f"# {sheet.heading(lang)}\n\n{sheet.facts(lang)}"),
        SheetCell("how-to", "text", frame.how_to(next(iter(sheet.entries), ""), lang, book_url)),
        SheetCell(SETUP_ID, "setup", setup),
        *(cell for entry in sheet.entries.values() for cell in _task_cells(entry, lang)),
        *_plain_cells("end", sheet.ending, lang),
        SheetCell("hand-in", "text", frame.CLOSING(lang, name=sheet.name)),
        SheetCell("summary", "summary", frame.SUMMARY_CODE),
    ]
    return [
        cell._replace(source=link_sections(cell.source, lang, book_url))
        if cell.role == "text"
        else cell
        for cell in cells
    ]


def link_sections(text: str, lang: str, book_url: str | None) -> str:
    def link(match: re.Match[str]) -> str:
        if match[1] not in SECTIONS:
            fault = f"A sheet links to {match[1]!r}, which is no section of the book."
            raise InputError(f"{fault} {nearest(match[1], SECTIONS)}")
        section = SECTIONS[match[1]]
        name = section.name(lang)
        # "[Section](…)" begins a sentence.
        name = name.capitalize() if match[0][1].isupper() else name
        return f"[{name}]({section.url(lang, book_url or LOCAL_URL)})"

    return _SECTION_LINK.sub(link, REMARK.sub(r"\g<words>", text))


def _task_cells(entry: Entry, lang: str) -> list[SheetCell]:
    cells = list(_plain_cells(entry.name, entry.leading, lang))
    heading = f"### {entry.heading(lang)} ({with_unit(entry.points, lang)})"
    prompt = [entry.item.prompt(lang)] if entry.item else []
    if isinstance(entry.item, Choice):
        prompt += [option.listed(lang) for option in entry.item.options]
    if found := last_heading(entry.leading, lang):
        position, plain = found
        text = plain.string[: plain.start()] + heading + plain.string[plain.end() :]
        cells[position] = cells[position]._replace(source=text)
    else:
        prompt.insert(0, heading)
    if prompt:
        cells.append(SheetCell(f"{entry.name}-prompt", "text", "\n\n".join(prompt)))
    return [*cells, SheetCell(answer_id(entry.name), "answer")]


def _plain_cells(owner: str, blocks: Sequence[Prose | Code], lang: str) -> Iterator[SheetCell]:
    # Ids count from the next task, so that an edit elsewhere leaves them as they are.
    counts: Counter[str] = Counter()
    for block in blocks:
        if isinstance(block, Prose):
            cell = SheetCell("", "text", block.text(lang))
        elif block.editable:
            cell = SheetCell("", "try", frame.try_code(block.source(lang)))
        else:
            cell = SheetCell("", "given", block.source(lang), block.may_fail)
        counts[cell.role] += 1
        yield cell._replace(id=f"{owner}-{cell.role}-{counts[cell.role]}")
