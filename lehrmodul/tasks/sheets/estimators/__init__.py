"""Sheet 1: the model and its estimators."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.estimators import by_hand, covariance, means, simulation, sleep

SHEET = Sheet(
    "01-estimators",
    Text("Modell und Schätzer", "Model and estimators"),
    (
        "manova_study",
        "model_forms",
        "manova_alternative",
        by_hand.task,
        means.task,
        covariance.task,
        simulation.task,
        "biased_variance",
        sleep.task,
        "sleep_conclusion",
    ),
)
