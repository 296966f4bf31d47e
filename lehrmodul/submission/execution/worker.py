"""The process in which one student's code runs and is checked. See `job` for what it reports."""

import base64
import contextlib
import importlib
import json
import os
import random
import sys
import tempfile
import traceback
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, NoReturn

import numpy as np

from lehrmodul.submission.execution.integrity import Seal
from lehrmodul.submission.execution.job import Job, Step
from lehrmodul.submission.execution.limits import Confinement
from lehrmodul.submission.execution.shell import NoInputError, start_shell
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.checking import assess_task
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Task
from lehrmodul.tasks.result import UNANSWERED

_PLOTTING = ("matplotlib.pyplot", "matplotlib.backends.backend_agg")
# Taken now, because `np.random.seed = 1` is a common slip.
_seed_python, _seed_numpy = random.seed, np.random.seed


def preload(tasks: Iterable[Task], *, plots: bool) -> Seal:
    """Import what students import, before any clock runs."""
    # Matplotlib keeps its list of fonts in the home folder, and takes seconds to make a new one.
    os.environ.update(HOME=sys.argv[1], USERPROFILE=sys.argv[1])
    importlib.import_module("matplotlib").get_cachedir()
    for module in ("scipy.stats", *(_PLOTTING if plots else ())):
        importlib.import_module(module)
    general(UNANSWERED)
    start_shell()
    return Seal(tasks)


def main(seal: Seal | None = None) -> NoReturn:
    """``seal`` comes from a fork server, which has done the preloading."""
    try:
        job = Job(**json.loads(sys.stdin.buffer.readline()))
        job.steps = [Step(*step) for step in job.steps]
        events = os.dup(1)
        # What a notebook prints is thrown away, so there cannot be too much of it.
        nothing = os.open(os.devnull, os.O_RDWR)
        for standard_stream in (0, 1, 2):
            os.dup2(nothing, standard_stream)
        plots = any("plot" in block for block in job.blocks)
        seal = seal or preload(load_sheet(job.sheet).tasks, plots=plots)
        _move_in(job)
        _Session(job, events, seal).run()
    finally:
        os._exit(0)  # without waiting for a student's threads or exit handlers


def _move_in(job: Job) -> None:
    os.chdir(job.folder)
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP"), job.folder))
    os.environ["NBGRADER_EXECUTION"] = "autograde"  # turns self-checks off
    tempfile.tempdir = job.folder
    for name, content in job.files.items():
        with contextlib.suppress(OSError):
            Path(name).write_bytes(base64.b64decode(content))
    sys.path.append(job.folder)


class _Session:
    def __init__(self, job: Job, events: int, seal: Seal) -> None:
        self._job = job
        self._events = os.fdopen(events, "w", encoding="ascii", buffering=1)
        self._seal = seal
        self._shell = start_shell()
        self._confinement = Confinement(job)
        self._encode = json.JSONEncoder().encode
        self._tasks = {task.name: task for task in load_sheet(job.sheet).tasks}
        self._open_tasks = list(job.tasks)
        self._functions: dict[str, object] = {}
        self._checked_with: dict[str, dict[str, object] | None] = {}

    def run(self) -> None:
        self._send("ready")
        steps, premature = self._job.steps, []
        defined_here: list[str] = []
        for position, step in enumerate(steps):
            if position not in self._job.skipped and not self._execute(position):
                premature.append(position)
            defined_here += step.defines
            if position + 1 == len(steps) or steps[position + 1].cell != step.cell:
                # Check a function where the student did, before a later cell reuses a name.
                for task in defined_here:
                    if task in self._open_tasks and task in self._functions:
                        self._check(task, last_chance=False)
                defined_here = []
        # A moved cell may have come before the names that it needs.
        while premature and (still := [p for p in premature if not self._execute(p)]) != premature:
            premature = still
        for task in list(self._open_tasks):
            self._check(task, last_chance=True)
        self._verify()
        self._send("done")

    def _execute(self, position: int) -> bool:
        """Run a statement; False if it lacked a name that may be defined further down."""
        step = self._job.steps[position]
        self._begin("statement", position)
        try:
            self._shell.run_statement(self._job.blocks[step.block], step.statement, step.cell)
        except MemoryError:
            self._shell.user_ns.clear()
            self._leave("out-of-memory")
        except NoInputError:
            self._send("input")
        except NotImplementedError:
            pass  # a blank task, which is reported as such
        except BaseException as error:
            self._send("error", traceback.format_exception_only(error)[-1].strip()[:500])
            return not isinstance(error, NameError)
        for task in step.defines:
            self._functions[task] = self._shell.user_ns.get(task)
        if self._confinement.is_bloated():
            self._leave("out-of-memory")
        return True

    def _check(self, task: str, last_chance: bool) -> None:
        namespace, job = self._shell.user_ns, self._job
        answer = self._functions.get(task, namespace.get(task))
        surroundings = _globals_used(answer, namespace)
        if _same(self._checked_with.get(task), surroundings):
            self._settle(task)
            return
        self._checked_with[task] = surroundings
        self._verify()
        self._begin("check", task)
        try:
            result = assess_task(
                self._tasks[task],
                answer,
                lang=job.lang,
                seed=job.seed,
                student=job.typed_id,
                book_url=None,
            )
        except MemoryError:
            namespace.clear()
            self._leave("out-of-memory")
        except Exception as error:
            self._leave("checker-failed", f"{type(error).__name__}: {error}"[:500])
        self._verify()
        self._send("result", asdict(result) | {"details": result.details[:4000]})
        bloated = self._confinement.is_bloated()
        if last_chance or bloated or result.score == 1:
            self._settle(task)
        if bloated:
            self._leave("restart")

    def _begin(self, kind: str, which: int | str) -> None:
        self._send(kind, which)
        self._confinement.restart_clock(which)
        # Code that draws random numbers without a seed must score the same in a regrade.
        source = random.Random(f"{self._job.seed} {which}")
        _seed_python(source.getrandbits(64))
        _seed_numpy(source.getrandbits(32))
        vars(np.random.bit_generator)["randbits"] = source.getrandbits

    def _settle(self, task: str) -> None:
        self._open_tasks.remove(task)
        self._send("settled", task)

    def _verify(self) -> None:
        for name in self._seal.restore()[:5]:
            if name != "numpy.random.seed":
                self._send("tampered", name)

    def _send(self, kind: str, value: Any = None) -> None:
        self._events.write(self._encode([self._job.token, kind, value]) + "\n")

    def _leave(self, kind: str, value: Any = None) -> NoReturn:
        self._send(kind, value)
        os._exit(0)


def _globals_used(answer: object, namespace: dict[str, Any]) -> dict[str, object] | None:
    """The notebook's names that a function and its helpers mention; None if that is unknown."""
    if not isinstance(answer, FunctionType):
        return None
    used, pending = {}, [answer.__code__]
    while pending:
        code = pending.pop()
        pending += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        for name in code.co_names:
            if name in namespace and name not in used:
                used[name] = value = namespace[name]
                if isinstance(value, FunctionType) and value.__globals__ is namespace:
                    pending.append(value.__code__)
    return used


def _same(before: dict[str, object] | None, now: dict[str, object] | None) -> bool:
    if before is None or now is None:
        return False
    return before.keys() == now.keys() and all(now[name] is before[name] for name in now)


if __name__ == "__main__":
    main()
