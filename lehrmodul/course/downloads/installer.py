"""Installs the package from the course's site into a student's kernel.

The site carries this file with a call of `install` appended, and a notebook's first cell runs it.
It must manage with the standard library, also of a Python that is too old for the course.
"""

from __future__ import annotations

import hashlib
import importlib
import importlib.metadata as metadata
import json
import os
import re
import shutil
import site
import subprocess
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from tempfile import TemporaryDirectory

# The running kernel and the student's other work rest on these, so they are never replaced.
KEPT = {"ipython", "ipykernel", "numpy", "pandas"}

_TEXTS = {
    "installing": (
        "Das Paket lehrmodul {offered} wird installiert. Das kann eine Minute dauern …",
        "Installing the package lehrmodul {offered}. This can take a minute …",
    ),
    "done": ("Fertig.", "Done."),
    "grading": (
        "Bei der Bewertung wird nichts installiert, auch nicht lehrmodul {needed}.",
        "Grading installs nothing, not even lehrmodul {needed}.",
    ),
    "stale": (
        "Die Website hat nicht den neuesten Stand des Pakets geliefert. Führen Sie die Zelle in "
        "einigen Minuten noch einmal aus. Bleibt es dabei, so sagen Sie Ihrer Lehrperson Bescheid.",
        "The site did not send the package in its latest state. Run the cell again in a few "
        "minutes. If that does not help, tell your instructor.",
    ),
    "interrupted": (
        "Die Installation wurde unterbrochen. Führen Sie die Zelle noch einmal aus.",
        "The installation was interrupted. Run the cell again.",
    ),
    "site too old": (
        "Dieses Notebook braucht lehrmodul {needed}, aber die Website des Kurses bietet erst "
        "{offered} an. Bitten Sie Ihre Lehrperson, die Website zu aktualisieren.",
        "This notebook needs lehrmodul {needed}, but the course's site offers only {offered}. "
        "Ask your instructor to update the site.",
    ),
    "too old": (
        "Dieser Kernel hat {name} {found}, der Kurs braucht mindestens {least}. Es wurde nichts "
        "verändert. Wählen Sie einen neueren Kernel, falls es einen gibt, oder einen anderen Weg "
        "von der Seite „Erste Schritte“. Auf dem Server Ihres Kurses: Sagen Sie Ihrer Lehrperson "
        "Bescheid.",
        "This kernel has {name} {found}, and the course needs at least {least}. Nothing was "
        'changed. Choose a newer kernel if there is one, or another route from the page "Getting '
        "started\". On your course's server: tell your instructor.",
    ),
    "failed": (
        "Das Paket ließ sich nicht installieren. Prüfen Sie Ihre Internetverbindung und führen Sie "
        "die Zelle noch einmal aus. Hilft das nicht, so zeigen Sie Ihrer Lehrperson diese "
        "Meldung:\n\n{output}\n",
        "The package could not be installed. Check your internet connection and run the cell "
        "again. If that does not help, show your instructor this message:\n\n{output}\n",
    ),
    "restart": (
        "Das Paket ist installiert. Dabei wurde eine Bibliothek erneuert, die schon geladen war. "
        "Starten Sie deshalb den Kernel neu und führen Sie die Zelle noch einmal aus.",
        "The package is installed. That updated a library which was loaded already, so restart "
        "the kernel and run the cell again.",
    ),
    "hidden": (
        "Python hält {path} für das Paket lehrmodul. Benennen Sie diese Datei oder diesen Ordner "
        "um und führen Sie die Zelle noch einmal aus.",
        "Python takes {path} for the package lehrmodul. Rename that file or folder and run the "
        "cell again.",
    ),
    "help": ("Hilfe", "Help"),
}
# pip's cache would answer with the wheel that had this address before.
_PIP = ("pip", "install", "-q", "--prefer-binary", "--retries=2", "--no-input", "--no-cache-dir")
_MAY_NOT_WRITE = re.compile(r"externally-managed|Errno (1|13|30)\]|WinError 5\]")


class NotInstalled(Exception):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback."""
        return [str(self)]


class _Stop(Exception):
    def __init__(self, text: str, **values: object) -> None:
        self.text, self.values = text, values


def install(
    address: str, lang: str, needed: str, wheel: str, floors: dict[str, str], stamps: bytes
) -> None:
    """``wheel`` lies below ``address``; ``floors`` has the oldest usable Python and `KEPT`.

    ``stamps`` is the wheel's file of that name, which tells apart the packages of one version.
    """
    offered = wheel.split("-")[1]

    def say(text: str, **values: object) -> str:
        return _TEXTS[text][lang != "de"].format(needed=needed, offered=offered, **values)

    try:
        if os.environ.get("NBGRADER_EXECUTION"):
            raise _Stop("grading")
        if sys.modules.get("lehrmodul", True) is None:
            raise _Stop("restart")
        if _is_in_use(needed, stamps) or _use_own_folder(needed, stamps):
            return
        if _numbers(offered) < _numbers(needed):
            raise _Stop("site too old")
        before = _versions()
        for name, least in floors.items():
            if _numbers(before.get(name, least)) < _numbers(least):
                raise _Stop("too old", name=name, found=before[name], least=least)
        print(say("installing"), flush=True)
        # The wheel keeps its name when a course changes, and a proxy may still have the last one.
        is_cached = stamps and not address.startswith("file:")
        query = f"?{hashlib.sha256(stamps).hexdigest()[:12]}" if is_cached else ""
        is_swap = before.get("lehrmodul") == offered and "lehrmodul._install" in sys.modules
        _install(f"{address}/{wheel}{query}", before, is_swap)
        _take_into_use(before)
        print(say("done" if _is_in_use(needed, stamps) else "stale"))
    except KeyboardInterrupt:
        raise NotInstalled(say("interrupted")) from None
    except _Stop as stop:
        page = f"{address}/{lang}/getting-started.html#start-trouble"
        raise NotInstalled(f"{say(stop.text, **stop.values)}\n{say('help')}: {page}") from None


def _install(wheel: str, present: dict[str, str], is_swap: bool) -> None:
    """In a swap, a working package gives way to one of the same version, with the same needs."""
    # Environments made by uv have no pip.
    if not PathFinder.find_spec("pip"):
        _run("ensurepip")
    with TemporaryDirectory() as scratch:
        constraints, report = Path(scratch, "constraints.txt"), Path(scratch, "report.json")

        def install_keeping(names: set[str], *options: str) -> None:
            pins = (f"{name}=={present[name]}\n" for name in names if name in present)
            constraints.write_text("".join(pins), encoding="utf-8")
            _run(*_PIP, "--constraint", str(constraints), *options, wheel)

        try:
            # Unless forced, pip may keep another course's package of the same version.
            install_keeping(KEPT, *(("--force-reinstall", "--no-deps") if is_swap else ()))
        except _Stop as stop:
            if not _MAY_NOT_WRITE.search(str(stop.values["output"])):
                raise
            found = []
            if not is_swap:
                # With --target pip would fetch a second NumPy, so first ask it what is lacking.
                # What a kernel loads before its first cell could never come from that folder.
                install_keeping(KEPT | _loaded(), "--dry-run", "--report", str(report))
                found = [one["metadata"] for one in json.loads(report.read_bytes())["install"]]
            lacking = [f"{m['name']}=={m['version']}" for m in found if m["name"] != "lehrmodul"]
            for earlier in _own_folder().glob("lehrmodul-*.dist-info"):  # which pip would leave
                shutil.rmtree(earlier)
            _run(*_PIP, "--no-deps", "--upgrade", "--target", str(_own_folder()), wheel, *lacking)
            sys.path.insert(0, str(_own_folder()))


def _run(*arguments: str) -> None:
    outcome = subprocess.run(
        [sys.executable, "-m", *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        env=dict(os.environ, PIP_DISABLE_PIP_VERSION_CHECK="1"),
    )
    if outcome.returncode:
        raise _Stop("failed", output=outcome.stdout.strip()[-3000:])


def _own_folder() -> Path:
    """Takes the package where the kernel's Python is read-only, or is the operating system's."""
    python = hashlib.sha256(f"{sys.prefix} {sys.version}".encode()).hexdigest()[:12]
    return Path.home() / ".lehrmodul" / f"kernel-{python}"


def _has_package(folder: Path, needed: str, stamps: bytes) -> bool:
    """Whether ``folder`` has it new enough, and for the course as the site has it now."""
    there = metadata.distributions(name="lehrmodul", path=[str(folder)])
    file = folder / "lehrmodul" / "_course" / "stamps.json"
    is_new_enough = any(_numbers(one.version) >= _numbers(needed) for one in there)
    return is_new_enough and (file.read_bytes() if file.is_file() else b"") == stamps


def _is_in_use(needed: str, stamps: bytes) -> bool:
    loaded = getattr(sys.modules.get("lehrmodul._install"), "__file__", None)
    return loaded is not None and _has_package(Path(loaded).parents[1], needed, stamps)


def _use_own_folder(needed: str, stamps: bytes) -> bool:
    if not _has_package(_own_folder(), needed, stamps):
        return False
    sys.path.insert(0, str(_own_folder()))
    _forget_package()
    return True


def _take_into_use(before: dict[str, str]) -> None:
    # Python looks into the user's folder only if that was there when it started.
    users = site.getusersitepackages()
    if site.ENABLE_USER_SITE and users not in sys.path and Path(users).is_dir():
        sys.path.insert(0, users)
    _forget_package()
    renewed = {name for name, now in _versions().items() if before.get(name, now) != now}
    if renewed and renewed & _loaded():
        # This makes its import fail, so that the restart cannot be skipped.
        sys.modules["lehrmodul"] = None  # type: ignore[assignment]
        raise _Stop("restart")
    found = importlib.import_module("lehrmodul")
    if not hasattr(found, "require_version"):
        del sys.modules["lehrmodul"]
        raise _Stop("hidden", path=getattr(found, "__path__", [found.__file__])[0])


def _forget_package() -> None:
    # It is pure Python, so an older version can give way without a restart.
    for name in [name for name in sys.modules if name.partition(".")[0] == "lehrmodul"]:
        del sys.modules[name]
    importlib.invalidate_caches()


def _loaded() -> set[str]:
    """The other packages that this kernel has imported."""
    owners = metadata.packages_distributions()
    names = (name for module in list(sys.modules) for name in owners.get(module, ()) if name)
    return set(map(_canonical, names)) - {"lehrmodul"}


def _versions() -> dict[str, str]:
    versions = {"Python": sys.version.split()[0]}
    for about in (one.metadata for one in metadata.distributions()):
        # An interrupted installation leaves entries without these.
        if about and "Name" in about and "Version" in about:
            versions.setdefault(_canonical(about["Name"]), about["Version"])
    return versions


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
