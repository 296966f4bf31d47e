"""Everything that reading a table can have to say, in both languages."""

from collections.abc import Mapping
from typing import Any

from lehrmodul._errors import DataWarning, InputError
from lehrmodul._language import Text

_SHOWN_ITEMS = 12
_SHOWN_CHARACTERS = 60

# {name!r} quotes the user's text, and {option[name]} names an option.
MESSAGES: dict[str, Text] = {
    "no-file": Text(
        "Die Datei {path} gibt es nicht.",
        "There is no file {path}.",
    ),
    "folder": Text(
        "{path} ist ein Ordner. Geben Sie eine Datei an.",
        "{path} is a folder. Name a file.",
    ),
    "unreadable": Text(
        "Die Datei {path} lässt sich nicht öffnen ({reason}).",
        "The file {path} cannot be opened ({reason}).",
    ),
    "file-too-large": Text(
        "Die Datei ist größer als {limit} MB. Speichern Sie nur die benötigten Spalten.",
        "The file is larger than the limit of {limit} MB. Save only the columns you need.",
    ),
    "workbook-too-large": Text(
        "Die Arbeitsmappe ist entpackt größer als {limit} MB. Speichern Sie das Blatt als CSV.",
        "Unpacked, the workbook is larger than the limit of {limit} MB. Save the sheet as CSV.",
    ),
    "too-many-cells": Text(
        "Die Tabelle hat mehr als {limit} Millionen Zellen. Speichern Sie nur die benötigten "
        "Spalten.",
        "The table has more than the limit of {limit} million cells. Save only the columns you "
        "need.",
    ),
    "old-excel": Text(
        "Das ist eine alte (.xls) oder kennwortgeschützte Office-Datei. "
        "Speichern Sie sie ohne Kennwort als .xlsx oder CSV.",
        "This is an old (.xls) or password-protected Office file. "
        "Save it as .xlsx or CSV, without a password.",
    ),
    "unknown-format": Text(
        "Die Datei ist weder eine Texttabelle noch eine .xlsx- oder .sav-Datei. "
        "Speichern Sie die Daten in einem dieser Formate.",
        "The file is not a text table, an .xlsx workbook or an SPSS .sav file. "
        "Save the data in one of these formats.",
    ),
    "damaged": Text(
        "Die {format}-Datei ist beschädigt oder unvollständig ({reason}). Speichern Sie sie "
        "erneut.",
        "The {format} file is damaged or incomplete ({reason}). Save it again.",
    ),
    "no-data": Text("Die Datei enthält keine Datenzeilen.", "The file has no rows of data."),
    "option-unused": Text(
        "{name} gilt nicht für dieses Dateiformat ({format}). Lassen Sie die Option weg.",
        "{name} does not apply to this file's format ({format}). Leave the option out.",
    ),
    "bad-decimal": Text(
        "{option[decimal]} muss „.“ oder „,“ sein, nicht {value!r}.",
        "{option[decimal]} must be '.' or ',', not {value!r}.",
    ),
    "bad-delimiter": Text(
        "{option[delimiter]} muss ein einzelnes Zeichen, „tab“ oder „space“ sein, nicht {value!r}.",
        "{option[delimiter]} must be one character, 'tab' or 'space', not {value!r}.",
    ),
    "bad-row": Text(
        "{option[header]} und {option[skip_rows]} erwarten Zeilennummern, nicht {value!r}.",
        "{option[header]} and {option[skip_rows]} take row numbers, not {value!r}.",
    ),
    "bad-encoding": Text(
        "Die Zeichenkodierung {value!r} ist unbekannt. Üblich sind utf-8, cp1252 und mac_roman.",
        "The encoding {value!r} is unknown. Common ones are utf-8, cp1252 and mac_roman.",
    ),
    "wrong-encoding": Text(
        "Zeile {row} ist nicht in {encoding} kodiert. Speichern Sie die Datei als „CSV UTF-8“ "
        "oder nennen Sie die Kodierung mit {option[encoding]}.",
        "Row {row} is not valid {encoding}. Save the file as 'CSV UTF-8', "
        "or name its encoding with {option[encoding]}.",
    ),
    "spss-encoding": Text(
        "Die Texte der SPSS-Datei passen nicht zu ihrer Kodierung. Nennen Sie die richtige mit "
        "{option[encoding]} (etwa windows-1252).",
        "The texts in the SPSS file do not fit its encoding. Name the right one with "
        "{option[encoding]} (such as windows-1252).",
    ),
    "doubtful-encoding": Text(
        "Die Datei wurde als Windows-1252 gelesen; in Zeile {row} steht dann {value!r}. Ist das "
        "falsch, nennen Sie die Kodierung mit {option[encoding]} (etwa mac_roman oder cp1250).",
        "The file was read as Windows-1252, which gives {value!r} in row {row}. If that is "
        "wrong, name the encoding with {option[encoding]} (such as mac_roman or cp1250).",
    ),
    "open-quote": Text(
        "In Zeile {row} wird ein Anführungszeichen nicht oder mitten im Feld geschlossen. "
        "Korrigieren Sie die Zeile.",
        "A quotation mark in row {row} is never closed, or is closed in the middle of a field. "
        "Correct that row.",
    ),
    "ragged-row": Text(
        "Zeile {row} hat {found} Felder, die Kopfzeile aber {expected} (Trennzeichen "
        "{delimiter!r}). "
        "Korrigieren Sie die Zeile, setzen Sie Texte in Anführungszeichen oder geben Sie "
        "{option[delimiter]} oder {option[skip_rows]} an.",
        "Row {row} has {found} fields, but the header has {expected} (delimiter {delimiter!r}). "
        "Correct the row, put its texts in quotation marks, or give {option[delimiter]} or "
        "{option[skip_rows]}.",
    ),
    "comma-twice": Text(
        "Zeile {row} hat {found} Felder, die Kopfzeile aber {expected}. Dient das Komma als "
        "Trennzeichen und als Dezimalkomma? Dann speichern Sie die Datei mit Semikolons; sonst "
        "korrigieren Sie die Zeile oder geben Sie {option[delimiter]} an.",
        "Row {row} has {found} fields, but the header has {expected}. Is the comma both the "
        "delimiter and the decimal mark? Then save the file with semicolons; otherwise correct "
        "the row or give {option[delimiter]}.",
    ),
    "short-rows": Text(
        "Weniger Felder als die Kopfzeile hat Zeile {rows}. Die letzten Werte gelten dort als "
        "fehlend.",
        "There are fewer fields than in the header in row {rows}. The last values count as "
        "missing there.",
    ),
    "no-header": Text(
        "Zeile {row} sieht nach Daten aus, nicht nach Spaltennamen. Nennen Sie die Zeile mit den "
        "Namen mit {option[header]}; bei 0 heißen die Spalten V1, V2, …",
        "Row {row} looks like data, not like column names. Give the row of the names with "
        "{option[header]}; with 0 the columns are called V1, V2, …",
    ),
    "header-empty": Text(
        "{option[header]} nennt Zeile {row}, doch die ist leer oder ausgelassen.",
        "{option[header]} names row {row}, which is empty or skipped.",
    ),
    "two-headers": Text(
        "Die Zeilen {rows} sehen alle nach Spaltennamen, Titeln oder Einheiten aus. Lassen Sie "
        "bis auf die Namen alle mit {option[skip_rows]} aus.",
        "Rows {rows} all look like column names, titles or units. Leave out all but the names "
        "with {option[skip_rows]}.",
    ),
    "footer": Text(
        "Zeile {row} ({value!r}) wurde als Summenzeile oder Anmerkung ausgelassen.",
        "Row {row} ({value!r}) was left out as a summary or a remark.",
    ),
    "repeated-name": Text(
        "Der Spaltenname {name!r} kommt mehrfach vor. Die Spalten heißen nun {names!r}.",
        "The column name {name!r} occurs more than once. The columns are now called {names!r}.",
    ),
    "ambiguous-number": Text(
        "Spalte {column!r}, Zeile {row}: In {value!r} kann {mark!r} Dezimal- oder "
        "Tausendertrennzeichen sein. Nennen Sie das Dezimalzeichen mit {option[decimal]}.",
        "Column {column!r}, row {row}: in {value!r}, {mark!r} may be the decimal mark or group "
        "thousands. Give the decimal mark with {option[decimal]}.",
    ),
    "thousands": Text(
        "Spalte {column!r}, Zeile {row}: {value!r} wurde als {number} gelesen, weil die Datei "
        "sonst "
        "{mark!r} als Dezimalzeichen hat. Mit {option[decimal]} legen Sie es selbst fest.",
        "Column {column!r}, row {row}: {value!r} was read as {number}, because the file's decimal "
        "mark is {mark!r} elsewhere. You can set it with {option[decimal]}.",
    ),
    "stray-word": Text(
        "Spalte {column!r}, Zeile {row}: {value!r} ist keine Zahl (betroffene Zellen: {count}). "
        "Korrigieren Sie den Eintrag oder erklären Sie ihn mit {option[missing]} für fehlend.",
        "Column {column!r}, row {row}: {value!r} is not a number (cells affected: {count}). "
        "Correct the entry, or declare it as missing with {option[missing]}.",
    ),
    "mixed-decimals": Text(
        "Spalte {column!r}, Zeile {row}: {value!r} passt nicht zum Dezimalzeichen {mark!r}. "
        "Korrigieren Sie den Eintrag oder geben Sie {option[decimal]} an.",
        "Column {column!r}, row {row}: {value!r} does not fit the decimal mark {mark!r}. "
        "Correct the entry, or give {option[decimal]}.",
    ),
    "trimmed-labels": Text(
        "Spalte {column!r}: {labels!r} unterscheiden sich nur in überzähligen Leerzeichen und "
        "gelten als derselbe Wert.",
        "Column {column!r}: {labels!r} differ only in surplus spaces and count as the same value.",
    ),
    "similar-labels": Text(
        "Spalte {column!r}: {labels!r} (zuerst in Zeile {rows}) unterscheiden sich nur in "
        "Groß- und Kleinschreibung oder Leerzeichen, gelten aber als verschiedene Werte.",
        "Column {column!r}: {labels!r} (first in rows {rows}) differ only in case or spaces, "
        "but count as different values.",
    ),
    "no-sheet": Text(
        "Es gibt kein Blatt {sheet!r}. Die Arbeitsmappe enthält {sheets!r}.",
        "There is no sheet {sheet!r}. The workbook has {sheets!r}.",
    ),
    "several-sheets": Text(
        "Mehrere Blätter enthalten eine Tabelle: {sheets!r}. Wählen Sie eines mit {option[sheet]}.",
        "Several sheets hold a table: {sheets!r}. Choose one with {option[sheet]}.",
    ),
    "uncalculated": Text(
        "Die Arbeitsmappe enthält Formeln ohne gespeichertes Ergebnis; sie gelten als fehlend. "
        "Öffnen und speichern Sie die Datei in Excel oder LibreOffice.",
        "The workbook has formulas without a stored result; they count as missing. "
        "Open and save the file in Excel or LibreOffice.",
    ),
}


class _Options:
    def __init__(self, command_line: bool) -> None:
        self.command_line = command_line

    def __getitem__(self, name: str) -> str:
        return "--" + name.replace("_", "-") if self.command_line else f"{name}=…"


class OptionName(str):
    """A detail that is itself the name of an option."""


class _Detail:
    """Gives a value or a list of values the plain and the quoted form of a language."""

    def __init__(self, value: object, lang: str) -> None:
        self.items = list(value) if isinstance(value, list | tuple) else [value]
        self.quotes = "„{}“" if lang == "de" else "'{}'"

    def __format__(self, spec: str) -> str:
        return self._join([format(item, spec) for item in self.items])

    def __repr__(self) -> str:
        return self._join([self.quotes.format(_excerpt(str(item))) for item in self.items])

    @staticmethod
    def _join(items: list[str]) -> str:
        return ", ".join(items[:_SHOWN_ITEMS] + ["…"] * (len(items) > _SHOWN_ITEMS))


def _excerpt(text: str) -> str:
    if len(text) > _SHOWN_CHARACTERS:
        text = text[:_SHOWN_CHARACTERS] + "…"
    # A message stays on one line and sends no escape codes to the terminal.
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def fill(text: Text, details: Mapping[str, Any], lang: str, *, command_line: bool) -> str:
    """Put the details into a message, naming options as the command line or as Python does."""
    options = _Options(command_line)
    values = {
        name: options[value] if isinstance(value, OptionName) else _Detail(value, lang)
        for name, value in details.items()
    }
    return text(lang, option=options, **values)


def fault(code: str, /, **details: Any) -> InputError:
    return InputError(fill(MESSAGES[code], details, "en", command_line=False), code, **details)


def note(code: str, /, **details: Any) -> DataWarning:
    return DataWarning(fill(MESSAGES[code], details, "en", command_line=False), code, **details)
