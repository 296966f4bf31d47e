"""Foreign Markdown and TeX as HTML that runs and loads nothing, and drops nothing that was written.

HTML, links and images stay the text that was typed. So does a formula that cannot be shown.
Tables and displayed formulas are in an element of the class ``wide``, for the page to scroll.
Only a sheet's own text also has headings, links and a few tags.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup, escape

from lehrmodul.course.grading.output.mathml import mathml

_MAX_LENGTH = 30_000
_MAX_CELLS = 5000

# As in Jupyter, formulas are taken out before the Markdown is read, and none spans a blank line.
_IN_PARAGRAPH = r"(?:\\.|[^\\$`\n]|\n(?![ \t]*\n))"
_PIECE = re.compile(
    r"^[ ]{0,3}(?P<fence>```|~~~)[^`\n]*\n(?s:.*?)(?:^[ ]{0,3}(?P=fence)|\Z)"
    r"|(?P<ticks>`++)(?:[^\n]|\n(?![ \t]*\n)){1,500}?(?P=ticks)|`+"
    rf"|\$\$(?P<block>(?s:{_IN_PARAGRAPH})++)\$\$"
    rf"|\$(?P<inline>{_IN_PARAGRAPH}++)\$"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]{1,12}\*?)\}[^$`]{1,2000}?\\end\{(?P=name)\})"
    r"|\\.",
    re.MULTILINE,
)
_TEX_SIGN = re.compile(r"[\\_^{=<>]")
_SPACED_WORD = re.compile(r"\s[^\W\d]{2}|[^\W\d]{2}\s")
# Markdown takes these for letters of a word; being noncharacters, they have no place in a text.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_PLACE = re.compile(f"{_OPEN}(\\d+){_CLOSE}")
_CODE_OR_PLACE = re.compile(f"<code.*?</code>|{_PLACE.pattern}", re.DOTALL)
_PRODUCT = re.compile(r"(?<=[^\W_]|[)\]|'ᵀ])\*+(?=[^\W_]|[(\[|√])")
_NO_LETTER = re.compile(r"[\W_]+")
_HARMLESS_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|sup|small|kbd|br) ?/?>", re.IGNORECASE)
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)


@lru_cache(maxsize=256)
def rich_text(text: str) -> Markup:
    """Paragraphs, lists and tables, with formulas in MathML."""
    if len(text) > _MAX_LENGTH:
        return Markup("<pre>{}</pre>").format(text)
    return _with_formulas(text, _html)


def sheet_text(text: str) -> Markup:
    """An author's Markdown as a notebook shows it. A picture from elsewhere becomes a link."""

    def as_html(rest: str) -> str:
        html: str = _sheet_reader().render(rest)
        return _scrolling_tables(html).replace("<pre>", '<pre tabindex="0">')

    return _with_formulas(text, as_html)


def _with_formulas(text: str, as_html: Callable[[str], str]) -> Markup:
    text = re.sub(f"[{_OPEN}{_CLOSE}]", "\ufffd", text).replace("\r\n", "\n")
    formulas = list(_formulas(text))
    pieces, position = [], 0
    for number, formula in enumerate(formulas):
        pieces += [text[position : formula.start()], f"{_OPEN}{number}{_CLOSE}"]
        position = formula.end()

    def put_back(found: re.Match[str]) -> str:
        if found[1]:
            return _shown(formulas[int(found[1])])
        return _PLACE.sub(lambda place: escape(formulas[int(place[1])][0]), found[0])

    return Markup(_CODE_OR_PLACE.sub(put_back, as_html("".join(pieces) + text[position:])))


def _formulas(text: str) -> Iterator[re.Match[str]]:
    position = 0
    while piece := _PIECE.search(text, position):
        position = piece.end()
        if piece["inline"] and _is_prose(piece["inline"], text[position : position + 1]):
            position = piece.start() + 1
        elif piece["inline"] or piece["block"] or piece["environment"]:
            yield piece


def _is_prose(between: str, after: str) -> bool:
    """Dollar signs also stand for money, and in R for a column."""
    opens_another = between[-1].isspace() and (after.isalnum() or after == "\\")
    if between.isspace() or opens_another or (between[0].isdigit() and after.isdigit()):
        return True
    return not _TEX_SIGN.search(between) and bool(_SPACED_WORD.search(between))


def _shown(formula: re.Match[str]) -> str:
    tex, block = formula["inline"] or formula["block"] or formula[0], not formula["inline"]
    math = mathml(tex, block=block)
    if math is None:
        return f"<code>{escape(formula[0])}</code>"
    return f'<span class="wide" tabindex="0">{math}</span>' if block else math


def _html(text: str) -> str:
    lines = text.split("\n")
    # Short rows are filled up, so a small text can ask for millions of cells.
    is_small = len(lines) * max(line.count("|") for line in lines) <= _MAX_CELLS
    reader = _reader(blocks=is_small)
    tokens = reader.parse(text)
    # Markdown drops a row's surplus cells, and what is nested too deeply.
    if _letters("".join(token.content + token.info for token in tokens)) < _letters(text):
        reader = _reader(blocks=False)
        tokens = reader.parse(text)
    html: str = reader.renderer.render([*map(_adapted, tokens)], reader.options, {})
    # A heading of the text is none of the page.
    html = re.sub(r"<h\d>(.*?)</h\d>", r"<p><strong>\1</strong></p>", html, flags=re.DOTALL)
    return _scrolling_tables(html)


def _scrolling_tables(html: str) -> str:
    html = html.replace("<table>", '<div class="wide" tabindex="0"><table>')
    return html.replace("</table>", "</table></div>")


def _adapted(token: Token) -> Token:
    if token.type == "fence":
        if not token.info.strip().isalpha():  # no language's name, but the first line
            token.content = f"{token.info}\n{token.content}".lstrip("\n")
        token.info = ""
    return token


def _letters(text: str) -> int:
    return len(_NO_LETTER.sub("", text))


@cache
def _reader(*, blocks: bool) -> MarkdownIt:
    reader = MarkdownIt("zero", {"breaks": True})
    reader.enable(["newline", "escape", "backticks", "emphasis", "strikethrough", "entity"])
    if blocks:
        reader.enable(["code", "fence", "blockquote", "hr", "list", "heading", "table"])
    reader.inline.ruler.before("emphasis", "product", _product)
    return reader


@cache
def _sheet_reader() -> MarkdownIt:
    reader = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for name, rule in (("html_inline", _tags), ("html_block", _tags), ("image", _picture)):
        reader.add_render_rule(name, rule)
    return reader


def _tags(_: object, tokens: list[Token], position: int, *__: object) -> str:
    # A notebook hides comments, so they may hold what is not for students.
    html = _COMMENT.sub("", tokens[position].content)
    return html if _HARMLESS_TAG.fullmatch(html.strip()) else str(escape(html))


def _picture(_: object, tokens: list[Token], position: int, *__: object) -> str:
    address, words = str(tokens[position].attrs["src"]), tokens[position].content
    if address.startswith("data:"):
        return f'<img src="{escape(address)}" alt="{escape(_PLACE.sub("", words))}">'
    return f'<a href="{escape(address)}">{escape(words or address)}</a>'


def _product(state: StateInline, silent: bool) -> bool:
    """The stars of ``a*b*c`` and ``x**2`` are no emphasis."""
    stars = _PRODUCT.match(state.src, state.pos)
    if stars:
        state.pending += "" if silent else stars[0]
        state.pos = stars.end()
    return bool(stars)
