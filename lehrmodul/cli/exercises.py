"""``lehrmodul exercises``: write the exercise sheets as notebooks, or solved as pages."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lehrmodul._address import checked_url
from lehrmodul._errors import InputError, require_course_extra
from lehrmodul.cli._course import add_course, languages
from lehrmodul.cli._options import Commands, add_book_url, add_language

if TYPE_CHECKING:
    from lehrmodul.tasks.sheets.sheet import Sheet

_NO_ADDRESS = (
    "Only your course's package can check your own tasks on {}, and these notebooks know no "
    "address to install it from. Students need the package from `lehrmodul build`: publish the "
    "site and set its url in course.toml, or hand out the wheel in the site's folder package."
)


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "exercises",
        help="write the exercise sheets as notebooks, or their solutions as pages",
        description="Write the students' notebooks, or the solved sheets, to DIR/de and DIR/en.",
    )
    parser.add_argument(
        "sheets", nargs="*", metavar="SHEET", help="such as 03-wilks or 3 (default: all)"
    )
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--out", type=Path, metavar="DIR", help="default: exercises, or solved with --solutions"
    )
    target.add_argument(
        "--nbgrader",
        type=Path,
        metavar="COURSE",
        help="instead, write the notebooks with solutions and hidden tests to COURSE/source, "
        "for an nbgrader course of your own (needs --lang)",
    )
    parser.add_argument(
        "--solutions",
        action="store_true",
        help="instead, write the solved sheets as pages to publish after the deadline",
    )
    add_language(parser, default=None, help="one language only (default: all of the course)")
    add_book_url(parser, links="the sheets, which also install from there")
    parser.add_argument(
        "--force", action="store_true", help="replace files that differ, and any work in them"
    )
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.course.sources import warn_of_unused_sheets
    from lehrmodul.course.validation import try_own_tasks
    from lehrmodul.tasks.catalogue import course_sheet, sheets

    warn_of_unused_sheets()
    try_own_tasks()
    chosen = list(dict.fromkeys(map(course_sheet, arguments.sheets)) or sheets().values())
    write = _write_solved if arguments.solutions else _write_notebooks
    paths, warnings = write(arguments, chosen, languages(arguments.lang))
    print(*paths, sep="\n", flush=True)
    for warning in warnings:
        print(f"lehrmodul: Warning: {warning}", file=sys.stderr)


def _write_notebooks(
    arguments: argparse.Namespace, chosen: list["Sheet"], langs: Sequence[str]
) -> tuple[list[Path], list[str]]:
    from lehrmodul.course.sheets.release import write_nbgrader_sources, write_sheets

    options = {
        "names": [sheet.name for sheet in chosen],
        "book_url": arguments.book_url,
        "force": arguments.force,
    }
    if not arguments.nbgrader:
        paths = write_sheets(arguments.out or Path("exercises"), languages=langs, **options)
    elif len(langs) == 1:
        paths = write_nbgrader_sources(arguments.nbgrader, lang=langs[0], **options)
    else:
        raise InputError("An nbgrader assignment has one language. Add --lang de or --lang en.")
    own = [sheet.name for sheet in chosen if any(e.is_own for e in sheet.entries.values())]
    return paths, [_NO_ADDRESS.format(", ".join(own))] if own and not arguments.book_url else []


def _write_solved(
    arguments: argparse.Namespace, chosen: list["Sheet"], langs: Sequence[str]
) -> tuple[list[Path], list[str]]:
    if arguments.nbgrader:
        raise InputError("--solutions writes pages to --out, and does not go with --nbgrader.")
    require_course_extra("latex2mathml")
    from lehrmodul.course.solved.publish import reasons_to_wait, write_solved

    out = arguments.out or Path("solved")
    book_url = checked_url(arguments.book_url) if arguments.book_url else None
    paths = write_solved(out, chosen, langs, book_url, arguments.force)
    return paths, list(reasons_to_wait(out, chosen))
