"""The effects and residuals of a small table, by hand."""

from typing import Any

from lehrmodul.tasks.model import Answer, ValueTask
from . import _explanations as shared
from . import _tables as tables
from ._small_table import ALPHA, BETA, MU, TABLE, K, L, two_decimals

_ROW_B = TABLE[1]


def _reference_effects() -> tuple[Any, ...]:
    fit = tables.fit(TABLE)
    return fit.mean, fit.effects_a, fit.effects_b, fit.residuals.reshape(K, L)[1]


task = ValueTask(
    covers=("Q16",),
    section="blocks-model",
    outputs=two_decimals("mu", "alpha", "beta", "residuals_B"),
    reference=_reference_effects,
)


def _estimates(**changed: Any) -> Answer:
    right = {"mu": MU, "alpha": ALPHA, "beta": BETA, "residuals_B": tables.residuals(TABLE)[1]}
    return lambda: right | changed


task.right(_estimates())
task.right(lambda: (12, [-4, 1, 3], (-2, -1, 0, 3), [-2, 1, 2, -1]))

task.mistake(
    "means-as-effects",
    de="Sie haben die Zeilen- und Spaltenmittel selbst eingetragen. Ein Effekt sagt, wie weit ein "
    "solches Mittel vom allgemeinen Niveau abweicht. Zur Probe: Die Effekte summieren sich zu 0.",
    en="You entered the row and column means themselves. An effect says how far such a mean lies "
    "from the general level. As a check, the effects sum to 0.",
    score=0.5,
)(_estimates(alpha=ALPHA + MU, beta=BETA + MU))
task.mistake(
    "reversed-effects",
    de="Ihre Effekte haben das falsche Vorzeichen. Eine Stufe, deren Mittel über dem Gesamtmittel "
    "liegt, hat einen positiven Effekt.",
    en="Your effects have the wrong sign. A level whose mean lies above the grand mean has a "
    "positive effect.",
    score=0.5,
)(_estimates(alpha=-ALPHA, beta=-BETA))
task.mistake(
    "reference-level",
    de="Sie messen die Effekte gegen die erste Stufe, wie R es standardmäßig tut. In unserem "
    "Modell ist der Nullpunkt so gewählt, dass sich die Effekte zu 0 summieren.",
    en="You measure the effects against the first level, as R does by default. In our model the "
    "zero point is chosen so that the effects sum to 0.",
    score=0.5,
)(_estimates(alpha=ALPHA - ALPHA[0], beta=BETA - BETA[0]))
task.mistake(**shared.SWAPPED_AXES, score=0.5)(_estimates(alpha=BETA, beta=ALPHA))
task.mistake(**shared.BLOCKS_IN_ERROR, score=0.75)(_estimates(residuals_B=_ROW_B - _ROW_B.mean()))
task.mistake(
    "effects-in-residuals",
    de="Ihre Residuen enthalten noch den Effekt der Behandlung. Ein Residuum ist, was nach Abzug "
    "des Gesamtmittels und beider Effekte bleibt.",
    en="Your residuals still contain the effect of the treatment. A residual is what is left once "
    "the grand mean and both effects have been subtracted.",
    score=0.75,
)(_estimates(residuals_B=_ROW_B - MU))
task.mistake("effects-in-residuals", score=0.75)(_estimates(residuals_B=_ROW_B - MU - BETA))
for _shift in (-MU, MU):
    task.mistake(**shared.GRAND_MEAN_MISCOUNTED, score=0.75)(
        _estimates(residuals_B=tables.residuals(TABLE)[1] + _shift)
    )
task.mistake(**shared.REVERSED_RESIDUAL, score=0.75)(
    _estimates(residuals_B=-tables.residuals(TABLE)[1])
)
