"""The option ``--course``, and the defaults that the course gives to other options."""

import argparse
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lehrmodul._address import published_url
from lehrmodul._course_file import (
    FILE_NAME,
    NO_COURSE,
    VARIABLE,
    Course,
    active_course,
    read_course,
    using_course,
)


def add_course(parser: argparse.ArgumentParser) -> None:
    """For an instructor's command. The course of the site that a package is from plays no part."""
    help = f"your course (default: {FILE_NAME} in the working directory, if there is one)"
    parser.add_argument("--course", type=Path, metavar="FILE", help=help)
    parser.set_defaults(for_instructors=True)


@contextmanager
def in_course(arguments: argparse.Namespace) -> Iterator[None]:
    course = _named_course(arguments)
    with using_course(course):
        if course.file and getattr(arguments, "for_instructors", False):
            from lehrmodul.course.validation import validate

            validate(course)
        if "book_url" in arguments and arguments.book_url is None:
            arguments.book_url = course.url or published_url()
        yield


def languages(lang: str | None) -> Sequence[str]:
    """What ``--lang`` leaves of the course's languages."""
    course = active_course()
    if lang and lang not in course.languages:
        raise course.fault("languages", f"--lang {lang} is not among the course's languages.")
    return [lang] if lang else course.languages


def sole_language() -> str | None:
    first, *others = active_course().languages
    return None if others else first


def _named_course(arguments: argparse.Namespace) -> Course:
    if named := getattr(arguments, "course", None):
        return read_course(named)
    if "for_instructors" in arguments:
        if Path(FILE_NAME).exists():
            return read_course(Path(FILE_NAME))
        return active_course() if os.environ.get(VARIABLE) else NO_COURSE
    return active_course() if "book_url" in arguments else NO_COURSE
