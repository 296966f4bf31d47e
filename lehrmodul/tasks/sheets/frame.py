"""The text and code that open and close every sheet."""

from lehrmodul._language import Text
from lehrmodul.tasks.sheets.layout import FORMAT_VERSION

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

Sie dürfen Zellen hinzufügen. Ihre Funktionen dürfen NumPy, SciPy, pandas und einander verwenden, \
aber nicht die Statistikfunktionen von `lehrmodul`. Bewertet werden sie mit anderen Eingaben als \
in der Prüfzelle.""",
    """\
**How to work with this sheet**

1. Enter your id in the next cell, your student number for instance, and run the cell \
(Shift + Enter). Your personal data derive from the id.
2. In each answer cell, replace the placeholder (`...` or `raise NotImplementedError`) with your \
answer. Keep the cell's first line and the given names.
3. Run the answer cell and then the check cell below it, as often as you like. It gives your \
points and explains the mistakes it recognises.

You may add cells. Your functions may use NumPy, SciPy, pandas and each other, but not the \
statistical functions of `lehrmodul`. They are graded on other inputs than the check cell uses.""",
)
_ID_COMMENT = Text(
    "Ihre Kennung, zwischen den Anführungszeichen", "your id, between the quotation marks"
)
CLOSING = Text(
    """\
## Vor der Abgabe

Starten Sie den Kernel neu, führen Sie alle Zellen aus und speichern Sie das Notebook. Ihre \
Punkte für alle automatisch bewerteten Aufgaben zeigt dann dieser Befehl im Terminal:

```text
lehrmodul check {name}.ipynb
```

Geben Sie die Datei `{name}.ipynb` ab. Antworten in Worten bewertet Ihre Lehrperson.""",
    """\
## Before you hand in

Restart the kernel, run all cells and save the notebook. This command in a terminal then shows \
your points for all automatically graded tasks:

```text
lehrmodul check {name}.ipynb
```

Hand in the file `{name}.ipynb`. Your instructor marks the written answers.""",
)


def setup_code(sheet: str, lang: str, book_url: str | None) -> str:
    arguments = f'"{sheet}", lang="{lang}", version={FORMAT_VERSION}, student=student_id'
    return f"""\
import numpy as np
import pandas as pd
from scipy import stats

from lehrmodul.tasks import open_sheet

student_id = ""  # {_ID_COMMENT(lang)}

sheet = open_sheet({arguments}{book_argument(book_url)})"""


def book_argument(book_url: str | None) -> str:
    return f", book_url={book_url!r}" if book_url else ""
