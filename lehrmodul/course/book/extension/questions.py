"""The ``self-check`` and ``quiz`` directives, which show a chapter's part of the question bank."""

from html import escape

from docutils import nodes
from sphinx.application import Sphinx

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul._outline import SECTIONS
from lehrmodul.course.book.extension.markup import BookDirective, fold, wrap
from lehrmodul.tasks.questions import (
    CHAPTER_FOLDER,
    Bank,
    Choice,
    Option,
    SelfCheck,
    question_number,
    read_bank,
)

_ANSWER = Text("Musterantwort", "Model answer")
_QUESTION = Text("Frage {number}", "Question {number}")
_RIGHT = Text("Richtig.", "Correct.")
_WRONG = Text("Nicht richtig.", "Not correct.")
_SOLUTIONS = Text("Lösungen", "Answers")
_READ = Text("Zum Nachlesen: {link}", "See {link}")


def section_link(label: str, lang: str) -> str:
    """MyST for a link that reads "section 4.3"."""
    return f"{{ref}}`{SECTIONS[label].name(lang)} <{label}>`"


def named_question(id: str, body: list[nodes.Node]) -> nodes.Node:
    """A self-check question with its name in the margin."""
    name = id if question_number(id) else "•"
    start = f'<div class="self-check" id="question-{escape(id)}">'
    return wrap(
        body,
        html=(f'{start}<span class="question-name">{escape(name)}</span><div>', "</div></div>\n"),
        latex=(f"\n\\begin{{question}}{{{name}}}", "\\end{question}\n"),
    )


class FromBank(BookDirective):
    def bank(self, page: str) -> Bank:
        path = self.config.lehrmodul_root / CHAPTER_FOLDER / f"{page}.toml"
        self.env.note_dependency(str(path))
        try:
            return read_bank(path)
        except (InputError, OSError) as error:
            raise self.error(f"The chapter's questions cannot be read: {error}") from None

    def reading(self, section: str) -> list[nodes.Node]:
        link = self.phrase(_READ(self.lang, link=section_link(section, self.lang)))
        return [nodes.paragraph("", "", *link, classes=["reading"])]

    def model_answer(self, item: SelfCheck, *closing: nodes.Node) -> nodes.Node:
        answer = [*self.blocks(item.answer(self.lang)), *closing]
        return fold([nodes.Text(_ANSWER(self.lang))], answer, "answer")


class SelfChecks(FromBank):
    def run(self) -> list[nodes.Node]:
        return [self._item(item) for item in self.bank(self.env.docname).self_checks]

    def _item(self, item: SelfCheck) -> nodes.Node:
        folded = self.model_answer(item, *self.reading(item.section))
        return named_question(item.id, [*self.blocks(item.question(self.lang)), folded])


class Quiz(FromBank):
    def run(self) -> list[nodes.Node]:
        items = list(enumerate(self.bank(self.env.docname).choices, start=1))
        if not self.in_print:
            return [self._on_screen(number, item) for number, item in items]
        solutions = [self._printed_solution(number, item) for number, item in items]
        return [
            *(self._printed(number, item) for number, item in items),
            fold([nodes.Text(_SOLUTIONS(self.lang))], solutions, "answer"),
        ]

    def _on_screen(self, number: int, item: Choice) -> nodes.Node:
        name = escape(item.id)
        heading = f'<span class="question-name">{_QUESTION(self.lang, number=number)}</span>'
        prompt = wrap(
            self.blocks(item.prompt(self.lang)),
            html=(f'<div class="asked" id="{name}-prompt">{heading}', "</div>"),
        )
        return wrap(
            [prompt, *(self._button(item, option) for option in item.options)],
            html=(
                f'<div class="quiz" id="{name}" role="group" aria-labelledby="{name}-prompt">',
                "</div>\n",
            ),
        )

    def _button(self, item: Choice, option: Option) -> nodes.Node:
        # Buttons, because the arrow keys in a group of radio buttons would answer in passing.
        verdict = (_RIGHT if option.correct else _WRONG)(self.lang)
        button = wrap(
            self.phrase(option.text(self.lang)),
            html=(
                '<button type="button" aria-pressed="false">'
                f'<span class="letter">{option.letter}</span><span class="wording">',
                "</span></button>",
            ),
        )
        explanation = self.blocks(option.feedback(self.lang))
        feedback = wrap(
            explanation if option.correct else [*explanation, *self.reading(item.section)],
            html=(
                '<div aria-live="polite"><div class="feedback" hidden>'
                f'<p class="verdict">{verdict}</p>',
                "</div></div>",
            ),
        )
        kind = "right" if option.correct else "wrong"
        return wrap([button, feedback], html=(f'<div class="option {kind}">', "</div>"))

    def _printed(self, number: int, item: Choice) -> nodes.Node:
        options = [(option.letter, option.text(self.lang)) for option in item.options]
        return self._lettered(number, self.blocks(item.prompt(self.lang)), options)

    def _printed_solution(self, number: int, item: Choice) -> nodes.Node:
        key = self.blocks(f"**({item.key.letter})** {item.key.feedback(self.lang)}")
        others = [
            (option.letter, f"*{_WRONG(self.lang)}* {option.feedback(self.lang)}")
            for option in item.options
            if not option.correct
        ]
        return self._lettered(number, key, others)

    def _lettered(
        self, number: int, lead: list[nodes.Node], entries: list[tuple[str, str]]
    ) -> nodes.Node:
        rows = [
            wrap(self.phrase(text), latex=(f"\\item[({letter})] ", "\n"))
            for letter, text in entries
        ]
        return wrap(
            [*lead, wrap(rows, latex=("\\begin{options}", "\\end{options}"))],
            latex=(f"\n\\begin{{question}}{{{number}.}}", "\\end{question}\n"),
        )


def setup(app: Sphinx) -> None:
    app.add_directive("self-check", SelfChecks)
    app.add_directive("quiz", Quiz)
