"""nbgrader's submitted/: plain folders, divided into ``<student>/<sheet>/``."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

from nbgrader.utils import parse_utc

from lehrmodul.course.grading.intake.claims import Claim, Download, work
from lehrmodul.submission.files import File
from lehrmodul.submission.notes import UngradableError

_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d[ T][\w:.+ -]{1,60}", re.ASCII)


def by_sheet(download: Download, plain: list[Claim]) -> list[Claim]:
    """One student for each sheet's folder, if all the work lies in such folders."""

    def sheet_of(claim: Claim) -> str:
        is_in_folder = len(claim.path) > (0 if claim.file.is_folder else 1)
        return claim.path[0] if is_in_folder and claim.path[0] in download.sheet_names else ""

    sheets = {sheet_of(claim) for claim in plain if work([claim.file])}
    if not sheets or "" in sheets:
        return plain
    folders = defaultdict(list)
    for claim in plain:
        folders[claim.student, sheet_of(claim)].append(claim)
    divided = {student for student, sheet in folders if sheet}
    claims = []
    for (student, sheet), own in folders.items():
        if student and (sheet or student not in divided):
            for claim in own:
                stamp = _timestamp(claim.file) if claim.path == (sheet, "timestamp.txt") else ""
                owner = replace(student, platform="nbgrader", sheet=sheet, timestamp=stamp)
                claims.append(replace(claim, student=owner, path=() if stamp else claim.path))
    return claims


def _timestamp(file: File) -> str:
    with suppress(UngradableError, ValueError, OverflowError):
        text = b"" if file.is_folder else file.read(first=200)
        if _TIMESTAMP.fullmatch(stamp := text.decode("utf-8-sig").strip()):
            parse_utc(stamp)
            return stamp
    return ""
