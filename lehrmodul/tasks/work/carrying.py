"""Errors carried forward: how a task fares once the earlier answers that it uses are right."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from types import FunctionType
from typing import Any

import numpy as np

from lehrmodul.tasks.catalogue import find_task, sheets
from lehrmodul.tasks.checking import Judgement, as_value_task, judge
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.questions import Numeric
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.reading import Unusable
from lehrmodul.tasks.sheets.sheet import FUNCTION_KINDS, Sheet
from lehrmodul.tasks.trials import attempt
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.failures import LimitReached
from lehrmodul.tasks.work.history import History
from lehrmodul.tasks.work.model_solution import builds_on, model_calculation
from lehrmodul.tasks.work.stand_ins import globals_used, right_function, right_value, with_stand_ins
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
    namespace: Mapping[str, Any]
    history: History
    student: str
    as_it_is: Callable[[str], Judgement]  # an earlier answer by itself
    judge_function: Callable[[FunctionTask, Any], Judgement]

    def mendings(self, task: Task, answer: Any) -> Iterator[Mended]:
        if isinstance(task, FunctionTask):
            yield from self._with_right_functions(task, answer)
        elif isinstance(task, ValueTask | Numeric):
            yield from self._calculated_again(task)
            yield from self._following_from_the_students(task, answer)

    def earlier(self, task: str) -> list[str]:
        """The answers that may be carried into a task. A letter is no step of a calculation."""
        number = self.sheet.entries[task].number
        copied = [
            entry.name
            for sheet in sheets().values()
            if sheet.number < self.sheet.number
            for entry in sheet.entries.values()
            if entry.kind in FUNCTION_KINDS and callable(self.namespace.get(entry.name))
        ]
        own = [e for e in self.sheet.entries.values() if e.kind not in ("choice", "written")]
        return copied + [entry.name for entry in own if entry.number < number]

    def _wrong(self, task: str, used: Mapping[str, object] | frozenset[str]) -> tuple[str, ...]:
        wrong = [n for n in self.earlier(task) if n in used and self.as_it_is(n).score < 1]
        # A blank function from another sheet costs nothing here, so it must not gain anything.
        return tuple(n for n in wrong if n in self.sheet.entries or _is_attempt(self.as_it_is(n)))

    def _is_right_function(self, name: str) -> bool:
        return isinstance(find_task(name), FunctionTask) and self.as_it_is(name).score == 1

    def _right(self, name: str) -> Any:
        task, own = find_task(name), self.namespace.get(name)
        with quiet():
            if isinstance(task, FunctionTask):
                return right_function(task, own)
            return right_value(_computed(task), own, self.student)

    def _with_right_functions(self, task: FunctionTask, answer: Any) -> Iterator[Mended]:
        used = {name: value for name, value in globals_used(answer).items() if value is not answer}
        wrong = [n for n in self._wrong(task.name, used) if isinstance(find_task(n), FunctionTask)]
        if wrong and isinstance(answer, FunctionType):
            mended = with_stand_ins(answer, {name: self._right(name) for name in wrong})
            yield Mended(self.judge_function(task, mended), tuple(wrong))

    def _calculated_again(self, task: ValueTask | Numeric) -> Iterator[Mended]:
        """The student's own code, run with right answers in place of the wrong ones."""
        whole = self.history.origin(task.name)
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

    def _following_from_the_students(
        self, task: ValueTask | Numeric, answer: Any
    ) -> Iterator[Mended]:
        """The model solution, run on the student's wrong answers. It finds copied numbers too."""
        owners = builds_on(task.name)
        own = self.as_it_is(task.name)
        wrong = (
            self._wrong(task.name, frozenset(owners.values()))
            if own.outcomes and own.has_values
            else ()
        )
        wrong = tuple(name for name in wrong if _is_attempt(self.as_it_is(name)))
        given = {name: self._as_given(name) for name in wrong}
        # Variables that the sheet asks for beside an answer, such as a table of complete cases.
        given |= {
            name: self.namespace[name]
            for name, owner in owners.items()
            if owner in wrong and name != owner and name in self.namespace
        }
        if not wrong:
            return
        with quiet():
            following = model_calculation(task.name, self.student, given).value_or_failure()
        if isinstance(following, Failure):
            return
        computed = _computed(task)
        with quiet():
            parts = attempt(computed, lambda *_: following, own.outcomes[0].trial).parts
        if any(isinstance(part, Unusable) for part in parts):
            return
        expected = dict(zip((output.name for output in computed.outputs), parts, strict=True))
        adapted = replace(computed, reference=lambda *_: expected, mistakes=[], symptoms=[])
        judgement = judge(adapted, answer, None, self.student)
        if judgement.score > own.score and _tells_more(judgement, own):
            # Stored mistakes start from the right values, so none of them applies here.
            yield Mended(judgement.without_diagnosis(), wrong)

    def _as_given(self, name: str) -> Any:
        """An answer in the form in which the model solution expects it."""
        answer, judgement = self.namespace[name], self.as_it_is(name)
        if not isinstance(judgement.task, ValueTask):
            return answer
        typed = answer if isinstance(answer, Mapping) else {}
        parts = {
            output.name: part[()] if isinstance(part, np.ndarray) else typed.get(output.name)
            for output, part in zip(
                judgement.task.outputs, judgement.outcomes[0].parts, strict=True
            )
        }
        return parts if len(parts) > 1 else parts.popitem()[1]


def _computed(task: Task) -> ValueTask:
    computed = as_value_task(task) if isinstance(task, Numeric) else task
    assert isinstance(computed, ValueTask)
    return computed


def _is_attempt(judgement: Judgement) -> bool:
    """Whether an answer gives numbers; a function, numbers that depend on its input."""
    given = {
        part.tobytes()
        for outcome in judgement.outcomes
        for part in outcome.parts[:1]
        if isinstance(part, np.ndarray)
    }
    return len(given) > 1 if isinstance(judgement.task, FunctionTask) else judgement.has_values


def _tells_more(adapted: Judgement, own: Judgement) -> bool:
    """Whether a number fits that would not by chance. A 0, a 1 or a yes fits too easily."""
    (after,), (before,) = adapted.outcomes, own.outcomes
    return any(
        isinstance(part, np.ndarray)
        and after.is_right(j)
        and not before.is_right(j)
        and bool((np.minimum(abs(part), abs(part - 1)) > 2 * after.trial.tolerances[j]).any())
        for j, part in enumerate(after.parts)
    )
