"""Keeps the `History` of the kernel in which a student works."""

import ast
import sys
import traceback
from functools import cache
from itertools import count
from typing import Any

from lehrmodul.tasks.sheets.layout import marked_task
from lehrmodul.tasks.work.cell import UNREADABLE, read_cell
from lehrmodul.tasks.work.history import Event, History
from lehrmodul.tasks.work.statement import Failure


def kernel_history() -> History:
    """It grows with every cell from now on. Outside IPython it stays empty."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return _recorder(shell).history if shell else History()


@cache
def _recorder(shell: Any) -> "_Recorder":
    return _Recorder(shell)


class _Recorder:
    def __init__(self, shell: Any) -> None:
        self.history = History()
        self._shell = shell
        self._running: list[Event] = []
        self._last_run: dict[str, list[Event]] = {}
        self._numbers = count(1)
        for source in getattr(shell.history_manager, "input_hist_raw", []):
            self._add(source, None)
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _before(self, info: Any) -> None:
        """A cell counts as run from its start, since it may end with a check."""
        self._add(info.raw_cell, getattr(info, "cell_id", None))

    def _add(self, source: str, cell_id: str | None) -> None:
        number = next(self._numbers)
        try:
            events = [Event(number, source, one) for one in read_cell(number, source)]
        except UNREADABLE as error:
            events = [Event(number, source, None, self._failure(source, error, None))]
        # Running a cell again takes back what failed in it before.
        if key := cell_id or marked_task(source):
            for event in self._last_run.get(key, []):
                event.is_withdrawn = True
            self.history.events[:] = [
                event for event in self.history.events if not (event.is_withdrawn and event.failure)
            ]
            self._last_run[key] = events
        self.history.events += events
        self._running = events

    def _after(self, result: Any) -> None:
        events, self._running = self._running, []
        error = result and (result.error_before_exec or result.error_in_exec)
        if not error or not events or events[0].failure:
            return
        line = self._line_of(error)
        undone = [e for e in events if e.statement and (e.statement.node.end_lineno or 0) >= line]
        undone = undone or events
        failure = self._failure(undone[0].source, error, undone[0])
        for event in undone:
            node = event.statement and event.statement.node
            is_import = isinstance(node, ast.Import | ast.ImportFrom) and event is not undone[0]
            if is_import and event.writes <= self._shell.user_ns.keys():
                self.history.events.remove(event)  # It would have changed nothing.
            event.failure = failure

    def _line_of(self, error: BaseException) -> int:
        """The line of the cell at which it stopped."""
        own = [
            (frame.f_code.co_filename, line)
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_globals is self._shell.user_ns and frame.f_locals is frame.f_globals
        ]
        if not own:
            return getattr(error, "lineno", None) or 0
        # A magic such as %%time runs the cell without its first line.
        return own[-1][1] + own[-1][0].startswith("<timed")

    def _failure(self, source: str, error: BaseException, event: Event | None) -> Failure:
        statement = event.statement if event and not isinstance(error, SyntaxError) else None
        return Failure(source, error, statement, self._shell.user_ns)
