"""Read a page's source for the tests that need no build."""

import ast
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from myst_nb.core.read import read_myst_markdown_notebook

from lehrmodul.course.book.settings import page_names, read_settings
from lehrmodul.tasks.questions import read_bank

ROOT = Path(__file__).resolve().parents[2]
PAGES = page_names(read_settings(ROOT / "_toc.yml", "en"))
BANKS = {path.stem: read_bank(path) for path in sorted(ROOT.glob("book/questions/*.toml"))}
QUESTIONS = sorted(
    (item.id for bank in BANKS.values() for item in bank.self_checks if item.id.startswith("Q")),
    key=lambda id: int(id[1:]),
)

# A fence without a language is the end of a directive; listings name theirs.
_LISTING = re.compile(r"^ *```+\w+\n.*?^ *```+$", re.MULTILINE | re.DOTALL)
_CODE_SPAN = re.compile(r"`[^`\n]+`")
_FORMULA = re.compile(r"\$\$(?P<display>.+?)\$\$|(?<!\\)\$(?P<inline>[^$]+?)\$", re.DOTALL)
_STRUCTURE = re.compile(
    r"^(?P<heading>#+) "
    r"|^(?P<label>\([\w-]+\)=)$"
    r"|^ *(?:```+|:::+)(?P<directive>\{(?:sheet|explorer|api|question-map)\} .+|\{[\w:-]+\})"
    r"|^ *(?P<option>:(?:label|name|class): .+)$"
    r"|\$\$ *(?P<equation>\([\w-]+\))$",
    re.MULTILINE,
)
_ROLE = re.compile(r"\{(ref|numref|doc|eq|prf:ref|cite:\w+)\}`(?:[^`]*<)?([^`>]+)>?`")
_STATEMENT = re.compile(r"[=<>]|\\(?:[lg]eq?|neq?|approx|sim|in)\b")


@dataclass(frozen=True)
class Page:
    source: str
    lang: str

    @cached_property
    def cells(self):
        return read_myst_markdown_notebook(self.source).cells

    @property
    def code_cells(self):
        return [cell for cell in self.cells if cell.cell_type == "code"]

    @property
    def markdown(self):
        """The text outside code cells and listings."""
        return "\n\n".join(_text(cell) for cell in self.cells if cell.cell_type == "markdown")

    @property
    def prose(self):
        """All that the page says in words and formulas, captions included."""
        captions = [figure_options(cell, "figure").get("caption", "") for cell in self.code_cells]
        return _CODE_SPAN.sub(" ", "\n\n".join([self.markdown, *captions]))

    @property
    def structure(self):
        """Heading levels, labels, directives and code cells, in order."""
        parts = []
        for cell in self.cells:
            if cell.cell_type == "code":
                name = figure_options(cell, "figure").get("name", "")
                parts.append(f"code {cell.metadata.get('tags', [])} {name}")
            else:
                parts += [found[found.lastgroup] for found in _STRUCTURE.finditer(_text(cell))]
        return parts

    @property
    def code(self):
        """Each cell's code without its comments, and with the choice of language left open."""
        cells = [ast.unparse(ast.parse(cell.source)) for cell in self.code_cells]
        return [cell.replace(f"use_language('{self.lang}')", "use_language(…)") for cell in cells]

    @property
    def displayed_formulas(self):
        return [_bare(m["display"]) for m in _FORMULA.finditer(self.prose) if m["display"]]

    @property
    def stated_formulas(self):
        """Formulas in the text that claim something. How often a symbol is named is style."""
        inline = [m["inline"] for m in _FORMULA.finditer(self.prose) if m["inline"]]
        return {_bare(formula) for formula in inline if _STATEMENT.search(formula)}

    @property
    def references(self):
        found = _ROLE.findall(self.markdown)
        return {key.strip() for _, keys in found for key in keys.split(",")}


@cache
def read_page(lang, name):
    return Page((ROOT / "book" / lang / f"{name}.md").read_text(encoding="utf-8"), lang)


def figure_options(cell, kind):
    return cell.metadata.get("mystnb", {}).get(kind, {})


def split_formulas(text):
    """The text outside formulas, and the formulas."""
    return _FORMULA.sub(" ", text), [found.group() for found in _FORMULA.finditer(text)]


def _text(cell):
    return _LISTING.sub("", cell.source)


def _bare(formula):
    """A formula without what may differ: words, spacing, punctuation and separators."""
    formula = re.sub(r"\\text\w*\{[^{}]*\}", r"\\text", formula)
    formula = re.sub(r"\\[,;:! ]|\s", "", formula)
    formula = re.sub(r"(?<=\d)\{,\}(?=\d)", ".", formula)
    # Beside decimal commas, German separates the entries of a vector with semicolons.
    return formula.replace(";", ",").rstrip(".,")
