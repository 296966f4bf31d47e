"""Show a built site on this computer."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from lehrmodul._errors import InputError


class _Handler(SimpleHTTPRequestHandler):
    # Otherwise the types come from the system, and Windows may call a script plain text.
    extensions_map = {  # noqa: RUF012
        ".css": "text/css",
        ".ipynb": "application/x-ipynb+json",
        ".js": "text/javascript",
        ".svg": "image/svg+xml",
    }

    def end_headers(self) -> None:
        # After a rebuild, reloading shows the new page.
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        try:
            super().handle()
        except ConnectionError:
            # The reader left the page before it had loaded.
            self.close_connection = True

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    # A browser opens more connections at once than the default of five lets wait.
    request_queue_size = 64


def open_server(folder: Path, port: int) -> ThreadingHTTPServer:
    """Listen on localhost only. Port 0 takes any free port."""
    try:
        return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or "ports go up to 65535"
        raise InputError(
            f"Cannot serve on port {port} ({reason}). Choose another --port."
        ) from None
