"""``lehrmodul mark`` in Chromium: from a pending answer to the uploaded grade."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from lehrmodul._address import LOCAL_URL
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.formgrader.pages import SubmissionPages
from tests.browser.conftest import browser, chromium
from tests.grading.running import COMMAND, feedback, grades, tasks
from tests.grading.stored import COMMENT, MARKED, UNMARKED, unpack
from tests.grading.submissions import SHEET, WORDS, WRITTEN
from tests.grading.worksheets import rows

__all__ = ["browser", "chromium"]

BOOK = "https://example.org/book"


@contextmanager
def formgrader(out):
    """Gives the address that the command prints, and ends it as Ctrl+C does."""
    command = [*COMMAND, "mark", str(out), "--no-browser", "--port", "0"]
    if sys.platform == "win32":  # where only Ctrl+Break can be sent, and only to a group
        key, flags = signal.CTRL_BREAK_EVENT, subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        key, flags = signal.SIGINT, 0
    options = {"stdout": subprocess.PIPE, "encoding": "utf-8", "creationflags": flags}
    errors = out.with_name("stderr.txt")
    with errors.open("w") as stderr, subprocess.Popen(command, stderr=stderr, **options) as process:
        try:
            yield next(line.strip() for line in process.stdout if "http://" in line)
        finally:
            process.send_signal(key)
            process.communicate(timeout=120)
    assert (process.returncode, errors.read_text(encoding="utf-8")) == (0, "")


def links(page):
    return set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href.split('#')[0])"))


def test_a_mark_given_in_the_browser_reaches_tables_feedback_and_worksheet(browser, tmp_path):
    out = unpack(1, tmp_path) / "graded"
    GradedFolder.open(out).update(book_url=BOOK)
    with formgrader(out) as url, browser.new_context() as context:
        home, outside = url.split("/formgrader")[0], []
        context.route(
            lambda address: not address.startswith(home),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        stranger = context.request.get(f"{home}/formgrader/api/students", max_redirects=0)
        assert stranger.status in (302, 403)

        page, problems = context.new_page(), []
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(url)
        page.get_by_role("link", name="Manage Students").click()
        page.wait_for_selector(".dataTable")
        assert UNMARKED in page.inner_text("tbody") and "None" not in page.inner_text("tbody")
        addresses = links(page)

        page.goto(url)
        page.locator("tbody tr", has_text="19 / 22").get_by_role("link").click()
        page.wait_for_selector("mjx-container")
        assert all(text in page.inner_text("body") for text in (WORDS, "Rubric", "Model answer"))
        # The fields save nothing until the page has fetched their content.
        page.wait_for_selector(f"#{WRITTEN}-comment[placeholder^='Type any']")
        page.wait_for_selector(f"#{WRITTEN}.needs_manual_grade")
        page.wait_for_function("MathJax.loaded")
        addresses |= links(page)
        own = {address for address in addresses if address.startswith(home)}
        assert [a for a in own if context.request.get(a, max_redirects=0).status >= 400] == []
        assert {address.partition("/en/")[0] for address in addresses - own} == {BOOK}

        for field, value in ((f"#{WRITTEN}", "2"), (f"#{WRITTEN}-comment", "Why <b>?")):
            with page.expect_response(lambda response: response.request.method == "PUT"):
                page.fill(field, value)
                page.locator(field).blur()

        token = re.search(r"\?token=.*", url)[0]
        autograde = f"{home}/formgrader/api/submission/{SHEET}/{UNMARKED}/autograde{token}"
        assert "lehrmodul grade" in context.request.post(autograde).json()["error"]
        assert (outside, problems) == ([], [])

    assert (grades(out)[UNMARKED]["score"], grades(out)[UNMARKED]["pending"]) == ("21", "0")
    assert "Why &lt;b&gt;?" in feedback(out, UNMARKED)
    assert rows((out / "upload" / f"{SHEET}-worksheet.csv").read_bytes())[1]["Bewertung"] == "95,45"
    assert tasks(out, MARKED)[WRITTEN]["comment"] == COMMENT


@pytest.mark.parametrize("book_url", [None, "file:///home/me/book"])
def test_without_a_book_that_the_browser_can_reach_its_links_are_text(book_url):
    page = f'See <a href="{LOCAL_URL}/en/02-model.html#x">section 2.1</a>.'
    exporter = SimpleNamespace(from_filename=lambda *_, resources: (page, resources))
    assert SubmissionPages(exporter, book_url).from_filename("", {})[0] == "See section 2.1."
