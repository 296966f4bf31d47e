"""Writing every output anew from the stored results and the gradebook. No code is run."""

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.output.feedback import write_feedback
from lehrmodul.course.grading.output.grades import grades
from lehrmodul.course.grading.output.report import SheetSummary, write_report
from lehrmodul.course.grading.output.tables import open_tables
from lehrmodul.course.grading.output.uploads import Upload, Uploads


def publish(folder: GradedFolder, gradebook: Gradebook) -> list[tuple[SheetSummary, Upload]]:
    published = []
    with open_tables(folder.root, folder.settings.lang) as add_to_tables:
        for sheet in folder.sheets():
            summary, uploads = SheetSummary(folder, sheet), Uploads(folder, sheet)
            for grade in grades(folder, gradebook, sheet):
                add_to_tables(grade)
                write_feedback(folder, grade)
                summary.add(grade)
                uploads.add(grade)
            published.append((summary, uploads.write()))
    write_report(folder, [summary for summary, _ in published])
    return published
