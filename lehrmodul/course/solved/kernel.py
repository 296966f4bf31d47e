"""Runs a sheet's cells in this process as a notebook would, and keeps what they show."""

import ast
import atexit
import linecache
import random
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager, redirect_stdout
from io import StringIO
from itertools import count
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from lehrmodul._language import Text
from lehrmodul.course.solved.faults import CELL_FILE, time_limit
from lehrmodul.course.solved.showing import printed, shown
from lehrmodul.submission.execution.shell import Shell
from lehrmodul.tasks.quiet import open_figures, quiet
from lehrmodul.tasks.sheets.frame import IMPORTS
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.student import OpenSheet
from lehrmodul.tasks.work.cell import read_cell

_cell_numbers = count(1)


class Kernel:
    def __init__(self, namespace: dict[str, Any], seconds: float) -> None:
        self.namespace, self._seconds = namespace, seconds
        self._outputs: list[Text] = []
        self._printed = StringIO()

    def run(self, source: str) -> list[Text]:
        """The cell's outputs, as HTML. Its errors pass, and its warnings are dropped."""
        self._outputs, self._printed = [], StringIO()
        try:
            with time_limit(self._seconds), redirect_stdout(self._printed):
                value = self._evaluate(source)
                if value is not None and not source.rstrip().endswith(";"):
                    self.display(value)
                self.show_figures()
        finally:
            plt.close("all")
        self._keep_printed()
        return self._outputs

    def display(self, value: object, **_: object) -> tuple[dict[str, str], dict[str, str]]:
        """In place of IPython's formatter, which is left nothing to publish."""
        self._keep_printed()
        self._outputs += filter(None, [shown(value)])
        if isinstance(value, plt.Figure):
            plt.close(value)
        return {}, {}

    def show_figures(self, *_: object, **__: object) -> None:
        for number in sorted(open_figures()):
            self.display(plt.figure(number))

    def _evaluate(self, source: str) -> object:
        file, value = f"{CELL_FILE}{next(_cell_numbers)}>", None
        for statement in read_cell(0, source):
            # For the place of an error, and for the checker, which reads a function's source.
            linecache.cache[file] = (0, None, statement.block.splitlines(keepends=True), file)
            node = statement.node
            if isinstance(node, ast.Expr):
                value = eval(compile(ast.Expression(node.value), file, "eval"), self.namespace)
            else:
                exec(compile(ast.Module([node], []), file, "exec"), self.namespace)
                value = None
        return value

    def _keep_printed(self) -> None:
        if (text := self._printed.getvalue()).strip():
            self._outputs.append(printed(text))
        self._printed.seek(0)
        self._printed.truncate()


@contextmanager
def kernel_for(sheet: Sheet, student: str, seconds: float) -> Iterator[Kernel]:
    """As after the sheet's first cell, which is not run since it may install packages."""
    with ExitStack() as stack:
        # Like a student's, the working directory has none of the instructor's files.
        folder = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        stack.enter_context(chdir(folder))
        stack.enter_context(quiet())
        stack.enter_context(plt.style.context("default"))
        plt.switch_backend("agg")
        plt.close("all")
        shell = stack.enter_context(_own_shell())
        kernel = Kernel(shell.user_ns, seconds)
        stack.enter_context(patch.object(shell.display_formatter, "format", kernel.display))
        stack.enter_context(patch.object(plt, "show", kernel.show_figures))
        stack.enter_context(patch.object(np.random, "default_rng", _seeded_generators()))
        opened = OpenSheet(sheet.name, "en", student, None, sheet.revision, sheet.plan)
        kernel.namespace.update(student_id=student, sheet=opened)
        kernel.run(IMPORTS)
        yield kernel


@contextmanager
def _own_shell() -> Iterator[Shell]:
    """Its ``!pip`` and ``%pip`` do nothing. A shell that is running already returns afterwards."""
    main = sys.modules["__main__"]
    try:
        with warnings.catch_warnings():  # it would turn some on again
            shell = Shell(config=Config(HistoryManager={"enabled": False, "hist_file": ":memory:"}))
        atexit.unregister(shell.atexit_operations)  # slow, and there is no history to save
        with patch.object(InteractiveShell, "_instance", shell):
            yield shell
    finally:
        sys.modules["__main__"] = main


def _seeded_generators() -> Callable[..., np.random.Generator]:
    """Code that leaves its seed to chance must still give the same page twice."""
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    default_rng, seeds = np.random.default_rng, count()
    return lambda seed=None: default_rng(next(seeds) if seed is None else seed)
