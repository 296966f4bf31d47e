"""The worksheets that an instructor downloaded, put together as Moodle's assignments.

All downloads are kept. An earlier one may hold a former e-mail address, or people whom a filter
left out of a later one.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder
from lehrmodul.course.grading.moodle.worksheet import Row, read_worksheet
from lehrmodul.course.grading.storage import read_json, write_file, write_json

_DOWNLOADS = "downloads.json"
_IDENTITY = ("email", "number", "login", "name")


@dataclass(frozen=True)
class Download:
    path: Path
    rows: list[Row]
    digest: str
    time: str  # ISO 8601; none for a worksheet kept in format 1


class Assignment:
    """Parallel courses have one each for the same sheet."""

    def __init__(self, downloads: Iterable[Download]) -> None:
        self.downloads = list(downloads)
        self.header = self.downloads[-1].rows[0].header
        self.versions: dict[str, list[tuple[Row, Download]]] = {}  # by participant, newest last
        for download in self.downloads:
            for row in download.rows:
                self.versions.setdefault(row.participant, []).append((row, download))
        for versions in self.versions.values():
            # An old command from the shell's history must not hide what a teacher did since.
            versions.sort(key=lambda version: version[0].modified or datetime.min)

    def rows(self) -> Iterator[Row]:
        return (versions[-1][0] for versions in self.versions.values())

    @property
    def has_groups(self) -> bool:
        return "group" in next(self.rows()).columns

    def group_of(self, participant: str) -> str:
        """That in which they handed in. A later download shows the group that they are in now."""
        rows = [row for row, _ in self.versions[participant]]
        handed_in = (row for row in rows if row.state("submitted"))
        return next(handed_in, rows[-1]).get("group")

    @cached_property
    def _groups(self) -> dict[str, list[Row]]:
        groups: dict[str, list[Row]] = {}
        for row in self.rows():
            if name := squeezed(self.group_of(row.participant)):
                groups.setdefault(name, []).append(row)
        return groups

    def continues_in(self, rows: list[Row]) -> bool:
        """Whether it has their ids, and for the same people: two Moodles may give the same id."""
        pairs = [
            (r, self.versions[r.participant][-1][0]) for r in rows if r.participant in self.versions
        ]
        return 2 * sum(_is_same(*pair) for pair in pairs) >= len(pairs) > 0

    def rows_for(self, participant: str, names: list[str]) -> list[Row]:
        """The rows of those who handed in the folder with this id and one of these names."""
        if self.has_groups:
            members = next(filter(None, (self._groups.get(squeezed(n)) for n in names)), [])
            return members if len({self.group_of(r.participant) for r in members}) == 1 else []
        versions = self.versions.get(participant, [])
        fits = any(row.could_be(name) for row, _ in versions for name in names)
        return [versions[-1][0]] if fits else []


def read_download(path: Path) -> Download:
    """A worksheet that the instructor names."""
    time = datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds")
    download = _download(path, time)
    if any(re.match(r"\d{4}-\d\d-\d\d", row.get("modified")) for row in download.rows):
        raise InputError(
            f"{path} is a worksheet that lehrmodul filled in for the upload. "
            "Give one as it was downloaded from Moodle."
        )
    return download


def continued_by(folder: GradedFolder, download: Download) -> set[str]:
    """The sheets for which an earlier download of the same assignment is kept."""
    own = ((sheet, a) for sheet in folder.sheets() for a in assignments(folder, sheet))
    return {sheet for sheet, assignment in own if assignment.continues_in(download.rows)}


def sheet_of(folder: GradedFolder, download: Download, expected: str) -> str:
    """The sheet whose submissions a worksheet lists."""
    assignment, continued = Assignment([download]), continued_by(folder, download)

    def lists(sheet: str) -> bool:
        results = (r for r in folder.results(sheet) if r.participant or r.is_group)
        return any(assignment.rows_for(result.participant, [result.name]) for result in results)

    # A group's name fits every sheet, so there only ids that are known can tell.
    if expected in continued or (not (continued and assignment.has_groups) and lists(expected)):
        return expected
    for sheet in reversed(folder.sheets()):
        if sheet in continued or (not continued and lists(sheet)):
            return sheet
    raise InputError(
        f"Nobody in {download.path} has a submission here. The worksheet and the zip must come "
        "from the same Moodle assignment."
    )


def keep(folder: GradedFolder, sheet: str, download: Download) -> None:
    place = kept_in(folder, sheet)
    write_file(place / f"{download.digest}.csv", download.path.read_bytes())
    times = read_json(place / _DOWNLOADS) or {}
    write_json(place / _DOWNLOADS, times | {download.digest: download.time})


def assignments(folder: GradedFolder, sheet: str) -> list[Assignment]:
    place = kept_in(folder, sheet)
    times = read_json(place / _DOWNLOADS) or {}
    order = {digest: position for position, digest in enumerate(times)}
    paths = sorted(place.glob("*.csv"), key=lambda path: (order.get(path.stem, -1), path))
    downloads = [_download(path, times.get(path.stem, "")) for path in paths]
    found: list[Assignment] = []
    for position, download in enumerate(downloads):
        # A full worksheet joins those that a filter had limited to one tutor's students.
        joined = [own for own in found if own.continues_in(download.rows)]
        before = {id(earlier) for own in joined for earlier in own.downloads}
        whole = Assignment(d for d in downloads[: position + 1] if d is download or id(d) in before)
        at = found.index(joined[0]) if joined else len(found)
        found = [*found[:at], whole, *(own for own in found[at:] if own not in joined)]
    return found


def kept_in(folder: GradedFolder, sheet: str) -> Path:
    return folder.root / "worksheets" / (sheet or NO_SHEET)


def _download(path: Path, time: str) -> Download:
    content = path.read_bytes()
    digest = hashlib.sha256(content).hexdigest()[:8]
    return Download(path, read_worksheet(content, str(path)), digest, time)


def _is_same(row: Row, other: Row) -> bool:
    both = [(row.get(c), other.get(c)) for c in _IDENTITY if row.get(c) and other.get(c)]
    return not both or any(one == two for one, two in both)


def squeezed(name: str) -> str:
    """Moodle's zip drops or replaces a name's punctuation."""
    return re.sub(r"[\W_]", "", name)
