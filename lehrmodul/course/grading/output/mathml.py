"""A foreign TeX formula as MathML, of which only known elements and attributes pass."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_MAX_LENGTH = 2000
_MAX_DEPTH = 40
_SHORT = 30
_BREAK_AFTER = set(",;=<>≤≥≈≠+⇒")
# Macros can multiply without end. The others would hide or drop what was written.
_REFUSED = re.compile(
    r"\\(?:[egx]?def|let|(?:re)?new\w+|Declare\w+|[hv]?phantom|href|url|style|class|unicode"
    r"|mathchoice|cancel\w*|[bx]cancel|sout)(?![A-Za-z])"
)
_ALIGNED = re.compile(r"(\\(?:begin|end))\{(?:align|aligned|eqnarray|gather|gathered|split)\*?\}")
_EQUATION = re.compile(r"\\(?:begin|end)\{equation\*?\}")
_MATRIX_WITH_SCRIPT = re.compile(
    r"\\begin\{(\wmatrix)\}(?:(?!\\begin).)*?\\end\{\1\}(?=\s*[_^])", re.S
)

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


@lru_cache(maxsize=512)
def mathml(tex: str, *, block: bool) -> str | None:
    """None if the formula is broken, or cannot be shown as it was meant."""
    if len(tex) > _MAX_LENGTH or _REFUSED.search(tex) or not _is_balanced(tex):
        return None
    try:
        math = convert_to_element(_prepared(tex), display="block" if block else "")
        if block or len(tex) <= _SHORT:
            return _serialised(math, 0)
        (row,) = math
        return "<wbr>".join(_serialised(part, 0) for part in _parts(row))
    except Exception:  # the converter's errors have no common base
        return None


def _is_balanced(tex: str) -> bool:
    bare = re.sub(r"\\.", "", tex)
    return bare.count("{") == bare.count("}")


def _prepared(tex: str) -> str:
    # Who writes "5%" does not mean to begin a comment.
    tex = re.sub(r"(\\.)|%", lambda match: match[1] or r"\%", tex)
    tex = re.sub(r"\\not\s*=", r"\\neq ", tex)
    tex = _ALIGNED.sub(r"\1{align*}", _EQUATION.sub("", tex))
    # The converter would hang the exponent on the opening bracket.
    tex = _MATRIX_WITH_SCRIPT.sub(r"{\g<0>}", tex)
    # Browsers break a formula's lines only in a table.
    if r"\\" in tex and r"\begin" not in tex and r"\substack" not in tex:
        return rf"\begin{{matrix}}{tex}\end{{matrix}}"
    return tex


def _parts(row: Element) -> Iterator[Element]:
    """A browser keeps a formula on one line, so one in running text is cut where TeX may break."""
    part, brackets = Element("math"), 0
    for child in row:
        part.append(child)
        sign = _text(child) if child.tag == "mo" else ""
        brackets += (sign in ("(", "[")) - (sign in (")", "]"))
        if sign in _BREAK_AFTER and not brackets and child is not row[-1]:
            yield part
            part = Element("math")
    yield part


def _text(element: Element) -> str:
    return html.unescape(element.text or "")


def _serialised(element: Element, depth: int) -> str:
    tag, text = element.tag, _text(element)
    if tag == "mrow" and [_text(child) for child in element] == [","]:  # the comma of 0{,}5
        return "<mn>,</mn>"
    if tag == "menclose":  # \boxed, which Chromium lacks
        tag = "mrow"
    elif tag == "mi" and text in ("~", "∼"):
        tag, text = "mo", "∼"
    is_known = tag in _LEAVES or tag in _ROWS or _ARITY.get(tag) == len(element)
    # The converter passes on a command that it lacks, and sets \not beside what it negates.
    is_unknown_command = text == "⧸" if tag == "mtext" else re.match(r"\\.", text)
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
    elif tag in ("mi", "mo") and len(text) > 1 and text.isalpha():  # such as log and det
        tag, attributes = "mo", ' lspace="0.1em" rspace="0.17em"'
    elif tag == "mo" and text in ("|", "/"):  # as in TeX, or |W|/|T| falls apart
        attributes += ' lspace="0" rspace="0"'
    children = "".join(_serialised(child, depth + 1) for child in element)
    return f"<{tag}{attributes}>{html.escape(text)}{children}</{tag}>"
