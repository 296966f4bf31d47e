"""A forgiving reader of notebook files: all that matters is the cells' text."""

import json
import re
from dataclasses import dataclass
from typing import Any

from lehrmodul._language import printable
from lehrmodul.submission.notes import UngradableError

MAX_CELLS = 2_000
MAX_SOURCE_MB = 2
_MAX_OUTPUT_TEXT = 2_000
_MAX_IMAGES = 4 * 2**20
_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]+")
_SURROGATE = re.compile("[\ud800-\udfff\0]")


@dataclass(frozen=True)
class Cell:
    number: int  # counted from 1, as a student would
    is_code: bool
    source: str
    ids: frozenset[str] = frozenset()  # Jupyter's and nbgrader's, as far as they survive
    text_output: str = ""
    images: tuple[str, ...] = ()  # PNG in base 64


@dataclass(frozen=True)
class Notebook:
    cells: tuple[Cell, ...]
    metadata: dict[str, Any]


def looks_like_notebook(beginning: bytes) -> bool:
    """Recognise a notebook that has lost its extension."""
    text = beginning.decode(json.detect_encoding(beginning), errors="ignore")
    return text.lstrip().startswith("{") and bool(re.search(r'"(cells|nbformat)"\s*:', text))


def read_notebook(content: bytes, name: str) -> Notebook:
    """Read a notebook that nbformat might refuse: duplicate ids, no metadata, a byte-order mark."""
    text = _decode(content)
    if not text.strip():
        raise UngradableError("empty-file", name)
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise UngradableError("not-json", name, getattr(error, "lineno", 1)) from error
    raw_cells = [cell for cell in _list(_dict(document).get("cells")) if isinstance(cell, dict)]
    if not raw_cells:
        raise UngradableError("not-notebook", name)
    if len(raw_cells) > MAX_CELLS:
        raise UngradableError("too-many-cells", name, MAX_CELLS)
    cells, room_for_images = [], _MAX_IMAGES
    for number, raw in enumerate(raw_cells, start=1):
        cell = _cell(number, raw, room_for_images)
        room_for_images -= sum(map(len, cell.images))
        cells.append(cell)
    if sum(len(cell.source) for cell in cells) > MAX_SOURCE_MB * 2**20:
        raise UngradableError("too-much-text", name, MAX_SOURCE_MB)
    return Notebook(tuple(cells), _dict(_dict(document).get("metadata")))


def _decode(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        # Saved by an editor on Windows. At worst an umlaut in a comment comes out wrong.
        return content.decode("cp1252", errors="replace")


def _cell(number: int, raw: dict[str, Any], room_for_images: int) -> Cell:
    metadata = _dict(raw.get("metadata"))
    ids = (raw.get("id"), metadata.get("id"), _dict(metadata.get("nbgrader")).get("grade_id"))
    texts: list[str] = []
    images: list[str] = []
    for output in map(_dict, _list(raw.get("outputs"))):
        data = _dict(output.get("data"))
        image = _joined(data.get("image/png"))
        if 0 < len(image) <= room_for_images and _BASE64.fullmatch(image):
            images.append(image)
            room_for_images -= len(image)
        elif len(texts) < 20:
            texts.append(_joined(output.get("text") or data.get("text/plain"))[:_MAX_OUTPUT_TEXT])
    source = _joined(raw.get("source")).replace("\r\n", "\n").replace("\r", "\n")
    is_code = raw.get("cell_type", "code") == "code"
    if not is_code:
        # Hosted services paste pictures into the text itself.
        source = re.sub(r"data:image/[\w.+-]+;base64,[A-Za-z0-9+/=]+", "…", source)
    return Cell(
        number=number,
        is_code=is_code,
        source=_SURROGATE.sub("\ufffd", source.removeprefix("\ufeff")),
        ids=frozenset(name for name in ids if isinstance(name, str)),
        text_output=printable("\n".join(filter(None, texts)), _MAX_OUTPUT_TEXT),
        images=tuple(images),
    )


def _joined(value: object) -> str:
    if isinstance(value, str):
        return value
    return "".join(line for line in _list(value) if isinstance(line, str))


def _dict(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _list(value: object) -> list[Any]:
    return value if isinstance(value, list) else []
