"""From a text file's bytes to its text."""

import codecs
import re

from lehrmodul._errors import DataWarning
from lehrmodul.data.tables.messages import fault, note

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_SAMPLE = 4096
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_OTHER_FORMAT = re.compile(r"\s*(%PDF|\{\\rtf|<\?xml|<!doctype|<html|<table|\[?\s*\{\s*\")", re.I)
# What other code pages turn into under Windows-1252: rare signs, or many accents in a row.
_IMPLAUSIBLE = re.compile(r"[ƒ†‡ˆ‹˜™›ŠšŽžŸ¡¢¤¥¦¨©ª¬®¯¸¹¿ÐÞðþ÷]|[a-z][§³£][a-z]|[À-ÿ]{3}")


def decode(content: bytes, encoding: str | None) -> tuple[str, list[DataWarning]]:
    """The text with Unix line ends, and a note if the encoding is in doubt."""
    detected = encoding or _detect(content)
    sample = _decode_leniently(content[:_SAMPLE], detected)
    if len(_CONTROL.findall(sample)) > max(2, len(sample) / 50) or _OTHER_FORMAT.match(sample):
        raise fault("unknown-format")
    try:
        text = content.decode(detected)
    except UnicodeDecodeError as error:
        before = _unix(_decode_leniently(content[: error.start], detected))
        raise fault("wrong-encoding", row=before.count("\n") + 1, encoding=detected) from None
    # DOS programs end a file with Ctrl-Z.
    text = _unix(text).replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    if encoding is None and detected == "Windows-1252" and (odd := _IMPLAUSIBLE.search(text)):
        row = text.count("\n", 0, odd.start())
        return text, [note("doubtful-encoding", row=row + 1, value=text.split("\n")[row])]
    return text, []


def _detect(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    for offset, encoding in ((1, "UTF-16-LE"), (0, "UTF-16-BE")):
        if sample[offset::2].count(0) > len(sample) / 4 > 4 * sample[1 - offset :: 2].count(0):
            return encoding
    try:
        content.decode("UTF-8")
    except UnicodeDecodeError:
        # A file with both kinds of umlaut is to be refused: either reading would split a label.
        if not _UTF8_ACCENT.search(content):
            return "Windows-1252"
    return "UTF-8"


def _decode_leniently(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding, errors="replace")
    except (LookupError, UnicodeError):
        raise fault("bad-encoding", value=encoding) from None


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
