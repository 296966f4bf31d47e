"""``lehrmodul mark``: written answers on marking pages, or in nbgrader's formgrader."""

import argparse
from pathlib import Path

from lehrmodul._errors import InputError, require_course_extra
from lehrmodul.cli._course import add_course
from lehrmodul.cli._options import Commands, add_language, natural_number, positive_integer


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "mark",
        help="mark written answers in the browser",
        description="Mark by question on pages that need no server: --export writes them, and "
        "--import takes their marks back. With neither, nbgrader's formgrader opens until you "
        "end it with Ctrl+C. Marks and comments go into the tables, the worksheet and the "
        "feedback.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="what `lehrmodul grade` wrote")
    add_language(parser, default=None, help="language of pages and report (default: as before)")

    pages = parser.add_argument_group("marking by question")
    direction = pages.add_mutually_exclusive_group()
    direction.add_argument(
        "--export", metavar="OUT", type=Path, help="write a page for each question into this folder"
    )
    direction.add_argument(
        "--import",
        dest="files",
        metavar="FILE",
        type=Path,
        nargs="+",
        action="extend",
        help="the files of marks that the pages saved, or a folder of them",
    )
    pages.add_argument(
        "--split", metavar="N", type=positive_integer, help="share the answers among N tutors"
    )
    pages.add_argument("--sheet", metavar="NAME", help="export only this sheet, such as 03-wilks")

    formgrader = parser.add_argument_group("formgrader")
    formgrader.add_argument(
        "--port", metavar="N", type=_port, default=8899, help="default: %(default)s, or one nearby"
    )
    formgrader.add_argument("--no-browser", action="store_true", help="only print the address")
    add_course(parser)
    parser.set_defaults(run=run)


def _port(text: str) -> int:
    if natural_number(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is above the highest port, 65535")
    return int(text)


def run(arguments: argparse.Namespace) -> int:
    if not arguments.export and (arguments.split or arguments.sheet):
        raise InputError("--split and --sheet go with --export OUT.")
    require_course_extra("nbgrader")
    folder, lang = arguments.folder, arguments.lang
    if arguments.files:
        from lehrmodul.course.grading.marking.commands import import_marks

        return 0 if import_marks(folder, arguments.files, lang=lang) else 1
    if arguments.export:
        from lehrmodul.course.grading.marking.commands import export_pages

        tutors = arguments.split or 1
        export_pages(folder, arguments.export, tutors=tutors, sheet=arguments.sheet, lang=lang)
    else:
        from lehrmodul.course.grading.commands import mark

        mark(folder, lang=lang, port=arguments.port, browse=not arguments.no_browser)
    return 0
