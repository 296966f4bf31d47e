"""Finding written answers, also beside the cell that was meant for them."""

import re
from dataclasses import dataclass

from lehrmodul._language import LANGUAGES
from lehrmodul.submission.notebooks.cells import Notebook
from lehrmodul.submission.notebooks.handout import Handout, is_same_text
from lehrmodul.tasks.sheets.layout import WRITTEN_STUB, answer_id, marked_task

_COMMENT = re.compile(r"<!--[^\n>]{0,200}-->")


@dataclass(frozen=True)
class WrittenAnswer:
    text: str
    cells: tuple[int, ...]  # empty if not even the blank answer cell is left


def find_written(task: str, notebook: Notebook, handout: Handout, prose: set[int]) -> WrittenAnswer:
    """Gather the task's marked cells and the student's own text right below them or below the
    prompt. ``prose`` holds the numbers of the cells, of any type, that are not code."""
    prompt = handout.prompts[task]
    texts: dict[int, str] = {}
    below_task = False
    for cell in notebook.cells:
        marker = marked_task(cell.source)
        if marker == task or (marker is None and answer_id(task) in cell.ids):
            texts[cell.number], below_task = _own_words(cell.source), True
        elif is_same_text(cell, prompt):
            below_task = True
            if cell.source.startswith(prompt.source) and cell.source[len(prompt.source) :].strip():
                texts[cell.number] = _own_words(cell.source[len(prompt.source) :])
        elif marker or handout.has_text(cell):
            below_task = False
        elif below_task and cell.source.strip() and cell.number in prose:
            texts[cell.number] = _own_words(cell.source)
    return WrittenAnswer("\n\n".join(dict.fromkeys(filter(None, texts.values()))), tuple(texts))


def _own_words(source: str) -> str:
    text = _COMMENT.sub(lambda found: "" if marked_task(found[0]) else found[0], source)
    for lang in LANGUAGES:
        text = text.replace(WRITTEN_STUB(lang), "")
    return text.strip()
