"""``course.toml``: what an instructor changes about the course, and which such file is in use.

Only the file's own form is checked here. The catalogue knows the sheets and their tasks.
"""

import math
import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from lehrmodul._address import checked_url
from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Language, Text, printable
from lehrmodul._outline import CHAPTERS
from lehrmodul._paths import SITE_COURSE, SOLUTIONS

FILE_NAME = "course.toml"
VARIABLE = "LEHRMODUL_COURSE"
_NO_COURSE = "-"  # Windows has no empty variables
_MOST_POINTS = 1000


@dataclass(frozen=True)
class SheetSettings:
    due: datetime | None = None  # in local time, unless it has an offset
    without: tuple[str, ...] = ()
    points: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Course:
    """Its texts are plain, and must be escaped wherever they go."""

    file: Path | None = None
    title: Text | None = None
    lecturer: Text | None = None
    institution: Text | None = None
    logo: Path | None = None
    languages: tuple[Language, ...] = LANGUAGES
    url: str | None = None
    chapters: tuple[str, ...] = CHAPTERS  # those that are taught
    pass_share: float | None = None
    launch_buttons: dict[str, Any] = field(default_factory=dict)
    repository: dict[str, Any] = field(default_factory=dict)
    sheets: dict[str, SheetSettings] = field(default_factory=dict)  # none listed means all

    @property
    def own_folder(self) -> Path | None:
        """``solutions/`` beside the file, with the instructor's own tasks and sheets."""
        folder = self.file.parent / SOLUTIONS.name if self.file else SOLUTIONS
        return folder if folder.is_dir() and not folder.samefile(SOLUTIONS) else None

    @property
    def is_from_site(self) -> bool:
        """A site's package has the own files without their model answers, and so other stamps."""
        return self.file is not None and self.file.parent == SITE_COURSE

    def names(self, lang: str) -> list[str]:
        """Title, lecturer and institution, each empty if it is not given."""
        return [
            name(lang) if name else "" for name in (self.title, self.lecturer, self.institution)
        ]

    def due(self, sheet: str) -> datetime | None:
        return self.sheets.get(sheet, SheetSettings()).due

    def fault(self, key: str, problem: str) -> InputError:
        return _Key(self.file.name if self.file else FILE_NAME, key).fault(problem)


NO_COURSE = Course()
_named: list[Course] = []


def active_course() -> Course:
    """A command's course; else that of `VARIABLE`; else the one whose site the package is from."""
    return _named[-1] if _named else _course_at(os.environ.get(VARIABLE, ""))


@contextmanager
def using_course(course: Course) -> Iterator[None]:
    _named.append(course)
    try:
        yield
    finally:
        _named.pop()


def course_variable() -> dict[str, str]:
    """What gives another process the same course."""
    return {VARIABLE: str(active_course().file or _NO_COURSE)}


@cache
def _course_at(named: str) -> Course:
    if named and named != _NO_COURSE:
        return read_course(Path(named))
    from_site = SITE_COURSE / FILE_NAME
    return read_course(from_site) if not named and from_site.is_file() else NO_COURSE


def read_course(path: Path) -> Course:
    file = (path / FILE_NAME if path.is_dir() else path).absolute()
    file = file.parent.resolve() / file.name
    readers: dict[str, Callable[[_Key, Any], Any]] = {
        **dict.fromkeys(("title", "lecturer", "institution"), _text),
        "logo": lambda key, value: file.parent / _line(key, value),
        "languages": lambda key, value: _some_of(key, value, LANGUAGES, "language"),
        "url": _url,
        "chapters": lambda key, value: _some_of(key, value, CHAPTERS, "chapter"),
        "pass_share": _share,
        **dict.fromkeys(("launch_buttons", "repository"), _table),
        "sheets": lambda key, value: {
            name: _sheet(key / name, table, readers) for name, table in _table(key, value).items()
        },
    }
    return replace(NO_COURSE, file=file, **_read(_Key(file.name), _parse(file), readers))


def nearest(name: str, known: Collection[str]) -> str:
    """Advice on a name that is not among ``known``. A number finds "03-wilks"."""
    digits = re.match(r"\d{1,2}\b", name)
    numbered = [one for one in known if digits and one.startswith(f"{digits[0].zfill(2)}-")]
    similar = get_close_matches(name.casefold(), known, n=1, cutoff=0.75) or numbered
    similar = similar or get_close_matches(name.casefold(), known, n=1, cutoff=0.5)
    return f"Did you mean {similar[0]}?" if similar else f"There are: {', '.join(known)}."


@dataclass(frozen=True)
class _Key:
    file: str
    path: str = ""

    def __truediv__(self, name: str) -> "_Key":
        return _Key(self.file, f"{self.path}.{name}" if self.path else name)

    def fault(self, problem: str) -> InputError:
        line = " ".join(f"{self.file}, {self.path}: {problem}".splitlines())
        return InputError(printable(line, 600))


def _parse(file: Path) -> dict[str, Any]:
    try:
        content = file.read_text(encoding="utf-8-sig")
        return tomllib.loads(content)
    except FileNotFoundError:
        raise InputError(f"There is no {file}. `lehrmodul init DIR` writes one.") from None
    except UnicodeDecodeError:
        raise InputError(f"{file.name} is not UTF-8 text. Save it in that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = content.rstrip().split("\n")[int(place[1]) - 1 if place else -1 :][:1]
        quoted = printable("".join(line).strip(), 100)
        raise InputError(f"{file.name} is not valid TOML: {error}: {quoted}") from None


def _read(
    key: _Key, table: dict[str, Any], readers: dict[str, Callable[[_Key, Any], Any]]
) -> dict[str, Any]:
    for name in table:
        if name not in readers:
            raise (key / name).fault(f"There is no such key. {nearest(name, readers)}")
    return {name: readers[name](key / name, value) for name, value in table.items()}


def _sheet(key: _Key, value: Any, top_keys: Collection[str]) -> SheetSettings:
    if key.path.partition(".")[2] in ("due", "without", "points"):
        raise key.fault("This belongs below a sheet's own line, such as [sheets.03-wilks].")
    for name in _table(key, value).keys() & top_keys:
        raise (key / name).fault("This key must stand above the first line in [brackets].")
    readers: dict[str, Callable[[_Key, Any], Any]] = {
        "due": _due,
        "without": lambda key, value: tuple(_names(key, value)),
        "points": lambda key, value: {
            task: _points(key / task, points) for task, points in _table(key, value).items()
        },
    }
    return SheetSettings(**_read(key, value, readers))


def _table(key: _Key, value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        form = "{ task = 2 }" if key.path.endswith(".points") else f"a line [{key.path}]"
        raise key.fault(f"Expected a table, begun by {form}, not {value!r}.")
    return value


def _line(key: _Key, value: Any) -> str:
    if not isinstance(value, str):
        raise key.fault(f"Expected text in quotation marks, not {value!r}.")
    if not (text := value.strip()):
        raise key.fault("The text is empty. Delete the line, or put # before it.")
    if any(ord(character) < 32 for character in text):
        raise key.fault("Expected one line. A backslash is written \\\\, and in a path better /.")
    return text


def _text(key: _Key, value: Any) -> Text:
    if not isinstance(value, dict) or not value:
        return Text(*[_line(key, value)] * 2)
    given = _read(key, value, dict.fromkeys(LANGUAGES, _line))
    return Text(*(given.get(lang) or next(iter(given.values())) for lang in LANGUAGES))


def _url(key: _Key, value: Any) -> str:
    url = _line(key, value)
    try:
        return checked_url(url)
    except InputError as error:
        raise key.fault(str(error)) from None


def _names(key: _Key, value: Any) -> list[str]:
    if not isinstance(value, list) or not all(type(name) in (str, int) for name in value):
        raise key.fault(f'Expected a list of names like ["a", "b"], not {value!r}.')
    return list(map(str, value))


def _some_of(key: _Key, value: Any, known: tuple[Any, ...], kind: str) -> tuple[Any, ...]:
    by_number = {str(int(name[:2])): name for name in known if name[:2].isdecimal()}
    names = [by_number.get(name.lstrip("0"), name) for name in _names(key, value)]
    for name in names:
        if name not in known:
            raise key.fault(f"There is no {kind} {name!r}. {nearest(name, known)}")
    if not names:
        raise key.fault(f"Name at least one {kind}, or delete the line to have them all.")
    return tuple(name for name in known if name in names)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < math.inf


def _share(key: _Key, value: Any) -> float:
    if not (_is_number(value) and 0 <= value <= 1):
        raise key.fault(f"Expected a share from 0 to 1, such as 0.5 for 50 %, not {value!r}.")
    return float(value)


def _points(key: _Key, value: Any) -> float:
    if not (_is_number(value) and 0 < value <= _MOST_POINTS and round(value, 2) == value):
        advice = " To leave a task out, list it in `without`." if value == 0 else ""
        limits = f"from 0.01 to {_MOST_POINTS}, with at most two decimals"
        raise key.fault(f"Expected a number {limits}, not {value!r}.{advice}")
    return float(value)


def _due(key: _Key, value: Any) -> datetime:
    for kind in (date, datetime) if isinstance(value, str) else ():
        with suppress(ValueError, TypeError):
            value = kind.fromisoformat(value)
    if type(value) is date:
        value = datetime.combine(value, time(23, 59))
    if not (isinstance(value, datetime) and 2000 <= value.year < 3000):
        raise key.fault(f"Expected a date like 2027-05-12 or 2027-05-12T18:00:00, not {value}.")
    return value
