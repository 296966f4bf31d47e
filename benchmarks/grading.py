"""Time ``lehrmodul grade`` against ``nbgrader autograde``, and print the tables of docs/grading.md.

Usage: python benchmarks/grading.py [--students N] [--sheets NAME…] [--memory N…]

Both grade the same generated class, in which every answer is the model answer, and the run
stops if either gives a score other than full marks. Memory is measured on Linux only.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
from nbgrader.api import Gradebook

from lehrmodul.course.sheets.release import student_notebook, write_nbgrader_sources
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.tasks.catalogue import load_sheet, sheets
from lehrmodul.tasks.sheets.layout import SETUP_ID

# nbgrader looks for `alembic` and for the kernel's `python` on the path.
ENVIRONMENT = os.environ | {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    "OPENBLAS_NUM_THREADS": "1",
}


def submissions(sheet: str, size: int) -> Iterator[tuple[str, str]]:
    """Solved notebooks. Ids, and so the data, and the written answers differ between students."""
    notebook = student_notebook(sheet, "en")
    cells = {cell.id: cell for cell in notebook.cells}
    model = {cell.id: cell.source for cell in source_notebook(sheet, "en").cells}
    setup = cells[SETUP_ID].source
    for number in range(size):
        student, dice = f"s{number:04}", random.Random(number)
        cells[SETUP_ID].source = setup.replace('student_id = ""', f'student_id = "{student}"')
        for task in load_sheet(sheet).tasks:
            marker, *lines = model[task.name].split("\n")
            text = "\n".join(line for line in lines if not line.endswith(" SOLUTION"))
            if task.kind == "written":
                text = " ".join(dice.choices(text.split(), k=80))
            cells[task.name].source = f"{marker}\n{text}"
        yield student, nbformat.writes(notebook)


def start(folder: Path, module: str, *arguments: str) -> psutil.Popen:
    with (folder / "log.txt").open("w") as log:
        return psutil.Popen(
            [sys.executable, "-m", module, *arguments],
            cwd=folder,
            env=ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )


def finish(folder: Path, process: psutil.Popen) -> None:
    if process.wait():
        sys.exit((folder / "log.txt").read_text(errors="replace"))


def seconds(folder: Path, module: str, *arguments: str) -> float:
    began = time.perf_counter()
    finish(folder, start(folder, module, *arguments))
    return time.perf_counter() - began


def require_full_marks(sheet: str, size: int, scores: list[float]) -> None:
    full = sum(task.points for task in load_sheet(sheet).tasks if task.kind != "written")
    if scores != [full] * size:
        sys.exit(f"{sheet}: expected {size} times {full} points, but got {scores}")


def our_scores(out: Path) -> list[float]:
    with (out / "grades.csv").open(encoding="utf-8", newline="") as stream:
        return [float(row["score"] or "nan") for row in csv.DictReader(stream)]


def compare(course: Path, sheet: str, size: int) -> str:
    write_nbgrader_sources(course, lang="en", names=[sheet])
    seconds(course, "nbgrader", "generate_assignment", sheet)
    for student, text in submissions(sheet, size):
        folder = course / "submitted" / student / sheet
        folder.mkdir(parents=True)
        (folder / f"{sheet}.ipynb").write_text(text, encoding="utf-8")

    stock = seconds(course, "nbgrader", "autograde", sheet)
    with Gradebook(f"sqlite:///{course}/gradebook.db") as book:
        require_full_marks(sheet, size, [s.score for s in book.assignment_submissions(sheet)])
    row = [sheet, f"{stock:.0f} s"]
    for jobs in ("1", "2"):
        ours = seconds(course, "lehrmodul", "grade", "submitted", "--out", jobs, "--jobs", jobs)
        require_full_marks(sheet, size, our_scores(course / jobs))
        row.append(f"{ours:.1f} s ({stock / ours:.1f}×)")
    return f"| {' | '.join(row)} |"


def megabytes(processes: list[psutil.Process]) -> float:
    """Proportional set size: pages that forked workers share count once."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 2**20


def scale(folder: Path, sheet: str, size: int) -> str:
    rows = (f"Participant {n + 1},s{n:04},s{n}@example.invalid,,100.00,-,\n" for n in range(size))
    header = "Identifier,Full name,Email address,Grade,Maximum grade,Last modified (grade),"
    (folder / "class.csv").write_text("".join([header, "Feedback comments\n", *rows]))
    with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (student, text) in enumerate(submissions(sheet, size), start=1):
            archive.writestr(f"{student}_{number}_assignsubmission_file/{sheet}.ipynb", text)
    grader, everything = 0.0, 0.0
    options = ("--worksheet", "class.csv", "--out", "out", "--jobs", "2")
    process = start(folder, "lehrmodul", "grade", "class.zip", *options)
    while process.poll() is None:
        with suppress(psutil.Error):
            own = megabytes([process])
            grader = max(grader, own)
            everything = max(everything, own + megabytes(process.children(recursive=True)))
        time.sleep(0.5)
    finish(folder, process)
    require_full_marks(sheet, size, our_scores(folder / "out"))
    return f"| {size:,} | {grader:.0f} MB | {everything:.0f} MB |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("--students", type=int, default=50, help="in the comparison")
    parser.add_argument("--sheets", nargs="*", choices=sheets(), default=[min(sheets())])
    parser.add_argument("--memory", nargs="*", type=int, default=[20, 200, 2000], metavar="N")
    options = parser.parse_args()

    if options.sheets:
        print(
            f"| {options.students} submissions | `nbgrader autograde` | `--jobs 1` | `--jobs 2` "
            "|\n|---|---|---|---|"
        )
    for sheet in options.sheets:
        with tempfile.TemporaryDirectory() as folder:
            print(compare(Path(folder), sheet, options.students), flush=True)
    if options.memory:
        print("\n| submissions | peak memory, grader | with its workers |\n|---|---|---|")
    for size in options.memory:
        with tempfile.TemporaryDirectory() as folder:
            print(scale(Path(folder), min(sheets()), size), flush=True)


if __name__ == "__main__":
    main()
