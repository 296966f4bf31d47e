"""A process that imports the libraries once and forks a worker for each submission (Linux).

Imports take far longer than grading. The server itself never sees a submission or the secret,
so a worker inherits nothing that it should not know. For each request it forks a keeper, which
joins the submission's own bubblewrap sandbox, forks the worker there, and ends it when told to.
"""

import contextlib
import ctypes
import fcntl
import gc
import os
import signal
import socket
import sys
from pathlib import Path
from typing import NoReturn

from lehrmodul.submission.execution import worker
from lehrmodul.submission.execution.integrity import Seal
from lehrmodul.tasks.catalogue import sheets

assert sys.platform == "linux"

_NAMESPACES = ("ipc", "uts", "net", "cgroup", "pid", "mnt")
_NS_GET_USERNS = 0xB701
_PR_CAPBSET_DROP = 24
_PR_SET_NO_NEW_PRIVS = 38
_CAPABILITY_VERSION_3 = 0x20080522

_libc = ctypes.CDLL(None, use_errno=True)


def main() -> None:
    requests = socket.socket(fileno=os.dup(0))
    seal = worker.preload([task for s in sheets().values() for task in s.whole.tasks], plots=True)
    gc.freeze()  # the collector would otherwise copy every page in every worker
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        sandbox_pid, channels, _, _ = socket.recv_fds(requests, 32, 2)
        if not sandbox_pid:
            return
        if os.fork() == 0:
            requests.close()
            _keep(seal, int(sandbox_pid), *channels)
        for channel in channels:
            os.close(channel)


def _keep(seal: Seal, sandbox_pid: int, channel: int, control: int) -> NoReturn:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        if sandbox_pid:
            _join(sandbox_pid)
        pid = os.fork()
        if pid == 0:
            os.close(control)
            os.setsid()
            os.dup2(channel, 0)
            os.dup2(channel, 1)
            os.close(channel)
            worker.main(seal)
        os.close(channel)
        with contextlib.suppress(OSError):
            os.read(control, 1)  # also returns when the grader has been killed
        for kill in (os.kill, os.killpg):
            with contextlib.suppress(ProcessLookupError):
                kill(pid, signal.SIGKILL)
        os.write(control, b"%d" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
    finally:
        os._exit(0)


def _join(pid: int) -> None:
    """Enter the namespaces of a running sandbox and give up every privilege, as bwrap does."""
    theirs = {
        name: os.open(f"/proc/{pid}/ns/{name}", os.O_RDONLY) for name in ("user", *_NAMESPACES)
    }
    foreign = [name for name in _NAMESPACES if not _is_mine(theirs[name], name)]
    if not {"net", "pid", "mnt"} <= set(foreign):
        raise OSError("not a sandbox")
    # For an ordinary user bwrap nests two user namespaces, and the outer one owns the others.
    owner = fcntl.ioctl(theirs["mnt"], _NS_GET_USERNS)
    nested = not os.path.sameopenfile(owner, theirs["user"])
    order = [] if _is_mine(owner, "user") else [owner]
    order += [theirs[name] for name in foreign]
    order += [theirs["user"]] if nested else []
    for namespace in order:
        _succeed(_libc.setns(namespace, 0))
    for namespace in (owner, *theirs.values()):
        os.close(namespace)

    _succeed(_prctl(_PR_SET_NO_NEW_PRIVS, 1))
    for capability in range(64):
        _prctl(_PR_CAPBSET_DROP, capability)  # fails beyond the last that the kernel knows
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0)
    _succeed(_libc.capset(header, (ctypes.c_uint32 * 6)()))


def _is_mine(namespace: int, name: str) -> bool:
    return os.path.samestat(os.fstat(namespace), Path(f"/proc/self/ns/{name}").stat())


def _prctl(option: int, value: int) -> int:
    return int(_libc.prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0))))


def _succeed(result: int) -> None:
    if result != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


if __name__ == "__main__":
    main()
