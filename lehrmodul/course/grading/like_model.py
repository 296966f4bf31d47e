"""Answers that equal the model solution. They are a hint for the instructor, never a proof.

Honest students arrive at the model's formulas too, and now and then at all the steps of a longer
function. What they do not arrive at is its wording: the names that it invents, and its sentences.
"""

import ast
import re
import unicodedata
from enum import Enum, auto
from functools import cache

from lehrmodul._language import LANGUAGES
from lehrmodul.submission.notebooks.fingerprint import MIN_NODES, Outline, outline
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import all_sheets
from lehrmodul.tasks.questions import Written
from lehrmodul.tasks.sheets.layout import BEGIN_SOLUTION, END_SOLUTION
from lehrmodul.tasks.sheets.leaving_out import code_names
from lehrmodul.tasks.sheets.script import Prose
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Entry, Sheet
from lehrmodul.tasks.work.cell import UNREADABLE, read_cell

_MIN_INVENTED_NAMES = 2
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
        is_copy = any(_repeats(task.answer, entry, entry.item, lang) for lang in LANGUAGES)
        return _Likeness.WORDING if is_copy else None
    if entry.item:
        return None  # a letter or a number
    model, answer = _outline(entry.solution.en, entry), _outline(task.answer, entry)
    if not model.steps or answer.steps != model.steps:
        return None
    if BEGIN_SOLUTION in task.answer and END_SOLUTION in task.answer:
        return _Likeness.WORDING  # no handout has these lines
    if _size(sheet, task.name) < MIN_NODES:
        return None
    invented = _invented_names(sheet, task.name)
    kept = [a for a, b in zip(model.names, answer.names, strict=True) if a == b and a in invented]
    has_names = len(kept) >= max(_MIN_INVENTED_NAMES, len(invented) / 2)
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


def _handed_out(entry: Entry) -> Outline:
    is_function = entry.kind in FUNCTION_KINDS
    return _outline(_WRITTEN_PART.sub("...", entry.solution.en) if is_function else "", entry)


@cache
def _size(sheet: Sheet, task: str) -> int:
    """Of what the student has to write."""
    entry = sheet.entries[task]
    return len(_outline(entry.solution.en, entry).steps) - len(_handed_out(entry).steps)


@cache
def _invented_names(sheet: Sheet, task: str) -> set[str]:
    """Those of the model's names that are neither symbols such as df1, nor taken from the sheet."""
    entry = sheet.entries[task]
    model = _outline(entry.solution.en, entry)
    keys = {step.strip("'") for step in model.steps if step.startswith("'")}
    suggested = {task, *keys, *_handed_out(entry).names, *code_names(sheet.blocks)}
    return {name for name in model.names if _WORD.search(name)} - suggested


def _repeats(answer: str, entry: Entry, item: Written, lang: str) -> bool:
    """Whether their common phrases make up half of the answer, or half of the model answer."""
    asked = [item.prompt, *(block.text for block in entry.leading if isinstance(block, Prose))]
    question = _words(" ".join(text(lang) for text in asked))
    model, written = _words(item.answer(lang)), _words(answer)
    phrases = set(_phrases(written)) - set(_phrases(question))
    starts = (start for start, phrase in enumerate(_phrases(model)) if phrase in phrases)
    copied = {position for start in starts for position in range(start, start + _PHRASE)}
    return len(copied) >= max(_MIN_COPIED_WORDS, min(len(model), len(written)) / 2)


def _words(text: str) -> list[str]:
    return _WORD.findall(_NO_PROSE.sub(" ", unicodedata.normalize("NFC", text)).casefold())


def _phrases(words: list[str]) -> list[tuple[str, ...]]:
    return [tuple(words[start : start + _PHRASE]) for start in range(len(words) - _PHRASE + 1)]
