"""Citations after the APA's pattern, which psychologists know."""

from dataclasses import dataclass, field
from typing import Any

from docutils import nodes
from pybtex.plugin import register_plugin as register_pybtex_plugin
from pybtex.style.formatting import BaseStyle
from pybtex.style.formatting.unsrt import dashify
from pybtex.style.template import field as entry_field
from pybtex.style.template import (
    first_of,
    href,
    join,
    names,
    optional,
    optional_field,
    sentence,
    tag,
)
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from lehrmodul._language import Text

_UNDATED = Text("o. J.", "n.d.")
_EDITION = Text("{number}. Aufl.", "{number}{suffix} ed.")


def _localise_entries(app: Sphinx, env: Any, pages: list[str]) -> None:
    """Fill in the little in an entry that depends on the language."""
    for entry in env.get_domain("cite").bibdata.data.entries.values():
        entry.fields.setdefault("year", _UNDATED(app.config.language))
        if (number := entry.fields.get("edition", "")).isdecimal():
            last_digit = "" if number[-2:-1] == "1" else number[-1]
            suffix = {"1": "st", "2": "nd", "3": "rd"}.get(last_digit, "th")
            entry.fields["edition"] = _EDITION(app.config.language, number=number, suffix=suffix)


def _round_brackets() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ")


@dataclass
class _InText(AuthorYearReferenceStyle):
    bracket_textual: BracketStyle = field(default_factory=_round_brackets)
    bracket_parenthetical: BracketStyle = field(default_factory=_round_brackets)
    bracket_year: BracketStyle = field(default_factory=_round_brackets)
    person: PersonStyle = field(
        default_factory=lambda: PersonStyle(sep2=" & ", last_sep=" & ", other=" et al.")
    )


def _author_and_year(entry: Any) -> tuple[list[str], str]:
    # Pybtex would sort an institution by the brace that protects its name.
    authors = [str(person).lstrip("{").casefold() for person in entry.persons["author"]]
    return authors, entry.fields["year"]


class _InList(BaseStyle):
    def __init__(self, **options: Any) -> None:
        super().__init__(name_style="lastfirst", abbreviate_names=True)
        self.sort = lambda entries: sorted(entries, key=_author_and_year)

    def _entry(self, title: Any, source: Any) -> Any:
        address = join["https://doi.org/", entry_field("doi", raw=True)]
        return join(sep=" ")[
            names("author", sep=", ", sep2=" & ", last_sep=" & "),
            join["(", entry_field("year"), ")."],
            sentence[title],
            sentence[source],
            optional[href(address)[join["doi:", entry_field("doi", raw=True)]]],
        ]

    def get_article_template(self, entry: Any) -> Any:
        volume = join[entry_field("volume"), optional["(", entry_field("number"), ")"]]
        source = join(sep=", ")[
            tag("em")[entry_field("journal")],
            optional[volume],
            optional_field("pages", apply_func=dashify),
        ]
        return self._entry(entry_field("title"), source)

    def get_book_template(self, entry: Any) -> Any:
        source = first_of[optional_field("publisher"), optional_field("howpublished")]
        title = join[tag("em")[entry_field("title")], optional[" (", entry_field("edition"), ")"]]
        return self._entry(title, source)

    get_misc_template = get_book_template


class _PlainList(SphinxPostTransform):
    """Author and year find an entry, so it needs no label; and LaTeX leaves paragraphs in place."""

    # After sphinxcontrib-bibtex has written the entries and Sphinx has resolved the links to them.
    default_priority = 50

    def run(self, **kwargs: Any) -> None:
        for citation in list(self.document.findall(nodes.citation)):
            text = next(citation.findall(nodes.paragraph))
            entry = nodes.paragraph("", "", *text.children, classes=["reference-entry"])
            if self.app.builder.format == "latex":
                target = f"cite.{citation['docname']}:{citation['ids'][0]}"
                start = rf"\hangindent=2em\hypertarget{{{target}}}{{}}"
                entry.insert(0, nodes.raw("", start, format="latex"))
            else:
                entry["ids"] = citation["ids"]
            citation.parent.replace(citation, entry)


def setup(app: Sphinx) -> None:
    register_pybtex_plugin("pybtex.style.formatting", "lehrmodul", _InList)
    register_plugin("sphinxcontrib.bibtex.style.referencing", "lehrmodul", _InText)
    app.connect("env-before-read-docs", _localise_entries)
    app.add_post_transform(_PlainList)
