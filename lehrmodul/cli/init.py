"""``lehrmodul init``: begin a course of one's own."""

import argparse
from pathlib import Path

from lehrmodul.cli._options import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "init",
        help="write a commented course.toml, to set up a course of your own",
        description="Write DIR/course.toml. It lists every setting, chapter, sheet and task, and "
        "changes nothing until you edit it.",
    )
    parser.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=Path(), help="default: this folder"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.course.template import write_template

    print(f"Wrote {write_template(arguments.folder)}.")
    print("Edit it, then run `lehrmodul build` or `lehrmodul exercises` in its folder.")
