"""The two glossaries are one list of terms, each edition in its own order."""

import re
import unicodedata

import pytest

from tests.book.sources import read_page


def entries(lang):
    """The term, its translation, and the label of the section that explains it."""
    source = read_page(lang, "glossary").source
    found = re.findall(r"^(.+) · \*(.+)\*\n: .+[`<]([\w-]+)>?`\)\.$", source, re.MULTILINE)
    assert len(found) == source.count("\n: ") > 0
    return found


def test_both_editions_pair_the_same_terms():
    assert sorted(entries("de")) == sorted((de, en, label) for en, de, label in entries("en"))


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_terms_are_in_alphabetical_order(lang):
    terms = [unicodedata.normalize("NFD", term.casefold()) for term, _, _ in entries(lang)]
    keys = [re.sub("[^a-z ]", "", term.split(",")[0]) for term in terms]
    assert keys == sorted(keys)
