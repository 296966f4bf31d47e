"""Sheet 4: Pillai's trace and the other statistics."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.pillai import (
    approximation,
    by_hand,
    four_statistics,
    music,
    permutations,
    statistic,
)

SHEET = Sheet(
    "04-pillai",
    Text("Pillais Spur und weitere Statistiken", "Pillai's trace and other statistics"),
    (
        by_hand.task,
        statistic.task,
        "pillai_meaning",
        "pillai_hypothesis",
        approximation.task,
        four_statistics.task,
        "four_pvalues",
        permutations.task,
        "pillai_by_chance",
        music.task,
        "music_conclusion",
    ),
)
