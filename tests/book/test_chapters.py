"""Every chapter has the parts that the outline and the rest of the course rely on."""

import re

import pytest

from lehrmodul._outline import CHAPTERS, SECTIONS
from tests.book.sources import BANKS, PAGES, figure_options, read_page

CLOSING = {
    "de": ["Häufige Fehler", "Zusammenfassung", "Selbstkontrollfragen", "Quiz", "Übungsblatt"],
    "en": ["Common mistakes", "Summary", "Self-check questions", "Quiz", "Exercise sheet"],
}

in_both_languages = pytest.mark.parametrize("lang", CLOSING)


def test_the_contents_follow_the_outline():
    assert [name for name in PAGES if name[0].isdigit()] == list(CHAPTERS) == list(BANKS)


@in_both_languages
@pytest.mark.parametrize("name", CHAPTERS)
def test_sections_follow_the_outline(name, lang):
    heading = r"^(?:\(([\w-]+)\)=\n+)?## (.+)$"
    sections = re.findall(heading, read_page(lang, name).markdown, re.MULTILINE)
    own, closing = sections[: -len(CLOSING[lang])], sections[-len(CLOSING[lang]) :]
    numbered = [(label, f"{int(name[:2])}.{i}") for i, (label, _) in enumerate(own, start=1)]
    assert own and numbered == [(s.label, s.number) for s in SECTIONS.values() if s.page == name]
    assert [title for _, title in closing] == CLOSING[lang]


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_opens_with_objectives_and_ends_with_practice(name):
    structure = read_page("en", name).structure
    assert structure[:4] == [f"(ch-{name})=", "#", "{admonition}", ":class: objectives"]
    directives = [part.split()[0] for part in structure if part.startswith("{")]
    assert directives[-3:] == ["{self-check}", "{quiz}", "{sheet}"]


@in_both_languages
@pytest.mark.parametrize("name", PAGES)
def test_figures_have_a_caption_and_an_alt_text_of_their_own(name, lang):
    for cell in read_page(lang, name).code_cells:
        if re.search(r"^figure\(", cell.source, re.MULTILINE):
            caption = figure_options(cell, "figure").get("caption")
            alt = figure_options(cell, "image").get("alt", "")
            assert caption, cell.source
            assert len(alt.split()) >= 8, cell.source
            assert alt != caption
