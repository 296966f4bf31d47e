"""Checks of the options that the functions share."""

from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lehrmodul._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
Seed: TypeAlias = int | Sequence[int] | np.random.SeedSequence | np.random.Generator | None

EPSILON = float(np.finfo(float).eps)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    if not (isinstance(value, str | Integral) and value in choices):
        listed = ", ".join(map(repr, choices))
        raise InputError(f"{name} must be one of {listed}, not {value!r}.", "bad-option", name=name)


def check_count(name: str, value: object, *, minimum: int, maximum: float = np.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or value % 1 != 0 or value < minimum:
        raise InputError(
            f"{name} must be a whole number of {minimum} or more, not {value!r}.",
            "bad-option",
            name=name,
        )
    count = int(float(value))
    check_limit(name, count, maximum, "Ask for fewer.")
    return count


def check_limit(what: str, size: float, limit: float, advice: str) -> None:
    """Refuse work that would run for hours or fill the memory."""
    if size > limit:
        size_text, limit_text = (f"{x:,.0f}" if x < 1e12 else f"{x:.2g}" for x in (size, limit))
        raise InputError(
            f"Too large: {what} is {size_text}, and the limit is {limit_text}. {advice}",
            "too-large",
            what=what,
            size=size,
            limit=limit,
        )


def check_alpha(alpha: float, name: str = "alpha") -> None:
    if not (isinstance(alpha, Real) and 0 < alpha < 1):
        raise InputError(
            f"{name} must lie between 0 and 1, such as 0.05 for 5 %, not {alpha!r}.",
            "bad-option",
            name=name,
        )


def check_index(index: float) -> None:
    if not (isinstance(index, Real) and 0 < index <= 2):
        raise InputError(
            f"index must lie in (0, 2], not {index!r}. The usual choice is 1.",
            "bad-option",
            name="index",
        )


def as_generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"rng must be a whole number of 0 or more, or a numpy.random.Generator, not {rng!r}.",
            "bad-option",
            name="rng",
        ) from error
