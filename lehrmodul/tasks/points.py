"""Points in words, as sheets, book, feedback, report and terminal all show them."""

from lehrmodul._language import Text, localise

_POINTS = Text("{number} Punkte", "{number} points")
_ONE_POINT = Text("1 Punkt", "1 point")
_OUT_OF = Text("{score} von {maximum} Punkten", "{score} of {maximum} points")
_OUT_OF_ONE = Text("{score} von 1 Punkt", "{score} of 1 point")
_PENDING = Text(
    "Noch nicht korrigiert: Freitextantworten für {points}.",
    "Written answers worth {points} are still to be marked.",
)


def format_points(points: float, lang: str) -> str:
    return localise(f"{round(points, 2):g}", lang)


def with_unit(points: float, lang: str) -> str:
    return (_ONE_POINT if points == 1 else _POINTS)(lang, number=format_points(points, lang))


def out_of(score: float, maximum: float, lang: str) -> str:
    text = _OUT_OF_ONE if maximum == 1 else _OUT_OF
    return text(lang, score=format_points(score, lang), maximum=format_points(maximum, lang))


def still_pending(points: float, lang: str) -> str:
    return _PENDING(lang, points=with_unit(points, lang))
