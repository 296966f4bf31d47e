"""The printed book: the site's numbering and boxes, in LaTeX."""

from pathlib import Path
from typing import Any

from docutils import nodes
from matplotlib import get_data_path
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.locale import admonitionlabels, get_translation
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import texescape

from lehrmodul._language import Text
from lehrmodul._outline import CHAPTERS
from lehrmodul.course.book.extension.further_reading import labelled, untaught
from lehrmodul.course.book.extension.markup import wrap
from lehrmodul.course.book.identity import LICENCE, Names
from lehrmodul.course.book.settings import read_settings

_PREFACE = Text("Vorwort", "Preface")
_CONTENTS = Text("Inhaltsverzeichnis", "Contents")

_COLOURS = {
    "bookgreen": {"theorem", "lemma", "corollary", "proposition", "tip"},
    "bookred": {"warning", "caution", "attention", "important"},
}


def _configure(app: Sphinx, config: Config) -> None:
    preamble = Path(config.templates_path[0], "preamble.tex").read_text(encoding="utf-8")
    # The code font; Matplotlib brings it along, so it need not be installed.
    fonts = Path(get_data_path(), "fonts", "ttf").glob("DejaVuSansMono*.ttf")
    config.latex_additional_files = sorted(map(str, fonts))
    config.latex_use_xindy = False
    config.latex_domain_indices = False
    config.latex_table_style = ["booktabs"]
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "openany",
        "fncychap": "",
        # The text speaks of a figure as it comes, so figures do not float away.
        "figure_align": "H",
        "fvset": r"\fvset{fontsize=\footnotesize}",
        "preamble": preamble,
        "maketitle": _title_page(config),
        "contentsname": "",
        "tableofcontents": rf"\renewcommand{{\contentsname}}{{{_CONTENTS(config.language)}}}"
        r"\sphinxtableofcontents",
        "makeindex": "",
        "printindex": "",
    }


def _title_page(config: Config) -> str:
    course = Names.of_course(config.language)
    title, subtitle = config.html_title, config.html_context["subtitle"]
    fields = (
        [course.title or title],
        course.below_title(subtitle),
        [f"{title}: {subtitle}" if course.title else "", config.author],
        [LICENCE(config.language)],
    )
    lines = (r"\par ".join(map(_as_typed, filter(None, texts))) for texts in fields)
    return r"\booktitlepage" + "".join(f"{{{text}}}" for text in (config.lehrmodul_logo, *lines))


def _as_typed(text: str) -> str:
    # Until the LaTeX builder starts, Sphinx's table is empty, and it escapes nothing.
    texescape.init()
    # TeX would make a closing quotation mark of each straight one.
    return texescape.escape(text).replace('"', r"\textquotedbl{}")


class _Layout(SphinxPostTransform):
    default_priority = 600
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        # Sphinx also passes single titles through here.
        if self.document.next_node(addnodes.start_of_file):
            self._add_preface()
            self._number_pages()
            for image in self.document.findall(nodes.image):
                image["width"] = "76%"
            for cell in self.document.findall(nodes.entry):
                # An empty paragraph would make its row two lines high.
                cell[:] = [part for part in cell if part.children]
            for output in list(self.document.findall(nodes.math_block)):
                # MyST-NB takes all LaTeX from a cell for a formula; that of `show` is text.
                if output.astext().startswith(r"\begin{flushleft}"):
                    output.parent.replace(output, _latex(output.astext()))
            for box in list(self.document.findall(nodes.Element)):
                if isinstance(box, nodes.Admonition):
                    box.parent.replace(box, self._box(box))

    def _add_preface(self) -> None:
        # LaTeX would make a chapter of each section of the welcome page.
        welcome = next(self.document.findall(nodes.section))
        contents = [n for n in welcome[1:] if n.next_node(addnodes.start_of_file)]
        text = [n for n in welcome[1:] if n not in contents]
        preface = nodes.section("", nodes.title("", _PREFACE(self.config.language)), *text)
        welcome[1:] = [_latex(r"\unnumberedpages"), preface, *contents]

    def _number_pages(self) -> None:
        toc = read_settings(Path(self.env.srcdir, "_toc.yml"), self.config.language)
        parts = {part["chapters"][0]["file"]: part["caption"] for part in toc["parts"]}
        for page in self.document.findall(addnodes.start_of_file):
            name = page["docname"]
            start = r"\numberedpages" if name in CHAPTERS else r"\unnumberedpages"
            if name in parts:
                start += rf"\bookpart{{{_as_typed(parts[name])}}}"
            page.insert(0, _latex(start))
            if name in untaught():
                # As part of the title, this reaches the contents and the foot of each page.
                next(page.findall(nodes.title)).append(nodes.Text(labelled(self.config.language)))

    def _box(self, box: nodes.Element) -> nodes.Node:
        titled = isinstance(box[0], nodes.title)
        title = list(box[0].children) if titled else [nodes.Text(admonitionlabels[box.tagname])]
        page = _page_of(box)
        if "realtype" in box:
            numbers = self.env.toc_fignumbers.get(page, {}).get(box["countertype"], {})
            number = ".".join(map(str, numbers.get(box["label"], ())))
            kind = get_translation("proof")(box["realtype"].title())
            title.insert(0, nodes.Text(f"{kind} {number} "))
        kinds = {box.tagname, *box["classes"]}
        colour = next((name for name, used in _COLOURS.items() if kinds & used), "bookblue")
        labels = "".join(
            rf"\phantomsection\label{{\detokenize{{{page}:{id}}}}}" for id in box["ids"]
        )
        # After the title, the labels would let the page break between it and the text.
        return wrap(
            [wrap(title, latex=("{", labels + "}")), *box.children[titled:]],
            latex=(f"\n\\begin{{bookbox}}{{{colour}}}", "\\end{bookbox}\n"),
        )


def _page_of(node: nodes.Element) -> str:
    while "docname" not in node:
        node = node.parent
    return str(node["docname"])


def _latex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def setup(app: Sphinx) -> None:
    app.connect("config-inited", _configure, priority=400)
    app.add_post_transform(_Layout)
