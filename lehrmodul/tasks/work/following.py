"""Whether a value follows from the student's wrong earlier answers, however it was worked out.

The model solution is run on those answers. So copied numbers and hand calculations count too.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.diagnosis.evidence import is_telling
from lehrmodul.tasks.diagnosis.probes import Prober
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import FunctionTask, Output, ValueTask
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.reading import Part, Unusable
from lehrmodul.tasks.trials import Trial, attempt, distance, tolerance_for, trials_for
from lehrmodul.tasks.work.history import History
from lehrmodul.tasks.work.model_solution import builds_on, model_calculation
from lehrmodul.tasks.work.statement import Failure

_MOST_OTHERS = 3


@dataclass(frozen=True)
class Following:
    task: str
    namespace: Mapping[str, Any]
    history: History
    student: str
    as_it_is: Callable[[str], Judgement]

    def judgements(self, wrong: Sequence[str]) -> Iterator[tuple[Judgement, tuple[str, ...]]]:
        """The better scores that come of building on all of the ``wrong`` answers, or on one."""
        if not self.as_it_is(self.task).has_values:
            return
        with quiet():
            given = {name: self._given(name) for name in wrong if self._is_slip(name)}
        for names in dict.fromkeys([*((name,) for name in given), tuple(given)] if given else []):
            variables = {key: value for name in names for key, value in given[name].items()}
            if judgement := self._judgement(variables):
                yield judgement, names

    def _is_slip(self, name: str) -> bool:
        """From a function that hardly computes anything, any numbers at all could follow."""
        own = self.as_it_is(name)
        if not (isinstance(own.task, FunctionTask) and own.is_attempt) or own.score:
            return own.is_attempt
        return not Prober(own.task, self.namespace[name], own.outcomes).ignored_parameter()

    def _judgement(self, given: Mapping[str, Any]) -> Judgement | None:
        own = self.as_it_is(self.task)
        task, (before,) = own.task, own.outcomes
        assert isinstance(task, ValueTask)
        parts = self._model_parts(task, self.student, given)
        if any(isinstance(part, Unusable) for part in parts):
            return None
        if task.data and any(map(callable, given.values())):
            # What the student's functions give for any data shows no work on these.
            other, true = _another_student(task, self.student, before.trial)
            theirs = self._model_parts(task, other, given)
            parts = tuple(
                right if _is_same(part, their) and not _is_same(right, their_right) else part
                for part, their, right, their_right in zip(
                    parts, theirs, before.trial.expected, true.expected, strict=True
                )
            )
        expected = dict(zip((output.name for output in task.outputs), parts, strict=True))
        adapted = replace(task, reference=lambda *_: expected, mistakes=[], symptoms=[])
        judgement = judge(adapted, self.namespace[self.task], None, self.student)
        (after,) = judgement.outcomes
        gained = (j for j in range(len(parts)) if after.is_right(j) and not before.is_right(j))
        is_telling_gain = any(
            _is_no_chance(task.outputs[j], after.parts[j], parts[j]) for j in gained
        )
        # Stored mistakes start from the right values, so none of them applies here.
        gains = is_telling_gain and judgement.score > own.score
        return judgement.without_diagnosis() if gains else None

    def _model_parts(
        self, task: ValueTask, student: str, given: Mapping[str, Any]
    ) -> tuple[Part, ...]:
        (outcome,) = self.as_it_is(self.task).outcomes
        with quiet():
            value = model_calculation(self.task, student, given).value_or_failure()
            value = None if isinstance(value, Failure) else value
            return attempt(task, lambda *_: value, outcome.trial).parts

    def _given(self, earlier: str) -> dict[str, Any]:
        """An earlier answer and its intermediate results, under the model solution's names."""
        given = {earlier: self._in_the_models_form(earlier)}
        shared = self.history.origin(self.task).names & self.history.origin(earlier).names
        for name, owner in builds_on(self.task).items():
            if owner != earlier or name == earlier:
                continue
            if name in self.namespace:  # as the sheet asks for a table of complete cases
                given[name] = self.namespace[name]
            elif (twin := self._twin(name, earlier, shared)) is not None:
                given[name] = twin
        return given

    def _twin(self, name: str, owner: str, shared: frozenset[str]) -> np.ndarray | None:
        """The student's one table that both tasks use and that is shaped like the model's."""
        variables = model_calculation(owner, self.student, {}).variables()
        if getattr(variables.get(name), "ndim", 0) != 2:
            return None
        own = (self.namespace.get(other) for other in shared - variables.keys())
        alike = [one for one in own if getattr(one, "shape", None) == variables[name].shape]
        return np.asarray(alike[0]) if len(alike) == 1 else None

    def _in_the_models_form(self, name: str) -> Any:
        answer, judgement = self.namespace[name], self.as_it_is(name)
        if not isinstance(judgement.task, ValueTask):
            return answer
        typed = answer if isinstance(answer, Mapping) else {}
        read = zip(judgement.task.outputs, judgement.outcomes[0].parts, strict=True)
        parts = {
            output.name: part[()] if isinstance(part, np.ndarray) else typed.get(output.name)
            for output, part in read
        }
        return parts if len(parts) > 1 else parts.popitem()[1]


def _another_student(task: ValueTask, student: str, own: Trial) -> tuple[str, Trial]:
    """One with other data, and if possible another number of rows, on which some values rest."""
    for number in range(_MOST_OTHERS):
        other = f"{student} {number}"
        (trial,) = trials_for(task, None, other)
        if len(trial.arguments[0]) != len(own.arguments[0]):
            break
    return other, trial


def _is_no_chance(output: Output, given: Part, following: Part) -> bool:
    """A 0, a 1 or a yes fits too easily. A number near those must fit in all its digits."""
    exact = replace(output, atol=1e-12, rtol=1e-9)
    is_exact = distance(given, following, tolerance_for(exact, following)) <= 1
    return is_telling(output, given) or (is_exact and is_telling(Output(output.name), given))


def _is_same(first: Part, second: Part) -> bool:
    """Of numbers only: a yes or a name often agrees between students."""
    return isinstance(first, np.ndarray) and distance(first, second, 1e-12) <= 1
