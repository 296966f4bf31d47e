"""Every page in both languages. The `reader` also fails a test on errors and outside requests."""

import pytest

from tests.book.sources import PAGES
from tests.browser.reader import DESKTOP, PHONE

EVERY_PAGE = ["index", *(f"{lang}/{name}" for lang in ("de", "en") for name in [*PAGES, "search"])]
# Contrast takes two fifths of a page's time, and the editions agree in all that gives a colour.
SAME_COLOURS = {f"{('de', 'en')[position % 2]}/{name}" for position, name in enumerate(PAGES)}

UNRENDERED_FORMULAS = r"""() => {
    const faulty = [...document.querySelectorAll("article .math")]
        .filter((formula) => !formula.querySelector("mjx-container:not(:has(mjx-merror))"))
        .map((formula) => formula.textContent);
    const text = document.body.cloneNode(true);
    text.querySelectorAll("pre, code, script, style, .math").forEach((part) => part.remove());
    return [...faulty, ...(text.textContent.match(/.{0,20}(\$|\\[a-zA-Z(\[]).{0,20}/g) ?? [])];
}"""

# The theme clips what is too wide, so the page's own width does not tell all.
TOO_WIDE = """() => {
    const width = document.documentElement.clientWidth;
    const boxes = "html, body, main, .bd-article-container, article";
    return [...document.querySelectorAll(boxes)]
        .filter((box) => box.scrollWidth > width)
        .map((box) => `${box.localName}.${box.className}: ${box.scrollWidth} px`);
}"""


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_page_renders_is_accessible_and_fits_a_phone(reader, name):
    reader.page.set_viewport_size(PHONE)
    page = reader.open(name)
    reader.unfold()
    assert page.evaluate(UNRENDERED_FORMULAS) == []
    reader.settle()
    assert page.evaluate(TOO_WIDE) == []
    assert reader.serious_findings("scrollable-region-focusable", "link-name", "button-name") == []
    page.set_viewport_size(DESKTOP)
    assert reader.serious_findings(but=["color-contrast"] if name in SAME_COLOURS else []) == []


@pytest.mark.parametrize("name", ["index", "de/04-wilks", "en/sheets", "en/getting-started"])
def test_dark_mode_has_enough_contrast(reader, name):
    reader.page.emulate_media(color_scheme="dark")
    page = reader.open(name)
    reader.unfold()
    ground = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/g)")
    assert max(map(int, ground[:3])) < 60
    assert reader.serious_findings("color-contrast") == []


def test_the_checks_notice_a_faulty_page(reader):
    page = reader.open("en/notation")
    page.set_viewport_size(PHONE)
    page.evaluate(
        r"""async () => {
            document.querySelector("article").innerHTML = `
                <span class="math">\\(\\nosuchmacro\\)</span>
                <p style="width: 900px; color: #ddd">A lone $x</p>`;
            await MathJax.typesetPromise();
            console.error("a fault");
        }"""
    )
    assert len(page.evaluate(UNRENDERED_FORMULAS)) == 2
    assert page.evaluate(TOO_WIDE)
    assert reader.serious_findings("color-contrast")
    assert "a fault" in reader.problems.pop()
    # The same server, but above the site's folder.
    page.evaluate("fetch('/elsewhere').catch(() => {})")
    reader.settle()
    assert any("request outside the site" in problem for problem in reader.problems)
    reader.problems.clear()


def test_formulas_keep_their_punctuation_and_scroll_only_when_too_wide(reader):
    reader.page.set_viewport_size(PHONE)
    page = reader.open("de/04-wilks")
    reader.unfold()
    reader.settle()
    formulas = page.locator("article span.math")
    after = formulas.evaluate_all("(all) => all.map((box) => box.nextSibling?.data ?? '')")
    assert [text for text in after if text.startswith(tuple(".,:?)"))] == []
    scrolling = page.locator("article span.math.scrolls-on")
    widths = scrolling.evaluate_all("(all) => all.map((box) => box.clientWidth)")
    assert [width for width in widths if width < PHONE["width"] / 2] == []
