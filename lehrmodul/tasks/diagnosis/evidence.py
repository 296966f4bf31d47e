"""How much it proves that an answer's results agree with a suspicion.

Many different slips give 0, 1, NaN or a p-value too small to see, and many coincide for a single
response or two groups. So agreement counts by the digits that it covers, has to extend over
different designs, and has to hold on inputs that played no part in raising the suspicion.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from lehrmodul.tasks.diagnosis.design import counts
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, Output, ValueTask
from lehrmodul.tasks.reading import Part
from lehrmodul.tasks.trials import Outcome, Trial, attempt, fresh_trials, tolerance_for

# So many digits agree by chance once in 300 times.
ENOUGH_DIGITS = 2.5
# The digits that show whose data a value comes from, if all of it is accounted for and if not.
_OWN_DATA, _OWN_DATA_IN_PART = 3.7, 6
_MOST_DIGITS = 4
_MOST_ENTRIES = 12


def last_place(number: float) -> float:
    """0.01 for 3.25, and 0 for a number that was not typed or rounded."""
    for decimals in range(9):
        if abs(number - round(number, decimals)) <= 1e-12 * abs(number):
            return 10.0**-decimals
    return 0


def digits(output: Output, parts: Iterable[Part]) -> float:
    """How many digits the different numbers in ``parts`` have that tell them from 0 and 1."""
    worth: dict[str, float] = {}
    for part in parts:
        if not isinstance(part, np.ndarray):
            continue
        tolerance = tolerance_for(output, part)
        for number in np.unique(part[np.isfinite(part)])[-_MOST_ENTRIES:].tolist():
            if (size := min(abs(number), abs(number - 1))) > 3 * tolerance:
                places = math.log10(size / max(tolerance, last_place(number)))
                worth[f"{abs(number):.5g}"] = min(max(places, 0.5), _MOST_DIGITS)
    return sum(worth.values())


def is_telling(output: Output, part: Part) -> bool:
    """Whether a part holds any number but 0, 1 and what cannot be told from them."""
    if not isinstance(part, np.ndarray):
        return False
    finite = part[np.isfinite(part)]
    sizes = np.minimum(np.abs(finite), np.abs(finite - 1))
    return bool((sizes > 3 * tolerance_for(output, part)).any())


class Evidence:
    """An answer's outcomes, and on demand those on fresh inputs."""

    def __init__(self, task: ComputedTask, answer: Answer, outcomes: Sequence[Outcome]) -> None:
        self.task = task
        self.outcomes = outcomes
        self._answer = answer

    def __iter__(self) -> Iterator[Outcome]:
        """Failures first and fresh inputs last, so that a false suspicion costs little."""
        yield from sorted(self.outcomes, key=lambda outcome: outcome.all_right)
        yield from self.fresh()

    def fresh(self, most: int | None = None) -> Iterator[Outcome]:
        """The outcomes on all fresh inputs, or on about so many from across the cases."""
        trials = fresh_trials(self.task) if isinstance(self.task, FunctionTask) else ()
        known = _fresh_outcomes(self.outcomes[0])
        for trial in trials[:: max(1, len(trials) // most) if most else 1]:
            if trial not in known:
                known[trial] = self.run(trial)
            yield known[trial]

    def run(self, trial: Trial) -> Outcome:
        return attempt(self.task, self._answer, trial, guarded=True)

    def has_numbers(self, outcome: Outcome) -> bool:
        return any(map(is_telling, self.task.outputs, outcome.parts))

    def fails_with_numbers(self, output: int) -> bool:
        wrong = (one.parts[output] for one in self.outcomes if not one.is_right(output))
        return any(is_telling(self.task.outputs[output], part) for part in wrong)

    def digits_in(self, outputs: Iterable[int], *, errors_explained: bool = False) -> float:
        """The digits of the wrong results in these outputs; none, if a design is left out.

        That is so if the answer fails for several m or k, but has numbers to show for only one.
        If its exceptions are accounted for, any one design will do but the smallest.
        """
        total, failed, shown = 0.0, [], []
        for j in outputs:
            output = self.task.outputs[j]
            wrong = [one for one in self if not one.is_right(j)]
            telling = [one for one in wrong if is_telling(output, one.parts[j])]
            total += digits(output, (one.parts[j] for one in telling[:_MOST_ENTRIES]))
            failed += wrong
            shown += telling
        if errors_explained and any(not self._is_smallest(one.trial) for one in shown):
            failed = [one for one in failed if one.error is None]
        return total if self.varies_like(shown, failed) else 0

    def _is_smallest(self, trial: Trial) -> bool:
        found = counts(self.task, trial)
        return found.get("m") == 1 or found.get("k") == 2

    def varies_like(self, some: Sequence[Outcome], others: Sequence[Outcome]) -> bool:
        """Whether ``some`` have several values of m and of k, if ``others`` have."""

        def several(outcomes: Sequence[Outcome], letter: str) -> bool:
            values = (counts(self.task, one.trial).get(letter) for one in outcomes)
            first = next(values, None)
            return any(value != first for value in values)

        return all(several(some, letter) or not several(others, letter) for letter in "mk")

    def is_from_own_data(self, explained: Mapping[int, Part], *, tries: float = 1) -> bool:
        """Whether a suspicion cannot be a chance likeness to the numbers for another id.

        ``explained`` has, for some wrong outputs, what the suspicion gives on this student's data.
        If it is the best of several ``tries``, its agreement proves so much less.
        """
        task = self.task
        if not (isinstance(task, ValueTask) and task.data):
            return True
        if all(task.outputs[j].spread == 0 for j in explained):
            return True
        (outcome,) = self.outcomes
        right = {j: part for j, part in enumerate(outcome.trial.expected) if outcome.is_right(j)}
        fitting = {**right, **explained}
        rarities: dict[str, float] = {}
        for j, part in fitting.items():
            output = task.outputs[j]
            source = output.follows or output.name
            rarity = _rarity(output, outcome.parts[j], part)
            rarity -= math.log10(tries) if j in explained else 0
            rarities[source] = max(rarities.get(source, 0), rarity)
        # Personal numbers that fit nothing are just what another id would bring.
        rest = any(one.spread != 0 for j, one in enumerate(task.outputs) if j not in fitting)
        return sum(rarities.values()) >= (_OWN_DATA_IN_PART if rest else _OWN_DATA)


def _rarity(output: Output, given: Part, own: Part) -> float:
    """In digits, how seldom another student's value agrees as closely."""
    if not output.spread:
        return 0
    if not (isinstance(given, np.ndarray) and isinstance(own, np.ndarray)):
        return math.log10(output.spread)
    if given.size != own.size or not (output.grain or is_telling(output, given)):
        return 0
    total = 0.0
    for number, true in zip(given.ravel().tolist(), own.ravel().tolist(), strict=True):
        # On a grid, a short number need not be a rounded one.
        rounded = 0 if output.grain and abs(number - true) < 1e-9 else last_place(number)
        window = max(2 * abs(number - true), rounded, output.grain, 1e-9 * output.spread)
        if window < output.spread:
            total += math.log10(output.spread / window)
    return total


@lru_cache(maxsize=1)
def _fresh_outcomes(first: Outcome) -> dict[Trial, Outcome]:
    """Shared by all who look at one check, which its first outcome stands for."""
    return {}
