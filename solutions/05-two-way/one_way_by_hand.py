"""The same data without the blocks, by hand."""

from typing import Any

import numpy as np

from lehrmodul.stats import anova
from lehrmodul.tasks.model import Answer, ValueTask
from . import _explanations as shared
from ._small_table import SS_BLOCK, SS_TREATMENT, SSE, TABLE, K, L, two_decimals

# The 95% quantile of F(2, 9), as the sheet prints it.
CRITICAL_VALUE = 4.26


def _reference_one_way() -> tuple[float, ...]:
    table = anova(TABLE.ravel(), np.repeat(np.arange(K), L)).table
    threshold = table["df"]["a"] / table["df"]["residual"] * CRITICAL_VALUE
    return table["ss"]["residual"], table["f"]["a"], threshold


task = ValueTask(
    covers=("Q15", "Q18"),
    section="blocks-gain",
    outputs=two_decimals("ss_within", "f", "threshold"),
    reference=_reference_one_way,
)


def _one_way(within: float = SSE + SS_BLOCK, df: int = 9, **changed: float) -> Answer:
    f = (SS_TREATMENT / 2) / (within / df)
    return lambda: {"ss_within": within, "f": f, "threshold": 2 / df * CRITICAL_VALUE} | changed


task.right(_one_way())
task.right(lambda: (60, 7.8, 0.95))

task.mistake(
    "inverted-factor",
    de="In Ihrer Schwelle steht das Verhältnis der Freiheitsgrade auf dem Kopf; so ist es "
    "gelegentlich auch gedruckt. Lösen Sie F > c selbst nach SS_B / SS_W auf. Zur Probe: Mit mehr "
    "Daten muss die Schwelle sinken.",
    en="In your threshold the ratio of the degrees of freedom is upside down, as it is sometimes "
    "printed. Solve F > c for SS_B / SS_W yourself. As a check, the threshold must fall with more "
    "data.",
    section="anova-test",
    score=2 / 3,
)(_one_way(threshold=9 / 2 * CRITICAL_VALUE))
task.mistake(
    "threshold-of-f",
    de="Sie haben den kritischen Wert von F übernommen. Er gilt für das Verhältnis der mittleren "
    "Quadrate; für das der Quadratsummen muss er umgerechnet werden.",
    en="You copied the critical value of F. It holds for the ratio of the mean squares; for that "
    "of the sums of squares it has to be converted.",
    section="anova-test",
    score=2 / 3,
)(_one_way(threshold=CRITICAL_VALUE))
task.mistake(
    "observed-ratio",
    de="Sie haben das beobachtete Verhältnis SS_B / SS_W eingetragen. Gefragt ist die Schwelle, "
    "mit der es verglichen wird; sie hängt nicht von den Messwerten ab.",
    en="You entered the observed ratio SS_B / SS_W. The task asks for the threshold with which it "
    "is compared, and that does not depend on the measurements.",
    section="anova-test",
    score=2 / 3,
)(_one_way(threshold=SS_TREATMENT / (SSE + SS_BLOCK)))
task.mistake(
    "blocks-taken-out",
    de="Sie haben SSE aus der zweifaktoriellen Tabelle übernommen. Wer die Blöcke nicht kennt, "
    "kann ihre Streuung nicht herausrechnen: Wo bleibt sie?",
    en="You copied SSE from the two-way table. Someone who does not know the blocks cannot take "
    "their variation out: where does it end up?",
    score=1 / 3,
)(_one_way(within=SSE))
task.mistake(
    "two-way-df",
    de="Sie teilen noch durch die Fehlerfreiheitsgrade des Blockplans. Ohne Blöcke gehen mit ihrer "
    "Quadratsumme auch ihre Freiheitsgrade in den Fehler ein.",
    en="You still divide by the error degrees of freedom of the block design. Without blocks, "
    "their degrees of freedom join the error along with their sum of squares.",
    score=1 / 3,
)(_one_way(df=6))
task.mistake(**shared.RATIO_OF_SUMS, score=2 / 3)(_one_way(f=SS_TREATMENT / (SSE + SS_BLOCK)))


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    f = SS_TREATMENT / 2 / noted((SSE + SS_BLOCK) / 9)
    return {"f": f, "threshold": noted(2 / 9) * CRITICAL_VALUE}
