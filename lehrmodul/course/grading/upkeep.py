"""Changes to a graded folder that are no grading: its upgrade, and taking things out of it."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.folder import FOLDER_FORMAT, SINCE_FORMAT_2, GradedFolder
from lehrmodul.course.grading.mirror import BACKUP
from lehrmodul.course.grading.moodle.assignments import kept_in
from lehrmodul.course.grading.moodle.offers import offers_in, write_offers
from lehrmodul.submission.results import Result

Warn = Callable[[str], object]

_MOVED = Text("Ihre Datei {old} heißt jetzt {new}.", "Your file {old} is now called {new}.")
_DAMAGED = Text(
    "Das Ergebnis von {student} zu {sheet} ist beschädigt. Es fehlt in allen Tabellen, bis Sie "
    "den Download mit dieser Abgabe noch einmal bewerten.",
    "The result of {student} for {sheet} is damaged. It is missing from all tables until you "
    "grade the download with that submission again.",
)
_WITHDRAWN = Text(
    "Zurückgezogen: {name} (Abgaben: {n}). Die Dateien liegen jetzt in {place}.",
    "Withdrawn: {name} (submissions: {n}). The files are now in {place}.",
)


def set_aside_damaged(folder: GradedFolder, warn: Warn) -> None:
    for path in folder.damaged_results():
        warn(_DAMAGED(folder.settings.lang, student=path.parent.name, sheet=path.stem))
        path.replace(path.with_suffix(".damaged"))


def upgrade(folder: GradedFolder, warn: Warn) -> None:
    if folder.settings.format == FOLDER_FORMAT:
        return
    # An instructor may have added up the sheets in a file of the name that is now ours.
    for path in filter(Path.exists, (folder.root / name for name in SINCE_FORMAT_2)):
        moved = path.rename(path.with_stem(f"{path.stem}-{_now()}"))
        warn(_MOVED(folder.settings.lang, old=path.name, new=moved.name))
    # Format 1 also graded a notebook that one student handed in ahead of the class.
    sizes = {sheet: sum(1 for _ in folder.results(sheet)) for sheet in folder.sheets() if sheet}
    set_with = {}
    for sheet, size in sizes.items():
        if 2 * size > max(sizes.values()) or kept_in(folder, sheet).exists():
            set_with[sheet] = sheet
        if uploads := list(folder.root.glob(f"upload/{sheet}-worksheet*.csv")):
            offers = {id: own for path in uploads for id, own in offers_in(path).items()}
            write_offers(kept_in(folder, sheet), offers)
    folder.update(format=FOLDER_FORMAT, set_with=set_with, runs=1)


def withdraw(folder: GradedFolder, names: list[str], warn: Warn) -> None:
    """A name is SHEET or SHEET/STUDENT. The marks stay in the gradebook."""
    chosen = {name: _results(folder, name) for name in names}
    aside = folder.long_root / "withdrawn" / _now()
    for name, results in chosen.items():
        paths = [path for result in results for path in folder.files_of(result)]
        if "/" not in name:
            paths += folder.long_root.glob(f"upload/{name}-*")
            paths += folder.long_root.glob(f"worksheets/{name}")
            others = {s: main for s, main in folder.settings.set_with.items() if s != name}
            folder.update(set_with={s: s if main == name else main for s, main in others.items()})
        copies = [folder.long_root / BACKUP / p.relative_to(folder.long_root) for p in paths]
        for path in filter(Path.exists, (*copies, *paths)):
            target = aside / path.relative_to(folder.long_root)
            target.parent.mkdir(parents=True, exist_ok=True)
            path.replace(target)
        place = aside.relative_to(folder.long_root)
        warn(_WITHDRAWN(folder.settings.lang, name=name, n=len(results), place=place))


def _results(folder: GradedFolder, name: str) -> list[Result]:
    sheet, slash, student = name.partition("/")
    if sheet not in folder.sheets():
        known = ", ".join(folder.sheets()) or "none"
        raise InputError(f"{sheet!r} cannot be withdrawn. The graded sheets are: {known}.")
    results = [r for r in folder.results(sheet) if not slash or r.label == student]
    if not results:
        raise InputError(
            f"{sheet} has no submission {student!r}. See the first column of grades.csv."
        )
    return results


def _now() -> str:
    return f"{datetime.now():%Y%m%d-%H%M%S}"
