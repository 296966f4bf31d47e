"""A Moodle assignment as far as a grader can see it.

Its files have the form of a running Moodle 5.0's. Uploads follow the rules in
mod/assign/feedback/offline/locallib.php and mod/assign/feedback/file/importziplib.php.
"""

import csv
import html
import os
import re
import zipfile
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from tests.grading.archives import zipped
from tests.grading.worksheets import rows

_TITLES = {
    "id": ("Identifier", "ID"),
    "name": ("Full name", "Vollständiger Name"),
    "number": ("ID number", "ID-Nummer"),
    "email": ("Email address", "E-Mail-Adresse"),
    "status": ("Status", "Status"),
    "group": ("Group", "Gruppe"),
    "grade": ("Grade", "Bewertung"),
    "maximum": ("Maximum grade", "Bestwertung"),
    "changeable": ("Grade can be changed", "Bewertung kann geändert werden"),
    "modified": ("Last modified (grade)", "Zuletzt geändert (Bewertung)"),
    "comment": ("Feedback comments", "Feedback als Kommentar"),
}
_STATUS = {
    None: ("No submission", "Keine Abgabe"),
    "submitted": ("Submitted for grading", "Zur Bewertung abgegeben"),
    "draft": ("Draft (not submitted)", "Entwurf (nicht abgegeben)"),
    "late": ("Submitted for grading - 1 day late", "Zur Bewertung abgegeben - 1 Tag später"),
}
DEFAULT_GROUP = ("Standard-Gruppe", None)


@dataclass(eq=False)
class User:
    name: str
    email: str = ""
    number: str = ""


@dataclass
class Record:
    grade: float | None = None
    comment: str = ""  # HTML
    modified: datetime | None = None
    pages: dict = field(default_factory=dict)
    is_locked: bool = False


class Assignment:
    def __init__(self, users, first_id, lang="en", maximum=100, groups=None, without=()):
        """``groups`` gives each user's ``(name, id)``; ``without`` are columns left out."""
        self.ids = {user: first_id + position for position, user in enumerate(users)}
        self.records = {user: Record() for user in users}
        self.maximum, self.groups, self.is_blind = maximum, groups, False
        self._is_german, self._without = lang == "de", set(without)
        self._files, self._status = {}, {}
        self._now = datetime(2026, 12, 1, 11, 50, 30, tzinfo=UTC)

    def hand_in(self, user, files, status="submitted"):
        owner = self._owner(user)
        self._files[owner], self._status[owner] = files, status

    def set_by_hand(self, user, **values):
        vars(self.records[user]).update(values, modified=self._tick())

    def download_zip(self, path):
        entries = {}
        for owner, files in self._files.items():
            name, id = owner if self.groups else (owner.name, self.ids[owner])
            name = re.sub(r"['/]", "", "Participant" if self.is_blind else name.replace("_", " "))
            folder = f"{name}_{id}" if id else name
            entries |= {f"{folder}_assignsubmission_file/{n}": data for n, data in files.items()}
        path.write_bytes(zipped(entries))
        return path

    def download_worksheet(self, path):
        hidden = self._without | ({"name", "email", "number"} if self.is_blind else set())
        hidden |= set() if self.groups else {"group"}
        hidden |= set() if any(user.number for user in self.ids) else {"number"}
        columns = [column for column in _TITLES if column not in hidden]
        with path.open("w", encoding="utf-8-sig", newline="") as stream:
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerow(self._title(column) for column in columns)
            writer.writerows(map(self._row(user).get, columns) for user in self.ids)
        os.utime(path, (self._tick().timestamp(),) * 2)
        return path

    def upload(self, out, sheet):
        """In the order that the command prints."""
        for path in sorted((out / "upload").glob(f"{sheet}-worksheet*.csv")):
            self.upload_worksheet(path)
        self.upload_feedback(out / "upload" / f"{sheet}-feedback.zip")

    def upload_worksheet(self, path):
        users, now = {id: user for user, id in self.ids.items()}, self._tick()
        for row in rows(path.read_bytes()):
            user = users.get(int(row[self._title("id")].removeprefix(self._participant)))
            if user is None:
                continue
            record, seen = self.records[user], _strtotime(row[self._title("modified")])
            if record.modified and record.modified > seen + timedelta(seconds=60):
                continue
            before = (record.grade, record.comment)
            text = row[self._title("grade")]
            grade = float(text.replace(",", ".") if self._is_german else text) if text else -1
            if 0 <= grade <= self.maximum and not record.is_locked:
                record.grade = grade
            record.comment = row.get(self._title("comment"), record.comment)
            if (record.grade, record.comment) != before:
                record.modified = now

    def upload_feedback(self, path):
        users, now = {str(id): user for user, id in self.ids.items()}, self._tick()
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if user := users.get(name.split("_")[1]):
                    self.records[user].pages[name.split("/")[1]] = archive.read(name).decode()
                    self.records[user].modified = now

    def _row(self, user):
        record, german = self.records[user], self._is_german
        return {
            "id": f"{self._participant}{self.ids[user]}",
            **vars(user),
            "status": f"{_STATUS[self._status.get(self._owner(user))][german]} -  - ",
            "group": self.groups and self.groups[user][0],
            "grade": self._number(record.grade),
            "maximum": self._number(self.maximum),
            "changeable": (("Yes", "Ja"), ("No", "Nein"))[record.is_locked][german],
            "modified": self._date(record.modified),
            "comment": html.unescape(re.sub(r"<[^>]*>", "", record.comment)),
        }

    def _owner(self, user):
        return self.groups[user] if self.groups else user

    @property
    def _participant(self):
        return "Teilnehmer/in" if self._is_german else "Participant "

    def _title(self, column):
        return _TITLES[column][self._is_german]

    def _number(self, value):
        return "" if value is None else f"{value:.2f}".replace(".", ".,"[self._is_german])

    def _date(self, time):
        if time is None:
            return "-"
        if self._is_german:
            return f"Dienstag, {time.day}. Dezember {time:%Y, %H:%M}"
        return f"Tuesday, {time.day} December {time:%Y}, {time.hour % 12 or 12}:{time:%M %p}"

    def _tick(self):
        self._now += timedelta(minutes=5)
        return self._now


def _strtotime(text):
    """PHP's reads ISO and English dates, and takes all else for 1970."""
    for read in (datetime.fromisoformat, lambda t: datetime.strptime(t, "%A, %d %B %Y, %I:%M %p")):
        try:
            time = read(text)
            return time if time.tzinfo else time.replace(tzinfo=UTC)
        except ValueError:
            continue
    return datetime.fromtimestamp(0, UTC)
