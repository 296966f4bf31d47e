"""The text and code that open and close every sheet."""

import textwrap
from collections.abc import Mapping

from lehrmodul._address import LOCAL_URL
from lehrmodul._install import install_code
from lehrmodul._language import Text

IMPORTS = """\
import numpy as np
import pandas as pd
from scipy import stats"""
SUMMARY_CODE = "sheet.summary()"
HOW_TO = Text(
    """\
**So arbeiten Sie mit diesem Blatt**

1. Tragen Sie in der nächsten Zelle Ihre Kennung ein, etwa Ihre Matrikelnummer, und führen Sie \
die Zelle aus (Umschalt + Enter). Aus der Kennung entstehen Ihre persönlichen Daten.
2. Ersetzen Sie in jeder Antwortzelle den Platzhalter (`...` oder `raise NotImplementedError`) \
durch Ihre Antwort. Die erste Zeile der Zelle und die vorgegebenen Namen bleiben stehen. Zahlen \
haben im Code einen Dezimalpunkt.
3. Führen Sie die Antwortzelle und dann die Prüfzelle darunter aus, so oft Sie möchten. Sie nennt \
Ihre Punkte und erklärt Fehler, die sie erkennt.
4. Kommen Sie nicht weiter, so schreiben Sie in eine neue Zelle `sheet.hint("{task}")`, mit dem \
Namen der Aufgabe aus der ersten Zeile der Antwortzelle. Jeder Aufruf verrät etwas mehr. Hinweise \
kosten keine Punkte.

Sie dürfen Zellen hinzufügen. Ihre Funktionen dürfen NumPy, SciPy, pandas und einander verwenden, \
aber nicht die Statistikfunktionen von `lehrmodul`. Bewertet werden sie mit anderen Eingaben als \
in der Prüfzelle. Ein Fehler in einer früheren Aufgabe wird nur dort abgezogen.""",
    """\
**How to work with this sheet**

1. Enter your id in the next cell, your student number for instance, and run the cell \
(Shift + Enter). Your personal data derive from the id.
2. In each answer cell, replace the placeholder (`...` or `raise NotImplementedError`) with your \
answer. Keep the cell's first line and the given names.
3. Run the answer cell and then the check cell below it, as often as you like. It gives your \
points and explains the mistakes it recognises.
4. If you are stuck, type `sheet.hint("{task}")` into a new cell, with the task's name from the \
first line of its answer cell. Each call tells you a little more. Hints cost no points.

You may add cells. Your functions may use NumPy, SciPy, pandas and each other, but not the \
statistical functions of `lehrmodul`. They are graded on other inputs than the check cell uses. \
A mistake in an earlier task costs points only there.""",
)
_UNPUBLISHED = Text(
    """\
**Die Links in diesem Blatt und in den Rückmeldungen** führen zu `{address}`, denn das Blatt \
kennt keine Adresse des Buchs. Sie funktionieren nur, solange auf Ihrem Rechner \
`lehrmodul build --serve` läuft. Schlagen Sie sonst den Abschnitt mit der genannten Nummer im Buch \
Ihres Kurses nach. Dort erklärt die Seite *Erste Schritte* auch, wie Sie das Paket `lehrmodul` \
erhalten.""",
    """\
**The links in this sheet and its feedback** lead to `{address}`, since the sheet knows no address \
of the book. They work only while `lehrmodul build --serve` runs on your computer. Otherwise, look \
up the section of that number in your course's book. There, the page *Getting started* also tells \
you how to get the package `lehrmodul`.""",
)
_ID_COMMENT = Text(
    "Ihre Kennung, zwischen den Anführungszeichen", "your id, between the quotation marks"
)
CLOSING = Text(
    """\
## Vor der Abgabe

Starten Sie den Kernel neu, führen Sie alle Zellen aus und speichern Sie das Notebook. Die \
letzte Zelle zeigt dann Ihre Punkte für alle automatisch bewerteten Aufgaben.

Geben Sie die Datei `{name}.ipynb` ab. Antworten in Worten bewertet Ihre Lehrperson.""",
    """\
## Before you hand in

Restart the kernel, run all cells and save the notebook. This sheet's last cell then shows your \
points for all automatically graded tasks.

Hand in the file `{name}.ipynb`. Your instructor marks the written answers.""",
)


def how_to(task: str, lang: str, book_url: str | None) -> str:
    steps = HOW_TO(lang, task=task)
    return steps if book_url else f"{steps}\n\n{_UNPUBLISHED(lang, address=LOCAL_URL)}"


def setup_code(
    sheet: str,
    revision: int,
    lang: str,
    book_url: str | None,
    plan: Mapping[str, float] | None = None,
    stamp: str = "",
) -> str:
    """Only a sheet that a course has changed, and so has a ``stamp``, states its tasks."""
    arguments = f'"{sheet}", lang="{lang}", version={revision}, student=student_id'
    arguments += book_argument(book_url)
    if plan and stamp:
        tasks = ", ".join(f'"{name}":\0{points:g}' for name, points in plan.items())
        lines = textwrap.wrap(f'stamp="{stamp}", tasks={{{tasks}}},', 92, break_long_words=False)
        arguments = "\n    ".join(["", f"{arguments},", *lines]).replace("\0", " ") + "\n"
    parts = [
        f'student_id = ""  # {_ID_COMMENT(lang)}',
        install_code(book_url, lang, sheet, stamp) if book_url else "",
        IMPORTS,
        "from lehrmodul.tasks import open_sheet",
        f"sheet = open_sheet({arguments})",
    ]
    return "\n\n".join(filter(None, parts))


def try_code(source: str) -> str:
    """A cell that shows the student's work must not halt "Run All" while that work is missing."""
    return "with sheet.trying():\n" + textwrap.indent(source, "    ")


def book_argument(book_url: str | None) -> str:
    return f", book_url={book_url!r}" if book_url else ""
