"""A sheet's folder: ``sheet.md``, ``questions.toml`` and a module for each computed task."""

import copy
import re
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text
from lehrmodul.tasks.points import with_unit
from lehrmodul.tasks.questions import Bank, Choice, Numeric, Written, read_bank
from lehrmodul.tasks.sheets.layout import BEGIN_SOLUTION
from lehrmodul.tasks.sheets.script import Code, Prose, Solution, last_heading, read_script

if TYPE_CHECKING:
    from lehrmodul.tasks.model import PersonalData, Task

TEXT_FILE, BANK_FILE = "sheet.md", "questions.toml"
REVISION_FILE = "revision-{}.toml"
FUNCTION_KINDS = ("function", "simulation")

_TASK = Text("Aufgabe {number}", "Task {number}")
_HEADING = Text("Übungsblatt {number}: {title}", "Exercise sheet {number}: {title}")
_FACTS = Text(
    "{tasks} Aufgaben · {points} · etwa 90 Minuten", "{tasks} tasks · {points} · about 90 minutes"
)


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

    def heading(self, lang: str) -> str:
        """Such as "Task 2: Group means", in Markdown."""
        found = last_heading(self.leading, lang)
        words = found[1][1].strip() if found else ""
        return _TASK(lang, number=self.number) + (f": {words}" if words else "")

    def title(self, lang: str) -> str:
        """The heading as plain text."""
        return re.sub("[`$]", "", self.heading(lang))


class Sheet:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        if not re.fullmatch(r"\d\d-[\w-]+", self.name):
            raise self._fault("a sheet's folder is named by its number, like 03-wilks")
        self.number = int(self.name[:2])
        self.bank = read_bank(folder / BANK_FILE) if (folder / BANK_FILE).exists() else Bank()
        blocks = read_script(folder / TEXT_FILE)
        self.title = self._title(blocks[0] if blocks else None)
        # Each earlier revision has left a file with its items.
        self.revision = len(list(folder.glob(REVISION_FILE.format("*")))) + 1
        self._current, self._revisions = self, {self.revision: self}
        self.has_personal_data = b"sheet.data(" in (folder / TEXT_FILE).read_bytes()

        self.entries: dict[str, Entry] = {}
        leading: list[Prose | Code] = []
        for block in blocks[1:]:
            if isinstance(block, Solution):
                self.entries[block.task], leading = self._entry(block, tuple(leading)), []
            else:
                leading.append(block)
        self.ending = tuple(leading)
        declared = [path.stem for path in folder.glob("[!_.]*.py")]
        if unplaced := {*declared, *(item.id for item in self.bank.items)} - self.entries.keys():
            raise self._fault(f"{TEXT_FILE} has no {{task}} block for {min(unplaced)}")

    def at(self, revision: int) -> "Sheet":
        """The sheet with the options and keys that notebooks of this revision have."""
        if revision not in self._revisions:
            if not 1 <= revision < self._current.revision:
                raise self._fault(f"there is no revision {revision}")
            later, path = self.at(revision + 1), self.folder / REVISION_FILE.format(revision)
            earlier = self._revisions[revision] = copy.copy(later)
            vars(earlier).pop("tasks", None)
            earlier.revision, earlier.entries = revision, dict(later.entries)
            for item in read_bank(path).items:
                entry = later.entries.get(item.id)
                if not entry or (entry.kind, entry.points) != (item.kind, item.points):
                    raise self._fault(f"{item.id} in {path.name} must keep its kind and points")
                earlier.entries[item.id] = replace(entry, item=item)
        return self._revisions[revision]

    @property
    def points(self) -> float:
        return sum(entry.points for entry in self.entries.values())

    def heading(self, lang: str) -> str:
        return _HEADING(lang, number=self.number, title=self.title(lang))

    def facts(self, lang: str) -> str:
        return _FACTS(lang, tasks=len(self.entries), points=with_unit(self.points, lang))

    @cached_property
    def tasks(self) -> tuple["Task", ...]:
        """The tasks with all that checks them. This is what runs the sheet's modules."""
        return tuple(entry.item or self._load(entry) for entry in self.entries.values())

    @property
    def data(self) -> dict[str, "PersonalData"]:
        personal = (getattr(task, "data", None) for task in self.tasks)
        return {data.name: data for data in personal if data}

    def _title(self, first: object) -> Text:
        texts = [first.text(lang) if isinstance(first, Prose) else "" for lang in LANGUAGES]
        if not all(re.fullmatch("# .+", text) for text in texts):
            raise self._fault(f"{TEXT_FILE} must begin with a # title alone, in both languages")
        return Text(*(text[2:] for text in texts))

    def _entry(self, block: Solution, leading: tuple[Prose | Code, ...]) -> Entry:
        name, number = block.task, len(self.entries) + 1
        item = next((item for item in self.bank.items if item.id == name), None)
        if name in self.entries or not name.isidentifier():
            raise self._fault(f"the task {name} needs a name of its own that Python accepts")
        if bool(item) == (self.folder / f"{name}.py").exists():
            raise self._fault(f"the task {name} needs either {name}.py or an item in {BANK_FILE}")
        if item and block.points is not None:
            raise self._fault(f"the points of {name} belong in {BANK_FILE}")
        if item:
            return Entry(name, number, item.kind, item.points, leading, block.source, item)
        if not block.points:
            raise self._fault(f"the {{task}} block of {name} needs a first line like :points: 2")
        if not all(last_heading(leading, lang) for lang in LANGUAGES):
            raise self._fault(f"the task {name} needs a ### heading in both languages")
        signature = re.search(rf"^def {name}\(([\w\s,]*)\):", block.source.en, re.MULTILINE)
        if bool(signature) != (BEGIN_SOLUTION in block.source.en):
            raise self._fault(f"a function needs both def {name}(a, b, …): and {BEGIN_SOLUTION}")
        parameters = tuple(re.findall(r"\w+", signature[1])) if signature else ()
        kind = "simulation" if parameters[-1:] == ("rng",) else "function" if signature else "value"
        return Entry(name, number, kind, block.points, leading, block.source, None, parameters)

    def _load(self, entry: Entry) -> "Task":
        if self is not self._current:
            return self._current.tasks[entry.number - 1]
        module = import_module(f"lehrmodul.tasks._solutions.{self.name}.{entry.name}")
        if getattr(vars(module).get("task"), "kind", None) != entry.kind:
            raise self._fault(
                f"the model solution of {entry.name} is a {entry.kind}, so {entry.name}.py must "
                f"have: task = {entry.kind.capitalize()}Task(…)"
            )
        signature = {"parameters": entry.parameters} if entry.parameters else {}
        return replace(module.task, name=entry.name, points=entry.points, **signature)

    def _fault(self, problem: str) -> InputError:
        return InputError(f"{self.name}: {problem}.")
