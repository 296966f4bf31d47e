"""The checks of the assumptions, and what follows from them."""

from lehrmodul._language import Text
from lehrmodul._table import TextTable
from lehrmodul.analysis.assumptions import Check
from lehrmodul.analysis.document import Block, Notice, Part
from lehrmodul.analysis.narrative.wording import Wording, italic
from lehrmodul.analysis.one_response import OneResponse
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.several_responses import SeveralResponses
from lehrmodul.stats.assumptions import TestResult

_TITLE = Text("Annahmen", "Assumptions")
_HEADER = (
    Text("Annahme", "Assumption"),
    Text("Test", "Test"),
    Text("Befund", "Finding"),
    Text("Statistik", "Statistic"),
)
_ASSUMPTIONS = {
    "normality": Text("Normalverteilung", "normality"),
    "covariances": Text("gleiche Kovarianzmatrizen", "equal covariance matrices"),
    "variances": Text("gleiche Varianzen", "equal variances"),
    "additivity": Text("Additivität", "additivity"),
}
_TESTS = {
    "shapiro-wilk": Text("Shapiro-Wilk", "Shapiro-Wilk"),
    "dagostino": Text("D'Agostino-Pearson", "D'Agostino-Pearson"),
    "box-m": Text("Box' M", "Box's M"),
    "levene": Text("Levene (Median)", "Levene (median)"),
    "interaction": Text("Wechselwirkung", "interaction"),
    "tukey": Text("Tukey", "Tukey"),
}
_DOUBTFUL = Text("fraglich", "in doubt")
_UNREMARKABLE = Text("unauffällig", "plausible")
_IMPOSSIBLE = Text("nicht prüfbar", "not testable")
_LEVELS = Text(
    "Geprüft werden die Residuen zum Niveau 0,05 (nach Holm über die Zielvariablen), Box' M zum "
    "Niveau 0,001.",
    "The residuals are tested at the level 0.05 (with Holm's adjustment over the responses), "
    "Box's M at 0.001.",
)
_LEVEL = Text(
    "Geprüft werden die Residuen zum Niveau 0,05.", "The residuals are tested at the level 0.05."
)
_NO_DOUBT = Text(
    "Keine Prüfung spricht gegen das Modell. Ein Beweis ist das nicht: In kleinen Stichproben "
    "übersehen diese Tests viel.",
    "No check speaks against the model. That is no proof: in small samples these tests miss a lot.",
)
_INDEPENDENCE = Text(
    "Alle Tests setzen unabhängige Beobachtungen voraus. Das kann nur der Versuchsplan sichern: "
    "Jede Person darf nur in einer Zeile vorkommen.",
    "All tests assume independent observations. Only the design can ensure that: each person may "
    "appear in one row only.",
)
_INDEPENDENT_ERRORS = Text(
    "Die Tests setzen unabhängige Fehler voraus. Das kann nur der Versuchsplan sichern. Sind die "
    "Blöcke mehrfach gemessene Personen, so wird Sphärizität angenommen und hier nicht geprüft.",
    "The tests assume independent errors. Only the design can ensure that. If the blocks are "
    "people measured repeatedly, sphericity is assumed and is not checked here.",
)
_DISCO_ALONE = Text(
    "DISCO setzt weder Normalverteilung noch gleiche Kovarianzmatrizen voraus. Ein Test der "
    "Erwartungswerte ist es deshalb nicht: Auch ungleiche Streuungen führen zur Ablehnung.",
    "DISCO assumes neither normality nor equal covariance matrices. That does not make it a test "
    "of means: unequal spread also leads to rejection.",
)
_NOT_NORMAL = Text(
    "Die Residuen von {names} weichen von der Normalverteilung ab. In großen Gruppen berührt das "
    "den Testumfang wenig; in kleinen ist der *p*-Wert unsicher.",
    "The residuals of {names} depart from normality. In large groups that hardly affects the size "
    "of the test; in small ones the *p*-value is uncertain.",
)
_DISCO_NEEDS_NONE = Text(
    "Der Permutationstest von DISCO bleibt gültig, fragt aber nach gleichen Verteilungen, nicht "
    "nur nach gleichen Erwartungswerten.",
    "The permutation test of DISCO stays valid, but asks about equal distributions, not only "
    "equal means.",
)
_KRUSKAL = Text(
    "Der Kruskal-Wallis-Test kommt ohne Normalverteilung aus: {test}.",
    "The Kruskal-Wallis test does without normality: {test}.",
)
_TRANSFORM = Text(
    "Oft hilft eine Transformation der Zielvariablen, etwa der Logarithmus.",
    "A transformation of the response, such as the logarithm, often helps.",
)
_UNEQUAL_COVARIANCES = Text(
    "Die Kovarianzmatrizen scheinen verschieden; allerdings schlägt Box' M auch bei schweren "
    "Rändern an.",
    "The covariance matrices seem to differ, although heavy tails alone can make Box's M reject.",
)
_UNEQUAL_VARIANCES = Text(
    "Die Varianzen scheinen sich zwischen den Stufen von {names} zu unterscheiden.",
    "The variances seem to differ between the levels of {names}.",
)
_SIMILAR_SIZES = Text(
    "Da die Gruppen ähnlich groß sind, hält die MANOVA ihr Niveau meist ungefähr ein, am ehesten "
    "mit Pillais Spur (--test pillai).",
    "As the groups are of similar size, MANOVA usually keeps roughly to its level, most nearly "
    "with Pillai's trace (--test pillai).",
)
_UNEQUAL_SIZES = Text(
    "Da die Gruppen zudem ungleich groß sind, ist auf die *p*-Werte der MANOVA kein Verlass: Sie "
    "sind zu klein, wenn die kleinen Gruppen stärker streuen, und im umgekehrten Fall zu groß.",
    "As the groups also differ in size, the *p*-values of MANOVA cannot be relied on: they are "
    "too small if the small groups vary more, and too large in the opposite case.",
)
_DISCO_SEES_SPREAD = Text(
    "DISCO ersetzt keinen Test der Erwartungswerte, denn es spricht auch auf die ungleiche "
    "Streuung an.",
    "DISCO is no substitute for a test of means, since it also responds to the unequal spread.",
)
_WELCH = Text(
    "Die Welch-ANOVA kommt ohne gleiche Varianzen aus: {test}.",
    "Welch's test does without equal variances: {test}.",
)
_POOLED_PAIRS = Text(
    "Die Paarvergleiche beruhen auf der gepoolten Varianz und sind entsprechend unsicher.",
    "The pairwise comparisons rest on the pooled variance and are uncertain accordingly.",
)
_NOT_ADDITIVE = Text(
    "Die Effekte der beiden Faktoren scheinen sich nicht zu addieren; die Haupteffekte allein "
    "beschreiben die Daten dann schlecht.",
    "The effects of the two factors do not seem to add up, and then the main effects alone "
    "describe the data poorly.",
)
_ADD_INTERACTION = Text(
    "Nehmen Sie die Wechselwirkung mit --interaction in das Modell auf.",
    "Add the interaction to the model with --interaction.",
)
_OUTLIERS = Text(
    "Ungewöhnlich weit vom angepassten Wert entfernt: Zeile {rows}. Prüfen Sie die Eingabe. "
    "Ausgeschlossen wurde deswegen nichts.",
    "Unusually far from the fitted value: row {rows}. Check what was entered. Nothing was dropped "
    "for this.",
)
# Up to this ratio of the largest to the smallest group, sizes count as similar.
_SIMILAR_RATIO = 1.5


def part(result: Analysis, say: Wording) -> Part:
    several = isinstance(result, SeveralResponses)
    blocks: list[Block] = []
    if result.checks:
        findings = [Notice(" ".join(sentences)) for sentences in _findings(result, say)]
        blocks += [_table(result.checks, say), say(_LEVELS if several else _LEVEL)]
        blocks += findings or [say(_NO_DOUBT)]
    elif several:
        blocks.append(say(_DISCO_ALONE))
    blocks.append(say(_INDEPENDENT_ERRORS if result.sample.block else _INDEPENDENCE))
    return Part(
        "assumptions", say(_TITLE), "choice-guide" if several else "posthoc-residuals", blocks
    )


def _table(checks: list[Check], say: Wording) -> TextTable:
    rows = [
        [
            say(_ASSUMPTIONS[check.assumption]) + (f" ({check.subject})" if check.subject else ""),
            say(_TESTS[check.test]),
            say(_DOUBTFUL if check.doubtful else _UNREMARKABLE if check.possible else _IMPOSSIBLE),
            say.number(check.statistic),
            say.pvalue(check.pvalue),
        ]
        for check in checks
    ]
    return TextTable([*map(say, _HEADER), italic("p")], rows, labels=3)


def _findings(result: Analysis, say: Wording) -> list[list[str]]:
    """For each assumption in doubt, the sentences that say so and what to do."""
    doubts: dict[str, list[Check]] = {}
    for check in result.checks:
        if check.doubtful:
            doubts.setdefault(check.assumption, []).append(check)
    findings = [_finding(result, checks, say) for checks in doubts.values()]
    if result.outliers:
        findings.append([say(_OUTLIERS, rows=say.listing(result.outliers))])
    return findings


def _finding(result: Analysis, checks: list[Check], say: Wording) -> list[str]:
    names = say.listing(check.subject for check in checks)
    assumption = checks[0].assumption
    if isinstance(result, OneResponse):
        if assumption == "normality":
            return [
                say(_NOT_NORMAL, names=names),
                _instead(_KRUSKAL, "H", result.kruskal_wallis, say),
            ]
        if assumption == "variances":
            welch = _instead(_WELCH, "F", result.welch, say)
            return [say(_UNEQUAL_VARIANCES, names=names), say(_POOLED_PAIRS), welch]
        remedy = _ADD_INTERACTION if checks[0].test == "interaction" else _TRANSFORM
        return [say(_NOT_ADDITIVE), say(remedy)]
    if assumption == "normality":
        return [say(_NOT_NORMAL, names=names), say(_DISCO_NEEDS_NONE)]
    sizes = result.sample.data[result.sample.group].value_counts()
    consequence = _SIMILAR_SIZES if sizes.max() <= _SIMILAR_RATIO * sizes.min() else _UNEQUAL_SIZES
    return [say(_UNEQUAL_COVARIANCES), say(consequence), say(_DISCO_SEES_SPREAD)]


def _instead(text: Text, symbol: str, test: TestResult | None, say: Wording) -> str:
    if test is None:
        return say(_TRANSFORM)
    return say(text, test=say.test(symbol, test.df, test.statistic, test.pvalue))
