"""`lehrmodul build` itself, on a book of two pages."""

import shutil
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
from bs4 import BeautifulSoup

from lehrmodul._course_file import read_course, using_course
from lehrmodul._errors import SetupError
from lehrmodul._outline import SECTIONS
from lehrmodul.cli import main
from lehrmodul.course.book import cache
from lehrmodul.course.book.pdf import require_latex
from lehrmodul.course.book.publish import publish
from lehrmodul.course.book.serve import open_server
from lehrmodul.course.book.site import build_site
from tests.book.sources import ROOT
from tests.course.example import edit, write_course

pytestmark = pytest.mark.slow

TOC = """format: jb-book
root: index
parts:
  - {caption: Teil, numbered: 2, chapters: [{file: 01-scenario}]}
"""
CHAPTER = """---
jupytext: {text_representation: {extension: .md, format_name: myst}}
kernelspec: {name: python3, display_name: Python 3, language: python}
---
# Kapitel

Erste Fassung von Wilks' Text.

:::{prf:theorem} Zerlegung
:label: thm-sum
$T = B + W$
:::

:::{prf:proof}
Siehe {prf:ref}`thm-sum`.
:::

```{code-cell}
from lehrmodul.notebook import show, use_language

use_language("de")
with open(RUNS, "a") as runs:
    runs.write("x")
show({"Λ": 0.25})
```

```{quiz}
```
""" + "".join(
    f"\n({s.label})=\n## Abschnitt\n" for s in SECTIONS.values() if s.page == "01-scenario"
)

TITLE = r"""<b>A</b> & $5 | 50% {{ x }} \(y\) "q" #_"""
COURSE = {
    "course.toml": f"""\
title = '''{TITLE}'''
lecturer = '<i>L</i>'
logo = "logo.png"
languages = ["de"]
chapters = [2]
sheets = {{ 03-wilks = {{ due = 2027-05-12, without = ["rao_size"] }}, 20-own = {{}} }}
""",
    "solutions/20-own/sheet.md": "# Eigenes\n",
    "solutions/20-own/questions.toml": "numeric = [{id='a', prompt='?', value=1, feedback='!'}]",
}
OVERVIEW = """(page-sheets)=
# Blätter

`{{first-sheet}}`

:::{sheet} 02-decomposition
:::

:::{sheet}
:::

:::{own-sheets}
:::

(sheets-working)=
## Arbeiten

:::{question-map} 1 1
:::
"""


class SmallBook:
    def __init__(self, folder):
        self.root, self.out, self._runs = folder / "sources", folder / "site", folder / "runs"
        shutil.copytree(ROOT / "book", self.root / "book", ignore=shutil.ignore_patterns("*.md"))
        shutil.copy(ROOT / "_config.yml", self.root)
        (self.root / "_toc.yml").write_text(TOC, encoding="utf-8")
        (self.root / "book/de/index.md").write_text("# Start\n\nHallo.\n", encoding="utf-8")
        self._chapter = self.root / "book/de/01-scenario.md"
        self._chapter.write_text(CHAPTER.replace("RUNS", repr(str(self._runs))), encoding="utf-8")

    def edit(self, old, new):
        text = self._chapter.read_text(encoding="utf-8")
        self._chapter.write_text(text.replace(old, new), encoding="utf-8")

    def build(self, **options):
        work = self.out.with_name("cache")
        build_site(self.out, languages=["de"], root=self.root, cache=work, **options)
        return (self.out / "de/01-scenario.html").read_text(encoding="utf-8")

    def page(self, name):
        return BeautifulSoup((self.out / f"de/{name}.html").read_bytes(), "html.parser")

    @property
    def runs(self):
        return len(self._runs.read_bytes())


@pytest.fixture
def book(tmp_path):
    return SmallBook(tmp_path)


def test_code_runs_again_for_a_new_library_but_not_for_new_wording_or_a_new_date(
    book, tmp_path, monkeypatch
):
    """Builds take time, so these are a course's, and its pages are checked on the way."""
    edit(book.root / "_toc.yml", "01-scenario}", "01-scenario}, {file: sheets}")
    edit(book.root / "book/de/index.md", "Hallo.", ":::{course-chapters}\n:::")
    (book.root / "book/de/sheets.md").write_text(OVERVIEW, encoding="utf-8")
    book.edit("# Kapitel", "(ch-01-scenario)=\n# Kapitel\n\n:::{sheet} 01-estimators\n:::")
    publish({"index.html": b"", "en/index.html": b""}, book.out)
    sources, file = sorted(book.root.rglob("*")), write_course(tmp_path / "course", COURSE)
    with using_course(read_course(file)):
        page = book.build(url="https://example.org/c")
    for download in ("notebooks/01-scenario.ipynb", "sheets/03-wilks.ipynb"):
        assert b"https://example.org/c/de/0" in (book.out / "de" / download).read_bytes()
    assert "Wilks’ Text" in page
    assert "0,25" in page
    assert "language-switch" not in page
    assert not (book.out / "en").exists()
    assert_names_and_chapters(book)
    assert_sheets(book)

    book.edit("Erste Fassung", "Zweite Fassung")
    edit(file, "05-12", "05-19")
    with using_course(read_course(file)):
        assert "Zweite Fassung" in book.build()
        assert book.page("sheets").select_one(".due").text == "Abgabe bis 19. Mai 2027, 23:59 Uhr"
        assert book.runs == 1
        monkeypatch.setattr(cache, "library_fingerprint", lambda: "another library")
        book.build()
    assert book.runs == 2
    assert sorted(book.root.rglob("*")) == sources


def assert_names_and_chapters(book):
    start, chapter = book.page("index"), book.page("01-scenario")
    assert chapter.title.text.endswith(TITLE)
    assert list(start.select_one(".course-head").stripped_strings) == [TITLE, "<i>L</i>"]
    assert (book.out / "de" / chapter.select_one("img.logo")["src"]).is_file()
    assert "Das lehrmodul-Projekt" in chapter.select(".licence")[-1].text
    assert "nicht behandelt" in chapter.select_one(".further-reading").text
    assert [tag.parent["href"] for tag in start.select(".further-tag")] == ["01-scenario.html"]
    assert start.select_one(".course-chapters li").text == "Kapitel 1: Kapitel"
    assert start.select_one(".right-next")["href"] == "sheets.html"


def assert_sheets(book):
    overview = book.page("sheets")
    assert "nicht verwendet" in book.page("01-scenario").article.text
    offered = [link["href"] for link in overview.select(".sheet-download")]
    assert offered == ["sheets/03-wilks.ipynb", "sheets/20-own.ipynb"]
    assert {f"sheets/{path.name}" for path in (book.out / "de/sheets").iterdir()} == set(offered)
    assert overview.article.code.text == "03-wilks"
    assert overview.select(".facts")[1].text == "1 Aufgabe · 1 Punkt"
    assert overview.select_one(".self-check .reading").text.endswith("nicht behandelt)")


def test_courses_share_the_results_and_keep_their_parsed_pages_apart(tmp_path):
    libraries, folders = {cache.library_fingerprint()}, {cache.course_folder(tmp_path)}
    for name in "ab":
        with using_course(read_course(write_course(tmp_path / name, COURSE))):
            libraries.add(cache.library_fingerprint())
            folders.add(cache.course_folder(tmp_path))
    assert (len(libraries), len(folders)) == (1, 3)


def test_a_warning_fails_every_build_until_it_is_mended(book):
    book.edit("Erste Fassung", "{nosuchrole}`x`")
    for _ in range(2):
        with pytest.raises(SetupError, match=r"sources.book.de.01-scenario\.md:\d+.*nosuchrole"):
            book.build()
    assert not book.out.exists()


def test_a_page_cannot_rely_on_an_earlier_one_and_its_failing_cell_is_named(book):
    front_matter = CHAPTER[: CHAPTER.index("# Kapitel")]
    later_page = f"{front_matter}# Start\n\n```{{code-cell}}\nshow(1)\n```\n"
    (book.root / "book/de/index.md").write_text(later_page, encoding="utf-8")
    with pytest.raises(SetupError, match=r"(?s)book.de.index\.md:7:.*NameError: name 'show'"):
        book.build()


def test_a_passing_warning_of_a_cell_is_quoted_and_does_not_outlast_its_cause(book):
    warn_once = "if runs.tell() == 1:\n        print('once only', file=__import__('sys').stderr)"
    book.edit('runs.write("x")', f'runs.write("x")\n    {warn_once}')
    with pytest.raises(SetupError, match=r"(?s)01-scenario\.md:\d+:.*once only"):
        book.build()
    assert "0,25" in book.build()


def test_the_pdf_is_german_and_has_the_quiz_with_its_answers(book, tmp_path):
    try:
        require_latex()
    except SetupError as missing:
        pytest.skip(str(missing))
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    with using_course(read_course(write_course(tmp_path / "course", COURSE))):
        assert "lehrmodul-de.pdf" in book.build(pdf=True)
    text = subprocess.check_output(["pdftotext", book.out / "de/lehrmodul-de.pdf", "-"]).decode()
    for part in ("Satz 1.1 (Zerlegung)", "Beweis", "Siehe Satz 1.1", "Λ = 0,25", "(a)", "Lösungen"):
        assert part in text
    for part in (TITLE, "<i>L</i>", "Das lehrmodul-Projekt", "Kapitel (zum Weiterlesen)"):
        assert part in " ".join(text.split())


@pytest.mark.parametrize(
    ("file", "invalidates"),
    [
        ("stats/wilks.py", True),
        ("figures/wilks.py", True),
        ("data/datasets/iris.csv", True),
        ("_sources/book/questions/01-scenario.toml", False),
        ("stats/__pycache__/wilks.pyc", False),
    ],
)
def test_which_changes_count_as_a_new_library(tmp_path, file, invalidates):
    (tmp_path / file).parent.mkdir(parents=True)
    fingerprints = set()
    for content in (b"before", b"after"):
        (tmp_path / file).write_bytes(content)
        fingerprints.add(cache.library_fingerprint(tmp_path))
    assert (len(fingerprints) == 2) == invalidates


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--pdf"], "apt install texlive-xetex"),
        (["--only", "04-wilk"], "no page '04-wilk'"),
        (["--book-url", "example.org"], "must begin with https://"),
        (["--serve", "--port", "70000"], "port 70000"),
        (["--out", str(ROOT / "book" / "site")], "among the book's sources"),
    ],
)
def test_a_mistake_gives_one_line(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["build", "--out", str(tmp_path), *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_a_port_in_use_is_reported_before_the_build(tmp_path, capsys):
    with open_server(tmp_path, 0) as other:
        port = str(other.server_port)
        assert main(["build", "--out", str(tmp_path), "--serve", "--port", port]) == 1
    assert "Choose another --port" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_serve_shows_the_site(book):
    for mark in ("solutions", "lehrmodul/_outline.py"):
        (book.root / mark).mkdir(parents=True)
    command = [sys.executable, "-P", "-m", "lehrmodul", "build", "--lang", "de", "--only", "index"]
    with subprocess.Popen(
        [*command, "--serve", "--port", "0"], cwd=book.root, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = next(line for line in server.stdout if "Serving" in line).split()[1]
            with build_opener(ProxyHandler({})).open(f"{address}de/") as response:
                assert b"Hallo." in response.read()
        finally:
            server.terminate()
