"""The ``lehrmodul`` command. Each module here adds one subcommand through ``register``."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lehrmodul._errors import InputError, SetupError
from lehrmodul.cli._course import in_course

_COMMANDS = (
    "init",
    "build",
    "figures",
    "exercises",
    "samples",
    "check",
    "grade",
    "mark",
    "quiz",
    "analyse",
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    _write_any_character()
    parser = _Parser(
        prog="lehrmodul", description="An open course on MANOVA, two-way ANOVA and DISCO."
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in _COMMANDS:
        import_module(f"{__name__}.{name}").register(commands)
    arguments = parser.parse_args(argv)
    if arguments.version:
        print(import_module("importlib.metadata").version("lehrmodul"))  # slow to import
        parser.exit()
    if "run" not in arguments:
        parser.print_help()
        return 0

    try:
        with in_course(arguments):
            return arguments.run(arguments) or 0
    except BrokenPipeError:
        # The reader, such as `head`, has gone; Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, SetupError) as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except KeyboardInterrupt:
        return 130
    print(f"lehrmodul: {problem}", file=sys.stderr)
    return 1


def _write_any_character() -> None:
    # Redirected output on Windows would be in a code page without Λ or a student's ń.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
