"""Keeping a graded folder in step with its course, and saying what that has changed."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.fitting import fitted
from lehrmodul.course.grading.folder import GradedFolder, Settings
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.marking_copy import marking_copy
from lehrmodul.course.grading.storage import write_file
from lehrmodul.course.grading.upkeep import Warn
from lehrmodul.submission.notebooks.answers import find_work
from lehrmodul.submission.notebooks.cells import read_notebook
from lehrmodul.submission.notes import UngradableError
from lehrmodul.submission.results import Result
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.points import format_points

_REFITTED = Text(
    "{sheet} hat jetzt andere Aufgaben oder Punkte: {changes}. Das gilt auch für die schon "
    "bewerteten Abgaben ({n}); Punkte von Hand wurden im selben Verhältnis umgerechnet.",
    "{sheet} now has other tasks or points: {changes}. That holds for the submissions already "
    "graded too ({n}); points given by hand were converted in proportion.",
)
_OWN_CHANGED = Text(
    "Ihre eigenen Aufgaben zu {sheet} haben sich geändert. Von den schon bewerteten Abgaben ({n}) "
    "wird neu geprüft, was dieser oder ein späterer Download enthält. Punkte von Hand bleiben; "
    "die Häkchen in einem umformulierten Bewertungsschema gelten nicht mehr.",
    "Your own tasks for {sheet} have changed. Of the submissions already graded ({n}), those in "
    "this or a later download are checked anew. Points given by hand stay, but the ticks in a "
    "reworded rubric no longer hold.",
)
_PASS_MARK = Text(
    "Die Bestehensgrenze ist jetzt {now} % statt {before} %.",
    "The pass mark is now {now}% instead of {before}%.",
)
_ONCE = Text(
    "--pass-share gilt nur für diesen Lauf, denn {file} nennt eine andere Grenze.",
    "--pass-share holds for this run only, since {file} names another mark.",
)


def require_its_course(folder: GradedFolder, as_typed: Path, withdrawn: Collection[str]) -> None:
    """The folder only remembers that it has a course. Code is never loaded on its word."""
    course = active_course()
    if folder.settings.course and not course.file:
        raise InputError(
            f"{as_typed} was graded with the course {folder.settings.course}. Run the command in "
            "that file's folder, or name it with --course."
        )
    for name in (name for name in folder.sheets() if name and name not in (*sheets(), *withdrawn)):
        raise InputError(
            f"{as_typed} has grades for {name}, which is no sheet of this course. Name the right "
            f"course, list [sheets.{name}] in it, or take them out with: grade --withdraw {name}"
        )
    folder.update(course=str(course.file or ""))


def set_pass_mark(folder: GradedFolder, given: float | None, warn: Warn) -> None:
    course, before, lang = active_course(), folder.settings.pass_share, folder.settings.lang
    kept = Settings.pass_share if folder.settings.share_is_the_courses else before
    now = next(share for share in (given, course.pass_share, kept) if share is not None)
    if course.file and course.pass_share not in (None, now):
        warn(_ONCE(lang, file=course.file.name))
    if now != before and folder.sheets():
        percent = {
            "now": format_points(100 * now, lang),
            "before": format_points(100 * before, lang),
        }
        warn(_PASS_MARK(lang, **percent))
    folder.update(pass_share=now, share_is_the_courses=course.pass_share is not None)


def follow_the_sheets(folder: GradedFolder, gradebook: Gradebook, warn: Warn) -> None:
    lang = folder.settings.lang
    for name, sheet in sheets().items():
        if folder.settings.stamps.get(name, "") == sheet.stamp:
            continue
        # Should the run end here, no state of the sheet will seem to be done.
        folder.update(stamps=folder.settings.stamps | {name: "unfinished"})
        changes: dict[str, None] = {}
        refitted = outdated = 0
        for result in (one for one in folder.results(name) if one.tasks or one.set_aside):
            _store(folder, gradebook, fitted(result))
            changes |= dict.fromkeys(_changes(result, lang))
            refitted, outdated = refitted + 1, outdated + (result.own_digest != sheet.own_digest)
        if changes:
            warn(_REFITTED(lang, sheet=name, changes=", ".join(changes), n=refitted))
        if outdated and sheet.own_digest:
            warn(_OWN_CHANGED(lang, sheet=name, n=outdated))
        folder.update(stamps=folder.settings.stamps | {name: sheet.stamp})


def _store(folder: GradedFolder, gradebook: Gradebook, result: Result) -> None:
    gradebook.refit(result)
    submitted = folder.path("submitted", result.student, result.sheet, ".ipynb")
    # The formgrader reads the points from this copy.
    with suppress(FileNotFoundError, UngradableError):
        work = find_work(read_notebook(submitted.read_bytes(), submitted.name), submitted.name)
        copy = folder.path("autograded", result.student, result.sheet, ".ipynb")
        write_file(copy, marking_copy(work, result))
    folder.save(result)


def _changes(before: Result, lang: str) -> list[str]:
    """Such as "rao_f 4 → 6" and "rao_size 2 → –"."""
    old = {task.name: task.max_points for task in before.tasks}
    lacked = {note.what for note in before.notes if note.code in ("task-lacking", "task-ungraded")}
    new = {
        name: points for name, points in sheets()[before.sheet].plan.items() if name not in lacked
    }

    def shown(points: float | None) -> str:
        return "–" if points is None else format_points(points, lang)

    differing = (name for name in old | new if old.get(name) != new.get(name))
    return [f"{name} {shown(old.get(name))} → {shown(new.get(name))}" for name in differing]
