"""Writing to the graded folder: one run at a time, each file whole, and a fault with its cause."""

import errno
import json
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from lehrmodul._errors import InputError, SetupError

_PAUSES = (0, 0.05, 0.2, 1)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_HARDLY_ANY_BYTES = 2**20


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Keep a second run out. SQLite's lock works everywhere and ends with the process."""
    with closing(sqlite3.connect(root / ".lock", timeout=0)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")  # so that it needs no room
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise InputError(f"Another lehrmodul is writing to {root}.") from None
        yield


@contextmanager
def naming_faults(root: Path) -> Iterator[None]:
    """Turn a full disk and SQLite's errors into one line."""
    try:
        yield
    except Exception as error:
        cause = getattr(error, "orig", error)  # SQLAlchemy wraps SQLite's errors
        if _is_full(cause, root):
            raise SetupError(
                f"There is no space left on the disk that holds {root}. No grade or mark is lost: "
                "make room, and repeat the command."
            ) from error
        if isinstance(cause, sqlite3.Error):
            raise SetupError(f"The gradebook in {root} cannot be used: {cause}.") from error
        raise


def _is_full(error: BaseException, root: Path) -> bool:
    if isinstance(error, sqlite3.Error):
        # SQLite also reports it as a failure to write or to open.
        is_full = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        return is_full or shutil.disk_usage(root).free < _HARDLY_ANY_BYTES
    return is_out_of_room(error)


def is_out_of_room(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in _NO_ROOM


def write_json(path: Path, content: object) -> None:
    write_file(path, json.dumps(content, ensure_ascii=False, indent=1, default=sorted) + "\n")


def read_json(path: Path) -> dict | None:
    """None if the file is missing or damaged."""
    with suppress(FileNotFoundError, ValueError):
        if isinstance(content := json.loads(path.read_bytes()), dict):
            return content
    return None


def write_file(path: Path, content: str | bytes) -> None:
    """Write all of it or nothing, whenever the run is killed; leave an equal file untouched."""
    data = content.encode() if isinstance(content, str) else content
    if path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data:
        return
    with replacing(path) as draft:
        draft.write_bytes(data)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft that takes the place of ``path`` when the block ends well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        yield draft
        # Windows replaces no open file, and a virus scanner opens each new one for a moment.
        for pause in _PAUSES:
            time.sleep(pause)
            with suppress(PermissionError):
                draft.replace(path)
                return
        raise InputError(f"{path} cannot be replaced. Is it open in another program?")
    finally:
        with suppress(OSError):
            draft.unlink()
