"""The instructor's notebook of a sheet, in nbgrader's source form."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lehrmodul._address import checked_url
from lehrmodul._language import as_language
from lehrmodul.course.sheets.letterhead import with_letterhead
from lehrmodul.course.sheets.task_cells import answer_cells, nbgrader_cell
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.sheets.cells import sheet_cells
from lehrmodul.tasks.sheets.layout import METADATA_KEY, answer_id


def source_notebook(
    sheet_name: str,
    lang: str,
    book_url: str | None = None,
    revision: int | None = None,
) -> NotebookNode:
    """The sheet with its model solution and hidden tests; links lead to ``book_url``."""
    sheet, lang = load_sheet(sheet_name, revision), as_language(lang)
    book_url = checked_url(book_url) if book_url else None
    answers = {answer_id(name): answer_cells(sheet, name, lang, book_url) for name in sheet.entries}
    cells = []
    for id, role, source, may_fail in sheet_cells(sheet, lang, book_url):
        source = with_letterhead(source, sheet, lang) if id == "title" else source
        if role == "answer":
            cells += answers[id]
        elif role == "given":
            cells.append(nbgrader_cell(source, id, may_fail=may_fail))
        else:
            cells.append((new_markdown_cell if role == "text" else new_code_cell)(source, id=id))
    stated = {"sheet": sheet.name, "lang": lang, "version": sheet.revision}
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        METADATA_KEY: stated | {"tasks": sheet.plan} if sheet.stamp else stated,
    }
    return new_notebook(cells=cells, metadata=metadata, nbformat_minor=5)
