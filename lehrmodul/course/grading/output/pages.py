"""The HTML templates. Everything in them is escaped, and a page can load and run nothing."""

from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.course.grading.output.markup import rich_text
from lehrmodul.tasks.points import format_points, out_of, still_pending, with_unit

_SECTION = Text("{name} „{title}“", "{name}, “{title}”")


def render(template: str | Template, lang: str, book_url: str | None, **values: Any) -> str:
    return (
        _environment()
        .get_template(template)
        .render(
            values,
            lang=lang,
            t=lambda de, en: de if lang == "de" else en,
            points=partial(format_points, lang=lang),
            out_of=partial(out_of, lang=lang),
            with_unit=partial(with_unit, lang=lang),
            still_pending=partial(still_pending, lang=lang),
            section=partial(_section, lang=lang, book_url=book_url),
        )
    )


@cache
def template_at(path: Path) -> Template:
    """One from another folder, which may extend those here."""
    return _environment().from_string(path.read_text(encoding="utf-8"))


@cache
def _section(label: str, lang: str, book_url: str | None) -> str:
    if label not in SECTIONS:
        return ""
    section = SECTIONS[label]
    name = _SECTION(lang, name=section.name(lang), title=section.title(lang))
    if book_url is None:
        return name
    return Markup('<a href="{}">{}</a>').format(section.url(lang, book_url), name)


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
    environment.filters["rich_text"] = rich_text
    return environment
