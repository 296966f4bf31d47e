"""All tasks of a sheet with their points, as its last cell shows them."""

from collections.abc import Mapping

from lehrmodul._language import Text
from lehrmodul.tasks.points import format_points, out_of, with_unit
from lehrmodul.tasks.result import Result, Shown, fenced
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work.judged import id_in_use

_COLUMNS = Text("Aufgabe | Name | Stand | Punkte", "Task | Name | State | Points")
_WRITTEN = Text("✍️ Bewertet Ihre Lehrperson", "✍️ Marked by your instructor")
_TOTAL = Text("Automatisch bewertet: {points}", "Graded automatically: {points}")
_BY_HAND = Text(
    "Dazu kommen bis zu {points} für Antworten in Worten.",
    "Written answers can bring up to {points} more.",
)
_CAVEAT = Text(
    "Die Übersicht gilt für die Zellen, wie sie zuletzt ausgeführt wurden. Bewertet wird die "
    "gespeicherte Datei.",
    "This summary is of the cells as they were last run. What is graded is the saved file.",
)


def summarise(sheet: Sheet, results: Mapping[str, Result], student: str, lang: str) -> Shown:
    """``results`` has all tasks but the written ones."""
    rows, lines = [f"| {_COLUMNS(lang)} |", "|:--|:--|:--|--:|"], []
    for entry in sheet.entries.values():
        result = results.get(entry.name)
        reached = format_points(result.points, lang) if result else "?"
        points = f"{reached} / {format_points(entry.points, lang)}"
        state = result.status if result else _WRITTEN(lang)
        heading = entry.heading(lang).partition(" ")[2].replace("|", "\\|")
        rows.append(f"| {heading} | `{entry.name}` | {state} | {points} |")
        lines.append(f"{points:>10}  {entry.title(lang)} ({entry.name}): {state}")
    possible = sum(result.max_points for result in results.values())
    reached = out_of(sum(result.points for result in results.values()), possible, lang)
    total = _TOTAL(lang, points=reached)
    written = sheet.points - possible
    notes = f"{_BY_HAND(lang, points=with_unit(written, lang))} " if written else ""
    notes += _CAVEAT(lang)
    id = id_in_use(student, lang)
    return Shown(
        "\n\n".join(["\n".join(rows), f"**{total}**", notes, fenced(id)]),
        "\n\n".join(["\n".join(lines), f"{total}. {notes}", id]),
    )
