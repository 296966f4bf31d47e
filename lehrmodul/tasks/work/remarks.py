"""What is said about an answer's place in the notebook."""

from collections.abc import Sequence

from lehrmodul._language import Text
from lehrmodul.tasks.catalogue import sheet_of
from lehrmodul.tasks.sheets.sheet import Sheet

NOT_RUN = Text(
    "Seit dem Start des Kernels ist keine Zelle gelaufen, die `{name}` festlegt. Führen Sie die "
    "Antwortzelle aus, nach einem Neustart auch die Zellen davor. Der Name muss so bleiben, wie "
    "er vorgegeben ist.",
    "No cell that defines `{name}` has run since the kernel started. Run the answer cell, and "
    "after a restart the cells before it too. The name must stay as it was given.",
)
OUTDATED = Text(
    "Diese Antwort wurde berechnet, bevor Sie {names} geändert haben. Führen Sie die Rechnung "
    "noch einmal aus.",
    "This answer was calculated before you changed {names}. Run the calculation again.",
)
WITHDRAWN = Text(
    "Die Zelle, in der `{name}` stand, legt diesen Namen nicht mehr fest. Der Kernel kennt nur "
    "noch eine frühere Antwort. Prüfen Sie, ob der Name so dasteht, wie er vorgegeben ist.",
    "The cell that had `{name}` no longer defines this name. The kernel knows only an earlier "
    "answer. Check that the name stands there as it was given.",
)
CHANGES_ARGUMENTS = Text(
    "`{name}` liefert zwar das richtige Ergebnis, verändert aber die Arrays, die man übergibt, "
    "etwa mit `-=` oder `y[…] = …`. Rechnen Sie dort mit einer Kopie.",
    "`{name}` does give the right result, but it changes the arrays that it is passed, with `-=` "
    "or `y[…] = …` for instance. Work on a copy there.",
)
ID_CHANGED = Text(
    "Die Daten für diese Antwort wurden geladen, bevor Sie die Zelle mit Ihrer Kennung geändert "
    "haben. Führen Sie alle Zellen neu aus.",
    "The data for this answer were loaded before you changed the cell with your id. Run all "
    "cells again.",
)
CHECK_THE_ID = Text(
    "Ihre Daten entstehen aus Ihrer Kennung. Stimmt die unten genannte? Abgeschriebene Zahlen "
    "passen nur zu der Kennung, mit der sie berechnet wurden.",
    "Your data derive from your id. Is the one shown below right? Copied numbers fit only the id "
    "with which they were calculated.",
)
ONLY_ON_SHOWN_INPUTS = Text(
    "Mit den Eingaben der Prüfzelle stimmt Ihre Funktion, mit denen der Bewertung nicht.",
    "Your function is right on the inputs of the check cell, but not on those used in grading.",
)

CARRIED = Text(
    "Ihre eigene Arbeit in dieser Aufgabe stimmt. Sie baut aber auf {names} auf, wo noch etwas "
    "fehlt oder falsch ist. Das kostet hier keine Punkte. Richtige Zahlen erhalten Sie erst, wenn "
    "Sie es dort beheben und dann neu rechnen.",
    "Your own work in this task is right. But it builds on {names}, where something is still "
    "missing or wrong. That costs no points here. You will get the right numbers only once you "
    "mend it there and then calculate again.",
)
PARTLY_CARRIED = Text(
    "Diese Aufgabe baut auf {names} auf, wo noch etwas fehlt oder falsch ist. Das kostet hier "
    "keine Punkte. Aber auch wenn dort alles stimmt, ist sie noch nicht richtig:",
    "This task builds on {names}, where something is still missing or wrong. That costs no points "
    "here. But even with all of that right, this task is not right yet:",
)
BLOCKED = Text(
    "Diese Aufgabe baut auf {names} auf, wo noch etwas fehlt oder falsch ist. Beheben Sie zuerst "
    "das. Vorher lässt sich nicht sagen, ob hier ein weiterer Fehler steckt.",
    "This task builds on {names}, where something is still missing or wrong. Mend that first. "
    "Until then it cannot be told whether there is another mistake here.",
)
WRONG_COPY = Text(
    "In Ihrer Kopie von `{name}` (Blatt {number}), die diese Antwort verwendet, steckt ein Fehler. "
    "Zu dieser Funktion:",
    "There is a mistake in your copy of `{name}` (sheet {number}), which this answer uses. About "
    "that function:",
)
_OWN = Text("`{name}` (Aufgabe {number})", "`{name}` (task {number})")
_COPY = Text("Ihrer Kopie von `{name}` (Blatt {number})", "your copy of `{name}` (sheet {number})")
_CHECK_COPY = Text(
    '`sheet.check("{name}")` prüft die Kopie.', '`sheet.check("{name}")` checks the copy.'
)
_AND = Text(" und ", " and ")


def carried(text: Text, sheet: Sheet, sources: Sequence[str], lang: str) -> str:
    names = [
        _OWN(lang, name=name, number=sheet.entries[name].number)
        if name in sheet.entries
        else _COPY(lang, name=name, number=sheet_of(name).number)
        for name in sources
    ]
    copies = [_CHECK_COPY(lang, name=name) for name in sources if name not in sheet.entries]
    return " ".join([text(lang, names=_AND(lang).join(names)), *copies])
