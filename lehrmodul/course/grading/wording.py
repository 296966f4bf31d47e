"""Points in words, as feedback, report, worksheet and terminal all show them."""

from lehrmodul._language import Text
from lehrmodul.tasks.result import format_points as points

_OUT_OF = Text("{score} von {maximum} Punkten", "{score} of {maximum} points")
_OUT_OF_ONE = Text("{score} von 1 Punkt", "{score} of 1 point")
_PENDING = Text(
    "Noch nicht korrigiert: Freitextantworten für {points}.",
    "Written answers worth {points} are still to be marked.",
)
_POINTS = Text("{number} Punkte", "{number} points")
_ONE_POINT = Text("1 Punkt", "1 point")


def out_of(score: float, maximum: float, lang: str) -> str:
    text = _OUT_OF_ONE if maximum == 1 else _OUT_OF
    return text(lang, score=points(score, lang), maximum=points(maximum, lang))


def still_pending(value: float, lang: str) -> str:
    amount = _ONE_POINT(lang) if value == 1 else _POINTS(lang, number=points(value, lang))
    return _PENDING(lang, points=amount)
