"""ILIAS: ``Abgaben/[Team <id>/]<Last>_<First>_<login>_<user id>/`` (ilExSubmission)."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from lehrmodul._language import Text
from lehrmodul.course.grading.intake.claims import Claim, Download, Student, shown
from lehrmodul.submission.files import File
from lehrmodul.submission.results import Member

ILIAS_FOLDER = re.compile(r".+_.*_.+_\d+")
SUBMISSIONS = re.compile(r"(Abgaben|Submissions)(\.zip)?")
_TEAM = re.compile(r"Team[ _](\d+)")
_MEMBERS_MAY_LACK = Text(
    "Im Zip von ILIAS kann fehlen, wer in einem Team nichts hochgeladen hat. "
    "Vergleichen Sie die Mitglieder mit den Teams in ILIAS.",
    "ILIAS's zip may leave out the members of a team who uploaded nothing. "
    "Compare the members with the teams in ILIAS.",
)


def ilias_member(label: str) -> Member | None:
    """The owner of a folder, if it is named as ILIAS names them."""
    if not ILIAS_FOLDER.fullmatch(label):
        return None
    *words, number = label.split("_")
    # With more underscores, nothing shows where the names and the login end.
    name = " ".join(filter(None, (words[1], words[0]) if len(words) == 3 else words))
    return Member(name, f"ilias-{number}")


def read(download: Download) -> Iterator[Claim]:
    found = [(file, *owner) for file in download.files if (owner := _owner(file))]
    uses = Counter(
        (file.parts[:level], file.parts[level + 1 :])
        for file, level, _ in found
        if not file.is_folder
    )
    clashing = {team for (team, _), count in uses.items() if count > 1}
    has_teams = False
    for file, level, member in found:
        if team := _TEAM.fullmatch(file.parts[level - 1]):
            has_teams = True
            student = Student(f"Team {team[1]}", "", "ilias", (member,), is_group=True)
            # In one folder, a notebook finds the module that another member uploaded.
            start = level if file.parts[:level] in clashing else level + 1
        else:
            student, start = Student(shown(file.parts[level]), "", "ilias", (member,)), level + 1
        yield Claim(file, level, student, file.parts[start:])
    if has_teams:
        download.remark(_MEMBERS_MAY_LACK)


def _owner(file: File) -> tuple[int, Member] | None:
    folders = file.parts if file.is_folder else file.parts[:-1]
    for level, (parent, folder) in enumerate(pairwise(folders), start=1):
        is_in_place = SUBMISSIONS.fullmatch(parent) or _TEAM.fullmatch(parent)
        if is_in_place and (member := ilias_member(shown(folder))):
            return level, member
    return None
