"""Right answers that take the place of a student's wrong ones, for the tasks that use those."""

import copy
import dis
import inspect
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.tasks.model import Answer, FunctionTask, SimulationTask, ValueTask
from lehrmodul.tasks.trials import trials_for
from lehrmodul.tasks.work.containers import Labels, like, parts_like
from lehrmodul.tasks.work.model_solution import model_calculation


def right_function(task: FunctionTask, wrong: object) -> Answer:
    """The model solution, but taking and giving the containers that ``wrong`` does."""
    model = model_calculation(task.name, "", {}).variables()[task.name]
    signature, sample, count = inspect.signature(model), None, len(task.parameters)
    if callable(wrong):
        with suppress(Exception, SystemExit):
            sample = wrong(*_sample_arguments(task))
        with suppress(ValueError):
            own = inspect.signature(wrong)
            kinds = [parameter.kind.name for parameter in own.parameters.values()]
            if kinds[:count] == ["POSITIONAL_OR_KEYWORD"] * count:
                signature = own  # whose names and options the student's calls may use

    def stand_in(*arguments: Any, **keywords: Any) -> Any:
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        given = dict(zip(task.parameters, map(_plain, bound.arguments.values()), strict=False))
        labels = Labels(columns=getattr(bound.args[0], "columns", ()))
        if "groups" in given:
            groups, given["groups"] = np.unique(given["groups"], return_inverse=True)
            labels = labels._replace(groups=groups)
        result = model(*given.values())
        if isinstance(result, tuple):
            names = (output.name for output in task.outputs)
            return parts_like(sample, dict(zip(names, result, strict=True)), labels)
        return like(sample, result, labels)

    return stand_in


def right_value(task: ValueTask, wrong: object, student: str) -> Any:
    right = task.reference(task.data.of(student)) if task.data else task.reference()
    names = [output.name for output in task.outputs]
    if not isinstance(right, dict):
        if len(names) == 1:
            return like(wrong, right, Labels())
        right = dict(zip(names, right, strict=True))
    own = wrong if isinstance(wrong, Mapping) else {}
    return {name: like(own.get(name), right[name], Labels()) for name in names}


def changes_its_arguments(task: FunctionTask, answer: object) -> bool:
    """That leaves its own result right, but spoils the data of whatever calls it."""
    if isinstance(task, SimulationTask) or not callable(answer):
        return False
    arguments = _sample_arguments(task)
    with suppress(Exception, SystemExit):
        answer(*arguments)
    return not all(map(np.array_equal, arguments, _sample_arguments(task)))


def globals_used(answer: object) -> dict[str, object]:
    """The names that a function and the notebook's functions behind it mention; None if unset."""
    function = _function(answer)
    if function is None:
        return {}
    namespace = function.__globals__
    used: dict[str, object] = {}
    pending = [function.__code__]
    while pending:
        code = pending.pop()
        pending += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        for name in _global_names(code):
            if name not in used:
                used[name] = namespace.get(name)
                if (inner := _function(used[name])) and inner.__globals__ is namespace:
                    pending.append(inner.__code__)
    return used


@contextmanager
def standing_in(
    answer: object, notebook: dict[str, Any], stand_ins: Mapping[str, Answer]
) -> Iterator[None]:
    """Meanwhile the stand-ins are called, also under other names and as default arguments."""
    function = _function(answer)
    namespace = function.__globals__ if function else notebook
    right = {id(notebook[n]): one for n, one in stand_ins.items() if callable(notebook.get(n))}
    aliases = {name: right[id(value)] for name, value in namespace.items() if id(value) in right}
    with ExitStack() as undo:
        for one in filter(None, map(_function, list(namespace.values()))):
            if one.__globals__ is namespace and one.__defaults__:
                undo.callback(setattr, one, "__defaults__", one.__defaults__)
                one.__defaults__ = tuple(right.get(id(value), value) for value in one.__defaults__)
        for name, stand_in in {**aliases, **stand_ins}.items():
            if name in namespace:
                undo.callback(namespace.__setitem__, name, namespace[name])
            else:
                undo.callback(namespace.pop, name, None)
            namespace[name] = stand_in
        yield


def _function(value: object) -> FunctionType | None:
    """The plain function behind any decorators."""
    if not callable(value) or isinstance(value, type):
        return None
    with suppress(ValueError):
        value = inspect.unwrap(value)
    return value if isinstance(value, FunctionType) else None


@lru_cache(maxsize=256)
def _global_names(code: CodeType) -> list[str]:
    return [step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]


def _sample_arguments(task: FunctionTask) -> tuple[Any, ...]:
    arguments = copy.deepcopy(trials_for(task, None, "")[0].arguments)
    return (*arguments, np.random.default_rng(0)) if isinstance(task, SimulationTask) else arguments


def _plain(argument: Any) -> Any:
    tabular = isinstance(argument, list | tuple | pd.DataFrame | pd.Series | pd.Categorical)
    return np.asarray(argument) if tabular else argument
