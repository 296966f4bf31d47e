"""The formgrader's pages, made to work without the internet and without Jupyter around them."""

import html
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from nbgrader.server_extensions.formgrader.handlers import static_path
from tornado import web

from lehrmodul._address import LOCAL_URL, checked_url

_HERE = Path(__file__).parent
_REMOTE_MATHJAX = re.compile(r'<script src="https://[^"]*mathjax[^"]*">')
# A marking copy is written once, and the book may be published or moved later.
_BOOK_LINK = re.compile(rf'<a href="{re.escape(LOCAL_URL)}(/[^"]*)">(.*?)</a>', re.S)


class SubmissionPages:
    """The formgrader's exporter, with the addresses of MathJax and the book replaced."""

    def __init__(self, exporter: Any, book_url: str | None) -> None:
        self._exporter = exporter
        # No browser follows a link from a server's page to a file.
        is_reachable = book_url and not book_url.lower().startswith("file:")
        self._book = html.escape(checked_url(book_url)) if book_url and is_reachable else ""

    def from_filename(self, filename: str, resources: dict[str, Any]) -> tuple[str, Any]:
        page, resources = self._exporter.from_filename(filename, resources=resources)
        page = _REMOTE_MATHJAX.sub('<script src="/lehrmodul/mathjax.js">', page, count=1)
        return _BOOK_LINK.sub(self._book_link, page), resources

    def _book_link(self, link: re.Match[str]) -> str:
        path, text = link.groups()
        if not self._book:
            return text
        return f'<a href="{self._book}{path}" target="_blank" rel="noreferrer">{text}</a>'


class _Script(web.RequestHandler):
    def initialize(self, files: list[Path]) -> None:
        self._files = files

    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.finish(b";\n".join(file.read_bytes() for file in self._files))


def script_handlers() -> list[Any]:
    utilities = [Path(static_path, "js", "utils.js"), _HERE / "every_page.js"]
    handlers: list[Any] = [
        (r"/formgrader/static/js/utils\.js", _Script, {"files": utilities}),
        (r"/lehrmodul/mathjax\.js", _Script, {"files": [_HERE / "mathjax.js"]}),
    ]
    if mathjax := _mathjax():
        handlers.append((r"/lehrmodul/mathjax/(.*)", web.StaticFileHandler, {"path": mathjax}))
    return handlers


def _mathjax() -> str | None:
    package = find_spec("sphinx-mathjax-offline")
    if package is None or package.origin is None:
        return None
    return next((str(p.parent) for p in Path(package.origin).parent.rglob("tex-chtml.js")), None)
