"""What a cell shows and what a task gives, as HTML in both languages."""

import math
import re
from collections.abc import Callable, Mapping, Set
from io import BytesIO
from numbers import Number

import numpy as np
import pandas as pd
from IPython.display import HTML, Image, Latex, Markdown, Math
from markupsafe import Markup, escape
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from lehrmodul._language import LANGUAGES, Text
from lehrmodul.course.grading.output.markup import sheet_text
from lehrmodul.course.logo import data_address
from lehrmodul.notebook._content import blocks_of
from lehrmodul.notebook._formats import Output
from lehrmodul.stats._output import Tabular

_PLOT = Text("Abbildung, die der Code darüber zeichnet", "The plot that the code above draws")
_OF_SHAPE = Text("ein Array der Form {shape}", "an array of shape {shape}")
_DOTS_PER_INCH = 144
_DECIMALS, _MOST_DECIMALS = 4, 7
_MOST_ENTRIES, _MOST_IN_A_ROW = 400, 40
_NUMPY_SCALAR = re.compile(r"\bnp\.(?:(?:u?int|float|str_)\d*\(([^()]*)\)|(True|False)_)")
_UNSEEN = re.compile(r"<(script|style)\b.*?</\1>", re.DOTALL | re.IGNORECASE)
_ADDRESS = re.compile(r" at 0x[0-9A-Fa-f]+(?=>)")


def shown(value: object) -> Text | None:
    """None for the lines and axes that plotting commands return."""
    if isinstance(value, Figure):
        return _plot(value)
    if _is_artwork(value):
        return None
    return _in_both(lambda lang: readable(value, lang))


def printed(text: str) -> Text:
    return _in_both(lambda _: Markup('<pre tabindex="0">{}</pre>').format(_plain(text.rstrip())))


def readable(value: object, lang: str) -> Markup:
    """Names and words stay as the code has them; numbers are set as in the book."""
    if isinstance(value, tuple) and hasattr(value, "_fields"):  # such as SciPy's results
        value = {name: getattr(value, name) for name in value._fields}
    if isinstance(value, Mapping) and value:
        row = Markup('<tr><th scope="row"><code>{}</code></th><td>{}</td></tr>')
        rows = (row.format(_plain(str(key)), readable(part, lang)) for key, part in value.items())
        return Markup('<table class="named">{}</table>').format(Markup().join(rows))
    if isinstance(value, pd.DataFrame | pd.Series):
        return _table(pd.DataFrame(value), lang, has_header=isinstance(value, pd.DataFrame))
    if isinstance(value, Tabular | Output):
        output = value if isinstance(value, Output) else Output(blocks_of(value, lang, _DECIMALS))
        return Markup(output._repr_html_())
    if isinstance(value, Markdown | Latex | Math):
        return sheet_text(f"$${value.data.strip('$')}$$" if type(value) is Math else value.data)
    if isinstance(value, HTML):  # only its words, for it may bring scripts and requests
        return escape(Markup(_UNSEEN.sub("", value.data)).striptags())
    if isinstance(value, Image) and isinstance(value.data, bytes):
        return _picture(value.data, f"image/{value.format}", _PLOT(lang))
    if (numbers := _as_numbers(value)) is not None:
        return _numbers(numbers, lang)
    if isinstance(value, list | tuple) and any(np.iterable(v) and not _is_word(v) for v in value):
        return readable({f"[{position}]": part for position, part in enumerate(value)}, lang)
    if isinstance(value, Set):
        value = sorted(value, key=str)
    elif isinstance(value, np.ndarray | np.generic | pd.Index):
        value = value.tolist()
    return Markup('<code class="literal">{}</code>').format(_plain(repr(value)))


def _in_both(html: Callable[[str], str]) -> Text:
    return Text(*map(html, LANGUAGES))


def _plain(text: str) -> str:
    return _ADDRESS.sub("", _NUMPY_SCALAR.sub(lambda found: found[1] or found[2], text))


def _is_word(value: object) -> bool:
    return isinstance(value, str | bool | np.bool_)


def _is_artwork(value: object) -> bool:
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = list(value.flat)
    elif isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return any(map(_is_artwork, value))
    return isinstance(value, Artist)


def _as_numbers(value: object) -> np.ndarray | None:
    if not isinstance(value, Number | np.ndarray | list | tuple):
        return None
    if isinstance(value, list | tuple) and any(map(_is_word, value)):
        return None
    try:
        array = np.asarray(value)
    except ValueError:  # rows of different lengths
        return None
    return array if array.size and array.dtype.kind in "iuf" and not np.isnan(array).any() else None


def _numbers(array: np.ndarray, lang: str) -> Markup:
    if array.size > _MOST_ENTRIES or max(array.shape[-1:], default=0) > _MOST_IN_A_ROW:
        return escape(_OF_SHAPE(lang, shape=array.shape))
    # Four digits of a small number too, until a power of ten reads better.
    largest = float(np.abs(array[np.isfinite(array)]).max(initial=0))
    decimals = max(_DECIMALS, _DECIMALS - 1 - math.floor(math.log10(largest or 1)))
    blocks = blocks_of(array, lang, decimals if decimals <= _MOST_DECIMALS else _DECIMALS)
    return Markup(Output(blocks)._repr_html_())


def _table(frame: pd.DataFrame, lang: str, has_header: bool) -> Markup:
    """As a notebook has it, for the sheet's text calls rows and columns by these names."""
    decimal = "," if lang == "de" else "."
    with pd.option_context("display.precision", _DECIMALS):
        html = frame.to_html(border=0, max_rows=60, decimal=decimal, header=has_header)
    html = html.replace("<th></th>", "<td></td>").replace(' halign="left"', "")
    return Markup(html)


def _plot(figure: Figure) -> Text | None:
    if not figure.axes:
        return None
    content = BytesIO()
    figure.savefig(content, format="png", dpi=_DOTS_PER_INCH, bbox_inches="tight")
    return _in_both(lambda lang: _picture(content.getvalue(), "image/png", _PLOT(lang)))


def _picture(content: bytes, media_type: str, words: str) -> Markup:
    return Markup('<img alt="{}" src="{}">').format(words, data_address(content, media_type))
