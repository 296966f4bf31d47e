"""Checks what a task says: its hints, its sections and links, and its languages."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lehrmodul._course_file import nearest
from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.course.solved.faults import SLIPS, described, file_of, one_line, time_limit
from lehrmodul.tasks.hints import Hints
from lehrmodul.tasks.model import ComputedTask, Mistake, Symptom, Task
from lehrmodul.tasks.questions import Choice, Numeric, Written
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.sheets.script import Code, Prose
from lehrmodul.tasks.sheets.sheet import BANK_FILE, HINTS_FILE, TEXT_FILE, Sheet

_CODE_OR_FORMULA = re.compile(r"(`+).+?\1|\$\$.+?\$\$|\$[^$\n]+\$", re.DOTALL)
_LINK = re.compile(r"\]\(<?([^()\s>]+)")
_ELSEWHERE = re.compile(r"(?:https?|mailto|data):|#")
_UNFILLED = re.compile(r"<<[\w(]")
_WORD = re.compile(r"[^\W\d_]{3}")


def prose_faults(sheet: Sheet, blocks: Iterable[Prose | Code]) -> Iterator[str]:
    texts = (block.text for block in blocks if isinstance(block, Prose))
    return _link_faults(sheet, TEXT_FILE, texts)


def wording_faults(sheet: Sheet, task: Task, languages: Sequence[str]) -> Iterator[str]:
    if isinstance(task, ComputedTask):
        return _module_faults(sheet, task, languages)
    return _item_faults(sheet, task)


def hint_faults(
    sheet: Sheet, hints: Hints, languages: Sequence[str], seconds: float
) -> Iterator[str]:
    try:
        with quiet(), time_limit(seconds):
            stages = [stage for lang in languages for stage in hints.stages(lang)]
    except SLIPS as error:
        is_located = str(error).startswith(hints.place)
        yield one_line(str(error)) if is_located else described(error, sheet, hints.place)
        return
    if any(_UNFILLED.search(stage) for stage in stages):
        yield f"{hints.place}: a <<placeholder>> is not closed on its line."
    yield from _link_faults(sheet, HINTS_FILE, (hints.idea, hints.steps, hints.passage))


def _module_faults(sheet: Sheet, task: ComputedTask, languages: Sequence[str]) -> Iterator[str]:
    file = f"{task.name}.py"
    place = file_of(sheet, file)
    known: list[Mistake | Symptom] = [*task.mistakes, *task.symptoms]
    for label in dict.fromkeys((task.section, *(one.section for one in known))):
        if label and label not in SECTIONS:
            yield f"{place}: the book has no section {label!r}. {nearest(str(label), SECTIONS)}"
    for id, explanation in {one.id: one.explanation for one in known}.items():
        if not explanation.de:
            yield f"{place}: {id} has no explanation."
        elif len(languages) > 1 and explanation.de == explanation.en:
            yield f"{place}: the explanation of {id} lacks a language. Give both de= and en=."
    for label in (case.label for case in getattr(task, "cases", ()) if len(languages) > 1):
        if _WORD.search(label) if isinstance(label, str) else not (label.de and label.en):
            yield f'{place}: the case label {label!r} lacks a language. Write Text("…", "…").'
    yield from _link_faults(sheet, file, (one.explanation for one in known), is_feedback=True)


def _item_faults(sheet: Sheet, item: Choice | Numeric | Written) -> Iterator[str]:
    if isinstance(item, Written):
        texts, feedback = [item.answer, *(line.text for line in item.rubric)], []
    elif isinstance(item, Choice):
        texts, feedback = [o.text for o in item.options], [o.feedback for o in item.options]
    else:
        texts, feedback = [], [item.feedback, *(wrong.feedback for wrong in item.mistakes)]
    yield from _link_faults(sheet, BANK_FILE, [item.prompt, *texts])
    yield from _link_faults(sheet, BANK_FILE, feedback, is_feedback=True)


def _link_faults(
    sheet: Sheet, file: str, texts: Iterable[Text], is_feedback: bool = False
) -> Iterator[str]:
    """Addresses on the web are not tried."""
    plain = (_CODE_OR_FORMULA.sub("", one) for text in texts for one in (text.de, text.en))
    for target in dict.fromkeys(target for text in plain for target in _LINK.findall(text)):
        kind, _, name = target.partition(":")
        if _ELSEWHERE.match(target):
            continue
        if kind not in ("section", "with"):
            problem = "leads nowhere: students get the notebook alone. Use a web address."
        elif is_feedback:
            problem = "does not work in feedback, which points to the task's `section` by itself."
        elif name not in (known := SECTIONS if kind == "section" else sheet.whole.entries):
            home = "section of the book" if kind == "section" else "task of the sheet"
            problem = f"names no {home}. {nearest(name, known)}"
        else:
            continue
        yield one_line(f"{file_of(sheet, file)}: the link to {target} {problem}")
