"""``lehrmodul quiz``"""

import argparse
import os
from pathlib import Path

from lehrmodul._language import LANGUAGES, Text
from lehrmodul.cli._options import Commands, add_language

_WRITTEN = Text(
    "{count} Fragen nach {path} geschrieben. Importieren Sie die Datei im Moodle-XML-Format.",
    "Wrote {count} questions to {path}. Import the file in Moodle XML format.",
)


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "quiz",
        help="export the question bank as Moodle XML",
        description="Export the question bank, with its keys and feedback, as Moodle XML.",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the file to write")
    add_language(parser, default=None, help="only this language (default: both)")
    parser.add_argument(
        "--book-url",
        metavar="URL",
        default=os.environ.get("LEHRMODUL_BOOK_URL"),
        help="where the book is published, for links (default: LEHRMODUL_BOOK_URL, or no links)",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.course.moodle_quiz import moodle_xml
    from lehrmodul.tasks.questions import bank_names, load_bank

    banks = [load_bank(name) for name in bank_names()]
    languages = [arguments.lang] if arguments.lang else LANGUAGES
    content = moodle_xml(banks, languages, arguments.book_url)
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    arguments.out.write_bytes(content)
    count = len(languages) * sum(len(bank.items) + len(bank.self_checks) for bank in banks)
    print(_WRITTEN(arguments.lang or "en", count=count, path=arguments.out))
