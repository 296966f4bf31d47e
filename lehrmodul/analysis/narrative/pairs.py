"""Tables of pairwise comparisons."""

import pandas as pd

from lehrmodul._language import Text
from lehrmodul._table import TextTable
from lehrmodul.analysis.document import Block
from lehrmodul.analysis.narrative.wording import Wording, italic, records
from lehrmodul.analysis.settings import MOST_COMPARED_LEVELS

PAIR = Text("Paar", "Pair")
_DIFFERENCE = Text("Differenz", "Difference")
_INTERVAL = Text("{percent}-%-KI", "{percent}% CI")
_TOO_MANY = Text(
    "{factor} hat mehr als {most} Stufen; sie werden nicht paarweise verglichen.",
    "{factor} has more than {most} levels, which are not compared in pairs.",
)
_ADJUSTMENTS = {
    "none": Text(
        "*p*-Werte und Intervalle sind nicht korrigiert; das Niveau gilt nur für jeden Vergleich "
        "einzeln.",
        "The *p*-values and intervals are not adjusted; the level holds only for each comparison "
        "alone.",
    ),
    "holm": Text(
        "Die *p*-Werte sind je Tabelle nach Holm korrigiert, die Intervalle nach Bonferroni.",
        "In each table, the *p*-values are adjusted by Holm's method and the intervals by "
        "Bonferroni's.",
    ),
    "bonferroni": Text(
        "*p*-Werte und Intervalle sind je Tabelle nach Bonferroni korrigiert.",
        "In each table, the *p*-values and intervals are adjusted by Bonferroni's method.",
    ),
    "tukey": Text(
        "*p*-Werte und Intervalle sind je Tabelle nach Tukey korrigiert.",
        "In each table, the *p*-values and intervals are adjusted by Tukey's method.",
    ),
}
_DIFFERENT = Text("Signifikant verschieden: {pairs}.", "Significantly different: {pairs}.")
_ALL_DIFFERENT = Text(
    "Alle Paare unterscheiden sich signifikant.", "All pairs differ significantly."
)
_NONE_DIFFERENT = Text(
    "Kein Paar unterscheidet sich signifikant.", "No pair differs significantly."
)
_AND = Text("{first} und {second}", "{first} and {second}")


def adjustment(adjust: str, say: Wording) -> str:
    return say(_ADJUSTMENTS[adjust])


def too_many(factor: str, say: Wording) -> str:
    return say(_TOO_MANY, factor=factor, most=MOST_COMPARED_LEVELS)


def mean_differences(title: str, pairs: pd.DataFrame, say: Wording) -> list[Block]:
    interval = say(_INTERVAL, percent=say.short(100 * (1 - say.alpha)))
    separator = "; " if say.lang == "de" else ", "
    rows = [
        [
            f"{pair.first} − {pair.second}",
            say.number(pair.difference),
            f"[{say.number(pair.lower)}{separator}{say.number(pair.upper)}]",
            say.number(pair.se),
            say.number(pair.t),
            say.pvalue(pair.pvalue),
        ]
        for pair in records(pairs)
    ]
    header = [title, say(_DIFFERENCE), interval, *map(italic, ("SE", "t", "p"))]
    return [TextTable(header, rows), verdict(pairs, say)]


def verdict(pairs: pd.DataFrame, say: Wording) -> str:
    different = [
        say(_AND, first=pair.first, second=pair.second)
        for pair in records(pairs)
        if say.significant(pair.pvalue)
    ]
    if len(different) == len(pairs) > 1:
        return say(_ALL_DIFFERENT)
    return say(_DIFFERENT, pairs="; ".join(different)) if different else say(_NONE_DIFFERENT)
