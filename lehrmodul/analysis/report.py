"""A document as one HTML page that needs no other file."""

from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from lehrmodul._address import LOCAL_URL
from lehrmodul._language import Language, Text
from lehrmodul._outline import SECTIONS
from lehrmodul._table import TextTable
from lehrmodul.analysis.document import ITALIC_OFF, ITALIC_ON, Document, Notice
from lehrmodul.analysis.messages import fault
from lehrmodul.analysis.plots import plots
from lehrmodul.analysis.running import Analysis

_WORDS = {
    "in_book": Text("Im Buch:", "In the book:"),
    "not_drawn": Text(
        "Eine Abbildung entfällt, weil sie so viele Gruppen, Blöcke oder Zielvariablen nicht "
        "fasst.",
        "One figure is left out, as it cannot hold so many groups, blocks or responses.",
    ),
    "local_book": Text(
        "Die Links führen zum Buch auf Ihrem Rechner; starten Sie es mit",
        "The links lead to the book on your own computer; start it with",
    ),
}


def write_report(
    path: Path, document: Document, result: Analysis, lang: Language, base_url: str | None
) -> None:
    # A slip of the hand must not cost the data file.
    if path.is_file() and path.suffix.lower() not in (".html", ".htm"):
        raise fault("report-overwrites", path=str(path))
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["rich"] = _rich
    environment.tests["grid"] = lambda block: isinstance(block, TextTable)
    environment.tests["notice"] = lambda block: isinstance(block, Notice)
    base_url = base_url or LOCAL_URL
    page = environment.get_template("report.html.j2").render(
        document=document,
        plots=dict(plots(result, lang)),
        sections=SECTIONS,
        lang=lang,
        base_url=base_url,
        book_is_local=base_url == LOCAL_URL,
        words={key: text(lang) for key, text in _WORDS.items()},
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(page, encoding="utf-8", errors="replace")
    except OSError as error:
        raise fault("report-failed", path=str(path), reason=error.strerror) from error


def _rich(text: str) -> Markup:
    return escape(text).replace(ITALIC_ON, Markup("<i>")).replace(ITALIC_OFF, Markup("</i>"))
