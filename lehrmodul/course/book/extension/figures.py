"""Under each figure of the site, folded away: the command that makes it, and its download."""

import ast
from collections.abc import Iterator
from html import escape
from pathlib import Path

from docutils import nodes
from myst_nb.core.read import read_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from lehrmodul._language import Text
from lehrmodul.course.book.extension.markup import fold, wrap

_SUMMARY = Text("Befehl und Download", "Command and download")
_DOWNLOAD = Text("Als PNG herunterladen", "Download as PNG")
_MORE = Text(
    "Mit <code>--slides</code> passt die Abbildung auf eine Folie; <code>--list</code> zeigt, was "
    "sich mit <code>--set</code> ändern lässt.",
    "With <code>--slides</code>, the figure fits a slide; <code>--list</code> shows what "
    "<code>--set</code> can change.",
)


def commands(code: str, lang: str) -> Iterator[tuple[str, str] | None]:
    """For each call of ``figure`` in a cell, the figure's name and the command that makes it.

    None stands for a call that no command repeats for certain, such as one with a variable.
    """
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # IPython's own syntax
        return
    for statement in statements:
        match statement:
            case ast.Expr(ast.Call(ast.Name("figure"), [ast.Constant(str(name))], keywords)):
                command = _command(name, lang, keywords)
                yield (name, command) if command else None
            case ast.Expr(ast.Call(ast.Name("figure"))):
                yield None


def _command(name: str, lang: str, keywords: list[ast.keyword]) -> str | None:
    flags, settings = {"lang": lang}, []
    for keyword in keywords:
        try:
            value = ast.literal_eval(keyword.value)
        except ValueError:
            return None
        if keyword.arg in ("lang", "seed", "replications"):
            flags[keyword.arg] = value
        elif keyword.arg in (None, "size", "font_size") or not (text := _typed(value)):
            return None
        else:
            settings.append(f"{keyword.arg}={text}")
    words = [f"--{flag} {value}" for flag, value in flags.items() if value is not None]
    return " ".join(["lehrmodul figures", name, *words, *["--set"] * bool(settings), *settings])


def _typed(value: object) -> str:
    """Numbers, and lists and tables of them, as ``--set`` takes them; nothing for other values."""
    if isinstance(value, list | tuple) and value:
        return ("/" if isinstance(value[0], list | tuple) else ",").join(map(_typed, value))
    return str(value) if type(value) in (int, float) else ""


def _add_folds(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "html":
        return
    cells = [
        (cell, images)
        for cell in doctree.findall(nodes.container)
        if cell.get("nb_element") == "cell_code" and (images := list(cell.findall(nodes.image)))
    ]
    if not cells:
        return
    lang = app.config.language
    source = read_myst_markdown_notebook(Path(app.env.doc2path(page)).read_text(encoding="utf-8"))
    folder = relative_uri(app.builder.get_target_uri(page), app.builder.imagedir)
    for cell, images in cells:
        found = list(commands(source.cells[cell["cell_index"]].source, lang))
        # With other pictures in the cell, it would be a guess which command makes which.
        if len(found) != len(images):
            continue
        for image, call in zip(images, found, strict=True):
            if call:
                cell += _fold(*call, f"{folder}/{app.env.images[image['uri']][1]}", lang)


def _fold(name: str, command: str, address: str, lang: str) -> nodes.Node:
    link = f'<a href="{escape(address)}" download="{escape(name)}.png">{_DOWNLOAD(lang)}</a>'
    body: list[nodes.Node] = [
        nodes.literal_block(command, command, language="text"),
        wrap([], html=(f"<p>{_MORE(lang)}</p><p>{link}", "</p>")),
    ]
    folded = fold([nodes.Text(_SUMMARY(lang))], body, "figure-source")
    folded["classes"].append("no-search")
    return folded


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _add_folds)
