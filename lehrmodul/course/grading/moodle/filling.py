"""The worksheet to upload: only the rows that change, and never over what a teacher entered."""

from dataclasses import dataclass, field
from pathlib import Path

from lehrmodul.course.grading.folder import NO_SHEET, GradedFolder
from lehrmodul.course.grading.moodle.assignments import assignments, kept_in
from lehrmodul.course.grading.moodle.comment import Entry, as_exported, digest
from lehrmodul.course.grading.moodle.offers import (
    Offer,
    is_our_comment,
    is_our_grade,
    read_offers,
    state,
    write_offers,
)
from lehrmodul.course.grading.moodle.worksheet import Row, to_bytes
from lehrmodul.course.grading.storage import write_file

Place = tuple[int, str]  # of a row: the number of its assignment, and the participant's id


@dataclass
class Filled:
    files: list[Path] = field(default_factory=list)  # those with rows in them
    their_grades: dict[Place, Row] = field(default_factory=dict)
    their_comments: list[Place] = field(default_factory=list)
    locked: list[Place] = field(default_factory=list)
    left_over: list[Place] = field(default_factory=list)  # our grade, for points that are gone
    has_workflow: bool = False
    may_be_stale: bool = False  # other values were written over the same download before


def fill_worksheets(folder: GradedFolder, sheet: str, entries: dict[Place, Entry]) -> Filled:
    filled, offers = Filled(), read_offers(kept_in(folder, sheet))
    stem, uploads = f"{sheet or NO_SHEET}-worksheet", {}
    for number, assignment in enumerate(assignments(folder, sheet)):
        whole: list[Row] = []
        grades_only: list[Row] = []
        for participant, (*_, (row, download)) in assignment.versions.items():
            place = (number, participant)
            if new := _new_row(row, entries.get(place), offers[participant], place, filled):
                # Moodle skips a row whose record is newer than this date, which guards what a
                # teacher has entered since the download. It cannot read its own German dates.
                seen = f"{row.modified:%Y-%m-%d %H:%M}" if row.modified else download.time or "-"
                is_whole = filled.their_comments[-1:] != [place]
                (whole if is_whole else grades_only).append(new.with_cells(modified=seen))

        name = f"{stem}-{number + 1}" if number else stem
        path = folder.root / "upload" / f"{name}.csv"
        uploads[path] = to_bytes(assignment.header, whole)
        filled.files += [path] if whole else []
        if grades_only:
            # Moodle would replace the comment by whatever stands in its column, even by nothing.
            comment = grades_only[0].header[grades_only[0].columns["comment"]]
            path = path.with_stem(f"{name}-grades-only")
            uploads[path] = to_bytes([t for t in assignment.header if t != comment], grades_only)
            filled.files.append(path)

    if uploads:
        write_offers(kept_in(folder, sheet), offers)
    for path in set(folder.root.glob(f"upload/{stem}*.csv")) - uploads.keys():
        path.unlink()
    for path, content in uploads.items():
        write_file(path, content)
    return filled


def _new_row(
    row: Row, entry: Entry | None, offers: list[Offer], place: Place, filled: Filled
) -> Row | None:
    """None if it needs no change or must not have one; ``filled`` then gets the reason."""
    grade = row.scaled(entry.share) if entry and entry.share is not None else None
    planned = Offer(grade, digest(as_exported(entry.comment)), state(row)) if entry else None
    if not is_our_grade(row, offers, planned):
        filled.their_grades[place] = row
        return None
    if grade is None and row.grade is not None:
        filled.left_over.append(place)  # a worksheet cannot clear it
    if entry is None or planned is None:
        return None

    # If another offer went up since the download, Moodle no longer holds what the row shows.
    is_stale = any(offer.over == planned.over and offer != planned for offer in offers)
    needs_grade = grade is not None and (is_stale or not row.shows(grade))
    needs_comment = "comment" in row.columns and (
        is_stale or digest(row.get("comment")) != planned.comment
    )
    if row.is_locked:
        filled.locked += [place] if needs_grade or needs_comment else []
        return None
    if needs_comment and not is_our_comment(row, offers, planned):
        filled.their_comments.append(place)
        needs_comment = False
    if not (needs_grade or needs_comment):
        return None
    offers += [] if planned in offers else [planned]
    filled.may_be_stale |= is_stale
    filled.has_workflow |= "workflow" in row.columns
    return row.with_cells(
        grade=row.get("grade") if grade is None else row.format(grade), comment=entry.comment
    )
