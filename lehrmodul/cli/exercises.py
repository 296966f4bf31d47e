"""``lehrmodul exercises``: write the exercise sheets as notebooks."""

import argparse
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul.cli._course import add_course, languages
from lehrmodul.cli._options import Commands, add_book_url, add_language


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "exercises",
        help="write the exercise sheets as notebooks",
        description="Write the students' notebooks to DIR/de and DIR/en.",
    )
    parser.add_argument(
        "sheets", nargs="*", metavar="SHEET", help="such as 03-wilks or 3 (default: all)"
    )
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--out", type=Path, default=Path("exercises"), metavar="DIR", help="default: exercises"
    )
    target.add_argument(
        "--nbgrader",
        type=Path,
        metavar="COURSE",
        help="instead, write the notebooks with solutions and hidden tests to COURSE/source, "
        "for an nbgrader course of your own (needs --lang)",
    )
    add_language(parser, default=None, help="one language only (default: all of the course)")
    add_book_url(parser, links="the sheets, which also install from there")
    parser.add_argument(
        "--force", action="store_true", help="replace notebooks that differ, and any work in them"
    )
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.course.sheets.release import write_nbgrader_sources, write_sheets
    from lehrmodul.course.sources import warn_of_unused_sheets
    from lehrmodul.tasks.catalogue import course_sheet

    warn_of_unused_sheets()
    langs = languages(arguments.lang)
    options = {
        "names": [course_sheet(name).name for name in arguments.sheets],
        "book_url": arguments.book_url,
        "force": arguments.force,
    }
    if not arguments.nbgrader:
        paths = write_sheets(arguments.out, languages=langs, **options)
    elif len(langs) == 1:
        paths = write_nbgrader_sources(arguments.nbgrader, lang=langs[0], **options)
    else:
        raise InputError("An nbgrader assignment has one language. Add --lang de or --lang en.")
    print(*paths, sep="\n")
