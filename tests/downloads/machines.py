"""A student's Python apart from ours, a site on loopback, and small wheels to offer there."""

import json
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from importlib.metadata import distribution

from uv import find_uv_bin

from lehrmodul._paths import PACKAGE
from lehrmodul.course.book.serve import open_server
from lehrmodul.course.downloads.archive import zipped

_VERSIONS = """\
import importlib.metadata, json
print(json.dumps({d.name.lower(): d.version for d in importlib.metadata.distributions()}))"""


def uv(*arguments):
    outcome = subprocess.run([find_uv_bin(), *map(str, arguments)], capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr


@contextmanager
def serving(folder, port=0):
    with open_server(folder, port) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Machine:
    """An empty environment and home folder in ``folder``."""

    def __init__(self, folder, python=sys.executable):
        self.home, self.prefix = folder / "home", folder / "python"
        self.home.mkdir(parents=True)
        uv("venv", "--python", python, self.prefix)
        self.python = self.prefix / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.packages = next(self.prefix.rglob("site-packages"))
        self.variables = {
            **{name: value for name, value in os.environ.items() if not name.startswith("PYTHON")},
            **dict.fromkeys(("HOME", "USERPROFILE"), str(self.home)),
            "PYTHONUTF8": "1",
            "no_proxy": "127.0.0.1",
        }

    def offline(self, wheels):
        """pip then finds nothing but the folder ``wheels``. It is ours, which is compiled."""
        (self.packages / "pip").symlink_to(distribution("pip").locate_file("pip"))
        self.variables |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)}
        return self

    def put(self, wheel):
        uv("pip", "install", "--python", self.python, "--no-deps", wheel)

    def run(self, code, within=()):
        return subprocess.run(
            [*within, self.python, "-c", code],
            cwd=self.home,
            env=self.variables,
            capture_output=True,
            encoding="utf-8",
        )

    def versions(self):
        return json.loads(self.run(_VERSIONS).stdout)


def write_wheel(folder, name, version, files=None, requires=()):
    info = f"{name}-{version}.dist-info"
    about = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    contents = (files or {f"{name}.py": b""}) | {
        f"{info}/METADATA": "\n".join(about + [f"Requires-Dist: {r}" for r in requires]).encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = "".join(f"{file},,\n" for file in (*contents, f"{info}/RECORD"))
    path = folder / f"{name}-{version}-py3-none-any.whl"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(zipped(contents | {f"{info}/RECORD": record.encode()}))
    return path


def stamps_file(stamp):
    return json.dumps({"sheet": stamp}).encode() if stamp else b""


def small_package(folder, version, requires=(), stamp=""):
    """As much of lehrmodul as a notebook's install code uses. With a ``stamp``, a course's."""
    files = {f"lehrmodul/{path.name}": path.read_bytes() for path in PACKAGE.glob("_[!_]*.py")}
    files["lehrmodul/_sources/_toc.yml"] = b""
    if stamp:
        files["lehrmodul/_course/stamps.json"] = stamps_file(stamp)
    loaded = f"{version} {stamp}".strip()
    start = f"from lehrmodul._install import require_version\nLOADED = {loaded!r}"
    files["lehrmodul/__init__.py"] = start.encode()
    return write_wheel(folder, "lehrmodul", version, files, requires)
