"""Recognises a task's own mistakes, by comparing results with those of its wrong answers."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np

from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.model import Answer, ComputedTask, Mistake, SimulationTask
from lehrmodul.tasks.reading import shape_of
from lehrmodul.tasks.trials import Outcome, Trial, attempt, distance, tolerance_for


class Comparison:
    """How far the student's results lie from those of each mistake."""

    def __init__(self, task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome]) -> None:
        self._task = task
        self._outcomes = outcomes
        outputs = range(len(task.outputs))
        self._wrong = np.array([[not one.is_right(j) for j in outputs] for one in outcomes])
        self._has_value = np.array([[not one.is_broken(j) for j in outputs] for one in outcomes])
        self._known = _results_of_mistakes(task, tuple(outcome.trial for outcome in outcomes))

    @cached_property
    def _gaps(self) -> list[tuple[Mistake, np.ndarray]]:
        """Per mistake, a table of trials × outputs, in units of the tolerance."""
        return [
            (mistake, np.array(list(map(self._gap, self._outcomes, theirs))))
            for mistake, theirs in self._known
        ]

    def whole(self) -> Finding | None:
        """The mistake that gives all of the student's results."""
        if not self._has_value.any():
            return None
        mistake = _closest((mistake, self._widest_gap(theirs)) for mistake, theirs in self._known)
        return _finding(mistake, complete=True) if mistake else None

    def in_output(self, output: int) -> Finding | None:
        """The mistake that gives one part of the student's results on every input."""
        is_number = isinstance(self._outcomes[0].trial.expected[output], np.ndarray)
        # Any two wrong answers to a yes-or-no question agree.
        if not (is_number and (self._wrong & self._has_value)[:, output].any()):
            return None
        mistake = _closest((mistake, gaps[:, output].max()) for mistake, gaps in self._gaps)
        return _finding(mistake) if mistake else None

    def _widest_gap(self, theirs: Sequence[Outcome]) -> float:
        """Stops at the first misfit, which for most mistakes is the first trial."""
        widest = 0.0
        for gaps in map(self._gap, self._outcomes, theirs):
            if (widest := max(widest, *gaps)) > 1:
                break
        return widest

    def _gap(self, student: Outcome, mistake: Outcome) -> list[float]:
        outputs = range(len(self._task.outputs))
        # Python's floats raise where NumPy's give NaN in some of the parts.
        either_raised = student.error is not None or mistake.error is not None
        if either_raised and all(any(map(one.is_broken, outputs)) for one in (student, mistake)):
            return [0.0 for _ in outputs]
        return [self._gap_in(student, mistake, output) for output in outputs]

    def _gap_in(self, student: Outcome, mistake: Outcome, output: int) -> float:
        if student.is_broken(output) and mistake.is_broken(output):
            return 0
        if mistake.is_right(output):
            return 0 if student.is_right(output) else math.inf
        ours, theirs = student.parts[output], mistake.parts[output]
        tolerance = tolerance_for(self._task.outputs[output], theirs)
        if not isinstance(self._task, SimulationTask):
            return distance(ours, theirs, tolerance)
        # Both sides are noisy, and away from the truth the noise may be larger than at it.
        truth = student.trial.expected[output]
        if isinstance(theirs, np.ndarray) and theirs.shape == shape_of(truth):
            noise = 1.5 * student.trial.tolerances[output]
            tolerance = np.maximum(noise, 0.25 * np.abs(theirs - truth))
        return distance(ours, theirs, tolerance)


def symptom(task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome]) -> Finding | None:
    """The first symptom that shows in every result that can be compared."""
    usable = [outcome for outcome in outcomes if outcome.is_comparable]
    if all(outcome.all_right for outcome in usable):
        return None
    for known in task.symptoms:
        with suppress(ArithmeticError, ValueError):
            if all(known.holds(one.parts, *one.trial.arguments) for one in usable):
                return Finding(known.id, known.explanation, section=known.section)
    return None


@lru_cache(maxsize=8)
def _results_of_mistakes(
    task: ComputedTask, trials: tuple[Trial, ...]
) -> list[tuple[Mistake, list[Outcome]]]:
    results = [
        (mistake, [attempt(task, mistake.answer, trial) for trial in trials])
        for mistake in task.mistakes
    ]
    return [(mistake, its) for mistake, its in results if not all(one.all_right for one in its)]


def _closest(gaps: Iterable[tuple[Mistake, float]]) -> Mistake | None:
    # Rounding keeps floating-point noise from deciding between equals: the earlier one wins.
    fitting = [(mistake, round(gap, 2)) for mistake, gap in gaps if gap <= 1]
    return min(fitting, key=lambda entry: entry[1])[0] if fitting else None


def _finding(mistake: Mistake, *, complete: bool = False) -> Finding:
    return Finding(mistake.id, mistake.explanation, section=mistake.section, complete=complete)
