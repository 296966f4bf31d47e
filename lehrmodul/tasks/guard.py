"""Notices when an answer runs the reference, under whatever name and through whatever helper."""

import os
import sys
import threading
from pathlib import Path
from types import FrameType
from typing import Any

from lehrmodul.tasks import _solutions

_PACKAGE = Path(__file__).parents[1]


def _folders(*names: str) -> tuple[str, ...]:
    return tuple(f"{_PACKAGE / name}{os.sep}" for name in names)


def reference_code() -> tuple[str, ...]:
    """The sheets' modules hold right answers too, the course's own among them."""
    return (*_folders("stats", "analysis"), *(f"{path}{os.sep}" for path in _solutions.__path__))


# These may reach that code on an honest answer's behalf: loading data, displaying, importing.
_HARMLESS_CODE = (
    *_folders("data", "notebook"),
    str(_PACKAGE / "tasks" / "student.py"),
    "<frozen importlib",
)


class Guard:
    """While active, watches which code runs, in this thread and in new ones.

    It judges by what runs, so a student's own function named like the reference is safe. It only
    takes note, because an exception could be caught.
    """

    def __init__(self) -> None:
        self._reference = reference_code()
        self.reference_ran = False
        self.was_disabled = False

    def __enter__(self) -> "Guard":
        self._root = sys._getframe(1)
        self._previous = sys.getprofile(), threading.getprofile()
        threading.setprofile(self._notice)
        sys.setprofile(self._notice)
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        # A RecursionError removes the hook without the student's doing.
        self.was_disabled = error_type is None and sys.getprofile() != self._notice
        profiler, for_threads = self._previous
        sys.setprofile(profiler if callable(profiler) else None)
        threading.setprofile(for_threads)

    def _notice(self, frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and frame.f_code.co_filename.startswith(self._reference):
            self.reference_ran = self.reference_ran or not self._is_harmless(frame)

    def _is_harmless(self, frame: FrameType | None) -> bool:
        while frame is not None and frame is not self._root:
            if frame.f_code.co_filename.startswith(_HARMLESS_CODE):
                return True
            frame = frame.f_back
        return False
