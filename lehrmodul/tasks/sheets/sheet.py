"""A sheet's folder: ``sheet.md``, ``questions.toml`` and a module for each computed task."""

import copy
import hashlib
import re
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text
from lehrmodul._paths import SOLUTIONS
from lehrmodul.tasks.points import with_unit
from lehrmodul.tasks.questions import Bank, Choice, Numeric, Written, read_bank
from lehrmodul.tasks.sheets.layout import BEGIN_SOLUTION
from lehrmodul.tasks.sheets.script import Code, Prose, Solution, last_heading, read_script

if TYPE_CHECKING:
    from lehrmodul.tasks.model import PersonalData, Task

TEXT_FILE, BANK_FILE, HINTS_FILE = "sheet.md", "questions.toml", "hints.toml"
REVISION_FILE = "revision-{}.toml"
FUNCTION_KINDS = ("function", "simulation")

# The tasks that count, with their points.
Plan: TypeAlias = Mapping[str, float]

_TASK = Text("Aufgabe {number}", "Task {number}")
_HEADING = Text("Übungsblatt {number}: {title}", "Exercise sheet {number}: {title}")
_TASKS = Text("{number} Aufgaben", "{number} tasks")
_ONE_TASK = Text("1 Aufgabe", "1 task")
_DURATION = Text("etwa 90 Minuten", "about 90 minutes")
_READ_BY_NAME = (TEXT_FILE, BANK_FILE, HINTS_FILE, REVISION_FILE.format("*"), "*.py", "*.csv")


@dataclass(frozen=True)
class Entry:
    """A task as the sheet's text and bank state it."""

    name: str
    number: int
    kind: str
    points: float
    leading: tuple[Prose | Code, ...]  # all that stands between the task before and this one
    solution: Text
    item: Choice | Numeric | Written | None
    parameters: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()  # earlier tasks without which its text makes no sense
    is_own: bool = False  # the instructor's

    def words(self, lang: str) -> str:
        found = last_heading(self.leading, lang)
        return found[1][1].strip() if found else ""

    def heading(self, lang: str) -> str:
        """Such as "Task 2: Group means", in Markdown."""
        return ": ".join(filter(None, (_TASK(lang, number=self.number), self.words(lang))))

    def title(self, lang: str, *, numbered: bool = True) -> str:
        """The heading as plain text."""
        return re.sub("[`$]", "", self.heading(lang) if numbered else self.words(lang))


class Sheet:
    """All the tasks of one folder or, if a course adds to a shipped sheet, of two.

    A course's own folder needs texts in ``languages`` only.
    """

    def __init__(self, *folders: Path, languages: Sequence[str] = LANGUAGES) -> None:
        self.folders, self.name, self.whole = folders, folders[0].name, self
        self.own_folder = None if folders[-1].parent == SOLUTIONS else folders[-1]
        self._own_languages = languages
        if not re.fullmatch(r"\d\d-[\w-]+", self.name):
            raise self._fault("a sheet's folder is named by its number, like 03-wilks")
        self.number = int(self.name[:2])
        # Each earlier revision has left a file with its items.
        self.revision = len(list(folders[0].glob(REVISION_FILE.format("*")))) + 1
        self._current, self._revisions = self, {self.revision: self}
        self.entries: dict[str, Entry] = {}
        self.ending: tuple[Prose | Code, ...] = ()
        self.given: tuple[str, ...] = ()  # tasks that are not set, and whose solution it shows
        for folder in folders:
            self._read(folder)
        if not self.entries:
            raise self._fault("the sheet has no task")

    def languages_of(self, folder: Path) -> Sequence[str]:
        return self._own_languages if folder == self.own_folder else LANGUAGES

    def at(self, revision: int) -> "Sheet":
        """The sheet with the options and keys that notebooks of this revision have."""
        if revision not in self._revisions:
            if not 1 <= revision < self._current.revision:
                raise self._fault(f"there is no revision {revision}")
            later, path = self.at(revision + 1), self.folders[0] / REVISION_FILE.format(revision)
            earlier = self._revisions[revision] = copy.copy(later)
            vars(earlier).pop("tasks", None)
            earlier.revision, earlier.entries = revision, dict(later.entries)
            earlier.whole = earlier
            for item in read_bank(path, self.languages_of(path.parent)).items:
                entry = later.entries.get(item.id)
                if not entry or (entry.kind, entry.points) != (item.kind, item.points):
                    raise self._fault(f"{item.id} in {path.name} must keep its kind and points")
                earlier.entries[item.id] = replace(entry, item=item)
        return self._revisions[revision]

    @property
    def plan(self) -> dict[str, float]:
        return {name: entry.points for name, entry in self.entries.items()}

    @property
    def shipped_plan(self) -> dict[str, float]:
        """That of a notebook which states none."""
        return {name: e.points for name, e in self.whole.entries.items() if not e.is_own}

    @property
    def points(self) -> float:
        return round(sum(self.plan.values()), 6)

    @property
    def bank(self) -> Bank:
        items = [entry.item for entry in self.entries.values()]
        return Bank(
            choices=tuple(item for item in items if isinstance(item, Choice)),
            numerics=tuple(item for item in items if isinstance(item, Numeric)),
            written=tuple(item for item in items if isinstance(item, Written)),
        )

    @property
    def blocks(self) -> list[Prose | Code]:
        return [*(block for e in self.entries.values() for block in e.leading), *self.ending]

    @property
    def has_personal_data(self) -> bool:
        code = [block.source for block in self.blocks if isinstance(block, Code)]
        code += [entry.solution for entry in self.entries.values()]
        return any("sheet.data(" in source.en for source in code)

    @property
    def own_files(self) -> list[Path]:
        """The course's files from which this sheet is made and checked."""
        if not self.own_folder:
            return []
        shared = [*self.own_folder.parent.glob("_*"), *self.own_folder.parent.glob("_*/**/*")]
        found = [file for pattern in _READ_BY_NAME for file in self.own_folder.glob(pattern)]
        found += [file for file in shared if file.suffix in (".py", ".csv")]
        # As text, since paths sort in another way on Windows.
        return sorted((file for file in found if not file.name.startswith(".")), key=Path.as_posix)

    @cached_property
    def own_digest(self) -> str:
        """Changes whenever the course's own tasks do; empty if there are none."""
        files = [(file.name, file.read_bytes().replace(b"\r\n", b"\n")) for file in self.own_files]
        return _digest(files) if files else ""

    @property
    def stamp(self) -> str:
        """By this a notebook tells if the package knows its sheet. Empty for a sheet as shipped."""
        is_shipped = self.plan == self.shipped_plan and not (self.own_digest or self.given)
        return "" if is_shipped else _digest((self.plan, self.own_digest, self.given))

    def heading(self, lang: str) -> str:
        return _HEADING(lang, number=self.number, title=self.title(lang))

    def facts(self, lang: str) -> str:
        tasks = (_ONE_TASK if len(self.entries) == 1 else _TASKS)(lang, number=len(self.entries))
        duration = [_DURATION(lang)] if self.entries.keys() == self.shipped_plan.keys() else []
        return " · ".join([tasks, with_unit(self.points, lang), *duration])

    @cached_property
    def tasks(self) -> tuple["Task", ...]:
        """The tasks with all that checks them. This is what runs the sheet's modules."""
        return tuple(entry.item or self._load(entry) for entry in self.entries.values())

    def task(self, name: str) -> "Task":
        return self.tasks[self.entries[name].number - 1]

    @property
    def data(self) -> dict[str, "PersonalData"]:
        personal = (getattr(task, "data", None) for task in self.whole.tasks)
        return {data.name: data for data in personal if data}

    def _read(self, folder: Path) -> None:
        languages, is_addition = self.languages_of(folder), folder != self.folders[0]
        bank = read_bank(folder / BANK_FILE, languages) if (folder / BANK_FILE).exists() else Bank()
        items = {item.id: item for item in bank.items}
        has_text = (folder / TEXT_FILE).exists()
        blocks = read_script(folder / TEXT_FILE, languages) if has_text else []
        if title := _title(blocks[0] if blocks else None):
            self.title, blocks = title, blocks[1:]
        elif not is_addition:
            both = ", in both languages" if len(languages) > 1 else ""
            raise self._fault(f"{TEXT_FILE} must begin with a # title alone{both}")

        # Items that the text gives no place follow its last task.
        placed = [position for position, b in enumerate(blocks, 1) if isinstance(b, Solution)]
        named = {block.task for block in blocks if isinstance(block, Solution)}
        end = placed[-1] if placed else len(blocks)
        blocks[end:end] = [Solution(id, None, Text("", "")) for id in items if id not in named]
        leading: list[Prose | Code] = []
        for block in blocks:
            if isinstance(block, Solution):
                entry = self._entry(block, tuple(leading), folder, items.get(block.task))
                self.entries[block.task], leading = entry, []
            else:
                leading.append(block)
        self.ending = (*leading, *self.ending)
        if unplaced := {path.stem for path in folder.glob("[!_.]*.py")} - named:
            raise self._fault(f"{TEXT_FILE} has no {{task}} block for {min(unplaced)}")
        for path in folder.glob("_*.py") if is_addition else ():
            if (self.folders[0] / path.name).exists():
                raise self._fault(f"the shipped sheet has a {path.name}; give yours another name")

    def _entry(
        self,
        block: Solution,
        leading: tuple[Prose | Code, ...],
        folder: Path,
        item: Choice | Numeric | Written | None,
    ) -> Entry:
        name = block.task
        if name in self.entries or not name.isidentifier():
            raise self._fault(f"the task {name} needs a name of its own that Python accepts")
        if bool(item) == (folder / f"{name}.py").exists():
            raise self._fault(f"the task {name} needs either {name}.py or an item in {BANK_FILE}")
        if unknown := [one for one in block.needs if one not in self.entries]:
            raise self._fault(f"{name} needs {unknown[0]}, which is no earlier task of the sheet")
        number, is_own = len(self.entries) + 1, folder == self.own_folder
        entry = Entry(name, number, "", 0, leading, block.source, item, (), block.needs, is_own)
        if item and block.points is not None:
            raise self._fault(f"the points of {name} belong in {BANK_FILE}")
        if isinstance(item, Numeric) and not block.source.en:
            entry = replace(entry, solution=Text(*[f"{name} = {item.value!r}"] * 2))
        if item:
            return replace(entry, kind=item.kind, points=item.points)
        if not block.points:
            raise self._fault(f"the {{task}} block of {name} needs a first line like :points: 2")
        if not all(last_heading(leading, lang) for lang in LANGUAGES):
            both = " in both languages" if len(self.languages_of(folder)) > 1 else ""
            raise self._fault(f"the task {name} needs a ### heading{both}")
        signature = re.search(rf"^def {name}\(([\w\s,]*)\):", block.source.en, re.MULTILINE)
        if bool(signature) != (BEGIN_SOLUTION in block.source.en):
            raise self._fault(f"a function needs both def {name}(a, b, …): and {BEGIN_SOLUTION}")
        parameters = tuple(re.findall(r"\w+", signature[1])) if signature else ()
        kind = "simulation" if parameters[-1:] == ("rng",) else "function" if signature else "value"
        return replace(entry, kind=kind, points=block.points, parameters=parameters)

    def _load(self, entry: Entry) -> "Task":
        if self is not self._current:
            return self._current.task(entry.name)
        try:
            module = import_module(f"lehrmodul.tasks._solutions.{self.name}.{entry.name}")
        except Exception as error:
            if not (entry.is_own and self.own_folder):
                raise
            raise InputError(located(error, self.own_folder.parent)) from error
        if getattr(vars(module).get("task"), "kind", None) != entry.kind:
            raise self._fault(
                f"the model solution of {entry.name} is a {entry.kind}, so {entry.name}.py must "
                f"have: task = {entry.kind.capitalize()}Task(…)"
            )
        signature = {"parameters": entry.parameters} if entry.parameters else {}
        return replace(module.task, name=entry.name, points=entry.points, **signature)

    def _fault(self, problem: str) -> InputError:
        return InputError(f"{self.name}: {problem}.")


def _title(first: object) -> Text | None:
    texts = [first.text(lang) if isinstance(first, Prose) else "" for lang in LANGUAGES]
    is_title = all(re.fullmatch("# .+", text) for text in texts)
    return Text(*(text[2:] for text in texts)) if is_title else None


def located(error: Exception, folder: Path) -> str:
    """An error in the instructor's code, with its last line there."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    places += [(error.filename or "", error.lineno)] if isinstance(error, SyntaxError) else []
    own = [(Path(file), line) for file, line in places if Path(file).is_relative_to(folder)]
    place = "".join(f"{path.parent.name}/{path.name}, line {line}: " for path, line in own[-1:])
    return f"{place}{type(error).__name__}: {getattr(error, 'msg', error)}"


def _digest(content: object) -> str:
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:10]
