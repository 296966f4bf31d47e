"""A Sphinx extension for the book's explorers: ``{explorer} manova``, ``blocks`` or ``disco``.

This package describes each explorer and computes its numbers with the reference. The scripts in
``book/_static/explorers`` compute them anew whenever a slider moves; tests compare the two.
"""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from lehrmodul.course.explorers import blocks, disco, manova
from lehrmodul.course.explorers.render import as_html, stand_in

EXPLORERS = {module.EXPLORER.name: module.EXPLORER for module in (manova, blocks, disco)}


class _ExplorerDirective(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        name = self.arguments[0]
        if name not in EXPLORERS:
            raise self.error(f"There is no explorer {name!r}, only {', '.join(EXPLORERS)}.")
        for source in Path(__file__).parent.glob("*.*"):
            self.env.note_dependency(str(source))
        explorer, lang = EXPLORERS[name], self.config.language
        on_screen = nodes.raw("", as_html(explorer, lang), format="html", explorer=name)
        on_paper = addnodes.only("", *stand_in(explorer, lang), expr="not html")
        return [on_screen, on_paper]


def _add_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    used = [raw["explorer"] for raw in tree.findall(nodes.raw) if "explorer" in raw] if tree else []
    if used:
        app.add_css_file("explorers/explorers.css")
        # Plain scripts, since browsers refuse modules in a page that is opened as a file.
        for script in ("statistics", "plot", "explorer", *dict.fromkeys(used)):
            app.add_js_file(f"explorers/{script}.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("explorer", _ExplorerDirective)
    app.connect("html-page-context", _add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
