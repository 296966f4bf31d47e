"""What the book's pages call to show results and figures in the reader's language."""

from io import BytesIO
from typing import Any

from IPython.display import Image, display

from lehrmodul._language import Language, as_language
from lehrmodul.notebook._content import blocks_of
from lehrmodul.notebook._formats import Output
from lehrmodul.notebook._quoted import quoted

__all__ = ["figure", "quoted", "show", "use_language"]

# Sharp on dense screens and in print.
_DOTS_PER_INCH = 160

_language: Language = "en"


def use_language(lang: Language) -> None:
    """Set the language of `show` and `figure`: "de", or "en" as at the start."""
    global _language
    _language = as_language(lang)


def show(*values: object, decimals: int = 3) -> None:
    """Display results, tables, matrices, numbers or dictionaries of named values.

    The names that the package gives to rows and columns are translated, and German numbers get
    a decimal comma. Dictionary keys such as ``"S_a"`` are set with a subscript.

    Examples
    --------
    >>> show({"Λ": 0.15690489, "n": 45})
    Λ = 0.157
    n = 45
    """
    for value in values:
        display(Output(blocks_of(value, _language, decimals)))


def figure(name: str, **options: Any) -> None:
    """Display one of the course's figures. The options are those of `lehrmodul.figures.draw`."""
    from lehrmodul.figures import draw

    picture = BytesIO()
    drawn = draw(name, **{"lang": _language, **options})
    drawn.savefig(picture, format="png", dpi=_DOTS_PER_INCH)
    display(Image(picture.getvalue(), format="png"))
