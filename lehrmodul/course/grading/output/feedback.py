"""A student's feedback page."""

from lehrmodul.course.grading.folder import GradedFolder, write_file
from lehrmodul.course.grading.output.grades import Grade
from lehrmodul.course.grading.output.pages import render
from lehrmodul.tasks.catalogue import load_sheet


def write_feedback(folder: GradedFolder, grade: Grade) -> None:
    result = grade.result
    lang = result.lang or folder.settings.lang
    page = render(
        "feedback.html",
        lang,
        folder.settings.book_url,
        grade=grade,
        sheet=load_sheet(result.sheet) if result.sheet else None,
        notes=result.for_student(grade.notes),
    )
    write_file(folder.path("feedback", result.student, result.sheet, ".html"), page)
