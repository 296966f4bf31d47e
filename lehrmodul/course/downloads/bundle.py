"""An edition's one download: sheets, chapters, the package, and the script that starts them."""

from collections.abc import Mapping
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.course.downloads.archive import zipped
from lehrmodul.course.downloads.package import wheel_path

_README = Text("LIESMICH.txt", "README.txt")
_INSTRUCTIONS = Text(
    """\
So starten Sie JupyterLab mit den Übungsblättern

Sie brauchen Python 3.11 oder neuer, etwa von https://www.python.org/downloads/.
Entpacken Sie zuerst den ganzen Ordner.

Windows:       Doppelklicken Sie auf start.bat.
macOS, Linux:  Öffnen Sie das Terminal, tippen Sie python3 und ein Leerzeichen,
               ziehen Sie start.py in das Fenster und drücken Sie Enter.

Der erste Start braucht Internet und einige Minuten. Lassen Sie das Fenster offen,
solange Sie arbeiten.

sheets     die Übungsblätter; hier speichern Sie Ihre Arbeit
notebooks  die Kapitel des Buchs als Notebooks
package    das Python-Paket des Kurses
""",
    """\
How to start JupyterLab with the exercise sheets

You need Python 3.11 or later, for instance from https://www.python.org/downloads/.
Extract the whole folder first.

Windows:       Double-click start.bat.
macOS, Linux:  Open the Terminal, type python3 and a space,
               drag start.py into the window and press Enter.

The first start needs the internet and a few minutes. Leave the window open
while you work.

sheets     the exercise sheets; your work is saved here
notebooks  the book's chapters as notebooks
package    the course's Python package
""",
)


def bundle_name(lang: str) -> str:
    return f"lehrmodul-{lang}.zip"


def bundle(site: Mapping[str, bytes], lang: str, url: str | None = None) -> bytes:
    """``site`` has the other files of the site at ``url`` by their paths."""
    script = Path(__file__).with_name("start.py").read_text(encoding="utf-8")
    script = script.replace('\nSITE = ""\n', f'\nSITE = "{url or ""}"\n')
    batch = Path(__file__).with_name("start.bat").read_text(encoding="utf-8")
    files = {
        _README(lang): _INSTRUCTIONS(lang).encode(),
        "start.py": script.replace('\nLANG = "en"\n', f'\nLANG = "{lang}"\n').encode(),
        "start.bat": batch.replace("\n", "\r\n").encode(),
        wheel_path(): site[wheel_path()],
    }
    for name in sorted(site):
        if name.startswith((f"{lang}/sheets/", f"{lang}/notebooks/")):
            files[name.removeprefix(f"{lang}/")] = site[name]
    folder = Path(bundle_name(lang)).stem
    return zipped({f"{folder}/{name}": content for name, content in files.items()})
