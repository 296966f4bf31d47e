"""``lehrmodul build``: the book as a static site."""

import argparse
from contextlib import ExitStack, suppress
from pathlib import Path

from lehrmodul._errors import require_course_extra
from lehrmodul.cli._course import add_course, languages
from lehrmodul.cli._options import Commands, add_book_url, add_language, natural_number


def register(commands: Commands) -> None:
    summary = "build the book as a static site, with the sheets to download"
    parser = commands.add_parser("build", help=summary, description=summary)
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("_build/site"),
        metavar="DIR",
        help="where the site goes; your own files there are left alone (default: _build/site)",
    )
    add_language(parser, default=None, help="build only this edition (default: all of the course)")
    parser.add_argument("--pdf", action="store_true", help="add a printable book; needs LaTeX")
    parser.add_argument("--serve", action="store_true", help="then show the site on localhost")
    parser.add_argument(
        "--port", type=natural_number, default=8000, help="the port for --serve (default: 8000)"
    )
    add_book_url(parser, links="its notebooks, which also install from there")
    parser.add_argument(
        "--only",
        nargs="+",
        default=[],
        metavar="PAGE",
        help="a quick preview of these pages, such as 04-wilks; the others are left empty",
    )
    parser.add_argument(
        "--cache", type=Path, metavar="DIR", help="where results are kept between builds"
    )
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    needed = ("jupyter_book", "sphinx_proof", "nbgrader", "markdownify", "filelock", "tomli_w")
    require_course_extra(*needed)
    from lehrmodul.course.book.serve import open_server
    from lehrmodul.course.book.site import build_site
    from lehrmodul.course.sources import warn_of_unused_sheets
    from lehrmodul.course.validation import try_own_tasks

    warn_of_unused_sheets()
    try_own_tasks()
    with ExitStack() as stack:
        # A port that is taken should be reported now, not after the build.
        if arguments.serve:
            server = stack.enter_context(open_server(arguments.out, arguments.port))
        build_site(
            arguments.out,
            languages=languages(arguments.lang),
            pdf=arguments.pdf,
            only=[Path(page).stem for page in arguments.only],
            url=arguments.book_url,
            cache=arguments.cache,
        )
        print(f"The book is at {arguments.out / 'index.html'}")
        if not arguments.book_url:
            print("Before you publish it, build with --book-url: its notebooks need the address")
            print("to install the package and to link to the book.")
        if arguments.serve:
            print(f"Serving http://localhost:{server.server_port}/ (Ctrl+C stops)", flush=True)
            with suppress(KeyboardInterrupt):
                server.serve_forever()
