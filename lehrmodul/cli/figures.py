"""``lehrmodul figures``: the book's figures as files, for slides."""

import argparse
import sys
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lehrmodul._errors import DataWarning, InputError
from lehrmodul._language import Text
from lehrmodul.cli._course import add_course, sole_language
from lehrmodul.cli._figure_options import add_options, look_of, names_and_settings
from lehrmodul.cli._options import Commands, add_language, natural_number, positive_integer
from lehrmodul.cli._reading import add_reading, read

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lehrmodul.figures._registry import Entry

_WRITTEN = Text("Abbildungen in {folder}: {count}", "Figures written to {folder}: {count}")
_DROPPED = Text(
    "{count} von {rows} Zeilen sind unvollständig und bleiben weg.",
    "Dropped {count} of {rows} rows because they have missing values.",
)
_LEFT_OUT = Text("{name} entfällt: {reason}", "{name} is left out: {reason}")
_NOT_FOR = Text("{name} gilt nicht für {figures}.", "{name} does not apply to {figures}.")
_ONLY_FOR = Text(
    "{name} gilt für {count} von {all} Abbildungen; --list zeigt, für welche.",
    "{name} applies to {count} of {all} figures; --list shows which.",
)
_CROWDED = Text(
    "Für die Beschriftungen ist zu wenig Platz. Wählen Sie eine kleinere Schrift (--font-size).",
    "There is too little room for the labels. Choose a smaller --font-size.",
)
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
    parser.add_argument(
        "--list", action="store_true", help="list the figures, or the parameters of those named"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("figures"), metavar="DIR", help="default: figures"
    )
    parser.add_argument(
        "--format", choices=("png", "svg", "pdf"), default="png", help="default: png"
    )
    add_language(parser, default=None, help="of the labels (default: the course's only one, or en)")
    parser.add_argument("--seed", type=natural_number, metavar="N", help="default: as in the book")
    parser.add_argument(
        "--replications",
        type=positive_integer,
        metavar="N",
        help="simulated data sets per simulation (default: as in the book)",
    )
    add_options(parser)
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
    add_course(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    arguments.lang = arguments.lang or sole_language() or "en"
    arguments.names, settings = names_and_settings(arguments.names, arguments.set)
    if arguments.list:
        _list(arguments.names, arguments.lang)
        return
    if arguments.out.exists() and not arguments.out.is_dir():
        raise InputError(f"--out must name a folder, and {arguments.out} is a file.")
    _require_own_data_complete(arguments)
    chosen = _choose(arguments)
    remarks = _check_settings(chosen, settings, arguments)
    own = _own_data(arguments) if arguments.data else {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        drawn = _drawn(chosen, own, settings, arguments)
        # A named figure that fails is an error, which must leave no half of the files behind.
        written = _write(list(drawn) if arguments.names else drawn, arguments)
    remarks += [_translated(warning, arguments.lang) for warning in caught]
    for message in dict.fromkeys(remarks):
        _tell(message)
    if not written:
        raise InputError("No figure can show these data.")
    print(_WRITTEN(arguments.lang, count=written, folder=arguments.out))


def _list(chosen: list[str], lang: str) -> None:
    from lehrmodul.figures._listing import details, overview
    from lehrmodul.figures._registry import find, names

    entries = [find(name) for name in chosen or names()]
    print("\n".join((details if chosen else overview)(entries, lang)))


def _require_own_data_complete(arguments: argparse.Namespace) -> None:
    missing = [f"--{name}" for name in ("data", "response", "group") if not vars(arguments)[name]]
    if missing and (len(missing) < 3 or arguments.block):
        raise InputError(f"To show data of your own, also give {' and '.join(missing)}.")


def _choose(arguments: argparse.Namespace) -> list["Entry"]:
    """The figures to draw. What cannot work is refused before anything is written."""
    from lehrmodul.figures._drawing import check_replications
    from lehrmodul.figures._look import choose_look
    from lehrmodul.figures._registry import find, names

    check_replications(arguments.replications)
    choose_look(**look_of(arguments))
    entries = [find(name) for name in arguments.names or names()]
    if arguments.data is None:
        return entries
    shape = len(arguments.response), arguments.block is not None
    if arguments.names:
        for entry in entries:
            entry.require(*shape)
    fitting = [entry for entry in entries if not entry.objection(*shape)]
    if not fitting:
        blocks = " and a block column" if arguments.block else ""
        raise InputError(f"No figure shows {shape[0]} responses{blocks}. Name fewer responses.")
    return fitting


def _check_settings(
    chosen: list["Entry"], settings: dict[str, str], arguments: argparse.Namespace
) -> list[str]:
    """Refuse a setting that no figure takes, and return a remark on each that only some take."""
    from lehrmodul.figures._settings import settle, unknown

    lang, remarks, refusals = arguments.lang, [], {}
    for entry in chosen:
        try:
            settle(entry.parameters, entry.among(settings), lang, own_data=bool(arguments.data))
        except InputError as error:
            refusals[entry.name] = f"{entry.name}: {error}"
    for name in settings:
        having = [entry.name for entry in chosen if name in entry.among(settings)]
        if not having:
            known = dict.fromkeys(p.name for entry in chosen for p in entry.parameters)
            prefix = f"{chosen[0].name}: " if len(chosen) == 1 else ""
            raise InputError(prefix + unknown(name, known, lang))
        refused = [refusals[figure] for figure in having if figure in refusals]
        if refused and (arguments.names or len(refused) == len(having)):
            raise InputError(refused[0])
        if others := [entry.name for entry in chosen if entry.name not in having]:
            values = {"figures": ", ".join(others), "count": len(having), "all": len(chosen)}
            remarks.append((_NOT_FOR if arguments.names else _ONLY_FOR)(lang, name=name, **values))
    return remarks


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


def _drawn(
    chosen: list["Entry"],
    own: dict[str, Any],
    settings: dict[str, str],
    arguments: argparse.Namespace,
) -> Iterator[tuple[str, "Figure"]]:
    from tqdm import tqdm

    from lehrmodul.analysis.messages import explain
    from lehrmodul.figures import draw

    options = {"lang": arguments.lang, "replications": arguments.replications}
    options |= own | look_of(arguments)
    if arguments.seed is not None:
        options["seed"] = arguments.seed
    for entry in tqdm(chosen, unit="figure", leave=False, disable=None):
        try:
            yield entry.name, draw(entry.name, **options, **entry.among(settings))
        except InputError as error:
            if error.code == "level-count":
                raise
            reason = explain(error, arguments.lang)
            if arguments.names:
                raise InputError(f"{entry.name}: {reason}") from error
            # Data or values that one figure cannot show may still suit the others.
            message = _LEFT_OUT(arguments.lang, name=entry.name, reason=reason)
            warnings.warn(DataWarning(message), stacklevel=1)


def _write(drawn: Iterable[tuple[str, "Figure"]], arguments: argparse.Namespace) -> int:
    written = 0
    for name, figure in drawn:
        arguments.out.mkdir(parents=True, exist_ok=True)
        figure.savefig(arguments.out / f"{name}.{arguments.format}")
        written += 1
    return written


def _translated(warning: warnings.WarningMessage, lang: str) -> str:
    message = str(warning.message)
    if "constrained_layout not applied" in message:
        return _CROWDED(lang)
    return _NO_GLYPH(lang) if "missing from font" in message else message


def _tell(message: str) -> None:
    print(f"lehrmodul: {message}", file=sys.stderr)
