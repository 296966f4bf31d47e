"""The result as it would stand in a paper."""

from lehrmodul._language import Text
from lehrmodul.analysis.document import Part
from lehrmodul.analysis.narrative.data import of_responses
from lehrmodul.analysis.narrative.multivariate import TEST_NAMES
from lehrmodul.analysis.narrative.univariate import sources
from lehrmodul.analysis.narrative.wording import Wording
from lehrmodul.analysis.one_response import OneResponse
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.several_responses import SeveralResponses

_TITLE = Text("Ergebnis im APA-Stil", "Result in APA style")
_A, _NO = Text("einen", "a"), Text("keinen", "no")
_AN_INTERACTION = Text("eine signifikante Wechselwirkung", "a significant interaction")
_NO_INTERACTION = Text("keine signifikante Wechselwirkung", "no significant interaction")
_MANOVA = Text(
    "Eine einfaktorielle MANOVA ergab {a} signifikanten Effekt von {group} auf {responses}, "
    "{statistic}, {test}, η² {size}.",
    "A one-way MANOVA showed {a} significant effect of {group} on {responses}, {statistic}, "
    "{test}, η² {size}.",
)
_DISCO = Text(
    "Ein DISCO-Test ({method}) ergab {a} signifikanten Unterschied der Verteilung von {responses} "
    "zwischen den Gruppen von {group}, *D* = {statistic}, {p}.",
    "A DISCO test ({method}) showed {a} significant difference in the distribution of {responses} "
    "between the groups of {group}, *D* = {statistic}, {p}.",
)
_DISCO_AFTER = Text(
    "Ein DISCO-Test ({method}) ergab {a} signifikanten Unterschied zwischen den Verteilungen der "
    "Gruppen, *D* = {statistic}, {p}.",
    "A DISCO test ({method}) showed {a} significant difference between the groups' distributions, "
    "*D* = {statistic}, {p}.",
)
_DISCO_UNTESTED = Text(
    "Die DISCO-Zerlegung (Index {index}) ergab *D* = {statistic}; ein Test wurde nicht gerechnet.",
    "The DISCO decomposition (index {index}) gave *D* = {statistic}; no test was carried out.",
)
_METHOD = Text(
    "Index {index}, {scale}{count} Permutationen", "index {index}, {scale}{count} permutations"
)
_Z_SCORES = Text("z-Werte, ", "z-scores, ")
_ONE_WAY = Text(
    "Eine einfaktorielle Varianzanalyse ergab {a} signifikanten Effekt von {group} auf "
    "{response}, {test}, η² {size}.",
    "A one-way ANOVA showed {a} significant effect of {group} on {response}, {test}, η² {size}.",
)
_TWO_WAY = Text(
    "Eine zweifaktorielle Varianzanalyse{of} (Quadratsummen vom Typ {type}) ergab {first}, und "
    "{last}.",
    "A two-way ANOVA{of} (type {type} sums of squares) showed {first}, and {last}.",
)
_EFFECT = Text("{a} signifikanten Effekt von {factor}", "{a} significant effect of {factor}")
_PARTIAL = Text("partielles η²", "partial η²")


def part(result: Analysis, say: Wording) -> Part:
    return Part("apa", say(_TITLE), "choice-reporting", [sentence(result, say)])


def sentence(result: Analysis, say: Wording) -> str:
    if isinstance(result, SeveralResponses):
        return " ".join(filter(None, [_manova(result, say), _disco(result, say)]))
    return _two_way(result, say) if result.sample.block else _one_way(result, say)


def _article(pvalue: float | None, say: Wording) -> str:
    return say(_A if say.significant(pvalue) else _NO)


def _manova(result: SeveralResponses, say: Wording) -> str:
    test = result.manova.get(result.settings.test)
    if test is None or test.pvalue is None:
        return ""
    # Λ cannot exceed 1, but V can, and so keeps its leading zero.
    value = (
        say.bounded(test.statistic, 3)
        if test.test == "wilks"
        else f"= {say.fixed(test.statistic, 3)}"
    )
    return say(
        _MANOVA,
        a=_article(test.pvalue, say),
        group=result.sample.group,
        responses=say.listing(result.sample.responses),
        statistic=f"{say(TEST_NAMES[test.test])} {value}",
        test=say.test("F", (test.df1, test.df2), test.f, test.pvalue),
        size=say.bounded(test.effect_size),
    )


def _disco(result: SeveralResponses, say: Wording) -> str:
    test = result.disco
    if test is None:
        return ""
    index, statistic = say.short(test.index), say.fixed(test.statistic)
    if test.pvalue is None:
        return "" if result.manova else say(_DISCO_UNTESTED, index=index, statistic=statistic)
    scale = say(_Z_SCORES) if result.settings.standardise else ""
    return say(
        _DISCO_AFTER if result.manova else _DISCO,
        method=say(_METHOD, index=index, scale=scale, count=test.permutations),
        a=_article(test.pvalue, say),
        group=result.sample.group,
        responses=say.listing(result.sample.responses),
        statistic=statistic,
        p=say.p(test.pvalue),
    )


def _f_test(result: OneResponse, row: str, say: Wording) -> tuple[float, str, str]:
    """A row's p-value, its F test and its partial η², which for one factor is η²."""
    fit = result.anova
    df, f, pvalue = (fit.table[column][row] for column in ("df", "f", "pvalue"))
    size = say.bounded(fit.effect_sizes["partial_eta_squared"][row])
    return pvalue, say.test("F", (df, fit.df_residual), f, pvalue), size


def _one_way(result: OneResponse, say: Wording) -> str:
    pvalue, test, size = _f_test(result, "a", say)
    group, response = result.sample.group, result.sample.responses[0]
    return say(
        _ONE_WAY, a=_article(pvalue, say), group=group, response=response, test=test, size=size
    )


def _two_way(result: OneResponse, say: Wording) -> str:
    clauses = []
    for row, factor in sources(result).items():
        pvalue, test, size = _f_test(result, row, say)
        if row == "interaction":
            finding = say(_AN_INTERACTION if say.significant(pvalue) else _NO_INTERACTION)
        else:
            finding = say(_EFFECT, a=_article(pvalue, say), factor=factor)
        clauses.append(f"{finding}, {test}, {say(_PARTIAL)} {size}")
    return say(
        _TWO_WAY,
        of=of_responses(result.sample, say),
        type="I" * result.settings.ss_type,
        first=", ".join(clauses[:-1]),
        last=clauses[-1],
    )
