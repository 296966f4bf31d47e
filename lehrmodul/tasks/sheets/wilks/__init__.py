"""Sheet 3: Wilks' Λ and Rao's F."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.wilks import (
    by_hand,
    decision,
    rao,
    revision,
    simulation,
    size,
    statistic,
)

SHEET = Sheet(
    "03-wilks",
    Text("Wilks' Λ und Raos F", "Wilks' Λ and Rao's F"),
    (
        by_hand.task,
        statistic.task,
        "wilks_meaning",
        rao.task,
        decision.task,
        "wilks_pvalue_meaning",
        simulation.task,
        size.task,
        "rao_exactness",
        revision.task,
        "revision_conclusion",
    ),
)
