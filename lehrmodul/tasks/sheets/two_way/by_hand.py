"""Three tasks on one small table, to be done with pencil and paper."""

from typing import Any

import numpy as np

from lehrmodul.stats import anova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from lehrmodul.tasks.sheets.two_way import explanations as shared
from lehrmodul.tasks.sheets.two_way import tables

TABLE = np.array([[7, 6, 8, 11], [9, 13, 15, 15], [14, 14, 13, 19]], dtype=float)
# The 95% quantile of F(2, 9), as the sheet prints it.
CRITICAL_VALUE = 4.26

_K, _L = TABLE.shape
_MU = TABLE.mean()
_ALPHA, _BETA = tables.effects(TABLE)
_SS_TREATMENT, _SS_BLOCK, _SSE = tables.sums(TABLE)
_ROW_B = TABLE[1]


def _two_decimals(*names: str) -> tuple[Output, ...]:
    return tuple(Output(name, atol=0.01) for name in names)


def _reference_effects() -> tuple[Any, ...]:
    fit = tables.fit(TABLE)
    return fit.mean, fit.effects_a, fit.effects_b, fit.residuals.reshape(_K, _L)[1]


effects = ValueTask(
    name="block_effects_by_hand",
    points=2,
    covers=("Q16",),
    section="blocks-model",
    outputs=_two_decimals("mu", "alpha", "beta", "residuals_B"),
    reference=_reference_effects,
)


def _estimates(**changed: Any) -> Answer:
    right = {"mu": _MU, "alpha": _ALPHA, "beta": _BETA, "residuals_B": tables.residuals(TABLE)[1]}
    return lambda: right | changed


effects.right(_estimates())
effects.right(lambda: (12, [-4, 1, 3], (-2, -1, 0, 3), [-2, 1, 2, -1]))

effects.mistake(
    "means-as-effects",
    de="Sie haben die Zeilen- und Spaltenmittel selbst eingetragen. Ein Effekt sagt, wie weit ein "
    "solches Mittel vom allgemeinen Niveau abweicht. Zur Probe: Die Effekte summieren sich zu 0.",
    en="You entered the row and column means themselves. An effect says how far such a mean lies "
    "from the general level. As a check, the effects sum to 0.",
    score=0.5,
)(_estimates(alpha=_ALPHA + _MU, beta=_BETA + _MU))
effects.mistake(
    "reversed-effects",
    de="Ihre Effekte haben das falsche Vorzeichen. Eine Stufe, deren Mittel über dem Gesamtmittel "
    "liegt, hat einen positiven Effekt.",
    en="Your effects have the wrong sign. A level whose mean lies above the grand mean has a "
    "positive effect.",
    score=0.5,
)(_estimates(alpha=-_ALPHA, beta=-_BETA))
effects.mistake(
    "reference-level",
    de="Sie messen die Effekte gegen die erste Stufe, wie es R voreingestellt tut. In unserem "
    "Modell ist der Nullpunkt so gewählt, dass sich die Effekte zu 0 summieren.",
    en="You measure the effects against the first level, as R does by default. In our model the "
    "zero point is chosen so that the effects sum to 0.",
    score=0.5,
)(_estimates(alpha=_ALPHA - _ALPHA[0], beta=_BETA - _BETA[0]))
effects.mistake(**shared.SWAPPED_AXES, score=0.5)(_estimates(alpha=_BETA, beta=_ALPHA))
effects.mistake(**shared.BLOCKS_IN_ERROR, score=0.75)(
    _estimates(residuals_B=_ROW_B - _ROW_B.mean())
)
effects.mistake(
    "effects-in-residuals",
    de="Ihre Residuen enthalten noch den Effekt der Behandlung. Ein Residuum ist, was nach Abzug "
    "des Gesamtmittels und beider Effekte bleibt.",
    en="Your residuals still contain the effect of the treatment. A residual is what is left once "
    "the grand mean and both effects have been subtracted.",
    score=0.75,
)(_estimates(residuals_B=_ROW_B - _MU))
effects.mistake("effects-in-residuals", score=0.75)(_estimates(residuals_B=_ROW_B - _MU - _BETA))
for _shift in (-_MU, _MU):
    effects.mistake(**shared.GRAND_MEAN_MISCOUNTED, score=0.75)(
        _estimates(residuals_B=tables.residuals(TABLE)[1] + _shift)
    )
effects.mistake(**shared.REVERSED_RESIDUAL, score=0.75)(
    _estimates(residuals_B=-tables.residuals(TABLE)[1])
)


def _reference_table() -> tuple[Any, ...]:
    table = tables.fit(TABLE).table
    return *table["ss"].iloc[:3], table.loc["residual", "df"], *table["f"].iloc[:2]


anova_table = ValueTask(
    name="anova_table_by_hand",
    points=3,
    covers=("Q17",),
    section="blocks-decomposition",
    outputs=_two_decimals("ss_treatment", "ss_block", "sse", "df_error", "f_treatment", "f_block"),
    reference=_reference_table,
)


def _filled_in(
    weights: tuple[int, int] = (_L, _K),
    sse: float | None = None,
    df: tuple[int, int, int] = (_K - 1, _L - 1, (_K - 1) * (_L - 1)),
    **changed: float,
) -> Answer:
    """The table as it follows from these choices, by default with SSE found by subtraction."""
    treatment, block = weights[0] * tables.squares(_ALPHA), weights[1] * tables.squares(_BETA)
    error = tables.squares(TABLE - _MU) - treatment - block if sse is None else sse
    mse = error / df[2]
    entries = (treatment, block, error, df[2], treatment / df[0] / mse, block / df[1] / mse)
    names = (output.name for output in anova_table.outputs)
    answer = dict(zip(names, entries, strict=True)) | changed
    return lambda: answer


anova_table.right(_filled_in())
anova_table.right(lambda: [104, 42, 18, 6, 17.33, 4.67])

anova_table.mistake(**shared.SWAPPED_WEIGHTS, score=1 / 6)(_filled_in((_K, _L)))
anova_table.mistake("swapped-weights", score=2 / 6)(_filled_in((_K, _L), _SSE))
anova_table.mistake(**shared.NO_WEIGHTS, score=1 / 6)(_filled_in((1, 1)))
anova_table.mistake("no-weights", score=2 / 6)(_filled_in((1, 1), _SSE))
anova_table.mistake(**shared.BLOCKS_IN_ERROR, score=3 / 6)(_filled_in(sse=_SSE + _SS_BLOCK))
anova_table.mistake(**shared.ONE_WAY_DF, score=3 / 6)(_filled_in(df=(2, 3, 9)))
anova_table.mistake(**shared.TOTAL_DF, score=3 / 6)(_filled_in(df=(2, 3, 11)))
anova_table.mistake("total-df", score=3 / 6)(_filled_in(df=(2, 3, 12)))
anova_table.mistake(**shared.LEVELS_AS_DF, score=4 / 6)(_filled_in(df=(3, 4, 6)))
anova_table.mistake("levels-as-df", score=3 / 6)(_filled_in(df=(3, 4, 5)))
anova_table.mistake(**shared.RATIO_OF_SUMS, score=4 / 6)(
    _filled_in(f_treatment=_SS_TREATMENT / _SSE, f_block=_SS_BLOCK / _SSE)
)
anova_table.mistake("ratio-of-sums", score=4 / 6)(_filled_in(df=(1, 1, 6)))
anova_table.mistake(**shared.INVERTED_F, score=4 / 6)(
    _filled_in(f_treatment=3 / 52, f_block=3 / 14)
)


def _reference_one_way() -> tuple[float, ...]:
    table = anova(TABLE.ravel(), np.repeat(np.arange(_K), _L)).table
    threshold = table.loc["a", "df"] / table.loc["residual", "df"] * CRITICAL_VALUE
    return table.loc["residual", "ss"], table.loc["a", "f"], threshold


without_blocks = ValueTask(
    name="one_way_by_hand",
    points=1.5,
    covers=("Q15", "Q18"),
    section="blocks-gain",
    outputs=_two_decimals("ss_within", "f", "threshold"),
    reference=_reference_one_way,
)


def _one_way(within: float = _SSE + _SS_BLOCK, df: int = 9, **changed: float) -> Answer:
    f = (_SS_TREATMENT / 2) / (within / df)
    return lambda: {"ss_within": within, "f": f, "threshold": 2 / df * CRITICAL_VALUE} | changed


without_blocks.right(_one_way())
without_blocks.right(lambda: (60, 7.8, 0.95))

without_blocks.mistake(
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
without_blocks.mistake(
    "threshold-of-f",
    de="Sie haben den kritischen Wert von F übernommen. Er gilt für das Verhältnis der mittleren "
    "Quadrate; für das der Quadratsummen muss er umgerechnet werden.",
    en="You copied the critical value of F. It holds for the ratio of the mean squares; for that "
    "of the sums of squares it has to be converted.",
    section="anova-test",
    score=2 / 3,
)(_one_way(threshold=CRITICAL_VALUE))
without_blocks.mistake(
    "observed-ratio",
    de="Sie haben das beobachtete Verhältnis SS_B / SS_W eingetragen. Gefragt ist die Schwelle, "
    "mit der es verglichen wird; sie hängt nicht von den Messwerten ab.",
    en="You entered the observed ratio SS_B / SS_W. The task asks for the threshold with which it "
    "is compared, and that does not depend on the measurements.",
    section="anova-test",
    score=2 / 3,
)(_one_way(threshold=_SS_TREATMENT / (_SSE + _SS_BLOCK)))
without_blocks.mistake(
    "blocks-taken-out",
    de="Sie haben SSE aus der zweifaktoriellen Tabelle übernommen. Wer die Blöcke nicht kennt, "
    "kann ihre Streuung nicht herausrechnen: Wo bleibt sie?",
    en="You copied SSE from the two-way table. Someone who does not know the blocks cannot take "
    "their variation out: where does it end up?",
    score=1 / 3,
)(_one_way(within=_SSE))
without_blocks.mistake(
    "two-way-df",
    de="Sie teilen noch durch die Fehlerfreiheitsgrade des Blockplans. Ohne Blöcke gehen mit ihrer "
    "Quadratsumme auch ihre Freiheitsgrade in den Fehler ein.",
    en="You still divide by the error degrees of freedom of the block design. Without blocks, "
    "their degrees of freedom join the error along with their sum of squares.",
    score=1 / 3,
)(_one_way(df=6))
without_blocks.mistake(**shared.RATIO_OF_SUMS, score=2 / 3)(
    _one_way(f=_SS_TREATMENT / (_SSE + _SS_BLOCK))
)
