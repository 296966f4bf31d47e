"""Copies of what no run can make again, the marks and the secret, and their way back."""

import hashlib
import os
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import (
    GRADEBOOK,
    Gradebook,
    Marks,
    grade_cell,
    open_gradebook,
)
from lehrmodul.course.grading.mirror import BACKUP
from lehrmodul.course.grading.output.tables import as_cell, read_table
from lehrmodul.course.grading.storage import read_json, write_file, write_json
from lehrmodul.course.grading.upkeep import Warn
from lehrmodul.submission.results import Result
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.seeds import SECRET_FILE, SECRET_VARIABLE, course_secret
from lehrmodul.tasks.sheets.layout import answer_id

_MARKS = Path(BACKUP, "marks.json")
_SECRET = Path(BACKUP, "secret")
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

_MISSING = Text("gradebook.db fehlt.", "gradebook.db is missing.")
_DAMAGED = Text(
    "gradebook.db ist beschädigt ({cause}) und heißt jetzt {name}.",
    "gradebook.db is damaged ({cause}), and is now called {name}.",
)
_INCOMPLETE = Text("gradebook.db ist unvollständig.", "gradebook.db is incomplete.")
_RESTORED = Text(
    "{cause} Neu eingetragene Abgaben: {n}. Ihre Korrekturen und Kommentare stammen aus {source}.",
    "{cause} Submissions entered again: {n}. Their marks and comments come from {source}.",
)
_SECRET_RESTORED = Text(
    "Das Geheimnis {name} fehlte und wurde aus {source} wiederhergestellt.",
    "The secret {name} was missing, and has been restored from {source}.",
)
_OTHER_SECRET = Text(
    "Achtung: Das bisherige Geheimnis ({name} oder {variable}) fehlt oder wurde geändert. Was ab "
    "jetzt bewertet wird, läuft mit anderen Eingaben und kann andere Punkte bekommen.",
    "Warning: the former secret ({name} or {variable}) is missing or has changed. What is graded "
    "from now on runs on other inputs, and may get other points.",
)


@contextmanager
def whole_gradebook(folder: GradedFolder, warn: Warn) -> Iterator[Gradebook]:
    """The gradebook with every graded submission and every mark in it."""
    cause = _set_aside_if_damaged(folder)
    with open_gradebook(folder) as gradebook:
        _restore(folder, gradebook, cause, warn)
        copy_marks(folder, gradebook)
        yield gradebook


def copy_marks(folder: GradedFolder, gradebook: Gradebook) -> None:
    copy = read_json(folder.root / _MARKS) or {}
    for sheet in folder.sheets():
        # What the gradebook has lost stays in the copy.
        entered = gradebook.keys(sheet)
        copy[sheet] = {k: marks for k, marks in copy.get(sheet, {}).items() if k not in entered}
        copy[sheet] |= {key: asdict(marks) for key, marks in sorted(gradebook.marks(sheet).items())}
    write_json(folder.root / _MARKS, copy)


def kept_secret(folder: GradedFolder, warn: Warn) -> str:
    path, copy, lang = folder.root / SECRET_FILE, folder.root / _SECRET, folder.settings.lang
    is_given = bool(os.environ.get(SECRET_VARIABLE))
    is_lost = not is_given and not (path.exists() and path.read_bytes().strip())
    if is_lost and copy.exists():
        _copy_privately(copy, path)
        warn(_SECRET_RESTORED(lang, name=SECRET_FILE, source=_SECRET))
        is_lost = False
    secret = course_secret(folder.root)
    digest = hashlib.sha256(secret.encode(errors="replace")).hexdigest()[:8]
    if folder.sheets() and (is_lost or folder.settings.secret_digest not in ("", digest)):
        warn(_OTHER_SECRET(lang, name=SECRET_FILE, variable=SECRET_VARIABLE))
    folder.update(secret_digest=digest)
    if not is_given:
        _copy_privately(path, copy)
    return secret


def _copy_privately(source: Path, target: Path) -> None:
    write_file(target, source.read_bytes())
    target.chmod(0o600)


def _set_aside_if_damaged(folder: GradedFolder) -> str:
    """Gives the words for why submissions may be missing from the gradebook."""
    path, lang = folder.root / GRADEBOOK, folder.settings.lang
    if not path.exists():
        return _MISSING(lang)
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("SELECT * FROM alembic_version")
            (verdict,) = database.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode not in _DAMAGE:
            raise
        verdict = str(error) if path.stat().st_size else "0 bytes"
    if verdict == "ok":
        return _INCOMPLETE(lang)
    aside = path.replace(path.with_name(f"gradebook-damaged-{datetime.now():%Y%m%d-%H%M%S}.db"))
    return _DAMAGED(lang, cause=verdict.splitlines()[-1], name=aside.name)


def _restore(folder: GradedFolder, gradebook: Gradebook, cause: str, warn: Warn) -> None:
    copy, restored = read_json(folder.root / _MARKS), 0
    # Any other sheet is about to be withdrawn.
    for sheet in (sheet for sheet in folder.sheets() if sheet in sheets()):
        entered = gradebook.keys(sheet)
        rows: dict[str, list[dict[str, str]]] | None = None
        for result in folder.results(sheet):
            key = folder.key(result.student)
            if not result.tasks or key in entered:
                continue
            if copy is None:  # as in a folder of format 1
                rows = _task_rows(folder, sheet) if rows is None else rows
                marks = _marks_in(rows[as_cell(result.label)], result)
            else:
                marks = Marks(**copy.get(sheet, {}).get(key, {}))
            gradebook.restore(result, marks)
            restored += 1
        gradebook.commit()
    if restored:
        source = "tasks.csv" if copy is None else _MARKS
        warn(_RESTORED(folder.settings.lang, cause=cause, n=restored, source=source))


def _task_rows(folder: GradedFolder, sheet: str) -> dict[str, list[dict[str, str]]]:
    path = folder.root / "tasks.csv"
    if not path.exists():
        raise InputError(
            f"The marks in {folder.root} are lost: {GRADEBOOK} no longer has them, and there is "
            f"neither {_MARKS} nor tasks.csv. Put one of the three back. To go on without the "
            f"marks, write {{}} into {_MARKS}."
        )
    rows = defaultdict(list)
    for row in read_table(path, ("student", "sheet", "task", "score", "comment")):
        if row["sheet"] == sheet:
            rows[row["student"]].append(row)
    return rows


def _marks_in(rows: list[dict[str, str]], result: Result) -> Marks:
    marks, by_task = Marks(), {row["task"]: row for row in rows}
    for task in result.tasks:
        row = by_task.get(task.name, {"score": "", "comment": ""})
        if row["score"] and (points := float(row["score"].replace(",", "."))) != task.points:
            marks.points[grade_cell(task.name, task.is_written)] = points
        if row["comment"]:
            marks.comments[answer_id(task.name)] = row["comment"]
    return marks
