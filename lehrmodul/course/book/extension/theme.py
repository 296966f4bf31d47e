"""Give the templates in ``book/_templates`` what they show."""

from typing import Any

from docutils import nodes
from markupsafe import escape
from sphinx.application import Sphinx

from lehrmodul._language import Text
from lehrmodul.course.book.identity import Names
from lehrmodul.course.book.pdf import pdf_name

# Sphinx's German catalogue lacks these tooltips.
_LINKS_IN_GERMAN = {
    "heading": "diesem Abschnitt",
    "image": "dieser Abbildung",
    "equation": "dieser Gleichung",
    "table": "dieser Tabelle",
}


def _extend_context(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    lang = app.config.language
    context["say"] = lambda de, en: Text(de, en)(lang)
    context["other_editions"] = [other for other in app.config.lehrmodul_languages if other != lang]
    context["pdf"] = pdf_name(lang) if app.config.lehrmodul_pdf else None
    context["course"], context["logo"] = Names.of_course(lang), app.config.lehrmodul_logo
    context["book_title"] = app.config.html_title
    # Escaped here, since the theme does so only in some places.
    context["docstitle"] = escape(context["course"].title or app.config.html_title)
    if lang == "de" and "body" in context:
        for english, german in _LINKS_IN_GERMAN.items():
            context["body"] = context["body"].replace(
                f'title="Link to this {english}"', f'title="Link zu {german}"'
            )


def _keep_apostrophes(app: Sphinx) -> None:
    # Otherwise the mark in "Wilks' Λ" would be set as a closing German quotation mark.
    app.env.settings["smartquotes_locales"] = [("de", "„“‚’")]


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _keep_apostrophes)
    app.connect("html-page-context", _extend_context)
