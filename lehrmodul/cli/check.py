"""``lehrmodul check``: a student's score and hints before handing in."""

import argparse
from pathlib import Path

from lehrmodul.cli._grading_options import add_grading_options, limits
from lehrmodul.cli._options import Commands, add_language


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="check your own exercise notebook before handing it in",
        description="Run a saved exercise notebook as grading will, and show points and hints. "
        "The notebook is not changed. It runs without a sandbox, so check only your own.",
    )
    parser.add_argument("notebook", metavar="NOTEBOOK", type=Path)
    add_language(parser, default=None, help="language of the hints (default: the notebook's)")
    add_grading_options(parser)
    parser.add_argument(
        "--course",
        type=Path,
        metavar="FILE",
        help="for instructors: the course with your own tasks",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.submission.self_check import check_notebook, describe

    result = check_notebook(arguments.notebook, arguments.lang, limits(arguments))
    print("\n".join(describe(result, arguments.book_url)).replace("\n\n\n", "\n\n"))
