"""The ANOVA table of the same data, by hand."""

from typing import Any

from lehrmodul.tasks.model import Answer, ValueTask
from . import _explanations as shared
from . import _tables as tables
from ._small_table import ALPHA, BETA, MU, SS_BLOCK, SS_TREATMENT, SSE, TABLE, K, L, two_decimals


def _reference_table() -> tuple[Any, ...]:
    table = tables.fit(TABLE).table
    return *table["ss"].iloc[:3], table.loc["residual", "df"], *table["f"].iloc[:2]


task = ValueTask(
    covers=("Q17",),
    section="blocks-decomposition",
    outputs=two_decimals("ss_treatment", "ss_block", "sse", "df_error", "f_treatment", "f_block"),
    reference=_reference_table,
)


def _filled_in(
    weights: tuple[int, int] = (L, K),
    sse: float | None = None,
    df: tuple[int, int, int] = (K - 1, L - 1, (K - 1) * (L - 1)),
    **changed: float,
) -> Answer:
    """The table as it follows from these choices, by default with SSE found by subtraction."""
    treatment, block = weights[0] * tables.squares(ALPHA), weights[1] * tables.squares(BETA)
    error = tables.squares(TABLE - MU) - treatment - block if sse is None else sse
    mse = error / df[2]
    entries = (treatment, block, error, df[2], treatment / df[0] / mse, block / df[1] / mse)
    names = (output.name for output in task.outputs)
    answer = dict(zip(names, entries, strict=True)) | changed
    return lambda: answer


task.right(_filled_in())
task.right(lambda: [104, 42, 18, 6, 17.33, 4.67])

task.mistake(**shared.SWAPPED_WEIGHTS, score=1 / 6)(_filled_in((K, L)))
task.mistake("swapped-weights", score=2 / 6)(_filled_in((K, L), SSE))
task.mistake(**shared.NO_WEIGHTS, score=1 / 6)(_filled_in((1, 1)))
task.mistake("no-weights", score=2 / 6)(_filled_in((1, 1), SSE))
task.mistake(**shared.BLOCKS_IN_ERROR, score=3 / 6)(_filled_in(sse=SSE + SS_BLOCK))
task.mistake(**shared.ONE_WAY_DF, score=3 / 6)(_filled_in(df=(2, 3, 9)))
task.mistake(**shared.TOTAL_DF, score=3 / 6)(_filled_in(df=(2, 3, 11)))
task.mistake("total-df", score=3 / 6)(_filled_in(df=(2, 3, 12)))
task.mistake(**shared.LEVELS_AS_DF, score=4 / 6)(_filled_in(df=(3, 4, 6)))
task.mistake("levels-as-df", score=3 / 6)(_filled_in(df=(3, 4, 5)))
task.mistake(**shared.RATIO_OF_SUMS, score=4 / 6)(
    _filled_in(f_treatment=SS_TREATMENT / SSE, f_block=SS_BLOCK / SSE)
)
task.mistake("ratio-of-sums", score=4 / 6)(_filled_in(df=(1, 1, 6)))
task.mistake(**shared.INVERTED_F, score=4 / 6)(_filled_in(f_treatment=3 / 52, f_block=3 / 14))
