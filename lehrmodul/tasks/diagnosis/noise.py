"""Compares a simulation's results with those of a stored mistake, when both are noisy."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lehrmodul.tasks.model import ComputedTask, Mistake
from lehrmodul.tasks.reading import Part
from lehrmodul.tasks.trials import STANDARD_ERRORS, Trial, attempt, tolerance_for

# Away from the truth the noise is another than at it, so it is measured by repeating the mistake.
_REPEATS = 12
_FIRST_REPEATS = 2


@dataclass(frozen=True)
class Scatter:
    """Where a mistake's results for one output lie, entry by entry."""

    centre: np.ndarray
    deviation: np.ndarray

    def z(self, part: Part) -> np.ndarray:
        """The distances from the centre in standard deviations."""
        if not (isinstance(part, np.ndarray) and part.shape == self.centre.shape):
            return np.array([np.inf])
        return np.nan_to_num(np.abs(part - self.centre) / self.deviation, nan=np.inf).ravel()


def scatter_of(
    task: ComputedTask, mistake: Mistake, trial: Trial, output: int, *, rough: bool = False
) -> Scatter | None:
    """None if the mistake gives no numbers. A ``rough`` one is quick, and errs on the wide side."""
    truth = trial.expected[output]
    assert isinstance(truth, np.ndarray)
    repeats = range(_FIRST_REPEATS if rough else _REPEATS)
    parts = (_repeated(task, mistake, trial, repeat)[output] for repeat in repeats)
    runs = [one for one in parts if isinstance(one, np.ndarray) and np.isfinite(one).all()]
    if len(runs) < 2 or runs[0].shape != truth.shape:
        return None
    centre, deviation = np.asarray(np.mean(runs, axis=0)), np.std(runs, axis=0, ddof=1)
    at_truth = trial.tolerances[output] / STANDARD_ERRORS
    if rough:
        return Scatter(centre, 3 * deviation + at_truth + 0.05 * np.abs(centre - truth))
    # A rare event may not occur in any of the repeats.
    least = at_truth / 4 + tolerance_for(task.outputs[output], centre) / STANDARD_ERRORS
    return Scatter(centre, np.hypot(deviation, least))


@lru_cache(maxsize=4096)
def _repeated(task: ComputedTask, mistake: Mistake, trial: Trial, repeat: int) -> tuple[Part, ...]:
    return attempt(task, mistake.answer, replace(trial, seed=trial.seed + repeat)).parts
