"""``lehrmodul figures``: the book's figures as files, for slides."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from lehrmodul._errors import DataWarning, InputError
from lehrmodul._language import Text
from lehrmodul.cli._options import Commands, add_language, natural_number, positive_integer
from lehrmodul.cli._reading import add_reading, read

_SIMULATION = Text("Simulation", "simulation")
_OWN_DATA = Text("eigene Daten", "own data")
_WRITTEN = Text("Abbildungen in {folder}: {count}", "Figures written to {folder}: {count}")
_DROPPED = Text(
    "{count} von {rows} Zeilen sind unvollständig und bleiben weg.",
    "Dropped {count} of {rows} rows because they have missing values.",
)
_LEFT_OUT = Text("{name} entfällt: {reason}", "{name} is left out: {reason}")
_NO_GLYPH = Text(
    "Der Schrift fehlen Zeichen Ihrer Beschriftungen; sie erscheinen als Kästchen.",
    "The font lacks some characters of your labels; they appear as boxes.",
)


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "figures",
        help="write the book's figures as files",
        description="Write figures of the book to DIR/NAME.FORMAT. Without a name, all of them; "
        "with --data, all that can show those columns.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="figures to draw (see --list)")
    parser.add_argument("--list", action="store_true", help="list the figures and stop")
    parser.add_argument(
        "--out", type=Path, default=Path("figures"), metavar="DIR", help="default: figures"
    )
    parser.add_argument(
        "--format", choices=("png", "svg", "pdf"), default="png", help="default: png"
    )
    add_language(parser, default="en", help="language of the labels (default: en)")
    parser.add_argument("--seed", type=natural_number, metavar="N", help="default: as in the book")
    parser.add_argument(
        "--replications",
        type=positive_integer,
        metavar="N",
        help="simulated data sets per simulation (default: as in the book)",
    )
    own = parser.add_argument_group("data of your own")
    own.add_argument("--data", type=Path, metavar="FILE", help="a table, one row per observation")
    own.add_argument(
        "--response", nargs="+", action="extend", metavar="COL", help="response columns"
    )
    own.add_argument("--group", metavar="COL", help="column of groups or treatments")
    own.add_argument("--block", metavar="COL", help="column of blocks")
    own.add_argument(
        "--merge-labels", action="store_true", help="join labels that differ only in case or spaces"
    )
    add_reading(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.list:
        _list(arguments.names, arguments.lang)
        return
    if arguments.out.exists() and not arguments.out.is_dir():
        raise InputError(f"--out must name a folder, and {arguments.out} is a file.")
    _require_own_data_complete(arguments)
    chosen = _choose(arguments)
    own = _own_data(arguments) if arguments.data else {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        written = _write(chosen, own, arguments)
    for message in dict.fromkeys(_translated(warning, arguments.lang) for warning in caught):
        _tell(message)
    if not written:
        raise InputError("No figure can show these data.")
    print(_WRITTEN(arguments.lang, count=written, folder=arguments.out))


def _list(chosen: list[str], lang: str) -> None:
    from lehrmodul.figures._registry import find, names

    entries = [find(name) for name in chosen or names()]
    width = max(len(entry.name) for entry in entries)
    for entry in entries:
        traits = [(_SIMULATION, entry.replications), (_OWN_DATA, entry.data)]
        marks = "".join(f" [{trait(lang)}]" for trait, present in traits if present)
        print(f"{entry.name:<{width}}  {entry.title(lang)}{marks}")


def _require_own_data_complete(arguments: argparse.Namespace) -> None:
    missing = [f"--{name}" for name in ("data", "response", "group") if not vars(arguments)[name]]
    if missing and (len(missing) < 3 or arguments.block):
        raise InputError(f"To show data of your own, also give {' and '.join(missing)}.")


def _choose(arguments: argparse.Namespace) -> list[str]:
    """The figures to draw. What cannot work is refused before anything is written."""
    from lehrmodul.figures._registry import check_replications, find, names

    check_replications(arguments.replications)
    entries = [find(name) for name in dict.fromkeys(arguments.names) or names()]
    if arguments.data is None:
        return [entry.name for entry in entries]
    shape = len(arguments.response), arguments.block is not None
    if arguments.names:
        for entry in entries:
            entry.require(*shape)
    fitting = [entry.name for entry in entries if not entry.objection(*shape)]
    if not fitting:
        blocks = " and a block column" if arguments.block else ""
        raise InputError(f"No figure shows {shape[0]} responses{blocks}. Name fewer responses.")
    return fitting


def _own_data(arguments: argparse.Namespace) -> dict[str, Any]:
    """The options of `draw` for the user's file, which is read as `lehrmodul analyse` reads it."""
    from lehrmodul.analysis.messages import explain
    from lehrmodul.analysis.sample import long_sample

    columns, lang = (arguments.response, arguments.group, arguments.block), arguments.lang
    try:
        table = read(arguments.data, arguments)
        sample = long_sample(table, *columns, merge=arguments.merge_labels)
    except InputError as error:
        raise InputError(explain(error, lang)) from error
    for note in sample.notes:
        _tell(explain(note, lang))
    if sample.gaps:
        _tell(_DROPPED(lang, count=len(sample.gaps), rows=len(sample.gaps) + len(sample.data)))
    return {
        "data": sample.data,
        "response": sample.responses,
        "group": sample.group,
        "block": sample.block,
    }


def _write(chosen: list[str], own: dict[str, Any], arguments: argparse.Namespace) -> int:
    from tqdm import tqdm

    from lehrmodul.analysis.messages import explain
    from lehrmodul.figures import draw

    options = {"lang": arguments.lang, "replications": arguments.replications, **own}
    if arguments.seed is not None:
        options["seed"] = arguments.seed
    written = 0
    for name in tqdm(chosen, unit="figure", leave=False, disable=None):
        try:
            figure = draw(name, **options)
        except InputError as error:
            if error.code == "level-count":
                raise
            reason = explain(error, arguments.lang)
            if arguments.names or not own:
                raise InputError(f"{name}: {reason}") from error
            # Data that one figure cannot show may still suit the others.
            message = _LEFT_OUT(arguments.lang, name=name, reason=reason)
            warnings.warn(DataWarning(message), stacklevel=1)
            continue
        arguments.out.mkdir(parents=True, exist_ok=True)
        figure.savefig(arguments.out / f"{name}.{arguments.format}")
        written += 1
    return written


def _translated(warning: warnings.WarningMessage, lang: str) -> str:
    message = str(warning.message)
    return _NO_GLYPH(lang) if "missing from font" in message else message


def _tell(message: str) -> None:
    print(f"lehrmodul: {message}", file=sys.stderr)
