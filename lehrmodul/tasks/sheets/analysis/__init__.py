"""Sheet 7: a complete analysis, from the description to the report."""

from lehrmodul._language import Text
from lehrmodul.tasks.model import Sheet
from lehrmodul.tasks.sheets.analysis.box import box_m_test
from lehrmodul.tasks.sheets.analysis.description import sleep_description
from lehrmodul.tasks.sheets.analysis.follow_up import sleep_anovas, sleep_pair
from lehrmodul.tasks.sheets.analysis.overall_tests import dose_tests, sleep_manova
from lehrmodul.tasks.sheets.analysis.unequal_spread import expected_mean_squares, null_pvalues

SHEET = Sheet(
    "07-analysis",
    Text("Eine vollständige Auswertung", "A complete analysis"),
    (
        sleep_description,
        expected_mean_squares,
        null_pvalues,
        box_m_test,
        "box_warning",
        "main_test",
        sleep_manova,
        sleep_anovas,
        sleep_pair,
        dose_tests,
        "dose_conclusion",
        "reaction_times_test",
        "repeated_nights_test",
        "sleep_report",
    ),
)
