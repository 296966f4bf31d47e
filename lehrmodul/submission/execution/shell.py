"""IPython as students' code expects it, with magics and ``display``, but with no kernel."""

import ast
import builtins
import inspect
import linecache
from functools import cache
from typing import Any, NoReturn

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.profiledir import ProfileDir
from traitlets.config import Config


class NoInputError(EOFError):
    """Nobody types a reply while a notebook is graded."""


class Shell(InteractiveShell):
    def init_ipython_dir(self, ipython_dir: object) -> None:
        """Nothing of the instructor's IPython is read, and no folder is made."""

    def init_profile_dir(self, profile_dir: object) -> None:
        self.profile_dir = ProfileDir()

    def init_virtualenv(self) -> None:
        pass

    def enable_matplotlib(self, gui: object = None) -> tuple[None, str]:
        return None, "agg"

    def enable_gui(self, gui: object = None) -> None:
        pass

    def system(self, command: str) -> None:
        """``!pip install`` and ``%pip`` must not change the Python that grades."""

    def run_statement(self, block: str, index: int, cell: int) -> None:
        name = f"<cell {cell}>"
        # Tracebacks and `inspect` look for the source here.
        linecache.cache[name] = (len(block), None, block.splitlines(keepends=True), name)
        module = ast.Module([_parse(block).body[index]], type_ignores=[])
        code = compile(module, name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
        outcome = eval(code, self.user_ns)
        if inspect.iscoroutine(outcome):
            import asyncio

            asyncio.run(outcome)


@cache
def start_shell() -> Shell:
    config = Config(HistoryManager={"enabled": False, "hist_file": ":memory:"})
    shell: Shell = Shell.instance(config=config)
    assert shell.display_formatter is not None
    shell.display_formatter.active_types = ["text/plain"]
    vars(builtins).update(input=_refuse_input, breakpoint=_ignore, get_ipython=shell.get_ipython)
    return shell


@cache
def _parse(block: str) -> ast.Module:
    return ast.parse(block)


def _refuse_input(prompt: object = "") -> NoReturn:
    raise NoInputError("input()")


def _ignore(*arguments: Any, **options: Any) -> None:
    pass
