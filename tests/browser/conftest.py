import os
import shutil
import threading

import pytest
from playwright.sync_api import sync_playwright

from lehrmodul.course.book.serve import open_server
from tests.book.fixtures import site
from tests.browser.reader import Reader

__all__ = ["site"]

_NO_BROWSER = "Chromium is not installed (Debian: apt install chromium; or set LEHRMODUL_CHROMIUM)"
# Without these, Chromium itself calls out.
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]


@pytest.fixture(scope="session")
def chromium():
    names = (
        os.environ.get("LEHRMODUL_CHROMIUM", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(_NO_BROWSER)
    return path


# Per module: while Playwright runs, so does an event loop, which other tests cannot have.
@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_QUIET)


@pytest.fixture(scope="session")
def site_url(chromium, site):
    """The site is served from a sub-path, so that an address starting with "/" fails."""
    with open_server(site.parent, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture
def reader(browser, site_url):
    with browser.new_context() as context:
        reader = Reader(context.new_page(), site_url)
        yield reader
        assert reader.problems == []
