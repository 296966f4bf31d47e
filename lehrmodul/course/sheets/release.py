"""Writes the students' notebooks, which nbgrader makes from the instructor's."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from lehrmodul._errors import InputError, require_course_extra
from lehrmodul._language import LANGUAGES, Text
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.course.sheets.task_cells import patient
from lehrmodul.tasks.catalogue import load_sheet, sheets
from lehrmodul.tasks.seeds import course_secret
from lehrmodul.tasks.sheets.frame import SUMMARY_CODE
from lehrmodul.tasks.sheets.layout import BEGIN_SOLUTION, WRITTEN_STUB, check_id

_CODE_STUB = Text(
    "raise NotImplementedError  # Ersetzen Sie diese Zeile durch Ihren Code.",
    "raise NotImplementedError  # Replace this line with your code.",
)


def student_notebook(sheet_name: str, lang: str, book_url: str | None = None) -> NotebookNode:
    """The steps of ``nbgrader generate_assignment`` that need no gradebook."""
    require_course_extra("nbgrader")
    from nbgrader import preprocessors as steps

    notebook = source_notebook(sheet_name, lang, book_url)
    steps.LockCells().preprocess(notebook, {})
    in_function = steps.ClearSolutions(
        code_stub={"python": _CODE_STUB(lang)}, text_stub=WRITTEN_STUB(lang)
    )
    # A value has its stub already, and a raise there would halt "Run all".
    at_top_level = steps.ClearSolutions(code_stub={"python": ""})
    for position, cell in enumerate(notebook.cells):
        is_value = cell.cell_type == "code" and f"\n{BEGIN_SOLUTION}" in cell.source
        clear = at_top_level if is_value else in_function
        clear.preprocess_cell(cell, {"language": "python"}, position)
        cell.source = cell.source.rstrip()
    steps.ClearHiddenTests().preprocess(notebook, {})
    calls = {check_id(task): f'sheet.check("{task}")' for task in load_sheet(sheet_name).entries}
    calls["summary"] = SUMMARY_CODE
    for cell in notebook.cells:
        if cell.id in calls:
            cell.source = patient(calls[cell.id], lang)
    for step in (steps.ComputeChecksums, steps.CheckCellMetadata):
        step().preprocess(notebook, {})
    return notebook


def write_sheets(
    out: Path,
    *,
    languages: Sequence[str] = LANGUAGES,
    names: Sequence[str] | None = None,
    book_url: str | None = None,
    force: bool = False,
) -> list[Path]:
    """Write ``out/de/01-estimators.ipynb`` and so on, and return the paths."""
    notebooks = {
        out / lang / f"{name}.ipynb": student_notebook(name, lang, book_url)
        for lang in languages
        for name in names or sheets()
    }
    return _write(notebooks, force)


def write_nbgrader_sources(
    course: Path,
    *,
    lang: str,
    names: Sequence[str] | None = None,
    book_url: str | None = None,
    force: bool = False,
) -> list[Path]:
    """Add each sheet to an nbgrader course as an assignment, and give the course a secret."""
    notebooks = {
        course / "source" / name / f"{name}.ipynb": source_notebook(name, lang, book_url)
        for name in names or sheets()
    }
    paths = _write(notebooks, force)
    course_secret(course)
    return paths


def serialise(notebook: NotebookNode) -> bytes:
    """The same bytes on every system."""
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def _write(notebooks: Mapping[Path, NotebookNode], force: bool) -> list[Path]:
    contents = {path: serialise(notebook) for path, notebook in notebooks.items()}
    differing = [path for path in contents if path.exists() and path.read_bytes() != contents[path]]
    if differing and not force:
        more = f" and {len(differing) - 1} more" if len(differing) > 1 else ""
        raise InputError(
            f"Nothing was written: {differing[0]}{more} would be replaced and may hold someone's "
            "work. Choose another --out, name only the sheets you lack, or pass --force."
        )
    for path, content in contents.items():
        if path in differing or not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    return list(contents)
