"""Answers that equal the model solution. They are a hint for the instructor, never a proof.

Honest students arrive at the model's formulas too, and now and then at all the steps of a longer
function. What they do not arrive at is its wording: the names that it invents, and its sentences.
"""

import ast
import re
import unicodedata
from enum import Enum, auto
from functools import cache
from typing import cast

from lehrmodul._language import LANGUAGES
from lehrmodul.submission.notebooks.fingerprint import MIN_NODES, Outline, outline
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import all_sheets
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.sheets.layout import BEGIN_SOLUTION, END_SOLUTION
from lehrmodul.tasks.sheets.script import Prose
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Entry, Sheet
from lehrmodul.tasks.work.cell import UNREADABLE, read_cell

_MIN_INVENTED_NAMES = 2
_KEPT_SHARE = 0.8
_MIN_RENAMED_TASKS = 3
_PHRASE = 6  # words in a row
_MIN_COPIED_WORDS = 15

_WRITTEN_PART = re.compile(f"{BEGIN_SOLUTION}.*?{END_SOLUTION}", re.DOTALL)
# A formula does not survive being copied from a page, and numbers are the student's own.
_NO_PROSE = re.compile(r"\\[A-Za-z]+|[\U0001d400-\U0001d7ff]")
_WORD = re.compile(r"[^\W\d_]{3,}")


class _Likeness(Enum):
    STEPS = auto()
    WORDING = auto()


def tasks_like_model(result: Result) -> list[str]:
    """The tasks to mention; none unless the submission as a whole is striking."""
    sheet = all_sheets().get(result.sheet)
    alike = {
        task.name: likeness
        for task in result.tasks
        if sheet and task.name in sheet.entries and (likeness := _likeness(sheet, task))
    }
    is_striking = _Likeness.WORDING in alike.values() or len(alike) >= _MIN_RENAMED_TASKS
    return list(alike) if is_striking else []


def _likeness(sheet: Sheet, task: TaskResult) -> _Likeness | None:
    entry = sheet.entries[task.name]
    if isinstance(entry.item, Written):
        written = _words(task.answer)
        is_copy = any(_repeats(written, _model_phrases(sheet, task.name, l)) for l in LANGUAGES)
        return _Likeness.WORDING if is_copy else None
    if entry.item or not task.answer:
        return None  # a letter, a number or nothing
    model, answer = _model_outline(sheet, task.name), _outline(task.answer, entry)
    if not model.steps or answer.steps != model.steps:
        return None
    if BEGIN_SOLUTION in task.answer and END_SOLUTION in task.answer:
        return _Likeness.WORDING  # no handout has these lines
    if _size(sheet, task.name) < MIN_NODES:
        return None
    invented = _invented_names(sheet, task.name)
    kept = [a for a, b in zip(model.names, answer.names, strict=True) if a == b and a in invented]
    has_names = len(kept) >= max(_MIN_INVENTED_NAMES, _KEPT_SHARE * len(invented))
    return _Likeness.WORDING if has_names else _Likeness.STEPS


def _outline(cell: str, entry: Entry) -> Outline:
    try:
        nodes = [statement.node for statement in read_cell(0, cell)]
        if entry.kind in FUNCTION_KINDS:
            nodes = [n for n in nodes if isinstance(n, ast.FunctionDef) and n.name == entry.name]
            return outline(nodes[-1:])
        return outline(nodes)
    except UNREADABLE:
        return Outline((), ())


@cache
def _model_outline(sheet: Sheet, task: str) -> Outline:
    return _outline(sheet.entries[task].solution.en, sheet.entries[task])


def _handed_out(entry: Entry) -> Outline:
    is_function = entry.kind in FUNCTION_KINDS
    return _outline(_WRITTEN_PART.sub("...", entry.solution.en) if is_function else "", entry)


@cache
def _size(sheet: Sheet, task: str) -> int:
    """Of what the student has to write."""
    return len(_model_outline(sheet, task).steps) - len(_handed_out(sheet.entries[task]).steps)


@cache
def _invented_names(sheet: Sheet, task: str) -> set[str]:
    """Those of the model's names that are neither symbols such as df1, nor taken from the sheet."""
    entry, model = sheet.entries[task], _model_outline(sheet, task)
    keys = {step.strip("'") for step in model.steps if step.startswith("'")}
    prose = " ".join(block.text.en for block in sheet.blocks if isinstance(block, Prose))
    as_code = re.findall(r"\w+", " ".join(re.findall("`[^`\n]+`", prose)))
    suggested = {task, *keys, *as_code, *_handed_out(entry).names}
    return {name for name in model.names if _WORD.search(name)} - suggested


@cache
def _model_phrases(sheet: Sheet, task: str, lang: str) -> list[tuple[str, ...] | None]:
    """In their order, with None for those that the question has too."""
    entry = sheet.entries[task]
    item = cast(Written, entry.item)
    asked = [item.prompt, *(block.text for block in entry.leading if isinstance(block, Prose))]
    question = set(_phrases(_words(" ".join(text(lang) for text in asked))))
    return [None if one in question else one for one in _phrases(_words(item.answer(lang)))]


def _repeats(written: list[str], model: list[tuple[str, ...] | None]) -> bool:
    """Whether their common phrases make up half of the answer, or half of the model answer."""
    phrases = set(_phrases(written))
    starts = (start for start, phrase in enumerate(model) if phrase in phrases)
    copied = {position for start in starts for position in range(start, start + _PHRASE)}
    shorter = min(len(model) + _PHRASE - 1, len(written))
    return len(copied) >= max(_MIN_COPIED_WORDS, shorter / 2)


def _words(text: str) -> list[str]:
    return _WORD.findall(_NO_PROSE.sub(" ", unicodedata.normalize("NFC", text)).casefold())


def _phrases(words: list[str]) -> list[tuple[str, ...]]:
    return [tuple(words[start : start + _PHRASE]) for start in range(len(words) - _PHRASE + 1)]
