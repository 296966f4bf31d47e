"""Remarks on a submission. They are stored as codes and put into words for each reader."""

from dataclasses import dataclass
from typing import NamedTuple

from lehrmodul._language import Text, localise


class _Kind(NamedTuple):
    text: Text
    attention: bool = False  # listed in the class report
    confidential: bool = False  # kept out of the student's feedback


def _info(de: str, en: str) -> _Kind:
    return _Kind(Text(de, en))


def _attention(de: str, en: str) -> _Kind:
    return _Kind(Text(de, en), attention=True)


def _confidential(de: str, en: str) -> _Kind:
    return _Kind(Text(de, en), attention=True, confidential=True)


_OWN_CHANGED = Text(
    "{where}: Der Kurs hat seine eigenen Aufgaben zu diesem Blatt geändert, seit das Notebook "
    "entstand. Geprüft wurde nach der jetzigen Fassung.",
    "{where}: The course has changed its own tasks for this sheet since the notebook was made. The "
    "check was by the present version.",
)
_KINDS = {
    # Files
    "no-notebook": _attention(
        "Die Abgabe enthält kein Notebook (.ipynb). Gefunden: {what}.",
        "The submission holds no notebook (.ipynb). Found: {what}.",
    ),
    "empty-folder": _attention("Der Ordner ist leer.", "The folder is empty."),
    "empty-file": _attention("{where} ist leer.", "{where} is empty."),
    "not-json": _attention(
        "{where} ist beschädigt oder kein Notebook (kein gültiges JSON, Zeile {what}).",
        "{where} is damaged or not a notebook (invalid JSON, line {what}).",
    ),
    "not-notebook": _attention(
        "{where} enthält keine Notebook-Zellen.", "{where} holds no notebook cells."
    ),
    "unreadable": _attention(
        "{where} lässt sich nicht lesen ({what}).", "{where} cannot be read ({what})."
    ),
    "too-large": _attention(
        "{where} überschreitet die Obergrenze von {what} MB und wurde nicht gelesen.",
        "{where} exceeds the limit of {what} MB and was not read.",
    ),
    "too-many-files": _attention(
        "{where} enthält mehr als {what} Dateien und wurde nicht gelesen.",
        "{where} holds more than {what} files and was not read.",
    ),
    "too-many-notebooks": _attention(
        "{where} wurde nicht gelesen, weil die Abgabe mehr als {what} Notebooks enthält.",
        "{where} was not read, because the submission holds more than {what} notebooks.",
    ),
    "too-many-cells": _attention(
        "{where} hat mehr als {what} Zellen.", "{where} has more than {what} cells."
    ),
    "too-much-text": _attention(
        "{where} enthält mehr als {what} MB Code und Text.",
        "{where} holds more than {what} MB of code and text.",
    ),
    "too-deep": _attention(
        "{where} steckt in zu vielen Archiven und wurde nicht gelesen.",
        "{where} is inside too many archives and was not read.",
    ),
    "unsafe-path": _attention(
        "{where} führt aus dem Archiv heraus und wurde nicht gelesen.",
        "{where} leads out of the archive and was not read.",
    ),
    "link": _attention(
        "{where} ist eine Verknüpfung oder Spezialdatei und wurde nicht gelesen.",
        "{where} is a link or a special file and was not read.",
    ),
    "unknown-sheet": _attention(
        "{where} ist keines der Übungsblätter dieses Kurses.",
        "{where} is none of this course's exercise sheets.",
    ),
    "newer-format": _attention(
        "{where} ist die Fassung {what} des Blatts; dafür wird ein neueres lehrmodul gebraucht.",
        "{where} is revision {what} of its sheet, which needs a newer lehrmodul.",
    ),
    "chosen": _attention(
        "Bewertet wurde {where}: Bei mehreren Notebooks zählt das mit den meisten Antworten, "
        "dann das neueste. Nicht bewertet: {what}.",
        "{where} was graded: of several notebooks, the one with the most answers counts, "
        "then the newest. Not graded: {what}.",
    ),
    "checkpoint": _attention(
        "Bewertet wurde die automatische Sicherung {where}, weil sonst nichts lesbar war.",
        "The automatic backup {where} was graded, because nothing else could be read.",
    ),
    "kept-earlier": _attention(
        "Die letzte Abgabe ließ sich nicht bewerten; die Punkte stammen aus der vorherigen.",
        "The latest upload could not be graded; the points are those of the one before.",
    ),
    "other-sheet": _attention(
        "Die meisten haben {what} abgegeben, hier fehlt dieses Blatt.",
        "Most of the class handed in {what}, which is missing here.",
    ),
    "wrong-sheet": _attention(
        "Verlangt war {what}. Die Abgabe enthält dazu kein bearbeitetes Notebook.",
        "{what} was asked for, and the submission holds no notebook with answers to it.",
    ),
    "not-counted": _attention(
        "{where} gehört zu {what} und zählt hier nicht; an dessen Punkten ändert sich nichts.",
        "{where} belongs to {what} and does not count here; that sheet's points stay as they are.",
    ),
    # The platform
    "draft": _attention(
        "Moodle führt die Abgabe als nicht abgeschlossen („{what}“). Bewertet wurde sie dennoch.",
        "Moodle lists the submission as not final (“{what}”). It was graded all the same.",
    ),
    "late": _attention(
        "Laut Lernplattform kam die Abgabe zu spät ({what}). Automatisch wird nichts abgezogen.",
        "According to the platform, the submission is late ({what}). "
        "Nothing is taken off automatically.",
    ),
    "marked-late": _attention(
        "Laut Lernplattform kam die Abgabe zu spät. Automatisch wird nichts abgezogen.",
        "According to the platform, the submission is late. Nothing is taken off automatically.",
    ),
    "after-due": _attention(
        "Die Abgabe ist vom {what}, der Termin des Kurses war der {where}. Automatisch wird nichts "
        "abgezogen.",
        "The submission is from {what}, and the course’s due date was {where}. Nothing is taken "
        "off automatically.",
    ),
    "stray": _attention(
        "Dieses Notebook wurde zu einem anderen Blatt abgegeben und zählt nicht zur Summe.",
        "This notebook was handed in for another sheet, and does not count in the totals.",
    ),
    # Notebooks
    "no-id": _attention(
        "In der ersten Codezelle steht keine Kennung zwischen den Anführungszeichen.",
        "No id is entered between the quotation marks in the first code cell.",
    ),
    "newer-package": _attention(
        "Das Notebook ist für lehrmodul {what} gemacht, wurde aber mit der älteren Version {where} "
        "bewertet. Die Punkte können von denen der Prüfzellen abweichen.",
        "The notebook is made for lehrmodul {what}, but was graded with the older version {where}. "
        "The points may differ from those of its check cells.",
    ),
    "revision-assumed": _attention(
        "Das Notebook zeigt nicht mehr, welche Fassung des Blatts es ist. Die Buchstaben der "
        "Auswahlaufgaben wurden nach der Fassung {what} bewertet.",
        "The notebook no longer shows which revision of the sheet it is. The letters of its "
        "choice tasks were graded as in revision {what}.",
    ),
    "task-lacking": _attention(
        "{what} fehlt in diesem Notebook oder steht dort in einer anderen Fassung. Die Aufgabe "
        "zählt hier weder zu den erreichten noch zu den möglichen Punkten.",
        "{what} is not in this notebook, or stands there in another form. Here the task counts "
        "neither towards the points reached nor towards those possible.",
    ),
    "task-not-found": _attention(
        "Die Zellen zu {what} fehlen; die Aufgabe zählt als nicht beantwortet. Stand sie nie in "
        "diesem Notebook, so kann die Lehrperson die Punkte ändern.",
        "The cells of {what} are missing, and the task counts as not answered. If it never was in "
        "this notebook, the instructor can change the points.",
    ),
    "task-ungraded": _attention(
        "{what} ist noch nicht geprüft und zählt bis dahin auch nicht zu den möglichen Punkten.",
        "{what} has not been checked yet, and until then is not among the possible points either.",
    ),
    "task-not-counted": _info(
        "{what} steht im Notebook, zählt in diesem Kurs aber nicht oder nicht mehr.",
        "{what} is in the notebook, but does not, or no longer, count in this course.",
    ),
    "other-points": _info(
        "{where} hat im Notebook eine andere Punktzahl als jetzt im Kurs ({what}). Es gilt die des "
        "Kurses.",
        "{where} has other points in the notebook than the course now gives ({what}). The course’s "
        "points apply.",
    ),
    "task-changed": _Kind(_OWN_CHANGED, attention=True),
    "tasks-changed": _Kind(_OWN_CHANGED),  # with no sign that it was this one
    "task-unknown": _info(
        "{what} wurde nicht geprüft: Das installierte Paket kennt das nicht. Sie brauchen das "
        "aktuelle Paket Ihres Kurses, Lehrpersonen die Option --course.",
        "{what} was not checked, since the installed package does not know it. You need your "
        "course’s current package or, as an instructor, the option --course.",
    ),
    "redefined": _info(
        "{what} wird in mehreren Zellen verschieden festgelegt; es zählt Zelle {where}.",
        "{what} is defined differently in several cells; cell {where} counts.",
    ),
    "retyped": _info(
        "Zelle {where} ist eine Textzelle, enthält aber Code; er wurde ausgeführt.",
        "Cell {where} is a text cell but holds code, which was run.",
    ),
    "written-not-found": _attention(
        "Die Antwortzelle zu {what} fehlt; die Antwort steht vielleicht an anderer Stelle.",
        "The answer cell of {what} is missing; the answer may be somewhere else.",
    ),
    # Running
    "error": _info("Zelle {where}: {what}", "Cell {where}: {what}"),
    "input": _info(
        "Zelle {where}: input() wartet auf eine Eingabe, die beim Bewerten niemand macht.",
        "Cell {where}: input() waits for a reply, and nobody gives one during grading.",
    ),
    "showed-more": _attention(
        "{where}: Die gespeicherte Prüfzelle zeigt mehr Punkte ({what}). Bewertet wird die Datei "
        "von vorn, mit anderen Eingaben und womöglich anderen Versionen von Python und seinen "
        "Bibliotheken.",
        "{where}: The saved check cell shows more points ({what}). Grading runs the file afresh, "
        "on other inputs and perhaps with other versions of Python and its libraries.",
    ),
    "missing-package": _attention(
        "{where} braucht das Paket {what}, das bei der Prüfung nicht installiert war.",
        "{where} needs the package {what}, which was not installed where it was checked.",
    ),
    "time-limit": _attention(
        "{where}: nach {what} s abgebrochen. Der Code ist zu langsam oder endet nie.",
        "{where}: stopped after {what} s. The code is too slow, or has a loop that never ends.",
    ),
    "memory-limit": _attention(
        "{where}: abgebrochen, weil mehr als {what} MB Speicher gebraucht wurden.",
        "{where}: stopped because it needed more than {what} MB of memory.",
    ),
    "crash": _attention(
        "{where}: Python wurde dabei beendet oder ist abgestürzt.",
        "{where}: Python quit or crashed here.",
    ),
    "checker-failed": _attention(
        "{where}: Die Prüfung selbst ist fehlgeschlagen ({what}).",
        "{where}: the check itself failed ({what}).",
    ),
    "gave-up": _attention(
        "Das Notebook lief insgesamt zu lange oder stürzte zu oft ab; es wurde nicht bewertet.",
        "The notebook ran too long in all or crashed too often, and was not graded.",
    ),
    "internal": _attention(
        "Die Bewertung ist fehlgeschlagen ({what}).", "Grading failed ({what})."
    ),
    # For the instructor alone
    "tampering-code": _confidential(
        "Mögliche Manipulation der Prüfung in Zelle {where}: {what}",
        "Possible tampering with the checker in cell {where}: {what}",
    ),
    "tampering-module": _confidential(
        "Mögliche Manipulation der Prüfung in {where}: {what}",
        "Possible tampering with the checker in {where}: {what}",
    ),
    "tampering-seen": _confidential(
        "Mögliche Manipulation der Prüfung: Das Notebook hat {what} verändert.",
        "Possible tampering with the checker: the notebook changed {what}.",
    ),
    "tampering-channel": _confidential(
        "Mögliche Manipulation der Prüfung: Das Notebook hat eigene Meldungen eingeschleust.",
        "Possible tampering with the checker: the notebook slipped in messages of its own.",
    ),
    "same-id": _confidential(
        "Die Kennung „{what}“ steht auch bei {where}.", "The id “{what}” is also used by {where}."
    ),
    "changed-since-marked": _confidential(
        "Die Antwort zu {what} wurde nach der Korrektur geändert; deren Punkte gelten weiter.",
        "The answer to {what} changed after it was marked; the mark still counts.",
    ),
    "outdated-override": _confidential(
        "{where}: Die Antwort oder ihre automatischen Punkte haben sich geändert, nachdem die "
        "Punkte von Hand angepasst wurden. Die Anpassung gilt weiter (Hand / automatisch: {what}).",
        "{where}: The answer or its automatic score changed after the points were adjusted by "
        "hand. The adjustment still counts (by hand / automatic: {what}).",
    ),
    "seen-before": _confidential(
        "Diese Fassung war schon einmal durch eine andere ersetzt. Ist der Download veraltet?",
        "This version had already been replaced by another. Is the download out of date?",
    ),
    "group-changed": _confidential(
        "{where} steht in Moodle inzwischen in „{what}“. Hier zählt die frühere Gruppe.",
        "Moodle now has {where} in “{what}”. For this sheet, the former group counts.",
    ),
    "superseded": _confidential(
        "Für {where} zählt bei diesem Blatt eine andere Abgabe: {what}.",
        "For {where}, another submission of this sheet counts: {what}.",
    ),
    "flagged-by-marker": _confidential("Im Formgrader markiert.", "Flagged in the formgrader."),
}

_CELL = Text("Zelle {number}", "Cell {number}")
LIMIT_CODES = ("time-limit", "memory-limit", "crash")


@dataclass(frozen=True)
class Note:
    """A remark of the kind ``code``. ``where`` and ``what`` may be a student's own text."""

    code: str
    where: str = ""
    what: str = ""

    @property
    def attention(self) -> bool:
        return _KINDS[self.code].attention

    @property
    def confidential(self) -> bool:
        return _KINDS[self.code].confidential

    def text(self, lang: str) -> str:
        where = self.where
        if self.code in LIMIT_CODES and where.isdecimal():
            where = _CELL(lang, number=where)
        what = localise(self.what, lang) if self.code == "other-points" else self.what
        return _KINDS[self.code].text(lang, where=where, what=what)


class UngradableError(Exception):
    """A file cannot be graded, for the reason in ``note``."""

    def __init__(self, code: str, where: str = "", what: object = "") -> None:
        self.note = Note(code, where, str(what))
        super().__init__(self.note.text("en"))
