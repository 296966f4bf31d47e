"""Under each figure of the site: its command and its download."""

import re
import shlex

import pytest
from bs4 import BeautifulSoup, SoupStrainer

from lehrmodul.cli import main
from lehrmodul.course.book.extension.figures import commands
from lehrmodul.figures import draw, names
from tests.book.sources import PAGES, read_page


@pytest.mark.parametrize(("lang", "name"), [("de", "04-wilks"), ("en", "01-scenario")])
def test_each_figure_has_its_command_and_its_download(site, lang, name):
    code = "\n".join(cell.source for cell in read_page(lang, name).code_cells)
    figures = re.findall(r'^figure\("([\w-]+)"\)', code, re.MULTILINE)
    html = (site / lang / f"{name}.html").read_text(encoding="utf-8")
    page = BeautifulSoup(html, "html.parser", parse_only=SoupStrainer(["figure", "details"]))
    for figure, fold in zip(figures, page.select("details.figure-source:not([open])"), strict=True):
        assert fold.pre.get_text().strip() == f"lehrmodul figures {figure} --lang {lang}"
        assert fold.a["download"] == f"{figure}.png"
        assert fold.a["href"] == fold.find_previous("img")["src"]


def test_every_figure_of_the_book_has_a_command():
    cells = [cell for page in PAGES for cell in read_page("en", page).code_cells]
    calls = [call for cell in cells for call in commands(cell.source, "en")]
    assert {call and call[0] for call in calls} == set(names())


def test_the_command_makes_the_picture_of_the_cell(tmp_path):
    options = {"seed": 3, "means": [[0, -1.5], [2, 2]], "sizes": (4, 5), "correlation": -0.2}
    keywords = ", ".join(f"{name}={value}" for name, value in options.items())
    ((name, command),) = commands(f'# A comment\nfigure("manova-model", {keywords})', "de")
    assert main([*shlex.split(command)[1:], "--out", str(tmp_path), "--format", "svg"]) == 0
    draw(name, lang="de", **options).savefig(tmp_path / "cell.svg")
    assert (tmp_path / "manova-model.svg").read_bytes() == (tmp_path / "cell.svg").read_bytes()


@pytest.mark.parametrize(
    "arguments",
    ["name", '"a-b", data=table', '"a-b", **options', '"a-b", slides=True', '"a-b", size=(4, 3)'],
)
def test_no_command_is_guessed(arguments):
    assert list(commands(f"figure({arguments})", "en")) == [None]
