"""The outcome of a check, as plain text and as a notebook shows it."""

import re
from dataclasses import dataclass
from typing import Any

from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.points import out_of

UNANSWERED = "unanswered"

_RIGHT = Text("Richtig", "Right")
_PARTLY = Text("Teilweise richtig", "Partly right")
_WRONG = Text("Noch nicht richtig", "Not right yet")
_OPEN = Text("Noch nicht bearbeitet", "Not answered yet")
_SEE = Text("Zum Nachlesen: {section} im Buch", "See {section} of the book")


@dataclass(frozen=True, repr=False)
class Result:
    """``score`` runs from 0 to 1, and ``mistake`` is the id of the recognised mistake, if any.

    ``message`` is the whole feedback as plain text. Its parts are ``explanation``, Markdown that
    holds nothing of the student's, and ``details``, preformatted text that may.
    """

    task: str
    lang: str
    score: float
    max_points: float
    mistake: str | None = None
    explanation: str = ""
    details: str = ""
    section: str | None = None
    book_url: str | None = None

    @property
    def points(self) -> float:
        """The score in points, to two decimals; only a right answer reaches the maximum."""
        if self.score == 1:
            return float(self.max_points)
        return round(min(self.score * self.max_points, self.max_points - 0.01), 2)

    @property
    def message(self) -> str:
        pointer = ""
        if self.section:
            section = SECTIONS[self.section]
            see = _SEE(self.lang, section=section.name(self.lang))
            pointer = f"{see}: {section.url(self.lang, self.book_url)}"
        parts = (f"{self._headline()}.", without_tex(self.explanation), self.details, pointer)
        return "\n\n".join(filter(None, parts))

    def __repr__(self) -> str:
        return self.message

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        # Markdown takes its colours from the editor's theme, light or dark.
        parts = [f"{self._verdict()[0]} **{self._headline()}**", self.explanation]
        if self.details:
            longest_run = max(map(len, re.findall("`+", self.details)), default=0)
            fence = "`" * max(3, longest_run + 1)
            parts.append(f"{fence}text\n{self.details}\n{fence}")
        if self.section:
            section = SECTIONS[self.section]
            link = f"[{section.name(self.lang)}](<{section.url(self.lang, self.book_url)}>)"
            parts.append(f"{_SEE(self.lang, section=link)}.")
        # As a quotation, feedback stands apart from the sheet's own text.
        lines = "\n\n".join(filter(None, parts)).splitlines()
        return {"text/plain": self.message, "text/markdown": "\n".join(f"> {x}" for x in lines)}

    def _verdict(self) -> tuple[str, Text]:
        if self.mistake == UNANSWERED and not self.score:
            return "⚪", _OPEN
        if self.score == 1:
            return "✅", _RIGHT
        return ("🟡", _PARTLY) if self.score else ("❌", _WRONG)

    def _headline(self) -> str:
        return f"{self._verdict()[1](self.lang)}: {out_of(self.points, self.max_points, self.lang)}"
