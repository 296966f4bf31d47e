"""An analysis in words and tables, before it is laid out for a terminal or a browser."""

from dataclasses import dataclass, field

from lehrmodul._table import TextTable

# APA style sets statistical symbols in italics. These marks cannot occur in a user's labels,
# from which reading removes all control characters.
ITALIC_ON, ITALIC_OFF = "\x02", "\x03"


@dataclass(frozen=True)
class Notice:
    """A paragraph that the reader must not miss."""

    text: str


Block = str | TextTable | Notice


@dataclass(frozen=True)
class Part:
    # Names the part for the report, which adds its figures.
    key: str
    title: str
    # The label of the section of the book that explains it.
    section: str | None
    blocks: list[Block] = field(default_factory=list)


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    parts: list[Part]
