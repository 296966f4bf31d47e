"""The output folder: an nbgrader course, and beside it what lehrmodul keeps between runs."""

import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul.course.grading.storage import locked, naming_faults, write_json
from lehrmodul.submission.files import long_path
from lehrmodul.submission.results import Result

FOLDER_FORMAT = 2  # format 1 knows no people, and has no words for some notes
SINCE_FORMAT_2 = ("totals.csv", "totals.xlsx", "people.csv", "changes.csv")
OWN_NAMES = (
    *("gradebook.db", "nbgrader_config.py", "source", "release", "submitted", "autograded"),
    *("results", "feedback", "upload", "worksheets", "grades.csv", "tasks.csv", "report.html"),
    *SINCE_FORMAT_2,
)
_SETTINGS = "lehrmodul.json"
NO_SHEET = "unknown"
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.I)


@dataclass(frozen=True)
class Settings:
    format: int = FOLDER_FORMAT
    lang: str = "en"
    book_url: str | None = None
    pass_share: float = 0.5
    runs: int = 0
    secret_digest: str = ""
    # The sheets that the class has been set, each with the main sheet of the download it came in.
    set_with: dict[str, str] = field(default_factory=dict)
    share_is_the_courses: bool = False
    course: str = ""  # the file with which it was last graded
    stamps: dict[str, str] = field(default_factory=dict)  # of the sheets that its results fit


class GradedFolder:
    def __init__(self, root: Path, settings: Settings) -> None:
        self.root = root.resolve()
        self.settings = settings
        # For the paths with a student's name in them, which may be long. SQLite needs `root`.
        self.long_root = long_path(root)
        self._results = self.long_root / "results"
        self._keys = {p.name.casefold(): p.name for p in self._results.glob("*") if p.is_dir()}

    @classmethod
    def open(cls, root: Path) -> "GradedFolder":
        try:
            stored = json.loads((root / _SETTINGS).read_text(encoding="utf-8-sig"))
            if stored["format"] > FOLDER_FORMAT:
                raise InputError(
                    f"{root} has format {stored['format']}, which needs a newer lehrmodul."
                )
            return cls(root, Settings(**stored))
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"{root} is not a folder that `lehrmodul grade` wrote.") from None
        except (json.JSONDecodeError, UnicodeDecodeError, LookupError, TypeError) as error:
            raise InputError(f"{root / _SETTINGS} is damaged ({error}).") from error

    @classmethod
    @contextmanager
    def writing(cls, root: Path, **given: Any) -> Iterator["GradedFolder"]:
        """Open the folder or begin it, and keep a second run out until the block ends.

        Settings that are given as None stay as they were.
        """
        if not (root / _SETTINGS).exists():
            if taken := [name for name in OWN_NAMES if (root / name).exists()]:
                raise InputError(
                    f"{root} already holds {taken[0]}, which grading would overwrite. "
                    f"Give --out a new folder or, if it is lehrmodul's, put {_SETTINGS} back."
                )
            root.mkdir(parents=True, exist_ok=True)
        with naming_faults(root), locked(root):
            is_new = not (root / _SETTINGS).exists()
            folder = cls(root, Settings()) if is_new else cls.open(root)
            folder.update(**{k: v for k, v in given.items() if v is not None})
            yield folder

    def update(self, **settings: Any) -> None:
        self.settings = replace(self.settings, **settings)
        write_json(self.root / _SETTINGS, asdict(self.settings))

    def key(self, student: str) -> str:
        """The student's id in nbgrader and in paths. The formgrader does not escape it."""
        safe = re.sub(r"[^\w .,-]", "_", student).strip(" .-")
        safe = safe.encode()[:100].decode(errors="ignore")
        # "Anna" and "anna" would share a folder on macOS and Windows.
        if safe and safe == student and not _RESERVED_ON_WINDOWS.fullmatch(safe):
            owner = self._keys.setdefault(safe.casefold(), safe)
            if owner == safe:
                return safe
        return (
            f"{safe.replace('.', '_')}-{hashlib.sha256(student.encode()).hexdigest()[:8]}".lstrip(
                "-"
            )
        )

    def path(self, step: str, student: str, sheet: str, suffix: str) -> Path:
        """A file in nbgrader's layout, such as ``feedback/<student>/<sheet>/<sheet>.html``."""
        sheet = sheet or NO_SHEET
        return self.long_root / step / self.key(student) / sheet / f"{sheet}{suffix}"

    def load(self, student: str, sheet: str) -> Result | None:
        try:
            return _read_result(self._result_path(student, sheet))
        except (FileNotFoundError, InputError):
            return None  # so it is graded anew

    def save(self, result: Result) -> None:
        write_json(self._result_path(result.student, result.sheet), asdict(result))

    def forget_unplaced(self, student: str) -> None:
        """Drop the record of an upload that could not even be assigned to a sheet."""
        self._result_path(student, "").unlink(missing_ok=True)
        self.path("feedback", student, "", ".html").unlink(missing_ok=True)

    def sheets(self) -> list[str]:
        names = {path.stem for path in self._results.glob("*/*.json")}
        return sorted("" if name == NO_SHEET else name for name in names)

    def results(self, sheet: str) -> Iterator[Result]:
        for key in sorted(self._keys_on_disk(), key=str.casefold):
            path = self._results / key / f"{sheet or NO_SHEET}.json"
            if path.exists():
                yield _read_result(path)

    def damaged_results(self) -> Iterator[Path]:
        for path in sorted(self._results.glob("*/*.json")):
            try:
                _read_result(path)
            except InputError:
                yield path

    def files_of(self, result: Result) -> list[Path]:
        steps = ("feedback", "submitted")
        places = [self.path(step, result.student, result.sheet, "").parent for step in steps]
        return [*places, self._result_path(result.student, result.sheet)]

    def _keys_on_disk(self) -> list[str]:
        return [path.name for path in self._results.glob("*")]

    def _result_path(self, student: str, sheet: str) -> Path:
        return self._results / self.key(student) / f"{sheet or NO_SHEET}.json"


def _read_result(path: Path) -> Result:
    try:
        return Result.from_json(json.loads(path.read_text(encoding="utf-8")))
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} is damaged; grade that submission again.") from error
