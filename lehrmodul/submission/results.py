"""The outcome of grading one submission, as it is stored."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from lehrmodul._language import Text
from lehrmodul.submission.notes import Note
from lehrmodul.tasks.catalogue import load_sheet

_STATUS_OF_NOTE = {
    "no-notebook": "no-notebook",
    "empty-folder": "no-notebook",
    "unknown-sheet": "unknown-sheet",
    "newer-format": "newer-format",
    "wrong-sheet": "wrong-sheet",
    "gave-up": "failed",
    "internal": "failed",
    "task-lacking": "failed",  # if the notebook has none of the sheet's tasks any more
    "task-ungraded": "failed",
}
# In these, a task's id is a name in the student's code.
_ABOUT_CODE = ("redefined", "error", "tampering")
_QUOTED = Text("„{title}“", "“{title}”")


@dataclass(frozen=True)
class TaskResult:
    name: str
    max_points: float
    points: float | None  # None for a written answer that waits for its mark
    is_written: bool = False
    answer: str = ""
    mistake: str = ""
    explanation: str = ""  # Markdown
    details: str = ""  # plain text
    section: str = ""
    fingerprint: str = ""  # see `notebooks.fingerprint`
    score: float | None = None  # from 0 to 1, before rounding


@dataclass(frozen=True, slots=True)
class Member:
    """Someone whom the platform names as the author of a submission."""

    name: str
    login: str  # the same all semester, whatever happens to the name
    email: str = ""


@dataclass(frozen=True)
class Result:
    student: str  # the label under which it first came; paths, marks and seeds depend on it
    sheet: str
    participant: str = ""
    lang: str = ""
    typed_id: str = ""
    file: str = ""
    digest: str = ""
    limits: list[int] = field(default_factory=list)  # seconds and megabytes, if one was reached
    tasks: list[TaskResult] = field(default_factory=list)  # none if it could not be graded
    notes: list[Note] = field(default_factory=list)
    file_notes: list[Note] = field(default_factory=list)
    renamed: str = ""  # the platform's present label, if it is no longer `student`
    members: list[Member] = field(default_factory=list)
    is_group: bool = False
    arrival: int = 0  # the number of the run that first saw this file
    former: list[str] = field(default_factory=list)  # the digests of the versions before
    in_place_of: str = ""  # the digest of the platform's notebook, if one from a folder replaced it
    timestamp: str = ""  # nbgrader's
    revision: int | None = None  # of the sheet; earlier releases did not store it
    stated: dict[str, float] = field(default_factory=dict)  # the notebook's tasks and points
    outdated: list[str] = field(default_factory=list)  # of those, in a form that is gone
    set_aside: list[TaskResult] = field(default_factory=list)  # those that the course leaves out
    own_digest: str = ""  # of the course's own tasks that it was checked with

    @property
    def label(self) -> str:
        return self.renamed or self.student

    @property
    def name(self) -> str:
        if len(self.members) == 1 and not self.is_group:
            return self.members[0].name
        return self.label.removesuffix(f"_{self.participant}" if self.participant else "")

    @property
    def status(self) -> str:
        if not self.tasks:
            return _STATUS_OF_NOTE.get((*self.notes, *self.file_notes)[0].code, "unreadable")
        doubtful = (
            n.code.startswith("tampering") or n.code == "checker-failed" for n in self.notes
        )
        return "flagged" if any(doubtful) else "ok"

    def for_student(self, notes: Iterable[Note]) -> list[Note]:
        """Those of ``notes`` that the student may read and does not find under a task."""
        shown = {task.details for task in self.tasks}
        others = (n for n in notes if not n.confidential and n.text(self.lang) not in shown)
        return [self.with_titles(note, self.lang) for note in others]

    def title(self, task: str, lang: str) -> str:
        """With the number that the task has in the student's notebook, if it has one there."""
        sheet = load_sheet(self.sheet, plan=self.stated)
        if task in sheet.entries:
            return sheet.entries[task].title(lang)
        return sheet.whole.entries[task].title(lang, numbered=False) or task

    def with_titles(self, note: Note, lang: str) -> Note:
        """The note with a task's title in place of its id."""
        if not self.tasks or note.code.startswith(_ABOUT_CODE):
            return note
        known = load_sheet(self.sheet).whole.entries
        where, what = (
            _QUOTED(lang, title=self.title(part, lang)) if part in known else part
            for part in (note.where, note.what)
        )
        return replace(note, where=where, what=what)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Result":
        stored = {"members": [], "set_aside": []} | stored
        lists: dict[str, type] = {"tasks": TaskResult, "set_aside": TaskResult, "members": Member}
        lists |= {"notes": Note, "file_notes": Note}
        nested: dict[str, Any] = {
            name: [kind(**item) for item in stored[name]] for name, kind in lists.items()
        }
        return cls(**(stored | nested))
