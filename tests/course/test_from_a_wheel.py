"""The course of docs/course.md from start to end, with a package installed apart from the checkout.

The lecturer builds the site, a student works with the site's package, and the lecturer grades.
"""

import base64
import os
import re
import subprocess
import sys
from types import SimpleNamespace
from urllib.parse import unquote, urldefrag
from zipfile import ZipFile

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient

from lehrmodul.course.downloads.package import package_files, wheel_path
from tests.course.example import SHEET, edit, write_course
from tests.downloads.machines import uv
from tests.grading.running import feedback, table, tasks

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("own-course")]

ANSWERS = {
    "wilks_lambda": "def wilks_lambda(B, W):\n    return np.linalg.det(W) / np.linalg.det(B + W)",
    "rao_f": """\
def rao_f(lam, m, k, n):
    p = m * (k - 1)
    t = np.sqrt((p**2 - 4) / (m**2 + (k - 1) ** 2 - 5)) if p != 2 else 1
    q = (n - 1 - (m + k) / 2) * t - p / 2 + 1
    return (lam ** (-1 / t) - 1) * q / p, p, q""",
    "explained_share": "def explained_share(B, W):\n    return wilks_lambda(B, W)",
    "lambda_one": 'lambda_one = "b"',
}


def installed(wheel, target):
    uv(
        "pip",
        "install",
        "--python",
        sys.executable,
        "--no-deps",
        "--compile",
        "--target",
        target,
        wheel,
    )
    variables = {k: v for k, v in os.environ.items() if not k.startswith("LEHRMODUL")}
    return variables | {"PYTHONPATH": str(target)}


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def lehrmodul(*arguments, cwd, env):
    command = [sys.executable, "-P", "-m", "lehrmodul", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    root = tmp_path_factory.mktemp("term")
    wheel = root / wheel_path()
    wheel.parent.mkdir()
    wheel.write_bytes(package_files()[wheel_path()])
    lecturer = installed(wheel, root / "lecturer") | {"XDG_CACHE_HOME": str(root / "cache")}
    package, course = files_in(root / "lecturer"), root / "course"

    lehrmodul("init", course, cwd=root, env=lecturer)
    edit(write_course(course), "https://example.org/mv", (course / "public").as_uri())
    for command in ("build --out public", "exercises"):
        lehrmodul(*command.split(), cwd=course, env=lecturer)

    desk = course / "class" / "anna"
    desk.mkdir(parents=True)
    student = installed(course / "public" / wheel_path(), root / "student")
    notebook = nbformat.read(course / "public" / "de" / "sheets" / f"{SHEET}.ipynb", 4)
    for cell in notebook.cells:
        cell.source = ANSWERS.get(cell.id, cell.source).replace('_id = ""', '_id = "7"')
    NotebookClient(notebook, timeout=300).execute(cwd=desk, env=student)
    nbformat.write(notebook, desk / "a.ipynb")
    checked = lehrmodul("check", "a.ipynb", cwd=desk, env=student)

    lehrmodul("grade", "class", cwd=course, env=lecturer)
    assert files_in(root / "lecturer") == package
    return SimpleNamespace(
        course=course, site=course / "public", notebook=notebook, checked=checked
    )


def page(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_the_site_is_the_courses(term):
    assert not (term.site / "en").exists()
    logo, start = (term.course / "logo.png").read_bytes(), page(term.site / "de" / "index.html")
    assert "Multivariate Verfahren" in start.title.text
    assert "Ihr Name" in start.text and "Ihre Hochschule" in start.text
    assert logo in [(term.site / "de" / img["src"]).read_bytes() for img in start("img")]
    offered = sorted(path.stem for path in (term.site / "de" / "sheets").iterdir())
    assert offered == ["01-estimators", SHEET]
    cards = " ".join(card.text for card in page(term.site / "de" / "sheets.html").select(".sheet"))
    # As shipped, 11 tasks have 26 points. One of 2 goes, one gains 2, and two of 2 and 1 come.
    assert "12 Aufgaben · 29 Punkte" in cards and "12. Mai 2027" in cards
    assert re.findall(r"Übungsblatt (\d)", cards) == ["1", "3"]


def test_chapters_keep_their_numbers_and_every_link_holds(term):
    pages = {path: page(path) for path in term.site.rglob("*.html") if "_static" not in path.parts}
    for name, is_taught in (("07-two-way-anova", False), ("09-distance-components", True)):
        article = pages[term.site / "de" / f"{name}.html"].article
        assert article.h1.text.startswith(f"{int(name[:2])} ")
        assert bool(article.select(".further-reading")) != is_taught
    ids = {path: {tag["id"] for tag in content(id=True)} for path, content in pages.items()}
    for path, content in pages.items():
        for href in {link["href"] for link in content("a", href=True) if ":" not in link["href"]}:
            file, fragment = urldefrag(href)
            target = (path.parent / unquote(file)).resolve() if file else path
            assert target.exists(), (path.name, href)
            assert not fragment or unquote(fragment) in ids[target], (path.name, href)


def test_the_handout_is_the_sites(term):
    handout = (term.course / "exercises" / "de" / f"{SHEET}.ipynb").read_text(encoding="utf-8")
    assert handout == (term.site / "de" / "sheets" / f"{SHEET}.ipynb").read_text(encoding="utf-8")
    assert base64.b64encode((term.course / "logo.png").read_bytes()).decode() in handout
    assert "Raos F (6 Punkte)" in handout and "Aufgabe 11: Der erklärte Anteil" in handout
    assert "rao_size" not in handout and "1 - wilks_lambda" not in handout
    with ZipFile(term.site / "de" / "lehrmodul-de.zip") as bundle:
        assert bundle.read(f"lehrmodul-de/sheets/{SHEET}.ipynb").decode() == handout


def test_check_cells_check_and_grade_agree(term):
    shown = {cell.id: str(cell.get("outputs")) for cell in term.notebook.cells}
    assert shown["setup"] == "[]"
    assert "6 von 6 Punkten" in shown["rao_f-check"]
    assert "1 von 1 Punkt" in shown["lambda_one-check"]
    assert "9 von 26 Punkten" in shown["summary"] and "9 von 29 Punkten" in term.checked

    out = term.course / "graded"
    for text in (shown["explained_share-check"], term.checked, feedback(out, "anna")):
        assert "Das ist Λ selbst" in text
    points = {task: row["score"] for task, row in tasks(out, "anna").items() if row["score"] != "0"}
    assert points == {"wilks_lambda": "2", "rao_f": "6", "lambda_one": "1"}
    (total,) = table(out / "totals.csv")
    assert (total["score"], total["max_score"], total["passed"]) == ("9", "29", "no")
