"""What remains of a sheet's text and code without some of its tasks.

A task that later ones need stays as a worked example. Any other vanishes, and with it the data,
plots, remarks and headings that served it alone.
"""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text
from lehrmodul.tasks.sheets.dependence import statements_of, taken_from_earlier, without_markers
from lehrmodul.tasks.sheets.script import REMARK, Code, Prose, last_heading
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Entry, Sheet

_CODE_SPAN = re.compile(r"`([^`\n]+)`")
_PART_HEADING = re.compile(r"^## .*", re.MULTILINE)
_GIVEN = Text("vorgegeben", "given")
_WORKED = Text(
    "*In diesem Kurs ist das keine Aufgabe und bringt keine Punkte. Weil das Folgende darauf "
    "aufbaut, steht die Lösung schon unter dem Text. Führen Sie sie aus.*",
    "*In this course, this is not a task and earns no points. Since what follows builds on it, "
    "the solution already stands below the text. Run it.*",
)
_RELIES = Text(
    "*Sie läuft und stimmt erst, wenn Ihre eigene Arbeit stimmt: {names}.*",
    "*It runs, and is right, only once your own work is right: {names}.*",
)


class Remainder(NamedTuple):
    leading: dict[str, tuple[Prose | Code, ...]]  # of each task that still counts
    ending: tuple[Prose | Code, ...]
    given: tuple[str, ...]  # the tasks that became worked examples


@dataclass
class _Part:
    content: Prose | Code | Entry | None  # None once it is gone
    is_loose: bool = False  # it led up to a task that has vanished
    is_instruction: bool = False  # it has a task's heading, or stands below one


def leave_out(sheet: Sheet, names: Collection[str]) -> Remainder:
    given = _needed(sheet, names)
    vanished = set(names) - given
    parts = [part for e in sheet.entries.values() for part in _parts(sheet, e, given, vanished)]
    parts += [_Part(_without_remarks(block, vanished)) for block in sheet.ending]
    if vanished:
        _drop_unused_data(sheet, parts)
        _drop_broken_displays(sheet, parts)
        _drop_empty_headings(parts)
    leading: dict[str, tuple[Prose | Code, ...]] = {}
    blocks: list[Prose | Code] = []
    for part in parts:
        if isinstance(part.content, Entry):
            leading[part.content.name], blocks = tuple(blocks), []
        elif part.content:
            blocks.append(part.content)
    return Remainder(leading, tuple(blocks), tuple(n for n in sheet.entries if n in given))


def code_names(blocks: Iterable[object]) -> set[str]:
    """The names that the prose sets as code."""
    texts = (block.text.en for block in blocks if isinstance(block, Prose))
    spans = (span for text in texts for span in _CODE_SPAN.findall(text))
    return {name for span in spans for name in re.findall(r"(?<![\w.\"'])[^\W\d]\w*", span)}


def _needed(sheet: Sheet, left_out: Collection[str]) -> set[str]:
    needed: set[str] = set()
    for entry in reversed(sheet.entries.values()) if left_out else ():
        if entry.name in left_out and entry.name not in needed:
            continue
        # A remark is dropped with the task that it is about, and so needs nothing.
        prose = [_without_remarks(block, sheet.entries) for block in entry.leading]
        prose += [Prose(entry.item.prompt)] if entry.item else []
        uses = {*entry.needs, *taken_from_earlier(sheet, entry.name).values(), *code_names(prose)}
        for name in uses.intersection(left_out):
            if sheet.entries[name].number >= entry.number:
                continue
            if sheet.entries[name].item:
                raise InputError(f"{entry.name} needs the question {name}. Leave out both or none.")
            needed.add(name)
    return needed


def _parts(
    sheet: Sheet, entry: Entry, given: Collection[str], vanished: Collection[str]
) -> list[_Part]:
    found = last_heading(entry.leading, "en")
    start, is_gone = found[0] if found else len(entry.leading), entry.name in vanished
    parts = [
        _Part(_without_remarks(block, vanished), is_gone, position >= start)
        for position, block in enumerate(entry.leading)
    ]
    if is_gone:
        for part in parts[start + 1 :]:
            is_data = isinstance(part.content, Code) and not part.content.editable
            part.content = part.content if is_data else None
        for part in parts[start : start + 1]:
            part.content = _edited(part.content, lambda text, _: _split(text)[0])
            part.is_instruction = False
        return [*parts, _Part(None, is_loose=True, is_instruction=True)]
    if entry.name not in given:
        return [*parts, _Part(entry)]

    used = dict.fromkeys(taken_from_earlier(sheet, entry.name).values())
    names = ", ".join(f"`{name}`" for name in used if name not in given)

    def as_given(text: str, lang: str) -> str:
        # One level down, or it would be taken for the next task's heading.
        before, heading, after = _split(text)
        note = f"{_WORKED(lang)} {_RELIES(lang, names=names)}" if names else _WORKED(lang)
        return f"{before}#{heading} ({_GIVEN(lang)})\n\n{note}{after}"

    parts[start].content = _edited(parts[start].content, as_given)
    shown = "" if entry.kind in FUNCTION_KINDS else f"\n{entry.name}"
    source = Text(*(without_markers(entry.solution(lang)) + shown for lang in LANGUAGES))
    return [*parts, _Part(Code(source, editable=False, may_fail=True))]


def _drop_unused_data(sheet: Sheet, parts: list[_Part]) -> None:
    wanted: set[str] = set()
    for before, part in reversed(list(pairwise([_Part(None), *parts]))):
        content = part.content
        if isinstance(content, Entry):
            wanted |= _reads(sheet, content.solution)
        elif isinstance(content, Prose) and not part.is_loose:
            wanted |= code_names([content])
        elif isinstance(content, Code) and not content.editable:
            if part.is_loose and not wanted & _binds(sheet, content.source):
                _drop_with_introduction(part, before)
            else:
                wanted |= _reads(sheet, content.source)


def _drop_broken_displays(sheet: Sheet, parts: list[_Part]) -> None:
    sources = [block.source for block in sheet.blocks if isinstance(block, Code)]
    sources += [entry.solution for entry in sheet.entries.values()]
    undefined = {name for source in sources for name in _binds(sheet, source)}
    for before, part in pairwise([_Part(None), *parts]):
        if isinstance(part.content, Entry):
            undefined -= {part.content.name, *_binds(sheet, part.content.solution)}
        elif isinstance(code := part.content, Code):
            own = _binds(sheet, code.source)
            if code.editable and (_reads(sheet, code.source) - own) & undefined:
                _drop_with_introduction(part, before)
            else:
                undefined -= own


def _drop_with_introduction(code: _Part, before: _Part) -> None:
    def up_to_heading(text: str, _: str) -> str:
        return text[: max((found.end() for found in _PART_HEADING.finditer(text)), default=0)]

    code.content = None
    if isinstance(before.content, Prose) and not before.is_instruction:
        before.content = _edited(before.content, up_to_heading)


def _drop_empty_headings(parts: list[_Part]) -> None:
    def before_heading(text: str, _: str) -> str:
        return text[: max((found.start() for found in _PART_HEADING.finditer(text)), default=None)]

    has_content = False
    for part in reversed(parts):
        if isinstance(part.content, Prose) and _PART_HEADING.search(part.content.text.en):
            if part.is_loose and not has_content:
                part.content = _edited(part.content, before_heading)
            has_content = False
        elif isinstance(part.content, Code | Entry):
            has_content = True


def _split(text: str) -> tuple[str, str, str]:
    """What stands before a task's heading, the heading, and what follows."""
    found = last_heading([Prose(Text(text, text))], "en")
    if not found:
        return text, "", ""
    return text[: found[1].start()], found[1][0].rstrip(), text[found[1].end() :]


def _without_remarks(block: Prose | Code, about: Collection[str]) -> Prose | Code | None:
    def kept(remark: re.Match[str]) -> str:
        return "" if remark["task"] in about else remark[0]

    return block if isinstance(block, Code) else _edited(block, lambda t, _: REMARK.sub(kept, t))


def _edited(prose: object, edit: Callable[[str, str], str]) -> Prose | None:
    if not isinstance(prose, Prose):
        return None
    texts = [edit(prose.text(lang), lang).strip() for lang in LANGUAGES]
    return replace(prose, text=Text(*texts)) if any(texts) else None


def _reads(sheet: Sheet, source: Text) -> set[str]:
    return {name for statement in statements_of(sheet, source.en) for name in statement.reads}


def _binds(sheet: Sheet, source: Text) -> set[str]:
    return {name for statement in statements_of(sheet, source.en) for name in statement.binds}
