"""Runs a program with one edit after another, within a budget."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from lehrmodul.tasks.diagnosis.source.code import Edit
from lehrmodul.tasks.diagnosis.source.limits import Allowance, OutOfTime, limited
from lehrmodul.tasks.diagnosis.source.program import Program
from lehrmodul.tasks.diagnosis.source.rules import edits
from lehrmodul.tasks.diagnosis.source.rules.patterns import Rule
from lehrmodul.tasks.model import ComputedTask, SimulationTask, ValueTask
from lehrmodul.tasks.trials import Outcome, Trial, attempt, distance

SECONDS, SECONDS_FOR_SIMULATION = 0.5, 6.0
MOST_EDITS = 4000
# An edit may slow the code down this much, or to this many seconds, before it counts as endless.
_SLOWDOWN, _LEAST_SECONDS = 5, 0.02


class Bench:
    def __init__(self, task: ComputedTask) -> None:
        self.task = task
        self.seconds = SECONDS_FOR_SIMULATION if isinstance(task, SimulationTask) else SECONDS
        self._allowance = Allowance(self.seconds)
        self._seconds_per_run = self.seconds
        self._tried: set[Any] = set()

    def observe(self, program: Program, trial: Trial) -> Outcome | None:
        """Run it as it is, and note its variables and how long it takes."""
        program.code.seen.update(program.given)
        watch = Allowance(0)
        try:
            with limited(self.seconds / 2, program.code.seen):
                outcome = self._attempt(program, None, trial)
        except (OutOfTime, Exception):
            return None
        program.code.ratios = list(_ratios(outcome))
        # Code that stops early, as after a return in the loop, says little about its mended form.
        least = self.seconds / 8 if isinstance(self.task, SimulationTask) else _LEAST_SECONDS
        self._seconds_per_run = least + _SLOWDOWN * watch.spent
        return outcome

    def trying(
        self, program: Program, rules: Iterable[Rule], trial: Trial
    ) -> Iterator[tuple[Edit, Outcome]]:
        """The edits that can be run, each with what it gives, until the budget is spent."""
        for edit in edits(program.code, rules):
            if self._allowance.is_over() or len(self._tried) >= MOST_EDITS:
                return
            if (program, edit.changes) not in self._tried:
                self._tried.add((program, edit.changes))
                if outcomes := self.run(program, edit, [trial], self._seconds_per_run):
                    yield edit, outcomes[0]

    def run(
        self, program: Program, edit: Edit, trials: Iterable[Trial], seconds: float
    ) -> list[Outcome]:
        """The outcomes up to the first that is wrong; none if the edited code cannot be run."""
        outcomes = []
        try:
            with limited(seconds):
                for trial in trials:
                    outcomes.append(self._attempt(program, edit, trial))
                    if not outcomes[-1].all_right:
                        break
        except (OutOfTime, Exception, SystemExit):
            return []
        return outcomes

    def _attempt(self, program: Program, edit: Edit | None, trial: Trial) -> Outcome:
        made = program.run(edit)
        is_value = isinstance(self.task, ValueTask)
        return attempt(self.task, (lambda *_: made) if is_value else made, trial)


def _ratios(outcome: Outcome) -> Iterator[float]:
    for pair in zip(outcome.parts, outcome.trial.expected, strict=True):
        ends = [part.flat[-1] for part in pair if isinstance(part, np.ndarray) and part.size]
        if len(ends) == 2 and all(ends):
            yield from (float(ends[0] / ends[1]), float(ends[1] / ends[0]))


def deviation(outcome: Outcome) -> float:
    """The largest deviation from what is expected, in units of the tolerance."""
    return max(map(distance, outcome.parts, outcome.trial.expected, outcome.trial.tolerances))


def agree(first: Outcome, second: Outcome, output: int) -> bool:
    one, other = first.parts[output], second.parts[output]
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return one.shape == other.shape and np.allclose(one, other, 1e-12, 0, equal_nan=True)
    return type(one) is type(other) and one == other
