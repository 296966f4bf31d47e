"""Is an entry in Moodle ours or the teacher's? In doubt, it is the teacher's.

An offer is a row that was written for upload. Whether it was uploaded shows only in a later
download.
"""

from collections import defaultdict
from dataclasses import asdict, dataclass
from pathlib import Path

from lehrmodul.course.grading.moodle.comment import LEADS, as_exported, digest, stated_share
from lehrmodul.course.grading.moodle.worksheet import Row, read_worksheet
from lehrmodul.course.grading.storage import read_json, write_json

_OFFERS = "offers.json"


@dataclass(frozen=True)
class Offer:
    grade: float | None
    comment: str  # its digest
    over: str  # see `state`


def state(row: Row) -> str:
    """Changes whenever the row's record in Moodle does."""
    return digest(f"{row.grade} {row.modified} {row.get('comment')}")


def is_our_grade(row: Row, offers: list[Offer], planned: Offer | None) -> bool:
    if row.grade is None or (planned and row.shows(planned.grade)):
        return True
    # Our sentence vouches for it, unless the teacher has changed that too.
    share, _ = stated_share(row.get("comment"))
    if share is not None and row.shows(row.scaled(share)):
        return not offers or any(row.shows(o.grade) or o.over == state(row) for o in offers)
    if any(offer.over == state(row) for offer in offers):
        return True
    # A comment of ours tells which offer went up; otherwise it must have been one of the last.
    uploaded = [offer for offer in offers if offer.comment == digest(row.get("comment"))]
    latest = [offer for offer in offers if offer.over == offers[-1].over]
    return any(row.shows(offer.grade) for offer in uploaded or latest)


def is_our_comment(row: Row, offers: list[Offer], planned: Offer) -> bool:
    text = row.get("comment")
    if not text or digest(text) in (offer.comment for offer in (*offers, planned)):
        return True
    is_first_sight = all(offer.over == state(row) for offer in offers)
    return is_first_sight and stated_share(text)[1]


def read_offers(place: Path) -> dict[str, list[Offer]]:
    """By participant."""
    stored = read_json(place / _OFFERS) or {}
    return defaultdict(list, {id: [Offer(**one) for one in own] for id, own in stored.items()})


def write_offers(place: Path, offers: dict[str, list[Offer]]) -> None:
    write_json(place / _OFFERS, {id: list(map(asdict, own)) for id, own in offers.items() if own})


def offers_in(upload: Path) -> dict[str, list[Offer]]:
    """Those of a worksheet that format 1 filled in. It wrote the teacher's entries back too."""
    offers = {}
    for row in read_worksheet(upload.read_bytes(), str(upload)):
        comment = as_exported(row.get("comment"))
        if comment.startswith(LEADS):
            grade = None if stated_share(comment)[0] is None else row.grade
            offers[row.participant] = [Offer(grade, digest(comment), "")]
    return offers
