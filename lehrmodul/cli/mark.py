"""``lehrmodul mark``: written answers in nbgrader's formgrader."""

import argparse
from pathlib import Path

from lehrmodul._errors import require_course_extra
from lehrmodul.cli._options import Commands, add_language, natural_number


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "mark",
        help="mark written answers in the browser",
        description="Open nbgrader's formgrader on a graded folder. When you end it with Ctrl+C, "
        "your marks and comments go into the tables, the worksheet and the feedback.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="what `lehrmodul grade` wrote")
    parser.add_argument(
        "--port", metavar="N", type=_port, default=8899, help="default: %(default)s, or one nearby"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    add_language(parser, default=None, help="language of the report (default: as before)")
    parser.set_defaults(run=run)


def _port(text: str) -> int:
    if natural_number(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is above the highest port, 65535")
    return int(text)


def run(arguments: argparse.Namespace) -> None:
    require_course_extra("nbgrader")
    from lehrmodul.course.grading.commands import mark

    mark(
        arguments.folder, lang=arguments.lang, port=arguments.port, browse=not arguments.no_browser
    )
