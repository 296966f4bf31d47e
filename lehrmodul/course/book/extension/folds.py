"""Proofs and other asides as native ``<details>``, which need no script and suit a keyboard."""

from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.locale import admonitionlabels
from sphinx.transforms import SphinxTransform

from lehrmodul._language import Text
from lehrmodul.course.book.extension.markup import BookDirective, fold, wrap

_PROOF = Text("Beweis", "Proof")


class Proof(BookDirective):
    """Takes the place of sphinx-proof's own, which starts every proof with the English word."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar = {"class": directives.class_option}

    def run(self) -> list[nodes.Node]:
        self.assert_has_content()
        title = " ".join([_PROOF(self.lang), *(f"({text})" for text in self.arguments)])
        body = wrap(self.parse_content_to_nodes(), latex=("", r"\proofend"))
        return [fold(self.phrase(title), [body], "proof")]


class _Boxes(SphinxTransform):
    # After labels have reached their nodes, before Sphinx collects the sections.
    default_priority = 500

    def apply(self, **kwargs: Any) -> None:
        for section in list(self.document.findall(nodes.section)):
            # sphinx-proof makes the body of every theorem a section with this one id.
            if section["ids"] == ["proof-content"]:
                section.parent.replace(section, list(section.children))
        for box in list(self.document.findall(nodes.Element)):
            if isinstance(box, nodes.Admonition) and _folds(box):
                titled = isinstance(box[0], nodes.title)
                title = box[0].children if titled else [nodes.Text(admonitionlabels[box.tagname])]
                anchor = nodes.container(ids=box["ids"], names=box["names"])
                anchor += fold(title, box.children[titled:], "aside")
                box.parent.replace(box, anchor)


def _folds(box: nodes.Element) -> bool:
    return "dropdown" in box["classes"] and "proof" not in box["classes"]


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx_proof")
    app.add_directive_to_domain("prf", "proof", Proof, override=True)
    app.add_transform(_Boxes)
