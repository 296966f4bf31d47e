"""The book's chapters and numbered sections, read from its pages, for all that links to them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lehrmodul._address import LOCAL_URL, published_url
from lehrmodul._language import Text
from lehrmodul._paths import CONTENT

# The editions have the same headings and labels, so one of them is enough.
_PAGES = CONTENT / "book" / "en"
_FENCED = re.compile(r"^(`{3,}).*?^\1$", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^(?:\(([\w-]+)\)=\n+)?## ", re.MULTILINE)
_SECTION = Text("Abschnitt {number}", "section {number}")


@dataclass(frozen=True)
class Section:
    label: str
    page: str
    number: str

    def name(self, lang: str) -> str:
        """How running text refers to the section: "section 2.2"."""
        return _SECTION(lang, number=self.number)

    def url(self, lang: str, base: str | None = None) -> str:
        """Its address in the book at ``base``, or else in the published or the local one."""
        base = base or published_url() or LOCAL_URL
        return f"{base.rstrip('/')}/{lang}/{self.page}.html#{self.label}"


def _sections(page: str) -> Iterator[Section]:
    text = _FENCED.sub("", (_PAGES / f"{page}.md").read_text(encoding="utf-8-sig"))
    for position, label in enumerate(_HEADING.findall(text), start=1):
        if label:
            yield Section(label, page, f"{int(page[:2])}.{position}")


# A chapter is a page that is named by its number, such as "04-wilks".
CHAPTERS = tuple(sorted(path.stem for path in _PAGES.glob("[0-9][0-9]-*.md")))
SECTIONS = {section.label: section for page in CHAPTERS for section in _sections(page)}
