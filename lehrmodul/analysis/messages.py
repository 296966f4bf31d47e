"""The analysis's errors and notes, and the reference's in the words of the command line."""

from typing import Any

from lehrmodul._errors import DataWarning, InputError
from lehrmodul._language import Text
from lehrmodul.data.tables import messages as reading

_SELECTION = {
    "columns-needed": Text(
        "Nennen Sie die Zielvariablen mit --response und die Gruppe mit --group; für eine Tabelle "
        "Behandlungen × Blöcke genügt --wide. Die Spalten sind {columns!r}.",
        "Name the responses with --response and the group with --group; for a table of treatments "
        "× blocks, --wide is enough. The columns are {columns!r}.",
    ),
    "no-column": Text(
        "Es gibt keine Spalte {name!r}. Die Spalten sind {columns!r}.",
        "There is no column {name!r}. The columns are {columns!r}.",
    ),
    "near-column": Text(
        "Es gibt keine Spalte {name!r}. Meinten Sie {nearest!r}?",
        "There is no column {name!r}. Did you mean {nearest!r}?",
    ),
    "joined-columns": Text(
        "Es gibt keine Spalte {name!r}. Trennen Sie mehrere Namen durch Leerzeichen, nicht durch "
        "Kommas.",
        "There is no column {name!r}. Put spaces between several names, not commas.",
    ),
    "column-respelt": Text(
        "Für {name!r} wurde die Spalte {column!r} genommen.",
        "The column {column!r} was taken for {name!r}.",
    ),
    "column-twice": Text(
        "Die Spalte {column!r} ist zweimal angegeben. Jede Spalte kann nur eine Rolle haben.",
        "The column {column!r} is named twice. Each column can have only one role.",
    ),
    "text-column": Text(
        "Die Zielvariable {column!r} enthält Text statt Zahlen, in Zeile {row} etwa {value!r}. "
        "Wählen Sie eine andere Spalte oder entfernen Sie Einheiten und Zusätze.",
        "The response {column!r} holds text, not numbers, such as {value!r} in row {row}. Choose "
        "another column, or remove units and remarks.",
    ),
    "coded-response": Text(
        "Die Zielvariable {column!r} hat Wertelabels; gerechnet wird mit ihren Zahlencodes.",
        "The response {column!r} has value labels; its numeric codes are analysed.",
    ),
    "nothing-complete": Text(
        "Keine Zeile ist vollständig; Werte fehlen in {columns!r}. Lassen Sie die Spalte mit den "
        "meisten Lücken weg.",
        "No row is complete; values are missing in {columns!r}. Leave out the column with the "
        "most gaps.",
    ),
    "merge-advice": Text(
        "Sind dieselben Gruppen gemeint, so fasst --merge-labels sie zusammen.",
        "If they mean the same group, --merge-labels joins them.",
    ),
    "merged-labels": Text(
        "Spalte {column!r}: {labels!r} wurden zu {label!r} zusammengefasst.",
        "Column {column!r}: {labels!r} were joined as {label!r}.",
    ),
    "lost-groups": Text(
        "Spalte {column!r}: Von {labels!r} ist keine vollständige Zeile übrig.",
        "Column {column!r}: no complete row is left of {labels!r}.",
    ),
    "lone-groups": Text(
        "Spalte {column!r}: Nur je eine Beobachtung hat {labels!r} (Zeile {rows}). Prüfen Sie, ob "
        "ein Tippfehler vorliegt.",
        "Column {column!r}: there is only one observation of {labels!r} (row {rows}). Check for a "
        "typing error.",
    ),
    "missing-code": Text(
        "Spalte {column!r}, Zeile {rows}: {value} liegt weit abseits der übrigen Werte. Steht das "
        "für „fehlend“, so geben Sie --missing {value} an.",
        "Column {column!r}, row {rows}: {value} lies far from the other values. If it stands for "
        "'missing', give --missing {value}.",
    ),
    "margin": Text(
        "Die Spalte {column!r} wurde als Randspalte ausgelassen.",
        "The column {column!r} was left out as a margin.",
    ),
    "narrow-table": Text(
        "Für --wide braucht die Tabelle eine Spalte mit den Behandlungen und mindestens zwei "
        "Blockspalten. Sie hat {columns!r}.",
        "For --wide, the table needs a column of treatments and at least two columns of blocks. "
        "It has {columns!r}.",
    ),
    "not-wide": Text(
        "Bei --wide hat jede Behandlung eine Zeile, doch {label!r} steht in Spalte {column!r} "
        "mehrfach. Hat jede Beobachtung eine Zeile, so verwenden Sie --response, --group und "
        "--block.",
        "With --wide each treatment has one row, but {label!r} is repeated in column {column!r}. "
        "If each observation has a row, use --response, --group and --block.",
    ),
    "block-with-several": Text(
        "--block geht nur mit einer Zielvariablen. Analysieren Sie {columns!r} einzeln oder "
        "lassen Sie --block weg.",
        "--block takes one response. Analyse {columns!r} one at a time, or leave --block out.",
    ),
    "interaction-without-block": Text(
        "--interaction braucht einen zweiten Faktor. Nennen Sie ihn mit --block.",
        "--interaction needs a second factor. Name it with --block.",
    ),
    "report-overwrites": Text(
        "--report würde {path} überschreiben, und das ist keine HTML-Datei. Wählen Sie einen "
        "Namen auf .html.",
        "--report would overwrite {path}, which is not an HTML file. Choose a name ending in "
        ".html.",
    ),
    "report-failed": Text(
        "Der Bericht lässt sich nicht nach {path} schreiben ({reason}).",
        "The report cannot be written to {path} ({reason}).",
    ),
    "unequal-scales": Text(
        "{wide!r} streut {ratio}-mal so stark wie {narrow!r} und beherrscht deshalb die Distanzen "
        "von DISCO. Mit --standardise zählen alle Zielvariablen gleich.",
        "{wide!r} varies {ratio} times as much as {narrow!r}, and so dominates the distances of "
        "DISCO. With --standardise, all responses count alike.",
    ),
    "too-few-permutations": Text(
        "Mit {count} Permutationen kann der p-Wert von DISCO das Signifikanzniveau nicht "
        "erreichen.",
        "With {count} permutations, the p-value of DISCO cannot reach the significance level.",
    ),
}

# By the codes that the reference gives its errors and warnings.
_REFERENCE = {
    "one-group": Text(
        "In {factor!r} gibt es nur eine Gruppe, {label!r}. Ein Vergleich braucht mindestens zwei.",
        "{factor!r} has only one group, {label!r}. A comparison needs at least two.",
    ),
    "no-replicates": Text(
        "Jede der {n} Gruppen von {factor!r} hat nur eine Beobachtung. Ist das die richtige "
        "Spalte für --group?",
        "Each of the {n} groups of {factor!r} has only one observation. Is it the right column "
        "for --group?",
    ),
    "all-equal": Text(
        "In {columns!r} sind alle Werte gleich; es gibt keine Streuung zu analysieren.",
        "All values are equal in {columns!r}, so there is no variation to analyse.",
    ),
    "infinite-value": Text(
        "Spalte {column!r}, Zeile {row}: Der Wert ist zu groß. Korrigieren Sie ihn oder erklären "
        "Sie ihn mit --missing für fehlend.",
        "Column {column!r}, row {row}: the value is too large. Correct it, or declare it as "
        "missing with --missing.",
    ),
    "too-few-observations": Text(
        "Die MANOVA braucht n − k ≥ m, doch n = {n} Beobachtungen in k = {k} Gruppen reichen "
        "nicht für m = {m} Zielvariablen.",
        "MANOVA needs n − k ≥ m, but n = {n} observations in k = {k} groups are too few for m = "
        "{m} responses.",
    ),
    "constant-response": Text(
        "{columns!r} ist innerhalb jeder Gruppe konstant; die Kovarianzmatrix ist deshalb "
        "singulär. Lassen Sie die Zielvariable weg.",
        "{columns!r} is constant within every group, so the covariance matrix is singular. Leave "
        "that response out.",
    ),
    "dependent-responses": Text(
        "Die Zielvariablen {columns!r} sind linear abhängig, wie ein Summenwert und seine Teile. "
        "Lassen Sie eine davon weg.",
        "The responses {columns!r} are linearly dependent, as a sum score and its parts are. "
        "Leave one of them out.",
    ),
    "disconnected-design": Text(
        "Der Plan ist unzusammenhängend: {levels_a!r} und {levels_b!r} kommen nur miteinander "
        "vor. Die Effekte von {factors!r} lassen sich so nicht trennen; lassen Sie --block weg.",
        "The design is disconnected: {levels_a!r} and {levels_b!r} occur only with each other. "
        "The effects of {factors!r} cannot be told apart; leave --block out.",
    ),
    "no-residual-df": Text(
        "{n} Beobachtungen lassen bei {k} Behandlungen und {l} Blöcken keinen Freiheitsgrad für "
        "den Fehler.",
        "{n} observations of {k} treatments in {l} blocks leave no degree of freedom for the "
        "error.",
    ),
    "empty-cell": Text(
        "Die Zelle ({cell!r}) von {factors!r} ist leer. Eine Wechselwirkung braucht Beobachtungen "
        "in jeder Zelle; lassen Sie --interaction weg.",
        "The cell ({cell!r}) of {factors!r} is empty. An interaction needs observations in every "
        "cell; leave --interaction out.",
    ),
    "one-per-cell": Text(
        "Bei einer Beobachtung je Zelle lässt sich die Wechselwirkung nicht vom Fehler trennen. "
        "Lassen Sie --interaction weg.",
        "With one observation per cell, the interaction cannot be told from the error. Leave "
        "--interaction out.",
    ),
    "perfect-fit": Text(
        "Das Modell erklärt jeden Wert genau; die Teststatistik ist deshalb unendlich oder nicht "
        "definiert. Prüfen Sie die Daten auf kopierte oder gerundete Werte.",
        "The model fits every value exactly, so the test statistic is infinite or undefined. "
        "Check the data for copied or rounded values.",
    ),
    "too-large": Text(
        "Die Rechnung wäre zu groß ({size:.2g} bei einer Grenze von {limit:.2g}). Prüfen Sie "
        "--group und --block oder verringern Sie --permutations.",
        "The calculation would be too large ({size:.2g}, and the limit is {limit:.2g}). Check "
        "--group and --block, or lower --permutations.",
    ),
}
MESSAGES = reading.MESSAGES | _SELECTION | _REFERENCE


def explain(problem: InputError | DataWarning, lang: str) -> str:
    """An error or a note in the user's language. One without a translation stays as it is."""
    if problem.code not in MESSAGES:
        return str(problem)
    return reading.fill(MESSAGES[problem.code], problem.details, lang, command_line=True)


def fault(code: str, /, **details: Any) -> InputError:
    return InputError(explain(InputError("", code, **details), "en"), code, **details)


def note(code: str, /, **details: Any) -> DataWarning:
    return DataWarning(explain(DataWarning("", code, **details), "en"), code, **details)
