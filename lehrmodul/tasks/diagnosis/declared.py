"""Recognises a task's own mistakes, by comparing results with those of its wrong answers."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.evidence import ENOUGH_DIGITS, Evidence
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.noise import scatter_of
from lehrmodul.tasks.diagnosis.rounding import rounding_in
from lehrmodul.tasks.model import Answer, ComputedTask, Mistake, SimulationTask, ValueTask
from lehrmodul.tasks.trials import STANDARD_ERRORS, Outcome, Trial, attempt, distance, tolerance_for

_POSSIBLY = Text(
    "Ein solches Ergebnis entsteht zum Beispiel durch einen bekannten Fehler. Prüfen Sie, ob "
    "dieser Hinweis auf Sie zutrifft: „{explanation}“",
    "Such a result comes from a known mistake, for example. Check whether this applies to you: "
    "“{explanation}”",
)
# In standard deviations of a simulation: for any one entry, for their root mean square, and for
# the distance from the right result at which a match is specific.
_WIDEST, _TYPICAL, _SPECIFIC = 5.5, 1.9, 10


@dataclass(frozen=True)
class _Match:
    """A mistake that gives the student's results. Of several, the lowest ``misfit`` is taken."""

    mistake: Mistake
    misfit: float
    is_certain: bool

    def finding(self) -> Finding:
        known = self.mistake
        if self.is_certain:
            return Finding(known.id, known.explanation, section=known.section)
        return Finding(known.id, _POSSIBLY, {"explanation": known.explanation}, known.section)


class Comparison:
    """The student's results beside those of each mistake, which run only until they differ."""

    def __init__(self, task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome]) -> None:
        self._task = task
        self._evidence = Evidence(task, answer, outcomes)
        self._outputs = range(len(task.outputs))
        self._wrong = [j for j in self._outputs if not all(one.is_right(j) for one in outcomes)]

    def whole(self) -> Finding | None:
        """The mistake that gives all of the student's results."""
        if all(one.is_broken(j) for one in self._evidence.outcomes for j in self._outputs):
            return None
        matches = [self._match(mistake, self._outputs) for mistake in self._task.mistakes]
        best = _best(list(filter(None, matches)))
        return replace(best.finding(), complete=best.is_certain) if best else None

    def in_output(self, output: int) -> Finding | None:
        """The mistake that gives one part of the student's results on every input."""
        if not self._evidence.fails_with_numbers(output):
            return None
        matches: dict[tuple[int, ...], list[_Match]] = {}
        for mistake in self._task.mistakes:
            if mistake.whole_only or self._misfit(mistake, [output]) is None:
                continue
            outputs = tuple(j for j in self._wrong if self._misfit(mistake, [j]) is not None)
            if match := self._match(mistake, outputs):
                matches.setdefault(outputs, []).append(match)
        if not matches:
            return None
        outputs = max(matches, key=len)
        # A mistake that spoils no other part is a better account than one that should have.
        others = [j for j in self._outputs if j not in outputs]
        snug = [one for one in matches[outputs] if not self._spoils(one.mistake, others)]
        best = _best(snug or matches[outputs])
        if best is None or not self._suffices(best, outputs, is_snug=bool(snug)):
            return None
        names = tuple(self._task.outputs[j].name for j in outputs)
        return replace(best.finding(), outputs=names if len(names) < len(self._outputs) else ())

    def _suffices(self, match: _Match, outputs: Sequence[int], *, is_snug: bool) -> bool:
        """Whether a match in some parts is enough to go on, with the rest unexplained."""
        if isinstance(self._task, SimulationTask):
            # What is built on a wrong earlier part may resemble anything.
            return match.is_certain and is_snug and self._wrong[0] in outputs
        if isinstance(self._task, ValueTask) and not is_snug:
            # Among so few numbers, one that contradicts the mistake outweighs one that fits.
            rest = [j for j in self._wrong if j not in outputs]
            return match.is_certain and not self._spoils(match.mistake, rest)
        return match.is_certain or isinstance(self._task, ValueTask)

    def _spoils(self, mistake: Mistake, outputs: Sequence[int]) -> bool:
        theirs = (_outcome_of(self._task, mistake, one.trial) for one in self._evidence.outcomes)
        return not all(one.is_right(j) for one in theirs for j in outputs)

    def _match(self, mistake: Mistake, outputs: Sequence[int]) -> _Match | None:
        misfit = self._misfit(mistake, outputs)
        if misfit is None:
            return None
        wrong = [j for j in outputs if j in self._wrong]
        if isinstance(self._task, SimulationTask):
            is_shown = mistake.observed or any(map(self._evidence.fails_with_numbers, wrong))
            if not (is_shown and self._is_as_erratic(mistake, wrong)):
                return None
            specific = self._separation(mistake, wrong) >= _SPECIFIC
            return _Match(mistake, misfit, mistake.observed or specific)
        alike = self._breaks_alike(mistake)
        digits = self._evidence.digits_in(wrong, errors_explained=alike)
        is_certain = digits >= ENOUGH_DIGITS or (mistake.observed and alike)
        match = _Match(mistake, misfit, is_certain)
        if isinstance(self._task, ValueTask):
            return self._in_value(self._task, match, wrong)
        return match if is_certain else None

    def _misfit(self, mistake: Mistake, outputs: Sequence[int]) -> float | None:
        """None as soon as a result differs, which for most mistakes is the first."""
        if isinstance(self._task, SimulationTask):
            return self._noisy_misfit(mistake, outputs)
        widest = 0.0
        for ours in self._evidence:
            theirs = _outcome_of(self._task, mistake, ours.trial)
            widest = max(widest, *(self._gap(ours, theirs, j) for j in outputs))
            if widest > 1:
                return None
        # Rounding keeps floating-point noise from deciding between equals: the earlier one wins.
        return round(widest, 2)

    def _gap(self, ours: Outcome, theirs: Outcome, output: int) -> float:
        # Python's floats raise where NumPy's give NaN in some of the parts.
        parts = self._outputs if ours.error or theirs.error else [output]
        if all(any(map(one.is_broken, parts)) for one in (ours, theirs)):
            return 0
        if theirs.is_right(output):
            return 0 if ours.is_right(output) else math.inf
        tolerance = tolerance_for(self._task.outputs[output], theirs.parts[output])
        return distance(ours.parts[output], theirs.parts[output], tolerance)

    def _breaks_alike(self, mistake: Mistake) -> bool:
        """Whether exceptions are the mistake's own, and not a misspelt name on the same inputs."""

        def kind(outcome: Outcome) -> type:
            error = outcome.error
            return ArithmeticError if isinstance(error, ArithmeticError | None) else type(error)

        return all(
            kind(ours) is kind(_outcome_of(self._task, mistake, ours.trial))
            for ours in self._evidence
        )

    def _in_value(self, task: ValueTask, match: _Match, wrong: list[int]) -> _Match | None:
        """The match, unless another student's data or mere rounding would do as well."""
        (ours,) = self._evidence.outcomes
        theirs = _outcome_of(task, match.mistake, ours.trial)
        if not self._evidence.is_from_own_data({j: theirs.parts[j] for j in wrong}):
            return None
        if not all(rounding_in(task, ours, j) for j in wrong):
            return match
        exact = all(distance(ours.parts[j], theirs.parts[j], 1e-9) <= 1 for j in wrong)
        return replace(match, is_certain=match.mistake.observed) if exact else None

    def _noisy_misfit(self, mistake: Mistake, outputs: Sequence[int]) -> float | None:
        """The negative log-likelihood, which prefers a mistake that scatters less."""
        squares, misfit = [], 0.0
        for rough in (True, False):
            for ours in self._evidence.outcomes if rough else self._evidence:
                for j in outputs:
                    scatter = scatter_of(self._task, mistake, ours.trial, j, rough=rough)
                    if scatter is None:
                        if ours.is_broken(j):
                            continue
                        return None
                    z = scatter.z(ours.parts[j])
                    if z.max() > _WIDEST:
                        return None
                    if not rough:
                        squares += list(z**2)
                        misfit += np.sum(z**2) / 2 + np.log(scatter.deviation).sum()
        return misfit if squares and np.mean(squares) <= _TYPICAL**2 else None

    def _separation(self, mistake: Mistake, outputs: Sequence[int]) -> float:
        """How far the right result lies from the mistake's, where they differ most."""
        return max(
            (
                scatter.z(one.trial.expected[j]).max()
                for one in self._evidence.outcomes
                for j in outputs
                if (scatter := scatter_of(self._task, mistake, one.trial, j))
            ),
            default=0,
        )

    def _is_as_erratic(self, mistake: Mistake, outputs: Sequence[int]) -> bool:
        """A mistake that is right on average shows only in how much its results scatter."""
        if self._separation(mistake, outputs) > STANDARD_ERRORS / 2:
            return True
        for before in self._evidence:
            after = self._evidence.run(replace(before.trial, seed=before.trial.seed + 1))
            gaps = map(distance, after.parts, before.parts, before.trial.tolerances)
            if any(1.5 < gap < math.inf for gap in gaps):
                return True
        return False


def symptom(task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome]) -> Finding | None:
    """The first symptom that shows in every result that can be compared."""
    evidence = Evidence(task, answer, outcomes)
    failed = [one for one in outcomes if not one.all_right]
    shown = [one for one in failed if one.is_comparable and evidence.has_numbers(one)]
    if 2 * len(shown) <= len(failed) or not evidence.varies_like(shown, failed):
        return None
    for known in task.symptoms:
        with suppress(ArithmeticError, ValueError):
            usable = (one for one in evidence if one.is_comparable)
            if all(known.holds(one.parts, *one.trial.arguments) for one in usable):
                return Finding(known.id, known.explanation, section=known.section)
    return None


@lru_cache(maxsize=4096)
def _outcome_of(task: ComputedTask, mistake: Mistake, trial: Trial) -> Outcome:
    return attempt(task, mistake.answer, trial)


def _best(matches: Sequence[_Match]) -> _Match | None:
    """The closest match, which is not certain if another mistake would do as well."""
    if not matches:
        return None
    best = min(matches, key=lambda match: match.misfit)
    rivals = {one.mistake.id for one in matches if not one.mistake.observed} - {best.mistake.id}
    return replace(best, is_certain=False) if rivals and not best.mistake.observed else best
