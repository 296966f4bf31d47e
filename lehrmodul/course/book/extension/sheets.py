"""What leads from the book to the exercises, as the course sets them."""

from itertools import groupby

from docutils import nodes
from sphinx.application import Sphinx

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul._language import Text
from lehrmodul._outline import CHAPTERS, SECTIONS
from lehrmodul.course.book.extension.further_reading import untaught
from lehrmodul.course.book.extension.markup import BookDirective, button, wrap
from lehrmodul.course.book.extension.questions import FromBank, named_question, section_link
from lehrmodul.course.book.launch import Launch
from lehrmodul.course.sheets.letterhead import due_text
from lehrmodul.tasks.catalogue import load_sheet, sheets, tasks_by_question
from lehrmodul.tasks.model import Task
from lehrmodul.tasks.questions import SelfCheck, question_number
from lehrmodul.tasks.sheets.sheet import BANK_FILE, TEXT_FILE, Sheet

_DOWNLOAD = Text("Blatt herunterladen", "Download the sheet")
_OPEN_IN = Text("In {service} öffnen", "Open in {service}")
_HOW_TO = Text("So bearbeiten Sie ein Blatt", "How to work on a sheet")
_IN_WEB_EDITION = Text(
    "Das Notebook `{name}.ipynb` erhalten Sie in der Webausgabe des Buchs.",
    "The web edition of the book has the notebook `{name}.ipynb`.",
)
_NOT_SET = Text(
    "Das Blatt, das zu diesem Kapitel gehört, wird in diesem Kurs nicht verwendet. Die Blätter "
    "des Kurses stehen unter {link}.",
    "The sheet that goes with this chapter is not used in this course. For the course's sheets, "
    "see {link}.",
)
_TAUGHT = Text("Zum Nachlesen: {section}", "Read: {section}")
_UNTAUGHT = Text(" (in diesem Kurs nicht behandelt)", " (not taught in this course)")
_SET = Text(" · Zum Üben: {tasks}", " · Practise: {tasks}")
_SHEET = Text("Blatt {number}", "sheet {number}")
_ONE_TASK = Text("Aufgabe {last}", "task {last}")
_TASKS = Text("Aufgaben {others} und {last}", "tasks {others} and {last}")

_OVERVIEW = "sheets"


class SheetCard(BookDirective):
    """The sheet named, or else the course's first."""

    optional_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        try:
            sheet = load_sheet([*self.arguments, *sheets()][0])
        except InputError as error:
            raise self.error(str(error)) from None
        _depend_on(self, sheet)
        if sheet.name not in sheets():
            notice = _NOT_SET(self.lang, link="{ref}`page-sheets`")
            return [nodes.container()] if self.env.docname == _OVERVIEW else self.blocks(notice)
        title, facts = self.phrase(sheet.heading(self.lang)), sheet.facts(self.lang)
        body = [*self.parse_content_to_nodes(), nodes.paragraph(text=facts, classes=["facts"])]
        if due := active_course().due(sheet.name):
            words = nodes.strong(text=due_text(due, self.lang))
            body.append(nodes.paragraph("", "", words, classes=["due"]))
        if self.in_print:
            body += self.blocks(_IN_WEB_EDITION(self.lang, name=sheet.name))
            box = ("\n\\begin{bookbox}{bookblue}", "\\end{bookbox}\n")
            card = wrap([wrap(title, latex=("{", "}")), *body], latex=box)
        else:
            heading = nodes.paragraph("", "", *title, classes=["sheet-title"])
            card = wrap(
                [heading, *body, self._links(sheet)], html=('<div class="sheet">', "</div>")
            )
        # Only a node of docutils' own can take the label that stands before the directive.
        return [nodes.container("", card)]

    def _links(self, sheet: Sheet) -> nodes.Node:
        path, launch = f"sheets/{sheet.name}.ipynb", Launch(**self.config.lehrmodul_launch)
        links: list[nodes.Node] = [
            button(_OPEN_IN(self.lang, service=service), address, "launch")
            for service, address in launch.links(f"{self.lang}/{path}").items()
        ]
        links.append(button(_DOWNLOAD(self.lang), path, "sheet-download", download=True))
        if self.env.docname != _OVERVIEW:
            links += self.phrase(f"{{ref}}`{_HOW_TO(self.lang)} <sheets-working>`")
        return nodes.paragraph("", "", *links, classes=["sheet-links"])


class OwnSheets(BookDirective):
    """A labelled card for each sheet that the course has added."""

    def run(self) -> list[nodes.Node]:
        own = (name for name, sheet in sheets().items() if sheet.folders[0] == sheet.own_folder)
        return self.blocks("".join(f"(sheet-{name})=\n:::{{sheet}} {name}\n:::\n" for name in own))


class QuestionMap(FromBank):
    """The numbered questions from the first chapter named to the second, each with its tasks."""

    required_arguments = 2

    def run(self) -> list[nodes.Node]:
        for sheet in sheets().values():
            _depend_on(self, sheet)
        first, last = (number.zfill(2) for number in self.arguments)
        pages = [page for page in CHAPTERS if first <= page[:2] <= last]
        if not pages:
            raise self.error("Give the numbers of the first and the last chapter, such as: 1 5")
        items = (item for page in pages for item in self.bank(page).self_checks)
        numbered = {n: item for item in items if (n := question_number(item.id))}
        asked, covering = [numbered[n] for n in sorted(numbered)], tasks_by_question()
        lacking = [item.id for item in asked if item.id not in covering]
        # A course may leave out a question's tasks.
        if lacking and not active_course().file:
            raise self.error(f"No task covers {', '.join(lacking)}.")
        return [self._entry(item, covering.get(item.id, [])) for item in asked]

    def _entry(self, item: SelfCheck, tasks: list[tuple[Sheet, Task]]) -> nodes.Node:
        by_sheet = groupby(tasks, lambda pair: pair[0])
        places = [self._place(sheet, [task for _, task in pairs]) for sheet, pairs in by_sheet]
        section = section_link(item.section, self.lang)
        section += _UNTAUGHT(self.lang) if SECTIONS[item.section].page in untaught() else ""
        practice = _SET(self.lang, tasks="; ".join(places)) if places else ""
        where = self.phrase(_TAUGHT(self.lang, section=section) + practice)
        body = [
            *self.blocks(item.question(self.lang)),
            nodes.paragraph("", "", *where, classes=["reading"]),
        ]
        # In print the chapters have the answers, where they do not spoil this list.
        if not self.in_print:
            body.append(self.model_answer(item))
        return named_question(item.id, body)

    def _place(self, sheet: Sheet, tasks: list[Task]) -> str:
        *others, last = (str(sheet.entries[task.name].number) for task in tasks)
        numbers = (_TASKS if others else _ONE_TASK)(self.lang, others=", ".join(others), last=last)
        name = _SHEET(self.lang, number=sheet.number)
        return f"{{ref}}`{name} <sheet-{sheet.name}>`, {numbers}"


def _depend_on(directive: BookDirective, sheet: Sheet) -> None:
    for file in (folder / name for folder in sheet.folders for name in (TEXT_FILE, BANK_FILE)):
        if file.exists():
            directive.env.note_dependency(str(file))


def _fill_in_examples(app: Sphinx, page: str, source: list[str]) -> None:
    """Unlike MyST's substitutions, these also work in code."""
    entries = [entry for sheet in sheets().values() for entry in sheet.entries.values()]
    # The example is for hints, which suit a function best, and a written answer not at all.
    task = min(entries, key=lambda entry: (entry.kind != "function", entry.kind == "written"))
    source[0] = source[0].replace("{{first-sheet}}", next(iter(sheets())))
    source[0] = source[0].replace("{{first-task}}", task.name)


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill_in_examples)
    app.add_directive("own-sheets", OwnSheets)
    app.add_directive("sheet", SheetCard)
    app.add_directive("question-map", QuestionMap)
