"""Stud.IP's list of the files in a zip, also one that a spreadsheet program has saved again."""

import csv
import io
import unicodedata
from dataclasses import dataclass

from lehrmodul._errors import InputError
from lehrmodul.data.tables.decoding import decode
from lehrmodul.submission.files import File
from lehrmodul.submission.notes import UngradableError

FILE_LIST = "archive_filelist.csv"
_HEADERS = {
    "first": ("vorname", "first name"),
    "last": ("nachname", "last name", "surname"),
    "path": ("pfad", "path"),
    "size": ("größe", "size"),
}
_HINT = "Download the folder from Stud.IP again, in German or English."


@dataclass(frozen=True, slots=True)
class Entry:
    path: str
    owner: str  # none if the account was deleted
    size: int | None


def read_list(file: File) -> list[Entry]:
    try:
        text, _ = decode(file.read(), None)
    except (UngradableError, InputError) as error:
        raise InputError(f"{file} cannot be read as text. {_HINT}") from error
    text = unicodedata.normalize("NFC", text)
    for delimiter in ";,\t|":
        try:
            reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
            lines = [(reader.line_num, cells) for cells in reader if any(map(str.strip, cells))]
        except csv.Error:
            continue
        for position, (_, header) in enumerate(lines[:10]):
            if len(columns := _columns(header)) == len(_HEADERS):
                return _entries(file, lines[position + 1 :], columns, len(header))
    raise InputError(
        f"{file} lacks the columns Größe, Vorname, Nachname and Pfad (or Size, First name, "
        f"Last name and Path), so nothing shows whose the files are. {_HINT}"
    )


def _columns(header: list[str]) -> dict[str, int]:
    titles = [" ".join(title.casefold().split()) for title in header]
    return {
        column: titles.index(title)
        for column, known in _HEADERS.items()
        for title in map(str.casefold, known)
        if title in titles
    }


def _entries(
    file: File, lines: list[tuple[int, list[str]]], columns: dict[str, int], width: int
) -> list[Entry]:
    entries: dict[str, Entry] = {}
    for line, cells in lines:
        if len(cells) <= max(columns.values()) or any(map(str.strip, cells[width:])):
            raise InputError(f"{file}, line {line}: the cells do not fit the columns. {_HINT}")
        first, last, path, size = (cells[columns[column]].strip() for column in _HEADERS)
        owner = " ".join(f"{first} {last}".split())
        entry = Entry(path, owner, int(size) if size.isdecimal() else None)
        if path and entries.setdefault(path, entry).owner != owner:
            raise InputError(
                f"{file}, line {line}: {path!r} has a second owner, so one file has replaced "
                "the other. In Stud.IP, rename one of them and download the folder again."
            )
    return list(entries.values())
