"""Everyone who appears in an assignment, with what the platform tells about them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lehrmodul._language import printable
from lehrmodul.course.grading.due import after_due
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.intake.layouts import canvas
from lehrmodul.course.grading.intake.students import ilias_member
from lehrmodul.course.grading.moodle.assignments import Assignment, assignments, squeezed
from lehrmodul.course.grading.moodle.worksheet import Row
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Result
from lehrmodul.tasks.sheets.layout import normalise_id


@dataclass(frozen=True, slots=True)
class HandIn:
    """As much of a result as it takes to say whose it is, and whether it counts."""

    student: str
    label: str
    typed_id: str
    is_graded: bool
    arrival: int
    is_current: bool = True  # whether it bears the name that the worksheet shows
    is_stray: bool = False  # format 1 graded it, although another sheet was asked for


@dataclass(slots=True, eq=False)
class Account:
    """One person in one assignment, or a group whose members are not known."""

    sheet: str
    ref: str  # as unchanging as it can be, and unique within the sheet
    name: str
    listing: str  # two accounts of one listing are two people
    number: str = ""
    login: str = ""
    email: str = ""
    former: tuple[str, ...] = ()  # numbers, logins and addresses in earlier downloads
    hand_in: HandIn | None = None
    row: tuple[int, str] | None = None  # the assignment's number and the participant's id
    notes: tuple[Note, ...] = ()
    is_group: bool = False
    is_informal: bool = False  # its id is not the platform's, but a folder's name, say
    is_for_additions: bool = False  # a team's, for members whom its download leaves out
    has_submitted: bool = False  # according to Moodle

    @property
    def ids(self) -> list[str]:
        return [id for id in (self.number, self.login, self.email, *self.former) if id]


def accounts(folder: GradedFolder) -> list[Account]:
    found: list[Account] = []
    by_id: dict[str, list[Account]] = defaultdict(list)
    unlisted: list[Account] = []
    for sheet in folder.sheets():
        own = assignments(folder, sheet)
        listed = {
            (number, row.participant): _listed(sheet, number, assignment, row)
            for number, assignment in enumerate(own)
            for row in assignment.rows()
        }
        found += listed.values()
        for (_, participant), account in listed.items():
            by_id[squeezed(f"{account.name}_{participant}")].append(account)
        for result in folder.results(sheet):
            hand_in = _hand_in(result)
            authors = [listed[place] for place in _rows(result, own)]
            for account in authors:
                if account.hand_in:  # format 1 kept a former name's submission apart
                    found.append(account := replace(account))
                is_current = squeezed(account.name) == squeezed(result.name)
                account.hand_in = replace(hand_in, is_current=is_current)
                if account.row and not own[account.row[0]].has_groups:
                    account.ref = result.student
            if not authors:
                found += (named := list(_named_by_platform(result, hand_in)))
                unlisted += named if result.participant else ()
    with_worksheet = {account.sheet for account in found if account.row}
    for account in unlisted:
        _borrow_ids(account, by_id, account.sheet in with_worksheet)
    _drop_shared_ids(found)
    return found


def _hand_in(result: Result) -> HandIn:
    is_stray = bool(result.participant) and any(n.code == "other-sheet" for n in result.file_notes)
    typed_id = normalise_id(result.typed_id)
    return HandIn(
        result.student,
        result.label,
        typed_id,
        bool(result.tasks),
        result.arrival,
        is_stray=is_stray,
    )


def _rows(result: Result, own: list[Assignment]) -> list[tuple[int, str]]:
    if not (result.participant or result.is_group):
        return []
    names = [result.name, replace(result, renamed="").name]
    for number, assignment in reversed(list(enumerate(own))):
        if rows := assignment.rows_for(result.participant, names):
            return [(number, row.participant) for row in rows]
    return []


def _listed(sheet: str, number: int, assignment: Assignment, row: Row) -> Account:
    versions = [version for version, _ in assignment.versions[row.participant]]
    ids = [(r.get("number"), r.get("login"), r.get("email").casefold()) for r in versions]
    name = printable(" ".join((row.get("name") or row.get("id")).split()), 300)
    notes = [Note(kind, what=row.state(kind)) for kind in ("draft", "late") if row.state(kind)]
    notes += [] if row.state("late") else after_due(sheet, row.handed_in)
    if row.get("group") != assignment.group_of(row.participant):
        notes.append(Note("group-changed", name, row.get("group")))
    return Account(
        sheet,
        f"{name}_{row.participant}" if row.get("name") else name,
        name,
        f"{sheet} worksheet {number}",
        *ids[-1],
        former=tuple(sorted({id for version in ids for id in version} - {*ids[-1], ""})),
        row=(number, row.participant),
        notes=tuple(notes),
        has_submitted=bool(row.state("submitted")),
    )


def _named_by_platform(result: Result, hand_in: HandIn) -> Iterator[Account]:
    # Format 1 has no members.
    members = result.members or list(filter(None, [ilias_member(result.student)]))
    listing = f"{result.sheet} zip"
    account = Account(result.sheet, result.student, result.name, listing, hand_in=hand_in)
    for member in members:
        ref = f"{result.student}: {member.login}" if result.is_group else result.student
        # Stud.IP gives only a name. That is enough as long as the id in the notebook agrees.
        login = member.login or f"{member.name} ({hand_in.typed_id})".removesuffix(" ()")
        yield replace(
            account,
            ref=ref,
            name=member.name,
            login=login,
            email=member.email.casefold(),
            is_informal=not member.login,
        )
    if members:
        if result.is_group:
            yield replace(account, is_group=True, is_for_additions=True)
    elif result.participant or result.is_group or canvas.is_anonymous(result.student):
        yield replace(account, is_group=result.is_group)
    else:
        account = replace(account, listing=f"{result.sheet} folder", is_informal=True)
        if "@" in result.student:
            yield replace(account, email=result.student.casefold())
        else:
            yield replace(account, login=result.student)


def _borrow_ids(account: Account, by_id: dict[str, list[Account]], has_worksheet: bool) -> None:
    """A notebook may have come with another sheet, whose worksheet then lists its author."""
    assert account.hand_in is not None
    others = by_id.get(squeezed(account.hand_in.label), [])
    if len({tuple(other.ids) for other in others}) == 1:
        listed = others[0]
        account.number, account.login, account.email = listed.number, listed.login, listed.email
        if has_worksheet and account.hand_in.arrival == 0:
            account.hand_in = replace(account.hand_in, is_stray=True)


def _drop_shared_ids(found: list[Account]) -> None:
    """An address that two participants of one assignment share identifies neither."""
    users = {(a.listing, id, a.row) for a in found if a.row for id in a.ids}
    uses = Counter((listing, id) for listing, id, _ in users)
    shared = {id for (_, id), count in uses.items() if count > 1}
    for account in found:
        account.number = "" if account.number in shared else account.number
        account.email = "" if account.email in shared else account.email
        account.former = tuple(id for id in account.former if id not in shared)
