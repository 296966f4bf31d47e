"""The studies that a figure simulates, and whether it can afford them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lehrmodul.figures._context import Context
from lehrmodul.figures._vocabulary import Wholes

_MOST_MINUTES = 5
# Numbers drawn at once by a figure that does its own simulation.
_NUMBERS_PER_BATCH = 2**21


class Design(NamedTuple):
    """m responses in groups of these sizes."""

    m: int
    sizes: Wholes

    @property
    def k(self) -> int:
        return len(self.sizes)

    @property
    def n(self) -> int:
        return sum(self.sizes)


def designs(context: Context, m: Wholes, k: Wholes, sizes: Wholes) -> list[Design]:
    """The design of the user's data, or else one for each pair of entries of m and k."""
    if context.own_data:
        data = context.data
        return [Design(len(data.responses), tuple(np.bincount(data.group.codes).tolist()))]
    if len(m) != len(k) and 1 not in (len(m), len(k)):
        raise context.refusal(
            "m hat {m} Einträge und k hat {k}. Sie bilden Paare: Geben Sie beiden gleich viele, "
            "oder einem nur einen.",
            "m has {m} entries and k has {k}. They form pairs: give both equally many, or one "
            "of them a single entry.",
            m=len(m),
            k=len(k),
        )
    pairs = dict.fromkeys((int(a), int(b)) for a, b in np.broadcast(m, k))
    return [Design(a, sizes * b if len(sizes) == 1 else sizes) for a, b in pairs]


def require_invertible(context: Context, *planned: Design) -> None:
    for design in planned:
        if design.n - design.k < design.m:
            raise context.refusal(
                "Die MANOVA braucht n − k ≥ m, doch hier ist n = {n}, k = {k} und m = {m}. "
                "Es braucht größere Gruppen oder weniger Zielvariablen.",
                "MANOVA needs n − k ≥ m, but here n = {n}, k = {k} and m = {m}. "
                "It takes larger groups or fewer responses.",
                n=design.n,
                k=design.k,
                m=design.m,
            )


def afford(context: Context, planned: Iterable[Design], permutations: int | None = None) -> None:
    """Refuse a simulation that would keep the user waiting. ``permutations`` is for DISCO."""
    if context.as_in_book:
        return
    seconds = 0.0
    for design in planned:
        m, k, n = design.m, design.k, design.n
        # Fitted roughly to the times on one core.
        seconds += n * m * (3e-8 + 5e-10 * m)
        if permutations is not None:
            scores = permutations * (k - 1) * n
            seconds += 1.5e-8 * scores + n * (1e-10 * scores + n * (1e-8 + 1e-9 * m))
    most = int(60 * _MOST_MINUTES / seconds)
    if context.replications > most:
        raise context.refusal(
            "Die Simulation würde wohl {minutes} Minuten oder länger dauern. Wählen Sie "
            "höchstens {most} Wiederholungen (replications) oder eine kleinere Studie.",
            "The simulation would probably take {minutes} minutes or more. Choose at most "
            "{most} replications, or a smaller study.",
            minutes=round(seconds * context.replications / 60),
            most=most,
        )


def normal_batches(context: Context, *shape: int) -> Iterator[NDArray[np.float64]]:
    """Standard normal data sets of this shape, one per replication, a few at a time."""
    batch = max(1, _NUMBERS_PER_BATCH // (int(np.prod(shape)) * shape[0]))
    for start in range(0, context.replications, batch):
        yield context.rng.standard_normal((min(batch, context.replications - start), *shape))


def by_group(rows: NDArray[np.float64], sizes: Sequence[int]) -> list[NDArray[np.float64]]:
    return np.split(rows, np.cumsum(sizes)[:-1])


def steps(count: int) -> NDArray[np.float64]:
    """Effects that lie 1 apart and sum to 0."""
    return np.arange(count, dtype=np.float64) - (count - 1) / 2


def equicorrelated(m: int, correlation: float) -> NDArray[np.float64]:
    return correlation + (1 - correlation) * np.eye(m)


def last_shifted(k: int, shift: Sequence[float] | NDArray[np.float64]) -> NDArray[np.float64]:
    """The means of k groups, of which only the last is not at 0."""
    return np.outer(np.arange(k) == k - 1, shift)


def last_spread(k: int, m: int, ratio: float) -> list[NDArray[np.float64]]:
    """The covariance matrices of k groups, the last with ``ratio`` times the others' SDs."""
    return [np.eye(m)] * (k - 1) + [ratio**2 * np.eye(m)]
