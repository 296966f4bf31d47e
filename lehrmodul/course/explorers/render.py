"""An explorer as HTML, and as a table of its presets for the printed book."""

from pathlib import Path

from docutils import nodes
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from lehrmodul._language import Text, format_number
from lehrmodul.course.explorers.model import Explorer

_PRESETS = Text("Beispiele", "Examples")
_RESULTS = Text("Ergebnisse", "Results")
_NO_SCRIPT = Text(
    "Die Regler und Bilder brauchen JavaScript. Die Zahlen gelten für die Starteinstellung.",
    "The sliders and pictures need JavaScript. The numbers are those of the starting position.",
)
_ON_PAPER = Text(
    "In der Webfassung des Buchs bewegen Sie die Regler selbst. Die Tabelle zeigt vier "
    "Einstellungen (oben) und ihre Ergebnisse (unten).",
    "In the web edition of the book you move the sliders yourself. The table shows four "
    "settings (above) and their results (below).",
)
# The fonts of the printed book lack some of these letters.
_LATEX = {"Λ": r"\Lambda", "τ": r"\tau", "λ₁": r"\lambda_1", "λ₂": r"\lambda_2"}
_LATEX |= {"y₁": "y_1", "y₂": "y_2", "√MSE": r"\sqrt{MSE}"}


def shown(key: str, value: float, decimals: int, lang: str) -> str:
    """A result as text. Only p-values get a power of ten; other tiny values are rounding noise."""
    return format_number(value if key.startswith("p_") else round(value, decimals), lang, decimals)


def as_html(explorer: Explorer, lang: str) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    results = explorer.results(explorer.values(explorer.presets[0]))
    words = {key: word(lang) for key, word in explorer.words.items()}
    return environment.get_template("explorer.html").render(
        explorer=explorer,
        lang=lang,
        setup={"lang": lang, "words": words, "sample": explorer.sample()},
        result=lambda key, decimals: shown(key, results[key], decimals, lang),
        number=lambda value: format_number(value, lang, 1),
        presets_label=_PRESETS(lang),
        results_label=_RESULTS(lang),
        no_script=_NO_SCRIPT(lang),
    )


def stand_in(explorer: Explorer, lang: str) -> list[nodes.Node]:
    """What stands in print: the title, the introduction and the results of every preset."""
    settings = [explorer.values(preset) for preset in explorer.presets]
    results = [explorer.results(values) for values in settings]
    lines = [
        [slider.label(lang), *(format_number(values[slider.key], lang, 1) for values in settings)]
        for slider in explorer.sliders
    ]
    for position, column in enumerate(explorer.columns):
        for row in explorer.rows:
            if key := row.keys[position]:
                cells = [_printed(key, result[key], row.decimals, lang) for result in results]
                lines.append([f"{row.label(lang)} ({column(lang)})", *cells])
    heading = ["", *(preset.label(lang) for preset in explorer.presets)]
    lead = nodes.paragraph("", "", nodes.strong(text=f"{explorer.title(lang)}."))
    lead += nodes.Text(f" {explorer.introduction(lang)} {_ON_PAPER(lang)}")
    return [lead, _table(heading, lines)]


def _printed(key: str, value: float, decimals: int, lang: str) -> str:
    if key.startswith("p_") and value < 10**-decimals:
        return f"< {format_number(10**-decimals, lang, decimals)}"
    return shown(key, value, decimals, lang)


def _table(heading: list[str], lines: list[list[str]]) -> nodes.table:
    group = nodes.tgroup(cols=len(heading))
    group += [nodes.colspec(colwidth=width) for width in (2, *[1] * (len(heading) - 1))]
    group += nodes.thead("", _row(heading))
    group += nodes.tbody("", *map(_row, lines))
    return nodes.table("", group, classes=["colwidths-given"])


def _row(cells: list[str]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", _cell(cell)) for cell in cells))


def _cell(text: str) -> nodes.paragraph:
    paragraph = nodes.paragraph()
    for word in text.replace("\N{SOFT HYPHEN}", "").split():
        paragraph += nodes.math(text=_LATEX[word]) if word in _LATEX else nodes.Text(word)
        paragraph += nodes.Text(" ")
    return paragraph
