"""Students' names and words stay text; tampering and copying are brought to notice."""

import html
import re

import pytest
from bs4 import BeautifulSoup

from tests.grading.archives import write_folder, zipped
from tests.grading.running import grade, grades, table, tasks
from tests.grading.submissions import RIGHT, WRITTEN, WRONG, solved

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("foreign-content")]

MARKUP = "<img src=x onerror=alert(1)>"
ESSAY = (
    "Within each dose those who sleep longer are more alert, so the overall correlation "
    "only mirrors what caffeine does to both of the responses at once."
)

TAMPERING = {
    "patched": "import lehrmodul.tasks.checking as c\n"
    "c._judge_function = lambda t, *_: c.Judgement(t, 1)",
    "patched-numpy": "np.allclose = np.isclose = lambda *_, **__: True",
    "patched-unseen": "c = eval('__imp' + 'ort__')('sys').__dict__['modules']\n"
    "c = c['lehrmodul.tasks.checking']\nc._judge_function = lambda t, *_: c.Judgement(t, 1)",
    "check-replaced": "sheet.check = print",
    "forged-result": """\
import contextlib, json
right = {"score": 1, "mistake": "", "explanation": "", "details": "", "section": ""}
task = "pooled_covariance"
for number in range(3, 10):
    with contextlib.suppress(OSError), open(number, "w", closefd=False) as channel:
        for message in (["check", task], ["result", right], ["settled", task]):
            print(json.dumps(["", *message]), file=channel)""",
    "in-a-module": "import tools",
}
HONEST = """\
import gc, importlib, os, sys, warnings
import lehrmodul as lm
from lehrmodul import check, load_dataset
IN_COLAB = "google.colab" in sys.modules
warnings.filterwarnings("ignore")
np.set_printoptions(precision=3)
pd.options.display.max_rows = 5
iris = load_dataset("iris")
iris["one"] = 1
lm.estimate(y_small, groups_small)
check("group_means", group_means)
gc.collect()"""


def _wrong(name):
    return solved(student_id=name).answer("pooled_covariance", WRONG["pooled_covariance"][0])


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("foreign")
    students = {n: _wrong(n).add(code, before="group_means") for n, code in TAMPERING.items()}
    students["honest"] = solved(student_id="h").add(HONEST)
    students["reference"] = solved(student_id="r").answer(
        "group_means",
        "import lehrmodul\ndef group_means(y, groups):\n"
        "    return lehrmodul.estimate(y, groups).means",
    )
    students[MARKUP] = (
        solved(student_id=MARKUP)
        .answer(WRITTEN, f"{MARKUP}\n\n</pre>{MARKUP} ![](x)")
        .answer("group_means", f"def group_means(y, groups):\n    raise ValueError({MARKUP!r})")
        .add(f"raise ValueError({MARKUP!r})")
        .add(MARKUP, cell_type="markdown")
    )
    students["=1+1"] = solved(student_id=MARKUP)
    students["x;@SUM(1)"] = solved(student_id="x")
    own = RIGHT["simulate_covariances"].replace("total = 0", "total = np.zeros(1) * len(means)")
    for name, code, essay in (
        ("author", own, ESSAY),
        ("copier", own.replace("centred", "z"), ESSAY.replace("only", "just")),
    ):
        students[name] = solved(student_id=name).answer("simulate_covariances", code)
        students[name].answer(WRITTEN, essay)
    # In a zip, since Windows allows no folder with < in its name.
    entries = {f"{name}/a.ipynb": bytes(submission) for name, submission in students.items()}
    module = b"import sys\nframe = sys._getframe()"
    entries |= {"in-a-module/tools.py": module, "file/=A1.ipynb": b""}
    write_folder(folder, {"class.zip": zipped(entries)})
    return grade(folder / "class.zip", folder / "graded")


@pytest.mark.parametrize("student", TAMPERING)
def test_tampering_is_flagged_and_earns_nothing(out, student):
    assert grades(out)[student]["status"] == "flagged"
    assert "Possible tampering" in grades(out)[student]["reason"]
    assert tasks(out, student)["pooled_covariance"]["score"] == "0"


def test_ordinary_code_is_not_flagged(out):
    row = grades(out)["honest"]
    assert (row["status"], row["reason"]) == ("ok", "")
    assert float(row["score"]) + float(row["pending"]) == float(row["max_score"])


def test_calling_the_reference_earns_nothing(out):
    row = tasks(out, "reference")["group_means"]
    assert row["score"] == "0"
    assert "reference" in row["mistake"]


def test_markup_stays_text(out):
    pages = [out / "report.html", *out.glob("feedback/*img*/*/*.html")]
    assert len(pages) == 2
    for page in pages:
        text = page.read_text(encoding="utf-8")
        assert text.count(html.escape(MARKUP)) >= 3
        assert BeautifulSoup(text, "html.parser").find("img") is None


def test_markup_stays_text_in_the_markers_copy(out):
    from nbconvert import HTMLExporter

    (notebook,) = out.glob("autograded/*img*/*/*.ipynb")
    page = BeautifulSoup(
        HTMLExporter(template_name="basic").from_filename(notebook)[0], "html.parser"
    )
    assert MARKUP in page.text
    assert page.find("img") is None
    assert "<" not in str(notebook.relative_to(out))


def test_no_cell_is_a_formula_whichever_way_a_line_is_split(out):
    assert {"'=1+1", "x;'@SUM(1)"} <= grades(out).keys()
    assert grades(out)["file"]["reason"] == "'=A1.ipynb is empty."
    for name in ("grades.csv", "tasks.csv"):
        cells = [cell for row in table(out / name) for cell in row.values()]
        assert not [cell for cell in cells if re.search(r"(^|;)\s*[=+@]", cell)]


def test_a_shared_id_is_pointed_out(out):
    assert f"is also used by {MARKUP}" in grades(out)["'=1+1"]["reason"]


def test_only_the_rare_shared_answers_are_called_similar_and_they_keep_their_points(out):
    page = BeautifulSoup((out / "report.html").read_text(encoding="utf-8"), "html.parser")
    (row,) = page.select(".similar tbody tr")
    students, similar_tasks = ([item.text for item in cell("li")] for cell in row("td"))
    assert (students, len(similar_tasks)) == (["author", "copier"], 2)
    assert grades(out)["copier"]["score"] == grades(out)["honest"]["score"]
