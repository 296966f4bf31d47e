"""``lehrmodul samples``: run the sample answers of a course's own tasks."""

import argparse

from lehrmodul._errors import require_course_extra
from lehrmodul.cli._course import add_course
from lehrmodul.cli._options import Commands, positive_integer


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "samples",
        help="run the sample answers of your own tasks",
        description="Check that model solutions and right answers earn full marks, that the blank "
        "earns none, that each mistake gets its score and its name, and that hints and links work.",
    )
    parser.add_argument(
        "sheets",
        nargs="*",
        metavar="SHEET",
        help="all tasks of these, such as 03-wilks or 3 (default: the course's own tasks, drafts "
        "too; without a course, the shipped ones)",
    )
    parser.add_argument(
        "--seeds",
        type=positive_integer,
        default=3,
        metavar="N",
        help="how many sets of inputs and personal data to try (default: 3)",
    )
    parser.add_argument(
        "--time-limit",
        type=positive_integer,
        default=60,
        metavar="SECONDS",
        help="after which one cell or one check counts as endless (default: 60)",
    )
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    require_course_extra("nbgrader", "latex2mathml")
    from lehrmodul.course.samples.terminal import run_samples
    from lehrmodul.course.sources import warn_of_unused_sheets

    warn_of_unused_sheets()
    return 0 if run_samples(arguments.sheets, arguments.seeds, arguments.time_limit) else 1
