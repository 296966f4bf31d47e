"""A generated class whose scores are known from how it was made, not from grading it."""

import random
from dataclasses import dataclass

from tests.grading.mishaps import FILE, MISHAPS
from tests.grading.running import table
from tests.grading.submissions import WRITTEN, WRONG, Submission, max_points, solved

_MAY_BE_BLANK = ("manova_alternative", "biased_variance", "sleep_estimates")


@dataclass(frozen=True)
class Member:
    name: str
    participant: int
    lang: str
    mishap: str
    files: dict[str, bytes]
    tasks: dict[str, tuple[float | None, str | None]]  # points and mistake; None for any mistake

    @property
    def label(self):
        return f"{self.name}_{self.participant}"

    @property
    def score(self):
        return round(sum(points or 0 for points, _ in self.tasks.values()), 2)


def generate_class(size):
    """Every mishap in turn. After the first round, students also err and leave tasks blank."""
    names = list(MISHAPS)
    return [_member(i, names[i % len(names)], errs=i >= len(names)) for i in range(size)]


def moodle_entries(members):
    return {
        f"{member.label}_assignsubmission_file/{name}": content
        for member in members
        for name, content in member.files.items()
    }


def _member(number, name, errs):
    dice, mishap = random.Random(number), MISHAPS[name]
    lang = dice.choice(["de", "en"])
    submission = solved(lang, student_id=f"m{number}")
    tasks = {task: (points, "") for task, points in max_points().items()} | {WRITTEN: (None, "")}
    for task in WRONG if errs else ():
        if dice.random() < 0.3:
            source, share, mistake = WRONG[task]
            submission.answer(task, source)
            tasks[task] = (round(share * tasks[task][0], 2), mistake)
    for task in _MAY_BE_BLANK if errs else ():
        if dice.random() < 0.2:
            submission.cell(task)["source"] = Submission(lang=lang).cell(task)["source"]
            tasks[task] = (0, "unanswered")
    files = mishap.happen(submission) or {FILE: bytes(submission)}
    tasks |= {task: (0, mistake) for task, mistake in mishap.costs.items()}
    is_graded = mishap.status in ("ok", "flagged")
    return Member(
        f"Prüfling {number:03}", 500 + number, lang, name, files, tasks if is_graded else {}
    )


def assert_as_expected(member, out):
    (grade,) = (row for row in table(out / "grades.csv") if row["student"] == member.label)
    mishap = MISHAPS[member.mishap]
    tasks = {
        row["task"]: (float(row["score"]) if row["score"] else None, row["mistake"])
        for row in table(out / "tasks.csv")
        if row["student"] == member.label
    }
    tasks |= {t: (tasks[t][0], None) for t, (_, mistake) in member.tasks.items() if mistake is None}
    assert (grade["status"], tasks) == (mishap.status, member.tasks), (member.mishap, grade, tasks)
    assert mishap.reason in grade["reason"] and bool(mishap.reason) == bool(grade["reason"]), grade
    totals = [grade[column] for column in ("score", "max_score", "pending")]
    if member.tasks:
        assert list(map(float, totals)) == [
            member.score,
            sum(max_points().values()),
            max_points()[WRITTEN],
        ]
    else:
        assert totals == ["", "", ""]
