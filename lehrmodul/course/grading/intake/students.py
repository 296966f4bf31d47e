"""Whose files are these? The layouts of Moodle, ILIAS and plain folders."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import printable
from lehrmodul.course.grading.intake.files import folder_files, inner_files, zip_files
from lehrmodul.submission.files import File
from lehrmodul.submission.notes import UngradableError
from lehrmodul.submission.results import Member

# "<Full name>_<participant id>_assignsubmission_<plugin>": a folder, before Moodle 4.1 with a
# final underscore, or else the beginning of each file's name.
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?")
# "<assignment>/Abgaben/[Team <id>/]<Lastname>_<Firstname>_<login>_<user id>/"
ILIAS_FOLDER = re.compile(r".+_.*_.+_\d+")
_ILIAS_PARENT = re.compile(r"(Abgaben|Submissions)(\.zip)?|Team[ _]\d+")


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


@dataclass(frozen=True)
class Intake:
    students: dict[Student, list[File]]  # paths start inside the student's folder
    strays: list[File]  # refused entries that belong to nobody


@contextmanager
def open_intake(source: Path, *, skip: Path, sheet_names: Collection[str]) -> Iterator[Intake]:
    """List the submissions in a folder or zip. They can be read until the block ends."""
    if source.is_dir():
        yield _sort(list(folder_files(source, skip)), None)
        return
    if not source.exists():
        raise InputError(f"{source} does not exist.")
    if source.suffix.lower() == ".ipynb":
        raise InputError(f"{source} is a single notebook; use: lehrmodul check {source.name}")
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, UnicodeDecodeError, NotImplementedError) as error:
        raise InputError(
            f"{source} is neither a folder nor a readable zip. Was the download complete?"
        ) from error
    with archive:
        yield _sort(list(zip_files(archive, (), depth=1)), sheet_names)


def _sort(files: list[File], sheet_names: Collection[str] | None) -> Intake:
    students: dict[Student, list[File]] = defaultdict(list)
    strays, others, platform_roots = [], [], set()
    for file in _open_downloads(files):
        if found := _platform_owner(file):
            students[found[0]].append(replace(file, parts=found[1]))
            platform_roots.add(file.parts[0])
        elif file.refusal == "unsafe-path":
            strays.append(file)
        else:
            others.append(file)
    if students:
        # Beside a platform's folders lie its own spreadsheets and empty folders.
        others = [f for f in others if f.parts[0] not in platform_roots or _may_be_work(f)]
    elif sheet_names is not None:
        others = _without_wrapper(others, sheet_names)
    for file in others:
        top, *rest = file.parts
        if top.startswith("."):
            continue
        if rest and top in platform_roots:
            students[_student("/".join(file.parts[:-1]))].append(replace(file, parts=(file.name,)))
        elif rest or file.is_folder:
            students[_student(top)].append(replace(file, parts=tuple(rest)))
        elif _may_be_work(file):
            students[_student(Path(top).stem)].append(file)
    ordered = sorted(students, key=lambda student: student.label)
    return Intake({s: [f for f in students[s] if not f.is_folder] for s in ordered}, strays)


def _student(name: str, participant: str = "") -> Student:
    return Student(printable(re.sub(r"[\t\r\n]", " ", name), 300), participant)


def _may_be_work(file: File) -> bool:
    return file.suffix in (".ipynb", ".zip") or bool(file.refusal)


def _platform_owner(file: File) -> tuple[Student, tuple[str, ...]] | None:
    parts = file.parts
    for index, part in enumerate(parts):
        rest = parts[index + 1 :]
        if match := _MOODLE.fullmatch(part):
            inside = (match["file"], *rest) if match["file"] else rest
            return _student(match["name"], match["id"]), inside or (part,)
        in_ilias_folder = index > 0 and _ILIAS_PARENT.fullmatch(parts[index - 1])
        if in_ilias_folder and (rest or file.is_folder) and ILIAS_FOLDER.fullmatch(part):
            return _student(part), rest
    return None


def _open_downloads(files: list[File]) -> Iterable[File]:
    """Replace a zip by its content if it holds a class, not one student's work."""
    real = [file for file in files if not file.is_folder]
    for file in files:
        could_hold_class = file.suffix == ".zip" and (
            len(file.parts) == 1 or _ILIAS_PARENT.fullmatch(file.name)
        )
        if could_hold_class and not file.is_folder and not _platform_owner(file):
            try:
                inside = inner_files(file)
            except UngradableError:
                inside = []  # reported as a submission under the zip's name
            if any(map(_platform_owner, inside)):
                yield from inside
                continue
            if inside and len(real) == 1 and file.depth:
                yield from inside
                continue
        yield file


def _without_wrapper(files: list[File], sheet_names: Collection[str]) -> list[File]:
    """Drop the folder that zipping a folder puts around the students' folders."""
    while len({file.parts[0] for file in files}) == 1:
        below = [file for file in files if len(file.parts) > 1]
        folders = {f.parts[1] for f in below if len(f.parts) > 2 and not f.parts[1].startswith(".")}
        loose = [f for f in below if len(f.parts) == 2 and _may_be_work(f)]
        others = folders - set(sheet_names)
        # One notebook, perhaps beside a folder of old versions, is one student's work.
        if not (len(loose) > 1 or len(others) > (1 if loose else 0)):
            break
        files = [replace(file, parts=file.parts[1:]) for file in below]
    return files
