"""The instructor's notebook of a sheet, in nbgrader's source form."""

import re
from collections.abc import Iterator
from urllib.parse import quote, urlsplit

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lehrmodul._errors import InputError
from lehrmodul._language import as_language
from lehrmodul._outline import LOCAL_BOOK_URL, SECTIONS
from lehrmodul.course.sheets import frame
from lehrmodul.course.sheets.layout import FORMAT_VERSION, METADATA_KEY, SETUP_ID
from lehrmodul.course.sheets.script import Code, Prose, Solution, read_script
from lehrmodul.course.sheets.task_cells import answer_cells, bank_prompt, heading, nbgrader_cell
from lehrmodul.course.sources import source_root
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.model import Sheet, Task

_SECTION_LINK = re.compile(r"\[[^\]\n]*\]\(section:([\w-]+)\)")
_HEADING = re.compile(r"^### (.*)$", re.MULTILINE)


def source_notebook(sheet_name: str, lang: str, book_url: str | None = None) -> NotebookNode:
    """The sheet with its model solution and hidden tests; links lead to ``book_url``."""
    sheet, lang = load_sheet(sheet_name), as_language(lang)
    book_url = _checked_address(book_url) if book_url else None
    blocks = read_script(source_root() / "solutions" / f"{sheet.name}.md")
    in_source = [block.task for block in blocks if isinstance(block, Solution)]
    declared = [task.name for task in sheet.tasks]
    if in_source != declared:
        raise InputError(f"{sheet.name}.md has the tasks {in_source}, but its sheet {declared}.")

    cells = [
        new_markdown_cell(frame.title(sheet, lang), id="title"),
        new_markdown_cell(frame.HOW_TO(lang), id="how-to"),
        new_code_cell(frame.setup_code(sheet, lang, book_url), id=SETUP_ID),
        *_body(sheet, blocks, lang, book_url),
        new_markdown_cell(frame.closing(sheet, lang), id="hand-in"),
    ]
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = _link_sections(cell.source, lang, book_url or LOCAL_BOOK_URL)
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        METADATA_KEY: {"sheet": sheet.name, "lang": lang, "version": FORMAT_VERSION},
    }
    return new_notebook(cells=cells, metadata=metadata, nbformat_minor=5)


def _checked_address(url: str) -> str:
    try:
        parts = urlsplit(url)
    except ValueError:
        parts = urlsplit("")
    if not (parts.scheme == "file" or (parts.scheme in ("http", "https") and parts.netloc)):
        raise InputError(f"The book's address must begin with https://, http:// or file://: {url}")
    # Brackets and spaces would end a Markdown link.
    return quote(url.rstrip("/"), safe=":/%~@+=,;&")


def _body(
    sheet: Sheet, blocks: list[Prose | Code | Solution], lang: str, book_url: str | None
) -> Iterator[NotebookNode]:
    tasks = iter(sheet.tasks)
    leading: list[Prose | Code] = []
    for block in blocks:
        if not isinstance(block, Solution):
            leading.append(block)
            continue
        task = next(tasks)
        yield from _prompt_cells(task, sheet.number(task), leading, lang)
        yield from answer_cells(task, block.source(lang), lang, book_url)
        leading = []
    yield from _plain_cells("end", leading, lang)


def _prompt_cells(
    task: Task, number: int, leading: list[Prose | Code], lang: str
) -> list[NotebookNode]:
    """What stands between two tasks, with the last third-level heading made the task's."""
    cells = _plain_cells(task.name, leading, lang)
    prompt = bank_prompt(task, lang)
    for cell in reversed(cells):
        if cell.cell_type == "markdown" and (found := list(_HEADING.finditer(cell.source))):
            before, after = cell.source[: found[-1].start()], cell.source[found[-1].end() :]
            cell.source = before + heading(task, number, found[-1][1].strip(), lang) + after
            break
    else:
        if not prompt:
            raise InputError(f"The task {task.name} needs a ### heading and a prompt ({lang}).")
        prompt = f"{heading(task, number, '', lang)}\n\n{prompt}"
    return [*cells, new_markdown_cell(prompt, id=f"{task.name}-prompt")] if prompt else cells


def _plain_cells(owner: str, blocks: list[Prose | Code], lang: str) -> list[NotebookNode]:
    # Ids count from the next task, so that an edit elsewhere leaves them as they are.
    counts = {"text": 0, "given": 0, "try": 0}
    cells = []
    for block in blocks:
        role = "text" if isinstance(block, Prose) else "try" if block.editable else "given"
        counts[role] += 1
        id = f"{owner}-{role}-{counts[role]}"
        if isinstance(block, Prose):
            cells.append(new_markdown_cell(block.text(lang), id=id))
        elif block.editable:
            cells.append(new_code_cell(block.source(lang), id=id))
        else:
            cells.append(nbgrader_cell(block.source(lang), id))
    return cells


def _link_sections(text: str, lang: str, book_url: str) -> str:
    def link(match: re.Match[str]) -> str:
        if match[1] not in SECTIONS:
            raise InputError(f"A sheet links to {match[1]!r}, which is no section of the book.")
        section = SECTIONS[match[1]]
        name = section.name(lang)
        # "[Section](…)" begins a sentence.
        name = name.capitalize() if match[0][1].isupper() else name
        return f"[{name}]({section.url(lang, book_url)})"

    return _SECTION_LINK.sub(link, text)
