"""How often the class report would liken honest work to the model solution, and how often a copy.

    python benchmarks/like_model.py

The honest work is the model-written answers in ``beginners/``, and the book's text and listings.
"""

import re
import tomllib
from pathlib import Path

from lehrmodul._language import LANGUAGES
from lehrmodul.course.grading.like_model import tasks_like_model
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.catalogue import sheet_of, sheets
from lehrmodul.tasks.sheets.dependence import without_markers

ROOT = Path(__file__).parents[1]
ENTRIES = [entry for sheet in sheets().values() for entry in sheet.entries.values()]


def is_mentioned(answers: dict[str, str]) -> bool:
    tasks = [TaskResult(name, 1, 1, answer=text) for name, text in answers.items()]
    return bool(tasks_like_model(Result("", sheet_of(tasks[0].name).name, tasks=tasks)))


def stored(kind: str) -> list[dict]:
    files = sorted(ROOT.glob(f"benchmarks/beginners/*/{kind}s.toml"))
    return [one for file in files for one in tomllib.loads(file.read_text(encoding="utf-8"))[kind]]


def main() -> None:
    notebooks = stored("notebook")
    right = [{one["task"]: one["code"]} for one in stored("answer") if one["right"]]
    right += [
        {task: one["cells"][task]}
        for one in notebooks
        for task, expected in one["expect"].items()
        if not expected.startswith("wrong")
    ]
    plain = (ROOT / "tests/tasks/plain_answers.py").read_text(encoding="utf-8")
    pages = [page.read_text(encoding="utf-8") for page in sorted(ROOT.glob("book/??/*.md"))]
    functions = [e for e in ENTRIES if e.parameters]
    written = [e for e in ENTRIES if e.kind == "written"]

    def as_every_function(text: str) -> list[dict[str, str]]:
        bodies = re.findall(r"^def \w+(\(.*\n(?:(?: .*)?\n)+)", text, re.MULTILINE)
        return [{e.name: f"def {e.name}{body}"} for body in bodies for e in functions]

    code = [e for e in ENTRIES if not e.item]
    groups = {
        "beginners' right answers": right,
        "beginners' whole notebooks": [one["cells"] for one in notebooks],
        "plain_answers.py, each function for every task": as_every_function(plain),
        "the book's functions, each for every task": as_every_function("\n".join(pages)),
        "the book's pages, each for every written task": [
            {e.name: page} for page in pages for e in written
        ],
        "one copied function, from sheet.md": [{e.name: e.solution.en} for e in functions],
        "one copied piece of code, from a page": [
            {e.name: without_markers(e.solution.en)} for e in code
        ],
        "one copied written answer": [
            {e.name: e.item.answer(lang)} for e in written for lang in LANGUAGES
        ],
        "all the code of a sheet, from a page": [
            {e.name: without_markers(e.solution.en) for e in sheet.entries.values() if not e.item}
            for sheet in sheets().values()
        ],
    }
    print("| work | tried | mentioned |\n|---|---|---|")
    for name, submissions in groups.items():
        print(f"| {name} | {len(submissions)} | {sum(map(is_mentioned, submissions))} |")


if __name__ == "__main__":
    main()
