"""Grading takes away no point that an honest Run All shows in a real kernel.

``LEHRMODUL_TEST_NOTEBOOKS=70`` tries more notebooks than one of each sheet.
"""

import ast
import os
import random
import re

import nbformat
import pytest
from nbclient import NotebookClient

from lehrmodul.tasks.catalogue import sheets
from tests.grading.running import grade, tasks, write_class
from tests.grading.submissions import Submission

NOTEBOOKS = int(os.environ.get("LEHRMODUL_TEST_NOTEBOOKS", len(sheets())))
IDS = ["str(4711)", '"a" + "b"', "4711", '" Jördis ".strip()', 'f"{47}{11}"', '""']
SLIPS = [
    (" - ", " + "),
    (" / ", " * "),
    (" * ", " / "),
    ("axis=0", "axis=1"),
    ("**", "^"),
    ("mean(", "sum("),
    ("return ", "print, "),
    ("):", ")"),
]
LATER = [
    "{task} = None",
    "del {task}",
    "if isinstance({task}, dict):\n    {task}.clear()",
    "other = {task}\nif isinstance(other, dict):\n    other.update(dict.fromkeys(other, 0))",
    "{task} = ...",
    "{task} = (",
    "def {task}(*arguments):\n    return 0",
    "student_id = 'someone else'",
    "print(no_such_name)",
    "k = n = m = rng = 2",
]


def honest_notebook(seed):
    """A sheet with some answers blank and some wrong, and with cells that disturb them later."""
    chance, sheet = random.Random(seed), list(sheets().values())[seed % len(sheets())]
    submission = Submission(sheet.name, chance.choice(["de", "en"])).with_model_answers()
    submission.edit("setup", "'1001'", chance.choice(IDS))
    blank = Submission(sheet.name, submission.lang)
    # Plots and the summary show no points of their own, and take long.
    submission.cells[:] = [c for c in submission.cells if not re.search("-try-|summary", c["id"])]
    for task in (entry.name for entry in sheet.entries.values() if entry.kind != "written"):
        cell, fate = submission.cell(task), chance.random()
        slips = [slip for slip in SLIPS if slip[0] in cell["source"]]
        if fate < 0.1:
            cell["source"] = blank.cell(task)["source"]
        elif fate < 0.35 and slips:
            cell["source"] = cell["source"].replace(*chance.choice(slips), 1)
        elif fate < 0.45 and "def " not in cell["source"]:
            _ending_with_underscore(submission, task)
        if chance.random() < 0.5:
            after = submission.cells[submission.position(f"{task}-check") + 1 :]
            submission.add(chance.choice(LATER).format(task=task), chance.choice(after)["id"])
    return submission


def _ending_with_underscore(submission, task):
    *steps, last = ast.parse(submission.cell(task)["source"]).body
    if isinstance(last, ast.Assign):
        submission.add("\n".join(map(ast.unparse, [*steps, last.value])), before=task)
        submission.answer(task, f"{task} = _")


def points_shown(submission):
    notebook = nbformat.from_dict(submission.notebook)
    NotebookClient(notebook, allow_errors=True, timeout=300).execute()
    shown = {}
    for cell in notebook.cells:
        if cell.id.endswith("-check"):
            (output,) = cell.outputs
            points = re.search(r": ([\d.,]+) (von|of) ", output.data["text/plain"])[1]
            shown[cell.id.removesuffix("-check")] = float(points.replace(",", "."))
    return shown


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("honest")
    submissions = {f"seed-{seed}": honest_notebook(seed) for seed in range(NOTEBOOKS)}
    return grade(write_class(folder / "class", submissions), folder / "graded")


@pytest.mark.slow
@pytest.mark.xdist_group("honest-run")
@pytest.mark.parametrize("seed", range(NOTEBOOKS))
def test_no_point_shown_is_taken_away(graded, seed, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shown, rows = points_shown(honest_notebook(seed)), tasks(graded, f"seed-{seed}")
    assert sum(shown.values()) > 0
    assert not {t: (p, rows[t]) for t, p in shown.items() if float(rows[t]["score"]) < p}
