"""A solved sheet as one page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup

from lehrmodul._address import LOCAL_URL
from lehrmodul._course_file import active_course
from lehrmodul._language import localise
from lehrmodul.course.grading.output.markup import sheet_text
from lehrmodul.course.grading.output.pages import render, template_at
from lehrmodul.course.logo import data_address, read_logo
from lehrmodul.course.solved.showing import readable
from lehrmodul.course.solved.solving import Solution, code_of
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import FunctionTask, Task
from lehrmodul.tasks.questions import Choice
from lehrmodul.tasks.sheets.cells import SheetCell, link_sections, sheet_cells
from lehrmodul.tasks.sheets.frame import IMPORTS
from lehrmodul.tasks.trials import Trial

_TEMPLATE = Path(__file__).with_name("solved.html")
# What tells a student how to work with a notebook.
_FRAME = ("title", "how-to", "setup", "hand-in", "summary")
_SMALL_INPUT = 40  # numbers
_LOCAL_LINK = re.compile(rf"\[([^\]\n]*)\]\({re.escape(LOCAL_URL)}[^)\s]*\)")
# A browser would break the line between them.
_FORMULA_AND_STOP = re.compile(r"<math>(?:(?!</math>).)*</math>[.,;:?)]+")
_HEADING = re.compile(r"<h(\d)>(.*?)</h\1>", re.DOTALL)


@dataclass(frozen=True)
class _Part:
    """A text, given code, or the solution of a task."""

    text: str = ""
    code: str = ""
    outputs: tuple[Markup, ...] = ()
    task: Task | None = None
    arguments: dict[str, Any] | None = None  # of the call that shows what a function gives
    result: object = None


def solved_page(solution: Solution, lang: str, book_url: str | None) -> str:
    course, sheet, logo = active_course(), solution.sheet, read_logo(active_course())

    def prose(text: str) -> Markup:
        # Without the book's address, a section's number is all that helps a reader.
        linked = link_sections(text, lang, book_url)
        return sheet_text(linked if book_url else _LOCAL_LINK.sub(r"\1", linked))

    heading = prose(f"# {sheet.heading(lang)}").strip()
    page = render(
        template_at(_TEMPLATE),
        lang,
        book_url,
        sheet=sheet,
        title=without_tex(sheet.heading(lang)),
        heading=Markup(_HEADING.sub(r"\2", heading)),
        names=list(filter(None, course.names(lang))),
        logo=logo and data_address(logo.content, logo.media_type),
        student=solution.student,
        imports=IMPORTS,
        parts=list(_parts(solution, lang, book_url)),
        prose=prose,
        readable=lambda value: readable(value, lang),
        number=lambda value: localise(f"{value:.10g}", lang),
    )
    page = _FORMULA_AND_STOP.sub(r'<span class="unbroken">\g<0></span>', page)
    return _without_skipped_levels(page)


def _parts(solution: Solution, lang: str, book_url: str | None) -> Iterator[_Part]:
    sheet = solution.sheet
    for cell in sheet_cells(sheet, lang, book_url):
        if cell.id in _FRAME and cell.role != "answer":
            continue
        if cell.role == "text":
            yield _Part(text=_without_options(solution, cell, lang, book_url))
            continue
        code = code_of(sheet, cell, lang)
        outputs = tuple(Markup(output(lang)) for output in solution.outputs.get(cell.id, ()))
        task = sheet.task(cell.id) if cell.role == "answer" else None
        if isinstance(task, FunctionTask):
            yield _Part("", code, outputs, task, *_example(task, solution.judgements[cell.id]))
        else:
            yield _Part("", code, outputs, task, result=solution.answers.get(cell.id))


def _without_options(solution: Solution, cell: SheetCell, lang: str, book_url: str | None) -> str:
    """The solution lists them, each with its reason."""
    entry = solution.sheet.entries.get(cell.id.removesuffix("-prompt"))
    if not (entry and isinstance(entry.item, Choice)):
        return cell.source
    options = "\n\n".join(option.listed(lang) for option in entry.item.options)
    return cell.source.removesuffix(link_sections(options, lang, book_url))


def _example(task: FunctionTask, judgement: Judgement) -> tuple[dict[str, Any], dict[str, Any]]:
    """One of the check cell's inputs, and what the model solution gave."""
    outcome = min(judgement.outcomes, key=lambda outcome: _unsuitability(outcome.trial))
    arguments = dict(zip(task.parameters, outcome.trial.arguments, strict=False))  # but for rng
    return arguments, {
        one.name: part for one, part in zip(task.outputs, outcome.parts, strict=True)
    }


def _unsuitability(trial: Trial) -> tuple[bool, bool, int, int]:
    """An example should be small, but with one response or one row it shows little."""
    size = sum(getattr(argument, "size", 1) for argument in trial.arguments)
    extents = ((one,) if type(one) is int else getattr(one, "shape", ()) for one in trial.arguments)
    return size > _SMALL_INPUT, any(1 in extent for extent in extents), trial.case, size


def _without_skipped_levels(page: str) -> str:
    """A sheet may go from its title straight to a task, which misleads a screen reader."""
    above: list[int] = []

    def renumbered(heading: re.Match[str]) -> str:
        level = max(int(heading[1]), 2) if above else 1
        above[:] = [*(one for one in above if one < level), level]
        return f"<h{len(above)}>{heading[2]}</h{len(above)}>"

    return _HEADING.sub(renumbered, page)
