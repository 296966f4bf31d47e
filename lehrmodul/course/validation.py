"""Every command finds every mistake in the course's file, before it has done anything."""

from lehrmodul._course_file import Course
from lehrmodul.course.logo import read_logo
from lehrmodul.tasks.catalogue import sheets


def validate(course: Course) -> None:
    """``course`` must be the active one."""
    read_logo(course)
    sheets()
