"""Sheet 05: two-way ANOVA in a block design."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.two_way import (
    analysis,
    by_hand,
    f_tests,
    intervals,
    model_check,
    simulation,
    sums_of_squares,
)

SHEET = Sheet(
    "05-two-way",
    Text("Zweifaktorielle Varianzanalyse", "Two-way analysis of variance"),
    (
        "block_design",
        by_hand.effects,
        by_hand.anova_table,
        by_hand.without_blocks,
        sums_of_squares.task,
        f_tests.task,
        intervals.task,
        simulation.task,
        "blocking_rates",
        analysis.tests,
        analysis.pairs,
        "recall_report",
        "residual_boxes",
        model_check.outlier,
        model_check.gap,
        "replicated_df",
    ),
)
