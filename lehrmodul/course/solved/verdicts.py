"""Why an answer that should be right is not, in words for the author of the task."""

import numpy as np

from lehrmodul.course.solved.faults import described, one_line
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import ComputedTask, FunctionTask
from lehrmodul.tasks.reading import Part, shape_of
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.trials import Outcome


def shortfall(judgement: Judgement, sheet: Sheet, place: str, who: str) -> str:
    """``who`` is the answer, such as "the model solution", and ``place`` where it stands."""
    failed = [outcome for outcome in judgement.outcomes if not outcome.all_right]
    if error := next((outcome.error for outcome in failed if outcome.error), None):
        return described(error, sheet, place, f"{who} fails")
    if failed and isinstance(judgement.task, ComputedTask):
        cause = _difference(judgement.task, failed[0])
    else:
        cause = ""
    if not cause:
        cause = f"A student would read: {without_tex(judgement.result('en').explanation)}"
    return one_line(f"{place}: {who} scores {judgement.score:.4g}, not 1. {cause}")


def _difference(task: ComputedTask, outcome: Outcome) -> str:
    position = next(j for j in range(len(task.outputs)) if not outcome.is_right(j))
    given, expected = outcome.parts[position], outcome.trial.expected[position]
    if type(given) is not type(expected):
        return ""
    name = task.outputs[position].name
    if isinstance(task, FunctionTask):
        name += f" in the case “{task.cases[outcome.trial.case].words('en')}”"
    if shape_of(given) != shape_of(expected):
        return f"Its {name} has the shape {shape_of(given)}, not {shape_of(expected)}."
    sentence = f"Its {name} is {_brief(given)}, where {_brief(expected)} is expected"
    if not (isinstance(given, np.ndarray) and isinstance(expected, np.ndarray)):
        return f"{sentence}."
    gap, allowed = np.abs(given - expected).max(), np.max(outcome.trial.tolerances[position])
    return f"{sentence}: off by {gap:.2g}, with a tolerance of {allowed:.2g}."


def _brief(part: Part) -> str:
    if isinstance(part, np.ndarray):
        return np.array2string(part, precision=6, threshold=6, edgeitems=2)
    return repr(sorted(part) if isinstance(part, frozenset) else part)
