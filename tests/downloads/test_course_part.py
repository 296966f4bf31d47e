"""What the site's wheel has of a course, and when a notebook asks for that wheel."""

import json
import tomllib

import pytest

from lehrmodul import _install
from lehrmodul._course_file import VARIABLE, read_course, using_course
from lehrmodul._paths import PACKAGE
from lehrmodul.course.downloads import package
from lehrmodul.course.downloads.course_part import course_part
from lehrmodul.tasks.catalogue import sheets
from tests.course.example import FILES, SHEET, write_course
from tests.downloads.test_package import own_wheel, unzipped

WRITTEN = """\
# SECRET remark
[[written]]
id = "{id}"
prompt = "Was sagt η² = 0,2?"
answer = "SECRET answer"
criterion = [{{ points = 1.5, text = "SECRET line" }}, {{ points = 1, text = {{ de = "SECRET" }} }}]
"""
OWN = FILES | {
    "course.toml": FILES["course.toml"] + "\n[sheets.22-own]\n",
    "solutions/22-own/sheet.md": "# Eigenes Blatt\n",
    "solutions/22-own/questions.toml": WRITTEN.format(id="in_words"),
    "solutions/22-own/revision-1.toml": WRITTEN.format(id="in_words"),
    "solutions/22-own/notes.md": "SECRET",
    "solutions/21-draft/sheet.md": "# SECRET\n",
    "solutions/21-draft/questions.toml": WRITTEN.format(id="drafted"),
}


@pytest.fixture
def course(tmp_path):
    with using_course(read_course(write_course(tmp_path / "course", OWN))):
        yield


def test_students_get_the_same_sheets_and_nothing_that_their_checks_do_not_need(course, tmp_path):
    files, plans = course_part(), {name: sheet.plan for name, sheet in sheets().items()}
    assert [name for name, content in files.items() if b"SECRET" in content] == []
    texts = {name: content.decode() for name, content in files.items()}
    settings = tomllib.loads(texts["course.toml"])
    assert settings.keys() == {"languages", "sheets"}
    assert settings["sheets"][SHEET].keys() == {"without", "points"}
    with using_course(read_course(write_course(tmp_path / "student", texts))):
        assert {name: sheet.plan for name, sheet in sheets().items()} == plans
        assert [line.points for line in sheets()["22-own"].task("in_words").rubric] == [1.5, 1]


def test_the_wheel_is_reproducible_and_has_the_stamps_that_the_site_shows(course):
    site = package.package_files()
    assert site == package.package_files()
    stamps = unzipped(site[package.wheel_path()])["lehrmodul/_course/stamps.json"]
    assert stamps == site["package/stamps.json"]
    assert repr(stamps).encode() in site["package/installer.txt"]
    assert json.loads(stamps) == {name: sheets()[name].stamp for name in (SHEET, "22-own")}


def test_a_package_from_a_courses_site_does_not_pass_that_course_on(tmp_path, monkeypatch):
    write_course(tmp_path / "lehrmodul" / "_course")
    (tmp_path / "lehrmodul" / "kept.py").touch()
    for name in ("PACKAGE", "CONTENT"):
        monkeypatch.setattr(package, name, tmp_path / "lehrmodul")
    assert [name for name in own_wheel() if name.startswith("lehrmodul/")] == ["lehrmodul/kept.py"]


@pytest.mark.parametrize(
    ("notebook", "installed", "offered", "installs"),
    [
        ("new", None, "new", True),
        ("new", "old", "new", True),
        ("old", "other", "new", True),
        ("", "old", "", True),
        ("old", "new", "new", False),
        ("old", "old", "new", False),
        ("old", None, "", False),
        ("new", None, None, True),
        ("new", "old", None, False),
    ],
)
def test_when_a_notebook_asks_for_the_sites_package(
    notebook, installed, offered, installs, tmp_path, monkeypatch
):
    """None stands for the package without a course, and for a site that does not answer."""
    for folder, stamp in (("_course", installed), ("package", offered)):
        if stamp is not None:
            (tmp_path / folder).mkdir()
            (tmp_path / folder / "stamps.json").write_text(json.dumps({SHEET: stamp}))
    monkeypatch.setattr(_install, "SITE_COURSE", tmp_path / "_course")
    monkeypatch.setattr(_install, "CONTENT", PACKAGE / "_sources")
    monkeypatch.delenv(VARIABLE, raising=False)

    def asks():
        try:
            _install.require_version("0.1", sheet=SHEET, stamp=notebook, site=tmp_path.as_uri())
        except ImportError:
            return True
        return False

    assert asks() == installs
    monkeypatch.setenv(VARIABLE, "an instructor's course.toml")
    assert not asks()


def test_in_a_course_a_sheet_as_shipped_asks_too(course):
    code = _install.install_code("https://example.org", "de", "01-estimators")
    assert 'sheet="01-estimators", stamp="", site="https://example.org"' in code


def test_a_package_that_knows_no_stamps_is_replaced(tmp_path, monkeypatch, capsys):
    (tmp_path / "package").mkdir()
    (tmp_path / _install.INSTALLER).write_text("print('installing')")
    monkeypatch.setattr("lehrmodul.require_version", lambda version: None)
    exec(_install.install_code(tmp_path.as_uri(), "de", SHEET, "new"), {})
    assert capsys.readouterr().out == "installing\n"
