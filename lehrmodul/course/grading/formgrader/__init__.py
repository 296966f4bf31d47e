"""nbgrader's formgrader on a graded folder, and nothing else of Jupyter."""

from lehrmodul.course.grading.formgrader.server import serve

__all__ = ["serve"]
