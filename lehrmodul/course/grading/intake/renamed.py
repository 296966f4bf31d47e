"""Finding a submission's forerunner after its author's name has changed."""

from collections.abc import Iterable

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.intake.students import Student, ilias_member
from lehrmodul.submission.candidate import Candidate
from lehrmodul.submission.results import Member, Result


class Forerunners:
    def __init__(self, folder: GradedFolder, students: Iterable[Student], continued: set[str]):
        """The worksheet shows that the download continues an assignment of ``continued``."""
        self._folder, self._continued = folder, set(continued)
        self._labels = {student.label for student in students}
        self._by_id: dict[str, dict[str, list[str]]] = {}

    def find(self, student: Student, sheet: str, candidate: Candidate | None) -> Result | None:
        if sheet not in self._by_id:
            self._index(sheet)
        if same := self._folder.load(student.label, sheet):
            return same
        for stored in self._by_id[sheet].get(_id(student.participant, student.members), ()):
            earlier = self._folder.load(stored, sheet)
            if earlier and (
                earlier.label == student.label
                or not student.participant
                or self._is_certain(earlier, candidate)
            ):
                return earlier
        return None

    def _is_certain(self, earlier: Result, candidate: Candidate | None) -> bool:
        """Moodle's id alone is not enough: a group or another Moodle may have the same."""
        typed_id = candidate.work.identity.typed_id if candidate else ""
        return earlier.sheet in self._continued or (
            not earlier.is_group and bool(typed_id) and typed_id == earlier.typed_id
        )

    def _index(self, sheet: str) -> None:
        index = self._by_id[sheet] = {}
        for result in self._folder.results(sheet):
            members = result.members or filter(None, [ilias_member(result.student)])
            if id := _id(result.participant, members):
                index.setdefault(id, []).append(result.student)
            if result.participant and result.label in self._labels:
                self._continued.add(sheet)


def _id(participant: str, members: Iterable[Member]) -> str:
    return participant or " ".join(sorted(member.login for member in members))
