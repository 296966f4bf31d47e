"""The built site, as far as it can be judged without a browser."""

import re
from functools import cache
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from lehrmodul._outline import CHAPTERS, SECTIONS
from lehrmodul.tasks.catalogue import find_task, sheets
from tests.book.sources import PAGES, QUESTIONS

in_both_languages = pytest.mark.parametrize("lang", ["de", "en"])


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return {element["id"] for element in parsed(path).find_all(id=True)}


def test_no_link_is_broken(site):
    broken = []
    for page in site.rglob("*.html"):
        for element in parsed(page).select("[href], [src]"):
            address = urlsplit(element.get("href") or element.get("src", ""))
            if address.scheme:
                continue
            target = (page.parent / unquote(address.path)).resolve() if address.path else page
            found = target.is_file() and target.is_relative_to(site)
            if not found or (address.fragment and unquote(address.fragment) not in anchors(target)):
                broken.append(f"{page.relative_to(site)}: {address.geturl()}")
    assert broken == []


@in_both_languages
def test_sections_are_numbered_as_feedback_cites_them(site, lang):
    for section in SECTIONS.values():
        label = parsed(site / lang / f"{section.page}.html").find(id=section.label)
        assert label.find_next(class_="section-number").text.strip() == section.number


@in_both_languages
def test_the_sheets_come_without_solutions(site, lang):
    for name in sheets():
        notebook = nbformat.read(site / lang / "sheets" / f"{name}.ipynb", as_version=4)
        assert notebook.metadata.lehrmodul.lang == lang
        assert not re.search("BEGIN (SOLUTION|HIDDEN)", nbformat.writes(notebook))


@in_both_languages
def test_a_sheet_is_offered_by_the_chapters_that_the_overview_names(site, lang):
    offered = [
        (f"{name}.html", parsed(site / lang / f"{name}.html").select_one(".sheet-download")["href"])
        for name in CHAPTERS
    ]
    listed = [
        (urlsplit(link["href"]).path, card.select_one(".sheet-download")["href"])
        for card in parsed(site / lang / "sheets.html").select(".sheet")
        for link in card.select("a.reference")
    ]
    assert listed == offered
    assert {sheet for _, sheet in listed} == {f"sheets/{name}.ipynb" for name in sheets()}


@in_both_languages
def test_every_numbered_question_leads_to_a_section_and_a_sheet(site, lang):
    entries = parsed(site / lang / "questions.html").select(".self-check")
    assert [entry.span.text for entry in entries] == QUESTIONS
    for entry in entries:
        section, *sheets = (link["href"] for link in entry.select(".reading a"))
        assert section.split(".")[0] in CHAPTERS
        assert sheets
        assert all(link.startswith("sheets.html#sheet-") for link in sheets)


def test_the_map_gives_the_numbers_that_the_tasks_have_in_the_notebooks(site):
    mapped = {
        (entry.span.text, link["href"].removeprefix("sheets.html#sheet-"), number)
        for entry in parsed(site / "en" / "questions.html").select(".self-check")
        for link in entry.select(".reading a")[1:]
        for number in re.findall(r"\d+", link.next_sibling)
    }
    covered = set()
    for name in sheets():
        text = (site / "en" / "sheets" / f"{name}.ipynb").read_text(encoding="utf-8")
        for number, task in re.findall(r"### Task (\d+).*?Task: (\w+)", text, re.DOTALL):
            covered |= {(question, name, number) for question in find_task(task).covers}
    assert mapped == covered


ENGLISH = re.compile(
    r"\b(the|and|of|to|this|with|for|Proof|Theorem|Figure|Fig|Table|Section|Chapter|Search|Toggle"
    r"|Main|Page|Contents|Show|Hide|Note|Warning|True|False|NaN|mean|means|between|within|total"
    r"|statistic|pvalue|rate|size|group|power|value)\b"
)


@pytest.mark.parametrize("name", [name for name in [*PAGES, "search"] if name != "bibliography"])
def test_no_english_is_left_in_german_labels(site, name):
    page = BeautifulSoup((site / "de" / f"{name}.html").read_text(encoding="utf-8"), "html.parser")
    # Prose may quote an English term, and a citation's tooltip is the English title of its work.
    labels = "h1, h2, h3, summary, button, .admonition-title, .caption-number, .cell_output"
    for part in page.select("script, style, code, .math, .onlyprint, [href^='bibliography.html#']"):
        part.extract()
    texts = [element.get_text(" ") for element in page.select(labels)]
    for attribute in ("title", "aria-label", "placeholder", "alt"):
        texts += [element[attribute] for element in page.select(f"[{attribute}]")]
    page.select_one("article, .bd-search-container").extract()
    texts += page.body.stripped_strings
    assert [text for text in texts if ENGLISH.search(text)] == []


@pytest.mark.parametrize("name", PAGES)
def test_german_results_have_decimal_commas(site, name):
    for output in parsed(site / "de" / f"{name}.html").select(".cell_output .output"):
        assert not re.search(r"\d\.\d", output.get_text(" "))
