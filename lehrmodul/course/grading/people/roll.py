"""The people of a graded folder, and whose each submission is."""

from collections import Counter, defaultdict

from lehrmodul._language import printable
from lehrmodul.course.grading.due import collected_after_due
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.people.accounts import Account, accounts
from lehrmodul.course.grading.people.doubts import note_doubts
from lehrmodul.course.grading.people.matching import Person, people
from lehrmodul.course.grading.people.settling import read_settled
from lehrmodul.submission.notes import Note
from lehrmodul.submission.results import Result
from lehrmodul.tasks.sheets.layout import normalise_id

_SHOWN = 8


class Roll:
    def __init__(self, folder: GradedFolder) -> None:
        found = accounts(folder)
        settled, self.unused_answers = read_settled(folder, found)
        self.people = people(found, settled)
        note_doubts(self.people, folder.settings.set_with)
        self._names = Counter(person.name for person in self.people)
        self._authors: dict[tuple[str, str], list[tuple[Person, Account]]] = defaultdict(list)
        self._users: dict[tuple[str, str], list[tuple[Person, Account]]] = defaultdict(list)
        for person in self.people:
            for account in person.accounts:
                if account.hand_in:
                    self._authors[account.sheet, account.hand_in.student].append((person, account))
                    self._users[account.sheet, account.hand_in.typed_id].append((person, account))

    def authors(self, result: Result) -> list[tuple[Person, Account]]:
        return self._authors[result.sheet, result.student]

    def accounts(self, sheet: str) -> list[tuple[Person, Account]]:
        return [
            (p, account) for p in self.people for account in p.accounts if account.sheet == sheet
        ]

    def counting_for(self, result: Result) -> list[Person]:
        """Those of its authors who get its points."""
        counting = ((person, person.counting(result.sheet)) for person, _ in self.authors(result))
        return [person for person, own in counting if own and own.student == result.student]

    def missing(self, sheet: str) -> list[Person]:
        """Those who are known to have nothing in the sheet's downloads."""
        certain = (person for person in self.people if sheet not in person.open_sheets)
        return [person for person in certain if not person.counting(sheet)]

    def shown(self, person: Person) -> str:
        """The name, with the id where there is a namesake."""
        if self._names[person.name] == 1:
            return person.name
        return person.id if person.name in person.id else f"{person.name} ({person.id})"

    def notes(self, result: Result) -> list[Note]:
        """What only the worksheet, or a look at all of a person's submissions, shows."""
        notes = collected_after_due(result)
        for person, account in self.authors(result):
            notes += account.notes
            counting = person.counting(result.sheet)
            if account.hand_in and account.hand_in.is_stray:
                notes.append(Note("stray"))
            elif counting and counting.student != result.student:
                notes.append(Note("superseded", person.name, counting.label))
        if others := self._others_with_its_id(result):
            notes.append(Note("same-id", printable(", ".join(others), 300), result.typed_id))
        return list(dict.fromkeys(notes))

    def _others_with_its_id(self, result: Result) -> list[str]:
        id, own = normalise_id(result.typed_id), {person for person, _ in self.authors(result)}
        users = self._users[result.sheet, id][: len(own) + _SHOWN] if id else []
        labels = (a.hand_in.label for person, a in users if a.hand_in and person not in own)
        return sorted(set(labels))
