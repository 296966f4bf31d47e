"""Errors carried forward: how a task fares once the earlier answers that it uses are right."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Any, cast

from lehrmodul.tasks.catalogue import all_sheets, find_task
from lehrmodul.tasks.checking import as_value_task, judge
from lehrmodul.tasks.judgement import Judgement, Reasons
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.questions import Numeric
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Sheet
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.failures import LimitReached
from lehrmodul.tasks.work.following import Following
from lehrmodul.tasks.work.history import History
from lehrmodul.tasks.work.model_solution import builds_on
from lehrmodul.tasks.work.stand_ins import (
    changes_its_arguments,
    globals_used,
    right_function,
    right_value,
    standing_in,
)
from lehrmodul.tasks.work.statement import Failure


@dataclass(frozen=True)
class Mended:
    """What a task gives when the answers to ``helpers`` are not held against it."""

    outcome: Judgement | Failure
    helpers: tuple[str, ...]

    @property
    def score(self) -> float:
        return self.outcome.score if isinstance(self.outcome, Judgement) else 0

    @property
    def has_values(self) -> bool:
        return isinstance(self.outcome, Judgement) and self.outcome.has_values


@dataclass(frozen=True)
class Carrier:
    sheet: Sheet
    namespace: dict[str, Any]
    history: History
    student: str
    as_it_is: Callable[[str], Judgement]  # an earlier answer by itself
    judge_function: Callable[[FunctionTask, Any], Judgement]

    def mendings(self, task: Task, answer: Any) -> Iterator[Mended]:
        if isinstance(task, FunctionTask):
            yield from self._with_right_functions(task, answer)
        elif isinstance(task, ValueTask | Numeric):
            yield from self._calculated_again(task)
            wrong = self._wrong(task.name, frozenset(builds_on(task.name).values()))
            following = Following(
                task.name, self.namespace, self.history, self.student, self.as_it_is
            )
            yield from starmap(Mended, following.judgements(wrong))

    def earlier(self, task: str) -> list[str]:
        """The answers that may be carried into a task. A letter is no step of a calculation."""
        number = self.sheet.entries[task].number
        copied = [
            entry.name
            for sheet in all_sheets().values()
            if sheet.number < self.sheet.number
            for entry in sheet.entries.values()
            if entry.kind in FUNCTION_KINDS and callable(self.namespace.get(entry.name))
        ]
        own = [e for e in self.sheet.entries.values() if e.kind not in ("choice", "written")]
        return copied + [entry.name for entry in own if entry.number < number]

    def uses(self, task: str) -> set[str]:
        """The earlier answers that a task's code reaches, under their own names or others."""
        answer = self.namespace.get(task)
        used = globals_used(answer)
        names = {*used, *self.history.origin(task).names}
        functions = [self.namespace.get(name) for name in names]
        return {
            name
            for name in self.earlier(task)
            if (own := self.namespace.get(name)) is not answer or own is None
            if name in names or (callable(own) and any(own is other for other in functions))
        }

    def spoils_its_input(self, name: str) -> bool:
        task = find_task(name)
        with quiet():
            is_function = isinstance(task, FunctionTask) and self.as_it_is(name).score == 1
            return is_function and changes_its_arguments(
                cast(FunctionTask, task), self.namespace[name]
            )

    def _wrong(self, task: str, used: Collection[str]) -> tuple[str, ...]:
        names = [name for name in self.earlier(task) if name in used]
        wrong = [n for n in names if self.as_it_is(n).score < 1 or self.spoils_its_input(n)]
        # A blank function from another sheet is no slip, and must not bring the right one in.
        return tuple(n for n in wrong if n in self.sheet.entries or self.as_it_is(n).is_attempt)

    def _is_right_function(self, name: str) -> bool:
        return isinstance(find_task(name), FunctionTask) and self.as_it_is(name).score == 1

    def _right(self, name: str) -> Any:
        task, own = find_task(name), self.namespace.get(name)
        with quiet():
            if isinstance(task, FunctionTask):
                return right_function(task, own)
            assert isinstance(task, ValueTask | Numeric)
            return right_value(as_value_task(task), own, self.student)

    def _with_right_functions(self, task: FunctionTask, answer: Any) -> Iterator[Mended]:
        wrong = self._wrong(task.name, self.uses(task.name))
        stand_ins = {n: self._right(n) for n in wrong if isinstance(find_task(n), FunctionTask)}
        if not stand_ins or not callable(answer):
            return
        with standing_in(answer, self.namespace, stand_ins):
            judgement = self.judge_function(task, answer)

        def reasons(lang: str) -> Reasons:
            with standing_in(answer, self.namespace, stand_ins):
                return judgement.reasons(lang)

        yield Mended(replace(judgement, reasons=reasons), tuple(stand_ins))

    def _calculated_again(self, task: ValueTask | Numeric) -> Iterator[Mended]:
        """The student's own code, run with right answers in place of the wrong ones."""
        whole = self.history.origin(task.name)
        if whole.failure and isinstance(whole.failure.error, KeyboardInterrupt):
            return  # It may never end.
        wrong = self._wrong(task.name, whole.names)
        replaced = set(wrong)
        if whole.failure and isinstance(whole.failure.error, LimitReached):
            # A function that is right but slow must not cost the points of what calls it.
            used = (name for name in self.earlier(task.name) if name in whole.names)
            replaced |= {name for name in used if self._is_right_function(name)}
        origin = self.history.origin(task.name, given={*replaced, "sheet"})
        replaced &= origin.names
        wrong = tuple(name for name in wrong if name in replaced)
        if not replaced or any(event.statement is None for event in origin.events):
            return
        given = {**self.namespace, **{name: self._right(name) for name in replaced}}
        given.pop(task.name, None)
        calculation = Calculation(task.name, origin.statements, given)
        with quiet():
            value = calculation.value_or_failure()
        if isinstance(value, Failure):
            yield Mended(value, wrong)
        else:
            yield Mended(judge(task, value, None, self.student, calculation), wrong)
