"""Who may be the same person, and whose points may therefore stand in another row."""

from collections import defaultdict
from collections.abc import Iterable

from lehrmodul.course.grading.people.matching import Person

_COMMON_HINT = 50  # such as the id "12345", or the name "Participant"
_BEST_HINTS_FIRST = ({"typed id", "name"}, {"email"}, {"typed id"}, {"name"})


def note_doubts(found: list[Person], sheets: Iterable[str]) -> None:
    by_hint: dict[tuple[str, str], list[Person]] = defaultdict(list)
    for person in found:
        for hint in _hints(person):
            by_hint[hint].append(person)
    unrecognised = {a.sheet for person in found if not person.is_known for a in person.accounts}
    for person in found:
        alike = (p for h in _hints(person) if len(by_hint[h]) <= _COMMON_HINT for p in by_hint[h])
        person.maybe = [other for other in dict.fromkeys(alike) if _may_be_one(person, other)]
        absent = set(sheets) - {account.sheet for account in person.accounts}
        person.open_sheets = absent & unrecognised if person.is_known else absent
        elsewhere = {a.sheet for other in person.maybe for a in other.accounts if a.hand_in}
        person.open_sheets |= elsewhere.intersection(sheets)


def is_in_doubt(person: Person) -> bool:
    """Of a known person and an unknown one who look alike, the instructor is asked the second."""
    if person.is_known:
        return any(other.is_known for other in person.maybe)
    return bool(person.open_sheets or person.maybe) or person.is_group


def suggestion(person: Person) -> str:
    """The id of the only one whom the best hint fits."""
    own = set(_hints(person))
    shared = {other: {kind for kind, _ in own & set(_hints(other))} for other in person.maybe}
    for kinds in _BEST_HINTS_FIRST:
        fitting = [other for other in person.maybe if kinds <= shared[other]]
        if known := [other for other in fitting if other.is_known]:
            return known[0].id if len(known) == 1 else ""
        if fitting:
            alike = [person, *fitting]
            sheets = [account.sheet for other in alike for account in other.accounts]
            first = min(alike, key=lambda other: other.accounts[0].sheet)
            return first.id if len(sheets) == len(set(sheets)) else ""
    return ""


def _hints(person: Person) -> list[tuple[str, str]]:
    own = [account for account in person.accounts if not account.is_group]
    found = [("typed id", account.hand_in.typed_id) for account in own if account.hand_in]
    found += [("name", "".join(filter(str.isalnum, account.name.casefold()))) for account in own]
    found += [("email", account.email) for account in own]
    return [hint for hint in dict.fromkeys(found) if hint[1]]


def _may_be_one(one: Person, other: Person) -> bool:
    if {a.listing for a in one.accounts} & {a.listing for a in other.accounts}:
        return False
    if one.is_known and other.is_known and (_is_apart(one, other) or _is_apart(other, one)):
        return False
    if one.email and one.email == other.email:
        return True
    # A platform's logins and numbers do not change, so different ones are different people.
    return not _lasting_ids(one) & _lasting_ids(other)


def _is_apart(person: Person, other: Person) -> bool:
    """The instructor's answer cannot have been about someone who came later."""
    return bool(person.apart_since) and other.accounts[0].sheet <= person.apart_since


def _lasting_ids(person: Person) -> set[str]:
    own = [account for account in person.accounts if not account.is_informal]
    return {kind for kind in ("number", "login") if any(getattr(a, kind) for a in own)}
