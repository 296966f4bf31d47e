"""The ``sheet`` and ``question-map`` directives, which lead from the book to the exercises."""

from itertools import groupby

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.texescape import escape

from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul._outline import CHAPTERS
from lehrmodul.course.book.extension.markup import BookDirective, wrap
from lehrmodul.course.book.extension.questions import FromBank, named_question, section_link
from lehrmodul.tasks.catalogue import load_sheet, tasks_by_question
from lehrmodul.tasks.model import Sheet, Task
from lehrmodul.tasks.questions import BANK_FOLDER, SelfCheck
from lehrmodul.tasks.result import format_points

_TITLE = Text("Übungsblatt {number}: {title}", "Exercise sheet {number}: {title}")
_FACTS = Text(
    "{tasks} Aufgaben · {points} Punkte · etwa 90 Minuten",
    "{tasks} tasks · {points} points · about 90 minutes",
)
_DOWNLOAD = Text("Blatt herunterladen", "Download the sheet")
_HOW_TO = Text("So bearbeiten Sie ein Blatt", "How to work on a sheet")
_IN_WEB_EDITION = Text(
    "Das Notebook `{name}.ipynb` erhalten Sie in der Webausgabe des Buchs.",
    "The web edition of the book has the notebook `{name}.ipynb`.",
)
_TAUGHT_AND_SET = Text(
    "Zum Nachlesen: {section} · Zum Üben: {tasks}", "Read: {section} · Practise: {tasks}"
)
_SHEET = Text("Blatt {number}", "sheet {number}")
_ONE_TASK = Text("Aufgabe {last}", "task {last}")
_TASKS = Text("Aufgaben {others} und {last}", "tasks {others} and {last}")

_OVERVIEW = "sheets"


class SheetCard(BookDirective):
    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        try:
            sheet = load_sheet(self.arguments[0])
        except InputError as error:
            raise self.error(str(error)) from None
        self.env.note_dependency(str(BANK_FOLDER / f"sheet-{sheet.name[:2]}.toml"))
        title = _TITLE(self.lang, number=int(sheet.name[:2]), title=sheet.title(self.lang))
        points = format_points(sheet.points, self.lang)
        facts = _FACTS(self.lang, tasks=len(sheet.tasks), points=points)
        body = [*self.parse_content_to_nodes(), nodes.paragraph(text=facts, classes=["facts"])]
        if self.in_print:
            body += self.blocks(_IN_WEB_EDITION(self.lang, name=sheet.name))
            start = f"\n\\begin{{bookbox}}{{bookblue}}{{{escape(title)}}}"
            card = wrap(body, latex=(start, "\\end{bookbox}\n"))
        else:
            heading = nodes.paragraph(text=title, classes=["sheet-title"])
            card = wrap(
                [heading, *body, self._links(sheet)], html=('<div class="sheet">', "</div>")
            )
        # Only a node of docutils' own can take the label that stands before the directive.
        return [nodes.container("", card)]

    def _links(self, sheet: Sheet) -> nodes.Node:
        start = f'<a class="sheet-download" href="sheets/{sheet.name}.ipynb" download>'
        links: list[nodes.Node] = [wrap([nodes.Text(_DOWNLOAD(self.lang))], html=(start, "</a> "))]
        if self.env.docname != _OVERVIEW:
            links += self.phrase(f"{{ref}}`{_HOW_TO(self.lang)} <sheets-working>`")
        return nodes.paragraph("", "", *links, classes=["sheet-links"])


class QuestionMap(FromBank):
    """The numbered questions from the first argument to the second, each with its tasks."""

    required_arguments = 2

    def run(self) -> list[nodes.Node]:
        for path in BANK_FOLDER.glob("sheet-*.toml"):
            self.env.note_dependency(str(path))
        asked = {item.id: item for page in CHAPTERS for item in self.bank(page).self_checks}
        covering = tasks_by_question()
        first, last = (int(name.removeprefix("Q")) for name in self.arguments)
        names = [f"Q{number}" for number in range(first, last + 1)]
        if lacking := [name for name in names if name not in asked]:
            raise self.error(f"No chapter asks {', '.join(lacking)}.")
        if lacking := [name for name in names if name not in covering]:
            raise self.error(f"No task covers {', '.join(lacking)}.")
        return [self._entry(asked[name], covering[name]) for name in names]

    def _entry(self, item: SelfCheck, tasks: list[tuple[Sheet, Task]]) -> nodes.Node:
        by_sheet = groupby(tasks, lambda pair: pair[0])
        places = [self._place(sheet, [task for _, task in pairs]) for sheet, pairs in by_sheet]
        section = section_link(item.section, self.lang)
        where = self.phrase(_TAUGHT_AND_SET(self.lang, section=section, tasks="; ".join(places)))
        body = [
            *self.blocks(item.question(self.lang)),
            nodes.paragraph("", "", *where, classes=["reading"]),
        ]
        # In print the chapters have the answers, where they do not spoil this list.
        if not self.in_print:
            body.append(self.model_answer(item))
        return named_question(item.id, body)

    def _place(self, sheet: Sheet, tasks: list[Task]) -> str:
        *others, last = (str(sheet.number(task)) for task in tasks)
        numbers = (_TASKS if others else _ONE_TASK)(self.lang, others=", ".join(others), last=last)
        name = _SHEET(self.lang, number=int(sheet.name[:2]))
        return f"{{ref}}`{name} <sheet-{sheet.name}>`, {numbers}"


def setup(app: Sphinx) -> None:
    app.add_directive("sheet", SheetCard)
    app.add_directive("question-map", QuestionMap)
