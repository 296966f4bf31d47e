"""Put the site into the output folder without touching anything that someone else put there."""

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path, PurePosixPath

from lehrmodul._errors import InputError

# Lists what earlier builds wrote, with checksums: only that may be replaced or removed.
MANIFEST = ".lehrmodul-site.json"
_FORMAT = 1


def publish(files: dict[str, bytes], out: Path, keep: Collection[str] = ()) -> None:
    """Write ``files``, and remove those of earlier builds except in the folders ``keep``."""
    ours = _read_manifest(out)
    for name, content in files.items():
        _refuse_to_overwrite(out, name, {ours.get(name), _checksum(content)})
    out.mkdir(parents=True, exist_ok=True)
    try:
        for name in ours.keys() - files.keys():
            if PurePosixPath(name).parts[0] not in keep:
                _remove(out, name, ours.pop(name))
        for name, content in files.items():
            target = out / name
            if not target.is_file() or target.read_bytes() != content:
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(content)
            ours[name] = _checksum(content)
    finally:
        manifest = {"format": _FORMAT, "files": dict(sorted(ours.items()))}
        (out / MANIFEST).write_text(json.dumps(manifest, indent=1), encoding="utf-8")


def check_destination(out: Path) -> None:
    """Refuse at the start of a build what `publish` would refuse at its end."""
    ours = _read_manifest(out)
    if "index.html" not in ours:
        _refuse_to_overwrite(out, "index.html", set())


def published(out: Path, name: str) -> bool:
    return name in _read_manifest(out) and (out / name).is_file()


def _refuse_to_overwrite(out: Path, name: str, replaceable: set[str | None]) -> None:
    target = out / name
    for folder in target.parents:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, not a folder. Choose another --out.")
    if target.exists() and not (target.is_file() and _checksum(target.read_bytes()) in replaceable):
        raise InputError(
            f"{target} was not written by lehrmodul build, or has been changed since, and would "
            "be overwritten. Move it away or choose another --out."
        )


def _remove(out: Path, name: str, checksum: str) -> None:
    file = out / name
    inside = file.resolve().is_relative_to(out.resolve())
    if inside and file.is_file() and _checksum(file.read_bytes()) == checksum:
        file.unlink()
        # Folders go with their last file; rmdir refuses any other.
        with suppress(OSError):
            for folder in PurePosixPath(name).parents[:-1]:
                (out / folder).rmdir()


def _read_manifest(out: Path) -> dict[str, str]:
    # Without a readable list nothing counts as ours, which is the safe side.
    try:
        return dict(json.loads((out / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
