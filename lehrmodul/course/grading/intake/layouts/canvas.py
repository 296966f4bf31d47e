"""Canvas: one flat folder of ``<name>_[LATE_]<user id>_<file id>_<file>`` (content_zipper.rb)."""

import re
from collections.abc import Iterator

from lehrmodul._language import Text
from lehrmodul.course.grading.intake.claims import Claim, Download, Student, shown, work
from lehrmodul.submission.files import File
from lehrmodul.submission.results import Member

_NOBODY = r"anon_[A-Za-z0-9]{5}"
_NAME = re.compile(
    rf"(?P<late_anonymous>LATE_)?(?:(?P<anonymous>{_NOBODY})"
    r"|(?P<name>[\w-]*?)(?P<late>_LATE|_late)?_(?P<user>[1-9]\d*))"
    r"_(?:(?P<file_id>[1-9]\d*)_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
)
_ANONYMOUS = Text(
    "Canvas nennt bei anonymer Bewertung keine Personen. Damit die Punkte mehrerer Blätter "
    "zusammenkommen, laden Sie die Abgaben mit Namen herunter.",
    "With anonymous grading, Canvas names nobody. For the points of several sheets to add up, "
    "download the submissions with names.",
)

_Found = list[tuple[File, re.Match[str]]]


def read(download: Download) -> Iterator[Claim]:
    loose = [f for f in download.files if f.parts[:-1] == download.root and not f.is_folder]
    found = [(file, match) for file in loose if (match := _parse(file.name))]
    if 2 * len(work(file for file, _ in found)) <= len(work(loose)) or not _are_ids(found):
        return
    for file, match in found:
        members: tuple[Member, ...] = ()
        if not (label := match["anonymous"]):
            label = shown(f"{match['name']}_{match['user']}")
            members = (Member(shown(match["name"]) or label, f"canvas-{match['user']}"),)
        is_late = bool(match["late"] or match["late_anonymous"])
        student = Student(label, "", "canvas", members, is_late=is_late)
        yield Claim(file, len(download.root), student, (match["file"] or match["page"],))
    if any(match["anonymous"] for _, match in found):
        download.remark(_ANONYMOUS)


def is_anonymous(label: str) -> bool:
    return re.fullmatch(_NOBODY, label) is not None


def _parse(name: str) -> re.Match[str] | None:
    match = _NAME.fullmatch(name)
    # Canvas writes a person's name in small letters.
    return (
        match if match and (match["anonymous"] or match["name"] == match["name"].lower()) else None
    )


def _are_ids(found: _Found) -> bool:
    """In names that people chose, such as anna_2026_11_sheet.ipynb, the numbers repeat."""
    users = {(match["user"], match["name"]) for _, match in found}
    uploads = {(m["file_id"], m["file"], file.size) for file, m in found if m["file_id"]}
    return all(len({fact[0] for fact in facts}) == len(facts) for facts in (users, uploads))
