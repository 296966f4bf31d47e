"""A student at work in IPython, one cell at a time and in any order."""

import sys
from contextlib import contextmanager

import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from lehrmodul.submission.execution.shell import Shell


class Desk:
    def __init__(self, submission, shell):
        self.submission, self.shell = submission, shell
        self.shown = ""

    def type(self, source, cell_id=None):
        """Run code, and give its value. What the cell showed is kept as ``shown``."""
        with capture_output() as captured:
            self.outcome = self.shell.run_cell(source, store_history=True, cell_id=cell_id)
        displayed = [output.data.get("text/plain", "") for output in captured.outputs]
        self.shown = "\n".join([captured.stdout, *displayed]).strip()
        return self.outcome.result

    def run(self, *ids):
        return [self.type(self.submission.cell(id)["source"], id) for id in ids][-1]

    def answer(self, task, text):
        """Write an answer, run its cell, and give what the check cell says."""
        self.submission.answer(task, text)
        return self.run(task, f"{task}-check")

    def run_all(self):
        """Each task's result. As in nbgrader, a cell's error does not end the run."""
        results, self.failed = {}, []
        for cell in self.submission.cells:
            if cell["cell_type"] == "code":
                value = self.run(cell["id"])
                self.failed += [] if self.outcome.success else [cell["id"]]
                if cell["id"].endswith("-check"):
                    results[cell["id"].removesuffix("-check")] = value
        return results


@contextmanager
def desk_with(submission):
    plt.switch_backend("agg")
    main = sys.modules["__main__"]
    InteractiveShell.clear_instance()
    Shell.clear_instance()
    shell = Shell.instance(config=Config(HistoryManager={"enabled": False}))
    try:
        yield Desk(submission, shell)
    finally:
        plt.close("all")
        Shell.clear_instance()
        sys.modules["__main__"] = main
