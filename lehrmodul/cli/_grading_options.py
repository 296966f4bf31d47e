"""Options that ``check`` and ``grade`` share."""

import argparse

from lehrmodul.cli._options import add_book_url, positive_integer
from lehrmodul.submission.execution.job import Limits


def add_grading_options(parser: argparse.ArgumentParser) -> None:
    add_book_url(parser, links="feedback")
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
