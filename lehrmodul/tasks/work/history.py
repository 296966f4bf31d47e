"""What has run so far, and which part of that an answer comes from."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from lehrmodul.tasks.sheets.layout import marked_task
from lehrmodul.tasks.work.cell import meant_to_define
from lehrmodul.tasks.work.statement import Failure, Statement


@dataclass(eq=False)
class Event:
    """A statement that ran or was meant to; with no statement, a cell that could not be read."""

    cell: int
    source: str
    statement: Statement | None
    failure: Failure | None = None
    is_withdrawn: bool = False  # its cell has run again since

    @cached_property
    def writes(self) -> frozenset[str]:
        return self.statement.writes if self.statement else meant_to_define(self.source)

    @property
    def replaces(self) -> frozenset[str]:
        return self.statement.replaces if self.statement else self.writes


@dataclass(frozen=True)
class Origin:
    """The events that a name's present value goes back to, the oldest first."""

    events: tuple[Event, ...] = ()
    definition: Event | None = None  # the one that last assigned the name
    names: frozenset[str] = frozenset()  # all that they read
    outdated: frozenset[str] = frozenset()  # of those, what a changed cell has defined anew since

    @property
    def failure(self) -> Failure | None:
        """The first, since the others may be its consequences."""
        return next((event.failure for event in self.events if event.failure), None)

    @property
    def statements(self) -> tuple[Statement, ...]:
        return tuple(event.statement for event in self.events if event.statement)


@dataclass
class History:
    events: list[Event] = field(default_factory=list)

    @classmethod
    def of(cls, statements: Iterable[Statement]) -> "History":
        return cls([Event(one.cell, one.block, one) for one in statements])

    def origin(self, name: str, given: Collection[str] = ()) -> Origin:
        """Follows the names back through the code, but not those that are ``given``."""
        now = len(self.events)
        found: set[int] = set()
        names: set[str] = set()
        redefined: dict[str, int] = {}
        # A name, and the moment at which it is looked up.
        pending, seen = [(name, now)], set()
        written = set().union(*(event.writes for event in self.events))
        while pending:
            wanted, moment = lookup = pending.pop()
            if lookup in seen or wanted not in written:
                continue
            seen.add(lookup)
            writers = self._writers(wanted, moment)
            latest = self._writers(wanted, now)
            if writers and self.events[writers[-1]].source != self.events[latest[-1]].source:
                redefined[wanted] = latest[-1]
            if wanted in given:
                continue
            for position in writers:
                found.add(position)
                if statement := self.events[position].statement:
                    names |= statement.reads
                    pending += [(read, position) for read in statement.reads_at_once]
                    pending += [(read, moment) for read in statement.reads_later]
        own = self._writers(name, now)
        return Origin(
            tuple(self.events[position] for position in sorted(found)),
            self.events[own[-1]] if own else None,
            frozenset(names),
            frozenset(name for name, position in redefined.items() if position not in found),
        )

    def failed_answer_cell(self, task: str) -> Failure | None:
        """The failure of the cell marked for ``task``, if that cell never got to the answer."""
        for event in reversed(self.events):
            if task in event.writes:
                return None
            if event.failure and marked_task(event.source) == task:
                same_run = (other for other in self.events if other.cell == event.cell)
                return None if any(task in other.writes for other in same_run) else event.failure
        return None

    def _writers(self, name: str, moment: int) -> list[int]:
        """The positions of what made the name's value at that moment, the latest first."""
        positions = []
        for position in reversed(range(moment)):
            if name in self.events[position].writes:
                positions.append(position)
                if name in self.events[position].replaces:
                    break
        return positions
