"""Each platform's download as a zip, from ``{person: {file name: content}}``."""

import csv
import io
import itertools
import re
import unicodedata
from pathlib import PurePosixPath
from typing import NamedTuple

from tests.grading.archives import zipped

TIMESTAMP = "2026-11-02 09:30:00.123456 UTC"


class Person(NamedTuple):
    first: str
    last: str
    login: str
    number: int  # the platform's; in Moodle, that of one assignment


def moodle(handed_in, flat=False):
    named = {(f"{p.first} {p.last}", p.number): files for p, files in handed_in.items()}
    return moodle_groups(named, flat)


def moodle_groups(handed_in, flat=False):
    """A group is ``(name, id)``; the default group has the id None."""
    entries = {}
    for (name, number), files in handed_in.items():
        prefix = name.replace("_", " ") + (f"_{number}" if number else "")
        for file, content in files.items():
            entries[f"{prefix}_assignsubmission_file{'_' if flat else '/'}{file}"] = content
    return zipped(entries)


def ilias(handed_in):
    return zipped(_ilias("Blatt/Abgaben", handed_in))


def ilias_teams(teams):
    """From ``{team's id: {person: files}}``."""
    parts = (_ilias(f"Blatt/Abgaben/Team {number}", team) for number, team in teams.items())
    return zipped({name: content for part in parts for name, content in part.items()})


def _ilias(parent, handed_in):
    return {
        f"{parent}/{p.last}_{p.first}_{p.login}_{p.number}/{file}": content
        for p, files in handed_in.items()
        for file, content in {"": b"", **files}.items()
    }


def studip(handed_in, folder="Hausaufgaben/", encoding=None):
    """``encoding`` is that of the names in the zip, if not UTF-8: cp850 for Windows."""
    entries, rows = {}, [["Name", "Größe", "Vorname", "Nachname", "Downloads", "Datum", "Pfad"]]
    for person, files in handed_in.items():
        for file, content in files.items():
            path = PurePosixPath(file)
            numbered = (f"{path.stem}[{n}]{path.suffix}" for n in itertools.count(1))
            name = next(n for n in itertools.chain([file], numbered) if folder + n not in entries)
            entries[folder + name] = content
            facts = [len(content), person.first, person.last, 0, "02.11.2026 09:30"]
            rows.append([name, *facts, folder + name])
    table = io.StringIO()
    csv.writer(table, delimiter=";").writerows(rows)
    entries["archive_filelist.csv"] = table.getvalue().encode("utf-8-sig")
    return zipped(entries, unflagged=encoding)


def openolat(handed_in, teachers=b"{}", late=()):
    """``teachers`` is the content of the task, of each correction and of the solution."""
    named = {p: f"{p.last}_{p.first}_{p.login}" for p in handed_in}
    late_note = {"Late_submission.txt": b"Late"}
    folders = {named[p]: files | (late_note if p in late else {}) for p, files in handed_in.items()}
    return _openolat("ita", folders, teachers)


def openolat_groups(handed_in, teachers=b"{}"):
    """A group is ``(name, key)``."""
    folders = {f"{name}_{key}": files for (name, key), files in handed_in.items()}
    return _openolat("grouptask", folders, teachers)


def _openolat(kind, folders, teachers):
    archive = f"{kind}_Blatt_2026-11-02T09-30-00_000"
    entries = {f"{archive}/Kurs.xlsx": b"", f"{archive}/solutions/solution.ipynb": teachers}
    for name, files in folders.items():
        for letter, spelled in zip(
            " ÄÖÜäöüß", ["_", "Ae", "Oe", "Ue", "ae", "oe", "ue", "ss"], strict=True
        ):
            name = name.replace(letter, spelled)
        folder = archive + "/" + re.sub(r"\W", "", unicodedata.normalize("NFKD", name), flags=re.A)
        entries[f"{folder}/1_task/sheet.ipynb"] = teachers
        for file, content in files.items():
            entries[f"{folder}/2_submissions/{file}"] = content
            entries[f"{folder}/3_corrections/{file}"] = teachers
    return zipped(entries)


def canvas(handed_in, late=()):
    entries, file_ids = {}, itertools.count(90_001)
    for person, files in handed_in.items():
        name = re.sub(r"\W", "", f"{person.last}, {person.first}".lower())
        prefix = f"{name}{'_LATE' if person in late else ''}_{person.number}"
        entries |= {f"{prefix}_{next(file_ids)}_{file}": content for file, content in files.items()}
    return zipped(entries)


def nbgrader(handed_in, sheet):
    return zipped(
        {
            f"submitted/{person.login}/{sheet}/{file}": content
            for person, files in handed_in.items()
            for file, content in (files | {"timestamp.txt": TIMESTAMP.encode()}).items()
        }
    )
