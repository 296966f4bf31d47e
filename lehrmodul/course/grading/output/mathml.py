"""A foreign TeX formula as MathML, of which only known elements and attributes pass."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_MAX_LENGTH = 2000
_MAX_DEPTH = 40
# Macros can multiply without end. The others would hide or drop what was written.
_REFUSED = re.compile(
    r"\\(?:[egx]?def|let|(?:re)?new\w+|Declare\w+|[hv]?phantom|href|url|style|class|unicode"
    r"|mathchoice|cancel\w*|[bx]cancel|sout)(?![A-Za-z])"
)
_ALIGNED = re.compile(r"(\\(?:begin|end))\{(?:align|aligned|eqnarray|gather|gathered|split)\*?\}")
_EQUATION = re.compile(r"\\(?:begin|end)\{equation\*?\}")

_LEAVES = {"mi", "mn", "mo", "mtext", "mspace"}
_ROWS = {"math", "mrow", "mstyle", "mpadded", "msqrt", "mtable", "mtr", "mtd"}
_ARITY = {"msubsup": 3, "munderover": 3} | dict.fromkeys(
    ("msub", "msup", "munder", "mover", "mfrac", "mroot"), 2
)
_ATTRIBUTES = {
    "display": re.compile("block"),
    "form": re.compile("prefix|infix|postfix"),
    "linethickness": re.compile("0"),
    "mathvariant": re.compile("normal"),
    "width": re.compile(r"[0-2](?:\.\d{1,4})?em"),
} | dict.fromkeys(("accent", "displaystyle", "fence", "stretchy"), re.compile("true|false"))


@lru_cache(maxsize=2000)
def mathml(tex: str, *, block: bool) -> str | None:
    """None if the formula is broken, or cannot be shown as it was meant."""
    if len(tex) > _MAX_LENGTH or _REFUSED.search(tex) or not _is_balanced(tex):
        return None
    try:
        return _serialised(convert_to_element(_prepared(tex), display="block" if block else ""), 0)
    except Exception:  # the converter's errors have no common base
        return None


def _is_balanced(tex: str) -> bool:
    bare = re.sub(r"\\.", "", tex)
    return bare.count("{") == bare.count("}")


def _prepared(tex: str) -> str:
    # Who writes "5%" does not mean to begin a comment.
    tex = re.sub(r"(\\.)|%", lambda match: match[1] or r"\%", tex)
    tex = _ALIGNED.sub(r"\1{align*}", _EQUATION.sub("", tex))
    # Browsers break a formula's lines only in a table.
    if r"\\" in tex and r"\begin" not in tex and r"\substack" not in tex:
        return rf"\begin{{matrix}}{tex}\end{{matrix}}"
    return tex


def _serialised(element: Element, depth: int) -> str:
    tag, text = element.tag, html.unescape(element.text or "")
    if tag == "menclose":  # \boxed, which Chromium lacks
        tag = "mrow"
    is_known = tag in _LEAVES or tag in _ROWS or _ARITY.get(tag) == len(element)
    is_unknown_command = re.match(r"\\.", text) and tag != "mtext"
    if not is_known or is_unknown_command or depth > _MAX_DEPTH or element.get("linebreak"):
        raise ValueError(tag)
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.items()
        if name in _ATTRIBUTES and _ATTRIBUTES[name].fullmatch(value)
    )
    if "bold" in element.get("mathvariant", ""):  # Chromium knows no variant but "normal"
        attributes += ' style="font-weight: bold"'
    elif tag == "mi" and re.fullmatch("[Α-Ω]", text) and not attributes:
        attributes = ' mathvariant="normal"'
    children = "".join(_serialised(child, depth + 1) for child in element)
    return f"<{tag}{attributes}>{html.escape(text)}{children}</{tag}>"
