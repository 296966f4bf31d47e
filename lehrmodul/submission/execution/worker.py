"""The process in which one student's code runs and is checked. See `job` for what it reports."""

import base64
import importlib
import json
import os
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

from lehrmodul.submission.execution.integrity import Seal
from lehrmodul.submission.execution.job import Job, Step
from lehrmodul.submission.execution.lifeline import follow_grader
from lehrmodul.submission.execution.session import Session
from lehrmodul.submission.execution.shell import start_shell
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Task
from lehrmodul.tasks.result import UNANSWERED

_PLOTTING = ("matplotlib.pyplot", "matplotlib.backends.backend_agg")


def preload(tasks: Iterable[Task], *, plots: bool) -> Seal:
    """Import what students import, before any clock runs."""
    # Matplotlib keeps its list of fonts in the home folder, and takes seconds to make a new one.
    os.environ.update(HOME=sys.argv[1], USERPROFILE=sys.argv[1])
    importlib.import_module("matplotlib").get_cachedir()
    for module in ("scipy.stats", "lehrmodul.tasks.student", *(_PLOTTING if plots else ())):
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
        if seal is None:  # a forked worker has its keeper
            follow_grader(0)
        # What a notebook prints is thrown away, so there cannot be too much of it.
        nothing = os.open(os.devnull, os.O_RDWR)
        for standard_stream in (0, 1, 2):
            os.dup2(nothing, standard_stream)
        plots = any("plot" in block for block in job.blocks)
        seal = seal or preload(load_sheet(job.sheet).whole.tasks, plots=plots)
        _move_in(job)
        not_copied = _copy(job.files)
        Session(job, events, seal).run(not_copied)
    finally:
        os._exit(0)  # without waiting for a student's threads or exit handlers


def _move_in(job: Job) -> None:
    os.chdir(job.folder)
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), job.folder))
    os.environ["NBGRADER_EXECUTION"] = "autograde"  # turns self-checks off
    tempfile.tempdir = job.folder
    sys.path.append(job.folder)


def _copy(files: dict[str, str]) -> dict[str, str]:
    """Write the files into the working directory, and say why any could not be."""
    causes = {}
    for name, content in files.items():
        path = Path.cwd() / name
        try:
            # To Windows, aux.py is a device and C:x.py lies elsewhere.
            if os.path.split(os.path.abspath(path)) != (str(Path.cwd()), name):  # noqa: PTH100
                raise OSError("this system does not allow the name")
            with path.open("xb") as stream:  # Data.csv may be data.csv here
                stream.write(base64.b64decode(content))
        except (OSError, ValueError) as error:
            causes[name] = f"no copy could be made: {getattr(error, 'strerror', None) or error}"
    return causes


if __name__ == "__main__":
    main()
