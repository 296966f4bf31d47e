"""nbgrader's gradebook. A run enters automatic scores, and never touches what a person marked."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import nbformat
from alembic.script import ScriptDirectory
from nbgrader import api, dbutil, utils
from sqlalchemy import create_engine, or_, text

from lehrmodul.course.grading.fitting import fitted
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.storage import replacing, write_file
from lehrmodul.course.grading.ticks import Ticks
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.submission.results import Result
from lehrmodul.tasks.sheets.layout import answer_id, check_id

GRADEBOOK = "gradebook.db"
_CONFIG = """\
# Written by lehrmodul. With this file, nbgrader's commands work when run in this folder.
c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "default_course"
"""


@dataclass
class Marks:
    """What a person entered for one submission, by the name of the cell."""

    points: dict[str, float] = field(default_factory=dict)
    extra: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    to_review: set[str] = field(default_factory=set)
    met: dict[str, list[bool]] = field(default_factory=dict)  # for each line of a rubric
    flagged: bool = False
    maxima: dict[str, float] = field(default_factory=dict)  # the scale of points and extra


class Gradebook:
    def __init__(self, folder: GradedFolder, book: api.Gradebook) -> None:
        self._folder, self._book = folder, book
        self._ticks = Ticks(book.db)
        self._registered: set[str] = set()

    def keys(self, sheet: str) -> set[str]:
        """Of those whose submission has been entered."""
        query = self._book.db.query(api.SubmittedAssignment.student_id).join(api.Assignment)
        return {key for (key,) in query.filter(api.Assignment.name == sheet)}

    def record(self, result: Result, earlier: Result | None) -> None:
        self._enter(result, earlier)
        self.commit()

    def refit(self, result: Result) -> None:
        """Enter the same answers under the course's new tasks and points."""
        self._enter(result, result, is_refit=True)
        self.commit()

    def _enter(self, result: Result, earlier: Result | None, *, is_refit: bool = False) -> None:
        self._register(result.sheet)
        submission = self._submission(result)
        submission.timestamp = utils.parse_utc(result.timestamp or None)
        tasks = {grade_cell(t.name, t.is_written): t for t in (*result.set_aside, *result.tasks)}
        answered = (*earlier.set_aside, *earlier.tasks) if earlier else ()
        before = {task.name: task.answer for task in answered}
        is_same_file = earlier is not None and earlier.digest == result.digest
        for grade in self._completed(submission.notebooks[0]).grades:
            task = tasks.get(grade.name)
            # The notebook may lack the task, or the course leave it out.
            points = task.points if task and task in result.tasks else 0
            if grade.manual_score is None and not grade.extra_credit:
                grade.needs_manual_grade = points is None
            elif task and not is_refit and (task.name in before or not is_same_file):
                is_rescored = task in result.tasks and grade.auto_score != points
                if is_rescored or before.get(task.name) != task.answer:
                    grade.needs_manual_grade = True  # the formgrader then offers "Resolve"
            grade.auto_score = points

    def _completed(self, notebook: api.SubmittedNotebook) -> api.SubmittedNotebook:
        """With a row for each of the sheet's cells, also for those that it has gained since."""
        source, db = notebook.notebook, self._book.db
        has = {row.cell_id for row in (*notebook.grades, *notebook.comments)}
        for kind, cells in ((api.Grade, source.grade_cells), (api.Comment, source.solution_cells)):
            db.add_all([kind(cell_id=c.id, notebook=notebook) for c in cells if c.id not in has])
        if db.new:
            db.flush()
        return notebook

    def restore(self, result: Result, marks: Marks) -> None:
        """Enter a submission again, with its marks. Nothing is stored before `commit`."""
        maxima = {grade_cell(task.name, task.is_written): task.max_points for task in result.tasks}
        maxima |= marks.maxima
        result = fitted(result)
        self._register(result.sheet)
        for task in result.set_aside:  # its marks wait for the day on which it counts again
            cell, where = grade_cell(task.name, task.is_written), (result.sheet, result.sheet)
            if cell in marks.maxima or answer_id(task.name) in marks.comments:
                kind, points = "markdown" if task.is_written else "code", maxima.get(cell, 0)
                self._book.update_or_create_grade_cell(
                    cell, *where, max_score=points, cell_type=kind
                )
                self._book.update_or_create_solution_cell(answer_id(task.name), *where)
        self._enter(result, None)
        notebook, key = self._submission(result).notebooks[0], self._folder.key(result.student)
        notebook.flagged = marks.flagged
        for comment in notebook.comments:
            comment.manual_comment = marks.comments.get(comment.name)
        for cell, met in marks.met.items():
            self._ticks.set(result.sheet, key, cell, marks.points[cell], met)
        for grade in notebook.grades:
            grade.extra_credit = marks.extra.get(grade.name) or None
            grade.manual_score = marks.points.get(grade.name)
            if grade.name in marks.points or grade.name in marks.to_review:
                grade.needs_manual_grade = grade.name in marks.to_review
            self._convert(result.sheet, grade, maxima.get(grade.name), grade.max_score)

    def name_students(self) -> None:
        """Give the formgrader names to show. It does not escape them."""
        folder = self._folder
        results = (result for sheet in folder.sheets() for result in folder.results(sheet))
        names = {folder.key(result.student): result.name.replace("'", "’") for result in results}
        for student in self._book.db.query(api.Student):
            if name := " ".join(re.findall(r"[\w.,’-]+", names.get(student.id, ""))):
                student.first_name, _, student.last_name = name.rpartition(" ")
        self.commit()

    def _submission(self, result: Result) -> api.SubmittedAssignment:
        book, key = self._book, self._folder.key(result.student)
        with suppress(api.MissingEntry):
            return book.find_submission(result.sheet, key)
        # nbgrader's `add_submission` would commit it without its scores and marks.
        with book.db.no_autoflush:
            student = book.db.get(api.Student, key)
            student = student or api.Student(id=key, lms_user_id=result.participant or None)
            source = book.find_notebook(result.sheet, result.sheet)
            submission = api.SubmittedAssignment(assignment=source.assignment, student=student)
            api.SubmittedNotebook(notebook=source, assignment=submission)
            book.db.add(submission)
        book.db.flush()
        return submission

    def marks(self, sheet: str) -> dict[str, Marks]:
        """The marks of all who have any, by their key."""
        found: dict[str, Marks] = defaultdict(Marks)
        grade, comment = api.Grade, api.Comment
        columns = (grade.manual_score, grade.extra_credit, grade.needs_manual_grade)
        marked = or_(grade.manual_score.is_not(None), grade.extra_credit.is_not(None))
        cells = self._book.db.query(api.GradeCell).join(api.Notebook).filter_by(name=sheet)
        maxima = {cell.name: cell.max_score for cell in cells}
        for key, cell, points, extra, review in self._rows(sheet, grade, columns, marked):
            found[key].maxima[cell] = maxima[cell]
            if points is not None:
                found[key].points[cell] = points
            if review and (points is not None or extra):
                found[key].to_review.add(cell)
            found[key].extra[cell] = extra or 0.0
        commented = comment.manual_comment != ""
        for key, cell, words in self._rows(sheet, comment, (comment.manual_comment,), commented):
            found[key].comments[cell] = words
        for key, _ in self._rows(sheet, grade, (), api.SubmittedNotebook.flagged):
            found[key].flagged = True
        for key, cell, points, met in self._ticks.of_sheet(sheet):
            # The points may since have been changed in the formgrader.
            if key in found and found[key].points.get(cell) == points:
                found[key].met[cell] = met
        return found

    def set_mark(
        self, result: Result, task: str, points: float | None, comment: str, met: list[bool] | None
    ) -> None:
        """Mark a written answer. Nothing is stored before `commit`."""
        key, cell = self._folder.key(result.student), answer_id(task)
        where = (cell, result.sheet, result.sheet, key)
        grade = self._book.find_grade(*where)
        grade.manual_score = points
        grade.needs_manual_grade = points is None and grade.auto_score is None
        self._book.find_comment(*where).manual_comment = comment or None
        self._ticks.set(result.sheet, key, cell, points, met)

    def commit(self) -> None:
        self._book.db.commit()

    def _rows(self, sheet: str, table: type, columns: tuple, condition: object) -> Iterator[tuple]:
        yield from (
            self._book.db.query(api.SubmittedAssignment.student_id, api.BaseCell.name, *columns)
            .select_from(table)
            .join(api.BaseCell)
            .join(api.SubmittedNotebook, table.notebook)  # type: ignore[attr-defined]
            .join(api.SubmittedAssignment)
            .join(api.Assignment)
            .filter(api.Assignment.name == sheet, condition)
        )

    def _register(self, sheet: str) -> None:
        """Enter a sheet as ``nbgrader generate_assignment`` would."""
        if sheet in self._registered:
            return
        folder, book = self._folder, self._book
        lang, book_url = folder.settings.lang, folder.settings.book_url
        source = source_notebook(sheet, lang, book_url)
        source_path = folder.root / "source" / sheet / f"{sheet}.ipynb"
        source_text = nbformat.writes(source)
        known = any(assignment.name == sheet for assignment in book.assignments)
        if not (
            known and source_path.exists() and source_path.read_bytes() == source_text.encode()
        ):
            from lehrmodul.course.sheets.release import student_notebook

            release = student_notebook(sheet, lang, book_url)
            source_path.unlink(missing_ok=True)
            book.update_or_create_assignment(sheet)
            kernel = json.dumps(source.metadata.get("kernelspec", {}))
            book.update_or_create_notebook(sheet, sheet, kernelspec=kernel)
            blank = {cell.id: cell for cell in release.cells}
            for cell in source.cells:
                self._register_cell(sheet, blank[cell.id] if utils.is_solution(cell) else cell)
            write_file(folder.root / "release" / sheet / source_path.name, nbformat.writes(release))
            write_file(source_path, source_text)  # last: it shows that all this is done
        self._registered.add(sheet)

    def _convert(self, sheet: str, grade: api.Grade, before: float | None, now: float) -> None:
        """A mark keeps its share of the task's points, and the ticks in a rubric their meaning."""
        if not before or before == now:
            return
        grade.extra_credit = grade.extra_credit and _scaled(grade.extra_credit, now / before)
        if (points := grade.manual_score) is not None:
            key, scaled = grade.notebook.assignment.student_id, _scaled(points, now / before)
            grade.manual_score = self._ticks.convert(sheet, key, grade.name, points, scaled)

    def _register_cell(self, sheet: str, cell: nbformat.NotebookNode) -> None:
        if "grade_id" not in cell.metadata.get("nbgrader", {}):
            return
        book, kind = self._book, cell.cell_type
        where = (cell.metadata.nbgrader.grade_id, sheet, sheet)
        if utils.is_grade(cell):
            points = cell.metadata.nbgrader.points
            # The cell's maximum is the scale of its marks, so both change in one transaction.
            with suppress(api.MissingEntry):
                known = book.find_grade_cell(*where)
                for grade in known.grades if known.max_score != points else ():
                    self._convert(sheet, grade, known.max_score, points)
                known.max_score = points
            book.update_or_create_grade_cell(*where, max_score=points, cell_type=kind)
        if utils.is_solution(cell):
            book.update_or_create_solution_cell(*where)
        book.update_or_create_source_cell(
            *where,
            cell_type=kind,
            locked=utils.is_locked(cell),
            source=cell.source,
            checksum=utils.compute_checksum(cell),
        )


def _scaled(points: float, factor: float) -> float:
    """Not rounded, so that the way back leads to the same mark. Outputs round it."""
    exact = points * factor
    return round(exact, 2) if math.isclose(exact, round(exact, 2), abs_tol=1e-9) else exact


def grade_cell(task: str, is_written: bool) -> str:
    """The name of the cell that carries a task's points."""
    return answer_id(task) if is_written else check_id(task)


@contextmanager
def open_gradebook(folder: GradedFolder) -> Iterator[Gradebook]:
    path = folder.root / GRADEBOOK
    if not (folder.root / "nbgrader_config.py").exists():
        write_file(folder.root / "nbgrader_config.py", _CONFIG)
    if not path.exists():
        with replacing(path) as draft:
            draft.unlink(missing_ok=True)
            _create(f"sqlite:///{draft}")
    with api.Gradebook(f"sqlite:///{path}") as book:
        yield Gradebook(folder, book)


def _create(url: str) -> None:
    # nbgrader would call the program `alembic`, which is only found in an activated environment.
    engine = create_engine(url)
    with engine.begin() as connection:
        api.Base.metadata.create_all(connection)
        connection.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)"))
        head = ScriptDirectory(dbutil.ALEMBIC_DIR).get_current_head()
        connection.execute(text("INSERT INTO alembic_version VALUES (:head)"), {"head": head})
        # Without these, each look-up of a submission's grades reads the whole table.
        for table, column in (
            ("grade", "notebook_id"),
            ("comment", "notebook_id"),
            ("submitted_notebook", "assignment_id"),
        ):
            connection.execute(text(f"CREATE INDEX {table}_by_{column} ON {table} ({column})"))
    engine.dispose()
