"""Which sheets is a download for? A notebook of any other sheet in it must change no grade."""

from collections import Counter
from dataclasses import dataclass, field

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.intake.choice import sheets_in
from lehrmodul.course.grading.intake.students import Intake, Student
from lehrmodul.course.grading.moodle.assignments import assignments


@dataclass(frozen=True)
class Asked:
    main: str  # none if no notebook could be read
    sheets: frozenset[str]  # the main one, and those that were set with it
    tolerated: frozenset[str] = field(default_factory=frozenset)  # graded, but not in the totals

    def of(self, student: Student) -> str:
        return student.sheet or self.main

    def counts(self, student: Student, sheet: str) -> bool:
        if student.sheet:
            return sheet == student.sheet
        return sheet in self.sheets or sheet in self.tolerated


def find_asked(folder: GradedFolder, intake: Intake, named: list[str]) -> Asked:
    """Decide it, and note in the folder that the class has been set these sheets."""
    set_with = folder.settings.set_with
    if declared := {student.sheet for student in intake.students} - {""}:
        asked = Asked(max(declared), frozenset(declared))
    elif named:
        asked = Asked(max(named), frozenset(named))
    else:
        asked = _as_most_handed_in(folder, intake)
    own = {sheet: set_with.get(sheet, asked.main) for sheet in asked.sheets}
    own |= {asked.main: asked.main} if asked.main in asked.sheets else {}
    folder.update(set_with=dict(sorted((set_with | own).items())))
    return asked


def _as_most_handed_in(folder: GradedFolder, intake: Intake) -> Asked:
    set_with = folder.settings.set_with
    counts = Counter(sheet for files in intake.students.values() for sheet in sheets_in(files))
    top = max(counts.values(), default=0)
    common = {sheet for sheet, count in counts.items() if 2 * count > top}
    # Many zip their whole folder, so earlier sheets come along with the one that is due.
    main = max(common, default="")
    if not main or main in set_with:
        main = _listed_for_later_sheet(folder, intake, main) or main
    if not main:
        return Asked(next(iter(set_with)) if len(set_with) == 1 else "", frozenset())
    sheets = {main} | {sheet for sheet in common if sheet not in set_with}
    sheets |= {sheet for sheet, other in set_with.items() if other == main}
    # In folders that the instructor put together, someone may be ahead of the class.
    is_plain = not any(student.platform for student in intake.students)
    tolerated = counts.keys() - set_with.keys() - sheets if is_plain else set()
    return Asked(main, frozenset(sheets), frozenset(tolerated))


def _listed_for_later_sheet(folder: GradedFolder, intake: Intake, main: str) -> str:
    """A few latecomers may all have uploaded an old sheet. Moodle's ids tell the assignment."""
    students = [student for student in intake.students if student.participant]
    if not students or any(folder.load(student.label, main) for student in students):
        return ""
    for sheet in sorted(sheet for sheet in folder.settings.set_with if sheet >= main):
        for assignment in assignments(folder, sheet):
            if not assignment.has_groups and all(
                assignment.rows_for(student.participant, [student.name]) for student in students
            ):
                return sheet
    return ""
