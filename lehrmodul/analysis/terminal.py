"""A document as plain text."""

import shutil
import textwrap

from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul._table import TextTable, aligned
from lehrmodul.analysis.document import ITALIC_OFF, ITALIC_ON, Block, Document, Notice

_IN_BOOK = Text("{title} (Buch, {section})", "{title} (book, {section})")
_WIDEST = 100


def as_text(document: Document, lang: str) -> str:
    width = max(40, min(shutil.get_terminal_size().columns, _WIDEST))
    pieces = [f"{document.title}\n{document.subtitle}"]
    for part in document.parts:
        title = part.title
        if part.section:
            title = _IN_BOOK(lang, title=title, section=SECTIONS[part.section].name(lang))
        pieces.append(f"\n{title}\n{'=' * len(title)}")
        if part.key == "apa":
            # Unbroken, so that it can be copied as it is.
            pieces += [plain(str(block)) for block in part.blocks]
        else:
            pieces += [_block(block, width) for block in part.blocks]
    return "\n\n".join(pieces)


def plain(text: str) -> str:
    return text.replace(ITALIC_ON, "").replace(ITALIC_OFF, "")


def _block(block: Block, width: int) -> str:
    if isinstance(block, TextTable):
        rows = [[plain(cell) for cell in row] for row in [block.header, *block.rows]]
        return "\n".join(aligned(rows, left=block.labels, rule=True))
    text, first, later = (block.text, "! ", "  ") if isinstance(block, Notice) else (block, "", "")
    return textwrap.fill(
        plain(text), width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )
