"""Choosing, among one student's files, the notebook to grade for each sheet."""

from collections.abc import Iterator
from contextlib import suppress

from lehrmodul._language import printable
from lehrmodul.course.grading.intake.files import inner_files
from lehrmodul.submission.candidate import Candidate, companions
from lehrmodul.submission.files import MEGABYTE, File
from lehrmodul.submission.notebooks.answers import find_work
from lehrmodul.submission.notebooks.cells import Notebook, looks_like_notebook, read_notebook
from lehrmodul.submission.notebooks.identity import identify
from lehrmodul.submission.notes import Note, UngradableError

_MAX_MB_PER_STUDENT = 512
_MAX_NOTEBOOKS = 100
_MAX_NOTES = 10
_MAY_HIDE_NOTEBOOK = ("", ".json", ".txt")


def choose(files: list[File]) -> tuple[list[Candidate], list[Note]]:
    """The notebooks to grade, and what was wrong with other files or why there is none."""
    reader = _Reader()
    files = sorted(reader.unpack(files), key=lambda file: file.parts)
    backups = [file for file in files if ".ipynb_checkpoints" in file.parts]
    chosen = reader.best([file for file in files if ".ipynb_checkpoints" not in file.parts])
    problems = list(reader.problems)
    if not chosen:
        chosen = reader.best(backups)
        for candidate in chosen:
            candidate.notes.insert(0, Note("checkpoint", str(candidate.file)))
    if not chosen and not problems:
        names = _listing([file for file in files if not file.is_folder])
        problems = [Note("no-notebook", what=names) if names else Note("empty-folder")]
    for candidate in chosen:
        candidate.companions = companions(candidate, files)
    return chosen, problems[:_MAX_NOTES]


def sheets_in(files: list[File]) -> set[str]:
    """The sheets for which `choose` finds a notebook. Mostly it is enough to glance at them."""
    reader, found = _Reader(), set()
    with suppress(Exception):  # the run reports what is wrong with a student's files
        for file, _, notebook in reader.notebooks(list(reader.unpack(files))):
            with suppress(UngradableError):
                found.add(identify(notebook, str(file)).sheet)
        if len(found) > 1:
            return {c.work.identity.sheet for c in choose(files)[0] if c.work.attempted}
    return found


class _Reader:
    """Reads one student's files until the allowance is used up."""

    def __init__(self) -> None:
        self.problems: list[Note] = []
        self._room = _MAX_MB_PER_STUDENT * MEGABYTE
        self._notebooks = 0

    def unpack(self, files: list[File]) -> Iterator[File]:
        for file in files:
            if file.suffix != ".zip" or file.open is None:
                yield file
                continue
            try:
                self._spend(file)
                inside = inner_files(file)
            except UngradableError as error:
                self.problems.append(error.note)
            else:
                yield from self.unpack(inside)

    def best(self, files: list[File]) -> list[Candidate]:
        best: dict[str, Candidate] = {}
        seen: dict[str, list[File]] = {}
        for candidate in self._candidates(files):
            sheet = candidate.work.identity.sheet
            seen.setdefault(sheet, []).append(candidate.file)
            if sheet not in best or candidate.rank > best[sheet].rank:
                best[sheet] = candidate
        # Whoever zips the whole folder of sheets has not handed in the blank ones.
        chosen = [candidate for candidate in best.values() if candidate.work.attempted]
        for candidate in chosen or best.values():
            others = [f for f in seen[candidate.work.identity.sheet] if f is not candidate.file]
            if others:
                candidate.notes.append(Note("chosen", str(candidate.file), _listing(others)))
        return chosen or list(best.values())

    def _candidates(self, files: list[File]) -> Iterator[Candidate]:
        for file, content, notebook in self.notebooks(files):
            try:
                yield Candidate(file, content, find_work(notebook, str(file)))
            except UngradableError as error:
                self.problems.append(error.note)

    def notebooks(self, files: list[File]) -> Iterator[tuple[File, bytes, Notebook]]:
        for file in files:
            try:
                if _is_notebook(file):
                    self._notebooks += 1
                    if self._notebooks > _MAX_NOTEBOOKS:
                        raise UngradableError("too-many-notebooks", str(file), _MAX_NOTEBOOKS)
                    self._spend(file)
                    content = file.read()
                    yield file, content, read_notebook(content, str(file))
            except UngradableError as error:
                self.problems.append(error.note)

    def _spend(self, file: File) -> None:
        if file.size > self._room:
            raise UngradableError("too-large", str(file), _MAX_MB_PER_STUDENT)
        self._room -= file.size


def _is_notebook(file: File) -> bool:
    if file.is_folder:
        return False
    if file.suffix == ".ipynb" or file.refusal:
        return True
    disguised = file.suffix in _MAY_HIDE_NOTEBOOK or ".ipynb" in file.name.lower()
    return disguised and looks_like_notebook(file.read(first=4096))


def _listing(files: list[File]) -> str:
    return printable(", ".join(map(str, files[:20])), 400)
