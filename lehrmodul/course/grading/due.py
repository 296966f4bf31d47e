"""Submissions after the course's due date. They are pointed out, and cost nothing."""

from datetime import UTC, datetime

from nbgrader.utils import parse_utc

from lehrmodul._course_file import active_course
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Result

_MINUTE = "%Y-%m-%d %H:%M"


def after_due(sheet: str, handed_in: datetime | None) -> list[Note]:
    """A time without an offset is on this computer's clock. The due minute itself is in time."""
    due = active_course().due(sheet)
    if not (due and handed_in):
        return []
    limit, time = (f"{moment.astimezone():{_MINUTE}}" for moment in (due, handed_in))
    return [Note("after-due", limit, time)] if time > limit else []


def collected_after_due(result: Result) -> list[Note]:
    """By the timestamp of nbgrader's exchange."""
    stamped = parse_utc(result.timestamp or None)
    return after_due(result.sheet, stamped and stamped.replace(tzinfo=UTC))
