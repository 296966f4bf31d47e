"""Keeps an answer's output to itself: nbgrader gives no points to a cell that writes to stderr."""

import builtins
import io
import logging
import random
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import NoReturn

import numpy as np


class InputRequested(Exception):
    """The answer called ``input()``, which would wait for ever."""


class Printed(io.TextIOBase):
    """A stream that keeps only the beginning of what it is given."""

    LIMIT = 400
    encoding = "utf-8"

    def __init__(self) -> None:
        self.text = ""

    def write(self, text: str) -> int:
        self.text += text[: self.LIMIT - len(self.text)]
        return len(text)


@contextmanager
def quiet() -> Iterator[None]:
    """Silence prints, warnings, logging, notebook displays and plots, and refuse ``input()``."""
    with ExitStack() as stack:
        if "IPython" in sys.modules:
            from IPython.utils.capture import capture_output

            stack.enter_context(capture_output(stdout=False, stderr=False))
        stack.enter_context(redirect_stdout(Printed()))
        stack.enter_context(redirect_stderr(Printed()))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.errstate(all="ignore"))
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()
        stack.callback(setattr, builtins, "input", builtins.input)
        builtins.input = _refuse_input
        stack.callback(close_figures_except, open_figures())
        # The notebook's later cells must draw the same numbers whether or not a check ran.
        stack.callback(np.random.set_state, np.random.get_state())  # noqa: NPY002
        stack.callback(random.setstate, random.getstate())
        yield


def _refuse_input(*_: object) -> NoReturn:
    raise InputRequested("input()")


def open_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


def close_figures_except(kept: set[int]) -> None:
    for number in open_figures() - kept:
        sys.modules["matplotlib.pyplot"].close(number)
