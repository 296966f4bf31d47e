"""What was read, what was dropped, and the descriptive statistics."""

from collections import defaultdict

from lehrmodul._language import Text
from lehrmodul._table import TextTable
from lehrmodul.analysis.document import Block, Notice, Part
from lehrmodul.analysis.messages import explain
from lehrmodul.analysis.narrative.wording import Wording, italic, records
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.sample import Sample

RESPONSE = Text("Zielvariable", "Response")
_DATA = Text("Daten", "Data")
_DESCRIPTIVES = Text("Deskriptive Statistik", "Descriptive statistics")
_SIZE = Text(
    "*n* = {n} Beobachtungen{of} in *k* = {k} Gruppen ({group}){blocks}.",
    "*n* = {n} observations{of} in *k* = {k} groups ({group}){blocks}.",
)
_OF = Text(" von {responses}", " of {responses}")
_BLOCKS = Text(" und *l* = {l} Blöcken ({block})", " and *l* = {l} blocks ({block})")
_NONE_DROPPED = Text("Es wurde keine Zeile ausgeschlossen.", "No row was dropped.")
_ROWS_DROPPED = Text(
    "Wegen fehlender Werte ausgeschlossen: {dropped} von {total} Zeilen.",
    "Dropped because of missing values: {dropped} of {total} rows.",
)
_CELLS_DROPPED = Text(
    "Wegen fehlender Werte ausgeschlossen: {dropped} von {total} Zellen.",
    "Dropped because of missing values: {dropped} of {total} cells.",
)
_GAP_HEADER = (
    Text("Wert fehlt in", "Missing in"),
    Text("Zeile der Datei", "Row of the file"),
    Text("Anzahl", "Count"),
)
_NOT_DESCRIBED = Text(
    "{factor} hat {count} Stufen; ihre Kennwerte stehen in der Ausgabe von --json.",
    "{factor} has {count} levels; their statistics are in the output of --json.",
)
_MOST_DESCRIBED_LEVELS = 60


def parts(result: Analysis, say: Wording) -> list[Part]:
    sample = result.sample
    notices = [Notice(explain(note, say.lang)) for note in result.notes]
    return [
        Part("data", say(_DATA), None, [*_overview(sample, say), *notices]),
        Part(
            "descriptives",
            say(_DESCRIPTIVES),
            "scenario-description",
            [_descriptives(sample, factor, say) for factor in sample.factors],
        ),
    ]


def of_responses(sample: Sample, say: Wording) -> str:
    # A wide table does not name its response.
    return "" if sample.wide else say(_OF, responses=say.listing(sample.responses))


def _overview(sample: Sample, say: Wording) -> list[Block]:
    n, dropped = len(sample.data), len(sample.gaps)
    blocks = (
        say(_BLOCKS, l=len(sample.levels(sample.block)), block=sample.block) if sample.block else ""
    )
    size = say(
        _SIZE,
        n=n,
        of=of_responses(sample, say),
        k=len(sample.levels(sample.group)),
        group=sample.group,
        blocks=blocks,
    )
    if not dropped:
        return [f"{size} {say(_NONE_DROPPED)}"]
    rows_by_column = defaultdict(list)
    for gap in sample.gaps:
        for column in gap.columns:
            rows_by_column[column].append(gap.row)
    count = say(
        _CELLS_DROPPED if sample.wide else _ROWS_DROPPED, dropped=dropped, total=n + dropped
    )
    reasons = [
        [column, say.listing(rows), str(len(rows))] for column, rows in rows_by_column.items()
    ]
    return [f"{size} {count}", TextTable([say(title) for title in _GAP_HEADER], reasons, labels=2)]


def _descriptives(sample: Sample, factor: str, say: Wording) -> Block:
    if (count := len(sample.levels(factor))) > _MOST_DESCRIBED_LEVELS:
        return say(_NOT_DESCRIBED, factor=factor, count=count)
    rows = [
        [row.response, row.level, str(row.n), say.number(row.mean), say.number(row.sd)]
        for row in records(sample.describe(factor))
    ]
    header = [say(RESPONSE), factor, *map(italic, ("n", "M", "SD"))]
    if len(sample.responses) > 1:
        return TextTable(header, rows, labels=2)
    return TextTable(header[1:], [row[1:] for row in rows])
