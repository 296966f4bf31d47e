"""The book's chapters and numbered sections, read from its pages, for all that links to them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from lehrmodul._address import LOCAL_URL, published_url
from lehrmodul._language import Text
from lehrmodul._paths import CONTENT

_BOOK = CONTENT / "book"
# The editions have the same pages and labels, so one of them is enough for all but the titles.
_EDITION = "en"
_FENCED = re.compile(r"^(`{3,}).*?^\1$", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^(?:\(([\w-]+)\)=\n+)?## (.*)", re.MULTILINE)
_SECTION = Text("Abschnitt {number}", "section {number}")


@dataclass(frozen=True)
class Section:
    label: str
    page: str
    number: str

    def name(self, lang: str) -> str:
        """How running text refers to the section: "section 2.2"."""
        return _SECTION(lang, number=self.number)

    def title(self, lang: str) -> str:
        return dict(_headings(self.page, lang))[self.label]

    def url(self, lang: str, base: str | None = None) -> str:
        """Its address in the book at ``base``, or else in the published or the local one."""
        base = base or published_url() or LOCAL_URL
        return f"{base.rstrip('/')}/{lang}/{self.page}.html#{self.label}"


@cache
def _headings(page: str, lang: str) -> list[tuple[str, str]]:
    """Each section's label, if it has one, and its title."""
    text = (_BOOK / lang / f"{page}.md").read_text(encoding="utf-8-sig")
    return _HEADING.findall(_FENCED.sub("", text))


def _sections(page: str) -> Iterator[Section]:
    for position, (label, _) in enumerate(_headings(page, _EDITION), start=1):
        if label:
            yield Section(label, page, f"{int(page[:2])}.{position}")


# A chapter is a page that is named by its number, such as "04-wilks".
CHAPTERS = tuple(sorted(path.stem for path in (_BOOK / _EDITION).glob("[0-9][0-9]-*.md")))
SECTIONS = {section.label: section for page in CHAPTERS for section in _sections(page)}
