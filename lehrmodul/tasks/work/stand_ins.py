"""Right answers that take the place of a student's wrong ones, for the tasks that use those."""

import copy
import dis
import inspect
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.tasks.model import Answer, FunctionTask, SimulationTask, ValueTask
from lehrmodul.tasks.trials import trials_for
from lehrmodul.tasks.work.model_solution import model_calculation


def right_function(task: FunctionTask, wrong: object) -> Answer:
    """The model solution, but taking and giving the containers that ``wrong`` does."""
    model = model_calculation(task.name, "", {}).run()
    signature, sample = inspect.signature(model), None
    if callable(wrong):
        with suppress(Exception, SystemExit):
            arguments = copy.deepcopy(trials_for(task, None, "")[0].arguments)
            if isinstance(task, SimulationTask):
                arguments += (np.random.default_rng(0),)
            sample = wrong(*arguments)
        with suppress(ValueError):
            own = inspect.signature(wrong)
            kinds = [parameter.kind.name for parameter in own.parameters.values()]
            if kinds == ["POSITIONAL_OR_KEYWORD"] * len(task.parameters):
                signature = own  # whose names the student's calls may use

    def stand_in(*arguments: Any, **keywords: Any) -> Any:
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        given = dict(zip(task.parameters, map(_plain, bound.arguments.values()), strict=True))
        labels = None
        if "groups" in given:
            labels, given["groups"] = np.unique(given["groups"], return_inverse=True)
        result = model(*given.values())
        if isinstance(result, tuple):
            return _parts_like(sample, result)
        return _like(sample, result, labels)

    return stand_in


def right_value(task: ValueTask, wrong: object, student: str) -> Any:
    right = task.reference(task.data.of(student)) if task.data else task.reference()
    names = [output.name for output in task.outputs]
    if not isinstance(right, dict):
        if len(names) == 1:
            return _like(wrong, right)
        right = dict(zip(names, right, strict=True))
    own = wrong if isinstance(wrong, Mapping) else {}
    return {name: _like(own.get(name), right[name]) for name in names}


def globals_used(answer: object) -> dict[str, object]:
    """The names that a function and the notebook's functions behind it mention; None if unset."""
    if not isinstance(answer, FunctionType):
        return {}
    namespace = answer.__globals__
    used: dict[str, object] = {}
    pending = [answer.__code__]
    while pending:
        code = pending.pop()
        pending += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        for name in _global_names(code):
            if name not in used:
                used[name] = value = namespace.get(name)
                if isinstance(value, FunctionType) and value.__globals__ is namespace:
                    pending.append(value.__code__)
                    used.setdefault(value.__name__, namespace.get(value.__name__))
    return used


def with_stand_ins(answer: FunctionType, stand_ins: Mapping[str, Answer]) -> FunctionType:
    """A copy of a function that calls the stand-ins. The student's notebook stays as it is."""
    original = answer.__globals__
    namespace = dict(original)
    replaced = {
        id(original[n]): right for n, right in stand_ins.items() if callable(original.get(n))
    }

    def moved(function: FunctionType) -> FunctionType:
        twin = FunctionType(
            function.__code__, namespace, None, function.__defaults__, function.__closure__
        )
        twin.__kwdefaults__ = function.__kwdefaults__
        return twin

    for name, value in original.items():
        if id(value) in replaced:  # also under another name
            namespace[name] = replaced[id(value)]
        elif isinstance(value, FunctionType) and value.__globals__ is original:
            namespace[name] = moved(value)
    namespace.update(stand_ins)
    return moved(answer)


@lru_cache(maxsize=256)
def _global_names(code: CodeType) -> list[str]:
    return [step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]


def _plain(argument: Any) -> Any:
    tabular = isinstance(argument, list | tuple | pd.DataFrame | pd.Series | pd.Categorical)
    return np.asarray(argument) if tabular else argument


def _parts_like(sample: object, parts: Sequence[Any]) -> Any:
    if isinstance(sample, Mapping | pd.Series) and len(sample) == len(parts):
        named = zip(sample.items(), parts, strict=True)
        return {key: _like(own, part) for (key, own), part in named}
    if isinstance(sample, list | tuple) and len(sample) == len(parts):
        dressed = list(map(_like, sample, parts))
        return getattr(sample, "_make", type(sample))(dressed)
    return parts


def _like(sample: object, value: Any, labels: np.ndarray | None = None) -> Any:
    if np.ndim(value) == 0:
        return value
    values = np.asarray(value)
    rows = labels if labels is not None and len(labels) == len(values) else range(len(values))
    if isinstance(sample, pd.DataFrame):
        return pd.DataFrame(values, index=rows)
    if isinstance(sample, Mapping):
        return dict(zip(rows, values, strict=True))
    if isinstance(sample, list | tuple) and sample:
        return list(values) if isinstance(sample[0], np.ndarray) else values.tolist()
    return values
