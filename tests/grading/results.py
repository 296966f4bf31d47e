"""Graded folders with given points, made without running a notebook."""

import io
from contextlib import redirect_stdout
from dataclasses import replace

from lehrmodul.course.grading.commands import publish_and_tell
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import open_gradebook
from lehrmodul.course.grading.moodle.assignments import keep, read_download
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.running import table

FIRST, SECOND = "01-estimators", "02-decomposition"


class Course:
    def __init__(self, place, **settings):
        self.place, self.out = place, place / "graded"
        with GradedFolder.writing(self.out, **settings) as folder:
            self.folder = folder

    def give(self, sheet, student, points, pending=False, **fields):
        """The automatic tasks get the points, first to last."""
        tasks = []
        for entry in load_sheet(sheet).entries.values():
            task = TaskResult(entry.name, entry.points, min(points, entry.points))
            if entry.kind == "written":
                task = replace(task, points=None if pending else 0, is_written=True)
            points -= task.points or 0
            tasks.append(task)
        assert points == 0
        set_with = self.folder.settings.set_with | {sheet: sheet}
        self.folder.update(set_with=set_with, runs=self.folder.settings.runs + 1)
        fields = {"lang": "en", "arrival": self.folder.settings.runs} | fields
        self.folder.save(Result(student, sheet, tasks=tasks, **fields))

    def hand_in(self, sheet, assignment, user, points, **fields):
        id = str(assignment.ids[user])
        assignment.hand_in(user, {})
        name = "Participant" if assignment.is_blind else user.name
        self.give(sheet, f"{name}_{id}", points, participant=id, **fields)

    def download(self, sheet, assignment):
        self.keep(sheet, assignment.download_worksheet(self.place / "worksheet.csv"))

    def keep(self, sheet, path):
        keep(self.folder, sheet, read_download(path))

    def publish(self):
        """Returns what the terminal shows."""
        with open_gradebook(self.folder) as gradebook, redirect_stdout(said := io.StringIO()):
            publish_and_tell(self.folder, gradebook, self.out, touched=(FIRST, SECOND))
        return said.getvalue()

    def totals(self, *columns):
        self.said = self.publish()
        rows = table(self.out / "totals.csv")
        return {row["person"]: tuple(row[column] for column in columns) for row in rows}
