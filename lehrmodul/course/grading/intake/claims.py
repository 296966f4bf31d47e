"""What the reader of a layout is given, and how it says whose each file is."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from lehrmodul._language import LANGUAGES, Text, printable
from lehrmodul.submission.files import File
from lehrmodul.submission.results import Member

_LISTED = 10


@dataclass(frozen=True, slots=True)
class Student:
    name: str
    participant: str = ""  # Moodle's id, which holds for one assignment only
    platform: str = ""  # none for plain folders
    members: tuple[Member, ...] = ()  # none for Moodle, where the worksheet names them
    is_group: bool = False
    sheet: str = ""  # what it was handed in for, if the layout says so
    timestamp: str = ""  # nbgrader's
    is_late: bool = False

    @property
    def label(self) -> str:
        """What the tables show. With Moodle's id, namesakes stay apart."""
        return f"{self.name}_{self.participant}" if self.participant else self.name


@dataclass(frozen=True, slots=True)
class Claim:
    """With a student but no path, the file only shows that this student exists."""

    file: File
    level: int  # of the part of its path that gave the layout away; the outermost claim wins
    student: Student | None = None  # None for what is known to be nobody's work
    path: tuple[str, ...] = ()  # inside the student's folder


@dataclass
class Download:
    name: str
    files: list[File]
    sheet_names: Collection[str]
    remarks: list[Text] = field(default_factory=list)

    @cached_property
    def root(self) -> tuple[str, ...]:
        """The innermost folder that holds all the work."""
        levels = map(set, zip(*(file.parts[:-1] for file in work(self.files)), strict=False))
        return tuple(names.pop() for names in takewhile(lambda names: len(names) == 1, levels))

    def remark(self, text: Text, names: Iterable[object] = ()) -> None:
        listed = listing(names)
        self.remarks.append(Text(*(text(lang, names=listed) for lang in LANGUAGES)))


Reader = Callable[[Download], Iterator[Claim]]


def may_be_work(file: File) -> bool:
    return not file.is_folder and (file.suffix in (".ipynb", ".zip") or bool(file.refusal))


def is_hidden(file: File) -> bool:
    return any(part.startswith(".") for part in file.parts)


def work(files: Iterable[File]) -> list[File]:
    """What may be or hold a notebook, apart from Jupyter's checkpoints."""
    return [file for file in files if may_be_work(file) and not is_hidden(file)]


def shown(name: str) -> str:
    return printable(re.sub(r"[\t\r\n]", " ", name), 300)


def listing(names: Iterable[object]) -> str:
    ordered = sorted({shown(str(name)) for name in names})
    rest = [f"… (+{len(ordered) - _LISTED})"] if len(ordered) > _LISTED else []
    return ", ".join(ordered[:_LISTED] + rest)
