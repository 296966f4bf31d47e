"""Starts JupyterLab with the exercise sheets: python3 start.py

The first run sets up a Python environment in ~/.lehrmodul, and changes nothing else.
Options are passed on to JupyterLab.
It must manage with the standard library, also of a Python that is too old for the course.
"""

from __future__ import annotations

import hashlib
import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

LANG = "en"
SITE = ""
OLDEST_PYTHON = (3, 11)

# Not beside the sheets: that folder may be synchronised with a cloud, or lie too deep for Windows.
ENVIRONMENT = Path.home() / ".lehrmodul" / "python{}.{}".format(*sys.version_info)
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))
# This file tells apart the packages that courses make of one version.
STAMPS = "lehrmodul/_course/stamps.json"
ABOUT = "import importlib.metadata as m; about = m.distribution('lehrmodul'); "

TEXTS = {
    "old": (
        "Dies ist Python {found}, der Kurs braucht mindestens {least}. Installieren Sie das "
        "neueste von https://www.python.org/downloads/ und starten Sie in einem neuen Fenster.",
        "This is Python {found}, and the course needs at least {least}. Install the newest from "
        "https://www.python.org/downloads/ and start again in a new window.",
    ),
    "alone": (
        "Neben start.py fehlt der Ordner package. Entpacken Sie die ganze Zip-Datei und starten "
        "Sie aus dem entpackten Ordner.",
        "The folder package is missing beside start.py. Extract the whole zip file, and start "
        "from the extracted folder.",
    ),
    "installing": (
        "Der Kurs wird in {folder} eingerichtet. Beim ersten Mal dauert das einige Minuten …",
        "Setting up the course in {folder}. The first time, this takes a few minutes …",
    ),
    "no environment": (
        "Die Python-Umgebung ließ sich nicht anlegen; der Grund steht oben. Unter Debian und "
        "Ubuntu hilft meist: sudo apt install python3-venv",
        "The Python environment could not be made; the reason is given above. On Debian and Ubuntu "
        "this usually helps: sudo apt install python3-venv",
    ),
    "not installed": (
        "Die Installation blieb unvollständig; der Grund steht oben. Prüfen Sie Ihre "
        "Internetverbindung und starten Sie erneut. Hilft das nicht, so zeigen Sie Ihrer "
        "Lehrperson dieses Fenster.",
        "The installation did not finish; the reason is given above. Check your internet "
        "connection and start again. If that does not help, show your instructor this window.",
    ),
    "starting": (
        "JupyterLab öffnet sich gleich im Browser. Lassen Sie dieses Fenster offen, solange Sie "
        "arbeiten. Zum Beenden wählen Sie in JupyterLab File und Shut Down.",
        "JupyterLab will open in your browser. Leave this window open while you work. To stop, "
        "choose File and Shut Down in JupyterLab.",
    ),
}


def say(text: str, **values: object) -> str:
    return TEXTS[text][LANG != "de"].format(**values)


def succeeds(*command: str) -> bool:
    return subprocess.run(command).returncode == 0


def answer_to(code: str) -> str:
    """What the environment's Python prints; nothing if it is missing or fails."""
    try:
        outcome = subprocess.run([PYTHON, "-I", "-c", code], capture_output=True, text=True)
    except OSError:
        return ""
    return outcome.stdout.strip()


def numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def has_course_of(wheel: Path) -> bool:
    """Any notebook may have replaced the package. From this course's site, it is the newer one."""
    with ZipFile(wheel) as archive:
        wanted = archive.read(STAMPS).decode() if STAMPS in archive.namelist() else ""
    present = answer_to(f"{ABOUT}print(about.locate_file({STAMPS!r}).read_text())")
    if wanted in ("", present):
        return True
    origin = answer_to(f"{ABOUT}print(about.read_text('direct_url.json'))")
    return bool(SITE) and f'"{SITE}/package/' in origin


def set_up(package: list[str], content: bytes, version: str = "", has_course: bool = True) -> None:
    """Does nothing, and needs no network, while the environment has this package or a later one."""
    stamp, fingerprint = ENVIRONMENT / "installed", hashlib.sha256(content).digest()
    installed = answer_to(f"{ABOUT}print(about.version)")
    is_later = version and numbers(installed) > numbers(version)
    is_set_up = stamp.is_file() and (is_later or stamp.read_bytes() == fingerprint)
    if installed and is_set_up and has_course:
        return
    print(say("installing", folder=ENVIRONMENT), flush=True)
    works = answer_to("import pip; print(pip.__version__)")
    if not works and not succeeds(sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)):
        sys.exit(say("no environment"))
    pip = (PYTHON, "-m", "pip", "--disable-pip-version-check", "install", "--no-compile", *package)
    # Unless forced, pip keeps another course's package of the same version.
    replaced = not installed or succeeds(*pip, "--quiet", "--force-reinstall", "--no-deps")
    if not (replaced and succeeds(*pip, "--prefer-binary", "jupyterlab")):
        sys.exit(say("not installed"))
    stamp.write_bytes(fingerprint)


def main(folder: Path) -> None:
    """``folder`` is the site's download, extracted, or the project's own."""
    os.chdir(folder)
    # Ctrl+C is for pip and for JupyterLab, which asks before it ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(say("old", found=sys.version.split()[0], least="{}.{}".format(*OLDEST_PYTHON)))
    wheels, project = list(folder.glob("package/lehrmodul-*.whl")), folder / "pyproject.toml"
    if wheels:
        wheel, sheets = max(wheels, key=lambda file: numbers(file.name)), "sheets"
        version = wheel.name.split("-")[1]
        set_up([f"package/{wheel.name}"], wheel.read_bytes(), version, has_course_of(wheel))
    elif project.is_file():
        sheets = "exercises"
        set_up(["--editable", "."], bytes(folder) + project.read_bytes())
    else:
        sys.exit(say("alone"))

    print(say("starting"), flush=True)
    # So that a terminal in JupyterLab knows the command lehrmodul.
    os.environ["PATH"] = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    lab = (PYTHON, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{sheets}")
    sys.exit(0 if succeeds(*lab, *sys.argv[1:]) else 1)


if __name__ == "__main__":
    main(Path(__file__).resolve().parent)
