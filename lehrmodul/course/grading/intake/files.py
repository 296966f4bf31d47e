"""Folders and zips as one flat list of files that are read on demand, within size limits."""

import io
import lzma
import os
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from lehrmodul.course.grading.notes import UngradableError, printable

MEGABYTE = 2**20
MAX_FILE_MB = 128
MAX_ZIP_DEPTH = 3
MAX_FILES_IN_INNER_ZIP = 20_000

_CLUTTER = {"__MACOSX", "__pycache__", ".git", ".venv", "venv", ".DS_Store", "Thumbs.db"}
_UTF8_FLAG = 0x800
_READ_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,  # a password, or a compression method that Python lacks
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


@dataclass(frozen=True, slots=True)
class File:
    parts: tuple[str, ...]
    size: int = 0
    modified: float = 0.0
    open: Callable[[], IO[bytes]] | None = None  # None for a folder and for a refused entry
    refusal: str = ""  # the code of a note
    depth: int = 0  # the number of zips around it

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @property
    def is_folder(self) -> bool:
        return self.open is None and not self.refusal

    def __str__(self) -> str:
        return printable("/".join(self.parts), 200)

    def read(self, first: int | None = None) -> bytes:
        """The content, or its ``first`` bytes."""
        if self.open is None:
            raise UngradableError(self.refusal, str(self))
        if first is None and self.size > MAX_FILE_MB * MEGABYTE:
            raise UngradableError("too-large", str(self), MAX_FILE_MB)
        try:
            with self.open() as stream:
                return stream.read(self.size + 1 if first is None else first)
        except _READ_ERRORS as error:
            raise _unreadable(self, error) from error


def folder_files(folder: Path, skip: Path) -> Iterator[File]:
    """Everything below ``folder`` except ``skip``. Links are not followed: a student's link
    could point at the secret or at a neighbour's work."""
    pending: list[tuple[Path, tuple[str, ...]]] = [(folder, ())]
    while pending:
        here, above = pending.pop()
        try:
            names = sorted(path.name for path in here.iterdir())
        except OSError:
            if not above:
                raise
            # Opening it again, as a file, reports the cause in the student's own row.
            yield File((*above, "*.ipynb"), open=partial(_open, str(here)))
            continue
        for name in names:
            path, parts = here / name, (*above, _normalise(os.fsencode(name)))
            if _is_clutter(name) or path == skip:
                continue
            facts = path.lstat()
            if stat.S_ISDIR(facts.st_mode):
                pending.append((path, parts))
                yield File(parts)
            elif stat.S_ISREG(facts.st_mode):
                yield File(parts, facts.st_size, facts.st_mtime, partial(_open, str(path)))
            else:
                yield File(parts, refusal="link")


def zip_files(archive: zipfile.ZipFile, above: tuple[str, ...], depth: int) -> Iterator[File]:
    for entry in archive.infolist():
        name = _entry_name(entry).replace("\\", "/")
        parts = [part for part in name.split("/") if part not in ("", ".")]
        if not parts or any(map(_is_clutter, parts)):
            continue
        path = (*above, *parts)
        if ".." in parts or re.match(r"/|[A-Za-z]:/", name):
            yield File(path, refusal="unsafe-path")
        elif stat.S_ISLNK(entry.external_attr >> 16):
            yield File(path, refusal="link")
        elif name.endswith("/"):
            yield File(path)
        else:
            opener = partial(_open_entry, archive, entry)
            yield File(path, entry.file_size, _modified(entry), opener, depth=depth)


def inner_files(file: File) -> list[File]:
    """The content of a zip that was itself found in a folder or a zip."""
    if file.depth >= MAX_ZIP_DEPTH:
        raise UngradableError("too-deep", str(file))
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.read()))
    except _READ_ERRORS as error:
        raise _unreadable(file, error) from error
    if len(archive.infolist()) > MAX_FILES_IN_INNER_ZIP:
        raise UngradableError("too-many-files", str(file), MAX_FILES_IN_INNER_ZIP)
    return list(zip_files(archive, file.parts, file.depth + 1))


def _open(path: str) -> IO[bytes]:
    return Path(path).open("rb")


def _open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    # Python unpacks bzip2 and LZMA in one piece, so their size could not be limited.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError("unusual zip compression")
    if entry.flag_bits & 1:
        raise RuntimeError("protected by a password")
    return archive.open(entry)


def _unreadable(file: File, error: Exception) -> UngradableError:
    cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
    return UngradableError("unreadable", str(file), printable(cause, 120))


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or name.startswith("._")


def _entry_name(entry: zipfile.ZipInfo) -> str:
    # Without the flag Python assumes code page 437, but many programs write UTF-8 all the same.
    try:
        return _normalise(
            entry.filename.encode("utf-8" if entry.flag_bits & _UTF8_FLAG else "cp437")
        )
    except UnicodeEncodeError:
        return _normalise(entry.filename.encode())


def _normalise(raw: bytes) -> str:
    try:
        name = raw.decode("utf-8")
    except UnicodeDecodeError:
        name = raw.decode("cp437")
    # macOS stores ü as u and a diaeresis.
    return unicodedata.normalize("NFC", name)


def _modified(entry: zipfile.ZipInfo) -> float:
    try:
        return datetime(*entry.date_time).timestamp()
    except ValueError:
        return 0.0
