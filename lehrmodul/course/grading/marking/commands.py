"""``mark --export`` and ``mark --import``, and what they print."""

from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from lehrmodul._errors import InputError
from lehrmodul._language import Text, printable
from lehrmodul.course.grading.commands import opened_for_marks, publish_and_tell
from lehrmodul.course.grading.folder import OWN_NAMES
from lehrmodul.course.grading.marking.answers import Mark, Question, questions
from lehrmodul.course.grading.marking.export import Export, Plan
from lehrmodul.course.grading.marking.marks_file import Entry, read_marks
from lehrmodul.course.grading.marking.merge import Outcome, Verdict, merge
from lehrmodul.course.grading.marking.records import Records
from lehrmodul.course.grading.output.terminal import for_shell
from lehrmodul.tasks.points import with_unit

_PROGRESS = Text("Seiten schreiben", "Writing pages")
_PAGE = Text(
    "{path}: Antworten: {n}, davon zu korrigieren: {open}",
    "{path}: answers: {n}, of which to be marked: {open}",
)
_NO_PAGE = Text("{question}: keine Antworten, keine Seite", "{question}: no answers, no page")
_BLANK = Text(
    "  Leer und deshalb nicht dabei (0 Punkte): {n}", "  Blank, and so left out (0 points): {n}"
)
_NOT_FOUND = Text(
    "  Antwortzelle nicht gefunden; bitte im Formgrader suchen: {students}",
    "  Answer cell not found; please search in the formgrader: {students}",
)
_EARLIER = Text(
    "  Von einem früheren Export, nicht erneuert: {pages}",
    "  From an earlier export, and not renewed: {pages}",
)
_NEXT = Text(
    "Öffnen Sie eine Seite im Browser. Die Datei, die Sie dort speichern, lesen Sie so ein:\n"
    "  lehrmodul mark {folder} --import DATEI",
    "Open a page in a browser. The file that you save there comes back with:\n"
    "  lehrmodul mark {folder} --import FILE",
)

_TALLY = Text(
    "{question}: übernommen: {taken}, schon vorhanden: {there}, nicht übernommen: {refused}.",
    "{question}: taken: {taken}, already there: {there}, not taken: {refused}.",
)
_SUPERSEDED = Text(
    "  Übergangen, weil schon eine spätere Fassung eingelesen ist: {n}",
    "  Passed over, since a later version has been imported: {n}",
)
_REFUSED = {
    Verdict.FILES_DISAGREE: Text(
        "Konflikt: Die Dateien widersprechen sich. Lesen Sie nur die ein, die gelten soll, oder "
        "exportieren Sie neu und entscheiden Sie auf der neuen Seite.",
        "Conflict: the files disagree. Import only the one that is to count, or export again and "
        "decide on the new page.",
    ),
    Verdict.GRADEBOOK_CHANGED: Text(
        "Konflikt: Die Bewertung im Notenbuch hat sich seit dem Export geändert und bleibt. Um sie "
        "zu ersetzen, exportieren Sie neu und ändern Sie sie auf der neuen Seite.",
        "Conflict: the gradebook's mark has changed since the export, and stays. To replace it, "
        "export again and change it on the new page.",
    ),
    Verdict.ANSWER_CHANGED: Text(
        "Die Antwort oder die Kennung hat sich seit dem Export geändert. Exportieren Sie neu und "
        "korrigieren Sie die neue Fassung.",
        "The answer or the student's id has changed since the export. Export again and mark the "
        "new version.",
    ),
    Verdict.ANSWER_GONE: Text(
        "Diese Antworten zählen im Ordner nicht mehr. Ein neuer Export zeigt, was noch offen ist.",
        "These answers no longer count in the folder. A new export shows what is still open.",
    ),
}
_WHO = Text("{student} (Antwort {id})", "{student} (answer {id})")
_GRADEBOOK = Text("Notenbuch", "gradebook")
_UNMARKED = Text("nicht korrigiert", "not marked")
_LINES = Text("erfüllt: {lines}", "met: {lines}")
_QUOTED = Text("„{text}“", "“{text}”")
_INCOMPLETE = Text(
    "Nicht übernommene Bewertungen: {n}, siehe oben.", "Marks that were not taken: {n}, see above."
)


def export_pages(
    graded: Path, out: Path, *, tutors: int, sheet: str | None, lang: str | None
) -> None:
    with opened_for_marks(graded, lang) as (folder, gradebook):
        lang = folder.settings.lang
        _check_target(out, folder.root)
        export = Export(folder, gradebook, out)
        plans = [export.plan(one, tutors) for one in _chosen(questions(folder), sheet, graded)]
        total = sum(len(page.ids) for plan in plans for page in plan.pages)
        with tqdm(total=total, desc=_PROGRESS(lang), unit="", disable=None, leave=False) as bar:
            for plan in plans:
                export.write(plan, bar.update)
        for plan in plans:
            print(*_exported(export, plan, lang), sep="\n")
    if total:
        print(f"\n{_NEXT(lang, folder=for_shell(graded))}")


def import_marks(graded: Path, files: list[Path], *, lang: str | None) -> bool:
    """Whether every mark was taken."""
    with opened_for_marks(graded, lang) as (folder, gradebook):
        lang, records, known = folder.settings.lang, Records(folder), questions(folder)
        entries: dict[Question, list[Entry]] = {}
        for path in _files(files):  # all of them, before anything is written
            question, found = read_marks(path, records, known)
            entries.setdefault(question, []).extend(found)
        refused = 0
        for question, found in entries.items():
            outcome = merge(folder, gradebook, records, question, found)
            print(*_imported(question, outcome, lang), sep="\n")
            refused += len(outcome.refusals)
        publish_and_tell(folder, gradebook, graded)
    if refused:
        print(f"\n{_INCOMPLETE(lang, n=refused)}")
    return not refused


def _check_target(out: Path, root: Path) -> None:
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file, but --export needs a folder for the pages.")
    if any(out.resolve().is_relative_to(root / name) for name in OWN_NAMES):
        raise InputError(f"{out} lies among the files that grading writes. Choose another folder.")


def _chosen(found: list[Question], sheet: str | None, graded: Path) -> list[Question]:
    if not found:
        raise InputError(f"No sheet in {graded} has a written question.")
    chosen = [one for one in found if sheet in (None, one.sheet.name, str(one.sheet.number))]
    if not chosen:
        names = ", ".join(dict.fromkeys(one.sheet.name for one in found))
        raise InputError(
            f"{graded} has no written answers for a sheet {sheet!r}, only for {names}."
        )
    return chosen


def _files(given: list[Path]) -> Iterator[Path]:
    """A folder stands for its files, since the shells of Windows expand no ``*.json``."""
    for path in given:
        found = sorted(path.glob("[!.]*.json")) if path.is_dir() else [path]
        if not found:
            raise InputError(f"{path} holds no .json file of marks.")
        yield from found


def _exported(export: Export, plan: Plan, lang: str) -> Iterator[str]:
    for page in plan.pages:
        yield _PAGE(lang, path=export.path(page), n=len(page.ids), open=page.open)
    if not plan.pages:
        yield _NO_PAGE(lang, question=plan.question.name)
    if plan.blank:
        yield _BLANK(lang, n=plan.blank)
    if plan.not_found:
        yield _NOT_FOUND(lang, students=", ".join(plan.not_found))
    if earlier := export.earlier_pages(plan):
        yield _EARLIER(lang, pages=", ".join(path.name for path in earlier))


def _imported(question: Question, outcome: Outcome, lang: str) -> Iterator[str]:
    counts = outcome.counts
    yield _TALLY(
        lang,
        question=question.name,
        taken=counts[Verdict.TAKEN],
        there=counts[Verdict.ALREADY_THERE],
        refused=len(outcome.refusals),
    )
    if counts[Verdict.SUPERSEDED]:
        yield _SUPERSEDED(lang, n=counts[Verdict.SUPERSEDED])
    for verdict, advice in _REFUSED.items():
        refusals = [one for one in outcome.refusals if one.verdict is verdict]
        if refusals:
            yield f"  {advice(lang)}"
        for one in refusals:
            if one.student:
                yield f"    {_WHO(lang, student=one.student, id=one.short_id)}"
                yield f"      {_GRADEBOOK(lang)}: {_described(one.present, lang)}"
            yield from (f"      {e.file}: {_described(e.mark, lang)}" for e in one.entries)


def _described(mark: Mark, lang: str) -> str:
    parts = [_UNMARKED(lang) if mark.points is None else with_unit(mark.points, lang)]
    if lines := [str(number) for number, met in enumerate(mark.met or [], 1) if met]:
        parts.append(_LINES(lang, lines=" + ".join(lines)))
    if mark.comment:
        parts.append(_QUOTED(lang, text=printable(" ".join(mark.comment.split()), 80)))
    return ", ".join(parts)
