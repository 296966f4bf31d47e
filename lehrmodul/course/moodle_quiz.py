"""The question bank in Moodle's XML format."""

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from lehrmodul._course_file import active_course
from lehrmodul._language import LANGUAGES, Text
from lehrmodul._outline import SECTIONS
from lehrmodul._paths import CONTENT
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.points import format_points
from lehrmodul.tasks.questions import (
    CHAPTER_FOLDER,
    Bank,
    Choice,
    Numeric,
    SelfCheck,
    Written,
    read_bank,
)

_ROOT = Text("lehrmodul (Deutsch)", "lehrmodul (English)")
_CHAPTER = Text("Kapitel {number}", "Chapter {number}")
_SHEET = Text("Übungsblatt {number}", "Exercise sheet {number}")
_SELF_CHECKS = Text("Selbstkontrollfragen", "Self-check questions")
_READ_ON = Text("Zum Nachlesen: {section} im Buch.", "See {section} of the book.")
_MODEL_ANSWER = Text("Musterantwort", "Model answer")
_RUBRIC = Text("Bewertung (Punkte)", "Marking (points)")
_WRONG = Text("Dieser Wert stimmt nicht.", "This value is not right.")


def _formula(_renderer: Any, tokens: Sequence[Token], position: int, *_: Any) -> str:
    # Moodle's MathJax filter knows \( \) and \[ \], but no single dollar signs.
    token = tokens[position]
    tex = html.escape(token.content.strip(), quote=False)
    if token.type == "math_inline":
        return rf"\({tex}\)"
    return rf"<p>\[{tex}\]</p>" if token.block else rf"\[{tex}\]"


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.use(dollarmath_plugin, double_inline=True, allow_labels=False)
for _rule in ("math_inline", "math_inline_double", "math_block"):
    _MARKDOWN.add_render_rule(_rule, _formula)


def all_banks() -> dict[Text, Bank]:
    """The questions of the course's chapters and sheets, under the name of their category."""

    def named(title: Text, name: str) -> Text:
        return Text(*(title(lang, number=name[:2]) for lang in LANGUAGES))

    folder, taught = CONTENT / CHAPTER_FOLDER, active_course().chapters
    chapters = {named(_CHAPTER, page): read_bank(folder / f"{page}.toml") for page in taught}
    return chapters | {named(_SHEET, name): sheet.bank for name, sheet in sheets().items()}


def moodle_xml(
    banks: Mapping[Text, Bank], languages: Iterable[str], book_url: str | None = None
) -> bytes:
    """One category per language and bank. Without ``book_url``, sections are not linked."""
    quiz = Element("quiz")
    for lang in languages:
        writer = _Writer(quiz, lang, book_url)
        for title, bank in banks.items():
            writer.add_bank(title(lang), bank)
    ElementTree.indent(quiz)
    return ElementTree.tostring(quiz, encoding="UTF-8", xml_declaration=True) + b"\n"


class _Writer:
    def __init__(self, quiz: Element, lang: str, book_url: str | None) -> None:
        self.quiz, self.lang, self.book_url = quiz, lang, book_url

    def add_bank(self, title: str, bank: Bank) -> None:
        if bank.items:
            self._category(title)
        for choice in bank.choices:
            self._choice(choice)
        for numeric in bank.numerics:
            self._numeric(numeric)
        for written in bank.written:
            self._written(written)
        # Apart, so that a quiz which draws at random from a chapter needs no marking by hand.
        if bank.self_checks:
            self._category(_SELF_CHECKS(self.lang), title)
        for self_check in bank.self_checks:
            self._self_check(self_check)

    def _category(self, *names: str) -> None:
        # After a context such as $course$, Moodle 5 would pass over the bank that was chosen.
        question = SubElement(self.quiz, "question", type="category")
        _text(question, "category", "/".join(["top", _ROOT(self.lang), *names]))

    def _choice(self, item: Choice) -> None:
        question = self._item("multichoice", item)
        _values(question, single="true", shuffleanswers="true", answernumbering="abc")
        for option in item.options:
            answer = _answer(question, self._html(option.text), right=option.correct)
            answer.set("format", "html")
            _rich_text(answer, "feedback", self._html(option.feedback))

    def _numeric(self, item: Numeric) -> None:
        question = self._item("numerical", item)
        # Moodle takes the first answer that fits, and "*" fits every number.
        answers = [
            (repr(item.value), item.feedback),
            *((repr(wrong.value), wrong.feedback) for wrong in item.mistakes),
            ("*", _WRONG),
        ]
        for position, (value, feedback) in enumerate(answers):
            answer = _answer(question, value, right=position == 0)
            _values(answer, tolerance="0" if value == "*" else repr(item.tolerance))
            _rich_text(answer, "feedback", self._html(feedback))

    def _written(self, item: Written) -> None:
        rubric = "\n".join(
            f"- **{format_points(criterion.points, self.lang)}**: {criterion.text(self.lang)}"
            for criterion in item.rubric
        )
        marking = _MARKDOWN.render(f"**{_RUBRIC(self.lang)}**\n\n{rubric}")
        self._essay(self._item("essay", item), self._model_answer(item.answer) + marking)

    def _self_check(self, item: SelfCheck) -> None:
        answer = self._model_answer(item.answer)
        feedback = answer + self._reference(item.section)
        self._essay(self._question("essay", item.id, item.question, 1, feedback), answer)

    def _essay(self, question: Element, for_marker: str) -> None:
        _values(question, responseformat="editor", responserequired="1", attachments="0")
        _rich_text(question, "graderinfo", for_marker)

    def _item(self, kind: str, item: Choice | Numeric | Written) -> Element:
        feedback = self._reference(item.section)
        question = self._question(kind, item.id, item.prompt, item.points, feedback)
        if item.covers:
            tags = SubElement(question, "tags")
            for covered in item.covers:
                _text(tags, "tag", covered)
        return question

    def _question(self, kind: str, id: str, prompt: Text, points: float, feedback: str) -> Element:
        question = SubElement(self.quiz, "question", type=kind)
        _text(question, "name", id)
        _rich_text(question, "questiontext", self._html(prompt))
        _rich_text(question, "generalfeedback", feedback)
        _values(question, defaultgrade=f"{points:g}", idnumber=f"{id}-{self.lang}")
        return question

    def _model_answer(self, answer: Text) -> str:
        return _MARKDOWN.render(f"**{_MODEL_ANSWER(self.lang)}**\n\n{answer(self.lang)}")

    def _reference(self, label: str) -> str:
        if not (section := SECTIONS.get(label)):
            return ""
        name = section.name(self.lang)
        if self.book_url:
            name = f'<a href="{html.escape(section.url(self.lang, self.book_url))}">{name}</a>'
        return f"<p>{_READ_ON(self.lang, section=name)}</p>"

    def _html(self, text: Text) -> str:
        return _MARKDOWN.render(text(self.lang)).strip()


def _text(parent: Element, tag: str, content: str) -> Element:
    element = SubElement(parent, tag)
    SubElement(element, "text").text = content
    return element


def _rich_text(parent: Element, tag: str, content: str) -> None:
    _text(parent, tag, content).set("format", "html")


def _answer(question: Element, content: str, *, right: bool) -> Element:
    answer = _text(question, "answer", content)
    answer.set("fraction", "100" if right else "0")
    return answer


def _values(parent: Element, **values: str) -> None:
    for tag, value in values.items():
        SubElement(parent, tag).text = value
