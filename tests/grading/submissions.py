"""Students' notebooks, made from the released sheets."""

import copy
import json
from functools import cache

from lehrmodul._course_file import active_course
from lehrmodul.course.sheets.release import student_notebook
from lehrmodul.course.sheets.source import source_notebook
from lehrmodul.tasks.catalogue import load_sheet

SHEET = "01-estimators"
WRITTEN = "sleep_conclusion"
WORDS = "More caffeine goes with less sleep."

# No answer here uses another, so whatever befalls one of them may cost only that task.
RIGHT = {
    "group_means": """\
def group_means(y, groups):
    return np.array([y[groups == i].mean(axis=0) for i in np.unique(groups)])""",
    "pooled_covariance": """\
def pooled_covariance(y, groups):
    parts = [y[groups == i] - y[groups == i].mean(axis=0) for i in np.unique(groups)]
    return sum(part.T @ part for part in parts) / (len(y) - len(parts))""",
    "simulate_covariances": """\
def simulate_covariances(sizes, means, covariance, replications, rng):
    total = 0
    for size, mean in zip(sizes, means):
        draws = rng.multivariate_normal(mean, covariance, size=(replications, size))
        centred = draws - draws.mean(axis=1, keepdims=True)
        total = total + centred.transpose(0, 2, 1) @ centred
    return total / (sum(sizes) - len(sizes))""",
    "sleep_estimates": """\
by_dose = study.groupby("caffeine")[["sleep", "alertness"]]
centred = study[["sleep", "alertness"]] - by_dose.transform("mean")
sleep_estimates = {
    "difference": by_dose.mean().loc["high"] - by_dose.mean().loc["none"],
    "sd_sleep": np.sqrt((centred["sleep"] ** 2).sum() / (len(study) - 3)),
    "r_within": centred.corr().iloc[0, 1],
    "r_total": study["sleep"].corr(study["alertness"]),
}""",
}

# Source, share of the points, mistake.
WRONG = {
    "group_means": (RIGHT["group_means"].replace(".mean(", ".sum("), 0, "sum-not-mean"),
    "pooled_covariance": (
        RIGHT["pooled_covariance"].replace("len(parts)", "1"),
        0,
        "divisor-n-minus-1",
    ),
    "estimates_by_hand": (
        'estimates_by_hand = {"means": [[2, 4], [6, 5], [9, 2]], "W": [[18, 18], [18, 24]],\n'
        '                     "covariance": [[3, 3], [3, 4]]}',
        2 / 3,
        "divisor-n-minus-1",
    ),
}


def max_points(sheet=SHEET):
    return {task.name: task.points for task in load_sheet(sheet).tasks}


@cache
def _editions(sheet, lang, course):
    released = json.loads(json.dumps(student_notebook(sheet, lang)))
    return released, {cell.id: cell.source for cell in source_notebook(sheet, lang).cells}


class Submission:
    """A sheet as it was released, to be worked on."""

    def __init__(self, sheet=SHEET, lang="en", student_id="1001"):
        released, self._model = _editions(sheet, lang, active_course())
        self.sheet, self.lang = sheet, lang
        self.notebook = copy.deepcopy(released)
        self.cells = self.notebook["cells"]
        self.edit("setup", 'student_id = ""', f"student_id = {student_id!r}")

    def cell(self, id):
        return next(cell for cell in self.cells if cell.get("id") == id)

    def position(self, id):
        return self.cells.index(self.cell(id))

    def edit(self, id, old, new):
        assert old in self.cell(id)["source"]
        self.cell(id)["source"] = self.cell(id)["source"].replace(old, new)
        return self

    def answer(self, task, text):
        """Replace all but the cell's first line, as the sheet asks."""
        marker = self.cell(task)["source"].split("\n")[0]
        self.cell(task)["source"] = f"{marker}\n{text}"
        return self

    def add(self, source, before="hand-in", cell_type="code"):
        cell = {"cell_type": cell_type, "metadata": {}, "source": source}
        if cell_type == "code":
            cell |= {"execution_count": None, "outputs": []}
        self.cells.insert(self.position(before), cell | {"id": f"own-{len(self.cells)}"})
        return self

    def remove(self, id):
        return self.cells.pop(self.position(id))

    def with_model_answers(self):
        for task in load_sheet(self.sheet).tasks:
            lines = self._model[task.name].split("\n")[1:]
            text = "\n".join(line for line in lines if not line.endswith(" SOLUTION"))
            self.answer(task.name, WORDS if task.kind == "written" else text)
        return self

    def __bytes__(self):
        return json.dumps(self.notebook, indent=1, ensure_ascii=False).encode()


def solved(lang="en", student_id="1001"):
    submission = Submission(SHEET, lang, student_id).with_model_answers()
    for task, source in RIGHT.items():
        submission.answer(task, source)
    return submission
