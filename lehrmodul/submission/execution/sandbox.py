"""What a submission can see: the environment of its process, and the bubblewrap command."""

import os
import shutil
import site
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import lehrmodul
from lehrmodul._course_file import active_course, course_variable
from lehrmodul._paths import PACKAGE
from lehrmodul.tasks.catalogue import sheets

FOLDER = "/submission"
MAX_FOLDER_MB = 64

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store"),
    *("/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache"),
)
# Each thread of a numerical library would count towards the processor time.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# Python may not start without the first two; by the others Matplotlib finds its fonts and cache.
_NEEDED_ON_WINDOWS = ("SYSTEMROOT", "PATH", "WINDIR", "LOCALAPPDATA")


def environment() -> dict[str, str]:
    """Variables for a process that runs submissions: none of the instructor's."""
    # The first entry of sys.path is the script's folder or the working directory. It stays only if
    # this package comes from there, or the worker would run another one's sheets.
    first = [str(PACKAGE.parent)] if Path(sys.path[0]).resolve() == PACKAGE.parent else []
    paths = first + [path for path in sys.path[1:] if Path(path).is_absolute()]
    variables = {
        "PATH": os.defpath,
        "PYTHONPATH": os.pathsep.join([*paths, str(PACKAGE.parent)]),
        "PYTHONHASHSEED": "0",  # a regrade must meet sets in the same order
        "PYTHONUTF8": "1",
        "MPLBACKEND": "agg",
        **dict.fromkeys(_THREADS, "1"),
        **course_variable(),
    }
    needed = _NEEDED_ON_WINDOWS if sys.platform == "win32" else ("LD_LIBRARY_PATH",)
    return variables | {name: os.environ[name] for name in needed if name in os.environ}


def python(module: str) -> list[str]:
    """The command for a worker or the fork server. Its argument is for `worker.preload`."""
    name = f"lehrmodul.submission.execution.{module}"
    return [sys.executable, "-P", "-m", name, str(Path.home())]


@dataclass(frozen=True)
class Sandbox:
    """No network, no other process, and no files but the system's and Python's, read-only."""

    command: tuple[str, ...]


def find_sandbox(hidden: Iterable[Path]) -> Sandbox | str:
    """A sandbox that works here and does not show ``hidden``, or else why there is none."""
    program = shutil.which("bwrap")
    if program is None:
        return "bubblewrap (bwrap) not found"
    command = (program, *_options(hidden))
    trial = subprocess.run(
        [*command, sys.executable, "-P", "-c", "import lehrmodul"],
        env=environment(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if trial.returncode:
        return (trial.stderr.strip().splitlines() or ["bwrap failed"])[-1]
    return Sandbox(command)


def _options(hidden: Iterable[Path]) -> list[str]:
    options = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    options += ["--proc", "/proc", "--dev", "/dev"]
    for folder in ("/tmp", "/dev/shm", FOLDER):
        options += ["--size", str(MAX_FOLDER_MB * 2**20), "--tmpfs", folder]
    visible = _visible()
    for path in visible:
        options += ["--ro-bind", str(path), str(path)]
    for secret in (path.resolve() for path in hidden):
        # An instructor may keep the class inside a folder that Python needs.
        for path in visible:
            if secret.is_relative_to(path.resolve()) and secret.exists():
                inside = str(path / secret.relative_to(path.resolve()))
                cover = ["--tmpfs", inside, "--remount-ro"]
                options += [*(cover if secret.is_dir() else ["--ro-bind", os.devnull]), inside]
    return [*options, "--remount-ro", "/dev", "--remount-ro", "/", "--chdir", FOLDER]


def _visible() -> list[Path]:
    # Of a checkout only what the checker reads is shown, for the class may lie beside it. The same
    # goes for a virtual environment that was made in the course's own folder.
    prefixes = {sys.prefix, sys.base_prefix, sys.exec_prefix, sys.base_exec_prefix}
    parts = ("bin", "lib", "lib64", "share/zoneinfo", "pyvenv.cfg")
    wanted = {Path(prefix, part) for prefix in prefixes for part in parts}
    wanted |= {Path(path) for path in (*_SYSTEM, *site.getsitepackages())}
    wanted |= {Path(path) for path in sys.path if path.endswith(("site-packages", "dist-packages"))}
    for package in (PACKAGE, Path(lehrmodul.__file__).parent):
        wanted |= {package, package.parent / "solutions", package.parent / "book" / "en"}
    # Of the course's folder likewise, and none of its unpublished sheets.
    wanted |= set(filter(None, [active_course().file]))
    wanted |= {file for sheet in sheets().values() for file in sheet.own_files}
    program = Path(sys.executable)
    while program.is_symlink():
        program = Path(os.path.normpath(program.parent / program.readlink()))
        wanted |= {program.parent, program.parent.parent / "lib"}
    present = sorted(path for path in wanted if path.exists())
    return [path for path in present if not any(above in present for above in path.parents)]
