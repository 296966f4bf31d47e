"""Text and numbers in the two languages of the course."""

import math
from dataclasses import dataclass
from typing import Literal

from lehrmodul._errors import InputError

Language = Literal["de", "en"]
LANGUAGES: tuple[Language, ...] = ("de", "en")

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Text:
    """One string in both languages. ``text("de", n=3)`` picks one and fills its placeholders."""

    de: str
    en: str

    def __call__(self, lang: str, /, **values: object) -> str:
        template = self.de if lang == "de" else self.en
        # Without values, braces are left alone: they may be LaTeX.
        return template.format(**values) if values else template


def as_language(lang: str) -> Language:
    """Check a language code that a user gave."""
    if lang not in LANGUAGES:
        raise InputError(f"lang must be 'de' or 'en', not {lang!r}.")
    return lang


def localise(number: str, lang: str) -> str:
    """Give a formatted number a real minus sign and, in German, a decimal comma."""
    number = number.replace("-", "−")
    return number.replace(".", ",") if lang == "de" else number


def format_number(value: float, lang: str, decimals: int = 3) -> str:
    """Round to a fixed number of decimals; a value that would vanish gets a power of ten."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if decimals > 0 and 0 < abs(value) < 10**-decimals:
        mantissa, exponent = f"{value:.1e}".split("e")
        return f"{localise(mantissa, lang)} · 10{str(int(exponent)).translate(_SUPERSCRIPT)}"
    return localise(f"{value:z.{decimals}f}", lang)


def printable(text: str, limit: int) -> str:
    """Shorten foreign text and replace what would steer a terminal or break an encoder."""
    short = text if len(text) <= limit else text[: limit - 1] + "…"
    return "".join(c if c.isprintable() or c in "\n\t\u00a0\u202f" else "\ufffd" for c in short)
