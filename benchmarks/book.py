"""Time the book's build, and print the table of docs/book.md. The checkout is left as it is.

Usage: python benchmarks/book.py [--pdf]
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def time_build(copy: Path, case: str, *options: str) -> None:
    start = time.perf_counter()
    command = [sys.executable, "-m", "lehrmodul", "build", *options]
    subprocess.run(command, cwd=copy, check=True, stdout=subprocess.DEVNULL)
    print(f"| {case} | {time.perf_counter() - start:.0f} s |", flush=True)


def append(file: Path, text: str) -> None:
    file.write_text(file.read_text(encoding="utf-8") + text, encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for name in ("book", "lehrmodul", "solutions"):
            shutil.copytree(ROOT / name, copy / name)
        for name in ("_config.yml", "_toc.yml"):
            shutil.copy(ROOT / name, copy)
        print("| both editions | time |\n|---|---|")
        time_build(copy, "from cold")
        for page in copy.glob("book/*/04-wilks.md"):
            append(page, "\nOne more sentence.\n")
        time_build(copy, "after a change of wording")
        if "--pdf" in sys.argv:
            time_build(copy, "with `--pdf`, the results being cached", "--pdf")
        append(copy / "lehrmodul/stats/wilks.py", "# One more comment.\n")
        time_build(copy, "after a change to the library")


if __name__ == "__main__":
    main()
