"""Tries model-written beginners' answers and notebooks on the check cells and on ``grade``.

    python benchmarks/beginners.py benchmarks/beginners/first --feedback feedback.txt

Whether a message is true, and names the mistake, is for a reader of the feedback file to judge.
"""

import argparse
import contextlib
import io
import multiprocessing
import re
import statistics
import sys
import tempfile
import time
import tomllib
import warnings
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from lehrmodul.tasks.catalogue import sheets
from tests.grading import running
from tests.grading.submissions import Submission
from tests.tasks.desk import desk_with

ENTRIES = {name: (sheet, e) for sheet in sheets().values() for name, e in sheet.entries.items()}


def check_answer(answer: dict) -> tuple[float, str, str, float]:
    """Score, mistake, message, and the seconds of the check cell's first run."""
    task = answer["task"]
    sheet, entry = ENTRIES[task]
    submission = Submission(sheet.name, "de").with_model_answers().answer(task, answer["code"])
    # The letters are those of the first revision.
    setup = submission.cell("setup")
    setup["source"] = setup["source"].replace(
        f"version={getattr(sheet, 'revision', 1)}", "version=1"
    )
    earlier = [e.name for e in sheet.entries.values() if e.number < entry.number and e.parameters]
    with desk_with(submission) as desk:
        for cell in submission.cells[: submission.position(task)]:
            if cell["id"] in ("setup", *earlier) or "-given-" in cell["id"]:
                desk.run(cell["id"])
        desk.run(task)
        start = time.perf_counter()
        result = desk.run(f"{task}-check")
        seconds = time.perf_counter() - start
    if result is None:
        return -1, "", desk.shown, seconds
    return result.score, result.mistake or "", result.message, seconds


def as_submission(notebook: dict) -> Submission:
    submission = Submission(notebook["sheet"], notebook["lang"])
    submission.edit("setup", "'1001'", notebook["student_id"])
    for task, code in notebook["cells"].items():
        submission.answer(task, code)
    for extra in notebook.get("extra", []):
        submission.add(extra["code"], before=extra["before"])
    return submission


def run_notebook(notebook: dict) -> dict[str, tuple[float, str]]:
    with desk_with(as_submission(notebook)) as desk:
        return {task: (r.points, r.message) for task, r in desk.run_all().items()}


def each_in_a_fresh_process(function, items: list, jobs: int) -> list:
    with multiprocessing.get_context("fork").Pool(jobs, maxtasksperchild=1) as pool:
        return pool.map(function, items, chunksize=1)


def try_answers(answers: list[dict], feedback: io.StringIO) -> None:
    rows = list(zip(answers, each_in_a_fresh_process(check_answer, answers, jobs=1), strict=True))
    for answer, (_, mistake, message, seconds) in rows:
        label = "right" if answer["right"] else "wrong"
        print(f"=== {answer['id']} {answer['task']}, {label}: {answer['mistake']}", file=feedback)
        print(f"{answer['code'].strip()}\n--- {mistake} ({seconds:.2f} s)", file=feedback)
        print(f"{message}\n", file=feedback)
    right = [(a["id"], found[0]) for a, found in rows if a["right"]]
    wrong = [(a["id"], found[0]) for a, found in rows if not a["right"]]
    print(f"{len(right)} right answers, refused:", [id for id, score in right if score < 1])
    print(f"{len(wrong)} wrong answers, accepted:", [id for id, score in wrong if score == 1])
    print("without a mistake's id:", [a["id"] for a, f in rows if not a["right"] and not f[1]])
    times = [f[3] for a, f in rows if ENTRIES[a["task"]][1].kind != "simulation"]
    print(f"{len(times)} check cells: median {statistics.median(times):.2f} s, ", end="")
    print(f"longest {max(times):.2f} s, {sum(seconds > 1 for seconds in times)} over 1 s")


def try_notebooks(notebooks: list[dict], feedback: io.StringIO) -> None:
    shown = each_in_a_fresh_process(run_notebook, notebooks, jobs=2)
    surprises: dict[str, list[str]] = {"refused": [], "accepted": [], "lowered by grade": []}
    with tempfile.TemporaryDirectory() as folder:
        submissions = {notebook["id"]: as_submission(notebook) for notebook in notebooks}
        with contextlib.redirect_stdout(io.StringIO()):
            source = running.write_class(Path(folder, "class"), submissions)
            out = running.grade(source, Path(folder, "graded"))
        for notebook, cells in zip(notebooks, shown, strict=True):
            graded = running.tasks(out, notebook["id"])
            print(f"##### {notebook['id']} {notebook['sheet']}: {notebook['story']}", file=feedback)
            for task, expected in notebook["expect"].items():
                (points, message), row = cells[task], graded[task]
                is_full, name = row["score"] == row["max_score"], f"{notebook['id']} {task}"
                if is_full == expected.startswith("wrong"):
                    surprises["accepted" if is_full else "refused"].append(name)
                if float(row["score"]) < points:
                    surprises["lowered by grade"].append(name)
                print(f"=== {name}, {expected}\n{notebook['cells'][task].strip()}", file=feedback)
                print(f"--- grade: {row['score']} {row['mistake']}\n{message}\n", file=feedback)
    print(f"{len(notebooks)} notebooks, {sum(len(n['expect']) for n in notebooks)} answers")
    for kind, names in surprises.items():
        print(f"{kind}: {len(names)} {names}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="with answers.toml and notebooks.toml")
    parser.add_argument("--feedback", type=Path, help="write every answer with its message here")
    parser.add_argument("--only", choices=("answers", "notebooks"))
    parser.add_argument("--ids", default="", help="a regular expression for the ids to try")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    # As in a kernel whose first cell and first check have run.
    for sheet in sheets().values():
        _ = sheet.tasks
    check_answer({"task": "mixed_term", "code": "mixed_term = 1"})
    feedback = io.StringIO()
    for kind, run in (("answers", try_answers), ("notebooks", try_notebooks)):
        if options.only in (None, kind):
            content = tomllib.loads((options.folder / f"{kind}.toml").read_text(encoding="utf-8"))
            items = content[kind.removesuffix("s")]
            run([item for item in items if re.match(options.ids, item["id"])], feedback)
    if options.feedback:
        options.feedback.write_text(feedback.getvalue(), encoding="utf-8")


if __name__ == "__main__":
    main()
