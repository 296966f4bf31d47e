"""Reading ``--set`` and the options for a figure's look."""

import argparse
import re
from collections.abc import Sequence
from typing import Any

from lehrmodul._errors import InputError

# Every figure's name has a hyphen, and no parameter's name or value looks like one.
_FIGURE_NAME = re.compile(r"[a-z]+(-[a-z]+)+", re.IGNORECASE)
_ASSIGNED = re.compile(r"(?:^|[\s,;]+)([^\W\d][\w-]*)\s*=\s*")
_SIZE = re.compile(r"(\d+\.?\d*)\s*[x×]\s*(\d+\.?\d*)\s*(cm|in)?")
_OPTIONS = ("seed", "replications", "lang", "format", "slides", "font", "font_size", "data", "out")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        nargs="+",
        action="extend",
        default=[],
        metavar="PARAMETER=VALUE",
        help="change parameters, as in m=2 k=3 sizes=10,20,30 alpha=0.01 (see --list NAME)",
    )
    look = parser.add_argument_group("size and type")
    look.add_argument("--slides", action="store_true", help="16:9, with large type and thick lines")
    look.add_argument("--size", type=_size, metavar="WxH", help="such as 10x7.5 (inches) or 16x9cm")
    look.add_argument("--font", metavar="NAME", help="an installed font (default: DejaVu Sans)")
    look.add_argument(
        "--font-size", type=_points, metavar="PT", help="default: 12, and 20 with --slides"
    )


def look_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `draw` for the look."""
    return {name: vars(arguments)[name] for name in ("slides", "size", "font", "font_size")}


def names_and_settings(
    names: Sequence[str], words: Sequence[str]
) -> tuple[list[str], dict[str, str]]:
    """Sort out the words after ``--set``, which also takes any figures' names that follow it.

    The shell has split them at every space, also at those in ``sizes=10, 20`` or ``m = 2``.
    """
    if stray := next((name for name in names if "=" in name), None):
        raise InputError(f"To change a parameter, write --set before {stray!r}.")
    late = [word for word in words if _FIGURE_NAME.fullmatch(word)]
    before, *parts = _ASSIGNED.split(" ".join(word for word in words if word not in late))
    if before or (words and not parts):
        raise InputError(f"--set takes PARAMETER=VALUE, such as m=2, not {before or words[0]!r}.")
    settings: dict[str, str] = {}
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        name, value = key.replace("-", "_"), value.strip(" ,;")
        if name in _OPTIONS:
            raise InputError(f"{key} is no parameter: use --{name.replace('_', '-')}.")
        if settings.setdefault(name, value) != value:
            raise InputError(f"{name} is set twice, to {settings[name]!r} and to {value!r}.")
    return list(dict.fromkeys([*names, *late])), settings


def _size(text: str) -> tuple[float, float]:
    if found := _SIZE.fullmatch(text.lower().replace(",", ".").strip()):
        inch = 2.54 if found[3] == "cm" else 1
        return float(found[1]) / inch, float(found[2]) / inch
    raise argparse.ArgumentTypeError(
        f"{text!r} is no width and height like 10x7.5 or 16x9cm; for groups, use --set sizes=…"
    )


def _points(text: str) -> float:
    try:
        return float(text.replace(",", ".").removesuffix("pt"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no number of points") from None
