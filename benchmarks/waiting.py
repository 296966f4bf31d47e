"""Time how long the commands keep people waiting, and print the table of docs/grading.md.

Usage: python benchmarks/waiting.py [--rounds N]

Each round runs every command once, so that a busy machine slows all of them alike. Processor
time includes the workers, and is not measured on Windows.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from grading import submissions

from lehrmodul.course.sheets.release import write_sheets

LEHRMODUL = [sys.executable, "-m", "lehrmodul"]
BASELINE = "import numpy, pandas, scipy.stats"
STUDENTS = 30


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds on the clock and of processor time."""
    before, began = os.times(), time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdin=subprocess.DEVNULL, capture_output=True)
    clock, after = time.perf_counter() - began, os.times()
    used = [times.children_user + times.children_system for times in (before, after)]
    return clock, used[1] - used[0]


def prepare(folder: Path) -> dict[str, list[str]]:
    blanks = write_sheets(folder, languages=["en"])
    for student, text in submissions(blanks[0].stem, STUDENTS):
        (folder / "class" / student).mkdir(parents=True)
        (folder / "class" / student / blanks[0].name).write_text(text, encoding="utf-8")
    grade = [*LEHRMODUL, "grade", "class"]
    measure(grade, folder)
    return {
        f'`python -c "{BASELINE}"`': [sys.executable, "-c", BASELINE],
        "`--help`": [*LEHRMODUL, "--help"],
        **{f"`check`, blank {path.stem}": [*LEHRMODUL, "check", str(path)] for path in blanks},
        f"`grade`, {STUDENTS} students, nothing changed": grade,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("--rounds", type=int, default=7)
    rounds = range(parser.parse_args().rounds)
    with tempfile.TemporaryDirectory() as folder:
        commands = prepare(Path(folder))
        runs = [[measure(command, Path(folder)) for command in commands.values()] for _ in rounds]
    print("| command | on the clock | ratio | processor time |\n|---|---|---|---|")
    for position, name in enumerate(commands):
        clock, processor = map(median, zip(*(run[position] for run in runs), strict=True))
        ratio = median(run[position][0] / run[0][0] for run in runs)
        print(f"| {name} | {clock:.2f} s | {ratio:.2f} | {processor:.2f} s |")


if __name__ == "__main__":
    main()
