"""Graded folders with model-written answers, made without running a notebook, and their pages."""

import json
import tempfile
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

from lehrmodul.cli import main
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import open_gradebook
from lehrmodul.course.grading.storage import write_file
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.archives import write_folder

SHEET, TASK = "03-wilks", "revision_conclusion"
PAGE = f"{SHEET}-{TASK}"


def handed_in(student, answer, typed_id="17", sheet=SHEET, changed=(), **fields):
    """Full points in all other tasks, but for those in ``changed``."""
    own = {task.name: task for task in changed}
    tasks = [
        own.get(entry.name)
        or (
            TaskResult(entry.name, entry.points, None, is_written=True, answer=answer)
            if entry.kind == "written"
            else TaskResult(entry.name, entry.points, entry.points)
        )
        for entry in load_sheet(sheet).entries.values()
    ]
    return Result(student, sheet, typed_id=typed_id, tasks=tasks, **{"lang": "en"} | fields)


def record(out, results, lang=None):
    with GradedFolder.writing(out, lang=lang) as folder, open_gradebook(folder) as gradebook:
        for result in results:
            gradebook.record(result, folder.load(result.student, result.sheet))
            write_file(folder.path("autograded", result.student, result.sheet, ".ipynb"), "{}")
            folder.save(result)
    return out


def graded(parent, results, lang=None):
    """A new folder, which besides these results holds one blank answer."""
    write_folder(parent / "graded", _begun())
    return record(parent / "graded", results, lang)


@cache
def _begun():
    """Entering a sheet in a gradebook takes a second, so it is done once."""
    blank = TaskResult(TASK, 3, 0.0, is_written=True, mistake="unanswered")
    with tempfile.TemporaryDirectory() as place:
        root = record(Path(place), [handed_in("Silent", "", changed=[blank])])
        files = (path for path in root.rglob("*") if path.is_file())
        return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def set_mark(out, student, points, comment=""):
    """As the formgrader does."""
    folder = GradedFolder.open(out)
    with open_gradebook(folder) as gradebook:
        gradebook.set_mark(folder.load(student, SHEET), TASK, points, comment, None)
        gradebook.commit()


def marks(out):
    """Points, comment and met lines of each student who has any."""
    with open_gradebook(GradedFolder.open(out)) as gradebook:
        found = gradebook.marks(SHEET).items()
    own = {k: (m.points.get(TASK), m.comments.get(TASK, ""), m.met.get(TASK)) for k, m in found}
    return {key: mark for key, mark in own.items() if mark != (None, "", None)}


def mark(out, *options):
    return main(["mark", str(out), *map(str, options)])


def export(out, *options, name="pages"):
    assert mark(out, "--export", out.parent / name, *options) == 0
    return [Page(path) for path in sorted((out.parent / name).glob("*.html"))]


class Page(HTMLParser):
    """Reads a page without a browser, and writes a file of marks in its place."""

    def __init__(self, path):
        super().__init__()
        self.path, self.answers, self._inside = path, [], False
        self.source = path.read_text(encoding="utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        if tag == "body":
            self.heading = json.loads(dict(attributes)["data-page"])["heading"]
        elif tag == "template":
            self.answers.append(json.loads(dict(attributes)["data-answer"]) | {"texts": []})
            self._inside = True

    def handle_endtag(self, tag):
        self._inside = self._inside and tag != "template"

    def handle_data(self, data):
        if self._inside and data.strip():
            self.answers[-1]["texts"].append(data.strip())

    def answer(self, words):
        (found,) = (one for one in self.answers if words in " ".join(one["texts"]))
        return found

    def entry(self, words, points, comment="", met=None, history=None):
        answer = self.answer(words)
        return {
            "answer": answer["id"],
            "version": answer["version"],
            "before": answer["before"],
            "points": points,
            "comment": comment,
            "met": met,
            "history": history,
        }

    def save(self, name, *entries):
        path = self.path.parent.parent / f"{name}.json"
        entries = [entry | {"history": entry["history"] or [name]} for entry in entries]
        path.write_text(json.dumps(self.heading | {"marks": entries}), encoding="utf-8")
        return path
