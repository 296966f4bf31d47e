"""The options that settle how a user's table is read."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from lehrmodul.cli._options import natural_number, positive_integer

if TYPE_CHECKING:
    from lehrmodul.data.tables.model import Table


def add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading the file (needed only when a message asks)"
    ).add_argument
    add("--sheet", metavar="NAME", help="the worksheet")
    add("--delimiter", metavar="CHAR", help="one character, 'tab' or 'space'")
    add("--decimal", metavar="MARK", help="the decimal mark: '.' or ','")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or mac_roman")
    add("--header", type=natural_number, metavar="ROW", help="the row of the names; 0 for none")
    add(
        "--skip-rows",
        type=positive_integer,
        nargs="+",
        action="extend",
        default=[],
        metavar="ROW",
        help="rows to leave out",
    )
    add(
        "--missing",
        nargs="+",
        action="extend",
        default=[],
        metavar="VALUE",
        help="further missing values, such as -99",
    )


def read(file: Path, arguments: argparse.Namespace) -> "Table":
    """The table in ``file``, read as the options of `add_reading` say."""
    from lehrmodul.data.tables.loading import load_table
    from lehrmodul.data.tables.model import ReadOptions

    options = ReadOptions(
        sheet=arguments.sheet,
        delimiter=arguments.delimiter,
        decimal=arguments.decimal,
        encoding=arguments.encoding,
        header=arguments.header,
        skip_rows=frozenset(arguments.skip_rows),
        missing=tuple(arguments.missing),
    )
    return load_table(file, options)
