"""Sheet 2: T = B + W."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.decomposition import by_hand, matrices, mixed, reading, simulation

SHEET = Sheet(
    "02-decomposition",
    Text("Die Streuungszerlegung T = B + W", "The decomposition T = B + W"),
    (
        by_hand.task,
        mixed.task,
        "sscp_proof",
        matrices.task,
        "sscp_regrouping",
        simulation.task,
        "expected_between",
        "sscp_chance",
        reading.task,
        "reading_conclusion",
    ),
)
