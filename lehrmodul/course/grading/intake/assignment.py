"""Which sheets is a download for? A notebook of any other sheet in it must change no grade.

In this order, it is told by nbgrader's folders, by the instructor, by an earlier download of the
same Moodle assignment, or by what most students handed in.
"""

from collections import Counter
from dataclasses import dataclass

from lehrmodul._errors import InputError
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.intake.choice import sheets_in
from lehrmodul.course.grading.intake.students import Intake, Student
from lehrmodul.course.grading.moodle.assignments import assignments
from lehrmodul.tasks.catalogue import course_sheet


@dataclass(frozen=True)
class Asked:
    main: str  # none if no notebook could be read
    sheets: frozenset[str]  # the main one, and those that were set with it
    is_named: bool = False  # by the instructor or the layout, rather than inferred
    # Only in folders that the instructor put together:
    ahead: frozenset[str] = frozenset()  # graded, but not yet in the totals
    earlier: frozenset[str] = frozenset()  # graded, unless that would replace a grade

    def of(self, student: Student) -> str:
        return student.sheet or self.main

    def counts(self, student: Student, sheet: str, *, would_replace: bool) -> bool:
        if student.sheet:
            return sheet == student.sheet
        return sheet in self.sheets | self.ahead or (sheet in self.earlier and not would_replace)


def find_asked(
    folder: GradedFolder, intake: Intake, named: list[str], continued: set[str]
) -> Asked:
    """Decide it, and note in the folder that the class has been set these sheets.

    ``continued`` are the sheets of the assignment to which the given worksheet belongs.
    """
    set_with = folder.settings.set_with
    counts = Counter(sheet for files in intake.students.values() for sheet in sheets_in(files))
    if declared := {student.sheet for student in intake.students} - {""}:
        asked = Asked(max(declared), frozenset(declared), is_named=True)
    elif named:
        _refuse_a_slip(intake, named, counts, continued)
        asked = Asked(max(named), frozenset(named), is_named=True)
    else:
        asked = _inferred(folder, intake, counts)
    for sheet in sorted(asked.sheets):
        course_sheet(sheet)  # refuses one that the course does not list
    own = {sheet: set_with.get(sheet, asked.main) for sheet in asked.sheets}
    own |= {asked.main: asked.main} if asked.main in asked.sheets else {}
    folder.update(set_with=dict(sorted((set_with | own).items())))
    return asked


def _refuse_a_slip(
    intake: Intake, named: list[str], counts: Counter[str], continued: set[str]
) -> None:
    """It would send one sheet's points to another's assignment."""
    advice = "To count a single notebook, put it in a folder named after its author's `person`."
    if counts and (absent := set(named) - counts.keys()):
        raise InputError(
            f"No notebook in the download is one of {min(absent)}, which --sheet names. "
            f"It holds: {', '.join(sorted(counts))}."
        )
    if not any(student.platform for student in intake.students):
        return
    if continued and continued.isdisjoint(named):
        raise InputError(
            f"The worksheet belongs to the assignment for {max(continued)}, not to what --sheet "
            "names. Give the right worksheet or, if this assignment was graded as the wrong "
            f"sheet, add --withdraw {max(continued)}. {advice}"
        )
    if counts and _common(counts).isdisjoint(named):
        raise InputError(
            f"Most in the download handed in {max(_common(counts))}, not what --sheet names. "
            + advice
        )


def _common(counts: Counter[str]) -> set[str]:
    return {sheet for sheet, count in counts.items() if 2 * count > max(counts.values())}


def _inferred(folder: GradedFolder, intake: Intake, counts: Counter[str]) -> Asked:
    set_with, common = folder.settings.set_with, _common(counts)
    new = common - set_with.keys()
    if main := _known_assignment(folder, intake, common):
        new = set()
    elif not (main := max(common, default="")):  # many zip the earlier sheets along
        return Asked(next(iter(set_with)) if len(set_with) == 1 else "", frozenset())
    sheets = frozenset({main, *new, *(s for s, other in set_with.items() if other == main)})
    if any(student.platform for student in intake.students):
        return Asked(main, sheets)
    ahead = frozenset(counts.keys() - set_with.keys() - sheets)
    return Asked(main, sheets, ahead=ahead, earlier=frozenset(common - sheets))


def _known_assignment(folder: GradedFolder, intake: Intake, common: set[str]) -> str:
    """The sheet for which Moodle's ids have been seen. A few latecomers may all have erred."""
    students = [student for student in intake.students if student.participant]
    known = [sheet for sheet in folder.settings.set_with if _lists_most(folder, sheet, students)]
    if len(known) != 1:
        return ""
    (sheet,), labels = known, {student.label for student in students}
    if common and sheet not in common:
        # A class does not err as one: then the ids come from another Moodle or semester.
        before = {result.label for result in folder.results(sheet)}
        if 2 * len(labels & before) > len(before):
            return ""
    others = common - {sheet}
    return "" if any(folder.load(label, other) for label in labels for other in others) else sheet


def _lists_most(folder: GradedFolder, sheet: str, students: list[Student]) -> bool:
    """A group's id is the same in every assignment, and so tells nothing."""
    own = [a for a in assignments(folder, sheet) if not a.has_groups] if students else []
    listed = sum(any(a.rows_for(s.participant, [s.name]) for a in own) for s in students)
    return 2 * listed > len(students)
