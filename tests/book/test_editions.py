"""The two editions differ in their words and in nothing else."""

import pytest

from tests.book.numbers import decimal_points, stated_numbers, unchecked_numbers
from tests.book.sources import PAGES, ROOT, Page, read_page

ASPECTS = ["structure", "code", "displayed_formulas", "stated_formulas", "references"]


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_contents_list_every_page(lang):
    assert {page.stem for page in (ROOT / "book" / lang).glob("*.md")} == set(PAGES)


@pytest.mark.parametrize("aspect", ASPECTS)
@pytest.mark.parametrize("name", PAGES)
def test_editions_agree(name, aspect):
    assert getattr(read_page("de", name), aspect) == getattr(read_page("en", name), aspect)


@pytest.mark.parametrize("name", PAGES)
def test_editions_state_the_same_numbers(name):
    assert stated_numbers(read_page("de", name)) == stated_numbers(read_page("en", name))


@pytest.mark.parametrize("name", PAGES)
def test_numbers_in_the_text_are_checked_by_the_code(name):
    assert unchecked_numbers(read_page("en", name)) == set()


@pytest.mark.parametrize("name", PAGES)
def test_german_has_decimal_commas(name):
    assert decimal_points(read_page("de", name)) == []


SAMPLE = r"""(start)=
# Title

With $n = 45$ we get 0.157 and $p = 8.3 \cdot 10^{-16}$; see {ref}`this <there>`.

$$
T = B + W
$$ (eq-sum)

```{code-cell}
x = 1  # one
quoted("0.157", x)
quoted("8.3e-16", x)
```
"""


@pytest.mark.parametrize(
    ("aspect", "old", "new"),
    [
        ("structure", "# Title", "## Title"),
        ("structure", "(start)", "(begin)"),
        ("structure", "eq-sum", "eq-total"),
        ("code", "x = 1", "x = 2"),
        ("displayed_formulas", "B + W", "B - W"),
        ("stated_formulas", "n = 45", "n = 54"),
        ("references", "<there>", "<elsewhere>"),
    ],
)
def test_the_comparison_notices_a_difference(aspect, old, new):
    changed = Page(SAMPLE.replace(old, new), "en")
    assert getattr(changed, aspect) != getattr(Page(SAMPLE, "en"), aspect)


@pytest.mark.parametrize(
    ("old", "new", "unchecked"),
    [
        ("Title", "Titel", set()),
        ("get 0.157", "get 0.158", {"0.158"}),
        ("{-16}", "{-15}", {"8.3e-15"}),
    ],
)
def test_an_unchecked_number_is_noticed(old, new, unchecked):
    assert unchecked_numbers(Page(SAMPLE.replace(old, new), "en")) == unchecked
