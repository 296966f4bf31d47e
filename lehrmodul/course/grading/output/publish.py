"""Writing every output anew from the stored results and the gradebook. No code is run."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.output.changes import Changes
from lehrmodul.course.grading.output.feedback import write_feedback
from lehrmodul.course.grading.output.grades import Grade, grades
from lehrmodul.course.grading.output.report import SheetSummary, write_report
from lehrmodul.course.grading.output.standing import Standing, standing
from lehrmodul.course.grading.output.tables import open_tables
from lehrmodul.course.grading.output.totals import Totals, write_totals
from lehrmodul.course.grading.output.uploads import Upload, Uploads
from lehrmodul.course.grading.output.workbook import write_workbook
from lehrmodul.course.grading.people.matching import Person
from lehrmodul.course.grading.people.roll import Roll
from lehrmodul.course.grading.people.settling import write_doubts
from lehrmodul.submission.results import Member


@dataclass
class Published:
    roll: Roll
    totals: Totals
    changes: Changes
    sheets: list[tuple[SheetSummary, Upload]] = field(default_factory=list)
    doubts: int = 0


def publish(folder: GradedFolder, gradebook: Gradebook) -> Published:
    roll = Roll(folder)
    published = Published(roll, Totals(folder, roll.people), Changes(folder))
    with open_tables(folder.root, folder.settings.lang) as add_to_tables:
        for sheet in folder.sheets():
            _publish_sheet(folder, gradebook, sheet, published, add_to_tables)
    write_totals(folder, published.totals)
    write_workbook(folder, published.totals)
    write_report(folder, [summary for summary, _ in published.sheets], published.totals)
    published.doubts = write_doubts(folder, roll.people)
    return published


def _publish_sheet(
    folder: GradedFolder,
    gradebook: Gradebook,
    sheet: str,
    published: Published,
    add_to_tables: Callable[[Grade, list[str]], None],
) -> None:
    roll, standings = published.roll, dict[Person, Standing]()
    summary, uploads = SheetSummary(folder, sheet), Uploads(folder, sheet, roll)
    for grade in grades(folder, gradebook, sheet):
        authors = [person for person, _ in roll.authors(grade.result)]
        result = replace(grade.result, is_group=grade.result.is_group or len(authors) > 1)
        grade = replace(grade, result=result, notes=[*grade.notes, *roll.notes(result)])
        add_to_tables(grade, [person.id for person in authors])
        write_feedback(folder, _addressed(grade, authors))
        counting_for = roll.counting_for(result)
        summary.add(grade, counts=bool(counting_for))
        uploads.add(grade)
        standings |= dict.fromkeys(counting_for, standing(grade))
    upload, accounts = uploads.write(), roll.accounts(sheet)
    published.changes.add(sheet, accounts, standings)
    if sheet in folder.settings.set_with:
        summary.missing = [roll.shown(person) for person in roll.missing(sheet)]
        by_hand = upload.worksheets.their_grades
        theirs = {person: by_hand[a.row] for person, a in accounts if a.row in by_hand}
        published.totals.add(sheet, standings, theirs)
    summary.finish()
    published.sheets.append((summary, upload))


def _addressed(grade: Grade, authors: list[Person]) -> Grade:
    """To the person's name, rather than to that of a folder."""
    if len(authors) != 1:
        return grade
    members = [Member(authors[0].name, authors[0].id)]
    return replace(grade, result=replace(grade.result, members=members))
