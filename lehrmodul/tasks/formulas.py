"""Formulas as plain text, for the terminal and for pages that may run no script."""

import re
from functools import lru_cache

from pylatexenc.latex2text import LatexNodes2Text

_FORMULA = re.compile(r"\$([^$\n]{1,200})\$")
_SCRIPT = re.compile(r"([_^])(\{[^{}]+\}|.)")
_SCRIPTS = {
    "_": dict(zip("0123456789aijkmnr", "₀₁₂₃₄₅₆₇₈₉ₐᵢⱼₖₘₙᵣ", strict=True)),
    "^": dict(zip("0123456789-a", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵃ", strict=True)),
}
_READER = LatexNodes2Text()


def without_tex(text: str) -> str:
    r"""Rewrite each formula in Unicode.

    >>> without_tex(r"It is $\eta^2 \le 0{,}5$ under $H_0$.")
    'It is η² ≤ 0,5 under H₀.'
    """
    return _FORMULA.sub(lambda formula: _plain(formula[1]), text)


@lru_cache(maxsize=1000)
def _plain(formula: str) -> str:
    spaced = re.sub(r"(\\[A-Za-z]+) ", r"\1{} ", formula)  # TeX drops the space after a command
    try:
        plain = _READER.latex_to_text(_SCRIPT.sub(_script, spaced))
    except Exception:  # in grading, the text has passed through a student's process
        return formula
    return str(plain).replace("-", "−")


def _script(match: re.Match[str]) -> str:
    letters, table = match[2].strip("{}"), _SCRIPTS[match[1]]
    # The braces end the name of a command that comes before.
    return "{}" + "".join(map(table.__getitem__, letters)) if {*letters} <= {*table} else match[0]
