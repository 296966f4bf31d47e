"""A second copy, in ``backup/``, of the files from which all tables are made."""

from collections.abc import Iterator
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.course.grading.storage import read_json, write_file
from lehrmodul.submission.files import long_path

BACKUP = "backup"
RESTORED = Text(
    "Diese Dateien fehlten oder waren beschädigt und wurden aus backup/ wiederhergestellt ({n}): "
    "{names}. Um etwas zu entfernen, gibt es --withdraw.",
    "These files were missing or damaged, and have been restored from backup/ ({n}): {names}. "
    "To take something out, use --withdraw.",
)
_MIRRORED = ("lehrmodul.json", "results/*/*.json", "worksheets/*/[!.]*", "marking/key")


def update_mirror(root: Path) -> None:
    root = long_path(root)
    for name in _names(root):
        write_file(root / BACKUP / name, (root / name).read_bytes())
    # All was there when the run began, so what has gone since was removed on purpose.
    for name in set(_names(root / BACKUP)) - set(_names(root)):
        (root / BACKUP / name).unlink()


def restore_from_mirror(root: Path) -> list[str]:
    """Gives the names of the files that it brought back."""
    root = long_path(root)
    lost = [name for name in _names(root / BACKUP) if not _is_whole(root / name)]
    restorable = [name for name in lost if _is_whole(root / BACKUP / name)]
    for name in restorable:
        write_file(root / name, (root / BACKUP / name).read_bytes())
    return [name.as_posix() for name in restorable]


def _names(root: Path) -> Iterator[Path]:
    for pattern in _MIRRORED:
        yield from (path.relative_to(root) for path in sorted(root.glob(pattern)))


def _is_whole(path: Path) -> bool:
    if path.suffix == ".json":
        return read_json(path) is not None
    return path.exists() and path.stat().st_size > 0
