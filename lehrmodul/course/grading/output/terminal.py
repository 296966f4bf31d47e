"""What the instructor reads in the terminal."""

import shlex
import sys
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder
from lehrmodul.course.grading.output.changes import Change
from lehrmodul.course.grading.output.publish import Published
from lehrmodul.course.grading.output.report import SheetSummary
from lehrmodul.course.grading.output.uploads import Upload
from lehrmodul.course.grading.people.settling import PEOPLE
from lehrmodul.tasks.points import format_points, out_of

NO_SANDBOX = Text(
    "Achtung: keine Sandbox ({reason}). Der Code der Studierenden läuft mit Ihren Rechten: "
    "Er kann Ihre Dateien lesen und ändern und das Netz benutzen.",
    "Warning: no sandbox ({reason}). The students' code runs with your rights: "
    "it can read and change your files and use the network.",
)
ASK_TO_GO_ON = Text("Trotzdem fortfahren? [j/N] ", "Go on all the same? [y/N] ")
PROGRESS = Text("Bewerten", "Grading")
ASKED = Text("Dieser Download zählt für {sheets}.", "This download counts for {sheets}.")
SEVERAL = Text(
    "Sollte nur eines davon zählen, nennen Sie es mit --sheet und ein zu frühes mit --withdraw.",
    "If only one of them should count, name it with --sheet, and one too early with --withdraw.",
)
NOT_COUNTED = Text(
    "Er enthält auch Notebooks zu {sheets}, die nicht zählen. Soll eines zählen, bewerten Sie "
    "es in einem eigenen Ordner und nennen Sie das Blatt mit --sheet.",
    "It also holds notebooks of {sheets}, which do not count. If one of them should, grade it "
    "in a folder of its own and name the sheet with --sheet.",
)
WORKSHEET_FOR = Text(
    "Die Bewertungstabelle {name} gilt für {sheet}.", "The worksheet {name} is taken for {sheet}."
)
OTHER_WORKSHEET = Text(
    "Achtung: Die Bewertungstabelle {name} gehört nicht zu diesem Download, sondern zu {sheet}.",
    "Warning: the worksheet {name} does not belong to this download, but to {sheet}.",
)
TALLY = Text(
    "Neu bewertet: {graded}, unverändert: {unchanged}, nicht bewertbar: {ungradable}.",
    "Newly graded: {graded}, unchanged: {unchanged}, could not be graded: {ungradable}.",
)
RENAMED = Text("{before} heißt jetzt {after}.", "{before} is now called {after}.")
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
_WITHOUT_WRITTEN = Text("{mean} ohne Freitext", "{mean} without the written answer")
_NOT_SET = Text(
    "Das haben nur wenige abgegeben; es zählt erst zur Summe, wenn Sie es mit --sheet bewerten.",
    "Only a few handed this in, so it is not in the totals. To count it, grade it with --sheet.",
)
_NEW = Text("Neu bei diesem Blatt ({n}):", "New for this sheet ({n}):")
_CHANGED = Text("Geänderte Punkte ({n}):", "Points changed ({n}):")
_NO_POINTS = Text("nicht bewertet", "not graded")
_NO_CHANGES = Text("Niemand ist neu, keine Punkte geändert.", "Nobody is new, no points changed.")
_ATTENTION = Text("Bitte ansehen ({n}):", "Needs attention ({n}):")
_MORE = Text("… und {n} weitere im Bericht.", "… and {n} more in the report.")
_PENDING = Text(
    "Noch zu korrigierende Freitextantworten: {n}. Dazu: lehrmodul mark {folder} --export seiten",
    "Written answers still to be marked: {n}. To do so: lehrmodul mark {folder} --export pages",
)
_UNMATCHED = Text("Nicht in der Bewertungstabelle gefunden:", "Not found in the worksheet:")
_NO_WORKSHEET = Text(
    "Ohne Bewertungstabelle (--worksheet) lassen sich Moodles Teilnehmende in anderen Blättern "
    "nicht wiedererkennen. Bei Gruppenabgaben laden Sie die Rückmeldungen erst damit hoch.",
    "Without the worksheet (--worksheet), Moodle's participants cannot be recognised in other "
    "sheets. For a group assignment, do not upload the feedback until you have given it.",
)
_NOT_IN_ZIP = Text(
    "Laut Moodle abgegeben, fehlt aber im Download:",
    "Handed in according to Moodle, but missing from the download:",
)
_THEIR_GRADES = Text(
    "Diese Bewertungen in Moodle gelten als von Hand gesetzt und bleiben:",
    "These grades in Moodle are taken to be set by hand, and stay:",
)
_THEIR_COMMENTS = Text(
    "Ihr Kommentar in Moodle bleibt, auch wenn er überholte Punkte nennt, bei:",
    "Your comment in Moodle stays, even if it states outdated points, for:",
)
_LEFT_OVER = Text(
    "Hier gibt es keine Punkte mehr; löschen Sie die Bewertung in Moodle von Hand bei:",
    "There are no longer any points here, so clear the grade in Moodle by hand for:",
)
_LOCKED = Text(
    "In Moodle gesperrt, deshalb nicht eingetragen:", "Locked in Moodle, and so not filled in:"
)
_WORKFLOW = Text(
    "Bewertungsworkflow: Die Studierenden sehen die Punkte erst, wenn Sie sie in Moodle freigeben.",
    "Marking workflow: students see the points only once you release them in Moodle.",
)
_STALE = Text(
    "Falls Sie zu diesem Blatt schon etwas hochgeladen haben, überspringt Moodle die Zeilen. "
    "Laden Sie dann die Bewertungstabelle neu herunter und geben Sie sie mit --worksheet an.",
    "If you have already uploaded anything for this sheet, Moodle will skip the rows. "
    "Then download the worksheet afresh, and give it with --worksheet.",
)
_TOTALS = Text(
    "Personen: {n}. Mit mindestens {needed} bisher bestanden: {yes}, nicht: {no}, offen: {open}.",
    "People: {n}. With at least {needed}, passed so far: {yes}, not: {no}, undecided: {open}.",
)
_DOUBTS = Text(
    "Wer wer ist, steht nicht überall fest (offene Zeilen: {n}). Bei Moodle hilft meist eine "
    "Bewertungstabelle mit Namen (--worksheet). Sonst füllen Sie in {path} die Spalte person aus "
    "und wiederholen den Befehl.",
    "It is not certain who is who (open rows: {n}). With Moodle, a worksheet with names mostly "
    "helps (--worksheet). Otherwise fill in the column person of {path}, and repeat the command.",
)
_UNUSED = Text(
    "Diese Zeilen in people.csv passen zu niemandem und gelten nicht:",
    "These rows of people.csv fit nobody, and have no effect:",
)
_FILES = (
    (Text("Bericht", "Report"), "report.html"),
    (Text("Summen", "Totals"), "totals.xlsx"),
    (Text("Punkte", "Grades"), "grades.csv"),
    (Text("Rückmeldungen", "Feedback"), "feedback"),
)
_UPLOAD = Text("Upload {n}", "Upload {n}")
_SHOWN = 8
_WIDTH = 100


def summary(
    folder: GradedFolder, as_typed: Path, published: Published, touched: Collection[str]
) -> Iterator[str]:
    """In full for the ``touched`` sheets and those with changes, one line for the others."""
    lang, changes = folder.settings.lang, published.changes.found
    files = [(label(lang), name) for label, name in _FILES]
    yield ""
    for sheet, upload in published.sheets:
        own = [change for change in changes if change.sheet == sheet.sheet]
        if sheet.scores:
            mean = out_of(round(sheet.mean, 1), sheet.max_score, lang)
            mean = _WITHOUT_WRITTEN(lang, mean=mean) if sheet.pending else mean
            yield _SHEET(lang, sheet=sheet.sheet, mean=mean, n=len(sheet.scores))
        else:
            yield f"{sheet.sheet or NO_SHEET}:"
        if sheet.sheet and sheet.sheet not in folder.settings.set_with:
            yield f"  {_NOT_SET(lang)}"
        if own or sheet.sheet in touched:
            lines = list(_changes(own, published, lang))
            lines += filter(None, [sheet.differences])
            lines += [*_attention(sheet, lang), *_platform(upload, lang)]
            yield from (f"  {line}" for line in lines)
            for n, path in enumerate(upload.files, start=1):
                files.append((_UPLOAD(lang, n=n), str(path.relative_to(folder.root))))
    yield ""
    if not changes:
        yield _NO_CHANGES(lang)
    if people := (totals := published.totals).lines:
        count = totals.verdicts()
        needed = out_of(totals.needed, totals.max_score, lang)
        verdicts = {"yes": count["yes"], "no": count["no"], "open": count["undecided"]}
        yield _TOTALS(lang, n=len(people), needed=needed, **verdicts)
    yield from _listed(_UNUSED(lang), published.roll.unused_answers)
    if published.doubts:
        yield _DOUBTS(lang, n=published.doubts, path=as_typed / PEOPLE)
    yield ""
    width = max(len(label) for label, _ in files) + 2
    for label, name in files:
        yield f"{label + ':':{width}}{as_typed / name}"
    if pending := sum(sheet.pending for sheet, _ in published.sheets):
        yield ""
        yield _PENDING(lang, n=pending, folder=for_shell(as_typed))


def for_shell(path: Path) -> str:
    return f'"{path}"' if sys.platform == "win32" else shlex.quote(str(path))


def _changes(changes: list[Change], published: Published, lang: str) -> Iterator[str]:
    def points(score: float | None) -> str:
        return _NO_POINTS(lang) if score is None else format_points(score, lang)

    shown = published.roll.shown
    new = [shown(change.person) for change in changes if change.is_new]
    yield from _listed(_NEW(lang, n=len(new)), new)
    if changed := [change for change in changes if not change.is_new]:
        yield _CHANGED(lang, n=len(changed))
        yield from (f"  {shown(c.person)}: {points(c.before)} → {points(c.after)}" for c in changed)


def _attention(sheet: SheetSummary, lang: str) -> Iterator[str]:
    if attention := sheet.attention:
        yield _ATTENTION(lang, n=len(attention))
        for line in attention[:_SHOWN]:
            first = max(line.attention, key=lambda n: (n.code == "checker-failed", n.confidential))
            others = f" (+{len(line.attention) - 1})" if line.attention[1:] else ""
            yield f"  {line.student}: {' '.join(first.text(lang).split())}{others}"
        if len(attention) > _SHOWN:
            yield "  " + _MORE(lang, n=len(attention) - _SHOWN)


def _platform(upload: Upload, lang: str) -> Iterator[str]:
    filled, rows = upload.worksheets, upload.rows
    if not rows:
        yield from [_NO_WORKSHEET(lang)] if upload.is_from_moodle else ()
        return
    lacking = (a.ref for a in rows.values() if a.has_submitted and not a.hand_in)
    theirs = (f"{rows[at].ref} ({row.get('grade')})" for at, row in filled.their_grades.items())
    yield from _listed(_UNMATCHED(lang), upload.unmatched)
    yield from _listed(_NOT_IN_ZIP(lang), lacking)
    yield from _listed(_THEIR_GRADES(lang), theirs)
    yield from _listed(_THEIR_COMMENTS(lang), (rows[at].ref for at in filled.their_comments))
    yield from _listed(_LEFT_OVER(lang), (rows[at].ref for at in filled.left_over))
    yield from _listed(_LOCKED(lang), (rows[at].ref for at in filled.locked))
    yield from [_WORKFLOW(lang)] if filled.has_workflow else ()
    yield from [_STALE(lang)] if filled.may_be_stale else ()


def _listed(lead: str, names: Iterable[str]) -> Iterator[str]:
    """Wrapped between the names, and nothing if there are none."""
    line = lead
    for name in names:
        if len(line) + len(name) > _WIDTH:
            yield line
            line = " "
        line += f" {name};"
    if line != lead:
        yield line.removesuffix(";")
