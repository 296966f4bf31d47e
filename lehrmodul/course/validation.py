"""Every command finds every mistake in the course's file, before it has done anything."""

from importlib.util import find_spec

from lehrmodul._course_file import Course
from lehrmodul.course.book.launch import course_settings, read_launch
from lehrmodul.course.logo import read_logo
from lehrmodul.course.sources import source_root
from lehrmodul.tasks.catalogue import sheets


def validate(course: Course) -> None:
    """``course`` must be the active one."""
    read_logo(course)
    sheets()
    # Whether the settings fit together depends on _config.yml, which needs the `course` extra.
    if course_settings(course) and find_spec("yaml"):
        from lehrmodul.course.book.settings import read_settings

        read_launch(read_settings(source_root() / "_config.yml", course.languages[0]), course)
