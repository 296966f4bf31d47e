"""What a grade says in Moodle's comment, and how it is known again in a download."""

import hashlib
import html
import re
from dataclasses import dataclass

from lehrmodul._language import LANGUAGES, Text
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.tasks.points import out_of, still_pending

_LEAD = Text("Auswertung des Übungsblatts:", "Result for the exercise sheet:")
_NOT_GRADED = Text("noch nicht bewertet.", "not graded yet.")
LEADS = (_LEAD.de, _LEAD.en)
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_STATEMENT = re.compile(
    rf"(?:{_LEAD.de}|{_LEAD.en}) {_NUMBER} (?:von|of) {_NUMBER}(?:\D*{_NUMBER})?"
)


@dataclass(frozen=True, slots=True)
class Entry:
    """What a grade puts into a worksheet."""

    share: float | None
    comment: str  # HTML

    @classmethod
    def of(cls, grade: Grade, lang: str) -> "Entry":
        if not grade.tasks:
            reasons = [note.text(lang) for note in grade.notes if not note.confidential]
            return cls(None, _html([f"{_LEAD(lang)} {_NOT_GRADED(lang)}", *reasons]))
        lines = _statement(grade.score, grade.max_score, grade.pending, lang)
        lines += [
            f"{grade.result.title(task.result.name, lang)} – {task.comment}"
            for task in grade.tasks
            if task.comment
        ]
        return cls(grade.score / grade.max_score, _html(lines))


def stated_share(exported: str) -> tuple[float | None, bool]:
    """The share that our sentences in a comment state, and whether nothing else is in it."""
    if not (found := _STATEMENT.search(exported)):
        return None, False
    score, maximum, pending = (float(n.replace(",", ".")) for n in found.groups("0"))
    stock = ("".join(_statement(score, maximum, pending, lang)) for lang in LANGUAGES)
    return score / maximum if maximum else None, digest(exported) in map(digest, stock)


def as_exported(comment: str) -> str:
    return html.unescape(comment.replace("<br>", ""))


def digest(exported: str) -> str:
    """Moodle's export drops the tags and changes the spaces."""
    return hashlib.sha256("".join(exported.split()).encode()).hexdigest()[:12]


def _statement(score: float, maximum: float, pending: float, lang: str) -> list[str]:
    lines = [f"{_LEAD(lang)} {out_of(score, maximum, lang)}."]
    return lines + ([still_pending(pending, lang)] if pending else [])


def _html(lines: list[str]) -> str:
    return "<br>".join(html.escape(line, quote=False).replace("\n", "<br>") for line in lines)
