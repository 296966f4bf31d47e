"""The ``sheet`` directive."""

from docutils import nodes
from sphinx.application import Sphinx

from lehrmodul.course.book.extension.markup import BookDirective


class SheetCard(BookDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return self.blocks(f"**{self.arguments[0]}**")


def setup(app: Sphinx) -> None:
    app.add_directive("sheet", SheetCard)
