"""The ``api`` directive: a public name with its true signature and the page's description."""

import inspect
import pkgutil
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from lehrmodul.course.book.extension.markup import BookDirective, wrap

# What fits on a printed line.
_WIDTH = 78


def call_signature(name: str) -> str:
    """How to call ``lehrmodul.<name>``, without the annotations."""
    function: Any = pkgutil.resolve_name(f"lehrmodul.{name}")
    if inspect.isclass(function):
        return f"class {name}({function.__bases__[-1].__name__})"
    signature = inspect.signature(function)
    parameters = [entry.replace(annotation=entry.empty) for entry in signature.parameters.values()]
    bare = str(inspect.Signature(parameters)).replace("'", '"')
    lines = [name + bare.split(" ")[0]]
    for word in bare.split(" ")[1:]:
        if len(lines[-1]) + len(word) < _WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(f"    {word}")
    return "\n".join(lines)


class Api(BookDirective):
    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        self.assert_has_content()
        try:
            call = call_signature(self.arguments[0])
        except (AttributeError, ImportError):
            raise self.error(f"lehrmodul has no {self.arguments[0]}.") from None
        signature = nodes.literal_block(call, call, language="python", classes=["signature"])
        body = [signature, *self.parse_content_to_nodes()]
        return [wrap(body, html=('<div class="api">', "</div>"))]


def setup(app: Sphinx) -> None:
    app.add_directive("api", Api)
