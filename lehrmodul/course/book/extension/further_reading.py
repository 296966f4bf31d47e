"""The chapters that a course does not teach. They keep their place, and so all numbers hold."""

import re
from collections.abc import Iterable
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from lehrmodul._course_file import active_course
from lehrmodul._language import Text
from lehrmodul._outline import CHAPTERS
from lehrmodul.course.book.extension.markup import BookDirective

_LABEL = Text("zum Weiterlesen", "further reading")
_HEADING = Text("Zum Weiterlesen", "Further reading")
_NOT_TAUGHT = Text(
    "Dieses Kapitel wird in diesem Kurs nicht behandelt.",
    "This chapter is not taught in this course.",
)
_OVERVIEW = Text(
    """\
:::{{admonition}} Die Kapitel dieses Kurses
:class: course-chapters
{taught}

Die übrigen Kapitel sind **zum Weiterlesen** da und so gekennzeichnet:

{others}
:::""",
    """\
:::{{admonition}} The chapters of this course
:class: course-chapters
{taught}

The other chapters are there as **further reading**, and are marked as such:

{others}
:::""",
)
_CHAPTER = Text("Kapitel", "Chapter")


def untaught() -> list[str]:
    return [name for name in CHAPTERS if name not in active_course().chapters]


def labelled(lang: str) -> str:
    """What follows the name of such a chapter."""
    return f" ({_LABEL(lang)})"


class CourseChapters(BookDirective):
    """Which chapters are taught, unless all are."""

    def run(self) -> list[nodes.Node]:
        if not untaught():
            return []
        taught, others = self._listed(active_course().chapters), self._listed(untaught())
        return self.blocks(_OVERVIEW(self.lang, taught=taught, others=others))

    def _listed(self, chapters: Iterable[str]) -> str:
        there = (name for name in chapters if name in self.env.found_docs)
        word = _CHAPTER(self.lang)
        return "\n".join(f"- {word} {int(name[:2])}: {{ref}}`ch-{name}`" for name in there)


def _add_notice(app: Sphinx, doctree: nodes.document) -> None:
    if app.env.docname in untaught():
        lang = app.config.language
        parts = nodes.title(text=_HEADING(lang)), nodes.paragraph(text=_NOT_TAUGHT(lang))
        notice = nodes.admonition("", *parts, classes=["further-reading", "important"])
        next(doctree.findall(nodes.section)).insert(1, notice)


def _mark_navigation(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    lang, others = app.config.language, untaught()

    def tagged(link: re.Match[str]) -> str:
        is_other = (link["page"] or page) in others
        return link[0] + f' <small class="further-tag">{_LABEL(lang)}</small>' * is_other

    # In the sidebar, the link to the present page is "#".
    links = re.compile(r'href="(?:#|(?P<page>[\w-]+)\.html)">.*?(?=</a>)', re.DOTALL)
    context["mark_further_reading"] = lambda html: links.sub(tagged, html)
    if others and isinstance(app.builder, StandaloneHTMLBuilder) and page in app.builder.relations:
        context["prev"] = _neighbour(app.builder, page, 1)
        context["next"] = _neighbour(app.builder, page, 2)


def _neighbour(builder: StandaloneHTMLBuilder, page: str, side: int) -> dict[str, str] | None:
    """Whoever reads the course page by page stays within it."""
    found = builder.relations[page][side]
    while found in untaught() and page not in untaught():
        found = builder.relations[found][side]
    if not found:
        return None
    title = builder.render_partial(builder.env.titles[found])["title"]
    label = labelled(builder.config.language) if found in untaught() else ""
    return {"link": builder.get_relative_uri(page, found), "title": title + label}


def setup(app: Sphinx) -> None:
    app.add_directive("course-chapters", CourseChapters)
    app.connect("doctree-read", _add_notice)
    app.connect("html-page-context", _mark_navigation)
