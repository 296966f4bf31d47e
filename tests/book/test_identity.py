"""A course's names and logo, as far as they need no build. test_build.py has the pages."""

import pytest
from bs4 import BeautifulSoup

from lehrmodul._errors import InputError
from lehrmodul.cli import main
from lehrmodul.course.book.identity import edition_logo
from lehrmodul.course.book.landing import landing_page
from tests.book.sources import ROOT
from tests.course.example import course_of

SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'


def landing(*languages):
    return BeautifulSoup(landing_page(ROOT, languages), "html.parser")


def test_the_landing_page_has_the_courses_names_as_text_and_the_projects_credit(tmp_path):
    names = "title = { de = '<b>A</b> | {{ x }}', en = 'B &amp; C' }\nlecturer = '<i>L</i>'"
    with course_of(tmp_path, names):
        page = landing("de", "en")
    assert [title.text for title in page("h2")] == ["<b>A</b> | {{ x }}", "B &amp; C"]
    assert page.p.text == "<i>L</i>"
    assert "lehrmodul-Projekt · Text und Abbildungen: CC BY 4.0" in page.footer.text
    assert not page.select("[http-equiv]")


def test_a_course_in_one_language_offers_no_choice(tmp_path):
    with course_of(tmp_path, "languages = ['de']"):
        assert landing("de").select_one("[http-equiv]")["content"] == "0; url=de/index.html"


def test_the_logo_of_the_config_gives_way_to_the_courses(tmp_path):
    (tmp_path / "_config.yml").write_text("logo: mark.svg")
    with pytest.raises(InputError, match=r"_config\.yml, logo: There is no file"):
        edition_logo(tmp_path, "de", for_print=False)
    (tmp_path / "mark.svg").write_text(SVG)
    assert edition_logo(tmp_path, "de", for_print=False).content == SVG.encode()
    with course_of(tmp_path / "course", "logo = 'logo.png'"):
        assert edition_logo(tmp_path, "de", for_print=True).name == "logo.png"


def test_an_svg_logo_is_refused_for_the_pdf_before_anything_is_built(tmp_path, monkeypatch, capsys):
    (tmp_path / "course.toml").write_text("logo = 'mark.svg'")
    (tmp_path / "mark.svg").write_text(SVG)
    monkeypatch.chdir(tmp_path)
    assert main(["build", "--pdf", "--cache", "cache"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "course.toml, logo: LaTeX cannot print an SVG" in line
    assert sorted(path.name for path in tmp_path.iterdir()) == ["course.toml", "mark.svg"]
