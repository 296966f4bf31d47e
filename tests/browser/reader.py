"""A browser tab on the site that notes whatever goes wrong in it."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

DESKTOP = {"width": 1400, "height": 900}
PHONE = {"width": 360, "height": 740}

# Generous, for a machine that is busy with other tests.
_PATIENCE = 120_000
expect.set_options(timeout=_PATIENCE // 4)

# MathJax draws with thousands of empty elements, which double the time that axe-core takes.
_HOLLOW_FORMULAS = """() => {
    const formulas = [...document.querySelectorAll("mjx-math:not(:empty)")];
    const boxes = formulas.map((formula) => formula.getBoundingClientRect());
    formulas.forEach((formula, i) => {
        formula.replaceChildren();
        formula.style.cssText += `box-sizing: border-box; vertical-align: middle;
            width: ${boxes[i].width}px; height: ${boxes[i].height}px`;
    });
    document.querySelectorAll("mjx-assistive-mml").forEach((copy) => copy.remove());
}"""


class Reader:
    def __init__(self, page, site_url):
        self.page = page
        self.site_url = site_url
        self.problems = []
        page.set_default_timeout(_PATIENCE)
        page.set_viewport_size(DESKTOP)
        page.route(lambda url: not url.startswith(site_url), self._refuse)
        page.on("pageerror", lambda error: self.problems.append(f"script error: {error}"))
        page.on("console", self._note_error)

    def open(self, name):
        """Load a page such as "de/04-wilks" and wait for its formulas."""
        self.page.goto(f"{self.site_url}{name}.html")
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
        return self.page

    def settle(self):
        """Wait for fonts, and for scripts that react to the layout."""
        self.page.evaluate(
            """async () => {
                await document.fonts.ready;
                for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
                await Promise.allSettled(document.getAnimations().map((a) => a.finished));
            }"""
        )

    def unfold(self):
        """Show proofs, answers and the quiz's feedback."""
        self.page.evaluate(
            """() => {
                document.querySelectorAll("article details").forEach((fold) => fold.open = true);
                document.querySelectorAll(".feedback").forEach((text) => text.hidden = false);
            }"""
        )

    def serious_findings(self, *rules, but=()):
        """What axe-core rates serious or critical, under all its rules or those named."""
        self.settle()
        # Preloading would fetch the theme's @import from a wrong address.
        options = {"resultTypes": ["violations"], "preload": False}
        options |= {"runOnly": list(rules)} if rules else {}
        options["rules"] = {rule: {"enabled": False} for rule in but}
        self.page.evaluate(_HOLLOW_FORMULAS)
        results = Axe().run(self.page, options=options)
        return [
            f"{violation['id']}: {node['target']} {node['failureSummary']}"
            for violation in results.response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]

    def _refuse(self, route):
        self.problems.append(f"request outside the site: {route.request.url}")
        route.abort()

    def _note_error(self, message):
        # Chromium also reports a file that fails to load in this way.
        if message.type == "error":
            self.problems.append(f"console: {message.text} ({message.location['url']})")
