"""The site's own ``index.html``, which offers the editions."""

from collections.abc import Sequence
from pathlib import Path

from jinja2 import Template

from lehrmodul._course_file import active_course
from lehrmodul.course.book.identity import LICENCE, Names
from lehrmodul.course.book.settings import read_settings


def landing_page(root: Path, languages: Sequence[str], logo: str = "") -> bytes:
    """``logo`` is a path within the site. A course with one edition leads straight to it."""
    configs = {lang: read_settings(root / "_config.yml", lang) for lang in languages}
    editions = {}
    for lang, config in configs.items():
        names = Names.of_course(lang)
        lines = names.below_title(config["sphinx"]["config"]["html_context"]["subtitle"])
        editions[lang] = {"title": names.title or config["title"], "lines": lines}
    first, is_course = configs[languages[0]], active_course().file is not None
    credit = " · ".join([first["title"], first.get("author", ""), LICENCE(languages[0])])
    source = (root / "book" / "_templates" / "landing.html").read_text(encoding="utf-8")
    page = Template(source, autoescape=True).render(
        editions=editions,
        logo=logo,
        credit=credit if is_course or logo else "",
        forward=is_course and len(languages) == 1,
    )
    return page.encode()
