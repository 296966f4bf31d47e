"""``lehrmodul grade``: a class's submissions in, grades and feedback out."""

import argparse
import os
from contextlib import suppress
from pathlib import Path

from lehrmodul._errors import require_course_extra
from lehrmodul.cli._course import add_course, sole_language
from lehrmodul.cli._grading_options import add_grading_options, limits
from lehrmodul.cli._options import Commands, add_language, positive_integer


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "grade",
        help="grade a folder or a learning platform's zip of submissions",
        description="Grade submissions, and write grades, feedback and a class report. "
        "Run it again after an interruption or a late submission: only what is new is graded.",
    )
    parser.add_argument(
        "source",
        metavar="FOLDER_OR_ZIP",
        type=Path,
        help="a folder with one folder per student, or the learning platform's zip",
    )
    parser.add_argument(
        "--out", metavar="DIR", type=Path, default=Path("graded"), help="default: %(default)s"
    )
    parser.add_argument(
        "--worksheet", metavar="CSV", type=Path, help="Moodle's grading worksheet, to be filled in"
    )
    parser.add_argument(
        "--sheet",
        metavar="NAME",
        action="append",
        default=[],
        help="what was to be handed in; may be repeated (default: what most handed in)",
    )
    parser.add_argument(
        "--withdraw",
        metavar="SHEET[/STUDENT]",
        action="append",
        default=[],
        help="first take out a sheet or a submission that was graded by mistake; may be repeated",
    )
    parser.add_argument(
        "--pass-share",
        metavar="SHARE",
        type=_share,
        help="of all points, as 0.6 or 60%% (default: as before, or 0.5)",
    )
    parser.add_argument(
        "--jobs",
        metavar="N",
        type=positive_integer,
        default=min(os.cpu_count() or 1, 8),
        help="submissions at a time (default: %(default)s)",
    )
    parser.add_argument("--regrade", action="store_true", help="also run unchanged submissions")
    add_language(parser, default=None, help="language of the report (default: as before, or en)")
    add_grading_options(parser)
    add_course(parser)
    parser.set_defaults(run=run)


def _share(text: str) -> float:
    with suppress(ValueError):
        share = float(text.replace(",", ".").removesuffix("%")) / (100 if "%" in text else 1)
        if 0 <= share <= 1:
            return share
    raise argparse.ArgumentTypeError(f"{text!r} is not a share between 0 and 1, like 0.6 or 60%")


def run(arguments: argparse.Namespace) -> None:
    require_course_extra("nbgrader")
    from lehrmodul.course.grading.commands import grade
    from lehrmodul.course.validation import try_own_tasks

    try_own_tasks()
    grade(
        arguments.source,
        arguments.out,
        worksheet=arguments.worksheet,
        named_sheets=arguments.sheet,
        withdrawn=arguments.withdraw,
        pass_share=arguments.pass_share,
        lang=arguments.lang or sole_language(),
        book_url=arguments.book_url,
        jobs=arguments.jobs,
        limits=limits(arguments),
        regrade=arguments.regrade,
    )
