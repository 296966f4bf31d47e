"""The export is read back along the paths that Moodle's importer takes."""

import re
from xml.etree import ElementTree

import pytest

from lehrmodul._language import Text
from lehrmodul.cli import main
from lehrmodul.course.moodle_quiz import moodle_xml
from lehrmodul.tasks.questions import read_bank
from tests.book.sources import ROOT

BANK = r"""
[[self_check]]
id = "Q8"
section = "wilks-definition"
question = { de = 'Was ist $\Lambda$?', en = 'What is $\Lambda$?' }
answer.de = 'Ein Quotient.'
answer.en = '''A ratio:

$$
|W| / |T|
$$'''

[[choice]]
id = "order"
covers = ["Q9", "Q11"]
section = "wilks-test"
points = 2
prompt = { de = 'Gilt es?', en = 'Is $a_1<b_1$ and $\{x\} * y * z$ & `<b>`?' }
[[choice.option]]
text = { de = 'Nein', en = 'No' }
feedback = { de = 'Doch.', en = 'It *is*.' }
[[choice.option]]
correct = true
text = { de = 'Ja', en = 'Yes' }
feedback = { de = 'Richtig.', en = 'Right.' }

[[numeric]]
id = "df"
section = "wilks-rao"
prompt = { de = 'Wie viele?', en = 'How many?' }
value = 131.57
tolerance = 0.005
feedback = { de = 'Gut.', en = 'Good.' }
[[numeric.mistake]]
id = "rounded"
value = 132
feedback = { de = 'Gerundet.', en = 'Rounded.' }

[[written]]
id = "why"
section = "wilks-rao"
prompt = { de = 'Warum?', en = 'Why?' }
answer = { de = 'Darum.', en = 'Because.' }
[[written.criterion]]
points = 1.5
text = { de = 'Nennt den Grund.', en = 'Names the reason.' }
"""


@pytest.fixture
def export(tmp_path):
    path = tmp_path / "questions.toml"
    path.write_text(BANK, encoding="utf-8")
    banks = {Text("Übungsblatt 03", "Exercise sheet 03"): read_bank(path)}
    return lambda lang, url=None: ElementTree.fromstring(moodle_xml(banks, [lang], url))


def answers(question):
    return [
        (answer.get("fraction"), answer.findtext("text"), answer.findtext("feedback/text"))
        for answer in question.findall("answer")
    ]


def test_choice_has_one_right_option_and_feedback_on_each(export):
    question = export("en").find("question[@type='multichoice']")
    assert answers(question) == [
        ("0", "<p>No</p>", "<p>It <em>is</em>.</p>"),
        ("100", "<p>Yes</p>", "<p>Right.</p>"),
    ]
    assert question.findtext("single") == "true"
    assert question.findtext("defaultgrade") == "2"
    assert [tag.text for tag in question.findall("tags/tag/text")] == ["Q9", "Q11"]


def test_formulas_get_moodles_delimiters_and_survive_markdown_and_html(export):
    quiz = export("en")
    assert quiz.findtext("question[@type='multichoice']/questiontext/text") == (
        r"<p>Is \(a_1&lt;b_1\) and \(\{x\} * y * z\) &amp; <code>&lt;b&gt;</code>?</p>"
    )
    assert r"<p>\[|W| / |T|\]</p>" in quiz[-1].findtext("generalfeedback/text")


def test_numeric_lists_the_right_value_then_the_mistakes_then_the_rest(export):
    question = export("de").find("question[@type='numerical']")
    assert answers(question) == [
        ("100", "131.57", "<p>Gut.</p>"),
        ("0", "132.0", "<p>Gerundet.</p>"),
        ("0", "*", "<p>Dieser Wert stimmt nicht.</p>"),
    ]
    assert question.findtext("answer/tolerance") == "0.005"


def test_only_the_marker_sees_a_written_items_model_answer(export):
    question = export("de").find("question[@type='essay']")
    for part in ("Darum.", "1,5", "Nennt den Grund."):
        assert part in question.findtext("graderinfo/text")
    assert "Darum." not in question.findtext("generalfeedback/text")


def test_categories_precede_their_questions(export):
    outline = [q.findtext("category/text") or q.findtext("name/text") for q in export("de")]
    assert outline == [
        "top/lehrmodul (Deutsch)/Übungsblatt 03",
        "order",
        "df",
        "why",
        "top/lehrmodul (Deutsch)/Selbstkontrollfragen/Übungsblatt 03",
        "Q8",
    ]


def test_sections_are_linked_only_to_a_published_book(export):
    path = "question[@type='multichoice']/generalfeedback/text"
    assert export("en").findtext(path) == "<p>See section 4.4 of the book.</p>"
    linked = export("en", "https://example.org/book/").findtext(path)
    assert 'href="https://example.org/book/en/04-wilks.html#wilks-test"' in linked


@pytest.mark.parametrize(("options", "languages"), [([], 2), (["--lang", "de"], 1)])
def test_command_exports_the_whole_bank(tmp_path, options, languages):
    out = tmp_path / "new" / "questions.xml"
    assert main(["quiz", "--out", str(out), *options]) == 0
    questions = [q for q in ElementTree.parse(out).getroot() if q.get("type") != "category"]
    files = [*ROOT.glob("book/questions/*.toml"), *ROOT.glob("solutions/*/questions.toml")]
    banks = list(map(read_bank, files))
    expected = languages * sum(len(bank.items) + len(bank.self_checks) for bank in banks)
    assert len({question.findtext("idnumber") for question in questions}) == expected
    assert len(questions) == expected
    for question in questions:
        for text in (element.text for element in question.iter("text")):
            assert "$" not in text
            assert text.count(r"\(") == text.count(r"\)")
            assert not re.search(r"\{(ref|prf:ref|cite:\w)\}|section:", text)
