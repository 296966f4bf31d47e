"""An own task may give the book's names for arguments to other things."""

import numpy as np
import pandas as pd
import pytest

from lehrmodul.tasks import Case, FunctionTask, Output
from lehrmodul.tasks.checking import judge

KINDS = {
    "a, b": lambda rng: tuple(rng.uniform(1, 9, 2)),
    "B, W": lambda rng: tuple(rng.normal(size=(2, 5))),
    "y, groups": lambda rng: (rng.normal(size=9), np.repeat(list("abc"), 3)),
    "groups": lambda rng: ([rng.normal(size=3), rng.normal(size=4)],),
    "table": lambda rng: (pd.DataFrame(rng.normal(size=(4, 2))),),
}


@pytest.mark.parametrize("parameters", KINDS)
def test_a_wrong_answer_gets_its_diagnosis(parameters):
    def reference(first, *_):
        return np.ravel(first[0] if np.iterable(first) else first)[0]

    # Named as a shipped task, for which a failing diagnosis would not be passed over.
    task = FunctionTask(
        name="gini_mean",
        points=1,
        parameters=tuple(parameters.split(", ")),
        outputs=(Output("first"),),
        cases=(Case("any", KINDS[parameters]),),
        reference=reference,
    )
    assert judge(task, lambda *given: -reference(*given)).result("en").mistake == "wrong-sign"
    unknown = judge(task, lambda *given: np.cos(reference(*given)) + 20).result("en")
    assert unknown.score == 0 and f"{task.parameters[0]} = " in unknown.details
