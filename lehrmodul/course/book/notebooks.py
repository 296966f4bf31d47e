"""A page as a notebook in plain Markdown, for JupyterLab knows nothing of MyST.

The text comes from the finished HTML, where references, citations and numbers are resolved.
"""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import urljoin

from bs4 import BeautifulSoup, Tag
from markdownify import MarkdownConverter
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lehrmodul._language import Text

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_UNWANTED = ".headerlink, .toctree-wrapper, script, style"
_EXPLORER = Text(
    "In der Webausgabe des Buchs steht hier eine Grafik mit Schiebereglern.",
    "In the web edition of the book, a figure with sliders stands here.",
)
_WHY = Text("Stimmt ({letter})?", "Is ({letter}) right?")


def page_notebook(html: str, code: list[str], lang: str, address: str | None) -> NotebookNode:
    """``code`` is the source of each cell that the page shows, be it only by its figure.

    A notebook travels, so it links into the book only if the page has a public ``address``.
    """
    soup = BeautifulSoup(html, "html.parser")
    for unwanted in soup.select(_UNWANTED if address else f"{_UNWANTED}, .sheet-links"):
        unwanted.decompose()
    markdown = _Markdown(lang, address)
    sources = iter(code)
    cells: list[NotebookNode] = []
    for element in _flattened(soup):
        if "cell" in element.get_attribute_list("class"):
            cells.append(new_code_cell(next(sources)))
            texts = [markdown.of(caption) for caption in element.find_all("figcaption")]
        else:
            texts = [markdown.of(element)]
        for text in filter(None, texts):
            if cells and cells[-1].cell_type == "markdown" and not text.startswith("#"):
                cells[-1].source += f"\n\n{text}"
            else:
                cells.append(new_markdown_cell(text))
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _flattened(parent: Tag) -> Iterator[Tag]:
    for child in parent.find_all(recursive=False):
        if child.name == "section":
            yield from _flattened(child)
        else:
            yield child


class _Markdown(MarkdownConverter):
    def __init__(self, lang: str, address: str | None) -> None:
        super().__init__(
            heading_style="atx", bullets="-", wrap=True, wrap_width=None, escape_misc=False
        )
        self._lang = lang
        self._address = address

    def of(self, element: Tag) -> str:
        return re.sub(r"\n{3,}", "\n\n", self.convert_soup(element)).strip()

    def escape(self, text: str, parent_tags: Any) -> str:
        return re.sub(r"([*_`]|<(?=\w))", r"\\\1", text).replace("$", r"\\$")

    def convert_a(self, el: Tag, text: str, parent_tags: Any) -> str:
        target = str(el.get("href", ""))
        if "://" not in target and not self._address:
            return text
        return f"[{text}](<{urljoin(self._address or '', target)}>)"

    def convert_span(self, el: Tag, text: str, parent_tags: Any) -> str:
        classes = el.get_attribute_list("class")
        if "math" in classes:
            return f"${_tex(el.get_text())}$"
        if "question-name" in classes:
            return f"**{text}**"
        return f"({text}) " if "letter" in classes else text

    def convert_div(self, el: Tag, text: str, parent_tags: Any) -> str:
        classes = el.get_attribute_list("class")
        if "math" in classes:
            number = el.select_one(".eqno")
            tag = rf" \tag{{{number.extract().get_text().strip('()')}}}" if number else ""
            text = f"$${_tex(el.get_text())}{tag}$$"
        elif "admonition" in classes:
            text = "\n".join(f"> {line}".rstrip() for line in text.strip().splitlines())
        elif "explorer" in classes:
            text = f"*{_EXPLORER(self._lang)}*"
        elif "feedback" in classes:
            letter = el.find_previous(class_="letter")
            assert letter
            text = _details(_WHY(self._lang, letter=letter.get_text()), text)
        return f"\n\n{text.strip()}\n\n"

    def convert_p(self, el: Tag, text: str, parent_tags: Any) -> str:
        if {"admonition-title", "verdict", "sheet-title"} & set(el.get_attribute_list("class")):
            text = f"**{text.strip()}**"
        return str(super().convert_p(el, text, parent_tags))  # type: ignore[misc]

    def convert_summary(self, el: Tag, text: str, parent_tags: Any) -> str:
        return f"{text.strip()}\0"

    def convert_details(self, el: Tag, text: str, parent_tags: Any) -> str:
        return _details(*text.split("\0", 1))

    def convert_dt(self, el: Tag, text: str, parent_tags: Any) -> str:
        return f"\n\n**{text.strip()}**\n\n"

    def convert_dd(self, el: Tag, text: str, parent_tags: Any) -> str:
        return f"\n\n{text.strip()}\n\n"


def _details(summary: str, body: str) -> str:
    return f"\n\n<details><summary>{summary.strip()}</summary>\n\n{body.strip()}\n\n</details>\n\n"


def _tex(delimited: str) -> str:
    # On one line, because in a block quote every further line would start with ">".
    return " ".join(delimited.strip()[2:-2].split())
