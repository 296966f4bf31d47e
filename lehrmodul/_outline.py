"""The book's chapters and numbered sections, for everything that links to them."""

import os
from dataclasses import dataclass

from lehrmodul._language import Text

# Where `lehrmodul build --serve` shows the book.
LOCAL_BOOK_URL = "http://localhost:8000"

# Page name -> labels of its first sections, in order. A test holds the pages to this.
CHAPTERS: dict[str, tuple[str, ...]] = {
    "01-scenario": (
        "scenario-question",
        "scenario-description",
        "scenario-separate-tests",
        "scenario-hidden-difference",
    ),
    "02-model": ("model-definition", "model-estimators", "model-unbiasedness", "model-hypotheses"),
    "03-decomposition": ("sscp-matrices", "sscp-theorem", "sscp-computation", "sscp-simulation"),
    "04-wilks": (
        "wilks-definition",
        "wilks-exact-cases",
        "wilks-rao",
        "wilks-test",
        "wilks-simulation",
        "wilks-exact-distribution",
    ),
    "05-pillai": (
        "pillai-definition",
        "pillai-test",
        "pillai-simulation",
        "pillai-overview",
        "pillai-effect-size",
        "pillai-permutation",
    ),
    "06-one-way-anova": ("anova-sums", "anova-test", "anova-distances", "anova-ranks"),
    "07-two-way-anova": (
        "blocks-design",
        "blocks-model",
        "blocks-decomposition",
        "blocks-tests",
        "blocks-gain",
    ),
    "08-post-hoc": (
        "posthoc-pairs",
        "posthoc-multiplicity",
        "posthoc-residuals",
        "posthoc-unbalanced",
        "posthoc-example",
    ),
    "09-distance-components": (
        "disco-distances",
        "disco-decomposition",
        "disco-classical",
        "disco-expectations",
    ),
    "10-disco-test": (
        "disco-statistic",
        "disco-bound",
        "disco-permutation",
        "disco-index",
        "disco-residuals",
    ),
    "11-which-test": (
        "choice-size-power",
        "choice-box",
        "choice-guide",
        "choice-analysis",
        "choice-reporting",
        "choice-software",
    ),
}

_SECTION = Text("Abschnitt {number}", "section {number}")


@dataclass(frozen=True)
class Section:
    label: str
    page: str
    number: str

    def name(self, lang: str) -> str:
        """How running text refers to the section: "section 2.2"."""
        return _SECTION(lang, number=self.number)

    def url(self, lang: str, base: str | None = None) -> str:
        """The section's address in the book at ``base``, by default at `book_url`."""
        return f"{(base or book_url()).rstrip('/')}/{lang}/{self.page}.html#{self.label}"


SECTIONS: dict[str, Section] = {
    label: Section(label, page, f"{chapter}.{position}")
    for chapter, (page, labels) in enumerate(CHAPTERS.items(), start=1)
    for position, label in enumerate(labels, start=1)
}


def book_url() -> str:
    """Where the book is published: ``LEHRMODUL_BOOK_URL``, or else the local server."""
    return os.environ.get("LEHRMODUL_BOOK_URL") or LOCAL_BOOK_URL
