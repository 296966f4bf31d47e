"""Sheet 06: distance components and the DISCO test."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.disco import (
    by_hand,
    components,
    gini,
    permutation_test,
    pvalue,
    simulation,
    training,
)

SHEET = Sheet(
    "06-disco",
    Text("Distanzkomponenten und der DISCO-Test", "Distance components and the DISCO test"),
    (
        by_hand.distances,
        by_hand.components,
        by_hand.index_two,
        gini.task,
        components.task,
        "index_two_meaning",
        simulation.task,
        "xi_estimate",
        pvalue.task,
        permutation_test.task,
        "unequal_spread_rate",
        "heavy_tail_index",
        training.components,
        training.tests,
        "training_report",
    ),
)
