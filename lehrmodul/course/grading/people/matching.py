"""Accounts joined into people, by their ids or by the instructor's word, and never by a name."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations

from lehrmodul._errors import InputError
from lehrmodul.course.grading.people.accounts import Account, HandIn

Settled = dict[tuple[str, str], list[str]]  # from an account's sheet and ref to the people meant


@dataclass(slots=True, eq=False)
class Person:
    accounts: list[Account]  # in the order of the sheets
    given_id: str = ""  # by the instructor
    apart_since: str = ""  # the last sheet at which the instructor called them someone else
    id: str = ""
    maybe: list["Person"] = field(default_factory=list)  # who may be the same person
    open_sheets: set[str] = field(default_factory=set)  # for which they may have points elsewhere

    @property
    def name(self) -> str:
        """The latest, and the platform's rather than a folder's."""
        own = [account for account in reversed(self.accounts) if not account.is_group]
        if not own:
            return self.given_id or self.accounts[-1].name
        return max(own, key=lambda a: (bool(a.ids) and not a.is_informal, a.name != a.ref)).name

    @property
    def email(self) -> str:
        return self.latest("email")

    @property
    def is_known(self) -> bool:
        """Whether they would be recognised in another assignment."""
        return bool(self.given_id) or any(account.ids for account in self.accounts)

    @property
    def is_group(self) -> bool:
        return not self.given_id and any(account.is_group for account in self.accounts)

    def latest(self, kind: str) -> str:
        return next(filter(None, (getattr(a, kind) for a in reversed(self.accounts))), "")

    def counting(self, sheet: str) -> HandIn | None:
        """Of several submissions for a sheet, the last that could be graded."""
        own = (a.hand_in for a in self.accounts if a.sheet == sheet and a.hand_in)
        valid = (hand_in for hand_in in own if not hand_in.is_stray)
        return max(valid, key=lambda h: (h.is_graded, h.arrival, h.is_current), default=None)


def people(accounts: list[Account], settled: Settled) -> list[Person]:
    found, taken = _joined(accounts, settled), {""}
    for person in found:
        _refuse_two_in_one_download(person)
        first = person.accounts[0]
        ids = [*map(person.latest, ("number", "login", "email")), person.given_id, first.ref]
        person.id = next((id for id in ids if id not in taken), f"{first.ref} {first.sheet}")
        taken.add(person.id)
    return sorted(found, key=lambda person: (person.name.casefold(), person.id))


def _joined(accounts: list[Account], settled: Settled) -> list[Person]:
    # An address that goes with two ID numbers may have been given to someone else.
    numbers: dict[str, set[str]] = defaultdict(set)
    for account in accounts:
        numbers[account.email] |= {account.number} - {""}
    reused = {address for address, own in numbers.items() if len(own) > 1}

    above: dict[str, str] = {}

    def root(id: str) -> str:
        while above.setdefault(id, id) != id:
            id = above[id]
        return id

    placed = []
    for account in accounts:
        ids = [id for id in account.ids if id not in reused] or [account.ref]
        words = settled.get((account.sheet, account.ref), [])
        # Several words name a group's members, who must not be joined through the group.
        is_shared = len(words) > 1 or (words and account.is_group)
        for word in words or ([] if account.is_for_additions else [""]):
            own = [word] if is_shared else list(filter(None, [word, *ids]))
            for id in own:
                above[root(id)] = root(own[0])
            placed.append((own[0], account, word))

    found: dict[str, Person] = {}
    for id, account, word in placed:
        person = found.setdefault(root(id), Person([]))
        person.accounts.append(account)
        person.given_id = person.given_id or word
        person.apart_since = account.sheet if word == account.ref else person.apart_since
    return list(found.values())


def _refuse_two_in_one_download(person: Person) -> None:
    """One participant would get the other's points."""
    own = [a for a in person.accounts if not (a.is_group or a.is_informal)]
    for one, other in combinations(own if person.given_id else (), 2):
        came_together = (
            one.hand_in and other.hand_in and one.hand_in.arrival == other.hand_in.arrival > 0
        )
        if one.listing == other.listing and (
            one.row != other.row or (came_together and not one.row)
        ):
            raise InputError(
                f"people.csv makes one person of {one.ref} and {other.ref}, but the platform "
                f"lists both for {one.sheet}. Check the rows whose person is {person.given_id}."
            )
