"""The counts that describe an input: of observations, groups and responses."""

from typing import Any

import numpy as np

from lehrmodul.tasks.model import ComputedTask, FunctionTask
from lehrmodul.tasks.trials import Trial


def named_arguments(task: ComputedTask, trial: Trial) -> dict[str, Any]:
    # A simulation's last parameter, the generator, is no part of the input.
    names = task.parameters if isinstance(task, FunctionTask) else ()
    return dict(zip(names, trial.arguments, strict=False))


def _with_axes(given: dict[str, Any], name: str, *axes: int) -> bool:
    """A course's own task may use one of the book's names for something else."""
    return isinstance(given.get(name), np.ndarray | list | tuple) and _axes(given[name]) in axes


def _axes(value: Any) -> int:
    try:
        return np.ndim(value)
    except ValueError:  # rows of different lengths
        return -1


def counts(task: ComputedTask, trial: Trial) -> dict[str, int]:
    """By the letters of the book, or by the parameters that hold them."""
    given = named_arguments(task, trial)
    found = {name: value for name, value in given.items() if type(value) is int}
    if _with_axes(given, "groups", 1):
        found |= {"n": len(given["groups"]), "k": len(np.unique(given["groups"]))}
    if _with_axes(given, "sizes", 1):
        found |= {"n": int(sum(given["sizes"])), "k": len(given["sizes"])}
    if _with_axes(given, "table", 2):
        found |= dict(zip("kl", np.shape(given["table"]), strict=True))
    for name in ("a", "b", "replicates", "eigenvalues"):
        if _with_axes(given, name, 1, 2):
            found[f"len({name})"] = len(given[name])
    for name in ("y", "W", "a", "covariance"):
        if _with_axes(given, name, 2):
            found["m"] = np.shape(given[name])[1]
    return found


def has_equal_sizes(task: ComputedTask, trial: Trial) -> bool | None:
    """None if the input has no groups."""
    given = named_arguments(task, trial)
    if _with_axes(given, "groups", 1):
        return len(set(np.unique(given["groups"], return_counts=True)[1])) == 1
    if _with_axes(given, "sizes", 1):
        return len(set(given["sizes"])) == 1
    if {"n_i", "n_j"} <= given.keys():
        return bool(given["n_i"] == given["n_j"])
    if all(_with_axes(given, name, 1, 2) for name in "ab"):
        return len(given["a"]) == len(given["b"])
    return None
