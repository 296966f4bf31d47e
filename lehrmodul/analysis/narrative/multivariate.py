"""MANOVA, DISCO and their follow-up tests in words and tables."""

from lehrmodul._language import Text
from lehrmodul._table import TextTable
from lehrmodul.analysis.document import Block, Notice, Part
from lehrmodul.analysis.messages import explain
from lehrmodul.analysis.narrative import pairs
from lehrmodul.analysis.narrative.data import RESPONSE
from lehrmodul.analysis.narrative.univariate import SOURCE, TOTAL
from lehrmodul.analysis.narrative.wording import Wording, italic, records
from lehrmodul.analysis.settings import MOST_COMPARED_LEVELS
from lehrmodul.analysis.several_responses import SeveralResponses
from lehrmodul.stats.distance_components import Disco

TEST_NAMES = {"wilks": Text("Wilks' Λ", "Wilks' Λ"), "pillai": Text("Pillais *V*", "Pillai's *V*")}
_VALUE = Text("Wert", "Value")
_NO_MANOVA = Text(
    "Eine MANOVA ist hier nicht möglich; es bleibt DISCO. {reason}",
    "MANOVA is impossible here, which leaves DISCO. {reason}",
)
_NO_DISCO = Text("DISCO entfällt. {reason}", "DISCO is left out. {reason}")
_MANOVA_VERDICTS = (
    Text(
        "Keiner der beiden Tests lehnt die Nullhypothese gleicher Erwartungswertvektoren ab. Dass "
        "sie gleich sind, ist damit nicht gezeigt.",
        "Neither test rejects the null hypothesis of equal mean vectors. That does not show that "
        "they are equal.",
    ),
    Text(
        "Nur einer der beiden Tests lehnt die Nullhypothese gleicher Erwartungswertvektoren ab. "
        "Es gilt der Test, den Sie vorab gewählt haben (--test).",
        "Only one of the two tests rejects the null hypothesis of equal mean vectors. What counts "
        "is the test that you chose beforehand (--test).",
    ),
    Text(
        "Beide Tests lehnen die Nullhypothese ab: Die Erwartungswertvektoren sind nicht in allen "
        "Gruppen gleich.",
        "Both tests reject the null hypothesis: the mean vectors are not the same in all groups.",
    ),
)
_EXACT_WILKS = Text(
    "Raos *F* ist hier eine Näherung; die exakte Nullverteilung von Λ ergibt *p* = {p}.",
    "Rao's *F* is an approximation here; the exact null distribution of Λ gives *p* = {p}.",
)
_SOURCES = (Text("zwischen (S)", "between (S)"), Text("innerhalb (W)", "within (W)"), TOTAL)
_DISPERSION = Text("Dispersion", "Dispersion")
_RAW = Text("Index *a* = {index}, Rohwerte", "Index *a* = {index}, raw values")
_STANDARDISED = Text("Index *a* = {index}, z-Werte", "Index *a* = {index}, z-scores")
_RANDOM = Text(
    "{count} zufällige Permutationen mit Startwert {seed}.",
    "{count} random permutations with seed {seed}.",
)
_ENUMERATED = Text(
    "exakter Test mit allen {count} Zuordnungen.", "exact test with all {count} splits."
)
_UNTESTED = Text("ohne Permutationen, also ohne Test.", "no permutations, and so no test.")
_DISCO_REJECTS = Text(
    "DISCO lehnt die Nullhypothese gleicher Verteilungen ab.",
    "DISCO rejects the null hypothesis of equal distributions.",
)
_DISCO_RETAINS = Text(
    "DISCO lehnt die Nullhypothese gleicher Verteilungen nicht ab.",
    "DISCO does not reject the null hypothesis of equal distributions.",
)
_ANY_DIFFERENCE = Text(
    "Der Unterschied kann in Lage, Streuung oder Form liegen.",
    "The difference may lie in location, spread or shape.",
)
_MEANS_ONLY = Text(
    "Mit dem Index 2 erkennt der Test nur Unterschiede der Erwartungswerte.",
    "With index 2, the test sees only differences between the means.",
)
_FOLLOW_UP = Text("Anschlusstests", "Follow-up tests")
_ANOVAS = Text(
    "Eine Varianzanalyse je Zielvariable, mit *p*-Werten nach Holm:",
    "One ANOVA per response, with *p*-values adjusted by Holm's method:",
)
_EXPLORATORY = Text(
    "Der globale Test ist nicht signifikant; lesen Sie die folgenden Tests nur als Beschreibung.",
    "The overall test is not significant, so read the following tests as description only.",
)
_ONLY_JOINTLY = Text(
    "Keine Zielvariable zeigt den Unterschied für sich allein; er zeigt sich erst in ihrer "
    "Kombination.",
    "No response shows the difference on its own; it appears only in their combination.",
)
_PAIRS = Text(
    "Paarvergleiche für die Zielvariablen mit signifikanter Varianzanalyse.",
    "Pairwise comparisons for the responses whose ANOVA is significant.",
)
_DISCO_PAIRS = Text(
    "DISCO für jedes Paar von Gruppen, mit *p*-Werten nach Holm:",
    "DISCO for each pair of groups, with *p*-values adjusted by Holm's method:",
)


def parts(result: SeveralResponses, say: Wording) -> list[Part]:
    found = [
        Part("manova", "MANOVA", "wilks-test", _manova(result, say)),
        Part("disco", "DISCO", "disco-permutation", _disco(result, say)),
        Part("follow-up", say(_FOLLOW_UP), "choice-analysis", _follow_up(result, say)),
    ]
    return [part for part in found if part.blocks]


def _manova(result: SeveralResponses, say: Wording) -> list[Block]:
    if result.no_manova:
        return [Notice(say(_NO_MANOVA, reason=explain(result.no_manova, say.lang)))]
    header = ["Test", say(_VALUE), italic("F"), "ν₁", "ν₂", italic("p"), "η²"]
    rows = [
        [
            say(TEST_NAMES[name]),
            say.number(test.statistic, 4),
            say.number(test.f),
            say.df(test.df1),
            say.df(test.df2),
            say.pvalue(test.pvalue),
            say.number(test.effect_size),
        ]
        for name, test in result.manova.items()
    ]
    text = say(_MANOVA_VERDICTS[sum(say.significant(t.pvalue) for t in result.manova.values())])
    if result.wilks_exact_pvalue is not None:
        text += " " + say(_EXACT_WILKS, p=say.pvalue(result.wilks_exact_pvalue))
    return [TextTable(header, rows), text]


def _disco(result: SeveralResponses, say: Wording) -> list[Block]:
    if result.no_disco:
        return [Notice(say(_NO_DISCO, reason=explain(result.no_disco, say.lang)))]
    test, settings = result.disco, result.settings
    assert test is not None
    header = [say(SOURCE), italic("df"), say(_DISPERSION), italic("D"), italic("p")]
    rows = [
        [
            say(source),
            str(row.df),
            say.number(row.dispersion),
            say.number(row.statistic),
            say.pvalue(row.pvalue),
        ]
        for source, row in zip(_SOURCES, records(test.table), strict=True)
    ]
    scale = say(_STANDARDISED if settings.standardise else _RAW, index=say.short(test.index))
    method = _UNTESTED if test.pvalue is None else _ENUMERATED if test.exact else _RANDOM
    sentences = [f"{scale};", say(method, count=test.permutations, seed=settings.seed)]
    return [
        TextTable(header, rows),
        " ".join(sentences + [say(t) for t in _disco_verdict(test, say)]),
    ]


def _disco_verdict(test: Disco, say: Wording) -> list[Text]:
    if test.pvalue is None:
        return []
    rejects = say.significant(test.pvalue)
    meaning = [_MEANS_ONLY] if test.index == 2 else [_ANY_DIFFERENCE] if rejects else []
    return [_DISCO_REJECTS if rejects else _DISCO_RETAINS, *meaning]


def _follow_up(result: SeveralResponses, say: Wording) -> list[Block]:
    blocks = _anovas(result, say)
    if result.pairs:
        blocks.append(f"{say(_PAIRS)} {pairs.adjustment(result.settings.adjust, say)}")
    for response, table in result.pairs.items():
        blocks += pairs.mean_differences(response, table, say)
    if result.disco_pairs is not None:
        rows = [
            [f"{pair.first} – {pair.second}", say.number(pair.statistic), say.pvalue(pair.pvalue)]
            for pair in records(result.disco_pairs)
        ]
        grid = TextTable([say(pairs.PAIR), italic("D"), italic("p")], rows)
        blocks += [say(_DISCO_PAIRS), grid, pairs.verdict(result.disco_pairs, say)]
    if len(result.sample.levels(result.sample.group)) > MOST_COMPARED_LEVELS:
        blocks.append(pairs.too_many(result.sample.group, say))
    return blocks


def _anovas(result: SeveralResponses, say: Wording) -> list[Block]:
    if result.anovas is None:
        return []
    rows = [
        [
            row.response,
            say.number(row.f),
            str(row.df1),
            str(row.df2),
            say.pvalue(row.pvalue),
            say.number(row.eta_squared),
        ]
        for row in records(result.anovas)
    ]
    blocks: list[Block] = [
        say(_ANOVAS),
        TextTable([say(RESPONSE), italic("F"), "ν₁", "ν₂", italic("p"), "η²"], rows),
    ]
    if not say.significant(result.manova[result.settings.test].pvalue):
        return [say(_EXPLORATORY), *blocks]
    if not say.significant(result.anovas["pvalue"].min()):
        blocks.append(say(_ONLY_JOINTLY))
    return blocks
