"""The server of the formgrader: for this machine, and for marking only."""

import contextlib
import re
import secrets
import signal
import threading
import webbrowser
from collections.abc import Callable
from typing import Any

from jupyter_server.serverapp import ServerApp
from nbgrader.exchange import ExchangeError, abc
from nbgrader.server_extensions.formgrader import load_jupyter_server_extension
from tornado import web
from traitlets.config import Config

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.formgrader.pages import SubmissionPages, script_handlers

_HOME = "/formgrader/gradebook"
_MARKS = re.compile(r"/formgrader/api/(grade|comment|submitted_notebook)/.+")


class _Server(ServerApp):
    def init_signal(self) -> None:
        """Ctrl+C ends it at once; Jupyter would ask first."""

    def load_config_file(self, *arguments: Any, **options: Any) -> None:
        """The instructor's Jupyter settings could turn off the token or open the port."""


class _NoExchange(abc.ExchangeList):
    def start(self) -> None:
        """Each request looks for nbgrader's exchange, and would call a missing one unwritable."""
        raise ExchangeError


class _Refusal(web.RequestHandler):
    def check_xsrf_cookie(self) -> None:
        """A refusal changes nothing, so anyone may have it."""

    def prepare(self) -> None:
        # These buttons would run a notebook outside the sandbox, or put the marker's copy, with
        # its model answers, in the place of the feedback.
        advice = "Here, `lehrmodul grade` runs the notebooks and writes the feedback."
        self.finish({"success": False, "error": advice, "log": ""})


def serve(
    folder: GradedFolder,
    port: int,
    announce: Callable[[str], object],
    browse: bool,
    on_change: Callable[[], object] = lambda: None,
) -> None:
    """Serve until Ctrl+C. ``on_change`` follows each saved mark, comment and flag."""
    sheets = [sheet for sheet in folder.sheets() if sheet]
    page = f"/{sheets[0]}/{sheets[0]}" if len(sheets) == 1 else ""
    token = secrets.token_urlsafe(24)
    with contextlib.chdir(folder.root):
        server = _Server.instance(config=_config(folder, port, token))
        server.initialize([], find_extensions=False)
        handlers: list[Any] = [
            (
                r"/formgrader/api/.+/(?:autograde|assign|collect|(?:un)?release|\w+_feedback)",
                _Refusal,
            ),
            # These pages have only such buttons, and advise running `nbgrader autograde`.
            (
                r"/formgrader(?:/|/manage_(?:assignments|submissions).*)?",
                web.RedirectHandler,
                {"url": _HOME, "permanent": False},
            ),
            *script_handlers(),
        ]
        server.web_app.add_handlers(".*$", handlers)
        load_jupyter_server_extension(server)
        settings = server.web_app.settings
        settings["nbgrader_exporter"] = SubmissionPages(
            settings["nbgrader_exporter"], folder.settings.book_url
        )
        _report_changes(server, on_change)

        url = f"http://127.0.0.1:{server.port}{_HOME}{page}?token={token}"
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: _stop(server))
        # The port opens only once the loop runs.
        loop: Any = server.io_loop
        loop.add_callback(announce, url)
        if browse:
            opener = threading.Thread(target=webbrowser.open, args=(url,), daemon=True)
            loop.add_callback(opener.start)
        server.start()


def _report_changes(server: ServerApp, on_change: Callable[[], object]) -> None:
    settings = server.web_app.settings
    log = settings["log_function"]

    def after_request(handler: web.RequestHandler) -> None:
        log(handler)
        request = handler.request
        is_saved = request.method in ("PUT", "POST") and handler.get_status() == 200
        if is_saved and _MARKS.fullmatch(request.path):
            loop: Any = server.io_loop
            loop.add_callback(on_change)

    settings["log_function"] = after_request


def _stop(server: ServerApp) -> None:
    loop: Any = server.io_loop
    loop.asyncio_loop.call_soon_threadsafe(loop.stop)


def _config(folder: GradedFolder, port: int, token: str) -> Config:
    return Config(
        ServerApp={
            "ip": "127.0.0.1",
            "port": port,
            "root_dir": str(folder.root),
            "default_url": _HOME,
            "open_browser": False,
            "allow_root": True,
            "terminals_enabled": False,
            "log_level": "ERROR",
        },
        # The formgrader would confine the login cookie to the page on which it was set.
        IdentityProvider={"token": token, "cookie_options": {"path": "/", "samesite": "Lax"}},
        ExchangeFactory={"list": _NoExchange},
        CourseDirectory={
            "root": str(folder.root),
            "db_url": f"sqlite:///{folder.root}/gradebook.db",
        },
    )
