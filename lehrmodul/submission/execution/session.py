"""Inside the worker: runs a notebook from top to bottom, and checks where the student did."""

import json
import os
import random
from functools import cache
from typing import Any, NoReturn

import numpy as np

from lehrmodul._language import as_language
from lehrmodul.submission.execution.integrity import Seal
from lehrmodul.submission.execution.job import Job
from lehrmodul.submission.execution.limits import Confinement
from lehrmodul.submission.execution.shell import start_shell
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.quiet import InputRequested
from lehrmodul.tasks.sheets.layout import normalise_id
from lehrmodul.tasks.student import OpenSheet
from lehrmodul.tasks.work.cell import UNREADABLE, read_cell
from lehrmodul.tasks.work.examiner import Examination, Examiner
from lehrmodul.tasks.work.failures import LimitReached, error_text
from lehrmodul.tasks.work.history import Event, History
from lehrmodul.tasks.work.statement import Failure

_read_cell = cache(read_cell)


class Session:
    def __init__(self, job: Job, events: int, seal: Seal) -> None:
        self._job = job
        self._events = os.fdopen(events, "w", encoding="ascii", buffering=1)
        self._seal = seal
        self._shell = start_shell()
        self._confinement = Confinement(job)
        self._encode = json.JSONEncoder().encode
        self._open_tasks = list(job.tasks)
        self._stopped = {which: (code, text) for which, code, text in job.stopped}
        self._reported: dict[str, Examination] = {}
        self._checking = ""
        # Only scores are reported. With the whole sheet's points, the tasks are the sealed ones.
        points = load_sheet(job.sheet).whole.plan
        self._examiner = Examiner(
            load_sheet(job.sheet, job.revision, {name: points[name] for name in job.entries}),
            self._shell.user_ns,
            History(),
            as_language(job.lang),
            normalise_id(job.typed_id),
            job.seed,
            pace=self._pace,
        )

    def run(self, not_copied: dict[str, str]) -> None:
        for name_and_cause in not_copied.items():
            self._send("not-copied", name_and_cause)
        self._send("ready")
        # Code that draws random numbers without a seed must score the same in a regrade.
        source = random.Random(f"{self._job.seed}")
        random.seed(source.getrandbits(64))
        np.random.seed(source.getrandbits(32))  # noqa: NPY002
        premature = []
        for position, step in enumerate(self._job.steps):
            if not self._execute(position):
                premature.append(position)
            for task in step.checks:
                self._check(task, last_chance=False)
        # A moved cell may have come before the names that it needs.
        while premature and (still := [p for p in premature if not self._execute(p)]) != premature:
            premature = still
        for task in self._job.tasks:
            self._check(task, last_chance=True)
        self._verify()
        self._send("done")

    def _execute(self, position: int) -> bool:
        """Run a statement; False if it lacked a name that may be defined further down."""
        steps, namespace = self._job.steps, self._shell.user_ns
        step = steps[position]
        source, events = self._job.blocks[step.block], self._examiner.history.events
        try:
            statement = _read_cell(step.cell, source)[step.statement or 0]
        except UNREADABLE as error:
            events.append(Event(step.cell, source, None, Failure(source, error, None, namespace)))
            return True
        events[:] = [event for event in events if event.statement is not statement]
        events.append(event := Event(step.cell, source, statement))
        if position in self._stopped:
            limit = LimitReached(*self._stopped[position])
            event.failure = Failure(source, limit, statement, namespace)
            return True
        if statement.is_self_check:
            return True
        self._begin("statement", position)
        try:
            ends_cell = position + 1 == len(steps) or steps[position + 1].cell != step.cell
            self._shell.run_statement(statement, ends_cell)
        except MemoryError:
            self._run_out_of_memory()
        except BaseException as error:
            is_syntax = isinstance(error, SyntaxError)  # such as `return` outside a function
            event.failure = Failure(source, error, None if is_syntax else statement, namespace)
            if isinstance(error, InputRequested):
                self._send("input")
            elif not isinstance(error, NotImplementedError | LimitReached):  # named at their task
                self._send("error", error_text(error))
            return not isinstance(error, NameError)
        if self._confinement.is_bloated():
            self._run_out_of_memory()
        for task in statement.binds & self._stopped.keys():
            if callable(namespace.get(task)):
                # Whatever calls it would be stopped too, through no fault of its own.
                namespace[task] = _raising(*self._stopped[task])
        return True

    def _check(self, task: str, last_chance: bool) -> None:
        if task not in self._open_tasks:
            return
        if isinstance(opened := self._shell.user_ns.get("sheet"), OpenSheet):
            self._examiner.student = normalise_id(opened.student)
        self._verify()
        self._checking = task
        self._begin("check", task)
        try:
            examination = self._examiner.examine(task)
        except MemoryError:
            self._run_out_of_memory()
        except Exception as error:
            self._leave("checker-failed", f"{type(error).__name__}: {error}"[:500])
        self._verify()
        if self._reported.get(task) is not examination:
            self._reported[task] = examination
            self._report(examination)
        bloated = self._confinement.is_bloated()
        if last_chance or bloated or examination.result.score == 1:
            self._open_tasks.remove(task)
            self._send("settled", task)
        if bloated:
            self._leave("restart")

    def _report(self, examination: Examination) -> None:
        result = examination.result
        # The feedback shows a function's code anyway, but not what a calculation gave.
        is_value = not callable(self._shell.user_ns.get(result.task)) and result.score < 1
        details = filter(None, (result.details, result.judged if is_value else ""))
        verdict = {
            "score": result.score,
            "mistake": result.mistake,
            "explanation": result.explanation[:4000],
            "details": "\n\n".join(details)[:4000],
            "section": result.section,
            "student": self._examiner.student[:200],
            "has_values": examination.has_values,
            "cell": examination.definition.cell if examination.definition else 0,
        }
        self._send("result", verdict)

    def _begin(self, kind: str, which: int | str) -> None:
        self._send(kind, which)
        self._confinement.restart_clock(which)
        source = random.Random(f"{self._job.seed} {which}")
        vars(np.random.bit_generator)["randbits"] = source.getrandbits

    def _pace(self, score: float) -> None:
        self._send("score", score)
        self._confinement.restart_clock(self._checking)

    def _verify(self) -> None:
        for name in self._seal.restore()[:5]:
            if name != "numpy.random.seed":  # `np.random.seed = 1` is a common slip
                self._send("tampered", name)

    def _send(self, kind: str, value: Any = None) -> None:
        self._events.write(self._encode([self._job.token, kind, value]) + "\n")

    def _run_out_of_memory(self) -> NoReturn:
        self._shell.user_ns.clear()
        self._leave("out-of-memory")

    def _leave(self, kind: str, value: Any = None) -> NoReturn:
        self._send(kind, value)
        os._exit(0)


def _raising(code: str, text: str) -> Any:
    def stopped(*arguments: object, **keywords: object) -> NoReturn:
        raise LimitReached(code, text)

    return stopped
