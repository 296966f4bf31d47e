"""Write each page that has code as a notebook to download."""

from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from myst_nb.core.read import read_myst_markdown_notebook
from sphinx.application import Sphinx

from lehrmodul.course.book.notebooks import page_notebook


def _write_notebook(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    if doctree is None:
        return
    shown = [
        node["cell_index"]
        for node in doctree.findall(nodes.container)
        if node.get("nb_element") == "cell_code"
    ]
    if not shown:
        return
    source = read_myst_markdown_notebook(Path(app.env.doc2path(page)).read_text(encoding="utf-8"))
    code = [source.cells[index].source for index in shown]
    lang, url = app.config.language, app.config.lehrmodul_url
    address = f"{url.rstrip('/')}/{lang}/{page}.html" if url else None
    notebook = page_notebook(context["body"], code, lang, address)
    context["notebook"] = f"notebooks/{page}.ipynb"
    target = Path(app.outdir, context["notebook"])
    target.parent.mkdir(exist_ok=True)
    target.write_bytes(nbformat.writes(notebook).encode() + b"\n")


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _write_notebook)
