"""A recording slip that only the residuals reveal."""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import two_way_anova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from . import _explanations as shared
from ._data import FOLLOW_UP
from ._outlier import COLUMNS, found, largest
from ._tables import residuals, wide


def _reference_outlier(data: pd.DataFrame) -> tuple[Any, ...]:
    errors = two_way_anova(*COLUMNS, data=data).residuals
    worst = np.argmax(np.abs(errors))
    return data["treatment"].iloc[worst], data["block"].iloc[worst], errors[worst]


task = ValueTask(
    covers=("Q20",),
    section="posthoc-residuals",
    data=FOLLOW_UP,
    outputs=(
        Output("treatment", spread=4),
        Output("block", spread=12, grain=1),
        Output("residual", atol=0.01, spread=18, grain=1 / 48),
    ),
    reference=_reference_outlier,
)


task.right(found())


@task.right
def _with_pandas(data: pd.DataFrame) -> dict[str, Any]:
    means = [data.groupby(factor)["response"].transform("mean") for factor in COLUMNS[1:]]
    errors = data["response"] - means[0] - means[1] + data["response"].mean()
    record = data.assign(residual=errors.round(2)).loc[errors.abs().idxmax()]
    return dict(record.drop("response"))


task.mistake(
    "raw-values",
    de="Sie haben einen besonders großen oder kleinen Messwert gewählt. Er kann zu einer "
    "starken oder schwachen Person gehören und völlig in Ordnung sein. Auffällig ist, was von der "
    "Erwartung für seine eigene Zelle abweicht.",
    en="You chose a response that is especially large or small. It may belong to a strong or "
    "weak person and be perfectly in order. What is suspect is a departure from what is expected "
    "for its own cell.",
    score=(0, 1 / 3),
)(found(lambda table: table - table.mean()))
task.mistake("raw-values", score=(0, 1 / 3))(found(lambda table: table - table.mean(), residuals))
task.mistake("raw-values", score=(0, 1 / 3))(found(lambda table: table, residuals))
task.mistake(**shared.BLOCKS_IN_ERROR, score=(0, 1 / 3))(
    found(lambda table: table - table.mean(axis=1, keepdims=True))
)
task.mistake(
    "treatments-in-residuals",
    de="Sie ziehen nur die Mittel der Personen ab. Ihre Residuen enthalten deshalb noch die "
    "Behandlungseffekte.",
    en="You subtract only the means of the people. So your residuals still contain the treatment "
    "effects.",
    score=(0, 2 / 3),
)(found(lambda table: table - table.mean(axis=0)))
task.mistake(**shared.GRAND_MEAN_MISCOUNTED, score=2 / 3)(
    found(reported=lambda table: residuals(table) - table.mean())
)
task.mistake(
    "residual-sign",
    de="Das Vorzeichen Ihres Residuums stimmt nicht. Gesucht wird nach dem Betrag, angegeben aber "
    "das Residuum selbst: Es ist positiv, wenn die Beobachtung über dem angepassten Wert liegt.",
    en="The sign of your residual is wrong. You search by absolute value, but state the residual "
    "itself: it is positive when the observation lies above the fitted value.",
    observed=True,
    score=2 / 3,
)(found(lambda table: -residuals(table)))
task.mistake(
    "position-for-block",
    de="Sie nennen die Position der Spalte, die NumPy ab 0 zählt. Die Personen sind im Datensatz "
    "ab 1 nummeriert.",
    en="You give the position of the column, which NumPy counts from 0. In the data set the people "
    "are numbered from 1.",
    score=2 / 3,
)(found(first_block=0))


@task.calculation
def _(noted: Answer, data: pd.DataFrame) -> dict[str, Any]:
    table = wide(data)
    row, column = largest(residuals(table))
    treatment, block, grand = noted([table[row].mean(), table[:, column].mean(), table.mean()])
    return {"residual": table[row, column] - treatment - block + grand}
