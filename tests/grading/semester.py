"""A generated semester in Moodle, whose points are known from how each notebook was made."""

import io
import random
import re
import subprocess
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from nbgrader.api import Gradebook

from lehrmodul.cli import main
from lehrmodul.tasks.catalogue import load_sheet, sheets
from tests.grading.mock_moodle import DEFAULT_GROUP, Assignment, User
from tests.grading.running import COMMAND
from tests.grading.submissions import Submission
from tests.grading.tutors import Page

ROLES = (
    *("namesake", "overridden", "married", "renamed", "absent"),
    *("wrong sheet", "old sheet", "by hand", "pdf", "newcomer"),
)
THEIR_COMMENT = 'See <a href="https://example.org">this</a>: x&lt;y'


@dataclass
class Work:
    files: dict
    automatic: float
    written: float | None  # the mark that it will get; None if the answer is blank
    at_stake: float
    is_marked: bool = False

    @property
    def score(self):
        return self.automatic + (self.written or 0) * self.is_marked

    @property
    def pending(self):
        return 0 if self.is_marked or self.written is None else self.at_stake


def work(sheet, author, is_thorough, attempt=0):
    """All tasks or only the choices, some of which are wrong."""
    dice = random.Random(f"{sheet} {author} {attempt}")
    notebook = Submission(sheet, dice.choice(["de", "en"]), author)
    notebook = notebook.with_model_answers() if is_thorough else notebook
    automatic, written = 0, None
    for task in load_sheet(sheet).tasks:
        if task.kind == "choice":
            is_right = dice.random() < 0.7
            letter = next(option.letter for option in task.options if option.correct == is_right)
            notebook.answer(task.name, f"{task.name} = {letter!r}")
            automatic += task.points * is_right
        elif task.kind == "written":
            at_stake = task.points
            if is_thorough:
                written = dice.choice([0, 0.5, 1.5, task.points])
                notebook.answer(
                    task.name, f"Model-written, no. {dice.getrandbits(40)}, worth {written}"
                )
        else:
            automatic += task.points * is_thorough
    return Work({f"{sheet}.ipynb": bytes(notebook)}, automatic, written, at_stake)


class Semester:
    """The third sheet is done in groups, the fourth marked blind, the last not marked yet."""

    def __init__(self, folder, length, size):
        self.folder, self.out, self.sheets = folder, folder / "graded", list(sheets())[:length]
        self.users = [
            User(f"Prüfling {n:03}", f"s{n}@example.invalid", f"{n:06}") for n in range(size)
        ]
        self.role = dict(zip(ROLES, self.users, strict=False))
        self.role["namesake"].name = self.role["overridden"].name = "Anna O'Probe_Größe"
        self.assignments, self.works, self.said = {}, {}, {}

    def play(self):
        for position, sheet in enumerate(self.sheets):
            self._set(position, sheet)
            if position == 1:
                self._mishaps(sheet)
                self._kill_a_run(sheet)
            self._grade(sheet, "first")
            self.assignments[sheet].upload(self.out, sheet)
            if position == 0:
                self._override_and_resubmit(sheet)
            if sheet != self.sheets[-1]:
                self._mark(sheet)
            self._meanwhile(position, sheet)
            self._grade(sheet, "second")
            self.assignments[sheet].upload(self.out, sheet)
        return self

    def _set(self, position, sheet):
        users = [user for user in self.users if position or user is not self.role["newcomer"]]
        random.Random(sheet).shuffle(users)
        groups = _groups([u for u in self.users if u in users]) if position == 2 else None
        lang, maximum = (("de", 100), ("en", 22))[position % 2]
        self.assignments[sheet] = Assignment(users, 1 + 1000 * position, lang, maximum, groups)
        self.assignments[sheet].is_blind = position == 3
        for user in users:
            dice = random.Random(f"{sheet} {user.number}")
            number = int(user.number)
            if groups:
                name = groups[user][0]
                self._hand_in(sheet, user, work(sheet, name, is_thorough=name < "T"))
            elif user is not self.role["absent"] and (number < len(ROLES) or dice.random() < 0.9):
                is_thorough = number % 5 in (1, 3) or (number >= len(ROLES) and dice.random() < 0.6)
                status = ("submitted", "draft", "late")[number % 3]
                self._hand_in(sheet, user, work(sheet, user.number, is_thorough), status)

    def _hand_in(self, sheet, user, work, status="submitted"):
        self.works[sheet, user] = work
        self.assignments[sheet].hand_in(user, work.files, status)

    def _mishaps(self, sheet):
        assignment, first = self.assignments[sheet], self.sheets[0]
        wrong, old, pdf = (self.role[role] for role in ("wrong sheet", "old sheet", "pdf"))
        assignment.hand_in(wrong, work(first, wrong.number, is_thorough=True).files)
        assignment.hand_in(pdf, {"sheet.pdf": b"%PDF-1.7"})
        del self.works[sheet, wrong], self.works[sheet, pdf]
        worse = work(first, old.number, is_thorough=False).files
        assignment.hand_in(old, self.works[sheet, old].files | worse)

    def _override_and_resubmit(self, sheet):
        user, task = self.role["overridden"], load_sheet(sheet).entries["group_means"]
        label = f"Anna OProbe Größe_{self.assignments[sheet].ids[user]}"
        with Gradebook(f"sqlite:///{self.out}/gradebook.db") as book:
            book.find_grade(f"{task.name}-check", sheet, sheet, label).manual_score = 1
            book.db.commit()
        self.later = work(sheet, user.number, is_thorough=False, attempt=1)
        self.later.automatic += 1
        self._hand_in(sheet, user, self.later)
        self._grade(sheet, "resubmitted")

    def _meanwhile(self, position, sheet):
        assignment, book = self.assignments[sheet], self.out / "gradebook.db"
        assignment.is_blind = False
        if position == 0:
            assignment.set_by_hand(self.role["by hand"], grade=50.0)
            ours = assignment.records[self.role["old sheet"]].comment
            assignment.set_by_hand(self.role["old sheet"], comment=ours + THEIR_COMMENT)
            assignment.set_by_hand(self.role["absent"], grade=0.0, comment="- excused")
            book.unlink()
        elif position == 1:
            renamed = self.role["renamed"]
            renamed.name = "Zoë Neu"
            self.before_renaming = self.works[sheet, renamed].score
            again = work(sheet, renamed.number, is_thorough=True, attempt=1)
            again.written, again.is_marked = self.works[sheet, renamed].written, True
            self._hand_in(sheet, renamed, again)
            book.write_bytes(book.read_bytes()[:5000])
            (self.out / ".lehrmodul-secret").unlink()
        elif position == 2:
            married = self.role["married"]
            married.name, married.email = "明 李", "li@example.invalid"

    def _mark(self, sheet):
        pages = self.folder / f"pages-{sheet}"
        self._run("export", "mark", self.out, "--export", pages, "--split", 2)
        files = []
        for page in map(Page, sorted(pages.glob(f"{sheet}*.html"))):
            said = re.findall(r"(no\. \d+, worth ([\d.]+))", page.source)
            entries = [page.entry(words, float(points)) for words, points in said]
            files.append(page.save(page.path.stem, *entries))
        self._run(f"{sheet} import", "mark", self.out, "--import", *files)
        for (own, _), marked in self.works.items():
            marked.is_marked |= own == sheet

    def _command(self, sheet):
        assignment = self.assignments[sheet]
        download = assignment.download_zip(self.folder / f"{sheet}.zip")
        worksheet = assignment.download_worksheet(self.folder / f"{sheet}.csv")
        return ["grade", download, "--worksheet", worksheet, "--out", self.out, "--jobs", 2]

    def _grade(self, sheet, occasion):
        self._run(f"{sheet} {occasion}", *self._command(sheet))

    def _run(self, occasion, *arguments):
        with redirect_stdout(output := io.StringIO()), redirect_stderr(output):
            status = main(list(map(str, arguments)))
        self.said[occasion] = output.getvalue()
        assert status == 0, output.getvalue()

    def _kill_a_run(self, sheet):
        with subprocess.Popen([*COMMAND, *map(str, self._command(sheet))]) as run:
            while len(list(self.out.glob(f"autograded/*/{sheet}"))) < len(self.users) // 3:
                assert run.poll() is None
                time.sleep(0.02)
            run.kill()


def _groups(users):
    """Their ids are also those of participants in the first assignment."""
    names = [DEFAULT_GROUP, ("Team_Ü 2", 2), *((f"Gruppe {n}", n + 2) for n in range(1, 999))]
    return {user: names[position // 4] for position, user in enumerate(users)}
