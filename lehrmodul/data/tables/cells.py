"""What a single cell holds: a number, a missing value or a word."""

import math
import re
import unicodedata

from lehrmodul.data.tables.model import Cell

# Missing in any column.
MISSING = frozenset(
    {"", "NA", "N/A", "n/a", "NaN", "nan", "<NA>", "NULL", "#N/A", "#NV", "#NULL!", "."}
    | {"k.A.", "k. A."}
)
# Missing only among numbers, in any case: "none" or "-" may well name a group.
_MISSING_NUMBER = frozenset(spelling.casefold() for spelling in MISSING) | frozenset(
    {"-", "--", "–", "—", "?", ",", "n.a.", "n. a.", "ka", "none", "missing", "fehlend", "fehlt"}
)

_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x9f\u00ad\u200b\u2060\ufeff]")
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": " ", "'": " "})


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands} ][0-9]{{3}})+"
    fraction = rf"[{decimal}][0-9]+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{fraction})?|{fraction})(?:[eE][+-]?[0-9]+)?")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
OTHER_MARK = {".": ",", ",": "."}


def tidy(text: str) -> str:
    """Text without surplus spaces and invisible characters, its accents in one spelling."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def as_text(cell: Cell) -> str:
    return tidy(cell) if isinstance(cell, str) else f"{cell:.15g}"


def folded(text: str) -> str:
    """What is left of a name or label when case and spaces do not count."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def parse_number(text: str, decimal: str) -> float | None:
    """The finite number that tidy text stands for under this decimal mark, if any."""
    if not text.isascii() or "'" in text:
        text = text.translate(_SIGNS)
    if not _NUMBER[decimal].fullmatch(text):
        return None
    number = float(text.replace(OTHER_MARK[decimal], "").replace(" ", "").replace(",", "."))
    return number if math.isfinite(number) else None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or any(
        parse_number(tidy(cell), mark) is not None for mark in ".,"
    )


def is_missing_number(text: str) -> bool:
    return text.casefold() in _MISSING_NUMBER


def is_word(cell: Cell) -> bool:
    return not is_number(cell) and not is_missing_number(as_text(cell))


def is_filled(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())
