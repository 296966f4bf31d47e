"""The loop of `permutation_test`, made fast: whole batches of splits, as contrast scores."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lehrmodul.stats._options import Floats, Integers, check_limit
from lehrmodul.stats._output import Progress, progress_reporter
from lehrmodul.stats._sample import Sample
from lehrmodul.stats.permutations import permutation_pvalue

MAX_PERMUTATIONS = 10**7
TIE_TOLERANCE = 1e-12
_MAX_GROUPS = 1000
# Multiplications. A laptop does 10¹⁴ in about an hour.
MAX_WORK = 1e14


@dataclass(frozen=True)
class Relabellings:
    """The splits of n observations into groups of these sizes that a test looks at."""

    sizes: Integers
    count: int
    complete: bool

    @classmethod
    def plan(cls, sizes: Integers, permutations: int) -> "Relabellings":
        """Every split if there are no more than ``permutations``, or else that many at random."""
        # Sorted, so that the names of the groups have no say in the result.
        sizes = np.sort(sizes)
        splits = _count_splits(sizes, stop_above=permutations)
        return cls(sizes, min(splits, permutations), splits <= permutations)

    @staticmethod
    def describe(count: int, *, complete: bool) -> str:
        if count == 0:
            return "no permutations, so no p-value"
        return f"exact p-value from all {count} splits" if complete else f"{count} permutations"

    def check_work(self, per_score: float) -> None:
        """Refuse a run that is too long, given the multiplications per contrast score."""
        if self.count:
            k, n = len(self.sizes), float(self.sizes.sum())
            check_limit("the number of groups", k, _MAX_GROUPS, "Is this the right column?")
            work = self.count * (k - 1) * n * per_score
            check_limit("the number of multiplications", work, MAX_WORK, "Use fewer permutations.")

    def evaluate(
        self, statistic: Callable[[Floats], Floats], rng: np.random.Generator, progress: Progress
    ) -> Floats:
        """Apply ``statistic`` to batches of contrast scores, (k − 1) × splits × n."""
        report = progress_reporter(progress, "permutations")
        contrasts = orthonormal_contrasts(self.sizes)
        n = int(self.sizes.sum())
        # Small batches stay in the processor's cache. Large samples need large ones, up to 64 MB,
        # because DISCO computes their distances anew for each batch.
        scores = min(max(n * n // 4, 2**16), 2**23)
        batch = max(1, scores // (len(contrasts) * n))
        values = np.empty(self.count)
        for start in range(0, self.count, batch):
            stop = min(start + batch, self.count)
            values[start:stop] = statistic(contrasts.take(self.codes(start, stop, rng), axis=1))
            report(stop, self.count)
        return values

    def codes(self, start: int, stop: int, rng: np.random.Generator) -> Integers:
        """The group codes of the splits from ``start`` up to ``stop``, one split per row."""
        if self.complete:
            return _numbered_splits(self.sizes, np.arange(start, stop), self.count)
        return _random_splits(self.sizes, stop - start, rng)

    def pvalue(self, as_extreme: Any) -> Any:
        return permutation_pvalue(as_extreme, self.count, complete=self.complete)


def orthonormal_contrasts(sizes: Integers) -> Floats:
    """k − 1 rows of group scores that, over all observations, are centred and orthonormal.

    With the scores of each observation as the rows of C, CᵀY has k − 1 rows and
    B = (CᵀY)ᵀ(CᵀY). One matrix product then serves many data sets or permutations.
    """
    before = np.cumsum(sizes)[:-1].astype(float)
    # Helmert's contrasts: each group against all the groups before it.
    scores = np.tri(len(before), len(sizes)) / before[:, None]
    scores[np.arange(len(before)), np.arange(1, len(sizes))] = -1 / sizes[1:]
    return scores / np.sqrt(1 / before + 1 / sizes[1:])[:, None]


def tie_tolerance(sample: Sample) -> float:
    """The relative difference up to which two values of a statistic count as tied.

    Splits with the same statistic on paper differ in the last digits, and more so when the data
    lie far from zero: 1000.1 is stored less exactly than 0.1.
    """
    spread = np.ptp(sample.y, axis=0)
    remoteness = np.abs(sample.y[0])[spread > 0] / spread[spread > 0]
    return TIE_TOLERANCE + min(16 * sample.precision * float(remoteness.max()), 1e-6)


def _count_splits(sizes: Integers, stop_above: int) -> int:
    """n! / (n_1! ⋯ n_k!), or a number above ``stop_above`` as soon as it is known to be."""
    count, placed = 1, int(sizes[-1])
    for size in sizes[:-1].tolist():
        # 64 members alone have more splits than anyone may ask for.
        count *= math.comb(placed + size, min(size, 64))
        placed += size
        if count > stop_above:
            break
    return count


def _random_splits(sizes: Integers, count: int, rng: np.random.Generator) -> Integers:
    """``rng.permutation(codes)`` for each row, by sorting the codes behind random leading bits.

    That takes less than half the time of ``rng.permuted``.
    """
    code_bits = 2 ** len(sizes).bit_length() - 1
    keys = rng.integers(-(2**63), 2**63, size=(count, sizes.sum()))
    keys &= ~code_bits
    keys |= np.repeat(np.arange(len(sizes)), sizes)
    keys.sort(axis=1)
    keys &= code_bits
    return keys


def _numbered_splits(sizes: Integers, numbers: Integers, total: int) -> Integers:
    """Look up splits by their place in the alphabetical list of all ``total`` code sequences."""
    n, rows = int(sizes.sum()), np.arange(len(numbers))
    codes = np.empty((len(numbers), n), dtype=np.intp)
    free = np.tile(sizes, (len(numbers), 1))
    sequences = np.full(len(numbers), total)
    for position in range(n):
        # Of the sequences with this beginning, so many go on with each code.
        shares = sequences[:, None] * free // (n - position)
        ends = shares.cumsum(axis=1)
        code = codes[:, position] = (ends <= numbers[:, None]).sum(axis=1)
        sequences = shares[rows, code]
        numbers = numbers - (ends[rows, code] - sequences)
        free[rows, code] -= 1
    return codes
