"""An ANOVA and its post hoc comparisons in words and tables."""

import pandas as pd

from lehrmodul._language import Text
from lehrmodul._table import TextTable
from lehrmodul.analysis.document import Block, Notice, Part
from lehrmodul.analysis.narrative import pairs
from lehrmodul.analysis.narrative.wording import Wording, italic, records
from lehrmodul.analysis.one_response import OneResponse

SOURCE = Text("Quelle", "Source")
TOTAL = Text("gesamt", "total")
_RESIDUAL = Text("Residuum", "residual")
_ONE_WAY = Text("Einfaktorielle Varianzanalyse", "One-way ANOVA")
_TWO_WAY = Text("Zweifaktorielle Varianzanalyse", "Two-way ANOVA")
_PARTIAL = Text("part. η²", "partial η²")
_SS_TYPE = Text("Quadratsummen vom Typ {type}.", "Type {type} sums of squares.")
_UNBALANCED = Text(
    "Der Plan ist unbalanciert: Die Quadratsummen hängen vom Typ ab (--ss-type), und die "
    "Paarvergleiche verwenden geschätzte Randmittel.",
    "The design is unbalanced: the sums of squares depend on the type (--ss-type), and the "
    "pairwise comparisons use estimated marginal means.",
)
_SIGNIFICANT = Text(
    "Der Effekt von {source} ist signifikant.", "The effect of {source} is significant."
)
_NOT_SIGNIFICANT = Text(
    "Der Effekt von {source} ist nicht signifikant.", "The effect of {source} is not significant."
)
_POST_HOC = Text("Paarvergleiche", "Post hoc comparisons")
_INTERACTION = Text(
    "Wegen der Wechselwirkung hängen die Unterschiede von der Stufe des anderen Faktors ab. Die "
    "Vergleiche zeigen nur ihren Durchschnitt.",
    "Because of the interaction, the differences depend on the level of the other factor. The "
    "comparisons show only their average.",
)
_LSD = Text(
    "Grenzdifferenz ohne Korrektur: {lsd}.",
    "Least significant difference, without adjustment: {lsd}.",
)


def sources(result: OneResponse) -> dict[str, str]:
    """The tested rows of the table, with the names of their factors."""
    factors = result.sample.factors
    names = dict(zip("ab", factors, strict=False))
    if result.settings.interaction:
        names["interaction"] = " × ".join(factors)
    return names


def parts(result: OneResponse, say: Wording) -> list[Part]:
    title, section = (_TWO_WAY, "blocks-tests") if result.sample.block else (_ONE_WAY, "anova-test")
    return [
        Part("anova", say(title), section, [_table(result, say), _verdict(result, say)]),
        Part("post-hoc", say(_POST_HOC), "posthoc-multiplicity", _post_hoc(result, say)),
    ]


def _table(result: OneResponse, say: Wording) -> TextTable:
    names = sources(result) | {"residual": say(_RESIDUAL), "total": say(TOTAL)}
    sizes = result.anova.effect_sizes["partial_eta_squared"]
    rows = [
        [
            names[row.Index],
            say.df(row.df),
            *(say.number(value) for value in (row.ss, row.ms, row.f)),
            say.pvalue(row.pvalue),
            say.number(sizes.get(row.Index)),
        ]
        for row in records(result.anova.table)
    ]
    size = say(_PARTIAL) if result.sample.block else "η²"
    return TextTable([say(SOURCE), *map(italic, ("df", "SS", "MS", "F", "p")), size], rows)


def _verdict(result: OneResponse, say: Wording) -> str:
    pvalues = result.anova.table["pvalue"]
    sentences = [
        say(_SIGNIFICANT if say.significant(pvalues[row]) else _NOT_SIGNIFICANT, source=name)
        for row, name in sources(result).items()
    ]
    if result.anova.ss_type:
        sentences.append(say(_SS_TYPE, type="I" * result.anova.ss_type))
        cells = pd.Series(result.sample.data.groupby(result.sample.factors, observed=False).size())
        if cells.nunique() > 1:
            sentences.append(say(_UNBALANCED))
    return " ".join(sentences)


def _post_hoc(result: OneResponse, say: Wording) -> list[Block]:
    blocks: list[Block] = [pairs.adjustment(result.settings.adjust, say)] if result.pairs else []
    if say.significant(result.anova.table["pvalue"].get("interaction")):
        blocks.append(Notice(say(_INTERACTION)))
    for factor in result.sample.factors:
        if factor not in result.pairs:
            blocks.append(pairs.too_many(factor, say))
            continue
        grid, verdict = pairs.mean_differences(factor, result.pairs[factor], say)
        if factor in result.lsd:
            verdict = f"{verdict} {say(_LSD, lsd=say.number(result.lsd[factor]))}"
        blocks += [grid, verdict]
    return blocks
