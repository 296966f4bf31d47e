"""Options that several commands share."""

import argparse
from typing import TYPE_CHECKING, TypeAlias

from lehrmodul._address import VARIABLE
from lehrmodul._language import LANGUAGES

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = argparse._SubParsersAction


def add_language(parser: argparse.ArgumentParser, *, default: str | None, help: str) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default=default, help=help)


def add_book_url(parser: argparse.ArgumentParser, *, links: str) -> None:
    default = f"default: the course's url, or {VARIABLE}"
    help = f"where the book is published, for the links in {links} ({default})"
    parser.add_argument("--book-url", metavar="URL", help=help)


def positive_integer(text: str) -> int:
    return _integer(text, minimum=1)


def natural_number(text: str) -> int:
    return _integer(text, minimum=0)


def _integer(text: str, minimum: int) -> int:
    if not text.isdecimal() or int(text) < minimum:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of {minimum} or more")
    return int(text)
