"""Writes the solved sheets, and takes care that they replace nothing else."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul._paths import SOLUTIONS
from lehrmodul.course.sheets.letterhead import due_text
from lehrmodul.course.solved.page import solved_page
from lehrmodul.course.solved.solving import solve
from lehrmodul.tasks.sheets.sheet import Sheet

_SEAL = re.compile(rb"(?s)(.*)<!-- lehrmodul solved sheet \w+ -->\n")


def write_solved(
    out: Path,
    sheets: Sequence[Sheet],
    languages: Sequence[str],
    book_url: str | None = None,
    force: bool = False,
) -> list[Path]:
    """Write ``out/de/03-wilks.html`` and so on, all or none, and return the paths."""
    _refuse_sources(out)
    paths = {(one, lang): out / lang / f"{one.name}.html" for lang in languages for one in sheets}
    for path in paths.values():
        if path.exists() and not force and not _is_ours(path.read_bytes()):
            raise InputError(
                f"Nothing was written: {path} is no solved sheet as lehrmodul wrote it, and may "
                "hold someone's work. Choose another --out, or pass --force."
            )
    pages = {}
    for sheet in sheets:
        solution = solve(sheet)
        for fault in solution.faults.values():
            raise InputError(f"Nothing was written: {fault}")
        for lang in languages:
            page = solved_page(solution, lang, book_url).replace("\r\n", "\n")
            pages[paths[sheet, lang]] = _sealed(f"{page}\n".encode(errors="replace"))
    for path, content in pages.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return list(paths.values())


def reasons_to_wait(out: Path, sheets: Sequence[Sheet]) -> Iterator[str]:
    for sheet in sheets:
        due = active_course().due(sheet.name)
        if due and due.astimezone() > datetime.now().astimezone():
            deadline = due_text(due, "en")
            yield f"The deadline of {sheet.name} has not passed. {deadline}: publish it after that."
    if any(any(out.glob(f"*/{sheet.name}.ipynb")) for sheet in sheets):
        yield f"{out} also holds the students' notebooks. Do not hand it out with the solutions."


def _refuse_sources(out: Path) -> None:
    """There, a folder "de" would be taken for a sheet, and go into the students' package."""
    file = active_course().file
    for sources in (SOLUTIONS, *([file.parent / SOLUTIONS.name] if file else [])):
        if out.resolve().is_relative_to(sources.resolve()):
            raise InputError(f"{sources} is for the sheets' sources. Choose another --out.")


def _sealed(page: bytes) -> bytes:
    """The last line tells a page that may be replaced from one that someone has edited."""
    digest = hashlib.sha256(page).hexdigest()[:16]
    return page + f"<!-- lehrmodul solved sheet {digest} -->\n".encode()


def _is_ours(content: bytes) -> bool:
    content = content.replace(b"\r\n", b"\n")  # as Git may check it out on Windows
    sealed = _SEAL.fullmatch(content)
    return sealed is not None and _sealed(sealed[1]) == content
