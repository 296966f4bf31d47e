"""Turns an answer, in whatever container it comes, into plain arrays and words."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView
from dataclasses import dataclass, fields, is_dataclass
from itertools import islice
from numbers import Integral
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from lehrmodul.tasks.commas import has_decimal_commas
from lehrmodul.tasks.model import Output

_MOST_ENTRIES = 5_000_000
_TRUTH = {
    **dict.fromkeys(("true", "yes", "wahr", "ja"), True),
    **dict.fromkeys(("false", "no", "falsch", "nein"), False),
}
_BETWEEN_WORDS = re.compile(r"(?:[\s,;&]|\band\b|\bund\b)+")


@dataclass(frozen=True)
class Unusable:
    """Stands for a part that cannot be compared. ``fault`` is the id of the diagnosis."""

    fault: str
    shape: tuple[int, ...] = ()


Part: TypeAlias = np.ndarray | bool | str | frozenset[str] | Unusable


def shape_of(part: Part) -> tuple[int, ...]:
    return part.shape if isinstance(part, np.ndarray) else ()


def read_parts(
    answer: Any, outputs: Sequence[Output], like: Sequence[Part], *, typed: bool = False
) -> tuple[Part, ...]:
    """One part per output, each of the kind of its counterpart in ``like``.

    ``typed`` says that a person wrote the values down, so that "0,5" is a number.
    """
    names = [output.name for output in outputs]
    if answer is None or answer is ...:
        return (Unusable("unanswered" if typed else "returns-none"),) * len(names)
    pieces = _split(answer, names, typed)
    if len(pieces) != len(names):
        if typed and has_decimal_commas(pieces, like):
            return (Unusable("decimal-comma"),) * len(names)
        pieces = _regroup(pieces, like, typed)
    if len(pieces) != len(names):
        return (Unusable("wrong-count"),) * len(names)
    return tuple(
        _read(_in_order(piece, output.labels), kind, typed)
        for piece, output, kind in zip(pieces, outputs, like, strict=True)
    )


def as_expected(value: Any) -> Part:
    """A value of the reference's in the form in which it is compared."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return _word(value)
    if isinstance(value, Set):
        return frozenset(map(_word, value))
    return np.array(value, dtype=float)


def fit_shape(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Add or drop axes of length one, which carry no meaning, to reach ``shape`` if possible."""
    if values.ndim != len(shape) and values.squeeze().shape == tuple(n for n in shape if n != 1):
        return values.reshape(shape)
    return values


def read_numbers(value: Any, *, typed: bool = False) -> np.ndarray | Unusable:
    """A copy of ``value`` as an array of floats."""
    try:
        values = np.asarray(_unwrap(value, typed))
        if values.size > _MOST_ENTRIES:
            return Unusable("wrong-shape", values.shape)
        if values.dtype.kind == "O":
            values = np.asarray(_unwrap(values.tolist(), typed))
        if values.dtype.kind not in "biufcO" or (
            values.dtype.kind == "O" and _has_non_numbers(values)
        ):
            return Unusable("not-numeric")
        numbers = values.astype(complex)
    except (TypeError, ValueError, ArithmeticError):
        return Unusable("not-numeric")
    # An eigenvalue routine may leave a trace of an imaginary part.
    if (np.abs(numbers.imag) > 1e-7 * max(1.0, np.abs(numbers.real).max(initial=0))).any():
        return Unusable("complex-result")
    return numbers.real.copy()


def _has_non_numbers(values: np.ndarray) -> bool:
    return any(entry is None or isinstance(entry, str) for entry in values.flat)


def _split(answer: Any, names: Sequence[str], typed: bool) -> list[Any]:
    if isinstance(answer, list | tuple) and len(answer) == 1 and _labelled(answer[0]):
        (answer,) = answer  # as after a comma behind the closing brace
    if labelled := _labelled(answer):
        by_name = {_word(key): value for key, value in labelled.items()}
        by_name.update(labelled)
        keys = [name if name in by_name else name.casefold() for name in names]
        found = [key in by_name for key in keys]
        # Two names may differ in case alone.
        if len(set(keys)) == len(keys) and (all(found) or (typed and any(found))):
            return [by_name.get(key, Unusable("missing-key")) for key in keys]
    if len(names) == 1:
        return [answer]
    if isinstance(answer, np.ndarray | pd.DataFrame) and answer.size == len(names):
        return list(np.asarray(answer).ravel())
    return _members(answer) or [answer]


def _members(container: Any) -> list[Any]:
    """What a container holds at its top level; nothing, if it is none."""
    if labelled := _labelled(container):
        return list(labelled.values())
    if isinstance(container, Sequence | Iterator | ValuesView) and not isinstance(container, str):
        return list(islice(container, 1000))
    if hasattr(container, "__array__") and np.ndim(container):
        return list(np.asarray(container)[:1000])
    return []


def _regroup(pieces: list[Any], like: Sequence[Part], typed: bool) -> list[Any]:
    """One piece per part, if other brackets than the expected ones are all that differs."""
    waiting = pieces[::-1]
    found: list[Any] = []
    for _ in range(1000):
        if not waiting or len(found) == len(like):
            break
        piece, kind = waiting.pop(), like[len(found)]
        piece = _members(piece) if isinstance(piece, Iterator) else piece
        part = _read(piece, kind, typed)
        if not isinstance(part, Unusable) and shape_of(part) == shape_of(kind):
            found.append(piece)
        elif members := _members(piece):
            waiting += members[::-1]
        elif typed and len(shape := shape_of(kind)) == 1 and len(waiting) >= shape[0] - 1:
            found.append([piece, *(waiting.pop() for _ in range(shape[0] - 1))])
        else:
            break
    return [] if waiting else found


def _in_order(piece: Any, labels: Sequence[str]) -> Any:
    by_label = {_word(key): value for key, value in _labelled(piece).items()} if labels else {}
    wanted = list(map(_word, labels))
    if by_label and by_label.keys() == set(wanted):
        return [by_label[label] for label in wanted]
    return piece


def _labelled(answer: Any) -> dict[Any, Any]:
    if isinstance(answer, Mapping) or (isinstance(answer, pd.Series) and answer.index.is_unique):
        return dict(answer.items())
    if isinstance(answer, tuple) and hasattr(answer, "_asdict"):
        return dict(answer._asdict())
    if isinstance(answer, SimpleNamespace):
        return vars(answer)
    if is_dataclass(answer) and not isinstance(answer, type):
        return {field.name: getattr(answer, field.name) for field in fields(answer)}
    return {}


def _read(piece: Any, like: Part, typed: bool) -> Part:
    if isinstance(piece, Unusable):
        return piece
    if piece is None or piece is ...:
        return Unusable("unanswered" if typed else "returns-none")
    if isinstance(like, bool):
        return _truth(piece)
    if isinstance(like, str):
        words = _words(piece)
        return words[0] if len(words) == 1 else Unusable("not-text")
    if isinstance(like, frozenset):
        return frozenset(_chosen(piece))
    assert isinstance(like, np.ndarray)
    if typed and has_decimal_commas(piece, [like]):
        return Unusable("decimal-comma")
    numbers = read_numbers(piece, typed=typed)
    return numbers if isinstance(numbers, Unusable) else fit_shape(numbers, like.shape)


def _typed_number(text: str) -> float:
    text = text.replace(",", ".").replace("−", "-")
    numerator, bar, denominator = text.partition("/")
    return float(numerator) / float(denominator) if bar else float(text)


def _unwrap(value: Any, typed: bool, depth: int = 0) -> Any:
    if depth > 8:
        raise ValueError("nested too deeply")
    if isinstance(value, str):
        return _typed_number(value) if typed else value
    if isinstance(value, np.ma.MaskedArray):
        return np.ma.filled(value.astype(complex), np.nan)
    if hasattr(value, "toarray"):
        return value.toarray()
    if isinstance(value, Mapping):
        coded = all(isinstance(key, Integral | float) for key in value)
        value = [value[key] for key in (sorted(value) if coded else value)]
    if isinstance(value, Sequence | Iterator | ValuesView):
        return [_unwrap(entry, typed, depth + 1) for entry in islice(value, _MOST_ENTRIES)]
    return value


def _word(value: Any) -> str:
    return " ".join(str(value).casefold().split())


def _words(piece: Any) -> list[str]:
    several = np.iterable(piece) and not isinstance(piece, str)
    return [_word(entry) for entry in (islice(piece, 1000) if several else [piece])]


def _chosen(piece: Any) -> list[str]:
    """The words of a selection: listed, written in one string, or each marked true or false."""
    marks = _labelled(piece)
    if marks and all(isinstance(mark, bool | np.bool_) for mark in marks.values()):
        piece = [name for name, mark in marks.items() if mark]
    return [word for text in _words(piece) for word in _BETWEEN_WORDS.split(text) if word]


def _truth(piece: Any) -> bool | Unusable:
    if isinstance(piece, list | tuple) and len(piece) == 1:
        (piece,) = piece
    if isinstance(piece, str):
        return _TRUTH.get(_word(piece), Unusable("not-true-or-false"))
    number = read_numbers(piece)
    if isinstance(number, Unusable) or number.size != 1 or number.item() not in (0, 1):
        return Unusable("not-true-or-false")
    return bool(number.item())
