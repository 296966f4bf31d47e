"""Puts right values into the containers that a student's code expects, going by a sample."""

from collections.abc import Iterator, Mapping, Sized
from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class Labels(NamedTuple):
    """What pandas would call the rows and columns of a result, if the input says so."""

    groups: Sized = ()
    columns: Sized = ()


def like(sample: object, value: Any, labels: Labels) -> Any:
    if np.ndim(value) == 0:
        return value
    values = np.asarray(value)
    rows: Any = next((one for one in labels if len(one) == len(values)), range(len(values)))
    if isinstance(sample, pd.DataFrame):
        columns: Any = labels.columns if len(labels.columns) == values.shape[-1] else None
        return pd.DataFrame(values, index=rows, columns=columns)
    if isinstance(sample, Mapping):
        return dict(zip(rows, values, strict=True))
    if isinstance(sample, list | tuple) and sample:
        return list(values) if isinstance(sample[0], np.ndarray) else values.tolist()
    return values


def parts_like(sample: object, parts: Mapping[str, Any], labels: Labels) -> Any:
    """Several results: by their names, in a row, or in groups such as ``(F, p), (F, p)``."""
    if isinstance(sample, Mapping | pd.Series) and len(sample) == len(parts):
        by_name = {name.casefold(): part for name, part in parts.items()}
        in_order = zip(sample.items(), parts.values(), strict=True)
        return {
            key: like(own, by_name.get(str(key).casefold(), part), labels)
            for (key, own), part in in_order
        }
    if isinstance(sample, list | tuple) and len(sample) == len(parts):
        filled = (like(own, part, labels) for own, part in zip(sample, parts.values(), strict=True))
        return getattr(sample, "_make", type(sample))(filled)
    if _count(sample) == len(parts) > 1:
        return _grouped(sample, iter(parts.values()))
    return tuple(parts.values())


def _count(sample: object) -> int:
    return sum(map(_count, sample)) if isinstance(sample, list | tuple) else 1


def _grouped(sample: object, parts: Iterator[Any]) -> Any:
    if isinstance(sample, list | tuple):
        return tuple([_grouped(inner, parts) for inner in sample])
    return next(parts)
