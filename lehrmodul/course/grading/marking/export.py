"""Writing the marking pages: one for each question and tutor."""

import base64
import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from lehrmodul._errors import InputError
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.marking.anonymity import masked
from lehrmodul.course.grading.marking.answers import Answer, Question, answers
from lehrmodul.course.grading.marking.marks_file import heading
from lehrmodul.course.grading.marking.numbers import (
    right_numbers,
    statements,
    tasks_on_personal_data,
)
from lehrmodul.course.grading.marking.records import Records
from lehrmodul.course.grading.output.markup import rich_text
from lehrmodul.course.grading.storage import replacing
from lehrmodul.tasks.points import format_points, out_of

_PARTS = Path(__file__).with_name("page")
_SCRIPTS = ("work.js", "view.js", "controls.js")
_SIGNATURE = '<meta name="generator" content="lehrmodul marking page {}">'


@dataclass(frozen=True)
class Page:
    question: Question
    tutor: int  # from 1
    tutors: int
    ids: frozenset[str]
    open: int

    @property
    def name(self) -> str:
        return self.question.name + (f"-{self.tutor}-of-{self.tutors}" if self.tutors > 1 else "")


@dataclass(frozen=True)
class Plan:
    """For one question."""

    question: Question
    pages: list[Page]
    blank: int
    not_found: list[str]  # the students' labels


class Export:
    def __init__(self, folder: GradedFolder, gradebook: Gradebook, out: Path) -> None:
        self._records, self._out, self._lang = Records(folder), out, folder.settings.lang
        self._answers = partial(answers, folder, gradebook, self._records)
        self._signature = _SIGNATURE.format(self._records.folder_id)

    def plan(self, question: Question, tutors: int) -> Plan:
        is_open, blank, not_found = {}, 0, []
        for answer in self._answers(question):
            if answer.is_blank:
                blank += 1
                continue
            is_open[answer.id] = answer.is_open
            not_found += [answer.result.label] if answer.was_not_found and answer.is_open else []
        shares = self._shares(question, is_open, tutors)
        pages = []
        for tutor in sorted(set(shares.values())):
            ids = frozenset(id for id in shares if shares[id] == tutor)
            pages.append(Page(question, tutor, tutors, ids, sum(is_open[id] for id in ids)))
        for path in map(self.path, pages):
            if path.exists() and not self._is_own(path):
                raise InputError(
                    f"{path} is no marking page of this graded folder, and would be overwritten. "
                    "Give --export another folder."
                )
        return Plan(question, pages, blank, not_found)

    def path(self, page: Page) -> Path:
        return self._out / f"{page.name}.html"

    def earlier_pages(self, plan: Plan) -> list[Path]:
        """Those of the same question for another number of tutors."""
        name = plan.question.name
        found = {*self._out.glob(f"{name}.html"), *self._out.glob(f"{name}-*-of-*.html")}
        return sorted(filter(self._is_own, found - set(map(self.path, plan.pages))))

    def write(self, plan: Plan, progress: Callable[[], object]) -> None:
        # Of each submission only what its page shows is kept, since the order is another.
        shown: dict[str, str] = {}
        for answer in self._answers(plan.question):
            if not answer.is_blank:
                shown[answer.id] = self._render(plan.question, answer)
                progress()
        for page in plan.pages:
            with replacing(self.path(page)) as draft, draft.open("wb") as stream:
                pieces = self._page(page, (shown[id] for id in sorted(page.ids)))
                stream.writelines(piece.encode(errors="replace") for piece in pieces)

    def _shares(self, question: Question, is_open: dict[str, bool], tutors: int) -> dict[str, int]:
        """An answer stays with the tutor who got it before, and who may be at work on it."""
        record = self._records.load(question.name)
        earlier = record.shares.setdefault(str(tutors), {})
        shares = {id: earlier[id] for id in is_open if id in earlier}
        load = Counter(shares.values())
        for id in sorted(is_open.keys() - shares.keys(), key=lambda id: (not is_open[id], id)):
            shares[id] = min(range(1, min(tutors, len(is_open)) + 1), key=lambda n: load[n])
            load[shares[id]] += 1
        earlier |= shares
        self._records.save(question.name, record)
        return shares

    def _is_own(self, path: Path) -> bool:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return self._signature.encode() in stream.read(1000)

    def _render(self, question: Question, answer: Answer) -> str:
        mask = partial(masked, result=answer.result, lang=self._lang)
        return _template("answer.html").render(
            self._words(),
            answer=answer,
            facts={
                "id": answer.id,
                "shortId": answer.short_id,
                "version": answer.version,
                "before": answer.mark.code(self._records),
                "exported": asdict(replace(answer.mark, comment=mask(answer.mark.comment))),
                "isOpen": answer.is_open,
                "hasChanged": answer.changed_since_marked,
            },
            mask=mask,
            needs_id=bool(tasks_on_personal_data(question)),
            tables=right_numbers(question, answer.result, self._lang),
        )

    def _page(self, page: Page, shown: Iterable[str]) -> Iterator[str]:
        question = page.question
        script = "\n".join(map(_part, _SCRIPTS))
        return _template("page.html").generate(
            self._words(),
            page=page,
            sheet=question.sheet,
            item=question.item,
            statements=statements(question, self._lang),
            facts={"name": page.name, "heading": heading(self._records, question)},
            answers=map(Markup, shown),
            signature=Markup(self._signature),
            style=Markup(_part("page.css")),
            script=Markup(script),
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )

    def _words(self) -> dict[str, Any]:
        lang = self._lang
        return {
            "lang": lang,
            "t": lambda de, en: de if lang == "de" else en,
            "points": partial(format_points, lang=lang),
            "out_of": partial(out_of, lang=lang),
        }


def _part(name: str) -> str:
    return (_PARTS / name).read_text(encoding="utf-8")


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=FileSystemLoader(_PARTS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["rich_text"] = rich_text
    return environment.get_template(name)
