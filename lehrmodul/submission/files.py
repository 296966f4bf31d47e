"""A file that was handed in, on disk or in a zip. It is read on demand, within a size limit."""

import lzma
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from lehrmodul._language import printable
from lehrmodul.submission.notes import UngradableError

MEGABYTE = 2**20
MAX_FILE_MB = 128
READ_ERRORS = (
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
        except READ_ERRORS as error:
            raise self.unreadable(error) from error

    def unreadable(self, error: Exception) -> UngradableError:
        cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
        return UngradableError("unreadable", str(self), printable(cause, 120))
