"""``lehrmodul quiz``"""

import argparse
from pathlib import Path

from lehrmodul._language import Text
from lehrmodul.cli._course import add_course, languages
from lehrmodul.cli._options import Commands, add_book_url, add_language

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
    add_language(parser, default=None, help="only this language (default: all of the course)")
    add_book_url(parser, links="feedback")
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from lehrmodul.course.moodle_quiz import all_banks, moodle_xml

    banks = all_banks()
    langs = languages(arguments.lang)
    content = moodle_xml(banks, langs, arguments.book_url)
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    arguments.out.write_bytes(content)
    count = len(langs) * sum(len(bank.items) + len(bank.self_checks) for bank in banks.values())
    print(_WRITTEN(langs[-1], count=count, path=arguments.out))
