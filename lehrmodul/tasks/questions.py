"""The question bank: a file per chapter in ``book/questions/``, and one in each sheet's folder."""

import math
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from string import ascii_lowercase
from typing import Any, ClassVar

from lehrmodul._course_file import nearest
from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text
from lehrmodul._outline import SECTIONS

CHAPTER_FOLDER = Path("book", "questions")


@dataclass(frozen=True)
class SelfCheck:
    id: str
    section: str
    question: Text
    answer: Text


@dataclass(frozen=True, kw_only=True)
class Item:
    """A question of the bank. On a sheet, ``id`` is the variable that holds the answer."""

    id: str
    covers: tuple[str, ...]
    section: str
    prompt: Text
    points: float

    @property
    def name(self) -> str:
        return self.id


@dataclass(frozen=True)
class Option:
    letter: str
    text: Text
    feedback: Text
    correct: bool
    mistake: str | None

    def listed(self, lang: str) -> str:
        """As a sheet shows it."""
        return f"**({self.letter})** {self.text(lang)}"


@dataclass(frozen=True, kw_only=True)
class Choice(Item):
    kind: ClassVar[str] = "choice"
    options: tuple[Option, ...]

    @property
    def key(self) -> Option:
        return next(option for option in self.options if option.correct)


@dataclass(frozen=True)
class WrongValue:
    id: str
    value: float
    feedback: Text


@dataclass(frozen=True, kw_only=True)
class Numeric(Item):
    kind: ClassVar[str] = "numeric"
    value: float
    tolerance: float
    feedback: Text
    mistakes: tuple[WrongValue, ...]


@dataclass(frozen=True)
class Criterion:
    points: float
    text: Text


@dataclass(frozen=True, kw_only=True)
class Written(Item):
    kind: ClassVar[str] = "written"
    answer: Text
    rubric: tuple[Criterion, ...]


@dataclass(frozen=True)
class Bank:
    """The content of one file."""

    self_checks: tuple[SelfCheck, ...] = ()
    choices: tuple[Choice, ...] = ()
    numerics: tuple[Numeric, ...] = ()
    written: tuple[Written, ...] = ()

    @property
    def items(self) -> tuple[Choice | Numeric | Written, ...]:
        return (*self.choices, *self.numerics, *self.written)


def question_number(id: str) -> int | None:
    """8 for "Q8". Only such self-check questions are covered by tasks and named on other pages."""
    return int(id[1:]) if id.startswith("Q") and id[1:].isdecimal() else None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path.parent.name}/{path.name}: {error}") from error


def read_bank(path: Path, languages: Sequence[str] = LANGUAGES) -> Bank:
    """Read one file, and refuse it with the place of the fault unless it is complete."""
    file = _Table(read_toml(path), f"{path.parent.name}/{path.name}", languages)
    bank = Bank(
        self_checks=file.each("self_check", _self_check),
        choices=file.each("choice", _choice),
        numerics=file.each("numeric", _numeric),
        written=file.each("written", _written),
    )
    file.refuse_unread_keys()
    ids = [entry.id for entry in bank.self_checks] + [item.id for item in bank.items]
    if repeated := sorted({id for id in ids if ids.count(id) > 1}):
        raise file.fault(f"ids are used twice: {', '.join(repeated)}")
    return bank


class _Table:
    """A TOML table that knows its place, so that a fault or a misspelt key can be located."""

    def __init__(self, content: Any, place: str, languages: Sequence[str] = LANGUAGES) -> None:
        self._place, self._languages = place, languages
        self._asked: list[str] = []
        if not isinstance(content, dict):
            raise self.fault("must be a table")
        self._unread = dict(content)

    def fault(self, problem: str) -> InputError:
        return InputError(f"{self._place}: {problem}")

    def take(self, key: str, kind: type | tuple[type, ...], default: Any = ...) -> Any:
        self._asked.append(key)
        if key not in self._unread:
            if default is ...:
                similar = get_close_matches(key, self._unread, n=1)
                misspelt = f"; is {similar[0]} meant to be it?" if similar else ""
                raise self.fault(f"{key} is missing{misspelt}")
            return default
        value = self._unread.pop(key)
        if not isinstance(value, kind):
            raise self.fault(f"{key} cannot be {value!r}")
        return value

    def number(self, key: str, default: Any = ...) -> float:
        value = self.take(key, (int, float), default)
        if isinstance(value, bool) or not math.isfinite(value):
            raise self.fault(f"{key} cannot be {value!r}")
        return float(value)

    def points(self, default: Any = ...) -> float:
        if (points := self.number("points", default)) <= 0:
            raise self.fault("points must be above 0")
        return points

    def text(self, key: str) -> Text:
        """With one language it may be a plain string, which then stands for both."""
        first, *others = self._languages
        given = self.take(key, dict if others else (dict, str))
        both = _Table(given if isinstance(given, dict) else {first: given}, f"{self._place}, {key}")
        texts = {lang: both.take(lang, str).strip() for lang in self._languages}
        text = Text(*(texts.get(l, both.take(l, str, texts[first]).strip()) for l in LANGUAGES))
        both.refuse_unread_keys()
        if not all(texts.values()):
            raise both.fault("is empty in one language" if others else "is empty")
        return text

    def section(self, default: Any = ...) -> str:
        label = self.take("section", str, default)
        if label not in SECTIONS and label != default:
            raise self.fault(f"the book has no section {label!r}. {nearest(label, SECTIONS)}")
        return label

    def each(self, key: str, read: Callable[["_Table"], Any]) -> tuple[Any, ...]:
        entries = []
        for position, content in enumerate(self.take(key, list, []), start=1):
            name = content.get("id", position) if isinstance(content, dict) else position
            table = _Table(content, f"{self._place}, {key} {name}", self._languages)
            entries.append(read(table))
            table.refuse_unread_keys()
        return tuple(entries)

    def refuse_unread_keys(self) -> None:
        if self._unread:
            advice = nearest(next(iter(self._unread)), self._asked)
            raise self.fault(f"unknown keys: {', '.join(self._unread)}. {advice}")


def _self_check(table: _Table) -> SelfCheck:
    return SelfCheck(
        table.take("id", str), table.section(), table.text("question"), table.text("answer")
    )


def _common(table: _Table) -> dict[str, Any]:
    return {
        "id": table.take("id", str),
        "covers": tuple(table.take("covers", list, [])),
        "section": table.section(""),
        "prompt": table.text("prompt"),
    }


def _choice(table: _Table) -> Choice:
    letters = iter(ascii_lowercase)
    options = table.each("option", lambda entry: _option(entry, next(letters)))
    if len(options) < 2 or sum(option.correct for option in options) != 1:
        raise table.fault("needs two or more options, exactly one of them correct")
    return Choice(**_common(table), points=table.points(1), options=options)


def _option(table: _Table, letter: str) -> Option:
    correct = table.take("correct", bool, False)
    mistake = None if correct else table.take("mistake", str, f"option-{letter}")
    return Option(letter, table.text("text"), table.text("feedback"), correct, mistake)


def _numeric(table: _Table) -> Numeric:
    item = Numeric(
        **_common(table),
        points=table.points(1),
        value=table.number("value"),
        tolerance=table.number("tolerance", 0),
        feedback=table.text("feedback"),
        mistakes=table.each("mistake", _wrong_value),
    )
    for wrong in item.mistakes:
        if abs(wrong.value - item.value) <= 2 * item.tolerance:
            raise table.fault(f"mistake {wrong.id} cannot be told from the right value")
    return item


def _wrong_value(table: _Table) -> WrongValue:
    return WrongValue(table.take("id", str), table.number("value"), table.text("feedback"))


def _written(table: _Table) -> Written:
    if table.take("points", object, None) is not None:
        raise table.fault("has the points of its criteria: give them in [[written.criterion]]")
    rubric = table.each("criterion", lambda c: Criterion(c.points(), c.text("text")))
    if not rubric:
        raise table.fault(
            "needs at least one criterion: [[written.criterion]], with points and text"
        )
    points = sum(criterion.points for criterion in rubric)
    return Written(**_common(table), points=points, answer=table.text("answer"), rubric=rubric)
