"""What holds of every solved sheet."""

import re

from bs4 import BeautifulSoup

_NOT_FOR_READERS = re.compile(
    r"(BEGIN|END) (SOLUTION|HIDDEN)|NotImplementedError|= \.\.\.|sheet\.(check|hint|summary|trying)"
    r"|hidden_test|open_sheet|student_id|install|\.ipynb|localhost|Traceback|np\.(float|int)\d+\("
    r"| at 0x|\]\(|\(section:"
)


def assert_clean_and_complete(html, sheet):
    """Returns the page."""
    page = BeautifulSoup(html, "html.parser")
    assert not _NOT_FOR_READERS.search(page.main.text)
    assert not page.select("script, iframe, object, [src]:not([src^='data:'])")
    assert not page.select("link:not([href^='data:'])")
    assert not [code for code in page("code") if code.text.startswith("$")], "unset formulas"
    assert [one["id"] for one in page.select(".solution")] == list(sheet.entries)
    for name, entry in sheet.entries.items():
        solution = page.find(id=name)
        if entry.kind == "choice":
            marks = ["right" in line["class"] for line in solution.select(".lines > li")]
            assert marks == [option.correct for option in entry.item.options]
        elif entry.kind == "written":
            assert len(solution.select(".lines > li")) == len(entry.item.rubric)
        else:
            assert name in solution.pre.text
            result = solution.b if entry.kind == "numeric" else solution.select(".output")[-1]
            assert re.search(r"\d", result.text)
    plots = sum("plot" in getattr(block, "source", str)("en") for block in sheet.blocks)
    assert len(page.select(".output img")) == plots
    return page
