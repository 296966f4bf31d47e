"""The explorers, worked as a reader would, against the numbers of the reference."""

import numpy as np
import pytest
from playwright.sync_api import expect

from lehrmodul.course.explorers import EXPLORERS
from lehrmodul.course.explorers.render import shown
from tests.browser.reader import PHONE

PAGES = {"manova": "04-wilks", "blocks": "07-two-way-anova", "disco": "10-disco-test"}

every_explorer = pytest.mark.parametrize("name", EXPLORERS)

_MOVE = """(root, values) => {
    for (const input of root.querySelectorAll("input")) {
        input.value = values[input.name];
        input.dispatchEvent(new Event("input", { bubbles: true }));
    }
}"""
_CELLS = """root => Object.fromEntries([...root.querySelectorAll("[data-result]")].map(
    cell => [cell.dataset.result, {...cell.dataset, text: cell.textContent}]))"""
_CUT_OFF = """root => [...root.querySelectorAll("svg > *")].filter(shape => {
    const [box, frame] = [shape, shape.parentNode].map(e => e.getBoundingClientRect());
    return /NaN|Infinity/.test(shape.outerHTML) || box.left < frame.left - 1
        || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
}).map(shape => shape.outerHTML)"""


def open_explorer(reader, name, lang):
    root = reader.open(f"{lang}/{PAGES[name]}").locator(f"#explorer-{name}")
    expect(root.get_by_role("slider").first).to_be_enabled()
    return root


def assert_shows(root, explorer, values, lang):
    cells, expected = root.evaluate(_CELLS), explorer.results(values)
    assert set(cells) == set(expected)
    for key, cell in cells.items():
        # A p-value is held to its relative error, however small it is.
        noise = 0 if key.startswith("p_") else 1e-9
        value = float(cell["value"])
        assert value == pytest.approx(expected[key], rel=1e-8, abs=noise), (key, values)
        # A value halfway between two roundings may be shown as either.
        roundings = {
            shown(key, value * f, int(cell["decimals"]), lang) for f in (1 - 1e-9, 1 + 1e-9)
        }
        assert cell["text"] in roundings, (key, values)
    assert root.evaluate(_CUT_OFF) == [], values


def settings(explorer):
    """All sliders at the left, all at the right, and positions drawn at random."""
    rng = np.random.default_rng(0)
    stops = {
        s.key: np.arange(s.lowest, s.highest + s.step / 2, s.step).round(6)
        for s in explorer.sliders
    }
    picks = [np.min, np.max, *[rng.choice] * 6]
    return [{key: float(pick(values)) for key, values in stops.items()} for pick in picks]


@every_explorer
def test_sliders_and_buttons_give_the_numbers_of_the_reference(reader, name):
    explorer, root = EXPLORERS[name], open_explorer(reader, name, "en")
    pictures = set()
    for values in settings(explorer):
        root.evaluate(_MOVE, values)
        assert_shows(root, explorer, values, "en")
        pictures.add(root.locator("svg").first.inner_html())
    assert len(pictures) == len(settings(explorer))

    for preset in explorer.presets:
        root.get_by_role("button", name=preset.label.en, exact=True).click()
        expect(root.get_by_role("button", pressed=True)).to_have_text([preset.label.en])
        assert_shows(root, explorer, explorer.values(preset), "en")


@every_explorer
def test_the_german_explorer_works_by_keyboard_on_a_dark_phone(reader, name):
    reader.page.set_viewport_size(PHONE)
    reader.page.emulate_media(color_scheme="dark")
    explorer, root = EXPLORERS[name], open_explorer(reader, name, "de")
    values, address = explorer.values(explorer.presets[0]), reader.page.url
    for slider in explorer.sliders:
        control = root.locator(f"input[name={slider.key}]")
        control.press("ArrowRight")
        values[slider.key] = round(slider.start + slider.step, 6)
        expect(control).to_have_attribute(
            "aria-valuetext", f"{values[slider.key]:.1f}".replace(".", ",")
        )
    assert_shows(root, explorer, values, "de")
    expect(root.get_by_role("status")).to_contain_text(root.locator("td").last.inner_text())
    # The theme would turn the page on an arrow key.
    assert reader.page.url == address
    assert root.evaluate("e => e.scrollWidth <= e.clientWidth")
    expect(root).not_to_have_css("background-color", "rgb(255, 255, 255)")
