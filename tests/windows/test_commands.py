"""The commands on Windows, with redirected output. `make wine` runs this.

What they write is held against known points, or against the same command on this system.
"""

import json
import re
import secrets
import shutil
import subprocess
import time
from contextlib import suppress

import psutil
import pytest
from bs4 import BeautifulSoup

from tests.grading.archives import write_folder, zipped
from tests.grading.running import COMMAND, feedback, grades, table, tasks
from tests.grading.submissions import SHEET, WRITTEN, WRONG, max_points, solved
from tests.windows.wine import CHECKOUT, DRIVE, run, start, windows_path

URL = "https://example.org/book"
AUTOMATIC = sum(max_points().values()) - max_points()[WRITTEN]
POOLED = "pooled_covariance"
NOTICE = re.compile("Warning: no sandbox|Bericht geschrieben|is damaged|restored from|Withdrawn")


@pytest.fixture
def folder(request):
    """The working directory. It stays, to be looked at."""
    path = DRIVE / "Übung 1" / request.function.__name__.split("_")[1]
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


def lehrmodul(folder, *arguments):
    """The command's output. Beside it, it may give only the notices that a user expects."""
    out, errors = run("lehrmodul", *arguments, cwd=folder)
    assert [line for line in errors.decode().splitlines() if not NOTICE.search(line)] == []
    return out.decode().replace("\r\n", "\n")


def natively(folder, *arguments):
    done = subprocess.run([*COMMAND, *arguments], cwd=folder, capture_output=True, check=True)
    return done.stdout.decode()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def wrong(lang="en"):
    return solved(lang).answer(POOLED, WRONG[POOLED][0])


def test_readme_example(folder):
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    write_folder(folder, {"a.py": re.search(r"```python\n(.*?)```", readme, re.S)[1].encode()})
    out, errors = run("python", "a.py", cwd=folder)
    assert b"Lambda" in out and b"0.0234386" in out  # Wilks' statistic for the iris data
    assert errors == b""


def test_exercises(folder):
    lehrmodul(folder, "exercises", "--out", "windows", "--book-url", URL)
    natively(folder, "exercises", "--out", "native", "--book-url", URL)
    assert f"de/{SHEET}.ipynb" in contents(folder / "windows")
    assert contents(folder / "windows") == contents(folder / "native")


def test_analyse(folder):
    shutil.copy(CHECKOUT / "lehrmodul/data/datasets/therapy.csv", folder / "Größen.csv")
    command = ["analyse", "Größen.csv", "--response", "dBDI", "dGLU", "--group", "COND"]
    text = lehrmodul(folder, *command, "--lang", "de", "--report", "report.html")
    assert "Λ" in text
    assert text == natively(folder, *command, "--lang", "de")
    assert "Λ" in (folder / "report.html").read_text(encoding="utf-8")
    expected = json.loads(
        natively(folder, *command, "--json"),
        parse_float=lambda number: pytest.approx(float(number), rel=1e-9, abs=0),
    )
    assert json.loads(lehrmodul(folder, *command, "--json")) == expected


def test_check(folder):
    write_folder(folder, {"gelöst.ipynb": bytes(solved()), "wrong.ipynb": bytes(wrong("de"))})
    assert f"\n{AUTOMATIC:g} of " in lehrmodul(folder, "check", "gelöst.ipynb")
    shown = lehrmodul(folder, "check", "wrong.ipynb")
    assert f"\n{AUTOMATIC - max_points()[POOLED]:g} von " in shown
    assert "Sie teilen durch n − 1" in shown


def test_grade(folder):
    drawing = solved("de", "1").add("import matplotlib.pyplot as plt\nplt.savefig('a.png')")
    with_module = solved("en", "2").answer(POOLED, "from mine import pooled_covariance")
    module = "import numpy as np\n" + solved().cell(POOLED)["source"]
    long_name = "Poznań " * 30 + "x"
    entries = {
        "Anna/a.ipynb": bytes(drawing),
        "anna/a.ipynb": bytes(wrong()),
        'aux/what?: "<b>".ipynb': bytes(with_module),
        "aux/mine.py": module.encode(),
        f"{long_name}/{'deep/' * 60}a.ipynb": bytes(solved().add("open('nul.txt')")),
        f"{long_name}/{'deep/' * 60}nul.txt": b"1",
        "crash/a.ipynb": bytes(solved().answer(POOLED, f"import os\n{POOLED} = os.abort()")),
        "memory/a.ipynb": bytes(solved().add("hoard = [np.ones(10**7) for _ in range(50)]")),
        "cut/a.ipynb": b"{",
    }
    write_folder(folder, {"class.zip": zipped(entries)})
    command = ["grade", "class.zip", "--out", "graded", "--memory-limit", 200]
    assert "Newly graded: 6, unchanged: 0, could not be graded: 1" in lehrmodul(folder, *command)
    rows, less = grades(folder / "graded"), AUTOMATIC - max_points()[POOLED]
    scores = dict.fromkeys(("Anna", "aux", long_name, "memory"), f"{AUTOMATIC:g}")
    scores |= {"anna": f"{less:g}", "crash": f"{less:g}", "cut": ""}
    assert {student: row["score"] for student, row in rows.items()} == scores
    assert tasks(folder / "graded", "anna")[POOLED]["mistake"] == WRONG[POOLED][2]
    assert not re.search(r"\w+Error", feedback(folder / "graded", "Anna"))
    assert rows["Anna"]["reason"] == rows["aux"]["reason"] == ""
    assert "nul.txt cannot be read" in rows[long_name]["reason"]
    assert "crashed" in rows["crash"]["reason"]
    assert "more than 200 MB" in rows["memory"]["reason"]
    assert "more than 200 MB" in feedback(folder / "graded", "memory")

    totals = table(folder / "graded" / "totals.csv")
    assert {row["person"]: row["01-estimators"] for row in totals} == scores
    (folder / "graded" / "gradebook.db").write_bytes(b"damaged" * 100)
    shutil.rmtree(folder / "graded" / "results")
    assert "pages" in lehrmodul(folder, "mark", "graded", "--export", "pages")
    said = lehrmodul(folder, *command, "--withdraw", f"01-estimators/{long_name}")
    assert "Newly graded: 1, unchanged: 5," in said
    assert table(folder / "graded" / "totals.csv") == totals
    assert "Newly graded: 0, unchanged: 6," in lehrmodul(folder, *command)
    assert grades(folder / "graded") == rows


def test_endless_loops_get_the_limit_and_leave_no_folder(folder):
    # The second loop is within one call, where no thread of Python's could stop it.
    loops = {"python": "while True:\n        pass", "c": "sum(range(10**15))"}
    answers = {name: f"def {POOLED}(y, groups):\n    {loop}" for name, loop in loops.items()}
    deep = "/".join(["d" * 100] * 3)
    write_folder(
        folder,
        {
            f"class/{n}/{deep}/a.ipynb": bytes(solved().answer(POOLED, a))
            for n, a in answers.items()
        },
    )
    before = set(DRIVE.glob("users/*/**/Temp/lehrmodul-*"))
    lehrmodul(folder, "grade", "class", "--out", "graded", "--time-limit", 5)
    for name in loops:
        row = grades(folder / "graded")[name]
        assert f"{POOLED}: stopped after 5 s" in row["reason"]  # the clock would allow 25
        assert float(row["score"]) == AUTOMATIC - max_points()[POOLED]
    assert set(DRIVE.glob("users/*/**/Temp/lehrmodul-*")) == before


def test_killed_grader_leaves_no_process(folder):
    running = folder / "running"
    code = (
        "import subprocess, sys\n"
        "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(600)'])\n"
        f"open({windows_path(running)!r}, 'w').close()\n"
        "sum(range(10**15))"
    )
    write_folder(folder, {"class/a/a.ipynb": bytes(solved().add(code))})
    mark = {"LEHRMODUL_TEST_RUN": secrets.token_hex()}
    with start("lehrmodul", "grade", "class", "--time-limit", 600, cwd=folder, variables=mark) as p:
        try:
            while not running.exists():
                assert p.poll() is None
                time.sleep(0.1)
            pythons = _pythons(mark)
            assert any("time.sleep" in line for line in pythons.values())
            graders = [process for process, line in pythons.items() if " grade " in line]
            # The interpreter itself, and not one of the launchers in front of it.
            max(graders, key=psutil.Process.create_time).kill()
            psutil.wait_procs(pythons, timeout=60)
            assert _pythons(mark) == {}
        finally:
            for process in _pythons(mark):
                process.kill()


def _pythons(mark):
    """The command lines of a run's processes. Wine detaches them from their parents."""
    found = {}
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            line = " ".join(process.cmdline())
            if "python.exe" in line and mark.items() <= process.environ().items():
                found[process] = line
    return found


def test_figures(folder):
    lehrmodul(folder, "figures", "--lang", "de")
    names = re.findall(r"(?m)^[a-z]\S+", natively(folder, "figures", "--list"))
    drawn = contents(folder / "figures")
    assert names and drawn.keys() == {f"{name}.png" for name in names}
    assert all(image.startswith(b"\x89PNG") for image in drawn.values())


def test_build(folder):
    command = ["build", "--book-url", URL]
    lehrmodul(folder, *command, "--out", "windows", "--cache", "cache")
    natively(folder, *command, "--out", "native")
    built, expected = contents(folder / "windows"), contents(folder / "native")
    pages = [name for name in expected if re.fullmatch(r"(de|en)/[^/]+\.html", name)]
    assert {"de/04-wilks.html", "en/04-wilks.html"} <= set(pages)
    for page in pages:
        assert _text(built[page]) == _text(expected[page]), page
        for link in re.findall(r'(?:href|src)="([^":#?]+)[#?"]', built[page].decode()):
            assert (folder / "windows" / page).parent.joinpath(link).exists(), (page, link)
    # A picture is named after its bytes.
    assert {n for n in built if "/_images/" not in n} == {
        n for n in expected if "/_images/" not in n
    }


def _text(page):
    return BeautifulSoup(page, "html.parser").get_text().split()
