"""The Sphinx extension with the book's directives, downloads and printed form."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from lehrmodul.course.book.edition import PAGE_DONE

_PARTS = (
    "execution",
    "markup",
    "folds",
    "questions",
    "sheets",
    "further_reading",
    "api",
    "citations",
    "formulas",
    "downloads",
    "figures",
    "theme",
    "printing",
)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_config_value("lehrmodul_root", "", "env")
    app.add_config_value("lehrmodul_languages", [], "html")
    app.add_config_value("lehrmodul_pdf", False, "html")
    app.add_config_value("lehrmodul_url", "", "html")
    app.add_config_value("lehrmodul_launch", {}, "env")
    app.add_config_value("lehrmodul_wheel", "", "env")
    app.add_config_value("lehrmodul_logo", "", "html")
    app.add_config_value("lehrmodul_course", False, "html")
    for part in _PARTS:
        app.setup_extension(f"{__name__}.{part}")
    for event in ("doctree-read", "html-page-context"):
        app.connect(event, lambda *_: print(PAGE_DONE, flush=True))
    return {"parallel_read_safe": True}
