"""Options that ``check`` and ``grade`` share."""

import argparse
import os

from lehrmodul.cli._options import positive_integer
from lehrmodul.course.grading.execution.job import Limits


def add_grading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--book-url",
        metavar="URL",
        default=os.environ.get("LEHRMODUL_BOOK_URL") or None,
        help="where the book is published, for links to its sections (or LEHRMODUL_BOOK_URL)",
    )
    parser.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=positive_integer,
        default=Limits.seconds,
        help="processor time for each task and each statement (default: %(default)s)",
    )
    parser.add_argument(
        "--memory-limit",
        metavar="MB",
        type=positive_integer,
        default=Limits.megabytes,
        help="memory for one notebook, beyond the libraries (default: %(default)s)",
    )


def limits(arguments: argparse.Namespace) -> Limits:
    return Limits(arguments.time_limit, arguments.memory_limit)
