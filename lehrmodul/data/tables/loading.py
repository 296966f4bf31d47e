"""Telling a file's format by its content, whatever its name says, and calling its reader."""

import os
from pathlib import Path

from lehrmodul.data.tables.columns import build_table
from lehrmodul.data.tables.delimited import read_delimited
from lehrmodul.data.tables.messages import OptionName, fault
from lehrmodul.data.tables.model import MAX_BYTES, ReadOptions, Table


def load_table(path: str | os.PathLike[str], options: ReadOptions) -> Table:
    file = Path(path).expanduser()
    content = _read_bytes(file)
    # Each format's library is imported only when it is needed.
    if content.startswith((b"$FL2", b"$FL3")):
        from lehrmodul.data.tables.spss import read_spss

        _refuse_unused(options, "SPSS", "sheet", "delimiter", "header")
        return read_spss(file, options)
    if content.startswith(b"PK\x03\x04"):
        from lehrmodul.data.tables.workbook import read_workbook

        _refuse_unused(options, "Excel", "delimiter", "encoding")
        return build_table(read_workbook(content, options), options)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise fault("old-excel")
    _refuse_unused(options, "CSV", "sheet")
    return build_table(read_delimited(content, options), options)


def _read_bytes(file: Path) -> bytes:
    if file.is_dir():
        raise fault("folder", path=str(file))
    try:
        with file.open("rb") as stream:
            # Bounded, since a pipe has no size to ask for.
            content = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise fault("no-file", path=str(file)) from None
    except OSError as error:
        raise fault("unreadable", path=str(file), reason=error.strerror) from None
    if len(content) > MAX_BYTES:
        raise fault("file-too-large", limit=MAX_BYTES // 10**6)
    return content


def _refuse_unused(options: ReadOptions, format: str, *names: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            raise fault("option-unused", name=OptionName(name), format=format)
