"""Noticing, and undoing, changes that a notebook makes to the checker and to what it relies on."""

import sys
from collections.abc import Iterable, Mapping
from types import FunctionType, ModuleType
from typing import Any

from lehrmodul.tasks.model import Task

_RELIED_ON = ("builtins", "math", "numpy", "numpy.linalg", "numpy.random", "scipy.stats")
_MISSING = object()


class Seal:
    """The functions, classes and constants of the modules, and these tasks, as they are now."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._entries: list[tuple[str, Any, Mapping[str, Any], dict[str, Any]]] = []
        self._code: list[tuple[FunctionType, Any]] = []
        self._seen: set[int] = set()
        for name, module in list(sys.modules.items()):
            if name in _RELIED_ON or name.partition(".")[0] == "lehrmodul":
                self._add(name, module)
        for task in tasks:
            self._add(task.name, task)

    def restore(self) -> list[str]:
        """Put back what has been replaced, and name it."""
        changed = []
        for label, owner, current, sealed in self._entries:
            for name, value in sealed.items():
                if current.get(name, _MISSING) is not value:
                    changed.append(f"{label}.{name}")
                    if isinstance(current, dict):
                        current[name] = value
                    else:
                        setattr(owner, name, value)
        for function, code in self._code:
            if function.__code__ is not code:
                changed.append(f"{function.__module__}.{function.__name__}")
                function.__code__ = code
        return changed

    def _add(self, label: str, owner: object) -> None:
        if id(owner) in self._seen or not hasattr(owner, "__dict__"):
            return
        self._seen.add(id(owner))
        is_module = isinstance(owner, ModuleType)
        sealed = {
            name: value
            for name, value in vars(owner).items()
            if not is_module or name.isupper() or callable(value) or isinstance(value, ModuleType)
        }
        self._entries.append((label, owner, vars(owner), sealed))
        for name, value in sealed.items():
            for item in value if type(value) is tuple else (value,):
                defined_by = item if isinstance(item, type | FunctionType) else type(item)
                if not str(defined_by.__module__).startswith("lehrmodul.tasks"):
                    continue
                if isinstance(item, FunctionType):
                    self._code.append((item, item.__code__))
                else:
                    self._add(f"{label}.{name}", item)
