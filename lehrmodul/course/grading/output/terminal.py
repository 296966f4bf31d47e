"""What the instructor reads in the terminal."""

import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.output.report import SheetSummary
from lehrmodul.course.grading.output.uploads import Upload
from lehrmodul.tasks.points import out_of

NO_SANDBOX = Text(
    "Achtung: keine Sandbox ({reason}). Der Code der Studierenden läuft mit Ihren Rechten: "
    "Er kann Ihre Dateien lesen und ändern und das Netz benutzen.",
    "Warning: no sandbox ({reason}). The students' code runs with your rights: "
    "it can read and change your files and use the network.",
)
ASK_TO_GO_ON = Text("Trotzdem fortfahren? [j/N] ", "Go on all the same? [y/N] ")
PROGRESS = Text("Bewerten", "Grading")
TALLY = Text(
    "Neu bewertet: {graded}, unverändert: {unchanged}, nicht bewertbar: {ungradable}.",
    "Newly graded: {graded}, unchanged: {unchanged}, could not be graded: {ungradable}.",
)
INTERRUPTED = Text(
    "Abgebrochen. Derselbe Befehl macht an dieser Stelle weiter.",
    "Interrupted. The same command carries on from here.",
)
FORMGRADER = Text(
    "Der Formgrader läuft unter\n\n  {url}\n\nBeenden Sie ihn hier mit Strg+C; "
    "dann werden Tabellen, Rückmeldungen und Bericht aktualisiert.",
    "The formgrader is at\n\n  {url}\n\nEnd it here with Ctrl+C; "
    "the tables, the feedback and the report are then brought up to date.",
)

_SHEET = Text("{sheet}: im Mittel {mean} (n = {n}).", "{sheet}: on average {mean} (n = {n}).")
_ATTENTION = Text("Bitte ansehen ({n}):", "Needs attention ({n}):")
_MORE = Text("… und {n} weitere im Bericht.", "… and {n} more in the report.")
_PENDING = Text(
    "Noch zu korrigierende Freitextantworten: {n}. Dazu: lehrmodul mark {folder}",
    "Written answers still to be marked: {n}. To do so: lehrmodul mark {folder}",
)
_UNMATCHED = Text(
    "Nicht in der Bewertungstabelle gefunden: {students}", "Not found in the worksheet: {students}"
)
_REPORT = Text("Bericht", "Report")
_GRADES = Text("Punkte", "Grades")
_FEEDBACK = Text("Rückmeldungen", "Feedback")
_UPLOAD = Text("Zum Hochladen", "To upload")
_SHOWN = 8


def summary(
    folder: GradedFolder, as_typed: Path, published: list[tuple[SheetSummary, Upload]]
) -> Iterator[str]:
    lang = folder.settings.lang
    files = [(_REPORT, "report.html"), (_GRADES, "grades.csv"), (_FEEDBACK, "feedback")]
    for sheet, upload in published:
        yield ""
        if sheet.scores:
            mean = out_of(round(sheet.mean, 1), sheet.max_score, lang)
            yield _SHEET(lang, sheet=sheet.sheet, mean=mean, n=len(sheet.scores))
        if attention := sheet.attention:
            yield _ATTENTION(lang, n=len(attention))
            for line in attention[:_SHOWN]:
                first = max(line.attention, key=lambda note: note.confidential)
                yield f"  {line.student}: {' '.join(first.text(lang).split())}"
            if len(attention) > _SHOWN:
                yield "  " + _MORE(lang, n=len(attention) - _SHOWN)
        if upload.unmatched:
            yield _UNMATCHED(lang, students=", ".join(upload.unmatched))
        for path in upload.files:
            files.append((_UPLOAD, str(path.relative_to(folder.root))))
    yield ""
    width = max(len(label(lang)) for label, _ in files) + 2
    for label, name in files:
        yield f"{label(lang) + ':':{width}}{as_typed / name}"
    if pending := sum(sheet.pending for sheet, _ in published):
        quoted = f'"{as_typed}"' if sys.platform == "win32" else shlex.quote(str(as_typed))
        yield ""
        yield _PENDING(lang, n=pending, folder=quoted)
