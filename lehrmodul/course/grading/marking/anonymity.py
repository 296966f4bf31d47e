"""Hiding a student's own name and id in a text, where they cannot be anything else."""

import re
import unicodedata

from lehrmodul._language import Text
from lehrmodul.submission.results import Result

_NAME, _ID = Text("⟨Name⟩", "⟨name⟩"), Text("⟨Kennung⟩", "⟨id⟩")
_WORD = re.compile(r"[^\W\d_]+")
_BETWEEN_WORDS = r"[ \t_,.'’-]{1,3}"


def masked(text: str, result: Result, lang: str) -> str:
    members = result.members
    ids = {result.typed_id.strip(), *(m.login for m in members), *(m.email for m in members)}
    # Longest first, since an address may hold a login.
    for id in sorted(filter(_is_unmistakable, ids), key=len, reverse=True):
        # Not the digits of a decimal number.
        alone = rf"(?<![^\W_])(?<!\d[.,]){re.escape(id)}(?![^\W_]|[.,]\d)"
        text = re.sub(alone, _ID(lang), text, flags=re.IGNORECASE)
    names = {member.name for member in members}
    if not result.is_group:  # "Group One" may also be one of the study's
        names |= {result.student, result.label, result.name}
    if result.typed_id.istitle():
        names.add(result.typed_id)
    spellings = {spelling for name in names for spelling in _spellings(name)}
    for spelling in sorted(spellings, key=len, reverse=True):
        text = re.sub(rf"(?<![^\W_]){spelling}(?![^\W_])", _NAME(lang), text, flags=re.IGNORECASE)
    return text


def _is_unmistakable(id: str) -> bool:
    """A short number may be a result, and letters alone may be a word."""
    if id.isdecimal():
        return len(id) >= 6
    return "@" in id or (len(id) >= 5 and bool(re.search(r"\d", id) and _WORD.search(id)))


def _spellings(name: str) -> set[str]:
    """Only whole names, with the family name first or last: Roy, Box and Klein are also terms."""
    words = _WORD.findall(unicodedata.normalize("NFC", name))
    if sum(len(word) > 1 for word in words) < 2:
        return set()
    orders = (words, [*words[1:], words[0]], [words[-1], *words[:-1]], [words[0], words[-1]])
    return {_BETWEEN_WORDS.join(order) for order in orders}
