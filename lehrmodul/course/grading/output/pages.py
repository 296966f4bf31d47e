"""The HTML templates. Everything in them is escaped, and a page can load and run nothing."""

from functools import cache, partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup

from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.points import format_points, out_of, still_pending

# Explanations pass through the student's process, so they get no HTML, images or links.
_MARKDOWN = MarkdownIt("commonmark", {"html": False, "breaks": True})
_MARKDOWN.disable(["image", "link", "autolink", "reference", "heading", "lheading"])


def render(template: str, lang: str, book_url: str | None, **values: Any) -> str:
    return (
        _environment()
        .get_template(template)
        .render(
            values,
            lang=lang,
            t=lambda de, en: de if lang == "de" else en,
            points=partial(format_points, lang=lang),
            out_of=partial(out_of, lang=lang),
            still_pending=partial(still_pending, lang=lang),
            section=partial(_section, lang=lang, book_url=book_url),
        )
    )


def _section(label: str, lang: str, book_url: str | None) -> str:
    if label not in SECTIONS:
        return ""
    name = SECTIONS[label].name(lang)
    if book_url is None:
        return name
    return Markup('<a href="{}">{}</a>').format(SECTIONS[label].url(lang, book_url), name)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("lehrmodul.course.grading.output"),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["markdown"] = lambda text: Markup(_MARKDOWN.render(without_tex(text)))
    return environment
