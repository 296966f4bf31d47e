"""Which two-way designs can be analysed."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from lehrmodul._errors import InputError
from lehrmodul.stats._options import Integers, check_limit
from lehrmodul.stats._output import listed
from lehrmodul.stats._sample import Factor

_MAX_CELLS = 10**7


def cell_counts(a: Factor, b: Factor, *, interaction: bool) -> Integers:
    """The k × l table of observations per cell, if the model can be fitted and tested."""
    k, l = len(a.labels), len(b.labels)
    check_limit("the number of cells", k * l, _MAX_CELLS, "Are these the right factors?")
    counts = np.bincount(a.codes * l + b.codes, minlength=k * l).reshape(k, l)
    _require_connected(a, b)
    if interaction:
        _require_full_cells(a, b, counts)
    elif len(a.codes) == k + l - 1:
        raise InputError(
            f"{len(a.codes)} observations are just enough to fit {k} levels of {a.name!r} and {l} "
            f"of {b.name!r}, and leave no degree of freedom for the error. More cells are needed.",
            "no-residual-df",
            n=len(a.codes),
            k=k,
            l=l,
        )
    return counts


def _require_connected(a: Factor, b: Factor) -> None:
    k, l = len(a.labels), len(b.labels)
    links = sparse.coo_array((np.ones(len(a.codes)), (a.codes, k + b.codes)), shape=(k + l, k + l))
    parts, part_of = connected_components(links, directed=False)
    if parts > 1:
        levels_a = [a.labels[i] for i in np.flatnonzero(part_of[:k] == part_of[0])]
        levels_b = [b.labels[j] for j in np.flatnonzero(part_of[k:] == part_of[0])]
        raise InputError(
            f"The design is disconnected: {listed(levels_a)} of {a.name!r} and "
            f"{listed(levels_b)} of {b.name!r} occur only with each other, so the effects of the "
            f"two factors cannot be told apart. Analyse the {parts} parts separately, or drop "
            "one factor.",
            "disconnected-design",
            factors=(a.name, b.name),
            levels_a=levels_a,
            levels_b=levels_b,
        )


def _require_full_cells(a: Factor, b: Factor, counts: Integers) -> None:
    if counts.min() == 0:
        empty = np.argwhere(counts == 0)
        cell = a.labels[empty[0, 0]], b.labels[empty[0, 1]]
        others = f", and so are {len(empty) - 1} more" if len(empty) > 1 else ""
        raise InputError(
            f"The cell {a.name} = {cell[0]!r}, {b.name} = {cell[1]!r} is empty{others}. An "
            "interaction needs observations in every cell; use interaction=False.",
            "empty-cell",
            factors=(a.name, b.name),
            cell=cell,
        )
    if counts.max() == 1:
        raise InputError(
            "With one observation per cell, the interaction cannot be told from the error. "
            "Use interaction=False, or replicate the cells.",
            "one-per-cell",
        )
