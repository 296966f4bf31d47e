"""A sheet as a course sets it: some of its tasks, numbered anew, with the course's points."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from lehrmodul._language import Text
from lehrmodul.tasks.questions import Choice, Numeric, Written
from lehrmodul.tasks.sheets.dependence import standalone
from lehrmodul.tasks.sheets.leaving_out import code_names, leave_out
from lehrmodul.tasks.sheets.script import Code, Prose
from lehrmodul.tasks.sheets.sheet import Plan, Sheet

if TYPE_CHECKING:
    from lehrmodul.tasks.model import Task

_SUPPLIED = Text(
    "Die Funktion `{name}` von Blatt {number} ist in diesem Kurs keine Aufgabe. Die nächste Zelle "
    "gibt sie vor; wo der Text sie nennt, brauchen Sie also nichts zu kopieren.",
    "In this course, the function `{name}` of sheet {number} is not a task. The next cell gives "
    "it, so there is nothing to copy where the text mentions it.",
)


class ArrangedSheet(Sheet):
    def __init__(self, whole: Sheet, plan: Plan, unwritten: Mapping[str, Sheet]) -> None:
        """``unwritten`` are the functions of other sheets that the course's students lack."""
        vars(self).update(vars(whole))
        vars(self).pop("tasks", None)
        self._unwritten = unwritten
        remainder = leave_out(whole, whole.entries.keys() - plan.keys())
        self.given, self.ending = remainder.given, remainder.ending
        self.entries = {}
        for number, (name, leading) in enumerate(remainder.leading.items(), start=1):
            entry, points = whole.entries[name], float(plan[name])
            item = entry.item and _worth(entry.item, points)
            self.entries[name] = replace(
                entry, number=number, points=points, leading=leading, item=item
            )
        self._supply()

    def at(self, revision: int) -> Sheet:
        if revision == self.revision:
            return self
        return ArrangedSheet(self.whole.at(revision), self.plan, self._unwritten)

    @cached_property
    def tasks(self) -> tuple["Task", ...]:
        def worth(task: "Task", points: float) -> "Task":
            return task if task.points == points else replace(task, points=points)

        entries = self.entries.values()
        return tuple(e.item or worth(self.whole.task(e.name), e.points) for e in entries)

    def _supply(self) -> None:
        mentioned = code_names(self.blocks)
        supplied: list[Prose | Code] = []
        for name, home in self._unwritten.items():
            if name in mentioned and home.name != self.name:
                words = Text(*(_SUPPLIED(l, name=name, number=home.number) for l in ("de", "en")))
                supplied += [Prose(words), Code(Text(*[standalone(home, name)] * 2), False)]
                self.given += (name,)
        first = next(iter(self.entries.values()))
        self.entries[first.name] = replace(first, leading=(*supplied, *first.leading))


def _worth(item: Choice | Numeric | Written, points: float) -> Choice | Numeric | Written:
    if points == item.points:
        return item
    if not isinstance(item, Written):
        return replace(item, points=points)
    # Rounding the running sum keeps the lines' total.
    rubric, before, reached = [], 0.0, 0.0
    for line in item.rubric:
        reached += line.points
        after = round(reached * points / item.points, 2)
        rubric.append(replace(line, points=round(after - before, 2)))
        before = after
    return replace(item, points=points, rubric=tuple(rubric))
