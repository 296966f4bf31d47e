"""The CSV tables, in which foreign text stays text, and ``grades.csv`` and ``tasks.csv``."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.storage import replacing
from lehrmodul.data.tables.decoding import decode

Cell = str | float | None

_GRADES = ("student", "sheet", "score", "max_score", "pending", "status", "reason", "person")
_TASKS = ("student", "sheet", "task", "score", "max_score", "mistake", "comment")
# A German spreadsheet splits the line at semicolons, so a formula could begin after one too.
# There, a dash is left alone unless it leads into a call.
_INNER_FORMULA = re.compile(r"(?<=;)(?=\s*[=@]|[+-](?!\s)[^;]*[(|!]|[+-]\s+\w*[(|!])")


def as_text(value: str) -> str:
    """Keep a spreadsheet from taking foreign text for a formula."""
    is_formula = value.lstrip().startswith(("=", "+", "-", "@")) and value != "-"
    return f"'{value}" if is_formula or value.startswith(("\t", "\r")) else value


def as_cell(value: Cell) -> str:
    if isinstance(value, str):
        return _INNER_FORMULA.sub("'", as_text(value))
    return "" if value is None else f"{value:zg}"


@contextmanager
def open_table(
    path: Path, columns: Iterable[str], encoding: str = "utf-8"
) -> Iterator[Callable[..., object]]:
    """Gives the function that adds a row of cells."""
    with replacing(path) as draft, draft.open("w", encoding=encoding, newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(columns)
        yield lambda *cells: writer.writerow(map(as_cell, cells))


def read_table(path: Path, columns: tuple[str, ...]) -> Iterator[dict[str, str]]:
    """The rows of one of our tables, also after a spreadsheet program has saved it."""
    try:
        text, _ = decode(path.read_bytes(), None)
    except InputError as error:
        raise InputError(f"{path} is not text in one encoding. Save it as CSV (UTF-8).") from error
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        lines = (cells for cells in reader if any(map(str.strip, cells)))
        try:
            header = next(_headers(lines, columns), None)
            for cells in lines if header else ():
                if any(map(str.strip, cells[len(header or ()) :])):
                    raise csv.Error("there are more cells than columns")
                yield dict.fromkeys(columns, "") | dict(zip(header or (), cells, strict=False))
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}.") from error
        if header:
            return
    raise InputError(f"{path} lacks one of the columns {', '.join(columns)}.")


def _headers(lines: Iterator[list[str]], columns: tuple[str, ...]) -> Iterator[list[str]]:
    titles = ([title.strip().casefold() for title in cells] for cells in lines)
    return (header for header in titles if set(columns) <= set(header))


@contextmanager
def open_tables(root: Path, lang: str) -> Iterator[Callable[[Grade, list[str]], None]]:
    """Gives the function that adds a grade, with the ids of its authors, to both tables."""
    with (
        open_table(root / "grades.csv", _GRADES) as add_grade,
        open_table(root / "tasks.csv", _TASKS) as add_task,
    ):

        def add(grade: Grade, authors: list[str]) -> None:
            result = grade.result
            who = (result.label, result.sheet)
            totals = (grade.score, grade.max_score, grade.pending) if grade.tasks else (None,) * 3
            reason = " ".join(note.text(lang) for note in grade.notes if note.attention)
            add_grade(*who, *totals, result.status, reason, " | ".join(authors))
            for task in grade.tasks:
                own = task.result
                add_task(*who, own.name, task.points, own.max_points, own.mistake, task.comment)

        yield add
