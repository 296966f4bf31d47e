"""``people.csv``, in which the instructor says who is who where the platform does not."""

from collections import defaultdict
from collections.abc import Iterator

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.output.tables import as_cell, open_table, read_table
from lehrmodul.course.grading.people.accounts import Account
from lehrmodul.course.grading.people.doubts import is_in_doubt, suggestion
from lehrmodul.course.grading.people.matching import Person, Settled

PEOPLE = "people.csv"
_COLUMNS = ("account", "sheet", "name", "email", "id_in_notebook", "suggestion", "person")


def read_settled(folder: GradedFolder, accounts: list[Account]) -> tuple[Settled, list[str]]:
    """The instructor's answers, and those of them that are about no account."""
    known = {(account.sheet, _loosely(account.ref)): account for account in accounts}
    known |= {(account.sheet, as_cell(account.ref)): account for account in accounts}
    ids = {id for account in accounts for id in (account.ref, *account.ids)}
    meant = defaultdict(set)
    for id in ids:
        meant[_loosely(id)].add(id)
    settled: Settled = defaultdict(list)
    unused = []
    for row in _answered(folder):
        sheet, ref, word = (row[column].strip() for column in ("sheet", "account", "person"))
        if word not in ids and len(meant[_loosely(word)]) == 1:
            (word,) = meant[_loosely(word)]
        if not (account := known.get((sheet, ref)) or known.get((sheet, _loosely(ref)))):
            unused.append(f"{ref} ({sheet})")
        elif word not in settled[sheet, account.ref]:
            settled[sheet, account.ref].append(word)
    return settled, unused


def write_doubts(folder: GradedFolder, found: list[Person]) -> int:
    """Give each account that is in doubt a row, and keep the answers. Returns their number."""
    rows = [[row.get(column, "") for column in _COLUMNS] for row in _answered(folder)]
    answered = {(_loosely(row[0]), row[1].strip()) for row in rows}
    doubtful = [
        (account, suggestion(person))
        for person in filter(is_in_doubt, found)
        for account in (person.accounts[-1:] if person.is_known else person.accounts)
    ]
    for account, id in doubtful:
        if (_loosely(account.ref), account.sheet) not in answered:
            typed_id = account.hand_in.typed_id if account.hand_in else ""
            rows.append([account.ref, account.sheet, account.name, account.email, typed_id, id, ""])
    # The file may be open in a spreadsheet, so it is only written if it has to change.
    before = {(row["account"], row["sheet"], row.get("suggestion", "")) for row in _rows(folder)}
    if not rows:
        (folder.root / PEOPLE).unlink(missing_ok=True)
    elif {(as_cell(row[0]), row[1], as_cell(row[5])) for row in rows} != before:
        with open_table(folder.root / PEOPLE, _COLUMNS, encoding="utf-8-sig") as add:
            for row in rows:
                add(*row)
    return len(doubtful)


def _rows(folder: GradedFolder) -> Iterator[dict[str, str]]:
    if (path := folder.root / PEOPLE).exists():
        yield from read_table(path, ("account", "sheet", "person"))


def _answered(folder: GradedFolder) -> Iterator[dict[str, str]]:
    return (row for row in _rows(folder) if row["person"].strip())


def _loosely(id: str) -> str:
    """Without what a spreadsheet adds or takes: a guarding apostrophe, leading zeros, case."""
    return id.strip().replace("'", "").lstrip("0").casefold()
