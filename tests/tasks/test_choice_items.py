"""A test-wise student who knows no statistics does no better than chance at the choice items.

A strategy narrows each item down to some options and guesses among those; its score is the number
of items that it expects to get right. Blind guessing gets Binomial(n, p) items right, where p is
the mean of 1 / (number of options). A strategy may reach the 1 - LEVEL quantile of that: 9 of 23
items with four options. One that is fitted to the keys is the best of M candidates, and may reach
the 1 - LEVEL / M quantile.

A cue that few options carry moves a score little, however reliable it is. So the number of keys
that carry a cue must also lie in the central 1 - LEVEL of its exact distribution under random keys.

If a new item breaks a bound, reword options; a released sheet needs a new revision for that.
"""

import re
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from functools import cache, partial, reduce
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

from lehrmodul._language import LANGUAGES
from lehrmodul.tasks.catalogue import load_sheet, sheets
from lehrmodul.tasks.questions import CHAPTER_FOLDER, Choice, read_bank
from tests.book.sources import ROOT

LEVEL = 0.05
LETTERS = "abcd"

WORDS = {
    "reason": {
        "de": "denn|weil|da|deshalb|daher|also|damit",
        "en": "since|because|as (?:it|an?|the)|so|hence|therefore",
    },
    "absolute": {
        "de": "immer|nie|niemals|stets|nur|allein|alle[mnrs]?|jede[mnrs]?|genau|muss|sicher",
        "en": "always|never|only|alone|all|every|each|any|exactly|must|sure",
    },
    "hedge": {
        "de": "kann|können|könnten?|darf|dürfen|wohl|eher|etwa|vermutlich|meist|sollte",
        "en": "may|might|can|could|probably|tends?|about|usually|should",
    },
    "negation": {
        "de": "nicht|nichts|kein|keine[mnrs]?|nein|nie|ohne",
        "en": "not|no|none|nothing|neither|never|cannot|without",
    },
}


class Seen(NamedTuple):
    """An item in one language, with the keys that a student may have met before."""

    prompt: str
    options: dict[str, str]
    key: str
    place: int  # on its sheet or in its chapter
    previous_key: str | None
    first_key: str | None  # in revision 1


def choices(tasks):
    return [task for task in tasks if isinstance(task, Choice)]


@cache
def items_of(source, lang):
    current = [load_sheet(name) for name in sheets()]
    first = [choices(sheet.at(1).tasks) for sheet in current if sheet.revision > 1]
    match source:
        case "sheets":
            pages = [choices(sheet.tasks) for sheet in current]
        case "chapters":
            paths = sorted((ROOT / CHAPTER_FOLDER).glob("*.toml"))
            pages = [read_bank(path).choices for path in paths]
        case "revision 1":
            pages = first
    first_keys = {item.id: item.key.letter for page in first for item in page}
    seen = []
    for page in pages:
        for place, item in enumerate(page):
            options = {option.letter: option.text(lang) for option in item.options}
            earlier = seen[-1].key if seen else None, first_keys.get(item.id)
            seen.append(Seen(item.prompt(lang), options, item.key.letter, place, *earlier))
    return seen


def shown(text):
    """The text at about its length on the page, where a LaTeX command is one symbol."""
    text = re.sub(r"\\(bar|hat|text|operatorname|sqrt)\b", "", text)
    return re.sub(r"[${}^_]", "", re.sub(r"\\[A-Za-z]+", "§", text))


def stems(text):
    return {word[:6] for word in re.findall(r"[^\W\d_]{5,}", shown(text).lower())}


def length(item, text):
    return len(shown(text))


def overlap(item, text):
    return len(stems(text) & stems(item.prompt))


def similarity(item, text):
    def tokens(option):
        return re.findall(r"\w+|[=<>+-]", option.lower())

    others = item.options.values()
    return sum(SequenceMatcher(None, tokens(text), tokens(other)).ratio() for other in others)


def ranked(measure, rank, item, lang):
    """The options that have this rank, from the smallest, with all that tie with them."""
    values = {letter: round(measure(item, text), 9) for letter, text in item.options.items()}
    wanted = sorted(values.values())[rank]
    return {letter for letter, value in values.items() if value == wanted}


def worded(kind, item, lang):
    pattern = re.compile(rf"\b({WORDS[kind][lang]})\b", re.IGNORECASE)
    return {letter for letter, text in item.options.items() if pattern.search(text)}


def lettered(letter, item, lang):
    return {letter} & set(item.options)


# Each gives the letters of the options that carry it.
CUES = {
    **{f"letter {letter}": partial(lettered, letter) for letter in LETTERS},
    "previous key": lambda item, lang: lettered(item.previous_key, item, lang),
    "key of revision 1": lambda item, lang: lettered(item.first_key, item, lang),
    "shortest": partial(ranked, length, 0),
    "second shortest": partial(ranked, length, 1),
    "second longest": partial(ranked, length, -2),
    "longest": partial(ranked, length, -1),
    **{kind: partial(worded, kind) for kind in WORDS},
    "most overlap with the prompt": partial(ranked, overlap, -1),
    "least overlap with the prompt": partial(ranked, overlap, 0),
    "most like the others": partial(ranked, similarity, -1),
    "least like the others": partial(ranked, similarity, 0),
}


def narrowing(*steps):
    """Prefer or avoid one cue after the other, as long as an option is left."""

    def play(items, lang):
        score = 0
        for item in items:
            left = set(item.options)
            for verb, cue in steps:
                marked = CUES[cue](item, lang)
                left = (left & marked if verb == "prefer" else left - marked) or left
            score += (item.key in left) / len(left)
        return score, 1

    return play


def fitted(slot):
    """Give all items of a slot one letter: the one that is right most often there."""

    def play(items, lang):
        keys = defaultdict(Counter)
        for position, item in enumerate(items):
            keys[slot(position, item)][item.key] += 1
        return sum(max(count.values()) for count in keys.values()), len(LETTERS) ** len(keys)

    return play


def periodic(period):
    return fitted(lambda position, item: position % period)


WARY = (("avoid", "absolute"), ("avoid", "reason"))

# Each gives its score and the number of candidates of which it is the best.
STRATEGIES = {
    **{f"{verb} {cue}": narrowing((verb, cue)) for cue in CUES for verb in ("prefer", "avoid")},
    "wary, then shortest": narrowing(*WARY, ("prefer", "shortest")),
    "wary, then hedge, then longest": narrowing(*WARY, ("prefer", "hedge"), ("prefer", "longest")),
    "wary, then most like the others": narrowing(*WARY, ("prefer", "most like the others")),
    "reason, absolute, then longest": narrowing(
        ("prefer", "reason"), ("prefer", "absolute"), ("prefer", "longest")
    ),
    **{f"best pattern of period {period}": periodic(period) for period in range(2, 7)},
    "best pattern for every page": fitted(lambda position, item: item.place),
    "best letter for each key of revision 1": fitted(lambda position, item: item.first_key),
    "best letter after each key": fitted(lambda position, item: item.previous_key),
}


def score_and_bound(strategy, source, lang):
    items = items_of(source, lang)
    score, candidates = STRATEGIES[strategy](items, lang)
    chance = np.mean([1 / len(item.options) for item in items])
    return round(score, 9), stats.binom.isf(LEVEL / candidates, len(items), chance)


def keys_and_limits(cue, source, lang):
    marks = [(item, CUES[cue](item, lang)) for item in items_of(source, lang)]
    shares = [len(marked) / len(item.options) for item, marked in marks]
    cdf = reduce(np.convolve, ([1 - share, share] for share in shares)).cumsum()
    low, high = np.searchsorted(cdf, [LEVEL / 2, 1 - LEVEL / 2])
    return sum(item.key in marked for item, marked in marks), low, high


in_both_languages = pytest.mark.parametrize("lang", LANGUAGES)
everywhere = pytest.mark.parametrize("source", ["sheets", "chapters"])


@in_both_languages
@everywhere
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_no_strategy_beats_chance(strategy, source, lang):
    score, bound = score_and_bound(strategy, source, lang)
    assert score <= bound


@in_both_languages
@everywhere
@pytest.mark.parametrize("cue", CUES)
def test_keys_carry_a_cue_as_often_as_other_options(cue, source, lang):
    keys, low, high = keys_and_limits(cue, source, lang)
    assert low <= keys <= high


@in_both_languages
@pytest.mark.parametrize(
    "strategy", ["best pattern of period 6", "wary, then shortest", "prefer key of revision 1"]
)
def test_revision_1_can_be_guessed(strategy, lang):
    score, bound = score_and_bound(strategy, "revision 1", lang)
    assert score > bound


@in_both_languages
@pytest.mark.parametrize("cue", ["reason", "previous key"])
def test_the_keys_of_revision_1_shun_a_cue(cue, lang):
    keys, low, _ = keys_and_limits(cue, "revision 1", lang)
    assert keys < low


@in_both_languages
@everywhere
def test_no_key_is_much_longer_than_all_other_options(source, lang):
    for item in items_of(source, lang):
        others = [text for letter, text in item.options.items() if letter != item.key]
        longest = max(length(item, text) for text in others)
        assert length(item, item.options[item.key]) <= 1.1 * longest + 5, item.prompt
