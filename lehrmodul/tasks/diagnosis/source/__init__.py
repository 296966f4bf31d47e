"""Finds slips in the student's code itself. Nothing here bears on a score."""

from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.work.statement import Failure


def explain_failure(failure: Failure) -> Finding | None:
    return None
