"""Notices decimal commas in typed numbers: to Python, ``[4,5, 6]`` has three entries."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

_MOST_ENTRIES = 100


def has_decimal_commas(typed: Any, expected: Sequence[Any]) -> bool:
    """Whether there are too many entries, and reading commas as points accounts for that."""
    if not isinstance(typed, list | tuple | np.ndarray):
        return False
    entries = list(islice(_entries(typed), _MOST_ENTRIES))
    wanted = [one for part in expected for one in _entries(part)]
    if not len(wanted) < len(entries) <= 2 * len(wanted):
        return False

    # A few whole numbers too many may be any slip, unless they pair up where none belongs.
    all_split = len(entries) == 2 * len(wanted) and not any(map(_is_whole, wanted))

    @cache
    def joins(given: int, meant: int) -> bool:
        if given == len(entries) or meant == len(wanted):
            return given == len(entries) and meant == len(wanted)
        number = _joined(*entries[given : given + 2])
        fits = number is not None and (all_split or _is_near(number, wanted[meant]))
        return (fits and joins(given + 2, meant + 1)) or joins(given + 1, meant + 1)

    return joins(0, 0)


def _entries(value: Any, depth: int = 0) -> Iterator[Any]:
    if isinstance(value, np.ndarray):
        yield from value.flat[:_MOST_ENTRIES].tolist()
    elif isinstance(value, list | tuple) and depth < 4:
        for member in value:
            yield from _entries(member, depth + 1)
    else:
        yield value


def _joined(whole: Any, decimals: Any = None) -> float | None:
    """Without a sign, which ``-0,5`` loses."""
    if type(whole) is int and type(decimals) is int and 0 <= decimals < 1e17 and abs(whole) < 1e17:
        return float(f"{abs(whole)}.{decimals}")
    return None


def _is_whole(value: Any) -> bool:
    return not isinstance(value, float) or abs(value - round(value)) < 1e-9


def _is_near(number: float, wanted: Any) -> bool:
    if not isinstance(wanted, float):
        return False
    return abs(number - abs(wanted)) <= (1e-9 if _is_whole(wanted) else 0.05 * abs(wanted))
