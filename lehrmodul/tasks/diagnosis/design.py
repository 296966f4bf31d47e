"""The counts that describe an input: of observations, groups and responses."""

from typing import Any

import numpy as np

from lehrmodul.tasks.model import ComputedTask, FunctionTask
from lehrmodul.tasks.trials import Trial


def named_arguments(task: ComputedTask, trial: Trial) -> dict[str, Any]:
    # A simulation's last parameter, the generator, is no part of the input.
    names = task.parameters if isinstance(task, FunctionTask) else ()
    return dict(zip(names, trial.arguments, strict=False))


def counts(task: ComputedTask, trial: Trial) -> dict[str, int]:
    """By the letters of the book, or by the parameters that hold them."""
    given = named_arguments(task, trial)
    found = {name: value for name, value in given.items() if type(value) is int}
    if "groups" in given:
        found |= {"n": len(given["groups"]), "k": len(np.unique(given["groups"]))}
    if "sizes" in given:
        found |= {"n": int(sum(given["sizes"])), "k": len(given["sizes"])}
    if "table" in given:
        found |= dict(zip("kl", given["table"].shape, strict=True))
    for name in ("a", "b", "replicates", "eigenvalues"):
        if name in given:
            found[f"len({name})"] = len(given[name])
    for name in ("y", "W", "a", "covariance"):
        if name in given:
            found["m"] = given[name].shape[1]
    return found


def has_equal_sizes(task: ComputedTask, trial: Trial) -> bool | None:
    """None if the input has no groups."""
    given = named_arguments(task, trial)
    if "groups" in given:
        return len(set(np.bincount(given["groups"]))) == 1
    if "sizes" in given:
        return len(set(given["sizes"])) == 1
    if {"n_i", "n_j"} <= given.keys():
        return bool(given["n_i"] == given["n_j"])
    if {"a", "b"} <= given.keys():
        return len(given["a"]) == len(given["b"])
    return None
